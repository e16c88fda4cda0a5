-- Comparing fitted models, and what they say about places, areas and covariates.

CREATE FUNCTION pp_anova(smaller pp_model, larger pp_model) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_anova IS
$$The likelihood ratio test of a model against a larger one of the same pattern. A small `p_value`
says that the further terms matter. It is NULL, with the reason in `note`, if the models are not
nested or their covariates leave out different places. Cluster and Gibbs models get a Wald test, which
allows for the dependence between points.
Example: SELECT round(t.statistic::numeric, 2) AS statistic, t.df, t.p_value::float4 FROM survey, pp_anova(pp_fit(trees, 'x'), pp_fit(trees, 'x + y')) t;$$;

CREATE FUNCTION pp_step(model pp_model) RETURNS pp_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000000;
COMMENT ON FUNCTION pp_step IS
$$Drops terms from a model, one at a time, for as long as that lowers its AIC. A term stays while an
interaction contains it; the intercept and offsets always stay.
Example: SELECT s.formula, round(s.aic::numeric, 2) AS aic FROM sample, pp_fit_summary(pp_step(pp_fit(pattern, 'x * y'))) s WHERE dataset = 'redwood';$$;

CREATE TYPE pp_parameter AS (name text, value float8);

CREATE FUNCTION pp_parameters(model pp_model) RETURNS SETOF pp_parameter
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 3;
COMMENT ON FUNCTION pp_parameters IS
$$A model's parameters on their natural scale: `beta`, the intensity, if the trend is constant;
`mean_intensity` over the region; and `pixel_size` for pp_fit_pixels. pp_coef gives the trend's.
A cluster model has `kappa`, `mu` and `sigma`, `radius` or `scale`; a log-Gaussian one `variance`,
`scale` and `intensity`.
Example: SELECT p.name, p.value::float4 FROM survey, pp_parameters(pp_fit(trees)) p;$$;

CREATE TYPE pp_effect_value AS (z float8, estimate float8, lo float8, hi float8, level text);

CREATE FUNCTION pp_effect(model pp_model, covariate text) RETURNS SETOF pp_effect_value
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_effect IS
$$The fitted intensity, with a pointwise 95% band, as `covariate` (a name in the formula, such as x)
runs over its range in the region; for zones, at each `level`. The others are held at their mean, or
their commonest level, among the points.
Example: SELECT e.z, e.estimate::float4, e.lo::float4, e.hi::float4 FROM survey, pp_effect(pp_fit(trees, 'x + y'), 'x') e WHERE e.z IN (0, 500, 1000);$$;

CREATE FUNCTION pp_predict_at(model pp_model, geom geometry, type text DEFAULT NULL) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION pp_predict_at IS
$$The fitted intensity at a point, which may lie outside the region. NULL where a covariate has no
value. Of a model with types it gives the intensity of `type`, or else the total.
Example: SELECT t.id, pp_predict_at(m, t.geom)::float4 AS intensity FROM survey, pp_fit(trees, 'x + y') m, tree t WHERE t.id <= 3 ORDER BY t.id;$$;

CREATE FUNCTION pp_expected_count(model pp_model, area geometry) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_expected_count IS
$$The number of points that a model expects in the polygons of `area`. It warns if they reach beyond
the region, or where a covariate has no value; NULL if that is so everywhere.
Example: SELECT round(pp_expected_count(pp_fit(trees, 'x + y'), ST_MakeEnvelope(0, 0, 100, 100))::numeric, 2) AS expected FROM survey;$$;

CREATE FUNCTION pp_quadrat_counts(
    model pp_model, nx int DEFAULT 5, ny int DEFAULT NULL, tiles geometry[] DEFAULT NULL
) RETURNS SETOF pp_quadrat
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 25;
COMMENT ON FUNCTION pp_quadrat_counts(pp_model, int, int, geometry[]) IS
$$For a model, `expected` is the integral of the fitted intensity over the tile. Points and places
without covariates are left out, as they were in the fit.
Example: SELECT q.tile, q.observed, round(q.expected::numeric, 1) AS expected FROM survey, pp_quadrat_counts(pp_fit(trees, 'x + y'), 2, 2) q;$$;

CREATE FUNCTION pp_quadrat_test(
    model pp_model, nx int DEFAULT 5, ny int DEFAULT NULL, tiles geometry[] DEFAULT NULL,
    alternative text DEFAULT 'two-sided', nsim int DEFAULT 0, conditional boolean DEFAULT true,
    seed bigint DEFAULT NULL
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME', 'pp_quadrat_test_of_model'
    LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_quadrat_test(pp_model, int, int, geometry[], text, int, boolean, bigint) IS
$$For a model, tests its fit. `df` is the number of tiles less that of its coefficients. Simulations
are not refitted, which makes the test conservative about clustering.
Example: SELECT round(t.statistic::numeric, 1) AS statistic, t.df FROM survey, pp_quadrat_test(pp_fit(trees, 'x + y'), 4, 2) t;$$;
