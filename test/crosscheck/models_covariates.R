# Distances, zones and types in formulas, against ppm on a fine quadrature with exact weights.
source("test/crosscheck/support/helpers.R")

# The zones' borders run between the cells of the quadrature.
soil <- function(x, y) factor(ifelse(x < 30, "clay", ifelse(y < 35, "Sand", "peat bog")),
                              c("Sand", "clay", "peat bog"))
side <- function(x, y) factor(ifelse(x < 15 | x > 75 | (x > 30 & x < 45), "in", "out"), c("in", "out"))
roads <- psp(c(-5, 40, 10), c(12, 50, 70), c(40, 105, 60), c(50, 41, 70), owin(c(-9, 109), c(0, 80)))
wells <- ppp(c(12, 80, 55, 91), c(9, 20, 61, 66), c(0, 100), c(0, 80))
lake <- owin(poly = list(x = c(45, 85, 70), y = c(10, 25, 55)))
known <- list(soil = soil, side = side, road = distfun(roads), well = distfun(wells),
              lake = function(x, y) distfun(edges(lake))(x, y) * !inside.owin(x, y, lake))
covariates <- "ARRAY[
  pp_zone_covariate('soil', ARRAY[ST_MakeEnvelope(0, 0, 30, 80), ST_MakeEnvelope(0, 0, 100, 35),
                                  ST_MakeEnvelope(0, 0, 100, 80)], '{clay,Sand,peat bog}'),
  pp_zone_covariate('side', ARRAY[ST_MakeEnvelope(15, 0, 30, 80), ST_MakeEnvelope(45, 0, 75, 80),
                                  ST_MakeEnvelope(0, 0, 100, 80)], '{out,out,in}'),
  pp_distance_covariate('road', 'MULTILINESTRING((-5 12, 40 50, 105 41), (10 70, 60 70))'),
  pp_distance_covariate('well', 'MULTIPOINT(12 9, 80 20, 55 61, 91 66)'),
  pp_distance_covariate('lake', 'POLYGON((45 10, 85 25, 70 55, 45 10))')]"

our_fits <- function(X, formulas) {
  query("SELECT f, c.* FROM unnest(ARRAY['", paste(formulas, collapse = "','"), "']) f, ",
        "pp_coef(pp_fit(", sql_pattern(X), ", f, ", covariates, ")) c")
}
their_fit <- function(Q, f) {
  suppressWarnings(ppm(Q, as.formula(paste("~", f)), data = known, gcontrol = list(maxit = 100)))
}

# ---- Contrasts, names and order ----
set.seed(1)
X <- runifpoint(300, test_windows$rectangle)
formulas <- c(
  "soil", "soil - 1", "soil + side - 1", "soil * side", "soil:side", "soil:side - 1", "soil/side",
  "side + soil:side", "soil:x", "x + soil:x", "x:soil + soil", "soil * polynom(x, y, 2)",
  "x:soil + side - 1", "(soil + side + x)^2", "soil * side * y", "soil:I(y > 20) + soil",
  "harmonic(x, y, 2):side", "I(soil)", "I(soil == \"clay\") * x", "I(\"clay\" != soil & y > 9)",
  "I((side == \"in\") * x)")
ours <- our_fits(X, formulas)
for (f in formulas) {
  theirs <- names(coef(their_fit(quadscheme(X, nd = 8), f)))
  check(paste("the terms of", f), identical(ours$term[ours$f == f], theirs),
        paste(c(ours$term[ours$f == f], "but R has", theirs), collapse = " ; "))
}

# ---- Estimates ----
formulas <- c(rectangle = "soil * side + well", concave = "soil * x + road + I(road^2)",
              holes = "lake + side + sqrt(well)", parts = "soil + log(well + 2) + lake:side")
for (name in names(formulas)) {
  X <- rpoispp(function(x, y) 0.25 * exp(-known$well(x, y) / 25), 0.25, win = test_windows[[name]])
  cells <- as.data.frame(pixellate(Window(X), W = as.mask(test_windows$rectangle, eps = 1 / 3)))
  cells <- cells[cells$value > 0, ]
  nodes <- ppp(cells$x, cells$y, window = Window(X), check = FALSE)
  theirs <- their_fit(quad(X, nodes, c(rep(1e-9, npoints(X)), cells$value)), formulas[name])
  ours <- our_fits(X, formulas[name])
  errors <- sqrt(diag(vcov(theirs)))
  check_close(paste("coefficients of", formulas[name], "in", name), ours$estimate / errors,
              coef(theirs) / errors, absolute = 0.01)
  check_close(paste("standard errors in", name), ours$std_error, errors, relative = 0.002)
}

# ---- Types, which spatstat calls marks ----
marks(X) <- factor(sample(c("ash", "elm", "oak"), npoints(X), TRUE, c(0.2, 0.3, 0.5)))
types <- levels(marks(X))
coarse <- as.data.frame(pixellate(Window(X), W = as.mask(test_windows$rectangle, eps = 1 / 2)))
coarse <- coarse[rep(which(coarse$value > 0), 3), ]
nodes <- ppp(coarse$x, coarse$y, window = Window(X), check = FALSE,
             marks = factor(rep(types, each = nrow(coarse) / 3)))
Q <- quad(X, nodes, c(rep(1e-9, npoints(X)), coarse$value))
for (f in c("type * polynom(x, y, 2)", "side * type + type:y - 1")) {
  theirs <- their_fit(Q, gsub("type", "marks", f))
  ours <- our_fits(X, f)
  errors <- sqrt(diag(vcov(theirs)))
  check(paste("the terms of", f), identical(ours$term, gsub("marks", "type", names(errors))))
  check_close(paste("coefficients of", f), ours$estimate / errors, coef(theirs) / errors,
              absolute = 0.01)
  check_close(paste("standard errors of", f), ours$std_error, errors, relative = 0.002)
  check_close(paste("the log-likelihood of", f),
              query("SELECT * FROM pp_fit_summary(pp_fit(", sql_pattern(X), ", '", f, "', ",
                    covariates, "))")$log_likelihood, logLik(theirs), absolute = 0.01)
}
