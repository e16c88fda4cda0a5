SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;
SET extra_float_digits = -11;

-- Three points in the south of a square of side 10, and seven in the north, where `wet` is 1.
CREATE TEMP TABLE field AS
SELECT pp_make_pattern('MULTIPOINT(1 1, 6 1, 7 2, 1 6, 2 7, 3 8, 6 6, 7 7, 8 8, 9 9)',
                       ST_MakeEnvelope(0, 0, 10, 10)) AS plants,
       ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(2, 2, 0, 10, 5), '8BUI'::text, 0, 255), 1, 1, 1,
                    '{{1, 1}, {0, 0}}'::float8[]) AS wet;

-- The coefficients are log(3 / 50) and log(7 / 3), with variances 1/3 and 1/3 + 1/7.
CREATE TEMP TABLE fitted AS
SELECT pp_fit(plants, '~ Wet', ARRAY[pp_raster_covariate('wet', wet)]) AS model FROM field;
SELECT c.* FROM fitted, pp_coef(model) c;
SELECT v.* FROM fitted, pp_vcov(model) v;
SELECT family, formula, n, df, log_likelihood, aic, converged FROM fitted, pp_fit_summary(model);
SELECT ST_DumpValues(pp_predict(model, pixel_size => 5), 1) AS intensity FROM fitted;

-- Without the south-east quarter: log(1 / 25) and log(7 / 2).
SELECT term, estimate
FROM field, pp_coef(pp_fit(plants, 'wet',
                           ARRAY[pp_raster_covariate('wet', ST_SetValue(wet, 2, 2, NULL))]));

-- A term that repeats another, and a strip without points: log(3 / 45) and log(2.1).
SELECT term, estimate
FROM field, pp_coef(pp_fit(plants, 'wet + I(y > 5) + I(y < 0.5)',
                           ARRAY[pp_raster_covariate('wet', wet)]));

-- Points on one line, which a quadratic trend would fit ever more tightly.
SELECT log_likelihood, converged
FROM pp_fit_summary(pp_fit(pp_make_pattern('MULTIPOINT(4 1, 4 5)', ST_MakeEnvelope(0, 0, 10, 10)),
                           'polynom(x, 2)'));

-- Mistakes.
SELECT formula, df FROM field, pp_fit_summary(pp_fit(plants, 'x^2'));
SELECT pp_fit(plants, 'x + dry', ARRAY[pp_raster_covariate('wet', wet)]) FROM field;
SELECT pp_fit(plants, 'x + (y') FROM field;
SELECT pp_fit(plants, 'log(wet)', ARRAY[pp_raster_covariate('wet', wet)]) FROM field;
