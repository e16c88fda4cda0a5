# The workloads: each is the arguments of run() in harness.R. docs/benchmarks.md describes them.
# A `goal` is the speed-up to reach, and then, if there is one, the speed-up to aim for.

uniform <- function(n, window = square(1)) function() runifpoint(points_wanted(n), window)

# Normal clusters of 100 points, which wrap around the square. At a million points, a point has about
# 33 times as many others right beside it as in a uniform pattern.
cluster_size <- 100
cluster_sigma <- 5e-4
clustered <- function(n) function() {
  coordinate <- function() {
    rnorm(points_wanted(n), rep(runif(points_wanted(n) / cluster_size), cluster_size), cluster_sigma) %% 1
  }
  ppp(coordinate(), coordinate(), window = square(1), check = FALSE)
}

steps_to <- function(rmax) seq(0, rmax, length.out = 513)

k_workload <- function(data, rmax, correction, goal) list(
  data = data, goal = goal,
  sql = sprintf("SELECT estimate FROM data, pp_k(p, %s, correction => '%s')", rmax, correction),
  peer = function(X) Kest(X, r = steps_to(rmax), correction = correction)[[3]],
  pairs = sprintf("SELECT estimate * pp_count(p) * (pp_count(p) - 1) / ST_Area(pp_region(p)) / 2
                   FROM data, pp_k(p, r => '{%s}', correction => 'none')", rmax)
)

# The distances that G and F take by default.
nearest_steps <- function(X) steps_to(sqrt(log(1e5) / (pi * intensity(X))))

g_workload <- function(data) list(
  data = data, goal = c(12, 40),
  sql = "SELECT estimate FROM data, pp_g(p)",
  peer = function(X) Gest(X, r = nearest_steps(X), correction = "km")$km
)

fit_workload <- function(data, formula, covariates, goal) list(
  data = data, goal = goal,
  sql = sprintf("SELECT estimate FROM data, terrain, pp_coef(pp_fit(p, '%s', %s))", formula,
                covariates),
  peer = function(X) coef(ppm(X, as.formula(paste("~", formula)), covariates = bei.extra))
)

# The observed curves are compared, since the simulations differ.
envelope_workload <- function(data, nsim, goal) list(
  data = data, goal = goal,
  sql = sprintf("SELECT observed, lo, hi FROM data, pp_envelope(p, 'L', %d)", points_wanted(nsim + 1) - 1),
  peer = function(X) envelope(X, Lest, points_wanted(nsim + 1) - 1, correction = "isotropic",
                              fix.n = TRUE, verbose = FALSE)$obs
)

aggregate_workload <- function(window, most_times_slower) list(
  data = uniform(1e6, window), goal = 1 / c(most_times_slower, 1.5),
  sql = "SELECT pp_count(pp_pattern(geom, (SELECT geom FROM region))) FROM point",
  peer = "SELECT count(geom) FROM point"
)

# The peer gets the pixel centres from the top left, as the raster has them.
kriging_workload <- function(n, side, neighbours, goal) {
  kriged <- sprintf("pp_krige(p, pp_covariance('exponential', 0.1, 1, 0.1), neighbours => %s,
                              pixel_size => 1.0 / %d)", if (is.finite(neighbours)) neighbours else "NULL", side)
  centres <- (seq_len(side) - 0.5) / side
  list(
    data = function() { X <- uniform(n)(); X %mark% (sin(9 * X$x) + X$y + rnorm(X$n, sd = 0.3)) },
    goal = goal, sql = sprintf("SELECT ST_Width(%s) FROM data", kriged),
    values = sprintf("SELECT unnest(ST_DumpValues(r, 1) || ST_DumpValues(r, 2)) FROM data, %s r", kriged),
    peer = function(X) {
      k <- gstat::krige(marks ~ 1, ~ x + y, as.data.frame(X), expand.grid(x = centres, y = rev(centres)),
                        gstat::vgm(1, "Exp", 0.1, 0.1), nmax = neighbours, debug.level = 0)
      c(k$var1.pred, sqrt(k$var1.var))
    }
  )
}

workloads <- list(
  k_20k = k_workload(uniform(2e4), 0.25, "isotropic", c(20, 50)),
  k_1m = k_workload(uniform(1e6), 0.01, "isotropic", c(60, 150)),
  # This distance gives about as many pairs as k_1m has.
  k_1m_clustered = k_workload(clustered(1e6), 0.008, "isotropic", c(60, 150)),
  k_1m_border = k_workload(uniform(1e6), 0.01, "border", c(100, 200)),
  k_polygon = k_workload(uniform(5000, Window(chorley)), shortside(Frame(chorley)) / 4, "isotropic",
                         c(150, 1000)),
  k_fires = k_workload(function() unmark(clmfires)[seq(1, 8488, if (quick) 10 else 1)], 20,
                       "isotropic", c(200, 1000)),
  local_20k = list(
    data = uniform(2e4), goal = 10,
    sql = "SELECT estimate FROM data, pp_local(p, '{0.01}', 'K')",
    values = "SELECT estimate FROM data, pp_local(p, '{0.01}', 'K') ORDER BY id",
    peer = function(X) localK(X, rmax = 0.01, rvalue = 0.01, verbose = FALSE)[order(X$x, X$y)]
  ),
  pcf_20k = list(
    data = uniform(2e4), goal = c(500, 2000),
    sql = "SELECT estimate FROM data, pp_pcf(p, 0.1)",
    peer = function(X) pcf(X, r = steps_to(0.1), correction = "isotropic")$iso
  ),
  g_1m = g_workload(uniform(1e6)),
  g_1m_clustered = g_workload(clustered(1e6)),
  f_100k = list(
    data = uniform(1e5), goal = c(3, 10),
    sql = "SELECT estimate FROM data, pp_f(p, spacing => 1.0 / 1024)",
    peer = function(X) Fest(X, eps = 1 / 1024, r = nearest_steps(X), correction = "km")$km
  ),
  density_1m = list(
    data = uniform(1e6), goal = c(50, 200),
    sql = "SELECT ST_Width(pp_density(p, 0.01, 1.0 / 1024)) FROM data",
    values = "SELECT unnest(ST_DumpValues(pp_density(p, 0.01, 1.0 / 1024), 1)) FROM data",
    peer = function(X) as.vector(t(as.matrix(density(X, 0.01, dimyx = 1024))[1024:1, ]))
  ),
  density_points = list(
    data = uniform(1e5), goal = c(30, 200),
    sql = "SELECT sum(intensity) FROM data, pp_density_at_points(p, 0.01)",
    values = "SELECT intensity FROM data, pp_density_at_points(p, 0.01)",
    peer = function(X) as.numeric(density(X, 0.01, at = "points"))[order(X$x, X$y)]
  ),
  bandwidth_bei = list(
    data = function() bei, goal = c(10, 40),
    sql = "SELECT pp_bandwidth(p, 'likelihood') FROM data",
    peer = function(X) as.numeric(bw.ppl(X))
  ),
  fit_bei = fit_workload(function() bei, "elev + grad",
                         "ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]",
                         c(10, 30)),
  fit_100k = fit_workload(uniform(1e5), "polynom(x, y, 2)", "NULL", c(100, 500)),
  cluster_bei = list(
    data = function() bei, goal = c(5, 20),
    sql = "SELECT value FROM data, pp_parameters(pp_fit_cluster(p)) WHERE name IN ('kappa', 'sigma')",
    peer = function(X) kppm(X, ~1, "Thomas")$clustpar
  ),
  strauss_fit_100k = list(
    data = function() {
      X <- uniform(1.72e5)()
      X[nndist(X) > 1e-3 * sqrt(1e5 / points_wanted(1e5))]
    },
    goal = 1,
    sql = sprintf("SELECT estimate FROM data, pp_coef(pp_fit(p, interaction => pp_strauss(%s)))",
                  2e-3 * sqrt(1e5 / points_wanted(1e5))),
    peer = function(X) coef(ppm(X, ~ 1, Strauss(2e-3 * sqrt(1e5 / points_wanted(1e5)))))
  ),
  envelope_bei = envelope_workload(function() bei, 99, c(20, 60)),
  envelope_cells = envelope_workload(function() cells, 999, c(100, 500)),
  report_bei = list(
    data = function() bei, goal = 1, values = NULL,
    sql = sprintf("SELECT pp_report(p, nsim => %d) FROM data", if (quick) 19 else 99),
    peer = envelope_workload(NULL, 99, NULL)$peer
  ),
  uniform_fires = list(
    data = uniform(10, Window(clmfires)), goal = c(50, 200), values = NULL,
    sql = sprintf("SELECT pp_count(pp_sim_uniform(geom, %d)) FROM region", points_wanted(1e6)),
    peer = function(X) runifpoint(points_wanted(1e6), Window(X))
  ),
  strauss_sim = list(
    data = uniform(10), goal = c(40, 100), values = NULL,
    sql = sprintf("SELECT pp_count(pp_sim_gibbs(geom, 3000, pp_strauss(0.01, 0.5), steps => %d))
                   FROM region", points_wanted(1e6)),
    peer = function(X) rmh(rmhmodel(cif = "strauss", par = list(beta = 3000, gamma = 0.5, r = 0.01),
                                    w = Window(X)),
                           start = list(n.start = 2000), verbose = FALSE,
                           control = list(nrep = points_wanted(1e6)))
  ),
  labels_lansing = list(
    data = function() lansing, goal = c(50, 200),
    sql = "SELECT observed FROM data, pp_envelope(p, 'K', null_model => 'labels',
                                                 from_type => 'hickory', to_type => 'maple')",
    peer = function(X) envelope(X, Kcross, 99, i = "hickory", j = "maple", correction = "isotropic",
                                simulate = expression(rlabel(X)), verbose = FALSE)$obs
  ),
  markcorr_5k = list(
    data = function() uniform(5000)() %mark% rexp(points_wanted(5000)), goal = c(300, 1000), values = NULL,
    sql = "SELECT estimate FROM data, pp_mark_correlation(p)",
    peer = function(X) markcorr(X, correction = "isotropic")
  ),
  variogram_20k = list(
    data = function() {
      X <- uniform(2e4)()
      X %mark% (sin(6 * X$x) + cos(4 * X$y) + rnorm(npoints(X), sd = 0.3))
    },
    goal = c(20, 60), sql = "SELECT estimate FROM data, pp_variogram(p)",
    peer = function(X) gstat::variogram(marks ~ 1, ~ x + y, as.data.frame(X))$gamma
  ),
  all_types_1m = list(
    data = function() uniform(1e6)() %mark% factor(sample(20, points_wanted(1e6), TRUE)), goal = 1 / 3,
    sql = "SELECT count(estimate) FROM data, pp_all_types(p, 'K')",
    peer = "SELECT count(estimate) FROM data, pp_k(p)"
  ),
  # spatstat divides by n^2, and not by n (n - 1). Its isotropic correction takes minutes at this size.
  k3_20k = list(
    data = function() runifpoint3(points_wanted(2e4), box3()), goal = 10,
    sql = "SELECT estimate FROM data, pp_k(p, 0.25, correction => 'translation')",
    peer = function(X) K3est(X, rmax = 0.25, nrval = 513, correction = "translation")$trans / (1 - 1 / npoints(X))
  ),
  k_st_1m = list(
    data = uniform(1e6), goal = 1 / 3,
    prepare = "UPDATE data SET p = (
                 SELECT pp_pattern_st(geom, (SELECT geom FROM region), to_timestamp(random() * 365 * 86400),
                                      tstzrange(to_timestamp(0), to_timestamp(365 * 86400))) FROM point);
               VACUUM ANALYZE data; CHECKPOINT;",
    sql = "SELECT count(estimate) FROM data, pp_k_st(p, '{0.002, 0.004, 0.006, 0.008, 0.01}',
                                                    '{1 day, 3 days, 7 days, 14 days, 30 days}')",
    peer = "SELECT count(estimate) FROM data, pp_k(p, 0.01)"
  ),
  krige_global = kriging_workload(1000, 100, Inf, c(15, 50)),
  krige_local = kriging_workload(2e4, 256, 32, c(4, 15)),
  pattern_rows_1m = list(
    data = uniform(1e6), goal = 1 / 3,
    prepare = sprintf("DROP TABLE IF EXISTS cell; CREATE TABLE cell AS SELECT geom, %s FROM point;
                       VACUUM ANALYZE cell; CHECKPOINT;", paste0("random() AS marker", 1:10, collapse = ", ")),
    sql = "SELECT pp_count(pp_pattern_rows(geom, (SELECT geom FROM region), cell)) FROM cell",
    peer = "SELECT pp_count(pp_pattern(geom, (SELECT geom FROM region))) FROM cell"
  ),
  pattern_1m = aggregate_workload(square(1), 3),
  pattern_1m_fires = aggregate_workload(Window(clmfires), 5)
)
