# Ord's interaction in a region whose boundary cuts many cells. Since ppm makes a tessellation for
# each node, even a coarse fit is slow. So this compares what a fit is made of: the change in the
# number of small cells, at the places nearest to the boundary.
source("test/crosscheck/support/helpers.R")

set.seed(1)
W <- owin(poly = list(x = c(0, 100, 100, 75, 70, 0), y = c(0, 15, 100, 100, 85, 80)))
X <- runifpoint(60, W)
stored <- query("SELECT pp_fit(", sql_pattern(X), ", interaction => pp_ord_threshold(90)) m")$m
model <- paste0("'", stored, "'::pp_model")
theta <- query("SELECT estimate FROM pp_coef(", model, ")")$estimate
pixels <- query("SELECT ST_X(geom) x, ST_Y(geom) y, val FROM ST_PixelAsCentroids(pp_predict(",
                model, ", 12, what => 'conditional'))")
pixels <- pixels[inside.owin(pixels$x, pixels$y, W), ]
pixels <- pixels[order(bdist.points(ppp(pixels$x, pixels$y, window = W)))[1:12], ]
ours <- (log(pixels$val) - theta[1]) / theta[2]

small_cells <- function(Y) sum(dirichletAreas(Y) <= 90)
changes <- function(window) {
  Y <- ppp(X$x, X$y, window = window)
  mapply(function(x, y) small_cells(ppp(c(X$x, x), c(X$y, y), window = window)),
         pixels$x, pixels$y) - small_cells(Y)
}
theirs <- changes(W)
check_close("Ord's statistic follows from spatstat's tiles", ours, theirs, absolute = 1e-3)
check("the bounding box would give another", any(changes(Frame(W)) != theirs))
