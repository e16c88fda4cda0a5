-- Counts of points in tiles, and their test.

CREATE TYPE pp_quadrat AS (
    tile int, geom geometry, area float8, observed bigint, expected float8, residual float8
);

CREATE FUNCTION pp_quadrat_counts(
    pattern pointpattern, nx int DEFAULT 5, ny int DEFAULT NULL, tiles geometry[] DEFAULT NULL
) RETURNS SETOF pp_quadrat
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 25;
COMMENT ON FUNCTION pp_quadrat_counts IS
$$Counts the points in each tile of an `nx` by `ny` grid, numbered from the top left, or in your own
`tiles`. Tiles are cut to the region. `expected` is in proportion to area, and `residual` is
(observed - expected) / sqrt(expected).
Example: SELECT q.tile, q.observed, q.expected FROM survey, pp_quadrat_counts(trees, 2, 2) q;$$;

CREATE FUNCTION pp_quadrat_test(
    pattern pointpattern, nx int DEFAULT 5, ny int DEFAULT NULL, tiles geometry[] DEFAULT NULL,
    alternative text DEFAULT 'two-sided'
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1;
COMMENT ON FUNCTION pp_quadrat_test IS
$$Pearson's chi-squared test of complete spatial randomness, on the counts of pp_quadrat_counts.
`alternative` is 'two-sided', 'clustered' or 'regular'.
Example: SELECT t.statistic, t.df, t.p_value FROM sample, pp_quadrat_test(pattern, 3) t
WHERE dataset = 'swedishpines';$$;
