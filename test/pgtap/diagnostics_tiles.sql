-- The outlines of a raster's quantiles, against PostGIS's union of the same pixels.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;
SELECT setseed(0.25);

-- The values are 1, 2 or NODATA at random, so pixels touch at corners and enclose each other in every way.
-- NODATA is kept to the region, as beyond it a covariate takes the nearest value.
CREATE FUNCTION pg_temp.noise(frame raster, region geometry, share_of_ones float8) RETURNS raster
RETURN ST_SetValues(ST_AddBand(frame, '8BUI'::text, 0, 0), 1, 1, 1, ARRAY(
    SELECT ARRAY(SELECT CASE WHEN random() < 0.05 AND ST_Contains(region, ST_PixelAsCentroid(frame, i, j)) THEN 0
                             WHEN random() < share_of_ones THEN 1 ELSE 2 END::float8
                 FROM generate_series(1, ST_Width(frame)) i)
    FROM generate_series(1, ST_Height(frame)) j));

CREATE TEMP TABLE trial (name text, region geometry, frame raster);
INSERT INTO trial
SELECT format('%s on %s pixels', shape.name, kind), geom, frame
FROM shape, (VALUES ('aligned', ST_MakeEmptyRaster(24, 20, -10, 90, 5, -5, 0, 0)),
                    ('south-up', ST_MakeEmptyRaster(20, 18, 0.1, -0.3, 4.3, 4.9, 0, 0)),
                    ('skewed', ST_MakeEmptyRaster(24, 24, -45, 70, 6.1, -5.3, 1.7, 2.2))) frames (kind, frame)
WHERE ST_Intersects(geom, ST_ConvexHull(frame));
INSERT INTO trial VALUES
    ('a diamond through corners', 'POLYGON((10 0, 20 10, 10 20, 0 10, 10 0), (10 8, 12 8, 12 12, 10 8))',
     ST_MakeEmptyRaster(20, 20, 0, 20, 1)),
    ('edges that differ by rounding', ST_MakeEnvelope(0.3, 0.3, 1.7, 1.9), ST_MakeEmptyRaster(20, 20, 0, 2, 0.1)),
    ('far from the origin', ST_Buffer(ST_Point(500010.3, 4000010.7), 9), ST_MakeEmptyRaster(30, 30, 5e5, 4000021, 0.7)),
    ('degrees', ST_SetSRID(ST_Buffer(ST_Point(10, 50), 1), 4326), ST_MakeEmptyRaster(24, 24, 8.8, 51.2, 0.1, -0.1, 0, 0, 4326)),
    ('a raster from 0 to 360', ST_MakeEnvelope(-21, 31, 17, 58, 4326), ST_MakeEmptyRaster(120, 12, 0, 60, 3, -3, 0, 0, 4326)),
    ('the antimeridian', ST_Collect(ST_MakeEnvelope(171, -9, 180, 4, 4326), ST_MakeEnvelope(-180, -9, -173, 4, 4326)),
     ST_MakeEmptyRaster(20, 20, 170, 10, 1, -1, 0, 0, 4326)),
    ('a polar cap', ST_MakeEnvelope(-180, 71, 180, 90, 4326), ST_MakeEmptyRaster(12, 6, -180, 90, 30, -4, 0, 0, 4326));

-- With 70% of ones, they join into one polygon with many holes. Ties leave one tile for each value.
CREATE TEMP TABLE tile AS
WITH made AS MATERIALIZED (
    SELECT name, region, pg_temp.noise(frame, region, share) AS rast FROM trial, unnest('{0.5, 0.7}'::float8[]) share)
SELECT name, region, rast, value, tiles[value] AS tile,
       (SELECT ST_Intersection(ST_Union(ST_SnapToGrid(ST_Translate(geom, turn, 0), 2 ^ -30)), region)
        FROM ST_PixelAsPolygons(rast), unnest(CASE ST_SRID(rast) WHEN 0 THEN '{0}' ELSE '{0, -360}'::int[] END) turn
        WHERE val = value) AS expected
FROM made, pp_quantile_tiles(pp_raster_covariate('z', rast), region, 10) tiles, generate_series(1, 2) value;

SELECT ok(bool_and(ST_IsValid(tile) AND ST_SRID(tile) = ST_SRID(region)
                   AND ST_Area(ST_SymDifference(tile, ST_CollectionExtract(expected, 3), 2 ^ -30)) < 1e-6 * ST_Area(region)
                   IS TRUE),
          'valid tiles of the right pixels: ' || name)
FROM tile GROUP BY name ORDER BY name;

-- A band of latitude has edges that go all the way round.
SELECT is_close(sum(area) / (SELECT area FROM pp_summary(pp_sim_uniform(region, 2, 1))), 1, 1e-4,
                'tiles that are wider than half the globe add up to the region')
FROM ST_MakeEnvelope(-180, 71, 180, 90, 4326) region,
     ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(3, 1, -180, 90, 120, -30, 0, 0, 4326), '8BUI'::text), 1, 1, 1,
                  '{{1, 1, 2}}'::float8[]) rast,
     unnest(pp_quantile_tiles(pp_raster_covariate('z', rast), region, 10)) tile, pp_summary(pp_sim_uniform(tile, 2, 1))
GROUP BY region;

SELECT is(ST_NPoints(tiles[1]), 5, 'a block of pixels has vertices only at its corners')
FROM ST_AddBand(ST_MakeEmptyRaster(30, 30, 0, 30, 1), '8BUI'::text, 1) rast,
     pp_quantile_tiles(pp_raster_covariate('z', rast), ST_MakeEnvelope(2.5, 2.5, 27.5, 27.5), 1) tiles;

SELECT * FROM finish();
ROLLBACK;
