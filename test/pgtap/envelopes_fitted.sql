-- Tests against a model, on patterns from that model. Of 500 patterns, 11 to 42 is the 99.9%
-- binomial interval about 5%. A null fitted to the same points need only stay below its upper end.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE TEMP TABLE truth AS
SELECT covariates, pp_fit(pp_sim_poisson(shape('holes'), w, 1), 'log(w)', covariates) AS model
FROM ST_AddBand(ST_MakeEmptyRaster(3, 1, 0, 80, 34, -80, 0, 0), '64BF'::text) blank,
     ST_SetValues(blank, 1, 1, 1, '{{0.002, 0.006, 0.02}}'::float8[]) w,
     LATERAL (SELECT ARRAY[pp_raster_covariate('w', w)] AS covariates) c;

CREATE TEMP TABLE drawn AS
SELECT i, p, pp_fit(p, 'log(w)', covariates) AS fit
FROM truth, generate_series(1, 500) i, pp_simulate(model, seed => i) p;

-- It rises along both axes, so the model explains a part of it.
CREATE TEMP TABLE covariate AS
SELECT pp_raster_covariate('z', ST_SetValues(blank, 1, 1, 1,
    (SELECT array_agg(ARRAY(SELECT j + sqrt(i * 3::float8) FROM generate_series(1, 10) j))
     FROM generate_series(1, 8) i))) AS z
FROM ST_AddBand(ST_MakeEmptyRaster(10, 8, 0, 80, 10), '64BF'::text) blank;

SELECT ok(count(p_value) = 500 AND count(*) FILTER (WHERE p_value <= 0.05) <= 42
          AND bool_and(note ~ 'conservative'),
          format('%s against a fit rejects %s of 500, and says that it is conservative',
                 k, count(*) FILTER (WHERE p_value <= 0.05)))
FROM drawn, covariate, unnest('{ks, berman1, berman2}'::text[]) k, pp_covariate_test(fit, z, k)
GROUP BY k;

SELECT ok(count(p_value) = 500 AND count(*) FILTER (WHERE p_value <= 0.05) BETWEEN 11 AND 42,
          format('L against the true model rejects %s of 500', count(*) FILTER (WHERE p_value <= 0.05)))
FROM truth, drawn, pp_envelope_test(p, nsim => 19, model => model, rmax => 12, steps => 8, seed => i);

SELECT ok(count(p_value) = 500 AND count(*) FILTER (WHERE p_value <= 0.05) <= 42,
          format('L_inhom against a fit rejects %s of 500', count(*) FILTER (WHERE p_value <= 0.05)))
FROM drawn, pp_envelope_test(p, 'L_inhom', 19, model => fit, rmax => 12, steps => 8, seed => i);

-- The trend is strong enough to matter: the same patterns fail as CSR.
SELECT cmp_ok(count(*) FILTER (WHERE p_value <= 0.05), '>', 42::bigint, 'the envelope test sees the trend')
FROM drawn, pp_envelope_test(p, nsim => 19, rmax => 12, steps => 8, seed => i);
SELECT cmp_ok(count(*) FILTER (WHERE p_value <= 0.05), '>', 42::bigint, 'so does the covariate test')
FROM drawn, covariate, pp_covariate_test(p, z);

SELECT * FROM finish();
ROLLBACK;
