-- The residuals of a model.

CREATE FUNCTION pp_residual_density(
    model pp_model, kind text DEFAULT 'raw', sigma float8 DEFAULT NULL,
    pixel_size float8 DEFAULT NULL, align raster DEFAULT NULL, kernel text DEFAULT 'gaussian',
    edge text DEFAULT 'uniform'
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_residual_density IS
$$A map of smoothed residuals: positive where there are more points than the model expects. `kind` is
'raw', 'inverse' (divided by the fitted intensity) or 'pearson' (by its root). The other arguments
are those of `pp_density`.
Example: SELECT round(min::numeric, 4) AS min, round(max::numeric, 4) AS max FROM survey,
ST_SummaryStats(pp_residual_density(pp_fit(trees, 'x + y'), sigma => 50));$$;

CREATE TYPE pp_cumulative_residual AS (z float8, residual float8, lo float8, hi float8);
COMMENT ON TYPE pp_cumulative_residual IS
'The total residual where a covariate is at most `z`, and its 95% limits if the model is right.';

CREATE FUNCTION pp_lurking(
    model pp_model, covariate pp_covariate, kind text DEFAULT 'raw'
) RETURNS SETOF pp_cumulative_residual
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_lurking(pp_model, pp_covariate, text) IS
$$A lurking variable curve: the total residual over the places where a covariate is at most `z`. It
falls where the model expects too many points and rises where it expects too few. The pointwise 95%
band about zero allows for the fitted coefficients. `kind` is 'raw', 'inverse' or 'pearson'.
Example: SELECT z::float4, round(residual) AS residual, round(lo) AS lo FROM survey, terrain,
pp_lurking(pp_fit(trees), pp_raster_covariate('slope', grad)) ORDER BY 2 LIMIT 1;$$;

CREATE FUNCTION pp_lurking(
    model pp_model, covariate text, kind text DEFAULT 'raw'
) RETURNS SETOF pp_cumulative_residual
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_lurking(pp_model, text, text) IS
$$The same for 'x', 'y' or the name of a covariate in the model's formula.
Example: SELECT count(*) FILTER (WHERE residual NOT BETWEEN lo AND hi) AS outside, count(*)
FROM survey, pp_lurking(pp_fit(trees, 'x + y'), 'x');$$;

CREATE TYPE pp_residual_quantile AS (expected float8, observed float8, lo float8, hi float8);
COMMENT ON TYPE pp_residual_quantile IS
'A quantile of smoothed residuals, with its mean and 95% limits in simulations of the model.';

CREATE FUNCTION pp_residual_qq(
    model pp_model, nsim int DEFAULT 99, seed bigint DEFAULT NULL, kind text DEFAULT 'raw',
    sigma float8 DEFAULT NULL
) RETURNS SETOF pp_residual_quantile
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 100000 ROWS 100;
COMMENT ON FUNCTION pp_residual_qq IS
$$A Q-Q plot of `pp_residual_density` against `nsim` simulations of the model, each fitted anew: 100
quantiles, from low to high. Tails beyond the band point to clustering or a missing covariate, and
tails that fall short of it to regularity.
Example: SELECT count(*) FILTER (WHERE observed NOT BETWEEN lo AND hi) AS outside, count(*)
FROM sample, pp_residual_qq(pp_fit(pattern), 39, seed => 1) WHERE dataset = 'redwood';$$;
