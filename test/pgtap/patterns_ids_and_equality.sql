-- Ids of other types, the calls that their overloads must leave alone, and equality of stored values.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE DOMAIN object_id AS numeric(10, 0);
CREATE TABLE stem AS
SELECT i, ST_MakePoint(i, i % 3, 1) AS geom, format('POINT(%s %s)', i, i % 3) AS wkt, ST_MakeEnvelope(0, 0, 9, 9) AS region,
       'BOX3D(0 0 0, 9 9 9)'::box3d AS box, chr(97 + i % 2) AS kind, to_timestamp(i) AS at,
       tstzrange(to_timestamp(0), to_timestamp(9)) AS period
FROM generate_series(1, 8) i;

CREATE TABLE form AS
SELECT format(call, attributes) AS call
FROM unnest(ARRAY['pp_pattern(ID, geom, region%s)', 'pp_pattern(ID, geom::geography, region::geography%s)',
                  'pp_pattern_3d(ID, geom, box%s)', 'pp_pattern_st(ID, geom, region, at, period%s)']) call,
     unnest(ARRAY['', ', kind', ', i', ', kind, i', ', NULL, 1.5']) attributes;
CREATE FUNCTION made(call text, OUT result pointpattern) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT %s FROM stem', call) INTO result;
END
$$;

SELECT ok(every(made(replace(call, 'ID', id)) = made(replace(call, 'ID', format('(%s)::bigint', id)))), id || ' is an id')
FROM form, unnest(ARRAY['i', 'i::smallint', 'i::numeric(6, 0)', 'i::object_id', 'i * 1.0', '9223372036854775808 - i',
                        'i - 9223372036854775809', $$'7'$$]) id
GROUP BY id;

SELECT fails(format('SELECT %s FROM stem', replace(call, 'ID', id)), '42804', 'id must be a whole number, not of type .*row_number',
             format('%s is refused in %s', id, call))
FROM form, unnest(ARRAY['md5(kind)', 'md5(kind)::uuid', 'kind::varchar(9)', 'kind::char(2)']) id;
SELECT fails(format('SELECT pp_pattern(%s, geom, region) FROM stem', id), '22023', 'whole number that fits a bigint, not ' || id, id)
FROM unnest(ARRAY['1.5', '9223372036854775808', '-9223372036854775809', '1.00000000000000000001']) id;
SELECT fails($$SELECT pp_pattern('NaN'::numeric, geom, region) FROM stem$$, '22023', 'not NaN', 'NaN');
SELECT fails($$SELECT pp_pattern(NULL::numeric, geom, region) FROM stem$$, '22004', 'id is NULL', 'NULL');

SELECT ok(every(made(format('pp_pattern(%s, %s%s)', points, region, rest))
                = made(format('pp_pattern(%s::geometry, %s::geometry%s)', points, region, rest))),
          format('%s and %s are still points and a region', points, region))
FROM (VALUES ('wkt', 'region'), ('wkt', 'ST_AsText(region)'), ('wkt', $$'POLYGON((0 0, 20 0, 0 20, 0 0))'$$),
             ($$'POINT(1 1)'$$, 'region')) given (points, region),
     unnest(ARRAY['', ', kind', $$, 'a'$$, ', i', ', kind::varchar', ', kind::char(3)', ', kind, i', ', kind, 1.5', ', kind, NULL',
                  ', NULL, i', ', i, i']) rest
GROUP BY points, region;
SELECT is(pp_count(pp_pattern_st(geom, region, '2020-01-02', '[2020-01-01, 2021-01-01)')), 8::bigint,
          'a time and a period may both be untyped')
FROM stem;

-- ---- Equality ----

-- The first two differ only in their last bytes, past the first megabyte.
CREATE TABLE kept AS
SELECT name, pp_pattern(ST_Point(i, CASE WHEN i = n THEN y ELSE 0 END), ST_MakeEnvelope(0, 0, 1e5, 9) ORDER BY i * direction) AS pattern
FROM (VALUES ('a', 70000, 1), ('b', 70000, 2), ('c', 5, 1), ('d', 5, 2)) v (name, n, y), generate_series(1, n) i,
     unnest('{1, -1}'::int[]) direction
GROUP BY name, direction;

PREPARE groups AS SELECT string_agg(name, '') FROM kept GROUP BY pattern ORDER BY 1;
PREPARE pairs AS SELECT a.name || b.name FROM kept a JOIN kept b USING (pattern) GROUP BY 1 ORDER BY 1;
SET enable_nestloop = off;
SET enable_sort = off;
SELECT results_eq('groups', $$VALUES ('aa'), ('bb'), ('cc'), ('dd')$$, 'GROUP BY, by hashing');
SELECT results_eq('pairs', $$VALUES ('aa'), ('bb'), ('cc'), ('dd')$$, 'a hash join');
RESET enable_sort;
SET enable_hashagg = off;
SET enable_hashjoin = off;
DISCARD PLANS;
SELECT results_eq('groups', $$VALUES ('aa'), ('bb'), ('cc'), ('dd')$$, 'GROUP BY, by sorting');
SELECT results_eq('pairs', $$VALUES ('aa'), ('bb'), ('cc'), ('dd')$$, 'a merge join');
SELECT ok(every((a.pattern = b.pattern, a.pattern <> b.pattern, a.pattern < b.pattern, a.pattern <= b.pattern,
                 a.pattern > b.pattern, a.pattern >= b.pattern)
                = (a.name = b.name, a.name <> b.name, a.place < b.place, a.place <= b.place, a.place > b.place, a.place >= b.place)),
          'the operators agree with the order')
FROM (SELECT *, rank() OVER (ORDER BY pattern) AS place FROM kept) a, (SELECT *, rank() OVER (ORDER BY pattern) AS place FROM kept) b;
SELECT is_empty($$SELECT opcname FROM pg_opclass WHERE opcname ~ '^(pointpattern|pp_)' AND NOT amvalidate(oid)$$,
                'the operator classes are whole');

SELECT results_eq(format($$SELECT count(DISTINCT %s)::int FROM kept, unnest('{1, 2, 2}'::int[]) k WHERE name = 'c'$$, value),
                  'VALUES (2)', 'DISTINCT ' || value)
FROM unnest(ARRAY[$$pp_fit(pattern, (ARRAY['1', 'x'])[k])$$, 'pp_strauss(k)', $$pp_covariance('exponential', k)$$,
                  $$pp_zone_covariate('z' || k, ARRAY[pp_region(pattern)], '{a}')$$,
                  '(SELECT pp_quadrat_partial(geom, region, k, k) FROM stem)']) value;

SELECT * FROM finish();
ROLLBACK;
