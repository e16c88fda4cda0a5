BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- The bands and tests against their definitions in SQL, on patterns that we hold.

CREATE TEMP TABLE held AS
SELECT sim, scatter(shape('holes'), 60, sim + 1) AS p FROM generate_series(0, 39) sim;
CREATE TEMP TABLE curve AS SELECT sim, r, estimate FROM held, pp_l(p, 20, 10);
CREATE TEMP VIEW deviation AS
SELECT sim, r, centre, estimate - centre AS deviation
FROM curve JOIN (SELECT r, avg(estimate) AS centre FROM curve GROUP BY r) c USING (r);
CREATE TEMP VIEW given AS
SELECT (SELECT p FROM held WHERE sim = 0), array_agg(p ORDER BY sim) AS others FROM held WHERE sim > 0;

CREATE FUNCTION pg_temp.band(kind text, alpha float8 DEFAULT NULL) RETURNS SETOF pp_band
LANGUAGE sql AS
$$SELECT e.* FROM given, pp_envelope(p, kind => kind, alpha => alpha, patterns => others,
                                    rmax => 20, steps => 10) e$$;

SELECT results_eq(
    $$SELECT r, observed, theo, lo, hi FROM pg_temp.band('pointwise')$$,
    $$SELECT r, sum(estimate) FILTER (WHERE sim = 0), r,
             min(estimate) FILTER (WHERE sim > 0), max(estimate) FILTER (WHERE sim > 0)
      FROM curve GROUP BY r ORDER BY r$$,
    'a pointwise band is the extremes of the simulations');
SELECT results_eq(
    $$SELECT lo, hi FROM pg_temp.band('pointwise', 0.15)$$,
    $$SELECT sorted[3], sorted[37]
      FROM (SELECT r, array_agg(estimate ORDER BY estimate) AS sorted
            FROM curve WHERE sim > 0 GROUP BY r) s ORDER BY r$$,
    'at alpha 0.15 it is the third value of 39 from each end');
SELECT results_eq(
    $$SELECT round(p_value::numeric, 9) FROM pg_temp.band('pointwise')$$,
    $$SELECT least(1, least(count(*) FILTER (WHERE c.estimate <= o.estimate),
                            count(*) FILTER (WHERE c.estimate >= o.estimate)) / 20.0)
      FROM curve c JOIN curve o USING (r) WHERE o.sim = 0 GROUP BY r ORDER BY r$$,
    'its p-values are twice the smaller tail');
SELECT is_close(max(abs(b.mean - s.mean) + abs(hi - s.mean - 1.959963984540054 * sd)), 0, 1e-12,
                'a variance band is the mean and 1.96 standard deviations')
FROM pg_temp.band('variance') b
JOIN (SELECT r, avg(estimate) AS mean, stddev(estimate) AS sd FROM curve WHERE sim > 0 GROUP BY r) s
USING (r);
SELECT is_close(max(abs(hi - centre - width) + abs(lo - centre + width)), 0, 1e-12,
                'a global band at alpha 0.05 is as wide as the second largest deviation of 39')
FROM pg_temp.band('global', 0.05) JOIN deviation USING (r),
     (SELECT max(abs(deviation)) AS width FROM deviation WHERE sim > 0
      GROUP BY sim ORDER BY 1 DESC OFFSET 1 LIMIT 1) w;

WITH score AS (
    SELECT sim, 'dclf' AS test, 20 * avg(deviation ^ 2) AS score FROM deviation GROUP BY sim
    UNION ALL
    SELECT sim, 'mad', max(abs(deviation)) FROM deviation GROUP BY sim
)
SELECT is_close(abs(t.statistic - o.score) + abs(t.nsim - 39)
                + abs(t.p_value - (SELECT count(*) / 40.0 FROM score s
                                   WHERE s.test = o.test AND s.score >= o.score)),
                0, 1e-12, o.test || ' follows its definition')
