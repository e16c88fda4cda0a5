-- Envelopes under null models that need no estimate. With 19 simulations a test has the level that
-- it has with the default 99, for a fifth of the work.

CALL level('pp_envelope_test(p, seed => seed)', 'uniform, 30 points, plots, rounded', runs => 400);
CALL level('pp_envelope_test(p, nsim => 19, seed => seed)', 'disc, triangle, holes', runs => 400);
CALL level('pp_envelope_test(p, nsim => 19, seed => seed)', '3000 points', runs => 100);
CALL level('pp_envelope_test(p, nsim => 19, seed => seed)', 'stacked', runs => 40,
           says => 'lie exactly on another');

CALL level($$pp_envelope_test(p, 'K', 19, seed => seed)$$, 'uniform');
CALL level($$pp_envelope_test(p, 'pcf', 19, seed => seed)$$, 'uniform, 30 points, triangle, plots, rounded', runs => 400);
CALL level($$pp_envelope_test(p, 'G', 19, seed => seed)$$, 'uniform, 30 points, plots', runs => 400);
CALL level($$pp_envelope_test(p, 'F', 19, spacing => 0.02, seed => seed)$$, 'uniform, triangle', runs => 400);
CALL level($$pp_envelope_test(p, 'J', 19, spacing => 0.02, seed => seed)$$, 'uniform, triangle', runs => 400);
CALL level($$pp_envelope_test(p, nsim => 19, correction => 'none', seed => seed)$$, 'uniform');
CALL level($$pp_envelope_test(p, 'L', 19, 'dclf', 'csr', seed => seed)$$, 'uniform');
CALL level($$pp_envelope_test(p, 'L', 19, 'mad', 'poisson', seed => seed)$$, 'uniform');
CALL level($$pp_envelope_test(p, 'L', 19, 'erl', seed => seed)$$, 'uniform');

CALL level($$pp_envelope(p, r => '{0.1}', seed => seed)$$, 'uniform', 'observed NOT BETWEEN lo AND hi', 0.02, 400);
CALL level($$pp_envelope(p, 'L', 19, 'global', seed => seed)$$, 'uniform', 'observed NOT BETWEEN lo AND hi');
CALL level($$pp_envelope(p, kind => 'erl', seed => seed)$$, 'uniform', 'observed NOT BETWEEN lo AND hi', runs => 200);
CALL level($$pp_envelope(p, kind => 'variance', r => '{0.1}', seed => seed)$$, 'uniform', 'observed NOT BETWEEN lo AND hi', runs => 400);
CALL level($$(SELECT (unnest(pp_envelope_agg(sim, 1, mean_nn))).*
              FROM generate_series(0, 39) sim,
                   pp_summary(CASE sim WHEN 0 THEN p
                              ELSE pp_sim_uniform(region('square'), pp_count(p)::int, seed * 100 + sim) END)) band$$,
           '30 points', 'observed NOT BETWEEN lo AND hi', runs => 400);

CALL level($$pp_envelope_test(p, 'G', 19, seed => seed)$$, 'rounded', runs => 400,
           event => $$p_value <= 0.05 AND coalesce(note, '') !~ 'rounded'$$, discrete => true);

-- Types and marks.

CALL level($$pp_envelope_test(p, 'K_difference', 19, from_type => 'a', to_type => 'b', seed => seed)$$,
           'labelled clustered, labelled bump, labelled stacked, labelled plots, labelled 30 points', runs => 400);
CALL level($$pp_envelope_test(p, 'K_mark', 19, seed => seed)$$, 'labelled clustered, labelled trend', runs => 400);
CALL level($$pp_envelope_test(p, 'mark_correlation', 19, seed => seed)$$, 'labelled clustered, labelled stacked', runs => 400);
CALL level($$pp_envelope_test(p, 'mark_connection', 19, from_type => 'a', to_type => 'b', seed => seed)$$,
           'labelled clustered, labelled stacked', runs => 400);
CALL level($$pp_envelope_test(p, 'L', 19, from_type => 'a', to_type => 'b', seed => seed)$$, 'labelled uniform', runs => 400);
CALL level($$pp_envelope_test(p, 'L', 19, from_type => 'a', to_type => 'b', seed => seed)$$,
           'labelled clustered', runs => 40, says => 'no clustering within a type');
