-- Named columns, against the rows that they came from and against pp_pattern.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;
SELECT setseed(0.2);

-- Several tests may share a row.
\pset fieldsep '\n'

CREATE TYPE grade AS ENUM ('low', 'high');
CREATE DOMAIN dose AS numeric(6, 2);
CREATE FUNCTION square() RETURNS geometry IMMUTABLE PARALLEL SAFE RETURN ST_MakeEnvelope(0, 0, 100, 80);

-- A third of the cells share a few places, so every column has ties to break.
CREATE TABLE cell AS
SELECT id, CASE WHEN id % 3 = 0 THEN ST_MakePoint(10 + id % 4, 20, 5)
                ELSE ST_MakePoint(100 * random(), 80 * random(), 9 * random()) END AS geom,
       (ARRAY['T', 'B', 'Mø "big"', NULL])[1 + id % 4] AS lineage,
       CASE WHEN id % 7 > 0 THEN random() END AS ki67, nullif(id % 12 - 1, 4)::smallint AS cluster,
       9007199254740992 + id AS barcode, md5(id::text)::uuid AS key, id % 2 = 0 AS alive,
       (ARRAY['low', 'high'])[1 + id % 5 % 2]::grade AS grade, (id / 8.0)::dose AS dose, (id % 3)::numeric(10, 0) AS batch,
       timestamptz '2020-03-01 00:00+00' + id * interval '7 h 0.000001 s' AS seen, date '2020-03-01' + id % 50 AS day,
       NULL::float4 AS void, ARRAY[id] AS list, '{}'::jsonb AS extra
FROM generate_series(1, 300) id;
CREATE TABLE tissue AS SELECT pp_pattern_rows(geom, square(), cell) AS cells FROM cell;

CREATE FUNCTION names(p pointpattern) RETURNS text RETURN (SELECT string_agg(name, ' ') FROM pp_columns(p));
CREATE FUNCTION version(p pointpattern) RETURNS int RETURN get_byte(pp_pattern_send(p), 0);
CREATE FUNCTION points(p pointpattern) RETURNS text[] RETURN ARRAY(SELECT q::text FROM pp_points(p) q ORDER BY 1);

-- ---- Collecting ----

SELECT results_eq('SELECT name, kind, missing::int FROM tissue, pp_columns(cells)', $$VALUES
    ('alive', 'label', 0), ('barcode', 'number', 0), ('batch', 'number', 0), ('cluster', 'number', 25),
    ('day', 'time', 0), ('dose', 'number', 0), ('grade', 'label', 0), ('key', 'label', 0), ('ki67', 'number', 42),
    ('lineage', 'label', 75), ('seen', 'time', 0), ('void', 'number', 300)$$,
    'numeric, discrete and time columns are kept by name');
SELECT results_eq(
    $$SELECT c.id::int, lineage, ki67, cluster, barcode, key, alive, grade, dose, batch, seen, day, void
      FROM tissue, pp_point_columns(cells) c, jsonb_populate_record(NULL::cell, columns) ORDER BY 1$$,
    'SELECT id, lineage, ki67, cluster, barcode, key, alive, grade, dose, batch, seen, day, void FROM cell ORDER BY 1',
    'every value comes back exactly, with its id');
SELECT is(points(cells), (SELECT points(pp_pattern(id, geom, square())) FROM cell), 'no column has a role at first')
FROM tissue;
SELECT is(cells::text::pointpattern, cells, 'it survives as text') FROM tissue;
SELECT ok(ST_Equals(pp_region(cells), square()) AND pp_count(cells) = 300, 'its head gives the count and the region')
FROM tissue;

CREATE TABLE anonymous AS SELECT geom, lineage, cluster, round(ki67)::float8 AS ki67, day FROM cell;
CREATE TABLE serial AS SELECT pp_pattern_rows(geom, square(), a) AS p FROM anonymous a;
SELECT is((SELECT pp_pattern_rows(geom, square(), a ORDER BY random()) FROM anonymous a), p,
          'rows in any order give the same bytes') FROM serial, generate_series(1, 3);
