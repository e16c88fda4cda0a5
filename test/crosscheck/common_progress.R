# Reports of progress are notices, which only a client can read.
source("test/crosscheck/support/helpers.R")

# The call would run for minutes, so it is still running at each report, however fast the machine.
endless <- "SET statement_timeout = '700ms'; SELECT count(*) FROM survey, pp_envelope(trees, nsim => 99999, steps => 10);"

notices <- function(interval, sql = endless) {
  output <- suppressWarnings(system2("psql", c("-X", "-q"), stdout = TRUE, stderr = TRUE, input = paste0(
    "SET pointpattern.progress_interval = '", interval, "'; ", sql)))
  grep("NOTICE", output, value = TRUE)
}

reports <- notices("50ms")
check("a long call reports its share done and the time left",
      any(grepl("[0-9]+% done, about [0-9]+ s left", reports)), paste(reports, collapse = " "))
check("an interval of 0 turns the reports off", length(notices("0")) == 0)

# These calls do a little work in parallel loops, and most of it afterwards. Reports come at even
# intervals, so an honest share is near the report's place among them, whatever the machine's speed.
invisible(notices("0", "
  CREATE TABLE crowd AS
  SELECT square, pp_sim_uniform(square, 100000, 1) AS p, pp_raster_covariate('z', pp_density(trees, 3, 2)) AS z,
         (SELECT pp_pattern_st(ST_Point(i % 997, i % 499), square, to_timestamp(i), tstzrange(to_timestamp(0), to_timestamp(2e5)))
          FROM generate_series(1, 100000) i) AS timed,
         (SELECT pp_pattern(ST_Point(i % 997, i % 499), square, i % 40) FROM generate_series(1, 50000) i) AS typed
  FROM survey, ST_MakeEnvelope(0, 0, 1000, 500) square;"))
for (call in c("pp_dirichlet(p)", "pp_nn(p, 10)", "pp_nn_st(timed, '1 hour', 10)", "pp_stienen(p)", "pp_fry(p, 5)",
               "pp_neighbourhood(typed, 5)", "pp_quantile_tiles(z, square, 50)")) {
  reports <- notices("5ms", sprintf("SELECT count(*) FROM crowd, %s;", call))
  named <- grep("% done", reports)
  ahead <- as.numeric(sub(".* ([0-9]+)% done.*", "\\1", reports[named])) - 100 * named / length(reports)
  check(paste(call, "reports a share that keeps pace with the work"),
        length(named) >= 3 && abs(median(ahead)) < 30, paste(round(ahead), collapse = " "))
}

reports <- notices("1ms", "SELECT count(*) FROM crowd, pp_quantile_tiles(z, square, 1);")
check("a call that cannot tell its share names none",
      length(reports) > 0 && all(grepl("still working", reports)), paste(unique(reports), collapse = " "))
