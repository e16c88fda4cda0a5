# pp_adjust against R's p.adjust.
source("test/crosscheck/support/helpers.R")
set.seed(1)

families <- list(one = 0.03, uniform = runif(500), small = rbeta(300, 0.1, 1), ends = c(0, 1, 0, 0.5, 1),
                 ties = sample(1:20, 200, TRUE) / 1000, gaps = ifelse(runif(100) < 0.4, NA, runif(100)^4))
p <- unlist(families, use.names = FALSE)
family <- rep(seq_along(families), lengths(families))
rows <- paste0("unnest(", sql_array(p), ", ", sql_array(family), ") WITH ORDINALITY t(p, family, i)")

for (method in c("BH", "BY", "holm")) {
  theirs <- ave(p, family, FUN = function(v) p.adjust(v, method))
  for (frame in c("", "ORDER BY p DESC", "ORDER BY md5(i::text) ROWS BETWEEN 1 PRECEDING AND 1 PRECEDING")) {
    ours <- query("SELECT pp_adjust(p, '", method, "') OVER (PARTITION BY family ", frame, ") AS q FROM ", rows, " ORDER BY i")
    check_close(paste(method, frame), ours$q, theirs, relative = 1e-13)
  }
}