SELECT is((SELECT pp_pattern_rows(geom, square(), a) FROM (SELECT day, ki67, cluster, geom, lineage FROM anonymous) a), p,
          'and so do columns in any order') FROM serial;

-- Each partition is aggregated apart, and the parts are combined. Some have only NULL for a row, or no points.
CREATE TABLE part (n int, geom geometry, a anonymous) PARTITION BY LIST (n);
SELECT format('CREATE TABLE part_%s PARTITION OF part FOR VALUES IN (%1$s)', n) FROM generate_series(0, 3) n \gexec
INSERT INTO part SELECT 1 + (day - '2020-03-01') % 2, geom, a FROM anonymous a
UNION ALL VALUES (0, 'POINT(1 1)'::geometry, NULL::anonymous), (3, NULL, NULL);
CREATE VIEW whole AS
SELECT pp_pattern_rows(geom, square(), a) AS of_table,
       pp_pattern_rows(geom, square(), CASE WHEN n IN (1, 2) THEN ROW((a).lineage, (a).ki67) END) AS of_records
FROM part;
CREATE TABLE whole_serial AS SELECT * FROM whole;
SET enable_partitionwise_aggregate = on;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
CREATE FUNCTION plan_of(query text) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN RETURN QUERY EXECUTE 'EXPLAIN ' || query; END$$;
SELECT matches(string_agg(line, ' '), 'Finalize Aggregate.*Gather.*Partial Aggregate', 'the plan is parallel')
FROM plan_of('SELECT * FROM whole') line;
CREATE TABLE whole_parallel AS SELECT * FROM whole;
RESET ALL;
SET client_min_messages = error;
SELECT is(p::text, s::text, 'any plan gives the same bytes') FROM whole_parallel p, whole_serial s;
SELECT results_eq('SELECT name, missing::int FROM whole_serial, pp_columns(of_records)', $$VALUES ('f1', 76), ('f2', 43)$$,
                  'a row that is NULL has no values');

SELECT is(names(pp_pattern_rows(NULL::geometry, square(), a)), 'cluster day ki67 lineage', 'an empty group has its columns')
FROM anonymous a;
SELECT is(names(pp_pattern_rows('POINT(1 1)'::geometry, square(), a)), 'cluster day ki67 lineage',
          'and so has one that an outer join found nothing for')
FROM (VALUES (1)) one LEFT JOIN anonymous a ON false;
SELECT is(pp_pattern_rows(geom, 'POLYGON((0 0, 100 0, 100 80, 0 80, 0 0))', cell), (SELECT cells FROM tissue),
          'the region may be an untyped literal') FROM cell;
SELECT is(pp_pattern_rows(geom, 'BOX3D(0 0 0, 100 80 9)', cell), pp_pattern_rows(geom, 'BOX3D(0 0 0, 100 80 9)'::box3d, cell),
          'and so may the box') FROM cell;
SELECT results_eq(
    $$SELECT id::int, columns FROM (SELECT pp_pattern_rows(geom, square(), r) AS p
      FROM (VALUES (7::numeric, 'MULTIPOINT(1 1, 2 2)'::geometry, 'a')) r (id, geom, name)) made, pp_point_columns(p)$$,
    $$VALUES (7, '{"name": "a"}'::jsonb), (7, '{"name": "a"}')$$, 'each part of a multipoint has the row, and an id may be numeric');
SELECT is(pp_pattern_rows(geom, square(), CASE WHEN alive THEN ROW(lineage::varchar) ELSE ROW(lineage) END),
          pp_pattern_rows(geom, square(), ROW(lineage)), 'rows may differ in types that are read alike') FROM cell;
SELECT is(names(pp_pattern_rows(geom, square(), r)), 'id', 'an id that is text is a column')
FROM (SELECT key AS id, geom FROM cell) r;

