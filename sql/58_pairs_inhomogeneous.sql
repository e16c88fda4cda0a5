-- Summary functions that allow for a trend.

CREATE FUNCTION pp_k_inhom(
    pattern pointpattern, intensity raster DEFAULT NULL, model pp_model DEFAULT NULL,
    sigma float8 DEFAULT NULL, rmax float8 DEFAULT NULL, steps int DEFAULT 512,
    r float8[] DEFAULT NULL, correction text DEFAULT 'best',
    from_type text DEFAULT NULL, to_type text DEFAULT NULL, renormalise boolean DEFAULT true
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_k_inhom IS
$$The inhomogeneous K, in which each pair counts one over the product of the intensities at its points.
The intensity is a raster, a fitted model, or otherwise the kernel estimate from the other points, with
`sigma` or Scott's rule. `renormalise` scales it so that its reciprocals add up to the region's area.
A raster or a model without types is the intensity of all points, of which each type has its share;
but for one type with itself, a raster is that type's own. The other arguments are those of pp_k.
Example: SELECT k.* FROM survey, pp_k_inhom(trees, sigma => 100, r => '{10, 25}') k;$$;

CREATE FUNCTION pp_l_inhom(
    pattern pointpattern, intensity raster DEFAULT NULL, model pp_model DEFAULT NULL,
    sigma float8 DEFAULT NULL, rmax float8 DEFAULT NULL, steps int DEFAULT 512,
    r float8[] DEFAULT NULL, correction text DEFAULT 'best',
    from_type text DEFAULT NULL, to_type text DEFAULT NULL, renormalise boolean DEFAULT true
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_l_inhom IS
$$The square root of the inhomogeneous K over pi. It is near r if the trend explains all clustering.
Example: SELECT l.* FROM survey, pp_l_inhom(trees, model => pp_fit(trees, 'x + y'), r => '{10, 25}') l;$$;

CREATE FUNCTION pp_pcf_inhom(
    pattern pointpattern, intensity raster DEFAULT NULL, model pp_model DEFAULT NULL,
    sigma float8 DEFAULT NULL, rmax float8 DEFAULT NULL, steps int DEFAULT 512,
    r float8[] DEFAULT NULL, correction text DEFAULT 'best',
    from_type text DEFAULT NULL, to_type text DEFAULT NULL, bandwidth float8 DEFAULT NULL,
    renormalise boolean DEFAULT true
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_pcf_inhom IS
$$The inhomogeneous pair correlation function, with the arguments of pp_k_inhom and pp_pcf.
Example: SELECT g.* FROM survey, pp_pcf_inhom(trees, sigma => 100, r => '{10, 25}') g;$$;

CREATE FUNCTION pp_k_scaled(
    pattern pointpattern, intensity raster DEFAULT NULL, model pp_model DEFAULT NULL,
    sigma float8 DEFAULT NULL, rmax float8 DEFAULT NULL, steps int DEFAULT 512,
    r float8[] DEFAULT NULL, correction text DEFAULT 'best',
    renormalise boolean DEFAULT false
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_k_scaled IS
$$The locally scaled K, for patterns whose spacing shrinks where they are dense. Distances are in units of
the local spacing, one over the square root of the intensity, and `rmax` is 2.5 by default. The intensity
is given as for pp_k_inhom. There is no `border` correction.
Example: SELECT k.* FROM survey, pp_k_scaled(trees, sigma => 100, r => '{0.5, 1}') k;$$;
