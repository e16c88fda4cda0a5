-- What the envelopes choose by default, and what they say of it. The calibration suite has the rates.
BEGIN;
SET client_min_messages = error;
SELECT * FROM no_plan();

CREATE FUNCTION square() RETURNS geometry LANGUAGE sql RETURN ST_MakeEnvelope(0, 0, 1, 1);

-- A constant model gives L_inhom the weights of L, once it is refitted in each simulation.
SELECT ok(max(p_value) <= 0.02, 'L_inhom under a constant model finds the regularity that L finds')
FROM unnest('{L,L_inhom}'::text[]) s,
     pp_envelope_test(sample('swedishpines'), s, 999, model => pp_fit(sample('swedishpines')), seed => 1);

SELECT is_close(max(abs(inhom.hi / plain.hi - 1)), 0, 0.02, 'and has its band, up to n / (n - 1)')
FROM sample('swedishpines') p,
     pp_envelope(p, 'L', 19, model => pp_fit(p), r => '{10, 20}', seed => 1) plain
     JOIN pp_envelope(p, 'L_inhom', 19, model => pp_fit(p), r => '{10, 20}', seed => 1) inhom USING (r);

SELECT is_close(max(abs(inhom.hi / inhom.mean - plain.hi / plain.mean)), 0, 0.002, 'also under a Gibbs model')
FROM sample('swedishpines') p, pp_fit(p, interaction => pp_strauss(7)) model,
     pp_envelope(p, 'L', 19, model => model, r => '{15, 20}', seed => 1) plain
     JOIN pp_envelope(p, 'L_inhom', 19, model => model, r => '{15, 20}', seed => 1) inhom USING (r);

SELECT setseed(0.25);
WITH s AS MATERIALIZED (
    SELECT i, pp_pattern(ST_Point(sqrt(random()), random()), square()) p
    FROM generate_series(1, 100) i, generate_series(1, 200) GROUP BY i)
SELECT ok(count(*) FILTER (WHERE p_value <= 0.05) <= 13 AND bool_and(note ~ 'smoothed intensity'),
          'L_inhom accepts independent points on a trend, and names its null model')
FROM s, pp_envelope_test(p, 'L_inhom', 19, steps => 32, seed => i);

SELECT results_eq(
    format($$SELECT observed FROM pp_envelope(sample('bei'), 'L_inhom', 2, %s r => '{20, 50}', seed => 1)$$, source),
    format($$SELECT estimate FROM pp_l_inhom(sample('bei'), %s r => '{20, 50}')$$, source),
    'the observed curve is that of pp_l_inhom, given ' || source)
FROM unnest(ARRAY['', 'sigma => 80,', $$intensity => pp_density(sample('bei'), 80),$$]) source;

SELECT matches(note, 'smoothed intensity', 'a raster from pp_density is known for one, with the edge ' || edge)
FROM unnest('{uniform,diggle,none}'::text[]) edge, sample('redwood') p,
     pp_envelope_test(p, 'L_inhom', 3, intensity => pp_density(p, 0.1, edge => edge), seed => 1);

SELECT matches(note, 'raster''s intensity', 'but not one from other points')
FROM pp_envelope_test(sample('redwood'), 'L_inhom', 3, seed => 1,
                      intensity => pp_density(pp_sim_uniform(pp_region(sample('redwood')), 62, 1)));

-- Whichever points a raster was made from, the simulations' curves are on the data's scale.
SELECT is_close(mean, 0.1, 0.015, 'simulated L is near r, given ' || name)
FROM (SELECT pp_superimpose(ARRAY[pp_sim_uniform(square(), 200, 1), pp_sim_uniform(square(), 600, 2)], '{a,b}')) s(p),
     LATERAL (VALUES ('the density of all, between types', pp_density(p), 'b', NULL::pp_model),
                     ('the density of one type', pp_density(pp_subset(p, type => 'a')), 'a', NULL),
                     ('that and a model of all', pp_density(pp_subset(p, type => 'a')), 'a', pp_fit(p, 'type'))
             ) v(name, rast, other, model),
     pp_envelope(p, 'L_inhom', 9, intensity => rast, model => model, from_type => 'a', to_type => other,
                 r => '{0.1}', seed => 1);

