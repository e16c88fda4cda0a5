-- Patterns in space and time.

-- Each type of `at` has one form, whose period an untyped literal then is. For dates that is a
-- tsrange, which keeps a bound's time of day. The other pairs go through pp_time.
DO $$
DECLARE
    arguments text;
BEGIN
    FOR arguments IN
        SELECT pg_catalog.format('%2$sgeom %1$s, region %1$s, %3$s%4$s', spatial, id, times, attributes)
        FROM pg_catalog.unnest(ARRAY['geometry', 'geography']) spatial,
             pg_catalog.unnest(ARRAY['', 'id bigint, ', 'id pp_id, ']) id,
             pg_catalog.unnest(ARRAY[
                 'at timestamptz, period tstzrange', 'at timestamp, period tsrange',
                 'at date, period tsrange', 'at pp_time, period tsrange', 'at pp_time, period daterange'
             ]) times,
             pg_catalog.unnest(ARRAY['', ', type anycompatible', ', type anycompatible, mark float8']) attributes
        ORDER BY spatial DESC, id, pg_catalog.length(attributes), times
    LOOP
        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION pp_pattern_st_add(internal, %1$s) RETURNS internal
                AS 'MODULE_PATHNAME', 'pp_pattern_add' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
            COMMENT ON FUNCTION pp_pattern_st_add(internal, %1$s) IS 'Internal: part of pp_pattern_st.';
            CREATE AGGREGATE pp_pattern_st(%1$s) (
                STYPE = internal, SSPACE = 1048576, PARALLEL = SAFE,
                SFUNC = pp_pattern_st_add, COMBINEFUNC = pp_pattern_combine,
                SERIALFUNC = pp_pattern_serialize, DESERIALFUNC = pp_pattern_deserialize,
                FINALFUNC = pp_pattern_finish
            );
            COMMENT ON AGGREGATE pp_pattern_st(%1$s) IS %2$L;
        $sql$, arguments, CASE WHEN arguments ~ 'pp_id|tsrange|daterange'
                               THEN 'Internal: pp_pattern_st for arguments of other types.' ELSE
$doc$As `pp_pattern`, for points that each have a time `at` in the `period` in which they were sought.
Points outside the period, or with a NULL time, are dropped with a warning. The planar functions read
the pattern as its locations. `at` may also be a `date` or a `timestamp`, and `period` a `daterange` or a
`tsrange`. These are read as UTC, so that a day has 24 hours in every session.
Example: SELECT pp_count(pp_pattern_st(geom, (SELECT geom FROM fire_region), at,
                              '[2004-01-01 00:00+00, 2008-01-01 00:00+00)')) FROM fire;$doc$ END);
    END LOOP;
END
$$;

CREATE FUNCTION pp_period(pattern pointpattern) RETURNS tstzrange
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION pp_period IS
$$The period of a pattern, or NULL if it has no times.
Example: SELECT upper(p) - lower(p) AS length FROM fire_record, pp_period(fires) p;$$;

CREATE TYPE pp_space_time_k AS (
    r float8, lag interval, estimate float8, theo float8, excess float8, k_space float8,
    k_time float8
);
COMMENT ON TYPE pp_space_time_k IS
'The space-time K at one distance and lag, in area times seconds. `k_time` is in seconds.';

CREATE FUNCTION pp_k_st(pattern pointpattern, r float8[], lags interval[])
RETURNS SETOF pp_space_time_k
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 25;
COMMENT ON FUNCTION pp_k_st IS
$$The space-time K function at each distance and lag, corrected at the edges of the region and of the
period. `excess` is `estimate` / (`k_space` * `k_time`) - 1: at 0.5, half as many pairs again are
close in both as if times were unrelated to places. A day is 24 hours; months and years are refused.
Example: SELECT r, lag, excess FROM fire_record, pp_k_st(fires, '{2, 10}', '{1 day, 30 days}');$$;

CREATE FUNCTION pp_st_test(
    pattern pointpattern, r float8[], lags interval[], nsim int DEFAULT 99, seed bigint DEFAULT NULL
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 1000000 ROWS 1;
COMMENT ON FUNCTION pp_st_test IS
$$Tests whether points that are close in space are also close in time, by dealing the times out anew
`nsim` times. `statistic` adds up (observed - expected) / sqrt(expected) for the close pairs at each
distance and lag, so it is near 0 if times are unrelated to places. The test is one-sided.
Example: SELECT t.statistic, t.p_value
FROM fire_record, pp_st_test(fires, '{2, 10}', '{1 day, 30 days}', seed => 1) t;$$;

CREATE TYPE pp_timed_neighbour AS (
    id bigint, geom geometry, k int, neighbour_id bigint, distance float8, boundary_distance float8,
    at timestamptz, neighbour_at timestamptz
);
COMMENT ON TYPE pp_timed_neighbour IS 'The columns of pp_neighbour, and the times of both points.';

CREATE FUNCTION pp_nn_st(
    pattern pointpattern, lag interval, k int DEFAULT 1, to_type text DEFAULT NULL,
    earlier boolean DEFAULT false
) RETURNS SETOF pp_timed_neighbour
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION pp_nn_st IS
$$As pp_nn, among the points whose time is at most `lag` from the point's own. With `earlier`, only
those strictly before it are neighbours, as the source of a case must be. Rows come in order of time.
Example: SELECT id, neighbour_id, distance, at - neighbour_at AS after
FROM fire_record, pp_nn_st(fires, '7 days', earlier => true) WHERE distance < 0.1 LIMIT 3;$$;
