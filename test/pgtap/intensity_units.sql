-- Intensities in units that people read.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- One point on each unit of area, with half of that as a second band, and a NODATA pixel.
CREATE FUNCTION pg_temp.ones(srid int, pixel_type text DEFAULT '64BF') RETURNS raster
RETURN ST_SetValue(ST_AddBand(ST_AddBand(ST_MakeEmptyRaster(3, 2, 10, 20, 0.5, 0.25, 0.1, 0, srid),
                                         pixel_type, 1, 7), '32BF'::text, 0.5), 1, 3, 2, NULL);

-- An acre is 43,560 square feet, a mile 5,280 feet, and a US survey foot 1200/3937 m.
SELECT is_close(ST_Value(pp_per(pg_temp.ones(srid), unit, coordinates), 1, 1, 1) / expected, 1, 1e-12,
                format('%s in SRID %s %s', unit, srid, coordinates))
FROM (VALUES (32617, 'km2', NULL, 1e6), (32617, 'ha', NULL, 1e4), (32617, 'm2', 'm', 1),
             (32617, 'mi2', NULL, 2589988.110336), (32617, ' Acre', NULL, 4046.8564224),
             (4326, 'km2', NULL, 1e6), (4807, 'ha', NULL, 1e4),
             (2222, 'acre', NULL, 43560), (2222, 'mi2', NULL, 5280 ^ 2),
             (2263, 'km2', NULL, (1000 * 3937 / 1200.0) ^ 2), (2263, 'm2', 'us-ft', (3937 / 1200.0) ^ 2),
             (0, 'ha', 'km', 0.01), (0, 'acre', 'ch', 10), (0, 'm2', 'um', 1e12))
     c (srid, unit, coordinates, expected);

SELECT ok(ST_DumpValues(per, 1) = '{{1e4, 1e4, 1e4}, {1e4, 1e4, NULL}}'
          AND ST_DumpValues(per, 2) = array_fill(5e3::float8, '{2, 3}')
          AND ST_MetaData(per) = ST_MetaData(given),
          'every band is converted, and NODATA and a skewed grid are kept: ' || pixel_type)
FROM unnest('{8BUI, 16BSI, 32BF, 64BF}'::text[]) pixel_type, pg_temp.ones(32617, pixel_type) given,
     pp_per(given, 'ha') per;

-- The same 300 places in a country of 400 km, in three reference systems.
CREATE TEMP TABLE country AS
SELECT srid, pp_per(pp_density(pp_make_pattern(ST_Transform(points, srid), ST_Transform(ST_Segmentize(region, 1e4), srid)),
                               5e4 / pp_metres_per_unit(srid), 1e4 / pp_metres_per_unit(srid), edge => 'diggle'), 'km2') AS heat,
       300 / ST_Area(ST_Transform(ST_Segmentize(region, 1e4), 4326)::geography) * 1e6 AS per_km2
FROM ST_MakeEnvelope(3e5, 4.3e6, 7e5, 4.7e6, 32618) region, ST_GeneratePoints(region, 300, 1) points,
     unnest('{32618, 2263, 4326}'::int[]) srid;
SELECT is_close(mean / per_km2, 1, 0.01, 'the mean is the count over the area on the ground, in SRID ' || srid)
FROM country, ST_SummaryStats(heat);
SELECT ok((SELECT count(*) FROM ST_PixelOfValue(heat, 1, max)) = 1
          AND (SELECT count(*) FILTER (WHERE h.count > 0) FROM ST_Histogram(heat, 1, 5) h) = 5
          AND (ST_SummaryStats(ST_Reclass(heat, 1, format('[0-%1$s]:0, (%1$s-1]:1', mean::numeric), '8BUI', 9))).sum
              BETWEEN (SELECT count(*) FROM ST_PixelAsCentroids(heat) WHERE val > mean + 1.2e-7)
                  AND (SELECT count(*) FROM ST_PixelAsCentroids(heat) WHERE val > mean),
          'PostGIS tells the values of a sparse map apart, in SRID ' || srid)
