-- Distances to points and features.

CREATE FUNCTION pp_distance_raster(
    pattern pointpattern, region geometry DEFAULT NULL, pixel_size float8 DEFAULT NULL,
    align raster DEFAULT NULL
) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_distance_raster(pointpattern, geometry, float8, raster) IS
$$The distance from each pixel's centre to the nearest point, NODATA outside `region`, which is by
default the pattern's. The pixels are as for `pp_density`.
Example: SELECT round(max::numeric, 1) AS widest_gap FROM survey, ST_SummaryStats(pp_distance_raster(trees));$$;

CREATE FUNCTION pp_distance_raster(
    features geometry, region geometry DEFAULT NULL, pixel_size float8 DEFAULT NULL,
    align raster DEFAULT NULL
) RETURNS raster
    AS 'MODULE_PATHNAME', 'pp_feature_distance_raster' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000;
COMMENT ON FUNCTION pp_distance_raster(geometry, geometry, float8, raster) IS
$$The same for any points, lines and polygons; the distance is 0 inside a polygon. Without `region`
the raster covers all of `align`, or else the features' bounding box.
Example: SELECT round(mean::numeric, 1) AS mean FROM plot, ST_SummaryStats(pp_distance_raster(ST_Boundary(geom), geom));$$;

CREATE FUNCTION pp_foxall(
    pattern pointpattern, features geometry, statistic text DEFAULT 'J', rmax float8 DEFAULT NULL,
    steps int DEFAULT 512, r float8[] DEFAULT NULL, correction text DEFAULT 'best',
    spacing float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 513;
COMMENT ON FUNCTION pp_foxall IS
$$Whether points keep close to `features`, such as faults or roads. The `statistic` G is the share
of points within distance r of them, and its `theo` the share F of the region that is as close. J is
(1 - G) / (1 - F), which is below 1 where points are drawn to the features. `rmax` is by default the
greatest distance from them in the region. The other arguments are those of pp_f.
Example: SELECT f.* FROM survey, plot, pp_foxall(trees, ST_Centroid(geom), 'G', r => '{50, 100, 200}') f;$$;
