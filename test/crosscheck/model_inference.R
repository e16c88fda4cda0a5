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
