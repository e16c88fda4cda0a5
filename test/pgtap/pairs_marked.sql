BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- The definitions, summed over all pairs in SQL, in a polygon with holes. A pair's isotropic weight is
-- the K from its first point to its second, alone in the region, which the tests of K have checked.

CREATE TEMP TABLE dot AS
SELECT id, geom, (ARRAY['a', 'b', 'c', 'a'])[id % 4 + 1] AS type, 1 + (id * 37 % 11)::float8 AS mark
FROM pp_points(scatter(shape('holes'), 70));
CREATE TEMP TABLE data AS
SELECT pp_pattern(geom, shape('holes'), type, mark) AS p, avg(mark) AS mean, count(*) AS n,
       ST_Area(shape('holes')) AS area, 0.15 / sqrt(count(*) / ST_Area(shape('holes'))) AS h
FROM dot;
CREATE TEMP TABLE pair AS
SELECT i.type AS ti, j.type AS tj, i.mark AS mi, j.mark AS mj, d, k.estimate / area AS w
FROM data, dot i, dot j, ST_Distance(i.geom, j.geom) d,
     pp_k(pp_make_pattern(ST_Collect(i.geom, j.geom), shape('holes'), '{i, j}'), r => '{25}',
          from_type => 'i', to_type => 'j') k
WHERE i.id <> j.id AND ST_DWithin(i.geom, j.geom, 22);
CREATE TEMP VIEW near AS
SELECT r, pair.*, mean, w * (1 - ((d - r) / h) ^ 2) AS weight
FROM data, pair, unnest('{3, 9.5, 20}'::float8[]) r WHERE abs(d - r) < h;

CREATE FUNCTION pg_temp.follows(call text, definition text, source text DEFAULT 'near') RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    error float8;
BEGIN
    EXECUTE format('SELECT CASE count(estimate - wanted) WHEN 3 THEN sum(abs(estimate - wanted) / (1 + abs(wanted))) END
                    FROM data, %s c JOIN (SELECT r, %s AS wanted FROM %s GROUP BY r) d USING (r)',
                   replace(call, '...', 'r => ''{3, 9.5, 20}'''), definition, source) INTO error;
    RETURN is_close(error, 0, 1e-9, call || ' follows its definition');
END
$$;

SELECT pg_temp.follows(call, format('sum(weight * (%s)) / sum(weight)%s', value, rest))
FROM (VALUES
    ('pp_mark_correlation(p, ...)', 'mi * mj / mean ^ 2', ''),
    ('pp_mark_correlation(p, ''variogram'', ...)', '(mi - mj) ^ 2 / 2', ''),
    ('pp_mark_correlation(p, ''mean'', ...)', 'mi', ''),
    ('pp_mark_correlation(p, ''variance'', ...)', 'mi ^ 2', ' - (sum(weight * mi) / sum(weight)) ^ 2'),
    ('pp_mark_connection(p, ''a'', ''b'', ...)', '(ti = ''a'' AND tj = ''b'')::int', ''),
    ('pp_mark_connection(p, ''a'', ''a'', ...)', '(ti = ''a'' AND tj = ''a'')::int', ''),
    ('pp_mark_connection(p, ''b'', ...)', '(ti = ''b'')::int', ''),
    ('pp_mark_connection(p, ...)', '(ti = tj)::int', '')
) v(call, value, rest);

-- There are 34 points of type a, and 18 of type b.
CREATE TEMP VIEW within AS
SELECT r, pair.*, mean, area FROM data, pair, unnest('{3, 9.5, 20}'::float8[]) r WHERE d <= r;
SELECT pg_temp.follows(call, format('sum(area * w * (%s))', value), 'within')
FROM (VALUES
    ('pp_k_mark(p, ...)', 'mi * mj / mean ^ 2 / (70 * 69)'),
    ('pp_k_difference(p, ''a'', ''b'', ...)',
     'CASE ti || tj WHEN ''aa'' THEN 1.0 / (34 * 33) WHEN ''bb'' THEN -1.0 / (18 * 17) ELSE 0 END'),
    ('pp_k(p, ..., from_type => ''a'', to_type => ''b'', pooled => true)',
     'CASE ti || tj WHEN ''ab'' THEN 18.0 WHEN ''ba'' THEN 34.0 ELSE 0 END / (34 + 18) / (34 * 18)')
) v(call, value);

SELECT is_close(max(abs(a.estimate - one.estimate) + abs(a.theo - one.theo)), 0, 1e-9,
                'pp_all_types gives each pair''s own ' || name)
FROM data, unnest('{K, L, pcf, G, J, L_inhom, mark_connection, K_difference}'::text[]) name,
     pp_all_types(p, name, 15, 5) a,
     LATERAL (SELECT r, observed AS estimate, theo
              FROM pp_envelope(p, name, 1, rmax => 15, steps => 5, from_type => a.from_type,
                               to_type => a.to_type)) one
WHERE a.r = one.r AND a.r = 9 GROUP BY name;
SELECT is(array[count(*), count(*) FILTER (WHERE abs(a.estimate - k.estimate) <= 1e-4 * k.estimate)],
          '{72, 72}', 'and all corrections of K')
