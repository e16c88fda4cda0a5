BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE FUNCTION box(float8, float8, float8, float8) RETURNS geometry RETURN ST_MakeEnvelope($1, $2, $3, $4);

-- `gappy` is constant, with NODATA east of x = 800. The zone called far is outside the plot.
CREATE TABLE known AS
SELECT ARRAY[
    pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad),
    pp_raster_covariate('gappy', ST_SetValues(
        ST_AddBand(ST_MakeEmptyRaster(5, 1, 0, 500, 200, -500, 0, 0), '8BUI'::text, 0, 0),
        1, 1, 1, '{{1,1,1,1,0}}'::float8[])),
    pp_distance_covariate('well', 'POINT(300 200)'),
    pp_zone_covariate('side', ARRAY[box(0, 0, 400, 500), box(400, 0, 1000, 500), box(2000, 0, 3000, 9)],
                      '{a,b,far}')] AS covariates
FROM terrain;
CREATE FUNCTION bei(formula text) RETURNS pp_model
RETURN pp_fit(sample('bei'), formula, (SELECT covariates FROM known));
CREATE FUNCTION formula(m pp_model) RETURNS text RETURN (SELECT formula FROM pp_fit_summary(m));
CREATE FUNCTION trees(area geometry) RETURNS bigint
RETURN (SELECT count(*) FROM tree WHERE ST_Intersects(geom, area));

-- ---- The likelihood ratio test ----

SELECT is_close(statistic, 42763.92 - 42545.66 + 4, 0.011, 'the deviance follows from the published AICs')
FROM pp_anova(bei('1'), bei('x + y'));
SELECT is(format('%s %s', df, n), expected, format('%s is nested in %s', a, b))
FROM (VALUES ('I(2 * x)', 'polynom(x, y, 3)', '8 3604'), ('offset(log(grad))', 'log(grad)', '1 3604'),
             ('I(x > 400)', 'side * y', '2 3604'), ('harmonic(x, y, 2)', 'polynom(x, y, 2)', '1 3604'),
             ('x - gappy', 'x + y:gappy', '1 ' || trees(box(0, 0, 800, 500)))) v(a, b, expected),
     pp_anova(bei(a), bei(b));
SELECT ok(p_value IS NULL AND note ~ reason, format('%s against %s: %s', a, b, reason))
FROM (VALUES ('elev', 'x + grad', 'not nested'), ('offset(log(grad))', 'grad', 'not nested'),
             ('x + y', 'x', 'swap'), ('x + y', 'I(x + y) + y', 'the same'),
             ('x', 'x + y:gappy', 'different places')) v(a, b, reason),
     pp_anova(bei(a), bei(b));
SELECT matches(note, 'not nested', 'one name for two rasters is not nesting')
FROM terrain, pp_anova(pp_fit(sample('bei'), 'elev', ARRAY[pp_raster_covariate('elev', grad)]),
                       bei('elev + x'));
SELECT matches(note, 'NULL', 'a NULL model has its row') FROM pp_anova(NULL, bei('1'));

-- ---- Stepping ----

SELECT is(formula(pp_step(bei('x + I(2 * x) + grad'))), 'x + grad', 'a collinear term goes');
SELECT is(formula(pp_step(bei('grad + gappy'))), 'grad - gappy', 'a dropped covariate keeps its gaps');
SELECT is(formula(pp_step(bei('elev*grad'))), 'elev * grad', 'terms that all matter stay');

-- By symmetry the coefficients of x and y are exactly 0, and that of x:y is not.
CREATE TABLE saddle AS
SELECT pp_pattern(ST_MakePoint(s * i / 20.0, s * i / 20.0), box(-1, -1, 1, 1)) AS p
FROM generate_series(1, 19) i, unnest('{-1,1}'::int[]) s;
SELECT is(formula(pp_step(pp_fit(p, f))), expected, f || ' steps to ' || expected)
FROM saddle, (VALUES ('x * y', 'x * y'), ('x + y + I(x * y)', 'I(x * y)'), ('x + y', '1'),
                     ('x - 1', 'x - 1'), ('x + offset(x * y) - 1', 'offset(x * y) - 1')) v(f, expected);
SELECT is(family || ' ' || formula, 'pixels_cloglog grad', 'stepping keeps the family')
FROM known, pp_fit_summary(pp_step(
    pp_fit_pixels(sample('bei'), 'grad + I(2 * grad)', covariates, 10, 'CLogLog')));

-- ---- Effects and parameters ----

