BEGIN;
SELECT no_plan();
SET client_min_messages = error;
SET TimeZone = 'UTC';

CREATE FUNCTION square() RETURNS geometry LANGUAGE sql IMMUTABLE RETURN ST_MakeEnvelope(0, 0, 10, 10);
CREATE FUNCTION day(n float8) RETURNS timestamptz LANGUAGE sql IMMUTABLE
RETURN to_timestamp(1711584000 + n * 86400); -- from 28 March 2024; Europe's clocks change on day 3
CREATE FUNCTION days(a float8, b float8, bounds text DEFAULT '[)') RETURNS tstzrange LANGUAGE sql IMMUTABLE
RETURN tstzrange(day(a), day(b), bounds);

CREATE TABLE event AS
SELECT id, ST_MakePoint(x, y) AS geom, day(n) AS at, kind
FROM (VALUES (1, 4, 5, 0, 'a'), (2, 5, 5, 2, 'b'), (3, 5, 6, 4, 'a'), (4, 5, 6, 4, 'b')) v(id, x, y, n, kind);
CREATE TABLE small AS SELECT pp_pattern_st(id, geom, square(), at, days(0, 10), kind) AS p FROM event;

-- By hand. Within 1 and 2 days are 1-2, 2-3, 2-4 and 3-4: eight ordered pairs, of which 1 to 2 counts twice.
SELECT unnest(ARRAY[
    is_close(estimate, 100 * 864000 * 9 / 12.0, 1e-6, 'K by hand'),
    is_close(theo, 2 * pi() * 2 * 86400, 1e-9, 'theo is 2 pi r^2 lag'),
    is_close(k_space, 100 * 8 / 12.0, 1e-12, 'the spatial K'),
    is_close(k_time, 864000 * 9 / 12.0, 1e-9, 'the temporal K'),
    is_close(excess, 0.5, 1e-14, 'the excess')])
FROM small, pp_k_st(p, '{1}', '{2 days}');
SELECT is_close(estimate, 100 * 864000 * 2 / 12.0, 1e-6, 'ties in place and time are at distance and lag 0')
FROM small, pp_k_st(p, '{0}', '{0}');
SELECT is_close(statistic, (4.5 - 3) / sqrt(3), 1e-14, 'the statistic by hand')
FROM small, pp_st_test(p, '{1}', '{2 days}');
SELECT results_eq(
    $$SELECT id, neighbour_id, distance, at - neighbour_at FROM small, pp_nn_st(p, '2 days', earlier => true)$$,
    $$VALUES (1::bigint, NULL::bigint, NULL::float8, NULL::interval), (2, 1, 1, '2 days'), (3, 2, 1, '2 days'),
             (4, 2, 1, '2 days')$$, 'a tied time is not earlier');

-- The fires, against the planar functions and PostGIS.
CREATE TABLE places AS SELECT pp_pattern(id, geom, (SELECT geom FROM fire_region), cause) AS p FROM fire;
SELECT results_eq(format('SELECT f::text FROM fire_record, %s f', replace(call, '@', 'fires')),
                  format('SELECT f::text FROM places, %s f', replace(call, '@', 'p')),
                  call || ' reads the locations')
FROM unnest(ARRAY['pp_k(@, 5)', 'pp_nn(@)', 'pp_summary(@)', 'pp_count(pp_thin(@, 0.5, seed => 1))']) call;
SELECT is_close(max(abs(k_space / k.estimate - 1)), 0, 1e-12, 'k_space is pp_k')
FROM fire_record, pp_k_st(fires, '{1, 5}', '{1 day}') JOIN LATERAL pp_k(fires, r => '{1, 5}') k USING (r);
SELECT set_eq('SELECT id, at FROM fire_record, pp_points(fires)', 'SELECT id, at FROM fire',
              'pp_points gives the times back');
SELECT is(count(at), 0::bigint, 'and NULL for a planar pattern') FROM places, pp_points(p);
SELECT is(pp_period(p), NULL, 'which has no period') FROM places;
SELECT results_eq(
    $$SELECT round(distance::numeric, 9) FROM fire_record, pp_nn_st(fires, '3 days', to_type => 'lightning')
      WHERE id % 20 = 0 ORDER BY id$$,
    $$SELECT (SELECT round(min(ST_Distance(a.geom, b.geom))::numeric, 9) FROM fire b
              WHERE b.id <> a.id AND cause = 'lightning' AND b.at - a.at BETWEEN '-3 days' AND '3 days')
      FROM fire a WHERE id % 20 = 0 ORDER BY id$$, 'neighbours within a lag are those of a join');
SELECT set_eq($$SELECT id, k, neighbour_id FROM fire_record, pp_nn_st(fires, '9999 days', 2)$$,
              'SELECT id, k, neighbour_id FROM places, pp_nn(p, 2)', 'a lag beyond the period gives pp_nn');
SELECT is(p_value, 0.05::float8, 'fires that are close in space are close in time')
FROM fire_record, pp_st_test(fires, '{5}', '{1 day}', 19, seed => 1);

