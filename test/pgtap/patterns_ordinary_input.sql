-- Input as tables really hold it gives the result of its clean form, or a plain error.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- ---- Lines and points beside polygons ----

CREATE TABLE repaired AS
SELECT name, region, ST_CollectionExtract(region, 3) AS clean
FROM (VALUES ('a spike', 'POLYGON((0 0, 4 0, 4 4, 9 9, 4 4, 0 4, 0 0))'),
             ('a point first', 'GEOMETRYCOLLECTION(POINT(9 9), POLYGON((0 0, 4 0, 4 4, 0 0), (2 1, 3 1, 3 2, 2 1)))'),
             ('nested', 'GEOMETRYCOLLECTION(POLYGON((0 0, 2 0, 2 2, 0 0)),
                         GEOMETRYCOLLECTION(LINESTRING(0 0, 9 9), POLYGON((3 0, 5 0, 5 2, 3 0))))')) given (name, wkt),
     ST_MakeValid(wkt::geometry) region;
SELECT ok(every(GeometryType(region) = 'GEOMETRYCOLLECTION' AND ST_NPoints(region) > ST_NPoints(clean)),
          'each region holds more than polygons')
FROM repaired;

CREATE FUNCTION same_when_clean(expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    same boolean;
BEGIN
    EXECUTE format('SELECT every((%s)::text = (%s)::text) FROM repaired, pp_sim_uniform(ST_MakeEnvelope(0, 0, 9, 9), 99, 1) p',
                   replace(expression, '@', 'region'), replace(expression, '@', 'clean')) INTO same;
    RETURN ok(same, 'lines and points are passed over in ' || expression);
END
$$;
SELECT same_when_clean(expression) FROM unnest(ARRAY[
    'SELECT pp_pattern(geom, @) FROM pp_points(p)',
    'SELECT pp_pattern(geom::geography, @::geography) FROM pp_points(p)',
    'SELECT pp_pattern(geom, CASE WHEN id % 2 = 0 THEN @ ELSE clean END) FROM pp_points(p)',
    'SELECT pp_quadrat_partial(geom, @, 2, 2) FROM pp_points(p)',
    'pp_sim_uniform(@, 5, 1)', 'pp_subset(p, @)', 'pp_expected_count(pp_fit(p), @)',
    $$pp_zone_covariate('z', ARRAY[@], '{a}')$$, 'ARRAY(SELECT observed FROM pp_quadrat_counts(p, tiles => ARRAY[@]))'
]) expression;
SELECT fails($$SELECT pp_sim_uniform('GEOMETRYCOLLECTION(POLYGON EMPTY, LINESTRING(0 0, 1 1))', 5)$$, '22023',
             'must be a polygon, but it holds a LINESTRING', 'without a polygon they are still refused');

-- ---- Points of two NaNs, which WKB spells as it does empty ones ----

SELECT fails(format('SELECT %s FROM ST_MakeEnvelope(0, 0, 9, 9) region, coalesce(%s) geom', call, points), '22023', 'must be finite.*NaN',
             points || ' in ' || call)
FROM unnest(ARRAY['pp_pattern(geom, region)', 'pp_pattern(geom::geography, region::geography)', 'pp_make_pattern(geom, region)',
                  'pp_quadrat_partial(geom, region, 2, 2)', 'pp_distance_raster(geom, region)']) call,
     unnest(ARRAY[$$ST_MakePoint('NaN', 'NaN')$$, $$ST_Collect(ST_MakePoint(1, 1), ST_MakePoint('NaN', 'NaN'))$$]) points;
SELECT is(pp_count(pp_make_pattern('MULTIPOINT(1 1, EMPTY)', ST_MakeEnvelope(0, 0, 9, 9))), 1::bigint, 'an empty part is skipped');

-- ---- Untyped literals that are taken for stored values ----

SELECT fails(format('SELECT pp_distance_raster(%L, pixel_size => 1)', literal), '22P0.', 'cast it.*::geometry', 'a hint to cast ' || literal)
FROM unnest(ARRAY['LINESTRING(0 0,5 5)', 'SRID=4326;POINT(1 1)', 'LINESTRING(0 0,5 5)'::geometry::text]) literal;

-- ---- Units and origins ----

CREATE TABLE moved AS
SELECT k, origin, pp_pattern(id, ST_Affine(geom, k, 0, 0, k, origin, 18 * origin),
                             ST_Affine(ST_MakeEnvelope(0, 0, 200, 200), k, 0, 0, k, origin, 18 * origin), NULL, mark) AS p
FROM sample_point, (VALUES (1::float8, 0::float8), (1e-6, 0), (1e3, 0), (1, 500000)) v (k, origin)
WHERE dataset = 'longleaf' AND id % 3 = 0 GROUP BY k, origin;

CREATE FUNCTION spread(expression text, OUT result float8) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT max(v) / min(v) - 1 FROM (SELECT (%s) AS v FROM moved) s HAVING count(v) = 4', expression) INTO result;
END
$$;
SELECT is_close(spread(expression), 0, 1e-6, 'no unit or origin changes ' || expression) FROM unnest(ARRAY[
    'SELECT avg(estimate) / k FROM pp_l_inhom(p)', 'SELECT avg(estimate) FROM pp_pcf(p)',
    'SELECT avg(estimate) FROM pp_mark_correlation(p)', $$pp_bandwidth(p, 'likelihood') / k$$,
    $$SELECT max * k * k FROM ST_SummaryStats(pp_predict(pp_fit(p, 'polynom(x, y, 3)')))$$,
    $$SELECT max FROM ST_SummaryStats(pp_krige(p, pp_covariance('exponential', 20 * k, 300, 50), pixel_size => 20 * k))$$
]) expression;

SELECT * FROM finish();
ROLLBACK;
