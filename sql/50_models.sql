-- Covariates, and Poisson models of the intensity.

CREATE TYPE pp_covariate;

CREATE FUNCTION pp_covariate_in(cstring) RETURNS pp_covariate
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_covariate_out(pp_covariate) RETURNS cstring
    AS 'MODULE_PATHNAME', 'pp_stored_out' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_covariate_recv(internal) RETURNS pp_covariate
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_covariate_send(pp_covariate) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pp_stored_send' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

CREATE TYPE pp_covariate (
    INPUT = pp_covariate_in, OUTPUT = pp_covariate_out,
    RECEIVE = pp_covariate_recv, SEND = pp_covariate_send,
    ALIGNMENT = double, STORAGE = external
);
COMMENT ON TYPE pp_covariate IS
'A named quantity with a value at each place, for use in the formula of a model.';
COMMENT ON FUNCTION pp_covariate_in IS 'Internal: part of the type pp_covariate.';
COMMENT ON FUNCTION pp_covariate_out IS 'Internal: part of the type pp_covariate.';
COMMENT ON FUNCTION pp_covariate_recv IS 'Internal: part of the type pp_covariate.';
COMMENT ON FUNCTION pp_covariate_send IS 'Internal: part of the type pp_covariate.';

CREATE FUNCTION pp_raster_covariate(name text, rast raster, band int DEFAULT 1) RETURNS pp_covariate
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_raster_covariate IS
$$Makes a covariate of one band of a raster, which formulas know by `name`. It is constant within
each pixel, and has no value at NODATA or off the raster.
Example: SELECT c.term, round(c.estimate::numeric, 3) AS estimate FROM survey, terrain, pp_coef(pp_fit(trees, 'slope', ARRAY[pp_raster_covariate('slope', grad)])) c;$$;

CREATE TYPE pp_model;

CREATE FUNCTION pp_model_in(cstring) RETURNS pp_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_model_out(pp_model) RETURNS cstring
    AS 'MODULE_PATHNAME', 'pp_stored_out' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_model_recv(internal) RETURNS pp_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_model_send(pp_model) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pp_stored_send' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

CREATE TYPE pp_model (
    INPUT = pp_model_in, OUTPUT = pp_model_out,
    RECEIVE = pp_model_recv, SEND = pp_model_send,
    ALIGNMENT = double, STORAGE = external
);
COMMENT ON TYPE pp_model IS
'A fitted model with its pattern, formula and covariates. It can be stored in a table.';
COMMENT ON FUNCTION pp_model_in IS 'Internal: part of the type pp_model.';
COMMENT ON FUNCTION pp_model_out IS 'Internal: part of the type pp_model.';
COMMENT ON FUNCTION pp_model_recv IS 'Internal: part of the type pp_model.';
COMMENT ON FUNCTION pp_model_send IS 'Internal: part of the type pp_model.';

CREATE FUNCTION pp_fit(
    pattern pointpattern, formula text DEFAULT '1', covariates pp_covariate[] DEFAULT NULL,
    interaction pp_interaction DEFAULT NULL, method text DEFAULT NULL, seed bigint DEFAULT NULL
) RETURNS pp_model
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 100000;
COMMENT ON FUNCTION pp_fit IS
$$Fits a Poisson process by maximum likelihood. `formula` gives the logarithm of its intensity as in
R, in terms of x, y, type and the names of the `covariates`. With an `interaction` it fits a
Gibbs process with that trend: by maximum pseudolikelihood (`method` 'mpl'), or 'huang-ogata', which
improves on that by simulation and takes a `seed`. NULL for fewer than two points.
Example: SELECT c.term, round(c.estimate::numeric, 5) AS estimate FROM survey, pp_coef(pp_fit(trees, 'x + y')) c;$$;

CREATE FUNCTION pp_fit_pixels(
    pattern pointpattern, formula text, covariates pp_covariate[] DEFAULT NULL,
    pixel_size float8 DEFAULT NULL, link text DEFAULT 'logit'
) RETURNS pp_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_fit_pixels IS
$$Spatial logistic regression: fits whether each pixel holds a point to the `formula` at its centre,
with the logarithm of its area as an offset. `link` is 'logit' or 'cloglog'. By default 512 square
pixels span the longer side of the region. As they shrink, the coefficients tend to those of pp_fit.
Example: SELECT c.term, round(c.estimate::numeric, 5) AS estimate FROM survey, pp_coef(pp_fit_pixels(trees, 'x + y', pixel_size => 5)) c;$$;

CREATE TYPE pp_coefficient AS (
    term text, estimate float8, std_error float8, z float8, p_value float8,
    ci_low float8, ci_high float8
);

CREATE FUNCTION pp_coef(model pp_model) RETURNS SETOF pp_coefficient
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 5;
COMMENT ON FUNCTION pp_coef IS
$$The coefficients of a model, with standard errors, two-sided Wald tests and 95% intervals. They are
NULL for a term that cannot be estimated.
Example: SELECT c.term, round(c.z::numeric, 1) AS z FROM survey, pp_coef(pp_fit(trees, 'x * y')) c;$$;

CREATE TYPE pp_coefficient_pair AS (term text, other_term text, covariance float8);

CREATE FUNCTION pp_vcov(model pp_model) RETURNS SETOF pp_coefficient_pair
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 25;
COMMENT ON FUNCTION pp_vcov IS
$$The covariance matrix of a model's coefficients, with a row for each ordered pair of terms.
Example: SELECT v.term, v.other_term, v.covariance::float4 FROM survey, pp_vcov(pp_fit(trees, 'x')) v;$$;

CREATE TYPE pp_model_summary AS (
    family text, formula text, n bigint, df int, log_likelihood float8, aic float8,
    converged boolean, iterations int
);

CREATE FUNCTION pp_fit_summary(model pp_model) RETURNS SETOF pp_model_summary
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1;
COMMENT ON FUNCTION pp_fit_summary IS
$$One row about a fit. `n` counts the points that it used and `df` its coefficients. Of two fits to
the same points, the one with the lower `aic` is better. `converged` is false if a coefficient is
missing or inaccurate.
A cluster model has no `log_likelihood` or `aic`.
Example: SELECT s.formula, s.n, s.df, round(s.aic::numeric, 2) AS aic, s.converged FROM survey, pp_fit_summary(pp_fit(trees, 'x + y')) s;$$;

CREATE FUNCTION pp_predict(
    model pp_model, pixel_size float8 DEFAULT NULL, align raster DEFAULT NULL,
    type text DEFAULT NULL, se boolean DEFAULT false, what text DEFAULT 'intensity'
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_predict IS
$$The fitted intensity at each pixel's centre, in points per unit area: NODATA outside the region and
where a covariate has no value. By default 512 square pixels span the longer side of the region;
`align` copies the grid of another raster. `se` adds a second band with the standard error. Of a
model with types it gives the intensity of `type`, or else the total. For a Gibbs model `what` may
also be 'conditional', the intensity given the fitted points, or 'trend', that without neighbours.
Example: SELECT round(ST_Value(pp_predict(pp_fit(trees, 'x + y'), pixel_size => 10), 1, 1, 1)::numeric, 5) AS north_west FROM survey;$$;