SELECT is((SELECT count(*) FROM pp_points(pp_use(p, 'key')::text::pointpattern) WHERE type = md5(id::text)), 66000::bigint,
          'each of many points keeps its own key')
FROM (SELECT pp_pattern_rows(ST_MakePoint(id % 97, id % 79), square(), r) AS p
      FROM (SELECT id, md5(id::text) AS key FROM generate_series(1, 66000) id) r) made;

CREATE TABLE forty AS
SELECT format('SELECT geom, %s FROM cell', string_agg(format('id * %s / 7.0::float8 AS m%1$s', m), ', ')) AS rows
FROM generate_series(1, 40) m;
SELECT format($$SELECT is((SELECT sum(mark::numeric) FROM pp_points(pp_use(p, mark => 'm14'))), 300 * 301.0, 'forty markers')
                FROM (SELECT pp_pattern_rows(geom, square(), r) AS p FROM (%s) r) made$$, rows) FROM forty \gexec

SET TimeZone = 'America/New_York';
SET DateStyle = 'German';
SELECT is(pp_pattern_rows(geom, square(), cell), (SELECT cells FROM tissue), 'no zone or style changes the bytes') FROM cell;
SELECT is(pp_pattern_rows(geom, square(), ROW(day)), pp_pattern_rows(geom, square(), ROW(day::timestamp)),
          'a date is its midnight') FROM cell;
SELECT is(columns ->> 'day', '2020-03-02T00:00:00+00:00', 'which is in UTC') FROM tissue, pp_point_columns(cells) WHERE id = 1;
RESET TimeZone;
RESET DateStyle;

-- ---- Roles ----

SELECT is(points(pp_use(cells, type => 'lineage', mark => 'ki67')),
          (SELECT points(pp_pattern(id, geom, square(), lineage, ki67)) FROM cell), 'columns serve as type and mark'),
       is(points(pp_use(pp_use(cells, 'lineage', 'cluster'), type => 'cluster')::text::pointpattern),
          (SELECT points(pp_pattern(id, geom, square(), cluster, cluster)) FROM cell), 'an integer serves as either, or both'),
       is(points(pp_use(cells, type => 'barcode', mark => 'void')),
          (SELECT points(pp_pattern(id, geom, square(), barcode)) FROM cell), 'with as many types as points'),
       is(pp_use(pp_use(cells, 'grade', 'dose'), 'lineage', 'ki67'), pp_use(cells, 'lineage', 'ki67'),
          'an earlier choice leaves no trace'),
       is(pp_use(cells), cells, 'choosing nothing changes nothing')
FROM tissue;
SELECT results_eq(format('SELECT r::text FROM tissue, %s r', format(call, $$pp_use(cells, 'lineage', 'ki67')$$)),
                  format('SELECT r::text FROM %s r', format(call, '(SELECT pp_pattern(id, geom, square(), lineage, ki67) FROM cell)')),
                  call || ' gives what it does for pp_pattern')
FROM unnest(ARRAY['pp_mark_correlation(%s)', $$pp_k(%s, from_type => 'T', to_type => 'B')$$, 'pp_summary(%s)',
                  $$pp_envelope(%s, 'mark_correlation', 19, seed => 1)$$, $$pp_envelope(%s, 'K_inhom', 19, seed => 1)$$,
                  $$pp_coef(pp_fit(%s, 'type * x')::text::pp_model)$$,
                  $$pp_coef(pp_fit(%s, 'x', interaction => pp_geyer(5, 2))::text::pp_model)$$,
                  $$pp_parameters(pp_fit_cluster(%s)::text::pp_model)$$, $$pp_simulate(pp_fit(%s, 'type'), seed => 1)$$,
                  $$pp_predict_at(pp_fit(%s, 'x'), 'POINT(5 5)')$$]) call;
