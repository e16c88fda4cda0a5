-- Cluster and Cox models.

CREATE FUNCTION pp_fit_cluster(
    pattern pointpattern, family text DEFAULT 'thomas', formula text DEFAULT '1',
    covariates pp_covariate[] DEFAULT NULL, statistic text DEFAULT 'K',
    rmin float8 DEFAULT NULL, rmax float8 DEFAULT NULL, q float8 DEFAULT 0.25, p float8 DEFAULT 2
) RETURNS pp_model
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_fit_cluster IS
$$Fits a cluster or Cox process of the `family` 'thomas', 'matern', 'cauchy' or 'lgcp'. The trend in
`formula` is fitted first, as by pp_fit. The clustering then minimises the sum of
|estimate^q - model^q|^p for the `statistic` 'K' or 'pcf', from `rmin` (0) to `rmax` (as in pp_k).
pp_parameters gives the result, and pp_coef standard errors that allow for it. NULL for fewer than
two points.
Example: SELECT p.name, round(p.value::numeric, 3) AS value FROM sample, pp_parameters(pp_fit_cluster(pattern)) p WHERE dataset = 'redwood';$$;

CREATE FUNCTION pp_model_curve(
    model pp_model, statistic text DEFAULT 'K',
    rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_model_curve IS
$$The 'K', 'L' or 'pcf' of a Poisson, cluster or Cox model, as `estimate`, at the distances that pp_k
would use. With a trend it is the inhomogeneous function. `correction` is 'model'.
Example: SELECT c.r, round(c.estimate::numeric, 3) AS pcf FROM sample, pp_model_curve(pp_fit_cluster(pattern), 'pcf', rmax => 0.2, steps => 4) c WHERE dataset = 'redwood';$$;
