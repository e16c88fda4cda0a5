# Envelopes and their tests against spatstat, both given the same simulated patterns.
source("test/crosscheck/support/helpers.R")
set.seed(1)

X <- runifpoint(60, test_windows$concave)
simulated <- runifpoint(60, test_windows$concave, nsim = 19)
r <- (0:40) / 2
arguments <- paste0(sql_pattern(X), ", patterns => ARRAY[",
                    paste(sapply(simulated, sql_pattern), collapse = ","), "], r => ", sql_array(r))
peer <- function(f, ...) {
  f(X, Lest, r = r, correction = "isotropic", nsim = 19, simulate = simulated, verbose = FALSE, ...)
}

ours <- query("SELECT * FROM pp_envelope(", arguments, ", alpha => 0.2)")
theirs <- peer(envelope, nrank = 2)
check_close("a pointwise band", c(ours$lo, ours$hi, ours$mean), c(theirs$lo, theirs$hi, theirs$mmean),
            relative = 1e-9)

ours <- query("SELECT * FROM pp_envelope(", arguments, ", kind => 'variance')")
theirs <- peer(envelope, VARIANCE = TRUE, nSD = qnorm(0.975))
check_close("a variance band", c(ours$lo, ours$hi), c(theirs$lo, theirs$hi), absolute = 1e-9)

for (test in c("dclf", "mad")) {
  ours <- query("SELECT * FROM pp_envelope_test(", arguments, ", test => '", test, "')")
  theirs <- peer(get(paste0(test, ".test")), leaveout = 0)
  check_close(paste("the", test, "test"), c(ours$statistic, ours$p_value),
              c(theirs$statistic[[1]], theirs$p.value), relative = 1e-9)
}
