-- Kernel estimates of intensity.

CREATE FUNCTION pp_density(
    pattern pointpattern, sigma float8 DEFAULT NULL, pixel_size float8 DEFAULT NULL,
    align raster DEFAULT NULL, kernel text DEFAULT 'gaussian', edge text DEFAULT 'uniform',
    weighted boolean DEFAULT false, type text DEFAULT NULL, sigma_y float8 DEFAULT NULL,
    se boolean DEFAULT false
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_density(pointpattern, float8, float8, raster, text, text, boolean, text,
                               float8, boolean) IS
$$A heat map: the kernel estimate of intensity, in points per unit area, NODATA outside the region.
`sigma` is the kernel's standard deviation along one axis, by default from Scott's rule; `sigma_y`
gives the y axis another. Pixels are squares of `pixel_size`, by default 512 along the region's
longer side, or those of the raster `align`. `kernel` is gaussian, quartic, epanechnikov or disc.
`edge` is uniform, diggle or none. `weighted` weighs points by their marks, `type` takes only the
points of one type, and `se` adds a second band with the standard error.
Example: SELECT round(mean::numeric, 5) AS mean, round(max::numeric, 5) AS max FROM survey, ST_SummaryStats(pp_density(trees, sigma => 30));$$;

CREATE TYPE pp_point_intensity AS (id bigint, geom geometry, intensity float8);
COMMENT ON TYPE pp_point_intensity IS 'A point, and the intensity estimated at it.';

CREATE FUNCTION pp_density_at_points(
    pattern pointpattern, sigma float8 DEFAULT NULL, kernel text DEFAULT 'gaussian',
    edge text DEFAULT 'uniform', weighted boolean DEFAULT false, leave_one_out boolean DEFAULT true
) RETURNS SETOF pp_point_intensity
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1000;
COMMENT ON FUNCTION pp_density_at_points(pointpattern, float8, text, text, boolean, boolean) IS
$$The kernel estimate of intensity at each point, with the arguments of `pp_density`.
With `leave_one_out` a point does not count towards its own value.
Example: SELECT id, round(intensity::numeric, 4) AS intensity FROM survey, pp_density_at_points(trees, sigma => 30) ORDER BY id LIMIT 3;$$;

CREATE FUNCTION pp_bandwidth(pattern pointpattern, method text DEFAULT 'scott') RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_bandwidth(pointpattern, text) IS
$$A `sigma` for `pp_density`, or NULL for fewer than two points. The `method` scott is a rule of
thumb that suits gradual trends, and cvl (Cronie and van Lieshout) also gives a smooth map. The
cross-validations likelihood, lscv (least squares) and diggle follow clusters, the last two closely.
Example: SELECT method, round(pp_bandwidth(trees, method)::numeric, 1) AS sigma FROM survey, unnest('{scott, cvl, likelihood}'::text[]) method;$$;

CREATE FUNCTION pp_adaptive_density(
    pattern pointpattern, method text DEFAULT 'abramson', sigma float8 DEFAULT NULL,
    pixel_size float8 DEFAULT NULL, align raster DEFAULT NULL, seed bigint DEFAULT NULL
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 1000000;
COMMENT ON FUNCTION pp_adaptive_density IS
$$A heat map that is sharp where points are dense and smooth where they are sparse. The `method`
abramson gives each point a Gaussian kernel of its own width, about the typical width `sigma`.
dirichlet takes no `sigma`: it averages the reciprocal areas of the Dirichlet cells of random
subsets of the points, which `seed` makes repeatable. The pixels are as for `pp_density`.
Example: SELECT round(mean::numeric, 5) AS mean, round(max::numeric, 5) AS max FROM survey, ST_SummaryStats(pp_adaptive_density(trees, sigma => 30));$$;
