SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

-- Four pixels of area 4, one of them NODATA, and points that favour the wet one.
CREATE TEMP TABLE marsh AS
SELECT geom, pp_make_pattern('MULTIPOINT(1 1, 3 1, 4.5 0.5, 5 1, 5.5 1.5, 5 1.8, 7 1)', geom) AS reeds,
       pp_raster_covariate('wet', ST_SetValues(
           ST_AddBand(ST_MakeEmptyRaster(4, 1, 0, 2, 2), '64BF'::text, 0, -1),
           1, 1, 1, '{{0,0,1,-1}}'::float8[])) AS wet
FROM ST_MakeEnvelope(0, 0, 8, 2) geom;

-- D is 2/3 - 1/3, and Z1 is (4 - 2) / sqrt(2).
SELECT t.test, round(t.statistic::numeric, 3) AS statistic, t.n, t.note
FROM marsh, unnest('{ks,berman1}'::text[]) name, pp_covariate_test(reeds, wet, name) t;

SELECT ST_Area(tile) AS area FROM marsh, unnest(pp_quantile_tiles(wet, geom)) tile;

SELECT z, round(estimate::numeric, 3) AS estimate FROM marsh, pp_rhohat(reeds, wet, 0.1, steps => 1);

SELECT * FROM marsh, pp_lurking(pp_fit(reeds), 'wet');
