-- pp_pool against its definition, and on awkward input.
SELECT no_plan();
SET client_min_messages = error;

CREATE TABLE replicate AS SELECT i, scatter(shape('holes'), 30 * i, i) AS p FROM generate_series(1, 5) i;
CREATE TABLE curve AS SELECT i, c, c.*, pp_count(p)::float8 AS n FROM replicate, pp_g(p, 6, 3) c;

-- The one row that pooling these values at r = 1 gives.
CREATE FUNCTION pooled(estimates float8[], weights float8[]) RETURNS SETOF pp_band LANGUAGE sql
BEGIN ATOMIC
    SELECT * FROM unnest((SELECT pp_pool(1, e, 7, NULL, w) FROM unnest(estimates, weights) u(e, w)));
END;

-- Student's 97.5% points are 2.7764451052 on 4 degrees of freedom, and 12.7062047362 on 1.
SELECT is(count(*) FILTER (WHERE abs(b.mean - d.mean) + abs(b.observed - d.mean) + abs(b.theo - d.theo) +
                                 abs(lo - d.mean + 2.7764451052 * se) + abs(hi - d.mean - 2.7764451052 * se) < 1e-9),
          4::bigint, 'without weights it is the mean with Student''s interval')
FROM unnest((SELECT pp_pool(c) FROM curve)) b
JOIN (SELECT r, avg(estimate) AS mean, avg(theo) AS theo, stddev(estimate) / sqrt(5) AS se
      FROM curve GROUP BY r) d USING (r);
SELECT is(count(*) FILTER (WHERE abs(b.mean - d.mean) + abs(b.theo - d.theo) < 1e-12), 4::bigint,
          'the estimates and theo are weighted')
FROM unnest((SELECT pp_pool(c, n) FROM curve)) b
JOIN (SELECT r, sum(n * estimate) / sum(n) AS mean, sum(n * theo) / sum(n) AS theo
      FROM curve GROUP BY r) d USING (r);
SELECT is_close(hi, 5 + 12.7062047362 * sqrt(0.25 * 0.75) * 4, 1e-8,
                format('two values differing by D have the variance w1 w2 D^2, with weights of %s', unit))
FROM unnest('{1, 1e-300, 1e300}'::float8[]) unit, pooled('{2, 6}', ARRAY[unit, 3 * unit]);

SELECT is(pp_pool(c, n ORDER BY md5(c::text)), pp_pool(c, n ORDER BY i, r), 'the order of the rows changes no bit')
FROM curve;
SELECT is(pp_pool(r, estimate, theo, correction, n), pp_pool(c, n), 'columns give the same as rows') FROM curve;
SELECT is(pp_pool(r, estimate, theo, correction), pp_pool(c, 1), 'weights are 1 by default') FROM curve;
SELECT matches(pp_plot(b), '>confidence band<', 'the result is plotted as a confidence band')
FROM unnest((SELECT pp_pool(c) FROM curve)) b;

-- Too little.
SELECT is(a, b, 'NULL estimates, and zero and NULL weights, are left out')
FROM pooled('{2, NULL, 6, 50, 60}', '{1, 9, 3, 0, NULL}') a, pooled('{2, 6}', '{1, 3}') b;
SELECT is(b, (1, 2, 7, 2, NULL, NULL, NULL)::pp_band, 'one replicate has no band') FROM pooled('{2}', '{3}') b;
SELECT is(b, (1, NULL, 7, NULL, NULL, NULL, NULL)::pp_band, 'without weight there is only theo')
FROM pooled('{2, 6}', '{0, 0}') b;
SELECT is(b, (1, 0.1, 7, 0.1, 0.1, 0.1, NULL)::pp_band, 'equal values are kept exactly')
FROM pooled('{0.1, 0.1, 0.1}', '{1, 3, 7}') b;
SELECT is(pp_pool(c), NULL, 'no rows give NULL') FROM curve WHERE i < 0;
SELECT is(pp_pool(NULL::pp_curve), NULL, 'and so does the row of an outer join');

-- Wrong.
SELECT fails('SELECT pp_pool(c) FROM replicate, pp_g(p) c', '22023',
             'different distances: 5 of them have r = 0.*same rmax', 'curves with their own default rmax');
SELECT fails($$SELECT pp_pool(c) FROM replicate, pp_g(p, 5, correction => 'all') c$$, '22023',
             'cannot be pooled.*GROUP BY correction', 'several corrections');
SELECT fails($$SELECT pooled('{1}', '{-2}')$$, '22023', 'weight must be 0 or greater, not -2', 'a negative weight');
SELECT fails($$SELECT pooled('{1}', '{Infinity}')$$, '22023', 'weight.*Infinity', 'an infinite weight');
SELECT fails($$SELECT pooled('{NaN}', '{1}')$$, '22023', 'estimate.*NaN', 'a NaN estimate');

SELECT * FROM finish();
