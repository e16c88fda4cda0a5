SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;
SET extra_float_digits = -12;

CREATE TEMP TABLE field AS SELECT ST_MakeEnvelope(0, 0, 100, 100) AS region;

-- About 300 clusters of 10 points, with a spread of 1.
SELECT p.* FROM field, pp_parameters(pp_fit_cluster(pp_sim_thomas(region, 0.03, 1, 10, seed => 1))) p;

-- Fits that mean nothing say why: points that keep apart,
SELECT s.converged FROM field, pp_fit_summary(pp_fit_cluster(pp_sim_matern_inhibition(region, 0.1, 8, seed => 1))) s;

-- random points,
SELECT s.converged
FROM field, generate_series(1, 2) i, pp_fit_summary(pp_fit_cluster(pp_sim_poisson(region, 0.02, seed => i))) s;

-- clusters that are mere spots,
SELECT s.converged FROM field, pp_fit_summary(pp_fit_cluster(pp_sim_thomas(region, 0.01, 1e-6, 5, seed => 1))) s;

-- a trend that is taken for clustering,
SELECT s.converged
FROM field, ST_GeneratePoints(ST_MakeEnvelope(0, 0, 100, 50), 3000, 1) south,
     pp_fit_summary(pp_fit_cluster(pp_make_pattern(south, region), rmin => 1, rmax => 2)) s;

-- and a single point.
SELECT pp_fit_cluster(pp_make_pattern('POINT(1 1)', region)) IS NULL AS no_fit FROM field;

DROP TABLE field;
