SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;
SET extra_float_digits = -11;

-- Three points in the south of a square of side 10, and seven in the north.
CREATE TEMP TABLE fit AS
SELECT pp_fit(plants) AS flat, pp_fit(plants, 'half', halves) AS halved,
       pp_fit(plants, 'x + I(2 * x)') AS collinear
FROM pp_make_pattern('MULTIPOINT(1 1, 6 1, 7 2, 1 6, 2 7, 3 8, 6 6, 7 7, 8 8, 9 9)',
                     ST_MakeEnvelope(0, 0, 10, 10)) plants,
     LATERAL (SELECT ARRAY[pp_zone_covariate('half',
         ARRAY[ST_MakeEnvelope(0, 0, 10, 5), ST_MakeEnvelope(0, 5, 10, 10)], '{south,north}')]) z(halves);

-- The deviance is 2 (3 log(3/5) + 7 log(7/5)), less than the 2 that AIC asks of a term.
SELECT t.statistic, t.df, t.p_value, t.note FROM fit, pp_anova(flat, halved) t;
SELECT t.p_value, t.note FROM fit, pp_anova(halved, flat) t;
SELECT s.formula FROM fit, pp_fit_summary(pp_step(halved)) s;
SELECT e.level, e.estimate, e.lo, e.hi FROM fit, pp_effect(halved, 'half') e;
SELECT q.tile, q.observed, q.expected FROM fit, pp_quadrat_counts(halved, 2) q;

-- Beyond the region.
SELECT pp_expected_count(flat, ST_MakeEnvelope(5, 0, 15, 10)) FROM fit;
SELECT pp_expected_count(halved, ST_MakeEnvelope(5, 0, 15, 10)) FROM fit;
SELECT pp_predict_at(collinear, 'POINT(12 5)') > 0 AS predicted FROM fit;