SELECT results_eq(
    $$SELECT level, z, round(estimate::numeric, 8), round((ln(hi / estimate) / 1.959964)::numeric, 5)
      FROM pp_effect(bei('side'), 'Side')$$,
    $$SELECT level, NULL::float8, round((n / area)::numeric, 8), round((1 / sqrt(n))::numeric, 5)
      FROM (VALUES ('a', trees(box(0, 0, 400, 500)), 2e5), ('b', trees(box(400.01, 0, 1000, 500)), 3e5),
                   ('far', NULL, 1)) v(level, n, area)$$,
    'a level has its count over its area, and none beyond the region');
SELECT is(ARRAY[min(z), max(z), count(*)], ARRAY[s.min, s.max, 513], 'an effect spans the covariate')
FROM pp_effect(bei('elev + grad'), 'elev'), terrain, ST_SummaryStats(elev) s GROUP BY s.min, s.max;
SELECT is_close(estimate, pp_predict_at(m, ST_MakePoint(CASE WHEN trees(box(0, 0, 400, 500)) > 1802
                                                            THEN 100 ELSE 900 END, z)), 1e-12,
                'a factor is held at its commonest level')
FROM bei('side + y') m, pp_effect(m, 'y') WHERE z = 250;
SELECT results_eq($$SELECT name, round(value::numeric, 9) FROM pp_parameters(bei('1'))$$,
                  $$VALUES ('beta', 0.007208), ('mean_intensity', 0.007208)$$, 'beta is n over the area');
SELECT results_eq($$SELECT name FROM pp_parameters(pp_fit_pixels(sample('bei'), 'x', NULL, 20))$$,
                  '{mean_intensity,pixel_size}'::text[], 'a trend has no beta');

-- ---- Places and areas ----

SELECT is_close(pp_expected_count(m, 'POLYGON((0 0, 700 0, 0 350, 0 0))'),
                exp(b[1]) * (exp(700 * b[2]) - 1 - 700 * b[2]) / b[2] ^ 2 / 2, 1e-6,
                'the count in a triangle is its closed form')
FROM bei('x') m, LATERAL (SELECT array_agg(estimate) AS b FROM pp_coef(m)) c;
SELECT is_close(pp_expected_count(bei(f), geom), 3604, 0.1, f || ' expects the observed count')
FROM plot, unnest('{elev * grad,well + side,"polynom(x, y, 3)"}'::text[]) f;
SELECT is(ARRAY[pp_expected_count(m, 'POLYGON EMPTY'), pp_expected_count(m, NULL),
                pp_expected_count(m, box(850, 0, 900, 50)), pp_predict_at(m, 'POINT(900 9)'),
                pp_predict_at(m, 'POINT EMPTY'), pp_predict_at(NULL, 'POINT(1 1)')],
          '{0,NULL,NULL,NULL,NULL,NULL}', 'nothing gives 0, and the unknown NULL')
FROM bei('x - gappy') m;
SELECT is(pp_predict_at(m, 'MULTIPOINT Z(5 6 7)'), pp_predict_at(m, 'POINT(5 6)'), 'a multipoint of one')
FROM bei('x + y') m;

-- Models that differ only in a pixel beyond the region, and more of them than the cache holds.
CREATE FUNCTION scenario(beyond float8) RETURNS pp_model
RETURN pp_fit(sample('cells'), 'offset(log(r))', ARRAY[pp_raster_covariate('r', ST_SetValues(
    ST_AddBand(ST_MakeEmptyRaster(2, 1, 0, 1, 1), '64BF'::text), 1, 1, 1, ARRAY[[1, beyond]]))]);
SELECT is_close(max(abs(pp_predict_at(scenario(i), 'POINT(1.5 0.5)') - 42 * i)), 0, 1e-8,
                'each row is predicted from its own pixels')
FROM generate_series(1, 50) i;
CREATE TABLE many AS
SELECT n, pp_fit(scatter(shape('rectangle'), n)) AS m FROM generate_series(10, 500, 10) n;
SELECT is_close(max(abs(pp_predict_at(m, ST_MakePoint(i, 1)) - n / 8000.0)), 0, 1e-12,
                'and from its own stored model')
FROM (SELECT * FROM generate_series(1, 5) i, many ORDER BY md5(i || ' ' || n)) shuffled;

-- ---- Quadrats ----

SELECT results_eq(
    format('SELECT tile, observed, round(expected::numeric, 6) FROM pp_quadrat_counts(pp_fit(%s), %s)',
           pattern, tiles),
    format('SELECT tile, observed, round(expected::numeric, 6) FROM pp_quadrat_counts(%s, %s)',
           pattern, tiles), 'a constant model expects what CSR does, in ' || name)
