BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE FUNCTION parameter(model pp_model, wanted text) RETURNS float8
RETURN (SELECT value FROM pp_parameters(model) WHERE name = wanted);
CREATE FUNCTION converged(model pp_model) RETURNS boolean
RETURN (SELECT s.converged FROM pp_fit_summary(model) s);
CREATE TABLE family AS
SELECT *, pp_fit_cluster(sample('redwood'), family) AS redwood
FROM (VALUES ('thomas', 'sigma'), ('matern', 'radius'), ('cauchy', 'scale'), ('lgcp', 'scale')) v (family, size);

-- ---- Published figures ----
SELECT is_close(parameter(pp_fit_cluster(sample(dataset), family), name) / published, 1, 0.002,
                concat_ws(' ', dataset, family, name))
FROM (VALUES ('redwood', 'thomas', 'kappa', 23.55), ('redwood', 'thomas', 'sigma', 0.04705),
             ('redwood', 'thomas', 'mu', 2.633), ('redwood', 'matern', 'kappa', 24.56),
             ('redwood', 'matern', 'radius', 0.0865), ('redwood', 'lgcp', 'variance', 1.0485),
             ('redwood', 'lgcp', 'scale', 0.0998), ('longleaf', 'thomas', 'kappa', 0.002519),
             ('longleaf', 'thomas', 'sigma', sqrt(16.89))) v (dataset, family, name, published);
SELECT results_eq('SELECT s.family, s.n, s.log_likelihood, s.aic, s.converged FROM family, pp_fit_summary(redwood) s',
                  'SELECT family, 62::bigint, NULL::float8, NULL::float8, true FROM family', 'no likelihood, no AIC');
SELECT is(parameter(redwood::text::pp_model, size), parameter(redwood, size), family || ' survives as text') FROM family;

-- ---- Units and places ----
CREATE FUNCTION moved(factor float8, srid int DEFAULT 0) RETURNS pointpattern
RETURN (SELECT pp_make_pattern(ST_SetSRID(ST_Scale(ST_Collect(geom), factor, factor), srid),
                               ST_SetSRID(ST_Scale(pp_region(sample('redwood')), factor, factor), srid))
        FROM pp_points(sample('redwood')));
SELECT ok(abs(parameter(other, size) / factor / parameter(own, size) - 1) < 1e-4
          AND abs(b.z / a.z - 1) < 1e-4, format('%s on %s, times %s', family, statistic, factor))
FROM family, unnest('{K,pcf}'::text[]) statistic, pp_fit_cluster(moved(1), family, 'x', NULL, statistic) own,
     unnest('{1e-6,1e6}'::float8[]) factor, pp_fit_cluster(moved(factor), family, 'x', NULL, statistic) other,
     pp_coef(own) a, pp_coef(other) b
WHERE a.term = 'x' AND b.term = 'x';
SELECT is_close(parameter(pp_fit_cluster(moved(0.01, 4326)), 'sigma') / 0.04705 / 1109.5, 1, 0.02, 'degrees give metres');
SELECT is(ST_SRID(pp_region(pp_simulate(pp_fit_cluster(moved(0.01, 4326), 'cauchy', 'x'), seed => 1))), 4326,
          'and simulations in degrees');

-- ---- Nothing to fit ----
SELECT ok(NOT converged(m) AND parameter(m, size) IS NULL, family || ' finds no clusters in a regular pattern')
FROM family, pp_fit_cluster(sample('cells'), family) m;
SELECT cmp_ok(count(*) FILTER (WHERE converged(pp_fit_cluster(pp_sim_poisson(geom, 0.03, seed => i)))), '<=', 5::bigint,
              'few of 60 Poisson patterns pass for clustered')
FROM shape, generate_series(1, 15) i;
SELECT ok(NOT bool_or(converged(pp_fit_cluster(pp_sim_thomas(shape('rectangle'), 0.01, 1e-6, 5, seed => i), family,
                                               statistic => statistic))), family || ': clusters too small')
FROM family, generate_series(1, 3) i, unnest('{K,pcf}'::text[]) statistic GROUP BY family;
SELECT ok(converged(pp_fit_cluster(pp_sim_thomas(shape('rectangle'), 0.01, 1e-6, 5, seed => 1), rmax => 1e-5)),
          'until rmax suits them');
SELECT is(pp_fit_cluster(scatter(shape('rectangle'), 1))::text, NULL, 'one point');
SELECT is(pp_fit_cluster(pp_sim_poisson(shape('rectangle'), 1e-12, seed => 1))::text, NULL, 'no point');
SELECT is(pp_fit_cluster(NULL)::text, NULL, 'NULL');
SELECT fails(format($$SELECT pp_fit_cluster(sample('amacrine'), %s)$$, arguments), state, message, arguments)
FROM (VALUES ($$'strauss'$$, '22023', 'thomas'), ($$statistic => 'G'$$, '22023', 'pcf'),
             ($$formula => 'type'$$, '0A000', 'cannot use type'), ('rmin => -1', '22023', 'rmin must be 0'),
             ('rmin => 0.3', '22023', 'less than rmax'), ('rmax => 0', '22023', 'rmax'),
             ('rmax => 5', '22023', 'diagonal'), ('rmax => 1e-300', '22023', 'too close'),
             ($$rmin => 'NaN'$$, '22023', 'rmin'), ('q => 0', '22023', 'q must'),
             ('p => -2', '22023', 'p must')) v (arguments, state, message);

