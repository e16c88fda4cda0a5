#!/usr/bin/env Rscript
# The power of standard tests on the alternatives of kinds.sql and rows/: the floors of the rows of power.
suppressMessages(library(spatstat.random))
set.seed(1)

simulated <- function(name, p_values) {
  cat(name, ":", rowMeans(rbind(replicate(1000, suppressWarnings(p_values()))) <= 0.05), "\n")
}
noncentral <- function(name, df, ncp) {
  cat(name, ":", pchisq(qchisq(0.95, df), df, ncp, lower.tail = FALSE), "\n")
}
pearson <- function(statistic, df) 2 * min(pchisq(statistic, df), pchisq(statistic, df, lower.tail = FALSE))

simulated("weak clusters: Clark-Evans, quadrats, quadrats of a fit", function() {
  X <- rThomas(100, 0.04, 1.5, algorithm = "naive", nonempty = FALSE)
  counts <- table(cut(X$x, 0:5 / 5), cut(X$y, 0:5 / 5))
  fit <- glm(c(counts) ~ c(col(counts)), poisson)
  n <- npoints(X)
  # Donnelly's (1978) mean and variance, for a perimeter of 4.
  z <- (mean(nndist(X)) - 0.5 / sqrt(n) - (0.0514 + 0.041 / sqrt(n)) * 4 / n) / sqrt(0.0703 / n^2 + 0.037 * 4 / n^2.5)
  c(2 * pnorm(-abs(z)),
    pearson(sum((counts - mean(counts))^2) / mean(counts), 24), pearson(sum(residuals(fit, "pearson")^2), 23))
})

# The inverse of the distribution function of x under the intensity 140 exp(0.7x).
simulated("weak trend: Kolmogorov-Smirnov", function() {
  ks.test(log1p(runif(rpois(1, 200 * expm1(0.7))) * expm1(0.7)) / 0.7, "punif")$p.value
})
x <- (1:1000 - 0.5) / 1000
mass <- 140 * exp(0.7 * x) / 1000
noncentral("weak trend: the slope", 1, 0.7^2 * sum(mass * (x - weighted.mean(x, mass))^2))

# The share of a is 0.2 + 0.4x, and the table is of types by 3 by 3 quadrats.
noncentral("segregated: chi-squared", 8, 200 * mean((0.4 * c(-1, 0, 1) / 3)^2) / 0.24)

simulated("contagious: Knox", function() {
  events <- matrix(runif(600), ncol = 3)
  followers <- events[runif(200) < 0.05, , drop = FALSE]
  followers <- followers + runif(length(followers)) * rep(c(0.02, 0.02, 7 / 365), each = nrow(followers))
  events <- rbind(events, followers[rowSums(followers > 1) == 0, ])
  near <- dist(events[, 1:2]) <= 0.05
  soon <- dist(events[, 3]) <= 14 / 365
  ppois(sum(near & soon) - 1, sum(near) * mean(soon), lower.tail = FALSE)
})

# The floors of the envelopes, with 19 simulations. These take some minutes.
suppressMessages(library(spatstat.explore))
dclf <- function(name, runs, draw, ...) {
  test <- function(X) dclf.test(X, ..., r = 0:64 / 256, correction = "iso", nsim = 19, verbose = FALSE)$p.value
  p <- replicate(runs, test(draw()))
  cat(name, ":", sum(p <= 0.05), "of", runs, "\n")
}
labelled <- function(X) X %mark% factor(ifelse(runif(npoints(X)) < 0.4, "a", "b"))
dclf("weak clusters: L", 150, function() rThomas(100, 0.04, 1.5), Lest, fix.n = TRUE, use.theory = TRUE)
dclf("clustered: L", 30, function() rThomas(25, 0.03, 8), Lest, fix.n = TRUE, use.theory = TRUE)
dclf("hard core: L", 30, function() rSSI(0.05, 100), Lest, fix.n = TRUE, use.theory = TRUE)
dclf("clustered cases: K of the cases", 30, function() superimpose(a = rThomas(15, 0.03, 5), b = rpoispp(120)),
     Kcross, i = "a", j = "a", simulate = rlabel, use.theory = FALSE)
dclf("shared clusters: shifts", 30, function() labelled(rThomas(25, 0.03, 10)),
     Lcross, i = "a", j = "b", simulate = function(X) rshift(X, which = "a"), use.theory = FALSE)