FROM country, ST_SummaryStats(heat);

-- The unit is read from the WKT, so the PROJ text is a second opinion.
SELECT is_empty(
    $$SELECT srid FROM (SELECT srid, proj4text, row_number() OVER (PARTITION BY unit, left(srtext, 7) ORDER BY srid), metres
                        FROM spatial_ref_sys, substring(proj4text FROM '\+(?:units|to_meter)=(\S+)') unit,
                             LATERAL (SELECT CASE unit WHEN 'm' THEN 1 WHEN 'km' THEN 1000 WHEN 'ft' THEN 0.3048
                                             WHEN 'us-ft' THEN 1200 / 3937.0 WHEN 'link' THEN 0.201168
                                             ELSE substring(unit FROM '^[0-9.]+$')::float8 END AS metres) m
                        WHERE metres IS NOT NULL AND proj4text !~ 'longlat') s
      WHERE CASE WHEN row_number <= 20 THEN abs(pp_metres_per_unit(srid) / metres - 1) > 1e-7 END$$,
    'each kind of unit and of definition in spatial_ref_sys is read');

INSERT INTO spatial_ref_sys (srid, proj4text, srtext) VALUES
    (900001, '+proj=utm +zone=18 +datum=WGS84 +units=us-ft +vunits=m', NULL),
    (900002, '+proj=utm +zone=18 +datum=WGS84 +to_meter=1/4', NULL),
    (900003, '+proj=utm +zone=18 +datum=WGS84', ''),
    (900004, NULL, 'LOCAL_CS["mine [UNIT[",LOCAL_DATUM["shaft",0],UNIT["foot",0.3048]]'),
    (900005, NULL, 'PROJCRS["p",BASEGEOGCRS["g",DATUM["d",ELLIPSOID["e",6378137,298.25,LENGTHUNIT["metre",1]]]],'
                   'CS[Cartesian,2],AXIS["x",east,LENGTHUNIT["yard",0.9144]]]'),
    (900006, '+proj=utm +zone=18 +units=furlong', NULL);
SELECT is_close(pp_metres_per_unit(srid), metres, 1e-15, 'a definition of one''s own: ' || srid)
FROM (VALUES (900001, 1200 / 3937.0), (900002, 0.25), (900003, 1), (900004, 0.3048), (900005, 0.9144)) c (srid, metres);

SELECT fails(format('SELECT %s', call), state, message, call)
FROM (VALUES ($$pp_per(pg_temp.ones(0), 'ha')$$, '22023', 'SRID 0 has no known unit.*coordinates =>'),
             ($$pp_per(pg_temp.ones(900099), 'ha')$$, '22023', 'SRID 900099'),
             ($$pp_per(pg_temp.ones(2263), 'ha', 'm')$$, '22023', 'unit of 1 m.*2263 is 0.3048'),
             ($$pp_per(pg_temp.ones(2263), 'km')$$, '22023', 'one of "km2", "ha", "m2", "mi2", "acre"'),
             ($$pp_per(pg_temp.ones(2263), NULL)$$, '22004', 'unit'),
             ($$pp_per(ST_MakeEmptyRaster(pg_temp.ones(2263)), 'ha')$$, '22023', 'no band 1'),
             ($$pp_per(ST_SetValue(pg_temp.ones(2263), 1, 2, 1, -1e308), 'ha')$$, '22023', 'column 2 and row 1.*NODATA'),
             ('pp_metres_per_unit(0)', '22023', 'ST_SetSRID'),
             ('pp_metres_per_unit(900006)', '22023', 'no known unit')) c (call, state, message);
SELECT is(pp_per(NULL, 'ha'), NULL, 'no raster gives none');

SELECT * FROM finish();
ROLLBACK;
