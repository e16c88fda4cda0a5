-- Poisson models with `type` in the formula.
BEGIN;
SELECT no_plan();

CREATE TABLE counts AS
SELECT type, count(*)::float8 AS n FROM sample_point WHERE dataset = 'lansing' GROUP BY type;
CREATE TABLE fits AS
SELECT formula, pp_fit(sample('lansing'), formula) AS model
FROM unnest(ARRAY['type', 'type + x', 'x', 'type * polynom(x, y, 2)']) formula;
CREATE FUNCTION fit(wanted text) RETURNS pp_model LANGUAGE sql
RETURN (SELECT model FROM fits WHERE formula = wanted);
CREATE TABLE maples AS
SELECT pp_pattern(geom, ST_MakeEnvelope(0, 0, 1, 1)) AS pattern
FROM sample_point WHERE dataset = 'lansing' AND type = 'maple';

-- The value of a band in one pixel of a coarse prediction.
CREATE FUNCTION predicted(model pp_model, type text, band int DEFAULT 1) RETURNS float8 LANGUAGE sql
RETURN ST_Value(pp_predict(model, 0.25, type => type, se => true), band, 2, 3);

-- ---- Estimates ----
SELECT results_eq($$SELECT term FROM pp_coef(fit('type + x'))$$,
    $$VALUES ('(Intercept)'), ('typehickory'), ('typemaple'), ('typemisc'), ('typeredoak'),
             ('typewhiteoak'), ('x')$$, 'the first type is the baseline');
SELECT is_close(estimate, -0.0758, 0.0007, 'lansing, type + x: the slope')
FROM pp_coef(fit('type + x')) WHERE term = 'x';
SELECT is_close(estimate, ln(n / (SELECT n FROM counts WHERE type = 'blackoak')), 1e-7,
                term || ' is the log ratio of the counts')
FROM pp_coef(fit('type + x')) JOIN counts ON term = 'type' || type;
SELECT is_close(log_likelihood, (SELECT sum(n * ln(n) - n) FROM counts), 1e-6,
                'the log-likelihood sums over the types')
FROM pp_fit_summary(fit('type'));
SELECT results_eq($$SELECT * FROM pp_coef(fit('x'))$$,
    $$SELECT c.* FROM pp_coef(pp_fit((SELECT pp_pattern(geom, ST_MakeEnvelope(0, 0, 1, 1))
                                      FROM sample_point WHERE dataset = 'lansing'), 'x')) c$$,
    'a formula without type ignores the types');

-- A step whose place depends on the type: counts over areas.
SELECT is_close(predicted(pp_fit(sample('lansing'),
                                 'type * I(x > 0.41 + 0.2 * (type == "maple"))'), 'maple'),
                count(*) / 0.61, 1e-4, 'a comparison may depend on the type')
FROM sample_point WHERE dataset = 'lansing' AND type = 'maple' AND ST_X(geom) <= 0.61;

-- ---- Prediction ----
SELECT is_close(predicted(fit('type * polynom(x, y, 2)'), 'maple', band)
                / predicted(pp_fit(pattern, 'polynom(x, y, 2)'), NULL, band), 1, 1e-4,
                'a full interaction is a fit to each type alone, band ' || band)
FROM maples, generate_series(1, 2) band;
SELECT is_close(predicted(fit('type * polynom(x, y, 2)'), NULL),
                sum(predicted(fit('type * polynom(x, y, 2)'), type)), 1e-8,
                'without a type, the total') FROM counts;
SELECT is_close(predicted(fit('type * polynom(x, y, 2)'), NULL, 2) ^ 2,
                sum(predicted(fit('type * polynom(x, y, 2)'), type, 2) ^ 2), 1e-6,
                'the variances of independent types add up') FROM counts;
SELECT is_close(predicted(fit('type + x'), NULL, band) / predicted(fit('x'), NULL, band), 1, 1e-6,
                'with a common slope, the total is the fit without types, band ' || band)
FROM generate_series(1, 2) band;
SELECT is(predicted(fit('type')::text::pp_model, 'misc'), predicted(fit('type'), 'misc'),
          'a model with types survives a dump');
SELECT results_eq(
    $$SELECT round(estimate::numeric, 4) FROM pp_k_inhom(sample('lansing'), model => fit('type * polynom(x, y, 2)'),
          r => '{0.0501}', from_type => 'maple', to_type => 'maple', renormalise => false)$$,
    $$SELECT round(estimate::numeric, 4) FROM maples, pp_k_inhom(pattern, model => pp_fit(pattern, 'polynom(x, y, 2)'),
          r => '{0.0501}', renormalise => false)$$,
    'the inhomogeneous K of a type uses that type''s intensity');

SELECT is_close(pp_predict_at(fit('type + x'), 'POINT(0.375 0.375)', type),
                predicted(fit('type + x'), type), 1e-9, 'at a place, for ' || coalesce(type, 'all'))
FROM unnest('{maple,NULL}'::text[]) type;

-- ---- What other functions make of types ----
SELECT is_close(pp_expected_count(fit('type * polynom(x, y, 2)'), ST_MakeEnvelope(0, 0, 1, 1)), 2251,
                0.05, 'the expected count is the total');
SELECT results_eq($$SELECT level, round(estimate::numeric, 3)::float8 FROM pp_effect(fit('type'), 'type')$$,
                  'SELECT type, n FROM counts ORDER BY type', 'the effect of type');
SELECT results_eq($$SELECT estimate::numeric(9, 1), lo::numeric(9, 1) FROM pp_effect(fit('type + x'), 'x') LIMIT 9$$,
                  $$SELECT estimate::numeric(9, 1), lo::numeric(9, 1) FROM pp_effect(fit('x'), 'x') LIMIT 9$$,
                  'any other effect is on the total');
