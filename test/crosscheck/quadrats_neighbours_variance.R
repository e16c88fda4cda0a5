source("test/crosscheck/support/helpers.R")
set.seed(1)

# ---- Clark-Evans ----

for (name in c("cells", "redwood", "swedishpines")) {
  X <- get(name)
  check_close(paste("Donnelly's ratio of", name),
              query("SELECT statistic FROM pp_nn_test(", sql_pattern(X), ")")$statistic,
              clarkevans(X, correction = "Donnelly"), relative = 1e-9)
}

# Four standard errors of the difference between two simulated p-values, at their largest.
p_tolerance <- function(ours, theirs) 4 * sqrt(0.25 / ours + 0.25 / theirs)

for (name in c("rectangle", "holes")) {
  X <- runifpoint(60, test_windows[[name]])
  means <- sapply(runifpoint(60, Window(X), nsim = 999), function(Y) mean(nndist(Y)))
  for (options in c("", ", 9999, 1")) {
    ours <- query("SELECT * FROM pp_nn_test(", sql_pattern(X), ", 'clustered'", options, ")")
    check_close(paste0("the Clark-Evans p-value in ", name, options), ours$p_value,
                mean(means <= mean(nndist(X))), absolute = p_tolerance(1000, 999))
    check_close(paste0("the Clark-Evans ratio in ", name, options), ours$statistic,
                mean(nndist(X)) / mean(means), relative = 4 * sd(means) / mean(means) / sqrt(500))
  }

  theirs <- quadrat.test(X, 4, alternative = "clustered", method = "MonteCarlo", nsim = 9999)
  ours <- query("SELECT * FROM pp_quadrat_test(", sql_pattern(X),
                ", 4, alternative => 'clustered', nsim => 9999, seed => 1)")
  check_close(paste("the simulated quadrat test in", name), ours$p_value, theirs$p.value,
              absolute = p_tolerance(9999, 9999))
}
X <- runifpoint(60, test_windows$rectangle)
check_close("the p-value of clarkevans.test",
            query("SELECT * FROM pp_nn_test(", sql_pattern(X), ", 'regular')")$p_value,
            clarkevans.test(X, correction = "Donnelly", alternative = "regular",
                            nsim = 999)$p.value, absolute = p_tolerance(Inf, 999))

# ---- Indices of dispersion, by their definitions ----

dispersion <- function(X, tiles) {
  rows <- query("SELECT * FROM pp_dispersion(", sql_pattern(X), ", ", tiles, ")")
  split(rows, rows$index)
}
moran <- function(z, w) length(z) / sum(w) * sum(w * outer(z, z)) / sum(z^2)
geary <- function(z, w) (length(z) - 1) / (2 * sum(w)) * sum(w * outer(z, z, "-")^2) / sum(z^2)

X <- runifpoint(300, test_windows$rectangle)
counts <- as.vector(t(quadratcount(X, 10, 8)))
ours <- dispersion(X, "10, 8")
ratio <- var(counts) / mean(counts)
crowding <- mean(counts) + ratio - 1
theirs <- c(variance_to_mean = ratio, cluster_size = ratio - 1, green = (ratio - 1) / 299,
            lloyd_crowding = crowding, lloyd_patchiness = crowding / mean(counts),
            morisita = 80 * sum(counts * (counts - 1)) / (300 * 299))
p <- suppressWarnings(quadrat.test(X, 10, 8))$p.value
for (index in names(theirs))
  check_close(index, unlist(ours[[index]][-1]), c(theirs[[index]], p), relative = 1e-9)

# With a mean of 3.75 in 80 tiles, these are the classes that expect 5 tiles or more.
breaks <- c(-1, 1:6, Inf)
fit <- chisq.test(table(cut(counts, breaks)), p = diff(ppois(breaks, 3.75)))$statistic
check_close("poisson_fit", unlist(ours$poisson_fit[-1]),
            c(fit, pchisq(fit, 5, lower.tail = FALSE)), relative = 1e-9)

# Six tiles have 720 arrangements, which give the exact moments.
arrangements <- as.matrix(expand.grid(rep(list(1:6), 6)))
arrangements <- arrangements[apply(arrangements, 1, anyDuplicated) == 0, ]
z <- as.vector(t(quadratcount(X, 3, 2))) - 50
w <- as.matrix(dist(expand.grid(1:3, 1:2))) == 1
ours <- dispersion(X, "3, 2")
for (index in c("moran", "geary")) {
  all <- apply(arrangements, 1, function(order) get(index)(z[order], w))
  score <- (get(index)(z, w) - mean(all)) / sqrt(mean((all - mean(all))^2))
  check_close(index, unlist(ours[[index]][-1]), c(get(index)(z, w), 2 * pnorm(-abs(score))),
              relative = 1e-9)
}

# On hexagons that are cut, PostGIS says which share a side.
X <- runifpoint(500, test_windows$holes)
hexagons <- paste0("tiles => pp_hex_tiles(", sql_region(Window(X)), ", 11)")
cut <- paste0("WITH q AS (SELECT * FROM pp_quadrat_counts(", sql_pattern(X), ", ", hexagons, ")) ")
q <- query(cut, "SELECT observed, area, residual FROM q ORDER BY tile")
w <- matrix(query(cut, "SELECT (a.tile <> b.tile AND ST_Area(ST_Intersection(ST_Buffer(a.geom, ",
                  "1e-6), b.geom)) > 1e-9)::int w FROM q a, q b ORDER BY a.tile, b.tile")$w, nrow(q))