-- Diggle and Chetwynd found no clustering of the cases beyond that of the controls.
SELECT ok(p_value > 0.05 AND note ~ 'random labelling', 'cases are compared with controls by relabelling')
FROM pp_envelope_test(sample('chorley'), 'K_difference', 199, from_type => 'larynx', to_type => 'lung',
                      rmax => 2, steps => 32, seed => 1);

SELECT results_eq(
    format($$SELECT * FROM pp_envelope_test(%s, seed => 1)$$, call),
    format($$SELECT * FROM pp_envelope_test(%s, test => %L, null_model => %L, seed => 1)$$, call, test, null_model),
    format('auto is %s under %s for %s', test, null_model, call))
FROM (VALUES ($$sample('cells')$$, 'dclf', 'csr'),
             ($$sample('redwood'), 'K'$$, 'dclf', 'csr'),
             ($$sample('nztrees'), 'G'$$, 'dclf', 'csr'),
             ($$sample('cells'), 'pcf'$$, 'erl', 'csr'),
             ($$sample('cells'), 'J', spacing => 0.02$$, 'erl', 'csr'),
             ($$sample('longleaf'), 'K_mark', 19$$, 'dclf', 'labels'),
             ($$sample('longleaf'), 'mark_correlation', 19$$, 'erl', 'labels'),
             ($$sample('amacrine'), 'mark_connection', 19, from_type => 'on', to_type => 'on'$$, 'erl', 'labels')
     ) v(call, test, null_model);

SELECT is(p_value, 0.01::float8, 'the pair correlation finds the cells regular')
FROM pp_envelope_test(sample('cells'), 'pcf', seed => 1);

SELECT ok(p_value > 0.05 AND note ~ 'test => ', 'a named test that is blind stays so, and says so')
FROM pp_envelope_test(sample('cells'), 'pcf', test => 'dclf', seed => 1);

SELECT is(p_value, 0.01::float8, 'an uncorrected estimator finds clusters')
FROM pp_envelope_test(pp_sim_thomas(square(), 100, 0.05, 4, 3), correction => 'none', seed => 1);

SELECT is(note, NULL, 'complete spatial randomness needs no note')
FROM pp_envelope_test(pp_sim_uniform(square(), 50, 1), seed => 1);

-- Separate plots.

CREATE TABLE plots AS
SELECT ST_Collect(ST_MakeEnvelope(i * 1000, j * 1000, i * 1000 + 50, j * 1000 + 50)) AS geom
FROM generate_series(0, 2) i, generate_series(0, 2) j;

SELECT is(p_value, 0.01::float8, 'regularity is found in separate plots')
FROM plots, pp_envelope_test(pp_sim_ssi(geom, 4, 250, 1), seed => 1);

SELECT is_close(max(r), 12.5, 0.2, 'whose default range is a quarter of one plot')
FROM plots, pp_k(pp_sim_uniform(geom, 250, 1));

SELECT is_close(avg(ln(value / 0.002)), 0, ln(1.5), 'and a cluster fit there finds the number of parents')
FROM plots, generate_series(1, 20) seed, pp_parameters(pp_fit_cluster(pp_sim_thomas(geom, 0.002, 2, 8, seed)))
WHERE name = 'kappa';

-- Shifts.

SELECT ok(p_value <= 0.05 AND note ~ 'random shifts', 'shifts find shared clusters in ' || name)
FROM (SELECT name, geom FROM shape
      UNION ALL SELECT 'plots', geom FROM plots
      UNION ALL SELECT 'a slanted strip', ST_Rotate(ST_MakeEnvelope(0, 0, 600, 30), 0.6)) regions,
     LATERAL (SELECT pp_pattern(point.geom, regions.geom, (id % 2)::text) AS p
              FROM pp_points(pp_sim_thomas(regions.geom, 30 / ST_Area(regions.geom), 1, 10, 1)) point) made,
     pp_envelope_test(p, 'L', 39, null_model => 'shift', from_type => '0', to_type => '1', rmax => 3, seed => 1);