FROM shape, format('scatter(shape(%L), 200)', name) pattern,
     unnest(ARRAY['7, 6', format('tiles => pp_hex_tiles(shape(%L), 15)', name)]) tiles;
SELECT is(ARRAY[df, n], ARRAY[8 - 2, trees(box(0, 0, 800, 500))], 'tiles without covariates do not count')
FROM pp_quadrat_test(bei('x - gappy'), 5, 2);
SELECT matches(note, 'conservative', 'a fitted null is conservative')
FROM pp_quadrat_test(bei('x'), nsim => 99, seed => 1);
SELECT matches(note, 'too few tiles', 'no degrees of freedom are left') FROM pp_quadrat_test(bei('x * y'), 2);
SELECT matches(note, 'NULL', 'a NULL model has its row') FROM pp_quadrat_test(NULL::pp_model);

-- Without parameters, Poisson counts give X^2 as many degrees of freedom as there are tiles.
SELECT is_close(simulated.p_value, approximate.p_value, 4 * sqrt(0.25 / 19999) + 0.005,
                'a free total is simulated as such')
FROM pp_fit(scatter(shape('rectangle'), 4060), 'offset(log(0.5)) - 1') m,
     pp_quadrat_test(m, 2, alternative => 'clustered') approximate,
     pp_quadrat_test(m, 2, alternative => 'clustered', nsim => 19999, conditional => false,
                     seed => 1) simulated;

-- ---- Regression on pixels ----

SELECT is_close(a.estimate, b.estimate, 0.1 * b.std_error, 'small pixels approach the Poisson fit: ' || term)
FROM known, scatter(box(0, 0, 1000, 500), 100) p,
     pp_coef(pp_fit_pixels(p, 'side + well', covariates, 2)) a
     JOIN pp_coef(pp_fit(p, 'side + well', covariates)) b USING (term)
WHERE term <> 'sidefar';
SELECT is(converged, false, 'pixels that are all occupied have no maximum')
FROM pp_fit_summary(pp_fit_pixels(sample('bei'), '1', NULL, 500));
SELECT is(n, trees(box(0, 0, 800, 500)), 'pixels without covariates are left out')
FROM known, pp_fit_summary(pp_fit_pixels(sample('bei'), 'x - gappy', covariates, 10));
SELECT is(pp_fit_pixels(scatter(shape('holes'), 1), 'x')::text, NULL, 'one point is too few');

-- ---- Wrong input ----

SELECT fails('SELECT ' || call, state, message, call)
FROM (VALUES
    ($$pp_anova(bei('1'), pp_fit(sample('cells'), 'x'))$$, '22023', 'different points'),
    ($$pp_anova(bei('1'), pp_fit_pixels(sample('bei'), 'x', NULL, 50))$$, '22023', 'families'),
    ($$pp_anova(pp_fit_pixels(sample('bei'), '1', NULL, 20), pp_fit_pixels(sample('bei'), 'x', NULL, 50))$$,
     '22023', 'pixel sizes'),
    ($$pp_effect(bei('grad'), 'elev')$$, '42704', '"grad".*"elev"'),
    ($$pp_predict(bei('1'), type => 'oak')$$, '22023', 'no types'),
    ($$pp_predict_at(bei('1'), 'POINT(1 1)', 'oak')$$, '22023', 'no types'),
    ($$pp_predict_at(bei('1'), 'SRID=32617;POINT(1 1)')$$, '22023', '32617.*ST_Transform'),
    ($$pp_predict_at(bei('1'), 'MULTIPOINT(1 1, 2 2)')$$, '22023', 'one point'),
    ($$pp_predict_at(bei('1'), box(0, 0, 1, 1))$$, '22023', 'ST_Centroid'),
    ($$pp_predict_at(bei('1'), ST_MakePoint('NaN', 1))$$, '22023', 'nan|NaN'),
    ($$pp_expected_count(bei('1'), 'POINT(1 1)')$$, '22023', 'the area'),
    ($$pp_expected_count(bei('1'), ST_SetSRID(box(0, 0, 1, 1), 32617))$$, '22023', '32617'),
    ($$pp_fit_pixels(sample('bei'), 'x', link => 'probit')$$, '22023', 'cloglog'),
    ($$pp_fit_pixels(sample('bei'), 'x', pixel_size => 0)$$, '22023', 'pixel_size'),
    ($$pp_fit_pixels(sample('bei'), 'x', pixel_size => 0.1)$$, '54000', 'limit')
) v(call, state, message);

