-- pp_deduplicate, against DISTINCT ON.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;
SELECT setseed(0.1);

CREATE TABLE event AS
SELECT id, ST_SetSRID(ST_MakePoint(1 + floor(random() * 3), 1 + floor(random() * 3), 1 + floor(random() * 2)), 0) AS geom,
       (ARRAY['a', 'b', NULL])[1 + floor(random() * 3)] AS type, nullif(floor(random() * 3), 0) AS mark,
       timestamptz '2020-01-01 00:00+00' + floor(random() * 2) * interval '1 hour' AS at
FROM generate_series(-200, 200) id;

CREATE TABLE form AS
SELECT name, pattern
FROM (SELECT ST_MakeEnvelope(0, 0, 4, 4) AS square) s, LATERAL (
    SELECT 'places', pp_pattern(id, geom, square) FROM event
    UNION ALL SELECT 'types and marks', pp_pattern(id, geom, square, type, mark) FROM event
    UNION ALL SELECT 'times', pp_pattern_st(id, geom, square, at, '[2019-01-01,2021-01-01)'::tstzrange, type, mark) FROM event
    UNION ALL SELECT 'degrees', pp_pattern(id, ST_SetSRID(geom, 4326), ST_SetSRID(square, 4326), type) FROM event
    UNION ALL SELECT 'three dimensions', pp_pattern_3d(id, geom, 'BOX3D(0 0 0, 4 4 4)'::box3d, type) FROM event
) f (name, pattern);

SELECT is(ARRAY(SELECT p::text FROM pp_points(pp_deduplicate(pattern)::text::pointpattern) p ORDER BY id),
          ARRAY(SELECT p::text FROM (SELECT DISTINCT ON (geom::text, type, mark, at) * FROM pp_points(pattern)
                                     ORDER BY geom::text, type, mark, at, id) p ORDER BY id),
          name || ': the least id of each set of equal rows stays')
FROM form;

SELECT is(pp_deduplicate(trees)::text, trees::text, 'a pattern without repeats is unchanged') FROM survey;
SELECT results_eq($$SELECT n::int, outside::int
                    FROM pp_summary(pp_deduplicate(pp_make_pattern('MULTIPOINT(1 1, 1 1, 9 9)', ST_MakeEnvelope(0, 0, 4, 4))))$$,
                  'VALUES (1, 1)', 'the count of points outside the region is kept');
SELECT is(pp_count(pp_deduplicate(pp_make_pattern(NULL, ST_MakeEnvelope(0, 0, 4, 4)))), 0::bigint, 'an empty pattern stays empty');
SELECT is(pp_deduplicate(NULL)::text, NULL, 'NULL gives NULL');

SELECT * FROM finish();
ROLLBACK;