-- Time zones
CREATE VIEW everything AS
SELECT ARRAY[(SELECT pp_pattern_st(id, geom, square(), at, days(0, 10), kind)::text FROM event),
             (SELECT array_agg(k)::text FROM pp_k_st(p, '{1, 2}', '{47 hours, 2 days, 4 days}') k),
             (SELECT t::text FROM pp_st_test(p, '{1}', '{2 days}', seed => 1) t),
             (SELECT array_agg(neighbour_id)::text FROM pp_nn_st(p, '2 days', 3))] AS results
FROM small;
CREATE TABLE in_utc AS TABLE everything;
SET TimeZone = 'Europe/Madrid';
SELECT results_eq('TABLE everything', 'TABLE in_utc', 'a change of the clocks changes no result');
SET TimeZone = 'Pacific/Chatham';
SELECT results_eq('TABLE everything', 'TABLE in_utc', 'nor does a far time zone');
SET TimeZone = 'UTC';
SELECT is((SELECT estimate FROM pp_k_st(p, '{1}', '{3 days -24 hours}')),
          (SELECT estimate FROM pp_k_st(p, '{1}', '{48 hours}')), 'a day is 24 hours') FROM small;

-- The period's bounds, and awkward rows
SELECT unnest(ARRAY[
    is(pp_count(p), n::bigint, 'the points of ' || bounds || ' are those that the range holds'),
    is((SELECT outside FROM pp_summary(p)), 4::bigint - n, 'and the rest are counted'),
    is(pp_period(p::text::pointpattern), days(0, 4, bounds), 'and the period comes back as given')])
FROM (VALUES ('[]', 4), ('[)', 2), ('(]', 3), ('()', 1)) v(bounds, n),
     LATERAL (SELECT pp_pattern_st(geom, square(), at, days(0, 4, bounds)) AS p FROM event) e;
SELECT is(pp_pattern_st(id, geom, square(), at, days(0, 10), kind)::text, (SELECT p::text FROM small),
          'NULL times, NULL places and empty ones are skipped')
FROM (TABLE event UNION ALL VALUES (5, 'POINT(1 1)'::geometry, NULL::timestamptz, 'c'), (6, NULL, day(1), 'c'),
      (7, 'MULTIPOINT(1 1, 2 2)', NULL, 'c'), (8, 'POINT EMPTY', 'infinity', 'c') ORDER BY 1 DESC) e;
SELECT is(array_agg(at), ARRAY[day(1), day(1)], 'each part of a multipoint has its time')
FROM pp_points((SELECT pp_pattern_st('MULTIPOINT(1 1, 2 2)'::geometry, square(), day(1), days(0, 2))));
SELECT is(pp_period(p::text::pointpattern), period, 'the longest period is stored')
FROM tstzrange('4714-11-24 00:00+00 BC', '294276-12-31 23:59:59.999999+00', '()') period,
     LATERAL (SELECT pp_pattern_st(geom, square(), at, period) AS p FROM event) e;
SELECT is(pp_period(pp_superimpose(array_agg(p))), days(0, 10), 'periods that meet are joined')
FROM unnest(ARRAY[days(3, 10), days(0, 3)]) period,
     LATERAL (SELECT pp_pattern_st(geom, square(), at, period) AS p FROM event) e;
SELECT is(pp_period(pp_superimpose(ARRAY[p, pp_sim_uniform(square(), 1, 1)])), NULL,
          'times that only some patterns have are dropped') FROM small;
SELECT set_eq(format('SELECT id, at FROM small, pp_points(%s)', call), 'SELECT id, at FROM event',
              call || ' keeps each point''s time')
FROM unnest(ARRAY['pp_superimpose(ARRAY[p])', 'pp_thin(p, 1)', 'pp_jitter(p, 0.01)', 'pp_relabel(p)',
                  'pp_shift(p)']) call;
SELECT set_eq($$SELECT id, at FROM small, pp_points(pp_subset(p, type => 'a'))$$,
              $$SELECT id, at FROM event WHERE kind = 'a'$$, 'a subset keeps its times');

CREATE TABLE few AS
SELECT n, pp_pattern_st(CASE WHEN id <= n THEN geom END, square(), at, days(0, 10)) AS p
FROM event, generate_series(0, 1) n GROUP BY n;
SELECT unnest(ARRAY[
    ok(estimate IS NULL AND excess IS NULL AND theo > 0, n || ' points have only theo'),
    ok(p_value IS NULL AND note IS NOT NULL, 'and a note for a p-value'),
    is((SELECT count(*) FROM pp_nn_st(p, '1 day') WHERE distance IS NULL), n::bigint, 'and no neighbours')])
FROM (SELECT n, p, estimate, excess, theo FROM few, pp_k_st(p, '{1}', '{1 day}')) k,
     LATERAL (SELECT p_value, note FROM pp_st_test(p, '{1}', '{1 day}')) t;
