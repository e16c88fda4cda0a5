# What is done with a fitted model, against spatstat and glm.
source("test/crosscheck/support/helpers.R")

terrain <- "ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]"
band <- function(raster, number = 1) {
  query("SELECT unnest(ST_DumpValues(", raster, ", ", number, ")) AS v FROM survey, terrain")$v
}
from_top <- function(image) c(t(image$v[nrow(image$v):1, ]))

# ---- Regression on pixels. No point lies on a pixel's edge, and some pixels hold several. ----
set.seed(1)
X <- rpoispp(function(x, y) 0.1 * exp(-(x / 70)^2 - y / 80), 0.1, win = test_windows$rectangle)
for (link in c("logit", "cloglog")) {
  theirs <- slrm(X ~ x + y + I(x^2), eps = 4, link = link)
  model <- paste0("pp_fit_pixels(", sql_pattern(X), ", 'x + y + I(x^2)', NULL, 4, '", link, "')")
  ours <- query("SELECT * FROM pp_coef(", model, ")")
  errors <- sqrt(diag(vcov(theirs$Fit$FIT)))
  check_close(paste(link, "coefficients"), ours$estimate / errors, coef(theirs) / errors,
              absolute = 1e-3)
  check_close(paste(link, "errors"), ours$std_error, errors, relative = 1e-3)
  check_close(paste(link, "AIC"), query("SELECT aic FROM pp_fit_summary(", model, ")")$aic,
              AIC(theirs), absolute = 1e-5)
  check_close(paste(link, "intensity"), band(paste0("pp_predict(", model, ", 4)")),
              from_top(predict(theirs, type = "intensity")), relative = 1e-4)

  # The delta method, from glm's linear predictor.
  pixels <- theirs$Data$df[order(-theirs$Data$df$y, theirs$Data$df$x), ]
  linear <- predict(theirs$Fit$FIT, pixels, se.fit = TRUE)
  slope <- if (link == "logit") plogis(linear$fit) else exp(linear$fit)
  check_close(paste(link, "errors of the intensity"),
              band(paste0("pp_predict(", model, ", 4, se => true)"), 2),
              slope * linear$se.fit / 16, relative = 1e-3)

  # slrm gives a pixel on the boundary its whole area, so polygons are checked against glm.
  Y <- X[test_windows$holes]
  frame <- owin(c(0, 105), c(-4, 80))
  cells <- as.data.frame(pixellate(Window(Y), as.mask(frame, eps = 7)))
  cells$present <- as.data.frame(pixellate(Y[frame], as.mask(frame, eps = 7)))$value > 0
  theirs <- glm(present ~ x * y + offset(log(value)), binomial(link), cells[cells$value > 1e-9, ],
                epsilon = 1e-14)
  ours <- query("SELECT * FROM pp_coef(pp_fit_pixels(", sql_pattern(Y), ", 'x * y', NULL, 7, '",
                link, "'))")
  errors <- sqrt(diag(vcov(theirs)))
  check_close(paste(link, "in a polygon"), c(ours$estimate, ours$std_error) / errors,
              c(coef(theirs), errors) / errors, absolute = 1e-3)
}

# ---- Poisson models in a polygon. ppm gets a fine quadrature with exact weights. ----
set.seed(2)
X <- rpoispp(function(x, y) 0.12 * exp(-(x / 70)^2 - y / 80), 0.12, win = test_windows$concave)
cells <- subset(as.data.frame(pixellate(Window(X), eps = 0.5)), value > 0)
Q <- quad(X, ppp(cells$x, cells$y, window = Window(X), check = FALSE),
          c(rep(1e-9, npoints(X)), cells$value))
fit <- function(formula) paste0("pp_fit(", sql_pattern(X), ", '", formula, "')")
small <- ppm(Q, ~ x, gcontrol = list(maxit = 100))
large <- ppm(Q, ~ x * y + I(x^2), gcontrol = list(maxit = 100))
model <- fit("x * y + I(x^2)")

theirs <- anova(small, large, test = "LR")[2, ]
ours <- query("SELECT * FROM pp_anova(", fit("x"), ", ", model, ")")
check_close("the likelihood ratio test", c(ours$statistic, ours$df, log(ours$p_value)),
            c(theirs$Deviance, theirs$Df, log(theirs[["Pr(>Chi)"]])), relative = 1e-3)

