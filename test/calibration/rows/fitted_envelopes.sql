-- Envelopes whose intensity or null model is estimated from the data.

CALL level($$pp_envelope_test(p, 'L_inhom', 19, seed => seed)$$, 'uniform, 30 points, bump', runs => 400);
CALL level($$pp_envelope_test(p, 'L_inhom', 19, seed => seed)$$, 'trend, trend of 30 points, trend in disc,
           trend in triangle, trend in holes, trend in plots', runs => 400, discrete => true, says => 'a little conservative');
CALL level($$pp_envelope_test(p, 'L_inhom', 19, seed => seed)$$, 'trend of 3000 points', runs => 60);
CALL level($$pp_envelope_test(p, 'L_inhom', 19, intensity => pp_density(p), seed => seed)$$, 'uniform, trend, bump', runs => 300);
CALL level($$pp_envelope_test(p, 'K_inhom', 19, seed => seed)$$, 'bump', runs => 300);
CALL level($$pp_envelope_test(p, 'pcf_inhom', 19, seed => seed)$$, 'bump', runs => 300);
CALL level($$pp_envelope_test(p, 'K_scaled', 19, seed => seed)$$, 'trend, bump', runs => 300);
CALL level($$pp_envelope_test(p, 'L_inhom', 19, from_type => 'a', to_type => 'b', seed => seed)$$, 'labelled trend',
           runs => 400, discrete => true, says => 'a little conservative');
CALL power($$pp_envelope_test(p, 'L_inhom', seed => seed)$$, 'clustered', 0.97, 'spatstat''s test of L', runs => 100);

-- The intensity that the kind "trend" has.
CREATE FUNCTION trend_raster() RETURNS raster LANGUAGE sql IMMUTABLE
RETURN ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(200, 1, 0, 1, 0.005, -1, 0, 0), '64BF'::text), 1, 1, 1,
                    ARRAY[ARRAY(SELECT 30 * exp(3 * (i - 0.5) / 200)::float8 FROM generate_series(1, 200) i)]);

CALL level($$pp_envelope_test(p, 'L_inhom', 19, intensity => trend_raster(), seed => seed)$$, 'trend', runs => 400);

CALL kind('clusters on a trend', 'Thomas, with κ = 50, σ = 0.03 and μ = 10, thinned by exp(2(x − 1))',
          thinned($$pp_sim_thomas(region('square'), 50, 0.03, 10, seed)$$, 'exp(2 * (x - 1))'));

CALL level($$pp_envelope_test(p, 'L_inhom', 19, model => pp_fit(p, 'x'), seed => seed)$$,
           'uniform, trend, trend of 30 points, trend in triangle', runs => 400);
CALL power($$pp_envelope_test(p, 'L_inhom', model => pp_fit(p, 'x'), seed => seed)$$,
           'clustered, clusters on a trend', 0.97, 'spatstat''s test of L, without a trend', runs => 100);
CALL level($$pp_envelope_test(p, 'L_inhom', 19, model => pp_fit(p, 'type * x'), from_type => 'a', to_type => 'b', seed => seed)$$,
           'two clustered types in square', runs => 40, says => 'no clustering within a type');

CALL kind('Strauss', 'Strauss, with β = 100, γ = 0.3 and range 0.06',
          $$pp_sim_gibbs(region('square'), 100, pp_strauss(0.06, 0.3), seed => seed)$$);

CALL level($$pp_envelope_test(p, nsim => 19, model => pp_fit(p, 'x'), seed => seed)$$, 'trend',
           runs => 200, discrete => true, says => 'conservative.*two_stage');
CALL level($$pp_envelope_test(p, nsim => 19, model => pp_fit_cluster(p), seed => seed)$$, 'clustered',
           runs => 200, discrete => true, says => 'conservative.*two_stage');
CALL level($$pp_envelope_test(p, nsim => 19, model => pp_fit(p, 'x'), two_stage => true, seed => seed)$$, 'trend', runs => 300);
CALL level($$pp_envelope_test(p, nsim => 19, model => pp_fit_cluster(p), two_stage => true, steps => 32, seed => seed)$$,
           'clustered', runs => 200);
CALL level($$pp_envelope_test(p, nsim => 19, model => pp_fit(p, interaction => pp_strauss(0.06)), two_stage => true, steps => 32, seed => seed)$$,
           'Strauss', runs => 100);
CALL level($$pp_envelope(p, 'L', 19, 'global', model => pp_fit(p, 'x'), two_stage => true, steps => 32, seed => seed)$$,
           'trend', 'observed NOT BETWEEN lo AND hi', runs => 300);