-- ---- Curves ----
SELECT is_close(max(abs(estimate - pi() * r ^ 2 - (1 - exp(-(r ^ 2) / 4 / sigma ^ 2)) / kappa)), 0, 1e-12, 'Thomas K')
FROM family, parameter(redwood, 'sigma') sigma, parameter(redwood, 'kappa') kappa, pp_model_curve(redwood)
WHERE family = 'thomas';
SELECT is_close(max(abs(estimate - exp(v * exp(-r / scale)))), 0, 1e-12, 'log-Gaussian pcf')
FROM family, parameter(redwood, 'scale') scale, parameter(redwood, 'variance') v, pp_model_curve(redwood, 'pcf')
WHERE family = 'lgcp';
SELECT results_eq($$SELECT r, estimate FROM pp_model_curve(pp_fit(sample('cells'), 'x'), 'L')$$,
                  $$SELECT r, r FROM pp_l(sample('cells'))$$, 'the L of a Poisson model');
SELECT is_empty('SELECT pp_model_curve(NULL)', 'no model, no curve');

-- ---- Other functions of a model ----
CREATE TABLE bei AS
SELECT f AS formula,
       pp_fit_cluster(trees, 'thomas', f, ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]) AS m
FROM survey, terrain, unnest('{1, elev, elev + grad, offset(3 * grad) + elev}'::text[]) f;
CREATE FUNCTION bei(wanted text) RETURNS pp_model RETURN (SELECT m FROM bei WHERE formula = wanted);
SELECT is_close(t.statistic, ((c.estimate - value) / c.std_error) ^ 2, 1e-6, 'Wald test of ' || smaller)
FROM (VALUES ('elev', 0), ('offset(3 * grad) + elev', 3)) v (smaller, value),
     pp_anova(bei(smaller), bei('elev + grad')) t, pp_coef(bei('elev + grad')) c WHERE c.term = 'grad';
SELECT is_close(t.p_value, c.p_value, 1e-6, 'a term has one p-value')
FROM pp_anova(bei('elev'), bei('elev + grad')) t, pp_coef(bei('elev + grad')) c WHERE c.term = 'grad';
SELECT is_close(t.statistic, (a.z ^ 2 - 2 * rho * a.z * b.z + b.z ^ 2) / (1 - rho ^ 2), 1e-6, 'Wald test of two terms')
FROM pp_anova(bei('1'), bei('elev + grad')) t, pp_coef(bei('elev + grad')) a, pp_coef(bei('elev + grad')) b,
     pp_vcov(bei('elev + grad')) v, LATERAL (SELECT v.covariance / a.std_error / b.std_error AS rho) r
WHERE (a.term, b.term, v.term, v.other_term) = ('elev', 'grad', 'elev', 'grad');
SELECT is_close(ST_Value(p, 2, 1, 1) / ST_Value(p, 1, 1, 1), c.std_error, 1e-6, 'predictions have the sandwich error')
FROM pp_predict(bei('1'), 100, se => true) p, pp_coef(bei('1')) c;
SELECT is_close(max(abs(ln(e.hi / e.estimate) - (c.ci_high - c.estimate))), 0, 1e-5, 'effects have the coefficient''s interval')
FROM pp_fit_cluster(sample('redwood'), 'thomas', 'offset(x)') m, pp_effect(m, 'x') e, pp_coef(m) c;
SELECT ok(p_value IS NULL AND note LIKE '%needs Poisson counts%', 'no Poisson quadrat test') FROM pp_quadrat_test(bei('1'));
SELECT ok(p_value IS NULL AND note LIKE '%cluster model%', 'no Poisson covariate test') FROM pp_covariate_test(bei('1'), 'x');
SELECT fails($$SELECT pp_step(bei('elev'))$$, '0A000', 'no AIC', 'no selection by AIC');
SELECT results_eq($$SELECT * FROM pp_k_inhom(sample('bei'), model => bei('1'), steps => 4)$$,
                  $$SELECT * FROM pp_k_inhom(sample('bei'), model => pp_fit(sample('bei')), steps => 4)$$,
                  'the inhomogeneous K uses the trend alone');
SELECT cmp_ok(t.p_value, '>', 0.05::float8, family || ' explains the K of the redwoods')
FROM family, pp_envelope_test(sample('redwood'), 'K', 39, model => redwood, seed => 1) t;
SELECT ok(c.width > 3 * p.width AND c.observed = p.observed, 'clustering widens the Q-Q band')
FROM (SELECT sum(hi - lo) width, sum(observed ^ 2) observed FROM pp_residual_qq(bei('1'), 9, 1)) c,
     (SELECT sum(hi - lo) width, sum(observed ^ 2) observed FROM pp_residual_qq(pp_fit(sample('bei')), 9, 1)) p;

SELECT * FROM finish();
ROLLBACK;
