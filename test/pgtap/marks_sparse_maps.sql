-- Maps of ratios and local averages, where they rest on few points.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- A town of 1,000 homes, a tenth of them cases, and one stray case far from it.
CREATE TEMP TABLE home AS
SELECT geom, CASE WHEN path[1] % 10 = 0 THEN 'case' ELSE 'control' END AS type
FROM ST_Dump(ST_GeneratePoints(ST_MakeEnvelope(10, 10, 30, 30), 1000, 1))
UNION ALL SELECT ST_Point(81, 81), 'case';
CREATE TEMP TABLE town AS
SELECT pp_pattern(geom, ST_MakeEnvelope(0, 0, 100, 100), type, (type = 'case')::int) AS homes FROM home;

-- Each home counts by its kernel, which is 1 at the home itself.
CREATE TEMP TABLE place AS
SELECT x, y, sum(exp(-least(ST_Distance(geom, ST_Point(2 * x - 1, 101 - 2 * y)) ^ 2 / (2 * 3 ^ 2), 500))) AS points
FROM generate_series(1, 50) x, generate_series(1, 50) y, home WHERE x = 10 OR x = 41 GROUP BY x, y;

CREATE TEMP TABLE map AS
SELECT name, least, rast FROM town, unnest('{NULL, 0, 0.5, 5, 50}'::float8[]) least, LATERAL (VALUES
    ('probability', pp_relative_risk(homes, 'case', sigma => 3, nsim => 19, seed => 1, pixel_size => 2, min_points => least)),
    ('mean', pp_mark_smooth(homes, 3, pixel_size => 2, min_points => least)),
    ('variance', pp_mark_smooth(homes, 3, 'variance', 2, min_points => least))) maps (name, rast);

SELECT ok(bool_and(ST_Value(rast, band, x, y) IS NOT DISTINCT FROM CASE WHEN points > least THEN ST_Value(whole, band, x, y) END)
          AND bool_or(ST_Value(rast, band, x, y) IS NOT NULL),
          format('%s: exactly the pixels with under %s points are hidden, in every band', name, least))
FROM map JOIN (SELECT name, rast AS whole FROM map WHERE least IS NULL) w USING (name),
     generate_series(1, ST_NumBands(rast)) band, place
WHERE least IS NOT NULL GROUP BY name, least;

SELECT is(ST_Value(rast, 1, ST_Point(85, 85)), CASE WHEN least IS NULL THEN 1::float8 END,
          format('%s: the stray case paints a disc unless a least number is given', name))
FROM map WHERE name <> 'variance' AND coalesce(least, 5) = 5;

SELECT ok(ST_Value(rast, 1, ST_Point(21, 21)) IS NOT NULL AND ST_Value(rast, 1, ST_Point(21, 37)) IS NULL,
          'the other scales are hidden alike: ' || scale)
FROM town, unnest('{ratio, log_ratio}'::text[]) scale,
     pp_relative_risk(homes, 'case', sigma => 3, scale => scale, pixel_size => 2, min_points => 5) rast;

SELECT is(ST_Count(pp_relative_risk(pp_make_pattern('MULTIPOINT(4 4, 5 5, 6 6, 14 4, 15 5)', ST_MakeEnvelope(0, 0, 20, 10),
                                                    '{a, b, b, a, b}'), 'a', sigma => 0.1, pixel_size => 10, min_points => 2.5)),
          1::bigint, 'under a kernel narrower than a pixel, the points in the pixel are counted');

SELECT fails($$SELECT pp_relative_risk(homes, 'case', min_points => -1) FROM town$$, '22023',
             'min_points must be 0 or more, not -1', 'a negative number is refused');

SELECT * FROM finish();
ROLLBACK;
