-- Distances, zones and tiled rasters as covariates.
BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE FUNCTION fit_with(pattern pointpattern, formula text, covariate pp_covariate)
RETURNS pp_model LANGUAGE sql RETURN pp_fit(pattern, formula, ARRAY[covariate]);

-- The pixels of a coarse prediction.
CREATE FUNCTION pixels(model pp_model) RETURNS TABLE (geom geometry, val float8) LANGUAGE sql
BEGIN ATOMIC
    SELECT p.geom, p.val FROM ST_PixelAsCentroids(pp_predict(model, 3.1), 1) p;
END;

-- ---- Distances ----
CREATE TABLE feature (name text, geom geometry);
INSERT INTO feature VALUES
    ('a point', 'POINT Z(30 50 7)'),
    ('lines', 'MULTILINESTRING((-20 10, 50 45, 120 30), (10 70, 60 70))'),
    ('a polygon with a hole', 'POLYGON((10 10, 10 60, 70 60, 70 10, 10 10), (30 20, 60 20, 50 50, 30 20))'),
    ('a mixture with overlaps', 'GEOMETRYCOLLECTION(POINT(90 70), POLYGON((5 5, 50 5, 50 40, 5 5)),
         LINESTRING(0 60, 40 75), POLYGON((30 0, 70 0, 70 30, 30 30, 30 0)), POINT EMPTY)'),
    ('a far feature', 'LINESTRING(-300 0, -200 500)');

SELECT ok(max(abs(ln(p.val) + (SELECT min(ST_Distance(p.geom, d.geom)) FROM ST_Dump(f.geom) d))) < 1e-9,
          'the distance to ' || name || ' is that of ST_Distance')
FROM feature f, pixels(fit_with(scatter(shape('rectangle'), 9), 'offset(-d / 1) - 1',
                                pp_distance_covariate('d', f.geom)::text::pp_covariate)) p
GROUP BY name;

-- A step at a distance is a ratio of counts to areas.
CREATE TABLE hub AS SELECT ST_GeneratePoints(shape('rectangle'), 30, 5) AS geom;
SELECT is_close(c.estimate, ln(near / area * (ST_Area(s.geom) - area) / (3000 - near)),
                0.01 * c.std_error, 'a step around many points in ' || s.name)
FROM shape s, hub, scatter(s.geom, 3000) pattern,
     ST_Area(ST_Intersection(s.geom, ST_Buffer(hub.geom, 4, 256))) area,
     LATERAL (SELECT count(*) AS near FROM pp_points(pattern) p WHERE ST_DWithin(p.geom, hub.geom, 4)) n,
     pp_coef(fit_with(pattern, 'I(d < 4)', pp_distance_covariate('d', hub.geom))) c
WHERE c.term = 'I(d < 4)TRUE' AND s.name IN ('rectangle', 'holes');

-- Along a line through the middle of a strip of half-width 40, d^b has b = -1 - 1 / mean(ln(d / 40)).
CREATE TABLE crowd AS
SELECT (i * 0.618034 - floor(i * 0.618034)) * 80 AS along, 40 * ((i - 0.5) / 2000) ^ 1.5 * (-1) ^ i AS off
FROM generate_series(1, 2000) i;
SELECT is_close(c.estimate, (SELECT -1 - 1 / avg(ln(abs(off) / 40)) FROM crowd), 0.01 * c.std_error,
                'a power of the distance to a line at ' || degrees || ' degrees')
FROM unnest(ARRAY[0, 90, 30]) degrees, radians(degrees) angle,
     LATERAL (SELECT pp_pattern(ST_Rotate(ST_MakePoint(along, off), angle),
                                ST_Rotate(ST_MakeEnvelope(0, -40, 80, 40), angle)) AS pattern FROM crowd) p,
     pp_coef(fit_with(pattern, 'log(d)',
                      pp_distance_covariate('d', ST_Rotate('LINESTRING(0 0, 80 0)'::geometry, angle)))) c
WHERE c.term = 'log(d)';

-- Around one point, exp(-b d) has b = 2 / mean(d), however small the cluster is.
CREATE TABLE spot AS
SELECT ST_Translate(ST_GeneratePoints(ST_Buffer('POINT(0 0)'::geometry, 5), 500, 1), 503000, 9004000) AS geom,
       ST_MakePoint(503000, 9004000) AS centre;
SELECT is_close(c.estimate, (SELECT -2 / avg(ST_Distance(d.geom, centre)) FROM ST_Dump(spot.geom) d),
                0.01 * c.std_error, 'a tight cluster at large coordinates')
FROM spot, pp_coef(fit_with(pp_make_pattern(geom, ST_MakeEnvelope(500000, 9000000, 510000, 9010000)),
                            'd', pp_distance_covariate('d', centre))) c
WHERE c.term = 'd';