SELECT results_eq(
    $$SELECT pp_predict_at(pp_fit(pp_use(cells, type, 'ki67', 'seen'), 'type * x'), 'POINT(5 5)')
      FROM tissue, unnest('{lineage, cluster, lineage, cluster}'::text[]) type$$,
    $$SELECT unnest(ARRAY[pp_predict_at(a, 'POINT(5 5)'), pp_predict_at(b, 'POINT(5 5)')])
      FROM (SELECT pp_fit(pp_pattern(id, geom, square(), lineage), 'type * x') AS a,
                   pp_fit(pp_pattern(id, geom, square(), cluster), 'type * x') AS b FROM cell) models, generate_series(1, 2)$$,
    'a model with columns predicts the same when it comes again');
SELECT is(ARRAY(SELECT pp_point_columns(pp_use(p, 'cluster', 'ki67', 'day'))), ARRAY(SELECT pp_point_columns(p)),
          'coincident points without ids keep their numbers') FROM serial;

SELECT is(pp_period(pp_use(cells, at => 'seen')), (SELECT tstzrange(min(seen), max(seen), '[]') FROM cell),
          'the period is the span of the times'),
       is(points(pp_use(cells, at => 'seen', period => period)),
          (SELECT points(pp_pattern_st(id, geom, square(), seen, period)) FROM cell), 'a period drops the points outside it'),
       is((SELECT outside FROM pp_summary(pp_use(cells, at => 'seen', period => period))),
          (SELECT count(*) FROM cell WHERE NOT period @> seen), 'and counts them'),
       is(pp_period(pp_use(pp_use(cells, at => 'seen', period => period), mark => 'dose', at => 'seen')), period,
          'the same times keep their period')
FROM tissue, tstzrange('2020-03-10 00:00+00', '2020-04-10 00:00+00') period;
SELECT is(pp_count(pp_use(pp_pattern_rows(geom, square(), ROW(CASE WHEN alive THEN day END)), at => 'f1')), 150::bigint,
          'points without a time are left out') FROM cell;
SELECT is(pp_use(pp_pattern_rows(geom, square(), cell), at => 'day'), NULL, 'one time spans no period') FROM cell WHERE id = 1;

-- ---- Plain patterns ----

SELECT results_eq('SELECT name, kind FROM fire_record, pp_columns(fires)', $$VALUES ('at', 'time'), ('type', 'label')$$,
                  'the columns of a plain pattern have the names of their roles');
SELECT is(pp_use(fires, 'type', 'mark', 'at'), fires, 'by which it may be asked for them') FROM fire_record;
SELECT is(pp_use(pp_pattern_rows(geom, square(), r), 'type', 'mark', 'at', period), pp_pattern_st(geom, square(), at, period, type, mark),
          'a pattern that format 1 can hold has the bytes of pp_pattern'),
       is(version(pp_pattern_rows(geom, square(), ROW(geom))), 1, 'as has one without columns'),
       is(version(pp_pattern_rows(geom, square(), r)), 2, 'others have format 2')
FROM (SELECT geom, lineage AS type, round(ki67) AS mark, seen AS at FROM cell) r, tstzrange('2020-01-01', '2021-01-01') period
GROUP BY period;

-- ---- Other spaces ----

SELECT is(points(pp_use(pp_pattern_rows(place, area, r), 'lineage')::text::pointpattern), points(pp_pattern(id, place, area, lineage)),
          'geography')
FROM (SELECT id, ST_Point(ST_X(geom) / 100, 50 + ST_Y(geom) / 100, 4326)::geography AS place, lineage, ki67 FROM cell) r,
     CAST(ST_MakeEnvelope(-1, 49, 2, 51, 4326) AS geography) area;
CREATE TABLE movie AS
SELECT pp_use(pp_pattern_rows(geom, box, r), at => 'at')::text::pointpattern AS p, pp_pattern_3d(id, geom, box) AS still
FROM (SELECT id, geom, seen AS at FROM cell) r, CAST('BOX3D(0 0 0, 100 80 9)' AS box3d) box;
SELECT results_eq('SELECT id::int, geom, at FROM movie, pp_points(p) ORDER BY 1', 'SELECT id, geom, seen FROM cell ORDER BY 1',
                  'a box may have times');
