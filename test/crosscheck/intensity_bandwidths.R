# Bandwidths, adaptive densities and distances, against spatstat and against their definitions.
source("test/crosscheck/support/helpers.R")

ours <- function(X, method) query("SELECT pp_bandwidth(", sql_pattern(X), ", '", method, "') AS s")$s
pixels <- function(raster) query("SELECT unnest(ST_DumpValues(", raster, ", 1)) AS value")$value
from_top_left <- function(image) as.numeric(t(image$v[nrow(image$v):1, ]))

X <- unmark(longleaf)
check_close("diggle", ours(X, "diggle"), as.numeric(bw.diggle(X, nr = 4096)), relative = 0.01)
check_close("likelihood", ours(X, "likelihood"),
            as.numeric(bw.ppl(X, srange = c(4.5, 6.5), ns = 40, shortcut = FALSE)), relative = 0.02)
check_close("cvl", ours(X, "cvl"), as.numeric(bw.CvL(X, srange = c(10, 14), ns = 60)),
            relative = 0.01)

# The definitions in a polygon, with integrals over a mask of pixels.
set.seed(1)
W <- test_windows$holes
X <- rpoispp(function(x, y) 0.01 + 0.12 * exp(-((x - 15)^2 + (y - 12)^2) / 300), win = W)
mask <- as.mask(W, eps = 0.2)
along <- function(a, b, sigma) dnorm(outer(a, b, "-"), sd = sigma)
criterion <- function(sigma, method) {
  inside <- mask$m * mask$xstep * mask$ystep
  up <- along(mask$yrow, X$y, sigma)
  across <- along(mask$xcol, X$x, sigma)
  mass <- along(mask$yrow, mask$yrow, sigma) %*% inside %*% along(mask$xcol, mask$xcol, sigma)
  map <- (up %*% t(across) / mass)[mask$m]
  others <- (rowSums(along(X$x, X$x, sigma) * along(X$y, X$y, sigma)) - dnorm(0, sd = sigma)^2) /
    colSums(up * (inside %*% across))
  if (method == "lscv") sum(map^2 * inside[mask$m]) - 2 * sum(others)
  else sum(map * inside[mask$m]) - sum(log(others))
}
for (method in c("likelihood", "lscv")) {
  check_close(paste(method, "in a polygon"), ours(X, method),
              optimise(criterion, c(3, 25), method = method, tol = 0.01)$minimum, relative = 0.01)
}

# Abramson's estimate as a direct sum, with spatstat's bandwidths.
X <- ppp(X$x, X$y, window = test_windows$rectangle)
pilot <- density(X, 6, at = "points", leaveoneout = FALSE)
widths <- 6 * pmin(sqrt(exp(mean(log(pilot))) / pilot), 5)
check_close("Abramson's bandwidths are spatstat's", as.numeric(widths),
            as.numeric(bw.abram(X, h0 = 6, dimyx = 512)), relative = 0.02)
corrected <- function(at, centres, side) {
  outer(at, seq_along(centres), function(u, i) dnorm(u, centres[i], widths[i]) /
          (pnorm(side, u, widths[i]) - pnorm(0, u, widths[i])))
}
direct <- as.numeric(corrected(1:100 - 0.5, X$x, 100) %*% t(corrected(80:1 - 0.5, X$y, 80)))
check_close("Abramson's estimate",
            pixels(paste0("pp_adaptive_density(", sql_pattern(X), ", sigma => 6, pixel_size => 1)")),
            direct, absolute = 1e-3 * max(direct))

# Both are random, so they are compared on average.
cells <- pixels(paste0("pp_adaptive_density(", sql_pattern(X), ", 'dirichlet', NULL, 2, seed => 1)"))
theirs <- from_top_left(densityVoronoi(X, f = 0.2, nrep = 100, eps = 2, verbose = FALSE))
check("the Dirichlet estimate", mean(abs(cells - theirs)) < 0.1 * mean(theirs),
      mean(abs(cells - theirs)) / mean(theirs))

check_close("distances to points",
            pixels(paste0("pp_distance_raster(", sql_pattern(X), ", pixel_size => 1)")),
            distfun(X)(rep(1:100 - 0.5, 80), rep(80:1 - 0.5, each = 100)), absolute = 1e-9)

X <- copper$SouthPoints
faults <- with(copper$SouthLines$ends, paste0("'MULTILINESTRING(", paste0(
  "(", sql_number(x0), " ", sql_number(y0), ",", sql_number(x1), " ", sql_number(y1), ")",
  collapse = ","), ")'"))
r <- seq(0, 3, length.out = 601)
found <- query("SELECT * FROM pp_foxall(", sql_pattern(X), ", ", faults,
               ", 'G', 3, 600, correction => 'km,border')")
theirs <- Gfox(X, copper$SouthLines, r = r, correction = c("km", "rs"))
check_close("Foxall's G", found$estimate, c(theirs$km, theirs$rs), absolute = 0.025)
check_close("and its theo", found$theo[seq_along(r)],
            Hest(copper$SouthLines, r = r, correction = "km", eps = 0.05)$km, absolute = 0.01)
