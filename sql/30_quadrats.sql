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
    alternative text DEFAULT 'two-sided', nsim int DEFAULT 0, conditional boolean DEFAULT true,
    seed bigint DEFAULT NULL
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000 ROWS 1;
COMMENT ON FUNCTION pp_quadrat_test IS
$$Pearson's chi-squared test of complete spatial randomness, on the counts of pp_quadrat_counts.
`alternative` is 'two-sided', 'clustered' or 'regular'. With `nsim` the p-value comes from that many
simulations, and holds however small the counts are; `seed` makes it repeatable. They keep the
number of points, or with `conditional` false draw a Poisson number.
Example: SELECT t.statistic, t.df, t.p_value FROM sample, pp_quadrat_test(pattern, 3) t
WHERE dataset = 'swedishpines';$$;

CREATE TYPE pp_dispersion_index AS (index text, value float8, p_value float8);
COMMENT ON TYPE pp_dispersion_index IS
'An index of quadrat counts, and its p-value under complete spatial randomness.';

CREATE FUNCTION pp_dispersion(
    pattern pointpattern, nx int DEFAULT 5, ny int DEFAULT NULL, tiles geometry[] DEFAULT NULL
) RETURNS SETOF pp_dispersion_index
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 9;
COMMENT ON FUNCTION pp_dispersion IS
$$Indices of the counts of pp_quadrat_counts, which allow for tiles of unequal area. The rows
`variance_to_mean`, `cluster_size`, `green`, `lloyd_crowding`, `lloyd_patchiness` and `morisita` grow
with clustering, and share the two-sided p-value of pp_quadrat_test. `poisson_fit` compares the
counts' frequencies with Poisson's law. `moran` and `geary` compare tiles that share a side.
Example: SELECT d.* FROM sample, pp_dispersion(pattern, 6) d WHERE dataset = 'redwood';$$;

CREATE FUNCTION pp_hex_tiles(region geometry, size float8) RETURNS geometry[]
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_hex_tiles IS
$$Hexagons with sides of length `size`, cut to the region, for the `tiles` of the quadrat functions.
They are those of ST_HexagonGrid, in order from the top left.
Example: SELECT t.statistic, t.df FROM survey, plot,
pp_quadrat_test(trees, tiles => pp_hex_tiles(plot.geom, 100)) t;$$;
