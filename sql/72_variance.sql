-- The variance of a summary function.

CREATE TYPE pp_curve_variance AS (r float8, estimate float8, variance float8, lo float8, hi float8);
COMMENT ON TYPE pp_curve_variance IS
'One distance of a summary function, with its variance and a pointwise 95% confidence interval.';

CREATE FUNCTION pp_variance(
    pattern pointpattern, statistic text DEFAULT 'K', nx int DEFAULT 4, ny int DEFAULT NULL,
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    bandwidth float8 DEFAULT NULL, spacing float8 DEFAULT NULL
) RETURNS SETOF pp_curve_variance
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_variance IS
$$The summary function named by `statistic`, with the variance of its estimate and a pointwise 95%
confidence interval. They come from how it differs between `nx` by `ny` blocks, which should be
wider than r and than any cluster. Judge by `lo` and `hi`: they allow for the uncertain intensity,
and `variance` does not. The other arguments are the function's own, with one `correction`.
Example: SELECT v.* FROM survey, pp_variance(trees, 'L', r => '{5, 10, 25}') v;$$;