FROM score o, given,
     pp_envelope_test(p, test => o.test, patterns => others, rmax => 20, steps => 10) t
WHERE o.sim = 0;

SELECT results_eq(
    format($$SELECT r, observed, mean, lo, hi, p_value
             FROM unnest((SELECT pp_envelope_agg(3 * sim, r, estimate, %L ORDER BY md5(c::text))
                          FROM curve c))$$, kind),
    format('SELECT r, observed, mean, lo, hi, p_value FROM pg_temp.band(%L)', kind),
    'pp_envelope_agg gives the same band from loose rows: ' || kind)
FROM unnest('{pointwise, global, erl, variance}'::text[]) kind;

-- Real patterns.

SELECT is(t.p_value <= 0.05, true, format('%s rejects %s', test.name, dataset))
FROM sample, unnest('{dclf, mad, erl}'::text[]) test(name),
     pp_envelope_test(pattern, test => test.name, seed => 1) t
WHERE dataset IN ('redwood', 'cells');
SELECT ok(bool_or(observed > hi) AND NOT bool_or(observed < lo), 'redwood is clustered')
FROM pp_envelope(sample('redwood'), kind => 'global', seed => 1);
SELECT ok(bool_or(observed < lo) AND NOT bool_or(observed > hi), 'cells is regular')
FROM pp_envelope(sample('cells'), kind => 'global', seed => 1);
SELECT is_close(max(abs((lo + hi) / 2 - theo)), 0, 1e-12, 'under CSR a global band is about theo')
FROM pp_envelope(sample('cells'), 'K', kind => 'global', seed => 1);
SELECT is_close(statistic, 0.04945, 5e-6, 'redwood''s largest deviation of K is the published one')
FROM pp_envelope_test(sample('redwood'), 'K', test => 'mad', seed => 1);

SELECT results_eq(
    format('SELECT r, observed, theo FROM pp_envelope(sample(''cells''), %L, 3, seed => 1)', name),
    format('SELECT r, estimate, theo FROM pp_%s(sample(''cells''))', name),
    'the observed curve is that of pp_' || name)
FROM unnest('{k, l, pcf, g, f, j}'::text[]) name;

-- K is unbiased for a fixed count, so the mean of 999 curves is within 4 standard errors of theo.
SELECT ok(bool_and(abs(mean - theo) < 4 * (hi - mean) / 1.96 / sqrt(999)),
          'simulations fill the region evenly: ' || name)
FROM shape, pp_envelope(scatter(geom, 50), 'K', 999, 'variance', r => '{4, 12}', seed => 1)
GROUP BY name;

CREATE TEMP TABLE trend AS
SELECT p, pp_fit(p, 'x') AS fit
FROM (SELECT pp_pattern(ST_MakePoint(ln(1 + (exp(5) - 1) * (i - 0.5) / 300) / 5, (i * i * 0.618034) % 1),
                        ST_MakeEnvelope(0, 0, 1, 1)) AS p FROM generate_series(1, 300) i) s;
SELECT ok(mean > 1.2 * theo, 'simulations of a fitted trend look clustered')
FROM trend, pp_envelope(p, model => fit, r => '{0.1}', seed => 1);
SELECT matches(note, 'conservative', 'a test of a fitted model says that it is conservative')
FROM trend, pp_envelope_test(p, model => fit, nsim => 9, seed => 1);

-- Seeds.

