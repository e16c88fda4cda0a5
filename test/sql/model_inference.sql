-- Does slope explain where the trees grow, beyond elevation?
CREATE TEMP TABLE fit AS
SELECT formula, pp_fit(trees, formula, ARRAY[pp_raster_covariate('elev', elev),
                                             pp_raster_covariate('grad', grad)]) AS model
FROM survey, terrain, unnest(ARRAY['elev', 'elev + grad']) formula;

SELECT a.formula AS smaller, b.formula AS larger, round(statistic) AS statistic, df, note
FROM fit a, fit b, pp_anova(a.model, b.model) WHERE a.formula <> b.formula ORDER BY 1;

SELECT round(statistic, -1) AS statistic, df, nsim, note
FROM fit, LATERAL (SELECT statistic::numeric, df, nsim, note
                   FROM pp_quadrat_test(model, 4, 2, alternative => 'clustered', nsim => 99, seed => 1)) t
WHERE formula = 'elev + grad';

-- Half of this area lies beyond the plot, and the rasters reach 2.5 m into that half.
SELECT round(pp_expected_count(model, ST_MakeEnvelope(900, 0, 1100, 500))) AS expected
FROM fit WHERE formula = 'elev';

-- A zone beyond the plot has no coefficient.
SELECT round(pp_predict_at(pp_fit(trees, 'side', ARRAY[pp_zone_covariate('side',
    ARRAY[ST_MakeEnvelope(0, 0, 1000, 500), ST_MakeEnvelope(1000, 0, 2000, 500)], '{in,out}')]),
    'POINT(1500 100)')::numeric, 6) AS intensity
FROM survey;
