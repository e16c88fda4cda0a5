-- Covariates with a population of 0, a missing rim, or NODATA that is not declared.
BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

-- Unit pixels, from the top left.
CREATE FUNCTION grid(pixels float8[], nodata float8 DEFAULT NULL, type text DEFAULT '64BF')
RETURNS raster LANGUAGE sql
RETURN ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(array_length(pixels, 2), array_length(pixels, 1),
                                                  0, array_length(pixels, 1), 1, -1, 0, 0),
                               type, 0, nodata), 1, 1, 1, pixels);
CREATE FUNCTION named(name text, rast raster) RETURNS pp_covariate[] LANGUAGE sql
RETURN ARRAY[pp_raster_covariate(name, rast)];

-- ---- A population of 0 ----
SELECT is_close(estimate, ln(2 / 100.0), 1e-9, 'two points among 100 people, beside nobody')
FROM pp_coef(pp_fit(pp_make_pattern('MULTIPOINT(0.2 0.5, 0.7 0.5)', ST_MakeEnvelope(0, 0, 2, 1)),
                    'offset(log(pop))', named('pop', grid('{{100, 0}}'))));

-- The empty third of the town must count for as little as if it were not there.
CREATE TABLE town AS
SELECT pp_make_pattern(points, ST_MakeEnvelope(0, 0, 3, 2)) AS whole,
       pp_make_pattern(points, ST_MakeEnvelope(0, 0, 2, 2)) AS settled,
       named('pop', grid('{{100, 300, 0}, {50, 200, 0}}')) || named('poor', grid('{{9, 20, 0}, {30, 70, 0}}'))
           AS covariates
FROM ST_GeneratePoints(ST_MakeEnvelope(0, 0, 2, 2), 200, 1) points;
CREATE TABLE pair AS
SELECT formula, pp_fit(whole, formula, covariates) AS whole, pp_fit(settled, formula, covariates) AS settled
FROM town, unnest(ARRAY['offset(log(pop))', 'offset(log(pop)) + y', 'offset(log(pop)) + I(poor / pop)',
                        'offset(log(pop)) + log(pop)', 'offset(log(pop / 1000) + y)']) formula;

SELECT ok(bool_and(abs(a.estimate - b.estimate) < 0.01 * b.std_error
                   AND abs(a.std_error / b.std_error - 1) < 1e-4) AND count(a.estimate) = count(*),
          formula || ' ignores the empty part')
FROM pair, pp_coef(whole) a JOIN pp_coef(settled) b USING (term) GROUP BY formula;
SELECT unnest(ARRAY[
    is(pp_predict_at(whole, 'POINT(2.5 1.5)'), 0::float8, formula || ' predicts 0 there'),
    is(ST_Value(pp_predict(whole, 1, se => true), 2, 3, 1), 0::float8, 'without an error'),
    is_close(pp_expected_count(whole, ST_MakeEnvelope(0, 0, 3, 2)), 200, 0.01, 'and the count in all'),
    ok((SELECT max(ST_X(geom)) <= 2 AND abs(count(*) - 2000) < 4 * sqrt(2000)
        FROM generate_series(1, 10) seed, pp_points(pp_simulate(whole, seed => seed))),
       'and simulates as many, all among people')])
FROM pair;
SELECT is_close((SELECT residual FROM pp_lurking(whole, 'y', kind) ORDER BY z DESC LIMIT 1),
                (SELECT residual FROM pp_lurking(settled, 'y', kind) ORDER BY z DESC LIMIT 1), 1e-6,
                'the empty part has no residual: ' || kind)
FROM pair, unnest('{raw, inverse, pearson}'::text[]) kind WHERE formula = 'offset(log(pop))';
SELECT is_close((SELECT max(hi) FROM pp_lurking(whole, 'y', kind))
                / (SELECT max(hi) FROM pp_lurking(settled, 'y', kind)), 1, 1e-4, 'nor a variance: ' || kind)
FROM pair, unnest('{raw, inverse, pearson}'::text[]) kind WHERE formula = 'offset(log(pop))';
SELECT unnest(ARRAY[
    is_close((pp_quadrat_test(whole, 3, 2)).p_value, (pp_quadrat_test(settled, 2, 2)).p_value, 1e-6,
             'nor a quadrat'),
    is_close((pp_covariate_test(whole, 'y')).statistic, (pp_covariate_test(settled, 'y')).statistic,
             1e-3, 'nor a part in the distribution of a covariate')])
