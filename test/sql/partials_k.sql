\i test/sql/support/samples.sql

-- The redwoods, in four tiles with halos of 0.21.
CREATE TEMP VIEW tile_row AS
SELECT i, j, tile.geom AS tile, pp_region(pattern) AS region, point.geom
FROM sample
CROSS JOIN ST_SquareGrid(0.5, ST_Expand(pp_region(pattern), -0.1)) tile
LEFT JOIN LATERAL pp_points(pattern) point ON ST_DWithin(point.geom, tile.geom, 0.21)
WHERE dataset = 'redwood';

CREATE TEMP TABLE part AS
SELECT i, j, pp_k_partial(geom, region, tile, 0.2, 4, 'isotropic') AS k FROM tile_row GROUP BY i, j;
SELECT i, j, pp_count(k) FROM part ORDER BY i, j;

SELECT round(r::numeric, 2) AS r, round(tiled.estimate::numeric, 6) AS tiled,
       round(whole.estimate::numeric, 6) AS whole
FROM pp_l((SELECT pp_merge(k) FROM part)) tiled
JOIN pp_l((SELECT pattern FROM sample WHERE dataset = 'redwood'), 0.2, 4) whole USING (r)
ORDER BY r;

-- Without halos.
SELECT pp_k(pp_merge(k))
FROM (SELECT pp_k_partial(geom, region, tile, 0.2, 4, 'isotropic') AS k
      FROM tile_row WHERE ST_Intersects(geom, tile) GROUP BY i, j) tiles;

-- Warnings come when the curve is read. A point outside the region counts once, whatever halos have it.
CREATE TEMP TABLE corners AS
SELECT pp_k_partial(geom, ST_MakeEnvelope(0, 0, 2, 1), ST_MakeEnvelope(x, 0, x + 1, 2), 3, 1,
                    'translation') AS k
FROM generate_series(0, 1) x, CAST('MULTIPOINT(0 0, 2 1, 1 1.5)' AS geometry) geom GROUP BY x;
SELECT r, estimate FROM pp_k((SELECT pp_merge(k) FROM corners));
