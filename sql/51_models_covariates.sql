-- Covariates made of geometries.

CREATE FUNCTION pp_distance_covariate(name text, features geometry) RETURNS pp_covariate
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_distance_covariate IS
$$Makes a covariate of the exact distance to `features`, which formulas know by `name`. They are any
points, lines and polygons, as from ST_Collect. The distance is zero inside polygons.
Example: SELECT c.term, round(c.estimate::numeric, 5) AS estimate FROM survey, pp_coef(pp_fit(trees, 'trail', ARRAY[pp_distance_covariate('trail', 'LINESTRING(0 400, 500 450, 1000 100)')])) c;$$;

CREATE FUNCTION pp_zone_covariate(name text, zones geometry[], labels text[]) RETURNS pp_covariate
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_zone_covariate IS
$$Makes a factor of polygons and their `labels`, which formulas know by `name`. Zones with one label
are one level, and the first label in byte order is the baseline. A place takes the label of the
first zone that covers it, and has no value if none does or that label is NULL.
Example: SELECT c.term, round(c.estimate::numeric, 3) AS estimate FROM survey, pp_coef(pp_fit(trees, 'side', ARRAY[pp_zone_covariate('side', ARRAY[ST_MakeEnvelope(0, 0, 500, 500), ST_MakeEnvelope(500, 0, 1000, 500)], ARRAY['west', 'east'])])) c;$$;