SELECT is(ARRAY(SELECT pp_k(p)), ARRAY(SELECT pp_k(still)), 'and is still a box') FROM movie;

-- ---- Every function that makes a pattern from a pattern keeps each point's columns ----

CREATE TABLE change AS
SELECT proname, format('%s(%s)', proname, string_agg(format('%I => (%s)::%s', name, CASE type::regtype::text
           WHEN 'pointpattern' THEN 'p' WHEN 'pointpattern[]' THEN 'ARRAY[p, p]' WHEN 'text[]' THEN $$'{none}'$$
           WHEN 'raster' THEN $$ST_AddBand(ST_MakeEmptyRaster(1, 1, -1, 101, 102), '64BF'::text, 0.5)$$
           WHEN 'double precision' THEN '0.5' ELSE '2' END, type::regtype), ', ')) AS call
FROM pg_proc, unnest(proargnames, proargtypes::oid[]) WITH ORDINALITY a (name, type, place)
WHERE prorettype = 'pointpattern'::regtype AND proargtypes::oid[] && '{pointpattern, pointpattern[]}'::regtype[]::oid[]
  AND (place <= pronargs - pronargdefaults OR name = 'seed')
GROUP BY oid, proname
UNION ALL VALUES ('pp_subset', $$pp_subset(p, ST_MakeEnvelope(5, 5, 60, 60), 'T')$$), ('pp_subset', $$pp_subset(p, type => 'B')$$),
                 ('pp_transform', 'pp_transform(p, 2, 1, 3, 4)');
SELECT cmp_ok(count(DISTINCT proname), '>=', 11::bigint, 'the functions are found') FROM change;

CREATE TABLE given AS SELECT pp_use(cells, 'lineage', 'ki67', 'seen') AS p FROM tissue;
CREATE VIEW own_values AS SELECT c.* FROM given, pp_point_columns(p) c;
SELECT format($$SELECT ok(pp_count(q) > 0 AND names(q) = names(p) AND NOT EXISTS (
                              SELECT id, columns FROM pp_point_columns(q) EXCEPT SELECT * FROM own_values)
                          AND NOT EXISTS (SELECT id, type, mark, at FROM pp_points(q) EXCEPT SELECT id, type, mark, at FROM pp_points(p)),
                          %L) FROM given, CAST(%s::text AS pointpattern) q$$, call || ' keeps columns and roles', call)
FROM change WHERE proname <> 'pp_relabel' ORDER BY call \gexec

SELECT bag_eq($$SELECT columns - 'seen' FROM given, pp_point_columns(pp_relabel(p, 1)::text::pointpattern)$$,
              $$SELECT columns - 'seen' FROM own_values$$, 'pp_relabel moves the columns together');
SELECT bag_eq('SELECT id, geom, at FROM given, pp_points(pp_relabel(p, 1))', 'SELECT id, geom, at FROM given, pp_points(p)',
              'over fixed places, ids and times');
SELECT is(pp_use(pp_relabel(cells, 1), 'grade'), pp_relabel(pp_use(cells, 'grade'), 1), 'before or after the choice of a type'),
       isnt(pp_relabel(cells, 1), cells, 'and does move them')
FROM tissue;
SELECT is(pp_count(pp_deduplicate(p)), (SELECT count(DISTINCT (ST_AsText(geom), grade, day < '2020-03-20')) FROM cell),
          'pp_deduplicate compares all columns'),
       matches((SELECT advice FROM pp_check(p) WHERE finding = 'repeated'), 'another''s place and columns,', 'as pp_check says')
FROM (SELECT pp_pattern_rows(geom, square(), ROW(grade, day < '2020-03-20')) AS p FROM cell) made;
SELECT is(names(pp_thin(p, 0::float8, 1)::text::pointpattern), names(p), 'columns outlast the last point') FROM given;

-- ---- Superimposing ----