z <- q$residual - mean(q$residual)
ours <- dispersion(X, hexagons)
check_close("indices on hexagons", c(ours$moran$value, ours$geary$value, ours$morisita$value),
            c(moran(z, w), geary(z, w),
              sum(q$observed * (q$observed - 1) * area(X) / q$area) / (500 * 499)), relative = 1e-8)

# ---- Block variance. varblock gives the variance between blocks, not that of their mean. ----

X <- runifpoint(300, test_windows$rectangle)
r <- seq(0, 12, by = 0.05)
variance <- function(X, statistic, ...) {
  query("SELECT * FROM pp_variance(", sql_pattern(X), ", '", statistic, "', 3, 2, r => ",
        sql_array(r), ..., ")")
}
ours <- variance(X, "K")
theirs <- varblock(X, Kest, nx = 3, ny = 2, r = r, correction = "isotropic")
check_close("the block variance of K", ours$variance, theirs$variso / 6, 1e-8, 1e-12)

# The interval by its definition, from each block's share of the pairs and of the points.
# A block's curve is divided by 300 points, and the whole by 299.
block <- tileindex(X$x, X$y, quadrats(X, 3, 2))
pairs <- tapply(rowSums(pairdist(X) <= 6) - 1, block, sum)
share <- c(table(block)) / 300
influence <- pairs / sum(pairs) * 299 / 300 - 2 * share
influence <- influence - mean(influence)
near <- toeplitz(c(1, 0.5)) %x% toeplitz(c(1, 0.5, 0))
margin <- qt(0.975, 36 / sum(near^2) - 1) * sqrt(sum(c(influence) * near %*% c(influence)) / (1 - mean(near)))
plain <- variance(X, "K", ", correction => 'none'")[121, ]
check_close("its interval", c(plain$lo, plain$hi), plain$estimate * exp(c(-margin, margin)), 1e-8)
check_close("the block variance of G", variance(X, "G", ", correction => 'none'")$variance,
            varblock(X, Gest, nx = 3, ny = 2, r = r, correction = "none")$varraw / 6, 1e-8, 1e-12)

blocks <- tiles(quadrats(X, 3, 2))
places <- as.ppp(expand.grid(seq(0.25, 100, 0.5), seq(0.25, 80, 0.5)), Window(X))
by_block <- sapply(blocks, function(B) ecdf(nncross(places[B], X, what = "dist"))(r))
check_close("the block variance of F",
            variance(X, "F", ", correction => 'none', spacing => 0.5")$variance,
            apply(by_block, 1, var) / 6, 1e-8, 1e-12)

marks(X) <- factor(sample(c("a", "b"), 300, replace = TRUE))
for (to in list("a", "b", c("a", "b"))) {
  targets <- marks(X) %in% to
  close <- pairdist(X) + diag(Inf, 300)
  by_block <- sapply(blocks, function(B) {
    d <- close[marks(X) == "a" & inside.owin(X, w = B), targets]
    sapply(r, function(s) sum(d <= s)) / nrow(d) / (sum(targets) / area(X))
  })
  ours <- variance(X, "K", ", correction => 'none', from_type => 'a'",
                   if (length(to) == 1) paste0(", to_type => '", to, "'"))
  check_close(paste("the block variance of K from a to", toString(to)), ours$variance,
              apply(by_block, 1, var) / 6, 1e-8, 1e-12)
}

# In a polygon the blocks weigh by their areas.
Y <- runifpoint(600, test_windows$concave)
blocks <- tiles(quadrats(Y, 3, 2))
w <- sapply(blocks, area) / area(Y)
m <- 1 / sum(w^2)
by_block <- sapply(blocks, function(B) ecdf(nndist(Y)[inside.owin(Y, w = B)])(r))
check_close("the block variance in a polygon", variance(Y, "G", ", correction => 'none'")$variance,
            apply(by_block, 1, function(g) sum((w * (g - sum(w * g)))^2)) * m / (m - 1), 1e-6, 1e-12)

# ---- Hazard rates. spatstat bins the distances, so it gets fine steps, which are averaged. ----

X <- unmark(X)
hazard <- function(statistic) {
  query("SELECT * FROM pp_hazard(", sql_pattern(X), ", '", statistic, "', 4, 4)")[-1, ]
}
over_steps <- function(values) colMeans(matrix(values[2:4001], 1000))
r <- seq(0, 4, by = 0.001)
theirs <- Gest(X, r = r, correction = "km")
check_close("the hazard of G", hazard("G")$estimate, over_steps(theirs$hazard), relative = 2e-3)
check_close("a Poisson process's", hazard("G")$theo, over_steps(theirs$theohaz), relative = 2e-3)

# An error of 0.002 in F at both ends of a step of length 1.
theirs <- Fest(X, r = r, eps = 0.1, correction = "km")
check_close("the hazard of F", hazard("F")$estimate, over_steps(theirs$hazard),
            absolute = 0.004 / (1 - max(theirs$km)))
