# Kernel estimates against spatstat. It sums exactly at points, but takes the kernel's mass in a
# polygon, and whole rasters, from pixels; those comparisons use a fine grid and allow for it.
source("test/crosscheck/support/helpers.R")

ours_at_points <- function(X, arguments) {
  query("SELECT intensity FROM pp_density_at_points(", sql_pattern(X), ", ", arguments,
        ") ORDER BY id")$intensity
}

check_near_peak <- function(description, ours, theirs, share) {
  check_close(description, ours, as.numeric(theirs),
              absolute = share * max(abs(theirs), na.rm = TRUE))
}

check_close("Scott's rule", query("SELECT pp_bandwidth(trees) AS sigma FROM survey")$sigma,
            as.numeric(bw.scott.iso(bei)), relative = 1e-12)

for (edge in c("uniform", "diggle", "none")) {
  for (leave in c(TRUE, FALSE)) {
    check_near_peak(
      paste("weighted, at points:", edge, "leave_one_out", leave),
      ours_at_points(longleaf, sprintf("12, edge => '%s', weighted => true, leave_one_out => %s",
                                       edge, leave)),
      density(longleaf, 12, at = "points", weights = marks(longleaf), edge = edge != "none",
              diggle = edge == "diggle", leaveoneout = leave), 1e-3)
  }
}

set.seed(1)
X <- runifpoint(300, test_windows$holes)
for (kernel in c("gaussian", "quartic", "epanechnikov", "disc")) {
  check_near_peak(paste("at points:", kernel),
                  ours_at_points(X, sprintf("6, '%s', 'none'", kernel)),
                  density(X, 6, at = "points", kernel = kernel, edge = FALSE), 1e-3)
}
check_near_peak("at points, corrected in a polygon", ours_at_points(X, "6"),
                density(X, 6, at = "points", dimyx = 512), 2e-2)

# With the points at pixel centres, spatstat's raster is the direct sum.
snapped <- ppp(floor(X$x) + 0.5, floor(X$y) + 0.5, window = test_windows$rectangle, check = FALSE)
ours_at_pixels <- function(arguments) {
  query("SELECT unnest(ST_DumpValues(pp_density(", sql_pattern(snapped), ", pixel_size => 1, ",
        arguments, "), 1)) AS value")$value
}
from_top_left <- function(image) as.numeric(t(image$v[nrow(image$v):1, ]))

for (edge in c("uniform", "diggle", "none")) {
  theirs <- density(snapped, 9, eps = 1, edge = edge != "none", diggle = edge == "diggle")
  check_near_peak(paste("at pixels:", edge), ours_at_pixels(sprintf("sigma => 9, edge => '%s'", edge)),
                  from_top_left(theirs), 1e-3)
}
check_near_peak("at pixels: two sigmas", ours_at_pixels("sigma => 12, sigma_y => 7"),
                from_top_left(density(snapped, c(12, 7), eps = 1)), 1e-3)
