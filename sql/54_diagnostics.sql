-- Whether, and how, the intensity depends on a covariate. Each takes a pp_covariate, or a name.

CREATE FUNCTION pp_quantile_tiles(
    covariate pp_covariate, region geometry, n int DEFAULT 4
) RETURNS geometry[]
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_quantile_tiles(pp_covariate, geometry, int) IS
$$Divides the region into `n` tiles of equal area by the values of a covariate, from low to high, for
the `tiles` of the quadrat functions. Equal values stay together, so ties give unequal or fewer tiles.
Example: SELECT q.tile, q.observed, round(q.expected) AS expected FROM survey, terrain, plot,
pp_quadrat_counts(trees, tiles => pp_quantile_tiles(pp_raster_covariate('slope', grad), plot.geom)) q;$$;

CREATE FUNCTION pp_quantile_tiles(
    covariate text, region geometry, n int DEFAULT 4
) RETURNS geometry[]
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_quantile_tiles(text, geometry, int) IS
$$Strips of equal area along the coordinate 'x' or 'y'.
Example: SELECT round(ST_XMax(tile)) AS east FROM plot, unnest(pp_quantile_tiles('x', geom)) tile;$$;

CREATE TYPE pp_rho AS (z float8, estimate float8, lo float8, hi float8);
COMMENT ON TYPE pp_rho IS 'The intensity where a covariate is `z`, with a 95% interval.';

CREATE FUNCTION pp_rhohat(
    pattern pointpattern, covariate pp_covariate, bandwidth float8 DEFAULT NULL, steps int DEFAULT 512
) RETURNS SETOF pp_rho
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_rhohat(pointpattern, pp_covariate, float8, int) IS
$$The intensity as a smooth function of a covariate, in `steps` steps over its range in the region,
with a pointwise 95% band that holds for independent points. `bandwidth` is the standard deviation
of a Gaussian kernel, in the covariate's units; the default is Silverman's rule.
Example: SELECT z::float4, estimate::float4, lo::float4, hi::float4 FROM survey, terrain,
pp_rhohat(trees, pp_raster_covariate('slope', grad), steps => 4);$$;

CREATE FUNCTION pp_rhohat(
    pattern pointpattern, covariate text, bandwidth float8 DEFAULT NULL, steps int DEFAULT 512
) RETURNS SETOF pp_rho
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_rhohat(pointpattern, text, float8, int) IS
$$The same along the coordinate 'x' or 'y'.
Example: SELECT z, estimate::float4 FROM survey, pp_rhohat(trees, 'x', steps => 4);$$;

CREATE FUNCTION pp_covariate_test(
    pattern pointpattern, covariate pp_covariate, test text DEFAULT 'ks',
    alternative text DEFAULT 'two-sided'
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_covariate_test(pointpattern, pp_covariate, text, text) IS
$$Tests complete spatial randomness by comparing a covariate's values at the points with its values
over the region. `test` is 'ks' (Kolmogorov-Smirnov), 'berman1' or 'berman2' (Berman's Z1 and Z2).
`alternative` is 'two-sided', or 'greater' or 'less' if the points favour high or low values.
Example: SELECT t.test, t.statistic::float4, t.p_value FROM survey, terrain,
pp_covariate_test(trees, pp_raster_covariate('slope', grad)) t;$$;

CREATE FUNCTION pp_covariate_test(
    pattern pointpattern, covariate text, test text DEFAULT 'ks',
    alternative text DEFAULT 'two-sided'
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_covariate_test(pointpattern, text, text, text) IS
$$The same for the coordinate 'x' or 'y'.
Example: SELECT t.statistic::float4, t.p_value::float4 FROM sample, pp_covariate_test(pattern, 'x') t
WHERE dataset = 'swedishpines';$$;

CREATE FUNCTION pp_covariate_test(
    model pp_model, covariate pp_covariate, test text DEFAULT 'ks',
    alternative text DEFAULT 'two-sided'
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_covariate_test(pp_model, pp_covariate, text, text) IS
$$The same against a fitted Poisson model: does the covariate explain anything that the model leaves?
Example: SELECT t.statistic::float4, t.note FROM survey, terrain,
pp_covariate_test(pp_fit(trees, 'x + y'), pp_raster_covariate('slope', grad), 'berman2') t;$$;

CREATE FUNCTION pp_covariate_test(
    model pp_model, covariate text, test text DEFAULT 'ks',
    alternative text DEFAULT 'two-sided'
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_covariate_test(pp_model, text, text, text) IS
$$The same for 'x', 'y' or the name of a covariate in the model's formula.
Example: SELECT t.statistic::float4 FROM survey, pp_covariate_test(pp_fit(trees, 'x + y'), 'x') t;$$;
