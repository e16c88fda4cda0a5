-- Types and marks from place to place.

CREATE FUNCTION pp_relative_risk(
    pattern pointpattern, type text, control text DEFAULT NULL, sigma float8 DEFAULT NULL,
    scale text DEFAULT 'probability', nsim int DEFAULT 0, seed bigint DEFAULT NULL,
    pixel_size float8 DEFAULT NULL, align raster DEFAULT NULL, min_points float8 DEFAULT NULL
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 1000000;
COMMENT ON FUNCTION pp_relative_risk IS
$$A map of how common the points of `type` are beside those of `control`, by default all other types.
`scale` is the `probability` that a point there is of `type`, the `ratio` of the two intensities, or
their `log_ratio`. Pixels are as for `pp_density`, and NODATA where there are no points nearby.
`sigma` is by default `pp_risk_bandwidth`. With `nsim`, a second band has each pixel's p-value for a
risk at least as high when the types are dealt out at random, which `seed` makes repeatable.
Pixels with fewer than `min_points` cases and controls around them, weighted by the kernel, are NODATA.
Without it, a warning tells if part of the map rests on less than one point.
Example: SELECT round(min::numeric, 3) AS min, round(max::numeric, 3) AS max
FROM sample, ST_SummaryStats(pp_relative_risk(pattern, 'maple', sigma => 0.1)) WHERE dataset = 'lansing';$$;

CREATE FUNCTION pp_risk_bandwidth(pattern pointpattern, type text, control text DEFAULT NULL)
RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000000;
COMMENT ON FUNCTION pp_risk_bandwidth IS
$$The `sigma` for `pp_relative_risk` with which the other points best tell whether each point is of
`type` or a `control`, by likelihood cross-validation.
Example: SELECT round(pp_risk_bandwidth(pattern, 'maple')::numeric, 3) AS sigma FROM sample WHERE dataset = 'lansing';$$;

CREATE FUNCTION pp_segregation_test(
    pattern pointpattern, sigma float8 DEFAULT NULL, type text DEFAULT NULL,
    control text DEFAULT NULL, nsim int DEFAULT 99, seed bigint DEFAULT NULL
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 1000000 ROWS 1;
COMMENT ON FUNCTION pp_segregation_test IS
$$Tests whether the mix of types varies from place to place, against `nsim` random relabellings.
`statistic` sums the squared differences between each type's probability at each point and its
overall share. Given a `type`, it is the integral of that type's squared log relative risk against
`control`, by default all other types. `sigma` is by default from Scott's rule.
Example: SELECT t.statistic, t.p_value FROM sample, pp_segregation_test(pattern, 0.1, seed => 1) t
WHERE dataset = 'lansing';$$;

CREATE FUNCTION pp_mark_smooth(
    pattern pointpattern, sigma float8 DEFAULT NULL, statistic text DEFAULT 'mean',
    pixel_size float8 DEFAULT NULL, align raster DEFAULT NULL, min_points float8 DEFAULT NULL
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000000;
COMMENT ON FUNCTION pp_mark_smooth IS
$$A map of the `mean` or the `variance` of the marks near each pixel, weighted by a Gaussian kernel.
Pixels are as for `pp_density`, and NODATA where there are no points nearby. `sigma` is by default
`pp_mark_bandwidth`. `min_points` is as for `pp_relative_risk`.
Example: SELECT round(min::numeric, 1) AS min, round(max::numeric, 1) AS max
FROM sample, ST_SummaryStats(pp_mark_smooth(pattern, 15)) WHERE dataset = 'longleaf';$$;

CREATE FUNCTION pp_mark_bandwidth(pattern pointpattern) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000000;
COMMENT ON FUNCTION pp_mark_bandwidth IS
$$The `sigma` for `pp_mark_smooth` with which the other points best predict each point's mark, by
least-squares cross-validation.
Example: SELECT round(pp_mark_bandwidth(pattern)::numeric, 1) AS sigma FROM sample WHERE dataset = 'longleaf';$$;

CREATE TYPE pp_neighbour_tally AS (
    id bigint, type text, n bigint, mark_mean float8, mark_min float8, mark_max float8
);
COMMENT ON TYPE pp_neighbour_tally IS 'A point''s neighbours of one type, and their marks.';

CREATE FUNCTION pp_neighbourhood(
    pattern pointpattern, radius float8 DEFAULT NULL, k int DEFAULT NULL
) RETURNS SETOF pp_neighbour_tally
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 2000;
COMMENT ON FUNCTION pp_neighbourhood IS
$$For each point and each `type`, the number of its neighbours of that type, 0 included, and their
marks. Neighbours are the other points within `radius`, or the `k` nearest, or given both the `k`
nearest within `radius`. A pattern without types has one row for each point, with `type` NULL.
Example: SELECT id, type, n FROM sample, pp_neighbourhood(pattern, 0.1)
WHERE dataset = 'amacrine' AND id < 3 ORDER BY id, type;$$;

CREATE TYPE pp_neighbour_correlation AS (
    unnormalised float8, normalised float8, correlation float8, n bigint
);
COMMENT ON TYPE pp_neighbour_correlation IS 'How marks go with those of nearest neighbours.';

CREATE FUNCTION pp_nn_correlation(pattern pointpattern) RETURNS SETOF pp_neighbour_correlation
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1;
COMMENT ON FUNCTION pp_nn_correlation IS
$$How a point's mark goes with its nearest neighbour's: their mean product (`unnormalised`), that over
the squared mean mark (`normalised`, about 1 for independent marks), and Pearson's `correlation`.
It takes the `n` points whose neighbour is no further away than the boundary.
Example: SELECT c.* FROM sample, pp_nn_correlation(pattern) c WHERE dataset = 'finpines';$$;
