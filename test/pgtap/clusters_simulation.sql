-- Cluster models against their own simulations. Tolerances are four standard errors, unless a
-- promise of the manual.
BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE TABLE truth (family text, size text, length float8, other text, value float8);
INSERT INTO truth VALUES ('thomas', 'sigma', 1, 'kappa', 0.03), ('matern', 'radius', 2, 'kappa', 0.03),
                         ('cauchy', 'scale', 0.5, 'kappa', 0.03), ('lgcp', 'scale', 2, 'variance', 1);
CREATE FUNCTION draw(t truth, region geometry, i int) RETURNS pointpattern
RETURN CASE t.family WHEN 'lgcp' THEN pp_sim_lgcp(region, 0.3, t.value, t.length, seed => i)
                     ELSE pp_sim_neyman_scott(region, t.value, t.length, 10, t.family, seed => i) END;

-- One kappa is some 17% off, so it takes many to find their median. Log-Gaussian fits are slower.
SELECT is_close(percentile_cont(0.5) WITHIN GROUP (ORDER BY p.value / CASE p.name WHEN size THEN length ELSE t.value END),
                1, 0.1, format('%s recovers its %s', family, p.name))
FROM truth t, generate_series(1, CASE family WHEN 'lgcp' THEN 15 ELSE 100 END) i,
     pp_parameters(pp_fit_cluster(draw(t, shape('rectangle'), i), family)) p
WHERE p.name IN (size, other) GROUP BY family, p.name;

-- Models with a trend, simulated in another region.
CREATE TABLE fitted AS
SELECT family, pp_fit_cluster(draw(t, ST_MakeEnvelope(0, 0, 40, 40), 1), family, 'offset(x / 20)', rmax => 4) AS model
FROM truth t;
CREATE TABLE drawn AS
SELECT family, pp_count(s) AS n, (SELECT estimate FROM pp_k_inhom(s, model => model, renormalise => false, r => '{2}',
                                                                  correction => 'translation')) AS k
FROM fitted, ST_GeomFromText('POLYGON((10 0, 50 5, 45 30, 30 20, 15 35, 10 0))') region,
     generate_series(1, 60) i, pp_simulate(model, region, i) s;
SELECT is_close(n, pp_expected_count(model, 'POLYGON((10 0, 50 5, 45 30, 30 20, 15 35, 10 0))'), 4 * n_error,
                family || ' has the expected count')
FROM fitted JOIN (SELECT family, avg(n)::float8 n, stddev(n) / sqrt(60) n_error FROM drawn GROUP BY 1) d USING (family);
SELECT is_close(k, c.estimate, 4 * k_error, family || ' has the model''s K')
FROM fitted JOIN (SELECT family, avg(k) k, stddev(k) / sqrt(60) k_error FROM drawn GROUP BY 1) d USING (family),
     pp_model_curve(model, r => '{2}') c;

-- Intervals and bands, in a polygon with holes.
CREATE TABLE known AS SELECT pp_fit_cluster(pp_sim_thomas(shape('holes'), 0.03, 1.5, 4, seed => 1), 'thomas', 'x') AS model;
SELECT is_close(avg((truth.estimate BETWEEN c.ci_low AND c.ci_high)::int), 0.95, 4 * sqrt(0.95 * 0.05 / 60),
                'intervals cover the slope')
FROM known, pp_coef(model) truth, generate_series(1, 60) i,
     pp_coef(pp_fit_cluster(pp_simulate(model, seed => i), 'thomas', 'x')) c
WHERE c.term = 'x' AND truth.term = 'x';

CREATE TABLE strips AS
SELECT pp_raster_covariate('strip', ST_SetValues(
           ST_AddBand(ST_MakeEmptyRaster(5, 1, 0, 80, 20, -80, 0, 0), '64BF'::text), 1, 1, 1, '{{1, 5, 3, 2, 4}}'::float8[])) AS strip;
SELECT is_close(sqrt(avg((l.residual / band.hi * 1.959964) ^ 2)), 1, 4 / sqrt(2 * 150), 'the band has the spread of residuals at ' || z)
FROM (SELECT b.* FROM known, strips, pp_lurking(model, strip) b) band
JOIN (SELECT l.* FROM known, strips, generate_series(1, 150) i,
                      pp_lurking(pp_fit(pp_simulate(model, seed => i), 'x'), strip) l) l USING (z)
WHERE z IN (1, 3, 4.5) GROUP BY z;

SELECT * FROM finish();
ROLLBACK;
