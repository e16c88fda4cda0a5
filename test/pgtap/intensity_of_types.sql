-- Whose intensity a raster or a model is, when a curve names types.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- 100 points of type a and 300 of type b, in an area of 8000.
CREATE TEMP TABLE data AS
SELECT pp_pattern(geom, shape('rectangle'), CASE WHEN id % 4 = 0 THEN 'a' ELSE 'b' END, id * 7 % 11) AS p
FROM pp_points(pp_sim_uniform(shape('rectangle'), 400, 1));

CREATE FUNCTION pg_temp.level(n float8) RETURNS raster LANGUAGE sql
RETURN ST_AddBand(ST_MakeEmptyRaster(5, 4, 0, 80, 20), '64BF'::text, n / 8000);

CREATE TEMP VIEW source(name, intensity, model, from_type, to_type) AS
SELECT v.* FROM data, LATERAL (VALUES
    ('a model of all points', NULL, pp_fit(p), 'a', 'b'),
    ('a model of all points', NULL, pp_fit(p), 'a', 'a'),
    ('a model of all points', NULL, pp_fit(p), 'a', NULL),
    ('a model with types', NULL, pp_fit(p, 'type'), 'a', 'b'),
    ('a model with types', NULL, pp_fit(p, 'type'), 'a', 'a'),
    ('a model of that type', NULL, pp_fit(pp_subset(p, type => 'a')), 'a', 'a'),
    ('a raster of all points', pg_temp.level(400), NULL, 'a', 'b'),
    ('a raster of all points', pg_temp.level(400), NULL, 'a', NULL),
    ('a raster of that type', pg_temp.level(100), NULL, 'a', 'a')) v;

-- With the true constant intensities the two definitions differ only in n against n - 1.
SELECT is_close(i.estimate / k.estimate, CASE WHEN to_type = 'a' THEN 0.99 ELSE 1 END, 1e-6,
                format('K from a to %s with %s is the plain one', coalesce(to_type, 'any'), name))
FROM data, source, pp_k(p, r => '{10}', from_type => from_type, to_type => to_type) k,
     pp_k_inhom(p, intensity, model, r => '{10}', from_type => from_type, to_type => to_type,
                renormalise => false) i;

SELECT is_close(max(abs(i.estimate / t.estimate - 1)), 0, 1e-6, 'pp_all_types shares a model out too')
FROM data, pp_all_types(p, 'K_inhom', r => '{10}', model => pp_fit(p)) i,
     pp_all_types(p, 'K_inhom', r => '{10}', model => pp_fit(p, 'type')) t
WHERE (i.from_type, i.to_type) = (t.from_type, t.to_type);

-- Given the true intensity K is unbiased, so the mean of 199 is within 4 standard errors of theo.
SELECT ok(abs(mean - theo) < 4 * (hi - mean) / 1.96 / sqrt(199),
          format('simulations from a to %s with %s have that intensity', coalesce(to_type, 'any'), name))
FROM data, source,
     pp_envelope(p, 'K_inhom', 199, 'variance', model => model, intensity => intensity, r => '{10}',
                 from_type => from_type, to_type => to_type, renormalise => false, seed => 1);

SELECT ok(t.nsim = 19 AND p_value IS NOT NULL, name || ' can be tested against a model with types')
FROM data,
     (SELECT unnest('{K, L, pcf, G, F, J, K_inhom, L_inhom, pcf_inhom, K_scaled, mark_connection,
                      mark_correlation, K_mark}'::text[]), NULL, NULL
      UNION ALL VALUES ('K_difference', 'a', 'b')) s(name, from_type, to_type),
     pp_envelope_test(p, name, 19, model => pp_fit(p, 'type * x'), r => '{1, 2}',
                      from_type => from_type, to_type => to_type, seed => 1) t;

SELECT fails($$SELECT * FROM data, pp_envelope(p, 'F', null_model => 'shift', from_type => 'a', to_type => 'b')$$,
             '22023', 'cannot change F', 'a shift that cannot change the curve is refused');

SELECT * FROM finish();
ROLLBACK;
