source("test/crosscheck/support/helpers.R")
set.seed(1)

curve <- function(name, pattern, r, correction, more = "") {
  query("SELECT estimate FROM ", name, "(", pattern, ", r => ", sql_array(r), ", correction => '",
        correction, "'", more, ")")$estimate
}

for (name in names(test_windows)) {
  X <- runifpoint(300, test_windows[[name]])
  marks(X) <- factor(sample(c("a", "b"), 300, replace = TRUE))
  pattern <- sql_pattern(X)

  nn <- query("SELECT * FROM pp_nn(", pattern, ", 3) ORDER BY k, id")
  check_close(paste("neighbours in", name), nn$neighbour_id, c(as.matrix(nnwhich(X, k = 1:3))))
  check_close(paste("their distances in", name), nn$distance, c(as.matrix(nndist(X, k = 1:3))), 1e-12)
  check_close(paste("boundary distances in", name), nn$boundary_distance[1:300], bdist.points(X),
              absolute = 1e-11)
  check_close(paste("Clark-Evans in", name),
              query("SELECT clark_evans FROM pp_summary(", pattern, ")")$clark_evans,
              sapply(c(list(X), split(X)), clarkevans, correction = "none"), 1e-12)

  # spatstat bins the distances. With this many bins, each holds one event or censoring at most,
  # or so nearly that the estimates differ by less than 1 / n^2 for each exception.
  r <- seq(0, 6, length.out = 60001)
  shown <- seq(1, 60001, by = 3000)
  G <- Gest(unmark(X), r = r, correction = c("km", "rs", "none"))
  check_close(paste("G in", name), curve("pp_g", pattern, r[shown], "km, border, none"),
              c(G$km[shown], G$rs[shown], G$raw[shown]), absolute = 1e-4)
  check_close(paste("cross-type G in", name),
              curve("pp_g", pattern, r[shown], "km", ", from_type => 'a', to_type => 'b'"),
              Gcross(X, "a", "b", r = r, correction = "km")$km[shown], absolute = 1e-4)
  check_close(paste("type-to-any G in", name),
              curve("pp_g", pattern, r[shown], "km", ", from_type => 'a'"),
              Gdot(X, "a", r = r, correction = "km")$km[shown], absolute = 1e-4)

  r <- seq(0, 6, length.out = 601)
  shown <- seq(1, 601, by = 30)
  empty <- Fest(unmark(X), r = r, eps = 0.16, correction = c("km", "rs"))
  check_close(paste("F in", name), curve("pp_f", pattern, r[shown], "km, border"),
              c(empty$km[shown], empty$rs[shown]), absolute = 2e-3)
}