-- ---- Zones ----
CREATE TABLE zone AS
SELECT (ARRAY['é <b>', 'a', 'Z'])[1 + d.path[1] % 3] AS label, d.geom
FROM hub, ST_Dump(ST_VoronoiPolygons(hub.geom)) d;
CREATE TABLE soil AS SELECT pp_zone_covariate('soil', array_agg(geom), array_agg(label)) AS soil FROM zone;

SELECT ok(count(*) = 3 AND max(abs(estimate - ln(n / area)) / std_error) < 1e-6,
          'each level has its count over its area in ' || s.name)
FROM shape s, soil, scatter(s.geom, 600) pattern,
     pp_coef(fit_with(pattern, 'soil - 1', soil::text::pp_covariate)) c,
     LATERAL (SELECT ST_Union(geom) AS level FROM zone WHERE 'soil' || label = term) z,
     ST_Area(ST_Intersection(level, s.geom)) area,
     LATERAL (SELECT count(*) AS n FROM pp_points(pattern) p WHERE ST_Intersects(p.geom, level)) n
GROUP BY s.name;

-- One point in the middle of each unit square of a 10 by 10 box, but none right of x = 8.
CREATE TABLE orchard AS
SELECT pp_pattern(ST_MakePoint(i + 0.5, j + 0.5), ST_MakeEnvelope(0, 0, 10, 10)) AS pattern
FROM generate_series(0, 7) i, generate_series(0, 9) j;
CREATE FUNCTION strip(a float8, b float8) RETURNS geometry LANGUAGE sql
RETURN ST_MakeEnvelope(a, 0, b, 10);
CREATE FUNCTION strips(zones geometry[], labels text[]) RETURNS pp_model LANGUAGE sql
RETURN (SELECT fit_with(pattern, 'z', pp_zone_covariate('z', zones, labels)) FROM orchard);
CREATE FUNCTION ratios(model pp_model) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(term || '=' || coalesce(round(exp(estimate)::numeric, 3)::text, 'NULL'), ' ')
               || ' n=' || min(s.n) || ' ' || bool_and(s.converged)
        FROM pp_coef(model), pp_fit_summary(model) s);

SELECT is(ratios(strips(zones, labels)), expected, description) FROM (VALUES
    (ARRAY[strip(0, 6), strip(0, 10)], '{b,a}'::text[], '(Intercept)=0.500 zb=2.000 n=80 true',
     'the first zone wins, and the first label is the baseline'),
    (ARRAY[strip(0, 2.5), strip(2.5, 10)], '{a,b}', '(Intercept)=1.200 zb=0.556 n=80 true',
     'a point on a border goes to the first zone'),
    (ARRAY[strip(0, 2), strip(6, 10)], '{a,b}', '(Intercept)=1.000 zb=0.500 n=40 true',
     'places in no zone are left out'),
    (ARRAY[strip(2, 6), strip(0, 4), strip(4, 10)], '{NULL,a,b}', '(Intercept)=1.000 zb=0.500 n=40 true',
     'so are those of a NULL label'),
    (ARRAY[strip(0, 4), strip(4, 8), strip(8, 10)], '{a,b,c}',
     '(Intercept)=1.000 zb=1.000 zc=NULL n=80 false', 'a level without points'),
    (ARRAY[strip(0, 6), strip(6, 10), NULL, 'POLYGON EMPTY'], '{a,c,b,d}',
     '(Intercept)=1.000 zb=NULL zc=0.500 zd=NULL n=80 false', 'levels without polygons'),
    (ARRAY[strip(-5, 0), strip(0, 6), strip(6, 10)], '{a,b,c}',
     '(Intercept)=1.000 za=NULL zc=0.500 n=80 false', 'a level beyond the region is no baseline'),
    (ARRAY[strip(8, 10), strip(0, 8)], '{a,b}', '(Intercept)=NULL zb=NULL n=80 false',
     'a baseline without points'),
    (ARRAY[strip(0, 10)], '{a}', '(Intercept)=0.800 n=80 true', 'a single level'),
    (ARRAY[ST_Expand(ST_MakePoint(3.5, 4.5), 0.001), strip(0, 10)], '{b,a}',
     '(Intercept)=0.790 zb=316455.684 n=80 true', 'a tiny zone')
) cases(zones, labels, expected, description);
SELECT ok(strips(ARRAY[strip(20, 30)], '{a}') IS NULL, 'zones that miss the region give no fit');
SELECT is(pp_count(pp_simulate(strips(ARRAY[strip(-5, 0), strip(0, 10)], '{b,a}'), strip(-5, 0.001), 1))::int,
          0, 'a level that was not fitted is not simulated as the baseline');

-- ---- Simulation. A fit matches each level's count, and the sum of the distances. ----
CREATE TABLE trial AS
SELECT pattern, f.geom, pp_fit(pattern, 'soil + d', ARRAY[soil, pp_distance_covariate('d', f.geom)]) AS model
FROM soil, feature f, pp_make_pattern(ST_Collect(ST_GeneratePoints(shape('rectangle'), 100, 1),
         ST_GeneratePoints(ST_Intersection(ST_Buffer(f.geom, 2), (SELECT ST_Union(geom) FROM zone WHERE label = 'a')), 400, 2)),
         shape('rectangle')) pattern