CREATE FUNCTION one(x float8, columns anyelement) RETURNS pointpattern LANGUAGE sql
AS 'SELECT pp_pattern_rows(ST_MakePoint(x, 1), square(), columns)';
CREATE FUNCTION all_values(p pointpattern) RETURNS jsonb
RETURN (SELECT jsonb_agg(columns ORDER BY id) FROM pp_point_columns(p::text::pointpattern));

SELECT is(all_values(pp_superimpose(ARRAY[one(1, ROW(1, 2, 'a'::text)), one(2, ROW(0.5, 'b'::text))])),
          '[{"f1": 1, "f2": "2", "f3": "a"}, {"f1": 0.5, "f2": "b", "f3": null}]', 'columns meet by name, and integers give way');
SELECT is(all_values(p), '[{"f1": 7, "type": "old"}, {"f1": 8, "type": "new"}]', 'given types are a new column'),
       is(ARRAY(SELECT type FROM pp_points(p)), '{old, new}', 'which is the type')
FROM pp_superimpose(ARRAY[pp_use(one(1, ROW(7)), 'f1'), one(2, ROW(8))], '{old, new}') p;
SELECT is(ARRAY(SELECT (type, mark)::text FROM pp_points(pp_superimpose(ARRAY[
              pp_use(one(1, ROW(7, 0.5)), 'f1', 'f2'), pp_make_pattern('POINT(2 1)', square(), '{a}', '{3}')]))),
          ARRAY['(7,0.5)', '(a,3)'], 'points keep their types and marks, whatever the columns are called');

-- ---- Recoding ----

SELECT is(pp_recode(pp_use(cells, 'lineage'), '{T, B, absent}', '{lymphoid, lymphoid, other}'),
          (SELECT pp_use(pp_pattern_rows(geom, square(), jsonb_populate_record(cell, jsonb_build_object(
               'lineage', CASE WHEN lineage IN ('T', 'B') THEN 'lymphoid' ELSE lineage END))), 'lineage') FROM cell),
          'several types become one, and the rest stays'),
       is(points(pp_recode(pp_use(cells, 'batch'), '{0, 1}', '{1, 0}')),
          (SELECT points(pp_pattern(id, geom, square(), (ARRAY[1, 0, 2])[batch + 1])) FROM cell), 'integer types may swap')
FROM tissue;
SELECT is(pp_recode(pp_pattern(geom, square(), lineage), '{T, NULL}', '{NULL, unknown}'),
          pp_pattern(geom, square(), nullif(coalesce(lineage, 'unknown'), 'T')), 'NULL stands for no type, and plain stays plain')
FROM cell;

-- ---- Transforming ----

SELECT cmp_ok(max(ST_Distance(moved.geom, ST_Translate(ST_Rotate(ST_Scale(cell.geom, 3, 3), 0.7), 5e5, -9))), '<', 1e-9::float8,
              'points are scaled, rotated and shifted as by PostGIS')
FROM tissue, pp_points(pp_transform(cells, 3, 0.7, 5e5, -9)) moved JOIN cell USING (id);
SELECT is(pp_transform(cells), cells, 'the defaults change nothing'),
       is(pp_transform(pp_transform(cells, 4, pi() / 2), 0.25, radians(270)), cells, 'quarter turns are exact')
FROM tissue;
SELECT is(pp_count(back), pp_count(p), name || ': points on the boundary stay, far out and back again'),
       is_close(ST_Area(pp_region(back)), ST_Area(geom), 1e-5, name || ': and so does the area')
FROM (SELECT * FROM shape UNION ALL
      SELECT 'touching', 'POLYGON((0 0, 90 0, 90 70, 0 70, 0 0), (13 0, 20 9, 9 9, 13 0), (90 31, 80 40, 80 20, 90 31))') shape,
     pp_make_pattern(ST_Points(ST_Segmentize(geom, 3)), geom) p, generate_series(1, 3) angle,
     CAST(pp_transform(pp_transform(pp_transform(p, 1, angle, 5e5, 9e6), dx => -5e5, dy => -9e6), angle => -angle)::text AS pointpattern) back;
