# Cluster and Cox fits against spatstat's kppm.
source("test/crosscheck/support/helpers.R")

families <- c(thomas = "Thomas", matern = "MatClust", cauchy = "Cauchy", lgcp = "LGCP")
terrain <- "ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]"
of_fit <- function(what, fit) query("SELECT w.* FROM terrain, ", fit, " m, ", what, " w")

# The contrast is taken on our own estimate, which other checks compare with spatstat's.
for (family in names(families)) for (q in if (family == "matern") c(0.25, 1) else 0.25) {
  fit <- sprintf("pp_fit_cluster(%s, '%s', q => %g)", sql_pattern(redwood), family, q)
  theirs <- kppm(redwood, ~1, families[[family]], q = q)
  ours <- of_fit("pp_model_curve(m)", fit)
  K <- query("SELECT estimate FROM pp_k(", sql_pattern(redwood), ")")$estimate
  contrast <- function(model) sum((K^q - model^q)^2)
  label <- paste(family, "with q", q)
  check(paste(label, "is no further from K than kppm's fit"),
        contrast(ours$estimate) <= contrast(Kmodel(theirs)(ours$r)) * (1 + 1e-6))
  check_close(paste(label, "parameters"), of_fit("pp_parameters(m)", fit)$value[1:2],
              unname(theirs$clustpar), relative = 0.01)
  check_close(paste(label, "pcf"), of_fit("pp_model_curve(m, 'pcf')", fit)$estimate,
              pcfmodel(theirs)(ours$r), relative = 0.01)
  check_close(paste(label, "variance"), of_fit("pp_vcov(m)", fit)$covariance, c(vcov(theirs)), relative = 0.01)
}

# Student's law by its definition: half of a Thomas process's excess lies within 2 sqrt(log 2) sigma.
fit <- sprintf("pp_fit_cluster(%s)", sql_pattern(redwood))
ours <- of_fit("pp_coef(m)", fit)
share <- 1 - 1 / (npoints(redwood) * ours$std_error^2)
df <- area(redwood) / (pi * (3 * 2 * sqrt(log(2)) * of_fit("pp_parameters(m)", fit)$value[2] * share)^2)
check_close("a coefficient's interval and p-value", c(ours$ci_high - ours$estimate, ours$p_value),
            c(qt(0.975, df) * ours$std_error, 2 * pt(-abs(ours$z), df)), relative = 1e-5)

# A trend, a polygon, and covariates. The peer's integrals are sums over its quadrature points.
set.seed(1)
X <- rThomas(0.01, 3, 8, win = test_windows$holes)
cases <- list(list(redwood, ~x, "x"), list(X, ~x + y, "x + y"), list(bei, ~elev + grad, "elev + grad"))
for (case in cases) {
  fit <- sprintf("pp_fit_cluster(%s, 'thomas', '%s', %s)", sql_pattern(case[[1]]), case[[3]], terrain)
  theirs <- kppm(case[[1]], case[[2]], "Thomas", data = if (identical(case[[1]], bei)) bei.extra)
  check_close(paste(case[[3]], "parameters"), of_fit("pp_parameters(m)", fit)$value[1:2],
              unname(theirs$clustpar), relative = 0.02)
  check_close(paste(case[[3]], "standard errors"), of_fit("pp_coef(m)", fit)$std_error,
              unname(sqrt(diag(vcov(theirs, fast = npoints(case[[1]]) > 1000)))), relative = 0.03)
}

# The pcf. The two estimates of it differ near 0, so the fits start beyond the kernel's reach.
set.seed(2)
X <- rThomas(100, 0.03, 10)
for (family in names(families)) {
  fit <- sprintf("pp_fit_cluster(%s, '%s', statistic => 'pcf', rmin => 0.02, rmax => 0.15)", sql_pattern(X), family)
  theirs <- kppm(X, ~1, families[[family]], statistic = "pcf", rmin = 0.02, rmax = 0.15,
                 statargs = list(correction = "isotropic"))
  check_close(paste(family, "parameters from the pcf"), of_fit("pp_parameters(m)", fit)$value[1:2],
              unname(theirs$clustpar), relative = 0.01)
}

# In a square, a Thomas process's counts in strips have covariances in closed form.
fit <- sprintf("pp_fit_cluster(%s)", sql_pattern(X))
estimates <- of_fit("pp_parameters(m)", fit)$value
spread <- sqrt(2) * estimates[2]
primitive <- function(t) t * (pnorm(t / spread) - 0.5) + spread * dnorm(t / spread)
shared <- function(a, b) primitive(a) + primitive(b) - primitive(b - a) - primitive(0)
band <- of_fit("pp_lurking(m, 'x')", fit)[2:512, ]
z <- band$z
variance <- npoints(X) * z * (1 - z) +
  npoints(X)^2 / estimates[1] * shared(1, 1) * (shared(z, z) - 2 * z * shared(z, 1) + z^2 * shared(1, 1))
check_close("the lurking band, out to the thinnest strips", band$hi, qnorm(0.975) * sqrt(variance), relative = 0.05)
