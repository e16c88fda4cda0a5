-- Every function in the catalogue that returns a raster, through PostGIS's common raster functions.
SELECT no_plan();
\ir support/every_call.sql

-- A convex hull leaves the corners of each raster outside.
UPDATE fixture SET region = ST_ConvexHull(points) WHERE site <> 'box';
UPDATE fixture SET pattern = pp_subset(pattern, region), timed = pp_subset(timed, region) WHERE site <> 'box';
UPDATE fixture SET model = pp_fit(pattern, 'x'), rast = pp_density(pattern, 40, pixel_size => 5),
                   density_partial = (SELECT pp_density_partial(geom, region, 20, 5) FROM unnest(spots) geom)
WHERE site <> 'box';

CREATE FUNCTION raster_of(place text, call text, OUT rast raster) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT %s FROM fixture WHERE site = %L', call, place) INTO rast;
END
$$;

-- `pixels` and `total` come from the bare values, without PostGIS's idea of NODATA.
CREATE TABLE result AS
SELECT format('%s: %s', site, p.oid::regprocedure) AS name, rast, band, pixels, total, least, greatest,
       abs(ST_ScaleX(rast) * ST_ScaleY(rast)) AS pixel_area
FROM pg_proc p, unnest('{plane, lonlat}'::text[]) site,
     raster_of(site, call_with(p.oid, '{"pixel_size": "5", "se": "true"}')) rast,
     generate_series(1, ST_NumBands(rast)) band,
     LATERAL (SELECT count(*) AS pixels, sum(v) AS total, min(v) AS least, max(v) AS greatest
              FROM unnest(ST_DumpValues(rast, band, false)) v WHERE v > -1e14) bare
WHERE prorettype = 'raster'::regtype AND p.oid IN (SELECT routine FROM argument);

SELECT is(count(DISTINCT name), (SELECT 2 * count(*) FROM pg_proc WHERE proname ~ '^pp_' AND proname !~ '(_\d+){3}$' AND prorettype = 'raster'::regtype),
          'each function gives a raster, in the plane and in degrees') FROM result;

CREATE FUNCTION every_raster(rule text, description text) RETURNS text LANGUAGE sql
RETURN is_empty(format('SELECT name, band FROM result WHERE (%s) IS NOT TRUE', rule), description);
CREATE FUNCTION halved(rast raster) RETURNS raster RETURN ST_Rescale(rast, ST_ScaleX(rast) / 2, ST_ScaleY(rast) / 2);
CREATE FUNCTION near(a float8, b float8) RETURNS boolean RETURN abs(a - b) <= 1e-6 * abs(b);

SELECT every_raster(rule, description) FROM (VALUES
    ('pixels BETWEEN 20 AND ST_Width(rast) * ST_Height(rast) - 20', 'each has both values and NODATA'),
    ('ST_BandNoDataValue(rast, band) = -2 ^ 49::float8', 'NODATA is the documented number'),
    ('ST_Count(rast, band) = pixels', 'ST_Count'),
    ('(SELECT (count, min, max) = (pixels, least, greatest) AND near(sum, total) FROM ST_SummaryStats(rast, band))',
     'ST_SummaryStats'),
    ('ST_Quantile(rast, band, 0::float8) = least', 'ST_Quantile'),
    ('(SELECT sum(count) FROM ST_Histogram(rast, band)) = pixels', 'ST_Histogram'),
    ('(SELECT sum(count) FROM ST_ValueCount(rast, band)) = pixels', 'ST_ValueCount'),
    ('(SELECT count(*) FROM ST_PixelAsPolygons(rast, band)) = pixels', 'ST_PixelAsPolygons'),
    ('near(ST_Area(ST_Polygon(rast, band)), pixels * pixel_area)', 'ST_Polygon'),
    ('near((SELECT sum(ST_Area(geom)) FROM ST_DumpAsPolygons(rast, band)), pixels * pixel_area)', 'ST_DumpAsPolygons'),
    ('near((SELECT sum(ST_Area(geom)) FROM ST_Intersection(rast, band, ST_Envelope(rast))), pixels * pixel_area)',
     'ST_Intersection with a polygon'),
    ('ST_Count(ST_Intersection(rast, band, rast, band), 1) = pixels', 'ST_Intersection with a raster'),
    ('ST_Count(ST_Clip(rast, band, ST_Expand(ST_Envelope(rast), 1), false), 1) = pixels', 'ST_Clip'),
    ('(SELECT ST_Count(ST_Union(tile), 1) FROM ST_Tile(rast, band, 7, 7) tile) = pixels', 'ST_Tile and ST_Union'),
    ($$ST_Count(ST_MapAlgebra(rast, band, '32BF', '[rast] * 2'), 1) = pixels$$, 'ST_MapAlgebra, to 32 bits'),
    ($$ST_Count(halved(rast), band) = ST_Count(halved(ST_MapAlgebra(rast, band, '8BUI', '1', 0)), 1)$$,
     'ST_Rescale, as for a mask of bytes'),
    ('(ST_SummaryStats(ST_Transform(rast, 3857), band)).min >= least', 'ST_Transform')
) rules (rule, description);

SELECT is(ST_Area(ST_Polygon(pp_density(pp_make_pattern('MULTIPOINT(2 2, 3 3)', 'POLYGON((0 0, 10 0, 0 10, 0 0))'),
                                        2, pixel_size => 1))), 55::float8,
          'the outline of a map is that of the pixels whose centres are in the region');

SELECT is(ST_Count(pp_mark_smooth(pp_make_pattern('POINT(1 1)', ST_MakeEnvelope(0, 0, 2, 2), marks => ARRAY[-2 ^ 49::float8]), 9,
                                  pixel_size => 1)), 4::bigint, 'a value that equals NODATA is not lost');

-- Stored rasters may have any NODATA, such as this one near -FLT_MAX.
SELECT ok(ST_DumpValues(pp_per(old, 'm2'), 1) = ST_DumpValues(rast, 1)
          AND pp_count(pp_thin(pattern, old, 1)) = pp_count(pp_thin(pattern, rast, 1))
          AND (SELECT array_agg(estimate) FROM pp_k_inhom(pattern, old)) = (SELECT array_agg(estimate) FROM pp_k_inhom(pattern, rast)),
          'a raster with another NODATA reads the same')
FROM fixture, ST_SetValues(filled(rast, 0, -3.40282082967204e38), 1, 1, 1, ST_DumpValues(rast, 1)) old WHERE site = 'plane';

SELECT * FROM finish();
