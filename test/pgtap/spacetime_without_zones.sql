-- Dates and timestamps as times and periods, and labels under any settings.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- Every zone below changes its clocks in this year. In Sao Paulo, 4 November had no midnight.
CREATE TABLE event AS
SELECT i AS id, ST_Point(i % 10, i / 40.0) AS geom, ST_MakeEnvelope(0, 0, 10, 10) AS region,
       date '2018-01-01' + i AS day, timestamp '2018-01-01 02:30' + i * interval '1 day' AS stamp,
       timestamptz '2018-01-01 02:30+00' + i * interval '24 hours' AS instant
FROM generate_series(0, 364) i;

CREATE FUNCTION under(settings text[], query text, OUT result text) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config(split_part(setting, '=', 1), split_part(setting, '=', 2), true) FROM unnest(settings) setting;
    EXECUTE query INTO result;
    RAISE no_data_found;
EXCEPTION WHEN no_data_found THEN
END
$$;

SELECT is(under(ARRAY['timezone=' || zone, 'datestyle=German'],
                format('SELECT md5(pp_pattern_st(geom, region, %s, %s)::text) FROM event', at, period)),
          (SELECT md5(pp_pattern_st(geom, region, CASE at WHEN 'day' THEN instant - interval '150 min' ELSE instant END,
                                    '[2018-01-01 00:00+00, 2019-01-01 00:00+00)')::text) FROM event),
          format('%s in %s is read as UTC in %s', at, period, zone))
FROM unnest('{Europe/London, America/Sao_Paulo, Pacific/Auckland}'::text[]) zone,
     unnest('{day, stamp, instant}'::text[]) at,
     unnest(ARRAY[$$'[2018-01-01, 2019-01-01)'$$, $$daterange('2018-01-01', '2018-12-31', '[]')$$,
                  $$tsrange('2018-01-01', '2019-01-01')$$]) period
WHERE at <> 'instant' OR period ~ 'range';

SET timezone = 'Europe/London';
SELECT results_eq($$SELECT distance
                    FROM (SELECT pp_pattern_st(ST_Point(x, 5), ST_MakeEnvelope(0, 0, 10, 10), d, '[2020-10-01,2020-11-01)') p
                          FROM (VALUES (4, date '2020-10-25'), (6, date '2020-10-26')) v(x, d)) s, pp_nn_st(p, '1 day')$$,
                  'VALUES (2::float8), (2)', 'a day is a day when the clocks go back');
SELECT is(pp_period(pp_pattern_st(geom, region, day, '[2018-01-01, 2018-12-31 12:00]')),
          '[2018-01-01 00:00+00, 2018-12-31 12:00+00]'::tstzrange, 'an untyped period of dates keeps its time of day')
FROM event;
SELECT is(pp_pattern_st(id::numeric, geom::geography, region::geography, day, daterange('2018-01-01', '2019-01-01'), id % 2, id),
          pp_pattern_st(id, geom::geography, region::geography, day::timestamp AT TIME ZONE 'UTC',
                        '[2018-01-01 00:00+00, 2019-01-01 00:00+00)', id % 2, id), 'dates go with all other arguments')
FROM event;

SELECT fails(format('SELECT pp_pattern_st(geom, region, %s, %s) FROM event', at, period), '22023', message, period || ' and ' || at)
FROM (VALUES ('day', $$daterange('2018-01-01', NULL)$$, 'unbounded'), ('day', $$daterange('2018-01-01', 'infinity')$$, 'unbounded'),
             ('stamp', $$tsrange('-infinity', '2018-01-01')$$, 'unbounded'), ('day', $$'empty'::daterange$$, 'empty'),
             ($$date 'infinity'$$, $$'[2018-01-01, 2019-01-01)'$$, 'must be finite'),
             ($$date '-infinity'$$, $$daterange('2018-01-01', '2019-01-01')$$, 'must be finite'),
             ('day', 'daterange(day, day + 1)', 'different periods')) bad (at, period, message);

-- ---- Labels ----

CREATE DOMAIN harvest AS date;
CREATE TYPE visit AS (day date, depth float8);
CREATE SCHEMA aside;
CREATE TABLE aside.plot ();

