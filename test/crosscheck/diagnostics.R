# Covariate tests, rho-hat and residuals against spatstat, or against their definitions.
source("test/crosscheck/support/helpers.R")

# ---- Along x in a rectangle, spatstat and ks.test know the exact distribution. ----
set.seed(1)
X <- rpoispp(function(x, y) 0.012 * exp(-x / 400), 0.012, win = test_windows$rectangle)
for (side in list(c("two-sided", "two.sided"), c("greater", "less"), c("less", "greater"))) {
  ours <- query("SELECT * FROM pp_covariate_test(", sql_pattern(X), ", 'x', 'ks', '", side[1], "')")
  theirs <- ks.test(X$x, "punif", 0, 100, alternative = side[2], exact = TRUE)
  check_close(paste("D,", side[1]), ours$statistic, theirs$statistic, absolute = 1e-9)
  check_close(paste("its p-value,", side[1]), ours$p_value, theirs$p.value, relative = 1e-3)
}

# ---- A raster whose pixels tile the region, so that spatstat's sums over them are exact. ----
W <- test_windows$rectangle
Z <- as.im(function(x, y) sin(x / 17) + y / 50 + x * y / 9001, W, eps = 1)
cover <- paste0("pp_raster_covariate('z', ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(100, 80, 0, 0, ",
                "1, 1, 0, 0), '64BF'::text), 1, 1, 1, '{",
                paste0("{", apply(Z$v, 1, function(v) paste(sql_number(v), collapse = ",")), "}",
                       collapse = ","), "}'::float8[]))")
X <- rpoispp(eval.im(0.04 * exp(Z / 2)))
tests <- query("SELECT t.* FROM unnest('{ks,berman1,berman2}'::text[]) k, pp_covariate_test(",
               sql_pattern(X), ", ", cover, ", k) t")
# spatstat's distribution function steps at each pixel, where ours takes the middle of the step.
check_close("D against cdf.test", tests$statistic[1],
            cdf.test(X, Z, interpolate = FALSE, jitter = FALSE)$statistic, absolute = 2 / 8000)
check_close("Z1 against berman.test", tests$statistic[2],
            berman.test(X, Z, "Z1", interpolate = FALSE, jitter = FALSE)$statistic, relative = 1e-6)
check_close("Z2 against berman.test", tests$statistic[3],
            berman.test(X, Z, "Z2", interpolate = FALSE, jitter = FALSE)$statistic,
            absolute = sqrt(12 * npoints(X)) / 8000)

ours <- query("SELECT * FROM pp_rhohat(", sql_pattern(X), ", ", cover, ", steps => 40)")
kernel_at <- function(values) dnorm(outer(ours$z, values, "-"), sd = bw.nrd0(Z[X]))
area <- rowSums(kernel_at(c(Z$v)))
rho <- rowSums(kernel_at(Z[X])) / area
check_close("rho-hat against its definition", ours$estimate, rho, absolute = 1e-3 * max(rho))
band <- sapply(ours$z, function(z) {
  kernel <- function(values) dnorm(values, z, bw.nrd0(Z[X]))
  weights <- function(degree) {
    powers <- function(values) outer(values - z, 0:degree, "^")
    polynomial <- solve(crossprod(powers(c(Z$v)), kernel(c(Z$v)) * powers(c(Z$v))))[, 1]
    function(values) kernel(values) * powers(values) %*% polynomial
  }
  w <- weights(if (sum(weights(2)(c(Z$v))^2) > 10 * sum(weights(0)(c(Z$v))^2)) 1 else 2)
  centre <- sum(w(Z[X]))
  V <- sum(w(c(Z$v))^2)
  S <- max(sum(w(Z[X])^2), centre * V)
  centre + sort(Re(polyroot(c(-S, -V, 1 / qnorm(0.975)^2)))) - c(0, min(centre, 0))
})
check_close("and its band", c(ours$lo, ours$hi), c(pmin(pmax(band[1, ], 0), rho), pmax(band[2, ], rho)),
            relative = 1e-2, absolute = 1e-3 * max(rho))
# Without bw, spatstat smooths the denominator differently from the numerator.
theirs <- rhohat(X, Z, bw = bw.nrd0(Z[X]), interpolate = FALSE, jitter = FALSE, n = 4096)
check_close("rho-hat against rhohat", ours$estimate[3:39], approx(theirs$Z, theirs$rho, ours$z[3:39])$y,
            relative = 1e-3)

