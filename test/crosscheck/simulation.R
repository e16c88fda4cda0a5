source("test/crosscheck/support/helpers.R")
set.seed(1)

# The mean count and the mean number of close pairs agree within 4.5 standard errors.
repeats <- 150
W <- test_windows$holes
peers <- list(
  "pp_sim_thomas(w, 0.004, 4, 5" = function() rThomas(0.004, 4, 5, win = W),
  "pp_sim_matern_cluster(w, 0.004, 6, 5" = function() rMatClust(0.004, 6, 5, win = W),
  "pp_sim_gauss_poisson(w, 0.01, 4, 0.6" = function() rGaussPoisson(0.01, 4, 0.6, win = W),
  "pp_sim_matern_inhibition(w, 0.03, 3, 1" = function() rMaternI(0.03, 3, win = W),
  "pp_sim_matern_inhibition(w, 0.03, 3, 2" = function() rMaternII(0.03, 3, win = W)
)

for (call in names(peers)) {
  theirs <- replicate(repeats, {
    X <- peers[[call]]()
    c(n = npoints(X), pairs = sum(dist(coords(X)) <= 5))
  })
  points <- query("SELECT i, ST_X(geom) AS x, ST_Y(geom) AS y FROM ", sql_region(W), " w, ",
                  "generate_series(1, ", repeats, ") i, pp_points(", call, ", seed => i))")
  ours <- sapply(split(points[-1], points$i), function(p) c(n = nrow(p), pairs = sum(dist(p) <= 5)))
  for (what in c("n", "pairs")) {
    error <- sqrt((var(ours[what, ]) + var(theirs[what, ])) / repeats)
    check_close(paste0(what, " of ", call, ")"), mean(ours[what, ]), mean(theirs[what, ]),
                absolute = 4.5 * error)
  }
}
