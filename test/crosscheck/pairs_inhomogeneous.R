# The inhomogeneous and the scaled functions against spatstat.
source("test/crosscheck/support/helpers.R")
set.seed(1)

X <- rpoint(300, function(x, y) exp(x / 50), fmax = exp(2), win = test_windows$rectangle)
r <- (0:128) * 20 / 128
ours <- function(fn, arguments, at = r) {
  query("SELECT estimate FROM (SELECT ", sql_pattern(X), " AS p) s, ", fn, "(p, r => ",
        sql_array(at), ", ", arguments, ")")$estimate
}

# The peer gets our intensities, so that only the summary functions are compared.
beta <- query("SELECT estimate FROM pp_coef(pp_fit(", sql_pattern(X), ", 'x'))")$estimate
fitted <- exp(beta[1] + beta[2] * X$x)
model <- "model => pp_fit(p, 'x')"

# Where there are no pairs, spatstat's border estimate is rounding noise of about 1e-12.
for (renormalise in c(TRUE, FALSE)) {
  theirs <- Kinhom(X, fitted, r = r, renormalise = renormalise,
                   correction = c("isotropic", "translate", "border"))
  check_close(paste("inhomogeneous K, renormalise", renormalise),
              ours("pp_k_inhom", paste0(model, ", correction => 'iso, trans, border', renormalise => ",
                                        renormalise)),
              c(theirs$iso, theirs$trans, theirs$border), relative = 1e-9, absolute = 1e-10)
}

# Our kernel estimate is within 1e-3 of the direct sum, and a pair has two of them.
check_close("inhomogeneous L from the kernel estimate", ours("pp_l_inhom", "sigma => 15"),
            Linhom(X, sigma = 15, r = r, correction = "isotropic")$iso, relative = 2e-3)

# spatstat bins the distances before it smooths them, so its curve is given 1% of the peak.
theirs <- pcfinhom(X, fitted, r = r, correction = "isotropic")$iso[-(1:20)]
check_close("the inhomogeneous pair correlation", ours("pp_pcf_inhom", model)[-(1:20)], theirs,
            absolute = 0.01 * max(theirs))

check_close("scaled K", ours("pp_k_scaled", paste0(model, ", correction => 'trans'"), r / 8),
            Kscaled(X, fitted, r = r / 8, correction = "translate")$trans, relative = 1e-9)
