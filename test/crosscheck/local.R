source("test/crosscheck/support/helpers.R")
set.seed(1)

by_id <- function(name, X, more = "") {
  query("SELECT * FROM ", name, "(", sql_pattern(X), more, ") ORDER BY id")
}

for (name in names(test_windows)) {
  X <- runifpoint(150, test_windows[[name]])
  check_close(paste("local K in", name), by_id("pp_local", X, ", '{12}', 'K'")$estimate,
              as.numeric(localK(X, rvalue = 12, verbose = FALSE)), 1e-9)
  discs <- by_id("pp_stienen", X)
  check_close(paste("Stienen's discs in", name), discs$diameter, nndist(X), 1e-12)
  check(paste("those censored in", name), all((discs$censored == "t") == (bdist.points(X) < nndist(X))))
}
X <- runifpoint(150, test_windows$rectangle)
check_close("local L with translation weights", by_id("pp_local", X, ", '{12}', 'L', 'trans'")$estimate,
            as.numeric(localL(X, rvalue = 12, correction = "translate", verbose = FALSE)), 1e-9)

fry <- frypoints(cells)
ours <- by_id("pp_fry", cells)
check_close("Fry's points", c(sort(ours$dx), sort(ours$dy + 3 * ours$dx)),
            c(sort(fry$x), sort(fry$y + 3 * fry$x)), absolute = 1e-12)

# nnclean stops early unless it is told otherwise, and its probabilities take both classes as equally likely.
for (case in list(list("shapley", unmark(shapley), 17), list("bei", bei, 10), list("redwoodfull", redwoodfull, 5))) {
  theirs <- suppressWarnings(nnclean(case[[2]], case[[3]], convergence = 1e-13, maxit = 5000, verbose = FALSE))
  ours <- by_id("pp_clutter", case[[2]], paste(",", case[[3]], ", prior => 0.5"))
  check_close(paste("the two intensities in", case[[1]]), c(ours$feature_intensity[1], ours$clutter_intensity[1]),
              unlist(attr(theirs, "theta")[c("lambda1", "lambda2")]), 1e-6)
  check_close(paste("the probabilities of features in", case[[1]]), ours$probability, marks(theirs)$prob,
              absolute = 1e-5)
  check(paste("the classes in", case[[1]]), all((ours$feature == "t") == (marks(theirs)$class == "feature")))
}

# sharpen leaves each point out of its own mean. With the weight 1 among the others' S, it moves
# S / (S + 1) as far.
for (sigma in c(0.05, 0.2)) {
  ours <- by_id("pp_sharpen", redwoodfull, paste(",", sigma))
  theirs <- sharpen(redwoodfull, sigma)
  S <- rowSums(exp(-pairdist(redwoodfull)^2 / (2 * sigma^2))) - 1
  check_close(paste("sharpening with sigma", sigma), c(ours$dx, ours$dy),
              c(theirs$x - redwoodfull$x, theirs$y - redwoodfull$y) * S / (S + 1), absolute = 1e-3 * sigma)
}

# miplot returns nothing, so listen to what it draws.
pdf(NULL)
invisible(suppressMessages(trace("plot.xy", quote(drawn <<- xy), print = FALSE, where = asNamespace("graphics"))))
drawn <- NULL
miplot(X)
ours <- query("SELECT * FROM pp_morisita(", sql_pattern(X), ") ORDER BY nx")
check_close("Morisita's index", c(ours$diameter, ours$index), c(head(drawn$x, 11), head(drawn$y, 11)), 1e-12)

# Its interval is two standard errors wide on each side, and ours is Student's.
replicates <- lapply(c(60, 90, 120, 150), runifpoint, win = test_windows$rectangle)
r <- seq(0, 20, length.out = 41)
curves <- lapply(replicates, Kest, r = r, correction = "isotropic")
pooled <- function(weight) {
  query("SELECT (unnest(band)).* FROM (SELECT pp_pool(k, ", weight, ") AS band FROM unnest(ARRAY[",
        paste(sapply(replicates, sql_pattern), collapse = ","), "]) p, pp_k(p, 20, 40) k) pooled")
}
theirs <- do.call(pool, curves)
ours <- pooled("1")
check_close("the pooled K", ours$mean, theirs$pooliso, 1e-9)
check_close("its variance, which pool lacks where the mean is 0",
            (((ours$hi - ours$mean) / qt(0.975, 3))^2)[ours$mean > 0], theirs$variso[ours$mean > 0], 1e-7)
check_close("K pooled by the numbers of pairs", pooled("pp_count(p) * (pp_count(p) - 1)")$mean,
            do.call(pool, c(curves, list(weights = sapply(replicates, function(X) X$n * (X$n - 1)))))$pooliso, 1e-9)