SELECT ok(df = 5 AND abs(statistic - (SELECT 2 * sum(n * ln(n * 6 / 2251)) FROM counts)) < 1e-4,
          'adding type to ' || smaller || ' tests for equal shares')
FROM unnest('{x,x - type}'::text[]) smaller, pp_anova(pp_fit(sample('lansing'), smaller), fit('type + x'));
SELECT is(df, 29, 'models with types nest')
FROM pp_anova(fit('type + x'), fit('type * polynom(x, y, 2)'));
SELECT matches(note, 'only the first', 'but not in one without') FROM pp_anova(fit('type'), fit('x'));
SELECT is(formula, 'type', 'a step keeps the unequal shares')
FROM pp_fit_summary(pp_step(fit('type + x')));
SELECT ok(max(abs(a.residual - b.residual) + abs(a.hi - b.hi)) < 0.01, 'raw residuals are the total''s')
FROM pp_lurking(fit('type + x'), 'y') a JOIN pp_lurking(fit('x'), 'y') b USING (z);
SELECT is_close(residual, 0, 1e-6, 'inverse residuals use each point''s own type')
FROM pp_lurking(fit('type'), 'y', 'inverse') ORDER BY z DESC LIMIT 1;
SELECT is_close(ST_Value(pp_residual_density(fit('type + x'), sigma => 0.1, pixel_size => 0.1), 3, 3),
                ST_Value(pp_residual_density(fit('x'), sigma => 0.1, pixel_size => 0.1), 3, 3), 0.01,
                'the raw map is the total''s');
SELECT is_close(a.statistic, b.statistic, 1e-3, 'and the covariate test ' || name)
FROM unnest('{ks,berman1}'::text[]) name, pp_covariate_test(fit('type + x'), 'y', name) a,
     pp_covariate_test(fit('x'), 'y', name) b;
SELECT ok(max(abs(a.expected - b.expected)) < 0.01, 'and the quadrat counts')
FROM pp_quadrat_counts(fit('type + x')) a JOIN pp_quadrat_counts(fit('x')) b USING (tile);

-- ---- Simulation. A fit matches each type's count, and its sum of x. ----
CREATE TABLE simulated AS
SELECT p.type, count(*) / 40.0 AS n, sum(ST_X(p.geom)) / 40 AS x
FROM generate_series(1, 40) seed,
     pp_points(pp_simulate(fit('type * polynom(x, y, 2)'), seed => seed)) p
GROUP BY p.type;
SELECT ok(abs(s.n - o.n) < 4 * sqrt(o.n / 40) AND abs(s.x - o.x) < 4 * sqrt(o.xx / 40),
          'simulations have the count and the place of ' || type)
FROM (SELECT type, count(*)::float8 AS n, sum(ST_X(geom)) AS x, sum(ST_X(geom) ^ 2) AS xx
      FROM sample_point WHERE dataset = 'lansing' GROUP BY type) o
LEFT JOIN simulated s USING (type);

-- ---- Awkward input. test/sql/models_covariates.sql shows the warnings. ----
SET LOCAL client_min_messages = error;
CREATE FUNCTION retyped(kinds int, untyped int DEFAULT 0) RETURNS pointpattern LANGUAGE sql
RETURN (SELECT pp_pattern(id, geom, ST_MakeEnvelope(0, 0, 1, 1),
                          CASE WHEN id > untyped THEN 't' || id % kinds END)
        FROM sample_point WHERE dataset = 'lansing');

SELECT is(n, 2000::bigint, 'points without a type are left out')
FROM pp_fit_summary(pp_fit(retyped(2, 251), 'type'));
SELECT is_close(predicted(pp_fit(retyped(2, 251), 'type'), 't0'), 1000, 1e-6, 'also of the counts');
SELECT is(n, 2251::bigint, 'unless the formula ignores types')
FROM pp_fit_summary(pp_fit(retyped(2, 251), 'x'));
SELECT results_eq($$SELECT term FROM pp_coef(pp_fit(retyped(1), 'type * x'))$$,
                  $$VALUES ('(Intercept)'), ('x')$$, 'one type has no contrasts');
SELECT is(formula, '1 - type', 'a step drops equal shares, and keeps to the typed points')
FROM pp_fit_summary(pp_step(pp_fit(retyped(2, 251), 'type')));
SELECT ok(pp_fit(sample('bei'), 'type + x') IS NULL, 'a pattern without types has no such fit');
SELECT ok(pp_predict(fit('type'), type => 'palm') IS NULL, 'a missing type has no prediction');
SELECT ok(converged AND df = 101, 'a hundred types fit')
FROM pp_fit_summary(pp_fit(retyped(100), 'type + x'));
SELECT ok(pp_fit(retyped(1000), 'x') IS NOT NULL, 'a thousand types can be ignored');
SELECT fails($$SELECT pp_fit(pp_pattern(ST_Point(i, 0), ST_MakeEnvelope(0, 0, 4001, 1), i), 'type')
               FROM generate_series(1, 4001) i$$, '54000', '4001 .*4000', 'there is a limit to types');
SELECT fails($$SELECT pp_fit(retyped(700), 'type * polynom(x, y, 2)')$$, '54000', '4000 coefficients',
             'too many products');
SELECT fails($$SELECT pp_predict(fit('x'), type => 'maple')$$, '22023', 'no types.*formula',
             'a type for a model without types');
SELECT fails($$SELECT pp_fit(sample('lansing'), 'log(type)')$$, '22023', 'type is a factor',
             'a type is no number');
SELECT fails($$SELECT pp_fit_pixels(sample('lansing'), 'type')$$, '0A000', 'pixels cannot use type',
             'a regression on pixels has no types');

SELECT * FROM finish();
ROLLBACK;
