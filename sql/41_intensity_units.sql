-- Units of length and area.

CREATE FUNCTION pp_per(rast raster, unit text, coordinates text DEFAULT NULL) RETURNS raster
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_per IS
$$An intensity per `unit` of area: km2, ha, m2, mi2 or acre. Every band is converted from the square
of the SRID's own unit, which for longitude and latitude is the metre. Without an SRID, `coordinates`
names that unit: m, km, cm, mm, um, ft, us-ft, yd, mi, us-mi, link or ch. Convert before `ST_Reclass`,
`ST_Histogram` or `ST_PixelOfValue`, which take values within 1.2e-7 of each other for equal.
Example: SELECT round(max) AS most_per_ha FROM survey, ST_SummaryStats(pp_per(pp_density(trees, sigma => 30), 'ha', 'm'));$$;

CREATE FUNCTION pp_metres_per_unit(srid int) RETURNS float8
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION pp_metres_per_unit IS
$$The length in metres of the unit that results in this SRID have, which is 1 for longitude and latitude.
Multiply a distance by it, and divide an intensity by its square. An SRID without a unit is an error.
Example: SELECT pp_metres_per_unit(2263) AS new_york, pp_metres_per_unit(4326) AS gps;$$;
