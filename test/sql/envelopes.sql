SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

CREATE TEMP TABLE town AS
SELECT pp_sim_uniform(plot, 100, 1) AS cases, pp_sim_thomas(plot, 0.002, 3, 5, 1) AS clusters,
       ST_AddBand(ST_MakeEmptyRaster(10, 10, 0, 100, 10, -10, 0, 0), '64BF'::text, 1) AS people
FROM ST_MakeEnvelope(0, 0, 100, 100) plot;

-- A population has the shape of an intensity, but not its scale.
SELECT count(*) FROM town, pp_l_inhom(cases, people, r => '{10}');
SELECT count(*) FROM town, pp_l_inhom(cases, people, r => '{10}', renormalise => false);

-- A kernel estimate from few points is biased; one from many uniform points hardly is.
SELECT count(*) FROM town, pp_k_inhom(cases, r => '{10}');
SELECT count(*) FROM town, pp_k_inhom(pp_sim_uniform(pp_region(cases), 5000, 1), r => '{10}');

-- Bands that cannot keep their level or their power say so.
SELECT count(*) FROM town, pp_envelope(clusters, nsim => 3, model => pp_fit_cluster(clusters), steps => 4, seed => 1);
SELECT count(*) FROM town, pp_envelope(cases, 'L', 99, 'global', 'csr', correction => 'none', steps => 4, seed => 1);

-- Two stages need a model that can be refitted in the way that it was fitted.
SELECT count(*) FROM town, pp_envelope_test(cases, nsim => 3, model => pp_fit(clusters), two_stage => true, seed => 1);
SELECT count(*) FROM town, pp_envelope_test(clusters, nsim => 3, model => pp_fit_cluster(clusters, q => 2, p => 1),
                                            two_stage => true, seed => 1);

-- Clusters that are labelled at random leave the band of uniform points, though the types are unrelated.
CREATE TEMP TABLE mixed AS
SELECT pp_pattern(geom, pp_region(clusters), (id % 2)::text) AS p FROM town, pp_points(clusters);
SELECT count(*) FROM mixed, pp_envelope(p, from_type => '0', to_type => '1', steps => 4, seed => 1);
SELECT count(*) FROM mixed, pp_envelope(p, null_model => 'labels', from_type => '0', to_type => '1', steps => 4, seed => 1);