CALL level($$pp_envelope_test(p, 'L', 19, null_model => 'labels', from_type => 'a', to_type => 'b', seed => seed)$$,
           'labelled clustered, labelled trend', runs => 400);

-- Shifts.

INSERT INTO kind
SELECT 'two clustered types in ' || name,
       format($$pp_superimpose(ARRAY[pp_sim_thomas(%1$L::geometry, 25 / %2$s, 0.03 * sqrt(%2$s), 5, seed),
                                     pp_sim_thomas(%1$L::geometry, 25 / %2$s, 0.03 * sqrt(%2$s), 5, seed + 1)], '{a,b}')$$,
              region(name), ST_Area(region(name))),
       CASE name WHEN 'square' THEN 'two independent Thomas processes, each of 25 clusters of 5 points' END
FROM kinds('square, shapes') name;

CALL level($$pp_envelope_test(p, 'L', 19, null_model => 'shift', from_type => 'a', to_type => 'b', seed => seed)$$,
           'labelled uniform, labelled shapes', runs => 400);
CALL level($$pp_envelope_test(p, 'L', 19, null_model => 'shift', from_type => 'a', to_type => 'b', seed => seed)$$,
           'two clustered types in square, two clustered types in disc, two clustered types in triangle,
            two clustered types in holes, two clustered types in plots', runs => 400, says => 'a little too often');

-- Power. The floors are what spatstat's dclf.test gives with 19 simulations.

CALL kind('hard core', '100 points at least 0.05 apart', $$pp_sim_ssi(region('square'), 0.05, 100, seed)$$);
CALL kind('clustered cases', 'type a in 15 clusters of 5, with marks of 2, among 120 uniform points of type b and mark 1',
          remade($$pp_superimpose(ARRAY[pp_sim_thomas(region('square'), 15, 0.03, 5, seed),
                                        pp_sim_poisson(region('square'), 120, seed + 1)], '{a,b}')$$,
                 $$geom, region, type, CASE type WHEN 'a' THEN 2 ELSE 1 END::float8$$));
INSERT INTO kind
SELECT 'shared clusters in ' || name,
       remade(format('pp_sim_thomas(%1$L::geometry, 25 / %2$s, 0.03 * sqrt(%2$s), 10, seed)', region(name), ST_Area(region(name))),
              $$geom, region, CASE WHEN uniform(seed + 91, id) < 0.4 THEN 'a' ELSE 'b' END$$),
       CASE name WHEN 'square' THEN 'a Thomas process of 25 clusters of 10 points, labelled at random' END
FROM kinds('square, disc, triangle') name;

CALL power('pp_envelope_test(p, seed => seed)', 'weak clusters, weak clusters in plots', 0.9, 'spatstat''s test of L in a square');
CALL power($$pp_envelope_test(p, nsim => 19, correction => 'none', seed => seed)$$, 'clustered', 0.97, 'spatstat''s test of L', runs => 100);
CALL power($$pp_envelope_test(p, 'pcf', seed => seed)$$, 'hard core, clustered', 0.97, 'spatstat''s test of L', runs => 100);
CALL power($$pp_envelope_test(p, 'J', spacing => 0.02, seed => seed)$$, 'hard core, clustered', 0.97, 'spatstat''s test of L', runs => 100);
CALL power($$pp_envelope_test(p, 'K_difference', from_type => 'a', to_type => 'b', seed => seed)$$,
           'clustered cases', 0.97, 'spatstat''s test of K of the cases', runs => 100);
CALL power($$pp_envelope_test(p, 'mark_connection', from_type => 'a', to_type => 'a', seed => seed)$$,
           'clustered cases', 0.97, 'spatstat''s test of K of the cases', runs => 100);
CALL power($$pp_envelope_test(p, 'mark_correlation', seed => seed)$$,
           'clustered cases', 0.97, 'spatstat''s test of K of the cases', runs => 100);
CALL power($$pp_envelope_test(p, 'L', null_model => 'shift', from_type => 'a', to_type => 'b', seed => seed)$$,
           'shared clusters in square, shared clusters in disc, shared clusters in triangle', 0.96,
           'spatstat''s shifts in a square', runs => 100);
