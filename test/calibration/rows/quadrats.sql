CALL level('pp_quadrat_test(p)', 'random');
CALL level('pp_quadrat_test(p)', 'mostly zero', says => 'expected counts are below 5.*nsim');
CALL level('pp_quadrat_test(p, nsim => 199, seed => seed)', 'uniform, disc, plots');
CALL level('pp_quadrat_test(p, nsim => 199, seed => seed)', 'mostly zero', discrete => true);
CALL power('pp_quadrat_test(p)', 'weak clusters', 0.61, 'Pearson''s test in R');

CREATE FUNCTION counted(p pointpattern) RETURNS pp_partial LANGUAGE sql IMMUTABLE
RETURN (SELECT pp_quadrat_partial(geom, region('square'), 5, 5) FROM pp_points(p));

CALL level('pp_quadrat_test(counted(p))', 'uniform');
CALL power('pp_quadrat_test(counted(p))', 'weak clusters', 0.61, 'Pearson''s test in R');
CALL level($$pp_quadrat_test(pp_fit(p, 'x'))$$, 'trends', runs => 400);
CALL power($$pp_quadrat_test(pp_fit(p, 'y'))$$, 'weak clusters', 0.59, 'R''s glm');

-- These share one test.
CALL level($$pp_dispersion(p) WHERE index IN ('variance_to_mean', 'cluster_size', 'green', 'lloyd_crowding',
                                              'lloyd_patchiness', 'morisita')$$, 'random');
CALL level($$pp_dispersion(p) WHERE index = 'variance_to_mean'$$, 'mostly zero', says => 'so small.*with nsim');
CALL power($$pp_dispersion(p) WHERE index = 'variance_to_mean'$$, 'weak clusters', 0.61, 'Pearson''s test in R');

-- The default tiles are too few for poisson_fit in a triangle, and share no side in the plots.
CALL level($$pp_dispersion(p) WHERE index = 'poisson_fit'$$, 'uniform, 30 points, 3000 points, disc, holes, rounded');
CALL level($$pp_dispersion(p, 12) WHERE index = 'poisson_fit'$$, 'triangle');
CALL level($$pp_dispersion(p, 12) WHERE index = 'variance_to_mean'$$, 'disc, holes', says => 'so small.*with nsim');
CALL level($$pp_dispersion(p) WHERE index = 'moran'$$, 'uniform, 30 points, 3000 points, disc, triangle, holes, rounded');
CALL level($$pp_dispersion(p) WHERE index = 'geary'$$, 'uniform, 30 points, 3000 points, disc, triangle, holes, rounded');

-- Counts of mostly zero.
CALL level($$pp_dispersion(p, 30) WHERE index = 'moran'$$, 'uniform');
CALL level($$pp_dispersion(p, 30) WHERE index = 'geary'$$, 'uniform');