FROM data, pp_all_types(p, 'K', r => '{4, 7}', correction => 'all') a,
     pp_k(p, r => ARRAY[a.r], correction => a.correction, from_type => a.from_type, to_type => a.to_type) k;

-- Null models.

SELECT ok(count(lo) > 0 AND count(DISTINCT hi) > 1, format('%s has an envelope under %s', name, null_model))
FROM unnest('{K, L, pcf, G, J, K_inhom, L_inhom, pcf_inhom, K_difference, mark_connection}'::text[]) name,
     unnest('{labels, shift, csr}'::text[]) null_model,
     pp_envelope(sample('amacrine'), name, 5, null_model => null_model, steps => 8, from_type => 'on',
                 to_type => 'off', seed => 1, spacing => CASE name WHEN 'J' THEN 0.02 END)
GROUP BY name, null_model;
SELECT is(p_value, 0.01::float8, 'small longleaf pines stand together, by ' || name)
FROM unnest('{mark_correlation, K_mark}'::text[]) name,
     pp_envelope_test(sample('longleaf'), name, null_model => 'labels', rmax => 15, seed => 1);
SELECT ok(bool_and(abs((lo + hi) / 2 - mean) < (hi - lo) / 50 AND mean > 1.5 * theo),
          'under random labelling a global band is about the simulations, not theo')
FROM pp_envelope(sample('chorley'), 'L', kind => 'global', null_model => 'labels', r => '{0.5, 1}',
                 from_type => 'larynx', to_type => 'lung', seed => 1);

-- Awkward types and marks.

CREATE FUNCTION pg_temp.remade(type text, mark text) RETURNS pointpattern LANGUAGE plpgsql AS $$
DECLARE
    p pointpattern;
BEGIN
    EXECUTE format('SELECT pp_pattern(geom, shape(''holes''), (%s)::text, %s) FROM dot', type, mark) INTO p;
    RETURN p;
END
$$;

SELECT is_close(c.estimate, wanted, 1e-12, format('constant marks give a %s of %s', f, wanted))
FROM (VALUES ('product', 1), ('variogram', 0), ('mean', 7.1), ('variance', 0)) v(f, wanted),
     pp_mark_correlation(pg_temp.remade('NULL', '7.1'), f, r => '{9}') c;
SELECT is_close(other.estimate / plain.estimate, 1, 1e-6, format('marks %s leave the %s', mark, f))
FROM data, (VALUES ('mark * 1e200', 'product'), ('mark * -1e-200', 'product'),
                   ('mark + 1e8', 'variance'), ('mark - 20', 'variogram')) v(mark, f),
     pp_mark_correlation(p, f, r => '{9}') plain,
     pp_mark_correlation(pg_temp.remade('NULL', mark), f, r => '{9}') other;
SELECT is(array[count(*), count(estimate)], '{513, 0}', what || ' gives no estimates')
FROM (SELECT 'a mean mark of 0', * FROM pp_k_mark(pg_temp.remade('NULL', 'id % 2 - 0.5'))
      UNION ALL SELECT 'a pattern without marks', * FROM pp_mark_correlation(sample('cells'))
      UNION ALL SELECT 'a pattern without types', * FROM pp_mark_connection(sample('cells'))
      UNION ALL SELECT 'a missing type', * FROM pp_mark_connection(sample('amacrine'), 'on', 'dim')
      UNION ALL SELECT 'a type of one point', * FROM pp_k_difference(pg_temp.remade('id = 1', '1'), 'true', 'false')
     ) c(what)
GROUP BY what;
SELECT results_eq(
    $$SELECT * FROM pp_mark_correlation(pg_temp.remade('NULL', 'CASE WHEN id > 9 THEN mark END'))$$,
    $$SELECT * FROM pp_mark_correlation((SELECT pp_pattern(geom, shape('holes'), NULL, mark) FROM dot WHERE id > 9))$$,
    'points without a mark are left out');
SELECT is_empty($$SELECT * FROM pp_all_types(sample('cells'))$$, 'no types make no pairs of types');

CREATE TEMP TABLE diverse AS
SELECT pp_pattern(geom, shape('holes'), id % 1000) AS p FROM pp_points(scatter(shape('holes'), 3000));
SELECT is(count(estimate), 1000000::bigint, '1,000 types give a million curves of one distance')
FROM diverse, pp_all_types(p, r => '{5}');

SELECT fails('SELECT * FROM ' || call, state, message, call || ' is refused')
FROM (VALUES
    ('diverse, pp_all_types(p)', '54000', '1000 types would give 513000000 rows.*fewer steps'),
    ('data, pp_all_types(p, ''K_mark'')', '22023', 'not one between types'),
    ('data, pp_k(p, pooled => true)', '22023', 'pooled needs both'),
    ('data, pp_k_difference(p, ''a'', NULL)', '22023', 'needs both from_type and to_type'),
    ('data, pp_mark_correlation(p, ''sum'')', '22023', 'unknown test_function "sum".*"product"'),
    ('data, pp_envelope(p, ''K_mark'', from_type => ''a'')', '22023', 'cannot be given for the statistic K_mark'),
    ('data, pp_envelope(p, test_function => ''mean'')', '22023', 'cannot be given for the statistic L')
) v(call, state, message);

SELECT * FROM finish();
ROLLBACK;
