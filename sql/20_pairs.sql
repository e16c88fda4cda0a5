-- Summary functions of distance.

CREATE TYPE pp_curve AS (r float8, estimate float8, theo float8, correction text);
COMMENT ON TYPE pp_curve IS
'One distance of a summary function. `theo` is its value for a Poisson process.';

CREATE FUNCTION pp_k(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    pooled boolean DEFAULT false
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_k IS
$$Ripley's K: the mean number of other points within distance r of a point, over the intensity.
It is given at `steps` equal steps from 0 to `rmax`, or at the distances `r`. `correction` is
`isotropic` (the best), `translation`, `border`, `none`, a comma-separated list of them, or `all`.
`from_type` and `to_type` give the cross-type function, and `from_type` alone the type-to-any one.
`pooled` gives the weighted mean of the cross-type function in both directions.
Example: SELECT k.* FROM survey, pp_k(trees, rmax => 50, steps => 5) k;$$;

CREATE FUNCTION pp_l(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    pooled boolean DEFAULT false
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_l IS
$$Besag's L, the square root of K over pi. It is above r where points cluster, and below r where
they keep apart. The arguments are those of pp_k.
Example: SELECT l.* FROM survey, pp_l(trees, r => '{5, 10, 25}', correction => 'all') l;$$;

CREATE FUNCTION pp_pcf(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    bandwidth float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_pcf IS
$$The pair correlation function: how often pairs lie r apart, relative to a Poisson process.
`bandwidth` is the half-width of its Epanechnikov kernel, by default 0.15 over the square root of
the intensity. The other arguments are those of pp_k, without the `border` correction.
Example: SELECT g.* FROM survey, pp_pcf(trees, r => '{5, 10, 25}') g;$$;

CREATE FUNCTION pp_g(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_g IS
$$The nearest-neighbour function G: the share of points with a neighbour within distance r. It is
above `theo` where points cluster. `correction` is `km` (Kaplan-Meier, the best), `border`,
`hanisch`, `none`, a comma-separated list of them, or `all`. The other arguments are those of pp_k.
Example: SELECT g.* FROM survey, pp_g(trees, rmax => 10, steps => 5) g;$$;

CREATE FUNCTION pp_f(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    spacing float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_f IS
$$The empty-space function F: the share of the region within distance r of a point. It is below
`theo` where points cluster. It is measured from a grid of test locations at most `spacing` apart,
by default fine enough for an error of 0.002. With `to_type`, only points of that type count. The
other arguments are those of pp_g.
Example: SELECT f.* FROM survey, pp_f(trees, rmax => 20, steps => 4) f;$$;

CREATE FUNCTION pp_j(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    spacing float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_j IS
$$The J function, (1 - G) / (1 - F). It is below 1 where points cluster, above 1 where they keep
apart, and NULL where F is 1. The arguments are those of pp_g, and `spacing` that of pp_f.
Example: SELECT j.* FROM survey, pp_j(trees, r => '{1, 2, 5, 10}') j;$$;
