-- Do the trees of bei favour steep ground, and does a model of that suffice?
CREATE TEMP VIEW bei AS
SELECT trees, plot.geom, pp_raster_covariate('slope', grad) AS slope,
       pp_raster_covariate('gentle', ST_SetBandNoDataValue(
           ST_MapAlgebra(grad, '32BF', 'CASE WHEN [rast] < 0.2 THEN 1 ELSE -1 END'), -1)) AS gentle
FROM survey, terrain, plot;

SELECT t.test, round(t.statistic::numeric, 2) AS statistic, t.note
FROM bei, unnest('{ks,berman1}'::text[]) name, pp_covariate_test(trees, slope, name) t;

SELECT q.tile, round(q.area / 10000) AS hectares, q.observed
FROM bei, pp_quadrat_counts(trees, tiles => pp_quantile_tiles(slope, geom, 2)) q;

-- NODATA and ties are reported.
SELECT cardinality(pp_quantile_tiles(gentle, geom)) AS tiles FROM bei;

SELECT * FROM bei, pp_lurking(pp_fit(trees, 'slope', ARRAY[slope]), 'elev');
