-- Covariance models of measurements.

CREATE TYPE pp_covariance_model;

CREATE FUNCTION pp_covariance_model_in(cstring) RETURNS pp_covariance_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_covariance_model_out(pp_covariance_model) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_covariance_model_recv(internal) RETURNS pp_covariance_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_covariance_model_send(pp_covariance_model) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pp_stored_send' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

CREATE TYPE pp_covariance_model (
    INPUT = pp_covariance_model_in, OUTPUT = pp_covariance_model_out,
    RECEIVE = pp_covariance_model_recv, SEND = pp_covariance_model_send,
    ALIGNMENT = double, STORAGE = external
);
COMMENT ON TYPE pp_covariance_model IS
'How alike two measurements are at each distance, for kriging. `pp_covariance` makes one.';
COMMENT ON FUNCTION pp_covariance_model_in IS 'Internal: part of the type pp_covariance_model.';
COMMENT ON FUNCTION pp_covariance_model_out IS 'Internal: part of the type pp_covariance_model.';
COMMENT ON FUNCTION pp_covariance_model_recv IS 'Internal: part of the type pp_covariance_model.';
COMMENT ON FUNCTION pp_covariance_model_send IS 'Internal: part of the type pp_covariance_model.';

CREATE FUNCTION pp_covariance(
    family text, scale float8, sill float8 DEFAULT 1, nugget float8 DEFAULT 0,
    smoothness float8 DEFAULT NULL
) RETURNS pp_covariance_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION pp_covariance IS
$$A covariance model. `family` is 'exponential', 'gaussian', 'spherical', 'circular', 'matern', or one
of the unbounded 'power' and 'thin_plate'. Distances are divided by `scale`. `sill` is the variance of
the correlated part, and `nugget` adds to it at distance 0. `smoothness` is that of 'matern' (1.5 by default),
or the exponent of 'power' (1 by default).
Example: SELECT pp_covariance('spherical', 900, sill => 0.6, nugget => 0.05);$$;

CREATE FUNCTION pp_covariance_parameters(covariance pp_covariance_model) RETURNS SETOF pp_parameter
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE ROWS 3;
COMMENT ON FUNCTION pp_covariance_parameters IS
$$A covariance model's `scale`, `sill`, `nugget` and, if its family has one, `smoothness`.
Example: SELECT * FROM pp_covariance_parameters(pp_covariance('matern', 300, 2));$$;

CREATE FUNCTION pp_semivariance(covariance pp_covariance_model, r float8) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION pp_semivariance IS
$$A model's variogram: half the expected squared difference of two measurements `r` apart, which is the
nugget at 0. NULL for 'thin_plate', which has none.
Example: SELECT r, pp_semivariance(pp_covariance('spherical', 100, 2, 0.5), r) FROM generate_series(0, 150, 50) r;$$;

CREATE TYPE pp_variogram_bin AS (r float8, estimate float8, pairs bigint);

CREATE FUNCTION pp_variogram(
    pattern pointpattern, rmax float8 DEFAULT NULL, bins int DEFAULT 15, formula text DEFAULT '1',
    kind text DEFAULT 'semivariance'
) RETURNS SETOF pp_variogram_bin
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 15;
COMMENT ON FUNCTION pp_variogram IS
$$How unlike the marks are at each distance: half their mean squared difference, or with `kind`
'correlation' their correlation, in equal `bins` up to `rmax` (a third of the diagonal of the sites' box).
`r` is the mean distance of a bin's `pairs`; an empty bin has no row. `formula` is a trend in x and y
that is first removed by least squares.
Example: SELECT round(r) AS r, round(estimate) AS estimate, pairs FROM sample, pp_variogram(pattern, 1000, 4) WHERE dataset = 'meuse';$$;

CREATE FUNCTION pp_fit_variogram(
    pattern pointpattern, family text DEFAULT 'exponential', rmax float8 DEFAULT NULL,
    bins int DEFAULT 15, formula text DEFAULT '1', nugget float8 DEFAULT NULL,
    smoothness float8 DEFAULT NULL
) RETURNS pp_covariance_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_fit_variogram IS
$$The covariance model of a `family` that fits `pp_variogram` best, by least squares with the weights
pairs / r^2. A `nugget` or `smoothness` that is given is held; otherwise it is fitted too. NULL, with a
warning, for constant marks or too few bins.
Example: SELECT name, round(value) AS value FROM sample, pp_covariance_parameters(pp_fit_variogram(pattern)) WHERE dataset = 'meuse';$$;
