-- Checking and cleaning a pattern.

CREATE TYPE pp_finding AS (finding text, n bigint, geom geometry, advice text);

CREATE FUNCTION pp_check(pattern pointpattern) RETURNS SETOF pp_finding
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 5;
COMMENT ON FUNCTION pp_check IS
$$Looks for the faults of a geocoded table, and gives no rows if it finds none. `finding` is 'degrees',
'outside', 'stray', 'stacked', 'repeated', 'rounded' or 'labels', `n` counts the points concerned, and
`advice` says what to do. `geom` is the place, or up to 100 of the places; it is NULL for 'outside'.
Example: SELECT finding, n FROM sample, pp_check(pattern) WHERE dataset = 'chorley';$$;

CREATE FUNCTION pp_deduplicate(pattern pointpattern) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_deduplicate IS
$$The pattern without the points that repeat another's place, time, type and mark. Of each such set
the least id stays. If the points have nothing but a place, one is left at each place.
Example: SELECT pp_count(fires) AS before, pp_count(pp_deduplicate(fires)) AS after FROM fire_record;$$;