SELECT is(pp_box(pp_transform(p, 2, pi() / 2, 200))::text, 'BOX3D(40 0 0,200 200 18)', 'a box is scaled in z too') FROM movie;

-- ---- Errors ----

SELECT fails('SELECT ' || call, state, message, call) FROM (VALUES
    ($$pp_use(cells, mark => 'Ki67') FROM tissue$$, '42704', 'no column "Ki67".*"ki67"'),
    ($$pp_use(cells, type => 'ki67') FROM tissue$$, '22023', '"ki67" holds numbers, but a type'),
    ($$pp_use(cells, mark => 'day') FROM tissue$$, '22023', '"day" holds times, but a mark'),
    ($$pp_use(cells, at => 'grade') FROM tissue$$, '22023', '"grade" holds labels, but a time'),
    ($$pp_use(cells, period => '[2020-01-01, 2021-01-01)') FROM tissue$$, '22023', 'a period needs times'),
    ($$pp_k_st(cells, '{1}', '{1 day}') FROM tissue$$, '22023', 'no times.*pp_use'),
    ($$pp_k_st(p, '{1}', '{1 day}') FROM movie$$, '0A000', 'three-dimensional'),
    ($$one(1, ROW('NaN'::float8))$$, '22023', '"f1" must be finite, not NaN'),
    ($$one(1, ROW('NaN'::numeric(5, 0)))$$, '22023', '"f1" must be finite, not NaN'),
    ($$one(1, ROW('infinity'::date))$$, '22023', '"f1" must be finite, not infinity'),
    ($$one(1, ROW(-9223372036854775807 - 1))$$, '22023', 'above the least bigint'),
    ($$pp_pattern_rows(geom, square(), r) FROM (SELECT geom, day, ki67 AS day FROM cell) r$$, '42701', 'two columns named "day"'),
    ($$pp_pattern_rows(geom, square(), r) FROM (SELECT geom, nullif(id, 9) AS id FROM cell) r$$, '22004', 'id is NULL'),
    ($$pp_pattern_rows(geom, square(), CASE WHEN id > 9 THEN r END) FROM (SELECT geom, id FROM cell) r$$, '22004', 'id is NULL'),
    ($$pp_pattern_rows(geom, square(), CASE WHEN id > 9 THEN ROW(1) ELSE ROW(1, 2) END) FROM cell$$, '42804', 'different columns'),
    ($$pp_superimpose(ARRAY[one(1, ROW(0.5)), one(2, ROW(true))])$$, '22023', '"f1" holds numbers in one pattern and labels'),
    ($$pp_recode(cells, '{T}', '{B}') FROM tissue$$, '22023', 'no column.*pp_use'),
    ($$pp_recode(p, '{T, B}', '{a}') FROM given$$, '22023', 'types has 2 elements, but labels has 1'),
    ($$pp_recode(p, '{T, T}', '{a, b}') FROM given$$, '22023', '"T" twice'),
    ($$pp_recode(pp_use(cells, 'batch', 'batch'), '{1}', '{a}') FROM tissue$$, '22023', 'is the mark too'),
    ($$pp_transform(p, angle => 1) FROM movie$$, '22023', 'quarter turns'),
    ($$pp_transform(cells, 0) FROM tissue$$, '22023', 'scale must'),
    ($$pp_transform(cells, dx => 1e17) FROM tissue$$, '22023', 'round away'),
    ($$pp_transform(pp_sim_uniform(ST_MakeEnvelope(0, 0, 1, 1, 4326), 5), 2)$$, '0A000', 'ST_Transform'),
    ($$pp_count(overlay(cells::text PLACING '09' FROM 9)::pointpattern) FROM tissue$$, '0A000', 'newer release')
) v (call, state, message);

SELECT * FROM finish();
ROLLBACK;
