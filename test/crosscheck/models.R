# Poisson fits against spatstat's ppm, and against R's glm where a fit is a regression on pixels.
source("test/crosscheck/support/helpers.R")

terrain <- "ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]"

# ---- The names and order of the terms ----
formulas <- c(
  "polynom(x, y, 3)", "polynom(x, 3)", "polynom(log(elev), 2)", "polynom(x/2+1, y, 2)",
  "harmonic(x, y, 3)", "grad + harmonic(x, y, 2):elev", "grad * polynom(x, y, 2)",
  "I(x>300) * I(y<=200)", "I(x>300):I(y<=200)", "I(x>300):elev", "elev:I(x>300) + elev",
  "I(x>300) + I(y>100) - 1", "elev:I(x>300) + I(y>100) - 1", "elev + elev:I(x>300) - 1",
  "grad:I(x>300) + elev + elev:I(y>100) - 1", "elev:grad + grad:x + I(x>300):grad",
  "(x + y + elev)^2", "(x + y + elev + grad)^3", "y:x + x + y", "x*y - x:y", "x + 0", "-1 + x + 1",
  "x + I(x*y) + polynom(x, y, 2) - I(x^2)", "x:(y + elev)*grad", "(x + y):(elev + grad)",
  "elev/grad", "I((x-5e2)^2/1e5) + I(-y*0.0001) + I(elev^-0.5*120000) + I(x/elev>=1.50)",
  "I(x>300&y>100) + I(!(x>500)|y<30)", "I((x>300)*elev)", "abs(x-300) + sqrt(y) + exp(grad)",
  "I(x**2) + offset(log(grad))")
ours <- query("SELECT f, c.term FROM survey, terrain, unnest(ARRAY['",
              paste(formulas, collapse = "','"), "']) f, pp_coef(pp_fit(trees, f, ", terrain, ")) c")
few <- quadscheme(bei[seq(1, npoints(bei), 30)], nd = 4)
for (f in formulas) {
  theirs <- names(coef(suppressWarnings(ppm(few, as.formula(paste("~", f)), data = bei.extra))))
  check(paste("the terms of", f), identical(ours$term[ours$f == f], theirs),
        paste(c(ours$term[ours$f == f], "but R has", theirs), collapse = " ; "))
}

# ---- Smooth trends. ppm's own quadrature is good to a few hundredths of a standard error. ----
set.seed(1)
for (name in names(test_windows)) {
  X <- rpoispp(function(x, y) 0.1 * exp(-(x / 70)^2 - y / 80), 0.1, win = test_windows[[name]])
  cells <- as.data.frame(pixellate(Window(X), eps = 0.5))
  cells <- cells[cells$value > 0, ]
  nodes <- ppp(cells$x, cells$y, window = Window(X), check = FALSE)
  theirs <- ppm(quad(X, nodes, c(rep(1e-9, npoints(X)), cells$value)), ~ polynom(x, y, 2),
                gcontrol = list(maxit = 100))
  model <- paste0("pp_fit(", sql_pattern(X), ", 'polynom(x, y, 2)')")
  ours <- query("SELECT * FROM pp_coef(", model, ")")
  errors <- sqrt(diag(vcov(theirs)))
  check_close(paste("coefficients in", name), ours$estimate / errors, coef(theirs) / errors,
              absolute = 0.01)
  check_close(paste("covariances in", name),
              query("SELECT * FROM pp_vcov(", model, ")")$covariance / c(outer(errors, errors)),
              c(cov2cor(vcov(theirs))), absolute = 0.002)
}

# ---- With rasters alone, the counts in the pixels are a Poisson regression. ----
pixels <- expand.grid(y = bei.extra$elev$yrow, x = bei.extra$elev$xcol)
pixels$elev <- c(bei.extra$elev$v)
pixels$grad <- c(bei.extra$grad$v)
pixels$area <- 25 / (1 + pixels$x %in% c(0, 1000)) / (1 + pixels$y %in% c(0, 500))
pixel_of <- function(z) ceiling((z - 2.5) / 5) # a border belongs to the pixel left of or below it
pixels$count <- tabulate(pixel_of(bei$x) * 101 + pixel_of(bei$y) + 1, nrow(pixels))
for (f in c("elev + grad", "elev * grad + I(elev^2)", "I(elev > 140) * log(grad)")) {
  trend <- as.formula(paste("count ~ offset(log(area)) +", f))
  theirs <- glm(trend, poisson, pixels, epsilon = 1e-13)
  table <- cbind(coef(summary(theirs)), confint.default(theirs))
  model <- paste0("pp_fit(trees, '", f, "', ", terrain, ")")
  check_close(paste("the whole table of", f),
              unlist(query("SELECT c.* FROM survey, terrain, pp_coef(", model, ") c")[-1]),
              c(table), relative = 1e-5, absolute = 1e-12)
}
ours <- query("SELECT unnest(ST_DumpValues(pp_predict(", model, ", align => elev), 1)) AS v ",
              "FROM survey, terrain")$v
check_close("predictions", c(t(matrix(ours, 201))[101:1, ]), fitted(theirs) / pixels$area,
            relative = 1e-7)
