# A fit's peak memory over a large raster, against that of PostGIS's own conversion of it.
source("test/crosscheck/support/helpers.R")

# In bytes. Each query has a server process of its own. Loading the JIT compiler would count too.
peak_after <- function(value) {
  1024 * query("SET jit = off; DO $$ BEGIN PERFORM ", value, " FROM survey, large_raster; END $$; ",
               "SELECT substring(pg_read_file('/proc/self/status', 0, 9000) ",
               "FROM 'VmHWM:\\s*(\\d+)') AS peak")$peak
}

pixel_bytes <- c("8BUI" = 1, "32BF" = 4)
for (type in names(pixel_bytes)) {
  query("CREATE UNLOGGED TABLE large_raster (rast raster); ",
        "ALTER TABLE large_raster ALTER rast SET STORAGE EXTERNAL; ",
        "INSERT INTO large_raster SELECT ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(",
        "4000, 4000, 0, 1000, 0.25), '", type, "'::text, 1, NULL), 1, 1, 2500, 1500, 1000, 3::float8)")
  extra <- peak_after("pp_fit(trees, 'z', ARRAY[pp_raster_covariate('z', rast)])") -
    peak_after("ST_AsWKB(rast)")
  query("DROP TABLE large_raster")
  ratio <- extra / (4000^2 * pixel_bytes[[type]])
  check(paste("a fit over", type, "pixels needs at most three times their size"), ratio <= 3, ratio)
}