SELECT ok(note ~ 'no clustering within a type' AND note !~ 'conservative', 'a Poisson null for two types says what it assumes')
FROM pp_superimpose(ARRAY[pp_sim_thomas(square(), 25, 0.03, 10, 1), pp_sim_thomas(square(), 25, 0.03, 10, 2)], '{a,b}') p,
     pp_envelope_test(p, 'L_inhom', 39, model => pp_fit(p, 'type*(x+y)'), from_type => 'a', to_type => 'b', rmax => 0.1, seed => 1);

-- A raster's scale.

CREATE FUNCTION flat(value float8) RETURNS raster LANGUAGE sql
RETURN ST_AddBand(ST_MakeEmptyRaster(10, 10, 0, 100, 10, -10, 0, 0), '64BF'::text, value);
CREATE TABLE hundred AS SELECT pp_sim_uniform(ST_MakeEnvelope(0, 0, 100, 100), 100, 1) AS p;

SELECT is_close(scaled.estimate, right_one.estimate, 1e-9, format('a raster at %s times the intensity gives its curve', k))
FROM hundred, unnest('{0.001, 2, 100}'::float8[]) k,
     pp_l_inhom(p, flat(0.01 * k), r => '{10}') scaled, pp_l_inhom(p, flat(0.01), r => '{10}') right_one;

SELECT is_close(mean, 10, 0.3, 'and its simulations have as many points as the data, under ' || null_model)
FROM hundred, unnest('{auto,poisson}'::text[]) null_model,
     pp_envelope(p, 'L_inhom', null_model => null_model, intensity => flat(1), r => '{10}', seed => 1);

-- Two stages.

CREATE TABLE fitted AS SELECT p, pp_fit_cluster(p) AS model FROM sample('redwood') p;

SELECT ok(two.p_value < one.p_value AND two.statistic = one.statistic
          AND one.note ~ 'two_stage' AND two.note !~ 'conservative',
          'a second stage lowers a conservative p-value, and drops that remark')
FROM fitted, pp_envelope_test(p, 'L', 39, model => model, steps => 32, seed => 1) one,
     pp_envelope_test(p, 'L', 39, model => model, steps => 32, seed => 1, two_stage => true) two;

SELECT ok(bool_and(two.lo >= one.lo AND two.hi <= one.hi) AND bool_or(two.hi < one.hi), 'it narrows a band of kind ' || kind)
FROM fitted, unnest('{global,erl,pointwise,variance}'::text[]) kind,
     pp_envelope(p, 'L', 39, kind, model => model, alpha => 0.2, r => '{0.05, 0.1}', seed => 1) one
     JOIN pp_envelope(p, 'L', 39, kind, model => model, alpha => 0.2, r => '{0.05, 0.1}', seed => 1, two_stage => true) two USING (r)
GROUP BY kind;

SELECT is(band.p_value, test.p_value, 'a global band has the p-value of its test')
FROM fitted, pp_envelope(p, 'L', 19, 'global', model => model, steps => 8, seed => 1, two_stage => true) band,
     pp_envelope_test(p, 'L', 19, 'mad', model => model, steps => 8, seed => 1, two_stage => true) test
LIMIT 1;

SELECT results_eq($$SELECT * FROM pp_envelope_test(sample('nztrees'), seed => 1, two_stage => true)$$,
                  $$SELECT * FROM pp_envelope_test(sample('nztrees'), seed => 1)$$, 'an exact test needs no second stage');

SELECT is(p_value, NULL, format('%s points give no p-value for %s', size, name))
FROM generate_series(0, 1) size, unnest('{L,L_inhom}'::text[]) name,
     pp_envelope_test(pp_sim_uniform(square(), size, 1), name, two_stage => true, seed => 1);

SELECT fails($$SELECT pp_envelope_test(p, nsim => 20000, model => model, two_stage => true) FROM fitted$$,
             '54000', 'at most 10000 with two_stage', 'too many simulations for two stages are refused');

SELECT * FROM finish();
ROLLBACK;
