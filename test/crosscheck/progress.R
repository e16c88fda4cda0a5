# Reports of progress are notices, which only a client can read.
source("test/crosscheck/support/helpers.R")

# The call would run for minutes, so it is still running at each report, however fast the machine.
notices <- function(interval) {
  output <- suppressWarnings(system2("psql", c("-X", "-q"), stdout = TRUE, stderr = TRUE, input = paste0(
    "SET pointpattern.progress_interval = '", interval, "'; SET statement_timeout = '700ms';
     SELECT count(*) FROM survey, pp_envelope(trees, nsim => 99999, steps => 10);")))
  grep("NOTICE", output, value = TRUE)
}

reports <- notices("50ms")
check("a long call reports its share done and the time left",
      any(grepl("[0-9]+% done, about [0-9]+ s left", reports)), paste(reports, collapse = " "))
check("an interval of 0 turns the reports off", length(notices("0")) == 0)