-- ---- Far from the origin ----

CREATE TABLE moved AS
SELECT dx, dy, pp_pattern(ST_Translate(t.geom, dx, dy), ST_Translate(shape('concave'), dx, dy)) AS p
FROM pp_points(scatter(shape('concave'), 400)) t, (VALUES (0, 0), (500000, 9000000)) v(dx, dy)
GROUP BY dx, dy;
SELECT is_close(max(abs(far / near - 1)), 0, 1e-7, 'a cubic trend is the same at UTM coordinates: ' || what)
FROM (SELECT what, i, min(v) FILTER (WHERE dx = 0) AS near, min(v) FILTER (WHERE dx > 0) AS far
      FROM moved, pp_fit(p, 'polynom(x, y, 3)') m, LATERAL (VALUES
          ('intensity', ARRAY[pp_predict_at(m, ST_MakePoint(dx + 30, dy + 60))]),
          ('errors', ST_DumpValues(pp_predict(m, 10, se => true), 2)),
          ('count', ARRAY[pp_expected_count(m, box(dx + 30, dy + 10, dx + 50, dy + 25))]),
          ('effect', ARRAY(SELECT hi FROM pp_effect(m, 'y'))),
          ('deviance', ARRAY(SELECT statistic FROM pp_anova(pp_fit(p, 'x * y'), m))),
          ('pixels', ST_DumpValues(pp_predict(pp_fit_pixels(p, 'polynom(x, y, 3)', NULL, 2), 10), 1))
      ) r(what, vs), unnest(vs) WITH ORDINALITY u(v, i)
      GROUP BY what, i) pairs
GROUP BY what;

-- ---- Intervals cover the truth ----

-- A Poisson number of uniform points, thinned and cut, so that our own simulation plays no part.
-- Each subquery names i, or the planner would reuse its result.
SELECT setseed(0.5);
CREATE TABLE replicate AS
SELECT i, pp_pattern(d.geom, shape('holes')) AS p
FROM generate_series(1, 500) i,
     LATERAL (SELECT count(*)::int AS n FROM (SELECT sum(-ln(1 - random())) OVER (ORDER BY k) AS arrival
              FROM generate_series(1, 450 + 0 * i) k) a WHERE arrival < 300) poisson,
     LATERAL (SELECT ST_MakePoint(100 * random(), 80 * random()) AS geom, random() AS chance
              FROM generate_series(i, i + n - 1)) d
WHERE chance < exp(-0.01 * ST_X(d.geom) - 0.005 * ST_Y(d.geom))
GROUP BY i;
SELECT is(count(DISTINCT p::text), 500::bigint, 'the patterns differ') FROM replicate;
SELECT is_close(avg((truth BETWEEN ci_low AND ci_high)::int), 0.95, 3 * sqrt(0.95 * 0.05 / 500),
                format('95%% intervals cover %s in %s of %s patterns', term,
                       count(*) FILTER (WHERE truth BETWEEN ci_low AND ci_high), count(*)))
FROM replicate, pp_coef(pp_fit(p, 'x + y'))
     JOIN (VALUES ('(Intercept)', ln(300 / 8000.0)), ('x', -0.01), ('y', -0.005))
          v(term, truth) USING (term)
GROUP BY term;

-- ---- A stored model needs nothing else ----

CREATE TABLE kept AS
SELECT m::text::pp_model AS m, pp_predict_at(m, 'POINT(120 340)') AS intensity,
       ST_AsBinary(pp_predict(m, 50, se => true)) AS map, pp_simulate(m, seed => 1)::text AS simulated
FROM known, unnest(ARRAY[bei('grad + well + side'),
                         pp_fit_pixels(sample('bei'), 'grad + well + side', covariates, 10)]) m;
DROP TABLE known, terrain, sample, survey, tree, plot, sample_point, sample_region CASCADE;
SELECT ok(pp_predict_at(m, 'POINT(120 340)') = intensity AND ST_AsBinary(pp_predict(m, 50, se => true)) = map
          AND pp_simulate(m, seed => 1)::text = simulated, family || ' predicts and simulates alone')
FROM kept, pp_fit_summary(m);
SELECT is_close((SELECT avg(pp_count(pp_simulate(m, seed => i))) FROM generate_series(1, 20) i), expected,
                4 * sqrt(expected / 20), family || ' simulates the count that it expects')
FROM kept, pp_fit_summary(m), pp_expected_count(m, box(0, 0, 1000, 500)) expected;

SELECT * FROM finish();
ROLLBACK;