WHERE f.name = 'a polygon with a hole';
CREATE FUNCTION statistics(pattern pointpattern) RETURNS TABLE (name text, value float8) LANGUAGE sql
BEGIN ATOMIC
    SELECT v.* FROM trial, pp_points(pattern) p JOIN zone z ON ST_Intersects(z.geom, p.geom),
         LATERAL (VALUES (z.label, 1), ('distances', ST_Distance(p.geom, trial.geom))) v;
END;
SELECT ok(abs(s.total - o.total) < 4 * sqrt(s.variance / 20), 'simulations match the sum of ' || name)
FROM (SELECT name, sum(value) AS total FROM trial, statistics(pattern) GROUP BY name) o
LEFT JOIN (SELECT name, sum(value) / 20 AS total, sum(value ^ 2) / 20 AS variance
           FROM trial, generate_series(1, 20) seed, statistics(pp_simulate(model, seed => seed))
           GROUP BY name) s USING (name);
SELECT results_eq('SELECT p.val FROM trial, pixels(model::text::pp_model) p',
                  'SELECT p.val FROM trial, pixels(model) p', 'such a model survives a dump');

-- ---- A tiled raster table, by the recipe of docs/methods/models.md ----
CREATE TABLE slope_tile AS SELECT ST_Tile(grad, 32, 32) AS rast FROM terrain;
CREATE TABLE corner AS SELECT geom, pp_make_pattern((SELECT ST_Collect(geom) FROM tree), geom) AS pattern
FROM ST_GeomFromText('POLYGON((30 20, 601 90, 250 480, 30 20))') geom;
SELECT results_eq(
    $$SELECT c.estimate::float4 FROM corner, pp_coef(fit_with(pattern, 'slope', (
          SELECT pp_raster_covariate('slope', ST_Union(t.rast))
          FROM slope_tile t WHERE t.rast && pp_region(pattern)))) c$$,
    $$SELECT c.estimate::float4
      FROM corner, terrain, pp_coef(fit_with(pattern, 'slope', pp_raster_covariate('slope', grad))) c$$,
    'the tiles that meet the region give the fit of the whole raster');

-- ---- Wrong input ----
SELECT fails('SELECT ' || call, state, pattern, call) FROM (VALUES
    ($$pp_distance_covariate('d', NULL)$$, '22004', 'features'),
    ($$pp_distance_covariate('d', 'POINT EMPTY')$$, '22023', 'features is empty'),
    ($$pp_distance_covariate('d', 'POINT(NaN 1)')$$, '22023', 'NaN'),
    ($$pp_distance_covariate('x', 'POINT(0 0)')$$, '22023', 'cannot be called "x"'),
    ($$pp_distance_covariate('d', 'POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))')$$, '22023', 'ST_MakeValid'),
    ($$fit_with(sample('bei'), 'd', pp_distance_covariate('d', 'SRID=32617;POINT(0 0)'))$$, '22023', '32617.*ST_Transform'),
    ($$strips(ARRAY[strip(0, 1)], '{a,b}')$$, '22023', '1 zones but 2 labels'),
    ($$strips(ARRAY[strip(0, 1)], '{NULL}')$$, '22023', 'no zone has a label'),
    ($$strips('{}', '{}')$$, '22023', 'no polygon'),
    ($$strips(ARRAY[strip(0, 1), 'POINT(0 0)'], '{a,b}')$$, '22023', 'zone 2 must be a polygon'),
    ($$strips(ARRAY[strip(0, 1), ST_SetSRID(strip(1, 2), 32617)], '{a,b}')$$, '22023', '32617 for zone 2'),
    ($$strips(array_agg(strip(i, i + 1)), array_agg(i::text)) FROM generate_series(0, 4000) i$$, '54000', '4001 levels')
) cases(call, state, pattern);
SELECT fails(format('SELECT fit_with(pattern, %L, soil) FROM orchard, soil', formula), state, pattern, formula)
FROM (VALUES
    ('log(soil)', '22023', 'soil is a factor'), ('I(soil * 2)', '22023', 'soil is a factor'),
    ('I(soil == 1)', '22023', 'soil is a factor'), ('offset(soil)', '22023', 'soil is a factor'),
    ('polynom(soil, 2)', '22023', 'is a factor'), ('harmonic(soil, x, 1)', '22023', 'is a factor'),
    ('I(soil < "a")', '22023', 'is a factor'), ('I(x == "a")', '22023', '"a" is a label'),
    ('I(soil == "b")', '42704', 'no level "b".*"Z", "a"'), ('"soil"', '42601', 'backquotes'),
    ('I(soil == "a)', '42601', 'position 11: the quote')
) cases(formula, state, pattern);

SELECT * FROM finish();
ROLLBACK;