SELECT ok(p_value IS NULL AND note ~ 'lag', 'no pairs within the lag leave nothing to test')
FROM pp_st_test((SELECT pp_pattern_st(geom, square(), at, days(0, 10)) FROM event WHERE id < 4), '{1}', '{1 hour}');
SELECT is(p_value, 1::float8, 'times that are all tied give no evidence')
FROM pp_st_test((SELECT pp_pattern_st(geom, square(), day(1), days(0, 10)) FROM event), '{1}', '{1 hour}');
SELECT is_empty($$SELECT * FROM pp_k_st(NULL, '{1}', '{1 day}')$$, 'a NULL pattern has no rows');

-- Longitude and latitude
CREATE TABLE globe AS
SELECT id, ST_SetSRID(ST_Scale(geom, 0.001, 0.001), 4326) AS geom, at,
       ST_MakeEnvelope(0, 0, 0.01, 0.01, 4326) AS region FROM event;
SELECT is_close(distance, ST_Distance(a.geom::geography, b.geom::geography), 0.01, 'geography is in metres')
FROM pp_nn_st((SELECT pp_pattern_st(id, geom::geography, region::geography, at, days(0, 10)) FROM globe), '2 days') n
JOIN globe a USING (id) JOIN globe b ON b.id = neighbour_id WHERE n.id = 1 AND n.at = a.at;

-- Wrong input
SELECT fails(format('SELECT pp_pattern_st(geom, square(), %s, %s) FROM event', at, period), state, message,
             format('%s in %s is refused', at, period))
FROM (VALUES
    ('at', 'NULL', '22004', 'period is NULL'),
    ('at', $$'empty'$$, '22023', 'period is empty.*tstzrange'),
    ('at', $$days(1, 1, '[]')$$, '22023', '2024-03-29.*no length'),
    ('at', 'days(0, NULL)', '22023', '2024-03-28.*unbounded'),
    ('at', $$tstzrange('-infinity', day(9))$$, '22023', 'unbounded'),
    ('at', 'days(0, 9 + id)', '22023', 'different periods.*GROUP BY'),
    ($$'infinity'$$, 'days(0, 9)', '22023', 'finite, not infinity'),
    ($$'-infinity'$$, 'days(0, 9)', '22023', 'finite, not -infinity')) v(at, period, state, message);
SELECT fails('SELECT * FROM small, ' || call, state, message, call || ' is refused')
FROM (VALUES
    ($$pp_k_st(sample('cells'), '{1}', '{1 day}')$$, '22023', 'no times.*pp_pattern_st'),
    ($$pp_st_test(sample('cells'), '{1}', '{1 day}')$$, '22023', 'no times'),
    ($$pp_nn_st(sample('cells'), '1 day')$$, '22023', 'no times'),
    ($$pp_k_st(p, '{1}', '{1 month}')$$, '22023', '1 mon.*30 days'),
    ($$pp_nn_st(p, '1 year')$$, '22023', 'fixed length'),
    ($$pp_nn_st(p, '-1 second')$$, '22023', 'between 0 and'),
    ($$pp_nn_st(p, '2000000000 days')$$, '22023', 'between 0 and'),
    ($$pp_nn_st(p, NULL)$$, '22004', 'lag'),
    ($$pp_k_st(p, '{1}', '{1 day, 24 hours}')$$, '22023', 'ascending'),
    ($$pp_k_st(p, '{2, 1}', '{1 day}')$$, '22023', 'ascend'),
    ($$pp_k_st(p, '{-1}', '{1 day}')$$, '22023', '-1'),
    ($$pp_k_st(p, '{NaN}', '{1 day}')$$, '22023', 'NaN'),
    ($$pp_k_st(p, '{}', '{1 day}')$$, '22023', 'r must'),
    ($$pp_k_st(p, '{1}', '{}')$$, '22023', 'at least one'),
    ($$pp_k_st(p, NULL, '{1 day}')$$, '22004', 'r must'),
    ($$pp_k_st(p, '{1}', '{NULL}')$$, '22004', 'lags'),
    ($$pp_st_test(p, '{1}', '{1 day}', 0)$$, '22023', 'nsim'),
    ($$pp_k_st(p, ARRAY(SELECT generate_series(1, 400)), ARRAY(SELECT i * interval '1 s' FROM generate_series(1, 400) i))$$,
     '54000', '100000')) v(call, state, message);

-- A parallel plan
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SET LOCAL parallel_leader_participation = off;
CREATE FUNCTION plan_of(query text) RETURNS SETOF text LANGUAGE plpgsql
AS $$BEGIN RETURN QUERY EXECUTE 'EXPLAIN ANALYZE ' || query; END$$;
SELECT matches(string_agg(line, ' '), 'Workers Launched: [1-9].*Partial Aggregate', 'the aggregate runs in workers')
FROM plan_of($$CREATE TABLE gathered AS
               SELECT pp_pattern_st(id, geom, (SELECT geom FROM fire_region), at,
                                    '[2004-01-01, 2008-01-01)', cause) AS p FROM fire$$) line;
SELECT ok(p::text = fires::text, 'and gives the same bytes') FROM gathered, fire_record;

SELECT * FROM finish();
ROLLBACK;
