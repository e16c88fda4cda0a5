source("test/crosscheck/support/helpers.R")
set.seed(1)

# spatstat's polygon clipping rounds to integers, at about 1e-9 of the window's size.
for (name in names(test_windows)) {
  X <- runifpoint(400, test_windows[[name]])
  for (alternative in c("two.sided", "clustered", "regular")) {
    theirs <- suppressWarnings(quadrat.test(X, 4, 3, alternative = alternative))
    ours <- query("SELECT * FROM pp_quadrat_test(", sql_pattern(X), ", 4, 3, alternative => '",
                  alternative, "')")
    check_close(paste("the", alternative, "quadrat test in", name),
                c(ours$statistic, ours$df, ours$p_value),
                c(theirs$statistic, theirs$parameter, theirs$p.value), relative = 1e-6)
  }
  ours <- query("SELECT observed, expected FROM pp_quadrat_counts(", sql_pattern(X), ", 4, 3)")
  check_close(paste("observed counts in", name), ours$observed, as.vector(theirs$observed))
  check_close(paste("expected counts in", name), ours$expected, as.vector(theirs$expected),
              relative = 1e-6)

  # deldir rounds the vertices of cells to six decimals.
  ours <- query("SELECT area FROM pp_dirichlet(", sql_pattern(X), ") ORDER BY id")
  check_close(paste("Dirichlet areas in", name), ours$area, tile.areas(dirichlet(X)),
              absolute = 1e-4)

  for (shape in c("convex", "rectangle")) {
    theirs <- ripras(X, shape = shape)
    ours <- query("SELECT ST_Area(r), ST_XMin(r), ST_XMax(r), ST_YMin(r), ST_YMax(r) ",
                  "FROM pp_ripley_rasson((SELECT ST_Collect(geom) FROM pp_points(", sql_pattern(X),
                  ")), '", shape, "') r")
    check_close(paste("the", shape, "Ripley-Rasson estimate in", name), unlist(ours),
                c(area(theirs), theirs$xrange, theirs$yrange), absolute = 1e-6, relative = 1e-8)
  }
}

X <- runifpoint(1000, test_windows$concave)
hexagons <- hextess(Window(X), 15)
theirs <- suppressWarnings(quadrat.test(X, tess = hexagons))
ours <- query("SELECT * FROM pp_quadrat_test(", sql_pattern(X), ", tiles => ARRAY[",
              paste(sapply(tiles(hexagons), sql_region), collapse = ","), "])")
check_close("the quadrat test on hexagons", c(ours$statistic, ours$df, ours$p_value),
            c(theirs$statistic, theirs$parameter, theirs$p.value), relative = 1e-6)

ours <- query("SELECT * FROM pp_quadrat_test(scatter(shape('rectangle'), 5000), 1200, ",
              "alternative => 'regular')")
check_close("the p-value of over a million tiles", ours$p_value, pchisq(ours$statistic, ours$df),
            relative = 1e-8)
