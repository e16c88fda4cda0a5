# K, L and the pair correlation function against spatstat.
source("test/crosscheck/support/helpers.R")
set.seed(1)

ours <- function(fn, X, r, arguments) {
  query("SELECT estimate FROM ", fn, "(", sql_pattern(X), ", r => ", sql_array(r), ", ", arguments,
        ")")$estimate
}

# chorley is centred, since spatstat's isotropic weights lose accuracy away from the origin.
patterns <- c(lapply(test_windows, function(window) runifpoint(150, window)),
              list(redwood = redwood,
                   chorley = shift(unmark(chorley)[seq(1, 1036, 4)], origin = "centroid")))

for (name in names(patterns)) {
  X <- patterns[[name]]
  # An irrational step, which no pair of the rounded data hits.
  r <- (0:40) * shortside(Frame(X)) / 50 / pi

  # spatstat leaves coincident points out at r = 0, which is the first row.
  check_close(paste("isotropic K:", name), ours("pp_k", X, r, "correction => 'iso'")[-1],
              Kest(X, r = r, correction = "isotropic")$iso[-1], relative = 1e-7)
  check_close(paste("uncorrected L:", name), ours("pp_l", X, r, "correction => 'none'")[-1],
              Lest(X, r = r, correction = "none")$un[-1], relative = 1e-9)

  few <- X[1:25]
  near <- closepairs(few, max(r), twice = FALSE)
  weights <- 2 * edge.Trans(few[near$i], few[near$j], paired = TRUE, exact = TRUE)
  check_close(paste("translation K:", name), ours("pp_k", few, r, "correction => 'trans'"),
              sapply(r, function(r) sum(weights[near$d <= r])) * area(Window(X)) / (25 * 24),
              relative = if (is.rectangle(Window(X))) 1e-9 else 1e-4)
}

X <- patterns$rectangle
r <- (0:512) * 20 / 512
check_close("border K in a rectangle", ours("pp_k", X, r, "correction => 'border'"),
            Kest(X, r = r, correction = "border")$border, relative = 1e-9)

# spatstat bins the distances before it smooths them, so its curve is given 1% of the peak.
theirs <- pcf(X, r = r, correction = "isotropic")$iso[-(1:50)]
check_close("the pair correlation", ours("pp_pcf", X, r, "correction => 'iso'")[-(1:50)], theirs,
            absolute = 0.01 * max(theirs))

r <- (0:40) / 50 / pi
check_close("cross-type K", ours("pp_k", amacrine, r, "from_type => 'on', to_type => 'off'"),
            Kcross(amacrine, "on", "off", r = r, correction = "isotropic")$iso, relative = 1e-9)
check_close("type-to-any K", ours("pp_k", amacrine, r, "from_type => 'on'"),
            Kdot(amacrine, "on", r = r, correction = "isotropic")$iso, relative = 1e-9)
