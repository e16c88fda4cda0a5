SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;
SET extra_float_digits = -10;

-- A chessboard of trees 1 apart: apples of size 1 and pears of size 3.
CREATE TEMP TABLE stand AS
SELECT ST_MakePoint(x + 0.5, y + 0.5) AS geom, ST_MakeEnvelope(0, 0, 10, 10) AS plot,
       CASE (x + y) % 2 WHEN 0 THEN 'apple' ELSE 'pear' END AS kind, 1 + (x + y) % 2 * 2 AS size
FROM generate_series(0, 9) x, generate_series(0, 9) y;
CREATE TEMP TABLE orchard AS SELECT pp_pattern(geom, plot, kind, size) AS trees FROM stand;

-- Next neighbours always differ, so their product is 3 over the squared mean, 4. Diagonal ones never do.
SELECT c.* FROM orchard, pp_mark_correlation(trees, r => '{1}') c;
SELECT c.* FROM orchard, pp_mark_connection(trees, r => '{1, 1.2, 1.41}') c;

-- What cannot be estimated is NULL, with the reason.
SELECT c.* FROM pp_k_mark((SELECT pp_pattern(geom, plot, kind) FROM stand), r => '{1}') c;
SELECT c.* FROM pp_mark_correlation((SELECT pp_pattern(geom, plot, NULL, size - 2) FROM stand), r => '{1}') c;
SELECT c.* FROM pp_mark_correlation((SELECT pp_pattern(geom, plot, NULL, size - 1.5) FROM stand), r => '{1}') c;