PREPARE seeded(bigint) AS
SELECT md5(string_agg(encode(record_send(e), 'hex'), ''))
FROM pp_envelope(scatter(shape('parts'), 300), nsim => 39, kind => 'erl', seed => $1) e;
SET pointpattern.threads = 1;
CREATE TEMP TABLE one_thread AS EXECUTE seeded(7);
SET pointpattern.threads = 2;
SELECT results_eq('EXECUTE seeded(7)', 'TABLE one_thread', 'a seed gives the same bits on two threads');
SELECT results_ne('EXECUTE seeded(8)', 'TABLE one_thread', 'another seed gives others');
SELECT is(count(DISTINCT mean), 5::bigint, 'calls without a seed differ')
FROM generate_series(1, 5) i, pp_envelope(sample('cells'), nsim => 4 + 0 * i, r => '{0.2}');
SELECT FROM setseed(0.5);
CREATE TEMP TABLE after_setseed AS EXECUTE seeded(NULL);
SELECT FROM setseed(0.5);
SELECT results_eq('EXECUTE seeded(NULL)', 'TABLE after_setseed', 'setseed repeats them');

-- Too little data.

CREATE TEMP TABLE lone AS SELECT scatter(shape('concave'), 1) AS p;
SELECT is(array[count(*), count(theo), count(observed), count(lo), count(p_value)],
          '{513, 513, 0, 0, 0}', 'one point gives rows without a band: ' || kind)
FROM lone, unnest('{pointwise, global, erl, variance}'::text[]) kind, pp_envelope(p, kind => kind)
GROUP BY kind;
SELECT ok(p_value IS NULL AND n = 1 AND note ~ 'too few', 'and a test that says why')
FROM lone, pp_envelope_test(p);
SELECT ok(p_value IS NOT NULL AND nsim < 99, 'simulations with too few points are left out')
FROM pp_envelope_test(scatter(shape('rectangle'), 3), null_model => 'poisson', seed => 1);
SELECT is_empty('SELECT * FROM pp_envelope(NULL::pointpattern)', 'a NULL pattern gives no rows');

-- Wrong arguments.

SELECT fails(format('SELECT * FROM given, pp_envelope(p, %s)', arguments), state, message,
             arguments || ' is refused')
FROM (VALUES
    ('''M''', '22023', 'unknown statistic "M".*"K", "L"'),
    ('nsim => 0', '22023', 'nsim must be between 1 and 1000000'),
    ('nsim => 2000000', '54000', 'nsim must be between'),
    ('nsim => 1000000', '54000', 'max_memory'),
    ('kind => ''wide''', '22023', 'unknown kind'),
    ('alpha => 1', '22023', 'alpha must be between 0 and 1'),
    ('alpha => 0.01', '22023', 'needs at least 199 simulations, not 99'),
    ('kind => ''erl'', nsim => 18', '22023', 'needs at least 19 simulations'),
    ('correction => ''all''', '22023', 'one correction'),
    ('bandwidth => 1', '22023', 'bandwidth cannot be given for the statistic L'),
    ('null_model => ''labels''', '22023', 'from_type'),
    ('null_model => ''shift'', from_type => ''a'', to_type => ''a''', '22023', 'two different types'),
    ('null_model => ''poisson'', patterns => others', '22023', 'null_model cannot be given'),
    ('patterns => others, nsim => 5', '22023', 'nsim is 5, but patterns holds 39'),
    ('patterns => ''{}''', '22023', 'at least one'),
    ('patterns => others || NULL::pointpattern', '22004', 'must not contain NULL'),
    ('patterns => others || sample(''cells'')', '22023', 'element 40 of patterns has another region')
) v(arguments, state, message);

SELECT fails(format('SELECT pp_envelope_agg(%s) FROM curve', arguments), '22023', message,
             format('pp_envelope_agg(%s) is refused', arguments))
FROM (VALUES
    ('sim + 1, r, estimate', 'no observed curve'),
    ('sim - 1, r, estimate', 'sim must be 0 or greater'),
    ('sim / 2, r, estimate', 'sim 0 has more than one value at r = 0'),
    ('sim, r + sim / 1000.0, estimate', 'sim 1 has a value at r = 0.001.*same rmax'),
    ('sim, r, ''NaN''', 'value must be finite'),
    ('sim, r, estimate, sim::text', 'same in all rows')
) v(arguments, message);

SELECT * FROM finish();
ROLLBACK;