FROM pair WHERE formula = 'offset(log(pop))';
SELECT unnest(ARRAY[
    is_close((pp_anova(a.whole, b.whole)).p_value, (pp_anova(a.settled, b.settled)).p_value, 1e-6,
             'pp_anova tests a term beside such an offset'),
    is((pp_fit_summary(pp_step(b.whole))).formula, (pp_fit_summary(pp_step(b.settled))).formula,
       'and pp_step chooses alike')])
FROM pair a, pair b WHERE a.formula = 'offset(log(pop))' AND b.formula = 'offset(log(pop)) + log(pop)';
SELECT ok(p_value IS NULL AND note ~ 'not nested.*log\(0\)', 'a model that fills the empty part is not nested')
FROM town t, pair p, pp_anova(pp_fit(t.whole), p.whole) WHERE formula = 'offset(log(pop)) + log(pop)';
SELECT is_close(a.estimate, b.estimate, 0.01 * b.std_error, 'a regression on pixels')
FROM town, pp_coef(pp_fit_pixels(whole, 'offset(log(pop))', covariates, 0.125)) a,
     pp_coef(pp_fit_pixels(settled, 'offset(log(pop))', covariates, 0.125)) b;
SELECT ok(n = 2 AND abs(estimate - ln(2 / 100.0)) < 1e-9, 'a point where nobody lives is left out')
FROM pp_fit(pp_make_pattern('MULTIPOINT(0.2 0.5, 0.7 0.5, 1.5 0.5)', ST_MakeEnvelope(0, 0, 2, 1)),
            'offset(log(pop))', named('pop', grid('{{100, 0}}'))) m, pp_coef(m), pp_fit_summary(m);
SELECT ok(pp_fit(whole, 'offset(log(pop))', named('pop', grid('{{0, 0, 0}, {0, 0, 0}}'))) IS NULL,
          'without people there is no fit')
FROM town;
SELECT fails($$SELECT pp_fit(whole, 'offset(-log(pop))', covariates) FROM town$$, '22023',
             'undefined or infinite', 'an infinite intensity is still an error');

-- ---- The rim ----
CREATE TABLE rim AS
SELECT name, geom, p, pp_density(pp_make_pattern(ST_GeneratePoints(geom, 100, 2), geom),
                                 pixel_size => CASE name WHEN 'degrees' THEN 5000 ELSE 4.3 END) AS rast
FROM (SELECT name, geom FROM shape
      UNION ALL VALUES ('a spike and an islet', 'MULTIPOLYGON(((0 0, 40 0, 40 20, 100 33, 40 20.5, 0 40, 0 0)),
                                                             ((70 1, 71 1, 71 2, 70 1)))'::geometry),
                       ('degrees', 'SRID=4326;POLYGON((10 60, 12 60.2, 10.5 61, 10 60))'),
                       ('UTM', ST_Translate(shape('holes'), 500000, 9000000))) s,
     pp_make_pattern(ST_Collect(ST_GeneratePoints(geom, 500, 1),
                                ST_Points(ST_Segmentize(geom, ST_Perimeter(geom) / 200))), geom) p;
SELECT unnest(ARRAY[
    is(n, pp_count(p)::bigint, 'a density covers every point: ' || name),
    is_close(exp(estimate) / pp_count(p) * (pp_summary(p)).area, 1, 1e-4, 'and the whole area')])
FROM rim, pp_fit(p, '1 - z', named('z', rast)) m, pp_fit_summary(m), pp_coef(m);
SELECT is(n, pp_count(p)::bigint, 'so does a clipped raster')
FROM terrain, ST_Scale(shape('concave'), 5, 5) region, scatter(region, 2000) p,
     pp_fit_summary(pp_fit(p, 'z', named('z', ST_Clip(elev, region, -1, false))));
SELECT is((pp_covariate_test(p, (named('z', rast))[1])).n, pp_count(p)::bigint, 'also in a test')
FROM rim WHERE name = 'concave';

-- The centres of the right-hand column are outside this region.
SELECT is(round(pp_predict_at(m, ST_Point(2.2, y))::numeric, 9), expected, description)
FROM pp_fit(pp_make_pattern('MULTIPOINT(0.5 0.5, 0.5 1.5)', ST_MakeEnvelope(0, 0, 2.3, 3)),
            'offset(log(z)) - 1', named('z', grid('{{1, 2, -1}, {3, -1, -1}, {5, 6, -1}}', -1))) m,
     (VALUES (2.5, 2.0, 'the rim takes the nearest value'), (0.5, 6, 'in each row'),
             (1.5, NULL, 'but beside a true gap it has none')) v(y, expected, description);

SELECT * FROM finish();
ROLLBACK;
