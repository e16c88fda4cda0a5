-- Summary functions of the distances between pairs.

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