# ---- Residuals, in every region, against sums over fine cells. ----
for (name in names(test_windows)) {
  X <- rpoispp(function(x, y) 0.1 * exp(-x / 70 - y / 80), 0.1, win = test_windows[[name]])
  model <- paste0("pp_fit(", sql_pattern(X), ", 'x + y')")
  beta <- query("SELECT * FROM pp_coef(", model, ")")$estimate
  cells <- as.data.frame(pixellate(Window(X), eps = 0.25))
  cells <- cells[cells$value > 0, ]
  terms <- cbind(1, cells$x, cells$y)
  lambda <- c(exp(terms %*% beta))
  at_points <- c(exp(cbind(1, X$x, X$y) %*% beta))
  covariance <- solve(crossprod(terms, terms * lambda * cells$value))

  share <- approxfun(seq(0, 100, 0.25), c(0, cumsum(tapply(
    lambda * cells$value, factor(cells$x, seq(0.125, 100, 0.25)), sum, default = 0))) / npoints(X))
  check_close(paste("D of a model in", name),
              query("SELECT * FROM pp_covariate_test(", model, ", 'x')")$statistic,
              ks.test(share(X$x), "punif")$statistic, absolute = 1e-4)

  for (kind in c("raw", "pearson", "inverse")) {
    power <- c(raw = 0, pearson = -0.5, inverse = -1)[[kind]]
    mass <- lambda^(1 + power) * cells$value
    ours <- query("SELECT * FROM pp_lurking(", model, ", 'x', '", kind, "')")[c(129, 257, 385), ]
    theirs <- sapply(ours$z, function(z) {
      below <- pmin(pmax((z - cells$x) / 0.25 + 0.5, 0), 1)
      slope <- colSums(terms * mass * below)
      c(sum(at_points[X$x <= z]^power) - sum(mass * below),
        sqrt(sum(mass * lambda^power * below) - slope %*% covariance %*% slope))
    })
    check_close(paste(kind, "lurking curve and band in", name),
                c(ours$residual, ours$hi / qnorm(0.975)) / theirs[2, ],
                c(theirs[1, ] / theirs[2, ], 1, 1, 1), absolute = 0.005)

    ours <- query("SELECT ST_X(geom) x, ST_Y(geom) y, val FROM ST_PixelAsCentroids(",
                  "pp_residual_density(", model, ", '", kind, "', 8, 4)) WHERE x % 5 = 1 AND y % 5 = 2")
    theirs <- mapply(function(x, y) {
      near <- dnorm(cells$x, x, 8) * dnorm(cells$y, y, 8)
      c(sum(at_points^power * dnorm(X$x, x, 8) * dnorm(X$y, y, 8)), sum(near * mass)) /
        sum(near * cells$value)
    }, ours$x, ours$y)
    check_close(paste("smoothed", kind, "residuals in", name), ours$val, theirs[1, ] - theirs[2, ],
                absolute = 1e-3 * max(theirs[1, ]))
  }
}

# ---- spatstat's own, which are as good as its quadrature and its pixels. ----
X <- rpoispp(function(x, y) 0.1 * exp(-x / 70 - y / 80), 0.1, win = W)
model <- paste0("pp_fit(", sql_pattern(X), ", 'x + y')")
fit <- ppm(X ~ x + y, nd = 200)
ours <- query("SELECT * FROM pp_lurking(", model, ", 'x')")[c(129, 257, 385), ]
theirs <- lurking(fit, expression(x), type = "raw", plot.sd = TRUE, plot.it = FALSE)
check_close("the curve against lurking", ours$residual,
            with(theirs$empirical, approx(covariate, value, ours$z, ties = "ordered")$y),
            absolute = npoints(X) / 200)
check_close("its band against lurking", ours$hi / qnorm(0.975),
            with(theirs$theoretical, approx(covariate, sd, ours$z)$y), relative = 0.02)
theirs <- Smooth(residuals(fit), sigma = 8, eps = 0.25, edge = TRUE)
ours <- query("SELECT ST_X(geom) x, ST_Y(geom) y, val FROM ST_PixelAsCentroids(pp_residual_density(",
              model, ", sigma => 8, pixel_size => 4))")
check_close("the field against Smooth", ours$val, interp.im(theirs, ours$x, ours$y),
            absolute = 0.01 * max(density(X, 8)))
