-- Loess and interpolation.

CREATE FUNCTION pp_loess(
    pattern pointpattern, span float8 DEFAULT 0.75, degree int DEFAULT 2,
    pixel_size float8 DEFAULT NULL, align raster DEFAULT NULL, se boolean DEFAULT false
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000000;
COMMENT ON FUNCTION pp_loess IS
$$A smooth surface near the marks: at each pixel, a polynomial of `degree` 0, 1 or 2 fitted to the
nearest share `span` of the sites. With `se`, band 2 is its standard error. Pixels are as for
`pp_density`.
Example: SELECT round(ST_Value(pp_loess(pattern, 0.25, pixel_size => 0.5), ST_Point(3.25, 3.25))::numeric, 1) AS feet
FROM sample WHERE dataset = 'topo';$$;

CREATE FUNCTION pp_interpolate(
    pattern pointpattern, method text DEFAULT 'linear', pixel_size float8 DEFAULT NULL,
    align raster DEFAULT NULL, power float8 DEFAULT NULL
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 1000000;
COMMENT ON FUNCTION pp_interpolate IS
$$A surface through the marks. The `method` is `linear` or the smooth `akima`, both on the Delaunay
triangles and NODATA outside the sites' convex hull; `idw`, the average weighted by an inverse
`power` of the distance, by default 2; or `nearest`. Pixels are as for `pp_density`.
Example: SELECT round(ST_Value(pp_interpolate(pattern, 'akima', 0.5), ST_Point(3.25, 3.25))::numeric, 1) AS feet
FROM sample WHERE dataset = 'topo';$$;
