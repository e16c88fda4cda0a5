-- Checking and cleaning a pattern.

CREATE FUNCTION pp_deduplicate(pattern pointpattern) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_deduplicate IS
$$The pattern without the points that repeat another's place, time, type and mark. Of each such set
the least id stays. If the points have nothing but a place, one is left at each place.
Example: SELECT pp_count(fires) AS before, pp_count(pp_deduplicate(fires)) AS after FROM fire_record;$$;
