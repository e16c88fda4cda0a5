-- Run on the coordinator.

-- Do the addresses cluster? Where they do, L is above r.
SELECT l.* FROM k_partial, pp_l(partial) l;

-- Are they spread evenly?
SELECT t.statistic, t.df, t.p_value FROM quadrat_partial, pp_quadrat_test(partial) t;

-- The heat map's peak, in addresses per square kilometre.
SELECT s.max AS peak FROM density_partial, ST_SummaryStats(pp_per(pp_density(partial), 'km2')) s;

-- Look for "Async Foreign Scan", with the aggregate in its "Remote SQL" and a row for each tile.
EXPLAIN (VERBOSE, ANALYZE, COSTS OFF, TIMING OFF) SELECT partial FROM k_partial;