places <- data.frame(x = c(10, 50, 90, 25), y = c(10, 20, 70, 70))
theirs <- predict(large, locations = places, se = TRUE)
check_close("the intensity at places",
            query("SELECT pp_predict_at(", model, ", ST_MakePoint(x, y)) AS v FROM unnest(",
                  sql_array(places$x), ", ", sql_array(places$y), ") p(x, y)")$v,
            as.numeric(theirs$estimate), relative = 1e-3)
ours <- band(paste0("pp_predict(", model, ", 4, se => true)"), 2)
centres <- expand.grid(x = seq(2, 98, 4), y = seq(78, 2, -4))[!is.na(ours), ]
check_close("its standard error", ours[!is.na(ours)],
            as.numeric(predict(large, locations = centres, se = TRUE)$se), relative = 1e-3)

# effectfun's band is symmetric, and ours is so in the logarithm.
theirs <- effectfun(large, "x", y = mean(X$y), se.fit = TRUE, nvalues = 513)
ours <- query("SELECT * FROM pp_effect(", model, ", 'x')")
check_close("an effect", c(ours$z, ours$estimate), c(theirs$x, theirs$lambda), relative = 1e-3)
check_close("its band", log(c(ours$hi, ours$estimate) / c(ours$estimate, ours$lo)),
            rep(qnorm(0.975) * theirs$se / theirs$lambda, 2), relative = 1e-3)

check_close("an expected count",
            query("SELECT pp_expected_count(", model, ", ST_Intersection(", sql_region(Window(X)),
                  ", ST_MakeEnvelope(10, 10, 80, 50))) AS v")$v,
            sum((fitted(large) * w.quad(Q))[inside.owin(x.quad(Q), y.quad(Q),
                                                        owin(c(10, 80), c(10, 50)))]),
            relative = 1e-3)

# On its default 128 pixels a side, quadrat.test's expected counts are up to 0.4% off.
spatstat.options(npixel = 1000)
theirs <- quadrat.test(large, nx = 4, ny = 2)
reset.spatstat.options()
ours <- query("SELECT * FROM pp_quadrat_test(", model, ", 4, 2)")
counts <- query("SELECT * FROM pp_quadrat_counts(", model, ", 4, 2)")
check_close("expected counts in quadrats", sort(counts$expected), sort(theirs$expected), 1e-3)
check_close("the quadrat test", c(ours$statistic, ours$df, ours$p_value),
            c(theirs$statistic, theirs$parameter, theirs$p.value), relative = 5e-3)

# The definition: the share of multinomial counts that fit no better.
drawn <- rmultinom(1e5, npoints(X), theirs$expected)
check_close("its Monte Carlo form",
            query("SELECT p_value FROM pp_quadrat_test(", model, ", 4, 2, nsim => 99999, ",
                  "alternative => 'clustered', seed => 1)")$p_value,
            mean(colSums((drawn - theirs$expected)^2 / theirs$expected) >= theirs$statistic),
            absolute = 4 * sqrt(2 * 0.25 / 1e5))

# ---- Stepping, with a factor among the terms ----
side <- function(x, y) factor(ifelse(x <= 30, "a", ifelse(x <= 60, "b", "c")))
zones <- paste("ARRAY[pp_zone_covariate('side', ARRAY[ST_MakeEnvelope(0, 0, 30, 80),",
               "ST_MakeEnvelope(30, 0, 60, 80), ST_MakeEnvelope(60, 0, 100, 80)], '{a,b,c}')]")
cells <- subset(as.data.frame(pixellate(Window(X), eps = 2)), value > 0)
Q <- quad(X, ppp(cells$x, cells$y, window = Window(X), check = FALSE),
          c(rep(1e-9, npoints(X)), cells$value))
term_set <- function(names) sort(sapply(strsplit(names, ":"), function(v) toString(sort(v))))
for (f in c("x * y", "polynom(x, y, 2)", "side * y", "x + y + side + offset(-x / 100)")) {
  start <- eval(bquote(ppm(Q, .(as.formula(paste("~", f))), gcontrol = list(maxit = 100))))
  theirs <- names(coef(step(start, trace = 0)))
  ours <- query("SELECT term FROM pp_coef(pp_step(pp_fit(", sql_pattern(X), ", '", f, "', ", zones,
                ")))")$term
  check(paste("stepping from", f, "to", toString(theirs)), identical(term_set(ours), term_set(theirs)),
        toString(ours))
}
