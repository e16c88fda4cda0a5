SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

-- An L-shaped plot with 12, 3 and 3 points in its three squares.
CREATE TEMP TABLE stand AS
SELECT pp_pattern(ST_MakePoint(x + i * 0.5, y + i * 0.5),
                  'POLYGON((0 0, 20 0, 20 10, 10 10, 10 20, 0 20, 0 0))'::geometry) AS trees
FROM (VALUES (0, 0, 12), (10, 0, 3), (0, 10, 3)) v(x, y, n), generate_series(1, n) i;

SELECT tile, ST_AsText(geom), area, observed, expected, round(residual::numeric, 3) AS residual
FROM stand, pp_quadrat_counts(trees, 2);

-- X² is (36 + 9 + 9) / 6, and with two degrees of freedom p is exp(-X² / 2).
SELECT test, statistic, df, round(p_value::numeric, 5) AS p_value, alternative, n, nsim, note
FROM stand, pp_quadrat_test(trees, 2, alternative => 'clustered');

-- Tiles that leave out part of the plot.
SELECT statistic, df, n, note
FROM stand, pp_quadrat_test(trees, tiles => ARRAY[ST_MakeEnvelope(0, 0, 10, 10),
                                                  ST_MakeEnvelope(0, 0, 20, 10)]);

-- V is 9 / 2, and Morisita's index 3 (132 + 6 + 6) / (18 · 17).
SELECT index, round(value::numeric, 4) AS value, round(p_value::numeric, 4) AS p_value
FROM stand, pp_dispersion(trees, 2);

-- Too few points for so many tiles.
SELECT count(*) FROM stand, pp_dispersion(trees, 20);

-- All points in one block.
SELECT count(variance)
FROM pp_variance(pp_make_pattern('MULTIPOINT(1 1, 2 2, 1 2)', ST_MakeEnvelope(0, 0, 20, 20)));
