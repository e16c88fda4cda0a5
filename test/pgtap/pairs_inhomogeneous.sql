BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE FUNCTION pg_temp.flat(value float8, srid int DEFAULT 0) RETURNS raster LANGUAGE sql
RETURN ST_AddBand(ST_MakeEmptyRaster(10, 8, 0, 80, 10, -10, 0, 0, srid), '64BF'::text, value, -1);

CREATE TEMP TABLE even AS SELECT scatter(shape('holes'), 200) AS p, 200 / ST_Area(shape('holes')) AS lambda;

SELECT is_close(max(abs(w.estimate / nullif(k.estimate, 0) - 199 / 200.0)), 0, 1e-12,
                'with a constant intensity it is K, but for n in place of n - 1: ' || source)
FROM even, pp_k(p, 15, 5) k,
     LATERAL (SELECT 'a raster', * FROM pp_k_inhom(p, pg_temp.flat(lambda), rmax => 15, steps => 5)
              UNION ALL
              SELECT 'a model', * FROM pp_k_inhom(p, model => pp_fit(p), rmax => 15, steps => 5,
                                                  renormalise => false)) w(source)
WHERE w.r = k.r GROUP BY source;

SELECT is_close(s.estimate, k.estimate * lambda * 199 / 200, 1e-9,
                'and the scaled K is K in units of the spacing')
FROM even, pp_k(p, r => ARRAY[2 / sqrt(lambda)]) k, pp_k_scaled(p, pg_temp.flat(lambda), r => '{2}') s;

-- Each point of the pair is off by less than a pixel's change, so 2% is ample.
SELECT is_close(from_raster.estimate / from_model.estimate, 1, 0.02,
                'a raster that is masked to the region serves the points on its boundary')
FROM (SELECT pp_make_pattern(ST_Collect(ST_Points(g), ST_GeneratePoints(g, 30, 1)), g) AS p
      FROM shape('concave') g) s,
     pp_fit(p, 'x') fit, pp_k_inhom(p, pp_predict(fit), r => '{25}') from_raster,
     pp_k_inhom(p, model => fit, r => '{25}') from_model;

CREATE TEMP TABLE trend AS
SELECT p, pp_fit(p, 'x') AS fit
FROM (SELECT pp_pattern(ST_MakePoint(ln(1 + (exp(4) - 1) * ST_X(geom)) / 4, ST_Y(geom)),
                        ST_MakeEnvelope(0, 0, 1, 1)) AS p
      FROM pp_points(scatter(ST_MakeEnvelope(0, 0, 1, 1), 500))) s;
SELECT ok(abs(mean / theo - 1) < 0.05, 'simulations of a trend have the Poisson L_inhom: ' || source)
FROM trend, LATERAL (
    SELECT 'a model', * FROM pp_envelope(p, 'L_inhom', model => fit, r => '{0.1}', seed => 1)
    UNION ALL
    SELECT 'a raster', * FROM pp_envelope(p, 'l inhom', intensity => pp_predict(fit), r => '{0.1}', seed => 1)
) e(source);
SELECT results_eq(
    format('SELECT observed FROM trend, pp_envelope(p, %L, 3, steps => 9, sigma => 0.2, seed => 1)', name),
    format('SELECT estimate FROM trend, pp_%s(p, steps => 9, sigma => 0.2)', name),
    name || ' works in envelopes')
FROM unnest('{k_inhom, l_inhom, pcf_inhom, k_scaled}'::text[]) name;

SELECT is(array[count(*), count(estimate)], '{1026, 0}', n || ' points give no estimates')
FROM (VALUES (0, 'POINT EMPTY'), (1, 'POINT(50 20)')) v(n, point), pp_make_pattern(point, shape('holes')) p,
     LATERAL (SELECT * FROM pp_k_inhom(p) UNION ALL SELECT * FROM pp_k_scaled(p)) c
GROUP BY n;
SELECT is(count(estimate), 0::bigint, 'nor does a raster that is all NODATA')
FROM even, pp_k_inhom(p, pg_temp.flat(-1));

SELECT fails('SELECT * FROM even, ' || call, '22023', message, call || ' is refused')
FROM (VALUES
    ('pp_k_inhom(p, pg_temp.flat(0))', 'must be positive and finite at every point, but it is 0 at'),
    ('pp_k_inhom(p, pg_temp.flat(1, 32617))', '32617.*ST_Transform'),
    ('pp_k_inhom(p, pg_temp.flat(1), sigma => 1)', 'only one of'),
    ('pp_l_inhom(p, sigma => 0)', 'sigma must be greater than 0'),
    ('pp_k_scaled(p, correction => ''border'')', 'unknown correction'),
    ('pp_variance(p, ''K_inhom'')', 'needs an intensity'),
    ('pp_envelope(p, sigma => 1)', 'sigma cannot be given for the statistic L')
) v(call, message);

SELECT * FROM finish();
ROLLBACK;
