BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE FUNCTION square() RETURNS geometry IMMUTABLE RETURN ST_MakeEnvelope(0, 0, 10, 10);

CREATE FUNCTION collect(points text[], region geometry DEFAULT square()) RETURNS pointpattern
RETURN (SELECT pp_pattern(point::geometry, region) FROM unnest(points) point);

CREATE FUNCTION listing(p pointpattern) RETURNS text
RETURN (SELECT string_agg(concat_ws(':', id, ST_X(geom), type, mark), ' ') FROM pp_points(p));

CREATE FUNCTION result_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    line text;
    lines text := '';
BEGIN
    FOR line IN EXECUTE query LOOP
        lines := lines || line;
    END LOOP;
    RETURN lines;
END
$$;

-- Every form

CREATE TYPE leaf AS ENUM ('broad', 'needle');
CREATE TABLE pair AS
SELECT * FROM (VALUES (7, ST_MakePoint(2, 2), 'b', 1.5), (9, ST_MakePoint(1, 1), 'a', NULL))
              v(id, geom, type, mark);

SELECT is(result_of(format('SELECT listing(pp_pattern(%s)) FROM pair', arguments)), expected,
          arguments)
FROM (VALUES ('geom, square()', '1:1 2:2'),
             ('geom, square(), type', '1:1:a 2:2:b'),
             ('geom, square(), type, mark', '1:1:a 2:2:b:1.5'),
             ('geom, square(), NULL, mark', '1:1 2:2:1.5'),
             ('id, geom, square()', '9:1 7:2'),
             ('id, geom, square(), type', '9:1:a 7:2:b'),
             ('id, geom, square(), type, mark', '9:1:a 7:2:b:1.5'),
             ('geom, square(), type::char(4)', '1:1:a 2:2:b'),
             ('geom, square(), id', '1:1:9 2:2:7'),
             ('geom, square(), id = 7', '1:1:false 2:2:true'),
             ($$geom, square(), 'needle'::leaf$$, '1:1:needle 2:2:needle'),
             ($$geom, square(), nullif(type, 'a')$$, '1:1 2:2:b'),
             ($$geom, square(), 'é "<''> '::text$$, $$1:1:é "<'>  2:2:é "<'> $$),
             ($$geom, square(), ''::text$$, '1:1: 2:2:')) c(arguments, expected);

SELECT is(pp_make_pattern('MULTIPOINT(2 2, 1 1)', square(), '{b,a}', '{1.5,NULL}')::text,
          pp_pattern(geom, square(), type, mark)::text, 'pp_make_pattern gives the same') FROM pair;
SELECT is(listing(pp_make_pattern('MULTIPOINT(2 2, EMPTY, 1 1)', square(), '{b,a}')), '1:1:a 2:2:b',
          'an empty part takes no type');
SELECT ok(ST_Equals(pp_region(pp_pattern(geom)), pp_ripley_rasson(ST_Collect(geom)))
          AND pp_count(pp_pattern(geom)) = 3604, 'without a region, it is estimated') FROM tree;
SELECT is(pp_pattern(geom)::text, NULL, 'which takes points that span an area') FROM pair;
SELECT lives_ok($$SELECT pp_pattern(ST_MakePoint(i, 1000 + i % 2 * ulps * 2 ^ -43))
                  FROM generate_series(1, 3) i, generate_series(1, 80) ulps GROUP BY ulps$$,
                'or that span more than their rounding');
SELECT is(pp_pattern(geom, square())::text, NULL, 'no rows give NULL') FROM pair WHERE false;
SELECT ok(pp_count(NULL) IS NULL AND pp_region(NULL) IS NULL AND listing(NULL) IS NULL,
          'a NULL pattern gives NULL or no rows');

-- Awkward points and regions give the bytes of the clean form

SELECT is(collect(points)::text, collect('{POINT(0 2),POINT(3 4)}')::text, points::text)
FROM (VALUES (ARRAY['POINT(3 4)', 'POINT(-0 2)']),
             (ARRAY['MULTIPOINT(3 4, 0 2)']),
             (ARRAY['GEOMETRYCOLLECTION(POINT(0 2), MULTIPOINT(3 4), LINESTRING EMPTY)']),
             (ARRAY['POINT Z(0 2 9)', 'POINT M(3 4 9)']),
             (ARRAY['POINT ZM(0 2 9 9)', 'MULTIPOINT Z(3 4 9)']),
             (ARRAY[NULL, 'POINT(0 2)', 'POINT EMPTY', 'SRID=4326;POLYGON EMPTY', 'POINT(3 4)']))
     c(points);
SELECT is(pp_pattern(postgis_addbbox(geom), square())::text, pp_pattern(geom, square())::text,
          'points that carry a box') FROM pair;
SELECT ok(pp_count(p) = 0 AND ST_Equals(pp_region(p), square()), 'only NULL and EMPTY: no points')
FROM collect(ARRAY[NULL, 'POINT EMPTY']) p;

SELECT is(collect('{POINT(3 4)}', region)::text, collect('{POINT(3 4)}')::text,
          left(ST_AsText(region), 70))
FROM unnest(ARRAY[
    'POLYGON((10 10, 10 0, 0 0, 0 10, 10 10))',
    'POLYGON((5 0, 10 0, 10 0, 10 10, 0 10, 0 3, 0 0, 5 0))',
    'POLYGON Z((0 0 1, 10 0 2, 10 10 3, 0 10 4, 0 0 1))',
    'MULTIPOLYGON(((0 0, 10 0, 10 10, 0 10, 0 0)))',
    'GEOMETRYCOLLECTION(POLYGON((0 0, 10 0, 0 10, 0 0)), TRIANGLE((10 10, 10 0, 0 10, 10 10)))',
    'CURVEPOLYGON((0 0, 10 0, 10 10, 0 10, 0 0))',
    ST_Segmentize(square(), 0.007)]::geometry[]) region;

SELECT ok(ST_Equals(pp_region(p), geom) AND pp_count(p) = ST_NPoints(ST_Segmentize(geom, 3)),
          'the region is kept whole, and points on its boundary are inside: ' || name)
FROM (SELECT name, ST_Translate(geom, dx, dy) AS geom
      FROM shape, (VALUES (0, 0), (500000, 9000000)) o(dx, dy)) s,
     pp_make_pattern(ST_Points(ST_Segmentize(geom, 3)), geom) p;
SELECT ok(ST_Equals(pp_region(collect('{POINT(0 0)}', disc)), ST_CurveToLine(disc)),
          'curves are straightened as by ST_CurveToLine')
FROM ST_GeomFromText('CURVEPOLYGON(CIRCULARSTRING(-1 0, 1 0, -1 0))') disc;
SELECT is(pp_count(pp_make_pattern(ST_Scale('MULTIPOINT(5 5, 30 30, 20 30)', unit, unit),
                                   ST_Scale(shape('holes'), unit, unit))), 2::bigint,
          'a point in a hole is dropped, in units of ' || unit)
FROM unnest('{1e-6,1,1000}'::float8[]) unit;
SELECT is(pp_count(collect('{POINT(1 1),POINT(1 1),POINT(11 1)}')), 2::bigint,
          'coincident points are kept, and outside ones dropped');
SELECT ok(ST_SRID(pp_region(p)) = 32617 AND ST_SRID(geom) = 32617, 'the SRID comes back')
FROM scatter(ST_SetSRID(square(), 32617), 1) p, pp_points(p);

-- Any order, any plan

CREATE TABLE crowd AS
SELECT i % 1000 AS id, i % 3 AS part, ST_MakePoint(i % 11, i % 7) AS geom,
       nullif(i % 13, 0) AS type, nullif(i % 5, 0)::float8 AS mark, i
FROM generate_series(1, 30000) i;
CREATE TABLE coast (part int, geom geometry);
ALTER TABLE coast ALTER geom SET STORAGE external;
INSERT INTO coast
SELECT part, ST_Buffer('POINT(5 5)'::geometry, 5 + part, 200) FROM generate_series(0, 2) part;
CREATE TABLE packed AS SELECT ST_Segmentize(square(), 1 / 16.0) AS geom;
ANALYZE crowd, coast;

CREATE TABLE plan AS
SELECT query, result_of(query) AS serial FROM unnest(ARRAY[
    'SELECT md5(pp_pattern(id, geom, (SELECT geom FROM coast WHERE part = 0), type, mark)::text)
     FROM crowd',
    'SELECT md5(pp_pattern(geom)::text) FROM crowd',
    'SELECT md5(pp_pattern(geom, ST_MakeEnvelope(0, 0, 9, 9), type)::text) FROM crowd
     WHERE i + 0 < 2',
    'SELECT md5(pp_pattern(geom, ST_MakeEnvelope(0, 0, 9, 9), type)::text) FROM crowd
     GROUP BY part ORDER BY part',
    'SELECT md5(pp_pattern(id, geom, ST_MakeEnvelope(0, 0, 9, 9), type)::text
                || pp_pattern(id, geom, ST_MakeEnvelope(0, 0, 9, 9), type)::text
                || (pp_pattern(id, geom, ST_MakeEnvelope(0, 0, 9, 9), type) FILTER (WHERE i < 9))::text)
     FROM crowd']) query;

SELECT is(array_agg(ST_Area(pp_region(pp_make_pattern('POINT(5 5)', geom)))::float4),
          array_agg(ST_Area(geom)::float4), 'a remembered region is not mistaken for another')
FROM (SELECT geom FROM coast, generate_series(1, 2) ORDER BY part) twice;
SELECT fails($$SELECT pp_make_pattern(square(), 'POINT(1 1)')$$, '22023', 'points come first',
             'swapped arguments are called that');
SELECT fails($$SELECT pp_quadrat_counts(sample('cells'), tiles => ARRAY['POINT(0 0)'::geometry])$$,
             '22023', 'POINT HINT: Make areas', 'but a point as a tile is not');

SELECT is(pp_pattern(id, geom, square(), type, mark ORDER BY md5(i::text))::text,
          pp_pattern(id, geom, square(), type, mark)::text, 'the order of rows leaves no trace')
FROM crowd;
SELECT results_eq($$SELECT type FROM pp_points(
                        (SELECT pp_pattern(i, 'POINT(1 1)'::geometry, square(),
                         'long stem é' || i / 2)::text
                         FROM crowd)::pointpattern)$$,
                  $$SELECT 'long stem é' || i / 2 FROM crowd ORDER BY i$$, 'thousands of types');
SELECT is(pp_pattern(crowd.geom, coast.geom)::text,
          (SELECT pp_pattern(c.geom, (SELECT geom FROM coast k WHERE k.part = crowd.part))::text
           FROM crowd c WHERE c.part = crowd.part),
          'a toasted region gives the same by join as by subquery')
FROM crowd JOIN coast USING (part) GROUP BY crowd.part;
SELECT is(pp_pattern(pair.geom, packed.geom)::text, pp_pattern(pair.geom, square())::text,
          'and so does a compressed one') FROM pair, packed;
SELECT lives_ok('SELECT pp_pattern(geom, CASE id WHEN 7 THEN square() ELSE ST_Reverse(square()) END)
                 FROM pair', 'one region may be spelled in two ways');
SELECT results_eq('SELECT pp_count(pp_pattern(geom, square()) OVER (ORDER BY i)),
                          pp_count(pp_pattern(geom, square()) OVER (ORDER BY i ROWS 1 PRECEDING))
                   FROM crowd WHERE i <= 3',
                  'VALUES (1::bigint, 1::bigint), (2, 2), (3, 2)', 'it is a window function too');

SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
-- A loop over EXECUTE never runs in parallel, but CREATE TABLE AS does.
CREATE FUNCTION parallel_result_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    plan text := result_of('EXPLAIN ANALYZE CREATE TABLE outcome AS ' || query);
    outcome text := result_of('TABLE outcome');
BEGIN
    DROP TABLE outcome;
    RETURN CASE WHEN plan ~ 'Workers Launched: [1-9].*Partial \w*Aggregate'
    THEN outcome ELSE plan END;
END
$$;
SELECT is(parallel_result_of(query), serial, 'a parallel plan gives the same bytes') FROM plan;
SET LOCAL max_parallel_workers_per_gather = 0;

-- Stored values

SELECT is(pattern::text::pointpattern::text, pattern::text, dataset || ' survives as text')
FROM sample;
CREATE TABLE stored AS SELECT pp_pattern(id, geom, square(), type, mark)::text AS hex FROM pair;
SELECT fails(format('SELECT (%s)::pointpattern FROM stored', damage), state, message, damage)
FROM (VALUES ('left(hex, -16)', '22P03', 'truncated'),
             ('left(hex, 0)', '22P03', 'truncated'),
             ('left(hex, -1)', '22P02', 'damaged or truncated'),
             ($$hex || '00'$$, '22P03', 'bytes follow its end'),
             ($$'POINT(1 1)' || hex$$, '22P02', 'hexadecimal'),
             ($$overlay(hex PLACING '01' FROM 41)$$, '22P03', 'checksum'),
             ($$overlay(hex PLACING '03' FROM 1)$$, '0A000', 'version 3.*version 2'),
             ($$overlay(hex PLACING '51' FROM 5)$$, '22P03', 'not a pointpattern'))
     c(damage, state, message);

CREATE FUNCTION refusal(hex text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM hex::pointpattern;
    RETURN 'accepted';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END
$$;
SELECT is_empty($$SELECT place, digit, state
                  FROM stored, generate_series(5, length(hex)) place,
                   unnest('{0,8,f}'::text[]) digit,
                       refusal(overlay(hex PLACING digit FROM place)) state
                  WHERE substr(hex, place, 1) <> digit AND state <> '22P03'$$,
                'any changed digit is reported as damage');

-- Errors

SELECT fails(format('SELECT collect(%L)', points), '22023', message, points::text)
FROM (VALUES (ARRAY['SRID=32617;POINT(1 1)'], '32617 for the points but 0 .*ST_Transform'),
             (ARRAY['SRID=32617;POINT(1 1)', 'SRID=32618;MULTIPOINT(1 1)'],
              '32617 .* but 32618 .*ST_Transform'),
             (ARRAY['LINESTRING(0 0, 1 1)'],
              'LINESTRING among the points.*ST_Centroid.*ST_DumpPoints'),
             (ARRAY['GEOMETRYCOLLECTION(POINT(1 1), POLYGON((0 0, 1 0, 0 1, 0 0)))'],
              'POLYGON among'),
             (ARRAY[ST_MakePoint('NaN', 1)::text], 'x = NaN'),
             (ARRAY[ST_MakePoint(1, '-Infinity')::text], 'y = -Infinity'),
             (ARRAY['POINT(1e300 1)'], '1e\+300 is beyond')) c(points, message);

SELECT fails(format($$SELECT collect('{POINT(1 1)}', %L)$$, region), state, message,
             coalesce(region, 'NULL') || ' is no region')
FROM (VALUES (NULL, '22004', 'region is NULL'),
             ('POLYGON EMPTY', '22023', 'region is empty'),
             ('POLYGON((0 0, 1 1, 2 2, 0 0))', '22023', 'no area'),
             ('POLYGON((0 0, 100 0, 100 80, 0 1e40, 0 0))', '22023', 'thinner than the rounding'),
             ('LINESTRING(0 0, 1 1)', '22023', 'must be a polygon.*LINESTRING'),
             ('POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))', '22023',
              'Self-intersection\[1 1\].*ST_MakeValid'),
             ('MULTIPOLYGON(((0 0, 2 0, 0 2, 0 0)), ((0 1, 2 1, 0 3, 0 1)))', '22023',
              'Self-intersection.*ST_MakeValid'),
             -- PostGIS 3.3 passes this as it is written, but not as it would be stored and restored.
             ('POLYGON((2.125 16.021711598848167, 7.14438556263377e-101 50, 0 0, 0 0,
                        0 1.7961387221113796e-307, 2.125 16.021711598848167))', '22023', 'not a valid polygon'),
             ('POLYGON((0 0, 2 0, 0 2, 0 0), (5 5, 6 5, 5 6, 5 5))', '22023', 'Hole lies outside'))
     c(region, state, message);

SELECT fails(format('SELECT pp_pattern(%s) FROM pair', arguments), state, message, arguments)
FROM (VALUES ('square(), geom', '22023', 'points come first'),
             ('geom, ST_Expand(square(), id)', '22023', 'different regions.*GROUP BY'),
             ('geom, ST_SetSRID(square(), 32610 + id)', '22023', '32617 .* but 32619'),
             ('geom, CASE id WHEN 7 THEN square() END', '22004', 'region is NULL'),
             ($$geom, ST_MakeEnvelope(0, 0, 'Infinity', 1)$$, '22023', 'Infinity'),
             ('geom, square(), mark', '42804', 'not a numeric.*NULL, value'),
             ('geom, square(), mark::float8', '42804', 'not a double precision'),
             ($$geom, square(), type, 'NaN'$$, '22023', 'mark must be finite, not NaN'),
             ('NULL::int, geom, square()', '22004', 'id is NULL')) c(arguments, state, message);

SELECT fails($$SELECT pp_make_pattern('POINT(1 1)', square(), '{a,b}')$$, '22023',
             '2 elements, but there are 1 points', 'a type for each point');
SELECT fails($$SELECT pp_make_pattern('POINT(1 1)', square(), marks => '{Infinity}')$$, '22023',
             'Infinity', 'finite marks');

SET LOCAL pointpattern.max_memory = '1MB';
SELECT fails('SELECT pp_pattern(geom, square()) FROM crowd, generate_series(1, 3)', '54000',
             'max_memory', 'too many points for the memory limit');
SELECT fails('SELECT pp_pattern(geom, square(), repeat(id::text, 1000)) FROM crowd WHERE i < 1000',
             '54000', 'max_memory', 'and labels too long for it');

SELECT * FROM finish();
ROLLBACK;