SELECT is(under('{timezone=Asia/Tokyo, "datestyle=SQL,DMY", intervalstyle=iso_8601, extra_float_digits=-14, bytea_output=escape,
                  "search_path=aside,public", quote_all_identifiers=on}',
                format($$SELECT concat_ws(' ', type, current_setting('datestyle'))
                         FROM pp_points((SELECT pp_pattern(geom, region, %s) FROM event)) LIMIT 1$$, value)),
          label || ' SQL, DMY', value || ' is one label under any settings, which stay as they were')
FROM (VALUES ($$date '2020-03-04'$$, '2020-03-04'), ($$'2020-03-04'::harvest$$, '2020-03-04'),
             ($$timestamp '2020-03-04 05:06'$$, '2020-03-04 05:06:00'),
             ($$timestamptz '2020-03-04 05:06+01'$$, '2020-03-04 04:06:00+00'),
             ($$interval '1 day 2 hours'$$, '1 day 02:00:00'), ($$'A'::bytea$$, '\x41'),
             ($$daterange('2020-03-04', '2020-03-06')$$, '[2020-03-04,2020-03-06)'),
             ($$ARRAY[0.125::float8]$$, '{0.125}'), ($$point(0.125, 1)$$, '(0.125,1)'),
             ($$('2020-03-04', 0.125)::visit$$, '(2020-03-04,0.125)'),
             ($$'aside.plot'::regclass$$, 'aside.plot'), ($$'event'::regclass$$, 'event')) labels (value, label);

SELECT is(under('{datestyle=German, parallel_setup_cost=0, parallel_tuple_cost=0, min_parallel_table_scan_size=0,
                  parallel_leader_participation=off}',
                'SELECT pp_pattern(geom, ST_MakeEnvelope(0, 0, 10, 10), day) FROM event'),
          pp_pattern(geom, region, to_char(day, 'YYYY-MM-DD'))::text, 'and in parallel workers')
FROM event;

-- ---- What misleads an analysis ----

SELECT setseed(0.3);
CREATE TABLE report AS
SELECT id, ST_Point(random(), random()) AS geom, date '2020-01-01' + floor(random() * 300)::int AS day
FROM generate_series(1, 500) id;
CREATE TABLE twice AS
SELECT pp_pattern_st(id, geom, ST_MakeEnvelope(0, 0, 1, 1), day, '[2020-01-01, 2021-01-01)') AS repeated,
       pp_pattern_st(id, geom, ST_MakeEnvelope(0, 0, 1, 1), day, '[2020-01-01, 2021-01-01)', copy, copy) AS recoded,
       pp_pattern_st(id, geom, ST_MakeEnvelope(0, 0, 1, 1), day + copy, '[2020-01-01, 2021-01-01)') AS returning_later,
       pp_pattern_st(id, geom, ST_MakeEnvelope(0, 0, 1, 1), day, '[2020-01-01, 2021-01-01)') FILTER (WHERE copy = 0) AS clean
FROM report, generate_series(0, (id % 10 = 0)::int) copy;
CREATE FUNCTION note_of(pattern pointpattern, lags interval[] DEFAULT '{7 days}') RETURNS text LANGUAGE sql
RETURN (SELECT note FROM pp_st_test(pattern, '{0.1}', lags, 9, 1));

SELECT matches(note_of(repeated), '^50 of the points repeat.*pp_deduplicate', 'the test counts repeated rows') FROM twice;
SELECT matches(note_of(recoded), '^50 of the points repeat', 'whatever their types and marks') FROM twice;
SELECT is(note_of(returning_later), NULL, 'a place may come again at another time') FROM twice;
SELECT is(pp_deduplicate(repeated), clean, 'the remedy gives the clean pattern') FROM twice;
SELECT is(note_of(clean), NULL, 'which has no note') FROM twice;
SELECT matches(note_of(clean, '{7, 14}'), 'only equal times', 'lags in seconds are too short for dates') FROM twice;
SELECT is(note_of(clean, lags), NULL, format('but %s are not', lags))
FROM twice, (VALUES ('{0}'::interval[]), ('{7, 1 day}')) fine (lags);

SELECT * FROM finish();
ROLLBACK;
