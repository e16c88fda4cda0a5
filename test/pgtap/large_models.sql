-- Models with many types and levels, whose fits are known in closed form.
BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

-- ---- Types. From 90 on, the nodes of even a constant trend are too many to keep. ----
CREATE TABLE mixed AS
SELECT kinds, pp_pattern(ST_Point(i * 37 % 101, i * 53 % 103), ST_MakeEnvelope(0, 0, 100, 102),
                         i % kinds) AS p
FROM unnest('{2, 88, 89, 90, 91, 100, 300}'::int[]) kinds, generate_series(1, 2000) i GROUP BY kinds;
CREATE TABLE shares AS
SELECT kinds, sum(n * ln(n / 10200)) - 2000 AS own, 2000 * ln(2000.0 / kinds / 10200) - 2000 AS equal
FROM (SELECT kinds, count(*)::float8 AS n FROM mixed, pp_points(p) GROUP BY kinds, type) c GROUP BY kinds;

SELECT unnest(ARRAY[
    is_close(pp_expected_count(m, pp_region(p)), 2000, 1e-6, kinds || ' types expect their count'),
    is_close(s.log_likelihood, own, 1e-6, 'and have the likelihood of their shares'),
    is_close(a.statistic, 2 * (own - equal), 1e-6, 'pp_anova compares that with equal shares'),
    is((pp_fit_summary(pp_step(m))).formula, '1 - type', 'pp_step prefers equal shares')])
FROM mixed JOIN shares USING (kinds), pp_fit(p, 'type') m, pp_fit_summary(m) s,
     pp_anova(pp_fit(p, '1 - type'), m) a;

-- ---- 26 species, each with its own slopes on 7 covariates, are 26 separate fits ----
CREATE TABLE forest AS
SELECT pp_pattern(geom, ST_MakeEnvelope(0, 0, 1000, 500), chr(97 + id::int % 26)) AS p,
       '(a + b + x + y + I(a^2) + I(b^2) + I(a * b))' AS terms,
       (SELECT ARRAY[pp_raster_covariate('a', ST_Rescale(elev, 50, -50)),
                     pp_raster_covariate('b', ST_Rescale(grad, 50, -50))] FROM terrain) AS covariates
FROM sample_point WHERE dataset = 'bei';
CREATE TABLE species AS
SELECT type, pp_fit(pp_subset(p, type => type), terms, covariates) AS m
FROM forest, LATERAL (SELECT DISTINCT type FROM pp_points(p)) t;
SELECT unnest(ARRAY[
    ok(converged AND df = 208, '26 species times 7 covariates'),
    is_close(log_likelihood, (SELECT sum(s.log_likelihood) FROM species, pp_fit_summary(m) s), 1e-3,
             'have the likelihood of separate fits'),
    is_close(ST_Value(pp_predict(joint, 250, type => 'q', se => true), 2, 2, 1)
             / (SELECT ST_Value(pp_predict(m, 250, se => true), 2, 2, 1) FROM species WHERE type = 'q'),
             1, 1e-4, 'and their standard errors')])
FROM forest, pp_fit(p, 'type * ' || terms, covariates) joint, pp_fit_summary(joint);

SELECT * FROM finish();
ROLLBACK;
