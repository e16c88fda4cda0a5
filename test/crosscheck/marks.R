# Risk, segregation, smoothed marks and neighbourhoods against spatstat.
source("test/crosscheck/support/helpers.R")
set.seed(1)

# Points stand at pixel centres, where spatstat's smoother would move them.
window <- test_windows$holes
mask <- as.mask(window, eps = 1)
inside <- rasterxy.mask(mask, drop = TRUE)
chosen <- sample(length(inside$x), 400)
places <- ppp(inside$x[chosen], inside$y[chosen], window = window, check = FALSE)
places <- places[bdist.points(places) > 1e-6]
wave <- sin(places$x / 10)
typed <- places %mark% factor(ifelse(runif(npoints(places)) < 0.4 + 0.3 * wave, "a",
                                     sample(c("b", "c"), npoints(places), TRUE)))
sized <- places %mark% (5 + 2 * wave + rnorm(npoints(places)))

ask <- function(X, select, from) query("SELECT ", select, " FROM (SELECT ", sql_pattern(X), " p) s", from)
probes <- places[1:100]
pixels <- function(X, call) {
  ask(X, "ST_Value(r, ST_MakePoint(x, y)) AS v",
      paste0(", ", call, " r, unnest(", sql_array(probes$x), ", ", sql_array(probes$y),
             ") WITH ORDINALITY u(x, y, i) ORDER BY i"))$v
}

check_close("the probability of a type", pixels(typed, "pp_relative_risk(p, 'b', sigma => 8, pixel_size => 1)"),
            relrisk(typed, 8, eps = 1)$b[probes], absolute = 1e-3)
ratio <- relrisk(typed, 8, eps = 1, relative = TRUE, control = "c")$a[probes]
check_close("the ratio of two types", pixels(typed, "pp_relative_risk(p, 'a', 'c', 8, 'ratio', pixel_size => 1)"),
            ratio, relative = 1e-3)
check_close("its logarithm", pixels(typed, "pp_relative_risk(p, 'a', 'c', 8, 'log_ratio', pixel_size => 1)"),
            log(ratio), absolute = 1e-3)
check_close("the mean mark", pixels(sized, "pp_mark_smooth(p, 8, pixel_size => 1)"),
            Smooth(sized, 8, eps = 1)[probes], relative = 1e-3)
check_close("the variance of the marks", pixels(sized, "pp_mark_smooth(p, 8, 'variance', 1)"),
            markvar(sized, 8, eps = 1)[probes], relative = 1e-3)
check_close("the segregation statistic", ask(typed, "statistic", ", pp_segregation_test(p, 8)")$statistic,
            segregation.test(typed, sigma = 8, nsim = 2, verbose = FALSE)$statistic, relative = 1e-3)

# spatstat's searches give nodes of a grid, here under 2% apart.
two <- places %mark% factor(marks(typed) == "a")
check_close("the bandwidth of risk", ask(typed, "pp_risk_bandwidth(p, 'a') AS v", "")$v,
            as.numeric(bw.relrisk(two, hmin = 4, hmax = 12, nh = 64)), relative = 0.02)
check_close("the bandwidth of marks", ask(sized, "pp_mark_bandwidth(p) AS v", "")$v,
            as.numeric(bw.smoothppp(sized, hmin = 2, hmax = 6, nh = 64)), relative = 0.02)

# Off the grid, so that no neighbours are tied.
scattered <- runifpoint(npoints(places), window)
typed <- scattered %mark% marks(typed)
sized <- scattered %mark% marks(sized)
check_close("the nearest-neighbour correlation",
            unlist(ask(sized, "unnormalised, normalised, correlation", ", pp_nn_correlation(p)")),
            nncorr(sized), relative = 1e-12)
counts <- function(arguments) ask(typed, "n", paste0(", pp_neighbourhood(p, ", arguments, ") ORDER BY type, id"))$n
check_close("types within a radius", counts("7"), as.vector(marktable(typed, R = 7)))
check_close("types of the nearest", counts("k => 5"), as.vector(marktable(typed, N = 5)))
check_close("marks within a radius",
            unlist(ask(sized, "mark_mean, mark_min, mark_max", ", pp_neighbourhood(p, 12) ORDER BY id")),
            sapply(c(mean, min, max), function(f) markstat(sized, f, R = 12, exclude = TRUE)),
            relative = 1e-12)
