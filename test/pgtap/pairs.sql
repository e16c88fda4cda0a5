BEGIN;
SELECT no_plan();
SET client_min_messages = error;

-- Published figures and cases that can be worked by hand.

SELECT is(round(max(abs(estimate - theo))::numeric, 5), 0.04945,
          'redwood''s largest deviation from pi r^2 is the published one')
FROM pp_k(sample('redwood'));

SELECT results_eq(
    $$SELECT correction, round(estimate::numeric, 9)
      FROM pp_k(pp_make_pattern('MULTIPOINT(0 0, 3 4)', ST_MakeEnvelope(0, 0, 10, 10)),
                r => '{5}', correction => 'none, trans')$$,
    $$VALUES ('none', 100::numeric), ('translation', round(100 * 100 / 42.0, 9))$$,
    'one pair at exactly r counts, with the weight of its definition');

SELECT is_close(k.estimate, 100 * weight, 1e-9, format('coincident points %s weigh %s', place, weight))
FROM (VALUES ('inside', '5 5', 1), ('on an edge', '5 0', 2), ('at a corner', '10 10', 4))
         v(place, xy, weight),
     pp_k(pp_make_pattern(format('MULTIPOINT(%s, %1$s)', xy), ST_MakeEnvelope(0, 0, 10, 10)),
          r => '{0}') k;

SELECT is_close(max(abs(l.estimate - sqrt(k.estimate / pi()))), 0, 1e-12, 'L is the root of K / pi')
FROM pp_k(sample('cells'), correction => 'all') k
JOIN pp_l(sample('cells'), correction => 'all') l USING (r, correction);

SELECT is_close(k.estimate / (ST_Area(geom) / (40 * 39) * sum(ST_Area(geom) / ST_Area(overlap))),
                1, 1e-4, 'translation K follows PostGIS''s overlaps: ' || name)
FROM shape, scatter(geom, 40) p, pp_points(p) one(i, a), pp_points(p) other(j, b),
     ST_Intersection(geom, ST_Translate(geom, ST_X(a) - ST_X(b), ST_Y(a) - ST_Y(b))) overlap,
     LATERAL (SELECT estimate FROM pp_k(p, r => '{25}', correction => 'translation')) k
WHERE i <> j AND ST_DWithin(a, b, 25)
GROUP BY name, geom, k.estimate;

-- The rows that come back.

SELECT results_eq($$SELECT count(*), min(r), max(r) FROM pp_k(sample('bei'))$$,
                  $$VALUES (513::bigint, 0::float8, 125::float8)$$,
                  'by default there are 512 steps to a quarter of the shorter side');
SELECT is_close(max(r), sqrt(1000 / (pi() * 20000 / 8000)), 1e-12,
                'among many points the default stops at 1,000 neighbours')
FROM pp_k(scatter(shape('rectangle'), 20000));
SELECT results_eq($$SELECT r FROM pp_l(sample('bei'), r => '{0.1, 7, 7.5}')$$,
                  ARRAY[0.1, 7, 7.5]::float8[], 'r gives exactly those distances');
SELECT results_eq(
    $$SELECT correction FROM pp_k(sample('cells'), r => '{0.2}',
                                  correction => ' None,RIPLEY , iso,Border')$$,
    ARRAY['none', 'isotropic', 'border'], 'option words ignore case and spaces, and come once');
SELECT results_eq($$SELECT * FROM pp_k(sample('cells'), NULL, NULL, NULL, NULL)$$,
                  $$SELECT * FROM pp_k(sample('cells'))$$, 'NULL chooses the default');
SELECT is((SELECT estimate FROM pp_pcf(sample('cells')) WHERE r = 0), NULL,
          'the pair correlation is undefined at 0');
SELECT is((SELECT estimate FROM pp_k(sample('cells'), r => '{0.5}', correction => 'border')), NULL,
          'the border estimate is undefined where no point is far enough in');
SELECT is_empty('SELECT * FROM pp_k(NULL::pointpattern)', 'a NULL pattern gives no rows');

SELECT is(estimate, 0::float8, 'a huge rmax does not blur the smallest distances')
FROM pp_k(sample('cells'), rmax => 1e20, correction => 'none') WHERE r = 0;

-- Too little data.

SELECT is(array[count(*), count(estimate), count(theo)], '{3591, 0, 3591}',
          'K and the pair correlation have rows but no estimates for ' || points)
FROM unnest('{MULTIPOINT EMPTY, POINT(30 10)}'::text[]) points,
     pp_make_pattern(points, shape('concave')) p,
     LATERAL (SELECT * FROM pp_k(p, correction => 'all')
              UNION ALL SELECT * FROM pp_pcf(p, correction => 'all')) curves
GROUP BY points;
SELECT is(count(estimate), 0::bigint, 'a type that the pattern lacks gives no estimates')
FROM pp_k(sample('amacrine'), from_type => 'on', to_type => 'dim');

-- The same data, written in other ways.

CREATE FUNCTION pg_temp.curves(p pointpattern, unit float8 DEFAULT 1)
RETURNS TABLE (name text, i bigint, estimate float8) LANGUAGE sql AS $$
    SELECT 'K ' || correction, i, estimate / unit ^ 2
    FROM pp_k(p, 17 * unit, 17, correction => 'iso, border, none') WITH ORDINALITY
         k(r, estimate, theo, correction, i)
    UNION ALL
    SELECT 'pcf', i, estimate
    FROM pp_pcf(p, 17 * unit, 17) WITH ORDINALITY k(r, estimate, theo, correction, i)
$$;

SELECT is_close(max(abs(other.estimate / nullif(plain.estimate, 0) - 1)), 0, 1e-7,
                format('%s changes nothing: %s', change, s.name))
FROM shape s, ST_SnapToGrid(ST_GeneratePoints(ST_Buffer(s.geom, -0.1), 300, 1), 0.1) points,
     LATERAL (VALUES
         ('moving rounded points to UTM coordinates', 1,
          ST_Translate(points, 500000, 9000000), ST_Translate(s.geom, 500000, 9000000)),
         ('a unit of a millionth', 1e-6, ST_Scale(points, 1e-6, 1e-6), ST_Scale(s.geom, 1e-6, 1e-6)),
         ('a unit of a million', 1e6, ST_Scale(points, 1e6, 1e6), ST_Scale(s.geom, 1e6, 1e6)),
         ('reversing the rings', 1, points, ST_Reverse(s.geom)),
         ('thousands of tiny edges', 1, points, ST_Segmentize(s.geom, 0.13))
     ) v(change, unit, other_points, region),
     pg_temp.curves(pp_make_pattern(points, s.geom)) plain,
     pg_temp.curves(pp_make_pattern(other_points, region), unit) other
WHERE (plain.name, plain.i) = (other.name, other.i)
GROUP BY change, s.name;

CREATE TEMP TABLE many AS SELECT scatter(shape('holes'), 8000) AS p;
PREPARE exact_bits AS SELECT float8send(estimate) FROM many, pp_k(p, 6, correction => 'all');
SET pointpattern.threads = 1;
CREATE TEMP TABLE on_one_thread AS EXECUTE exact_bits;
SET pointpattern.threads = 2;
SELECT results_eq('exact_bits', 'TABLE on_one_thread', 'one thread and two give the same bits');

-- Wrong arguments.

SELECT fails(format('SELECT * FROM %s(sample(''cells''), %s)', function, arguments), state, message,
             format('%s(%s) is refused', function, arguments))
FROM (VALUES
    ('pp_k', 'rmax => 0', '22023', 'rmax must be greater than 0, not 0'),
    ('pp_k', 'rmax => -1', '22023', 'rmax must be greater than 0, not -1'),
    ('pp_k', 'rmax => ''NaN''', '22023', 'rmax must be finite, not NaN'),
    ('pp_l', 'rmax => ''Infinity''', '22023', 'rmax must be finite, not Infinity'),
    ('pp_l', 'rmax => 1e300', '22023', 'rmax must be at most'),
    ('pp_k', 'steps => 0', '22023', 'steps must be between 1 and 100000, not 0'),
    ('pp_k', 'steps => 100001', '54000', 'steps must be between 1 and 100000'),
    ('pp_k', 'r => ''{0.2, 0.1}''', '22023', 'r must be ascending, but 0.1 follows 0.2'),
    ('pp_k', 'r => ''{-1}''', '22023', 'r must be 0 or greater'),
    ('pp_k', 'r => ''{}''', '22023', 'at least one'),
    ('pp_k', 'r => ''{1, NULL}''', '22004', 'r must not contain NULL'),
    ('pp_k', 'r => ''{1, NaN}''', '22023', 'r must be finite'),
    ('pp_k', 'r => ''{1}'', rmax => 1', '22023', 'r cannot be given together with rmax'),
    ('pp_k', 'r => ''{1}'', steps => 5', '22023', 'r cannot be given together with steps'),
    ('pp_k', 'correction => ''km''', '22023', '"km".*"isotropic", "translation", "border", "none"'),
    ('pp_k', 'correction => ''iso,''', '22023', 'unknown correction ""'),
    ('pp_k', 'to_type => ''a''', '22023', 'to_type cannot be given without from_type'),
    ('pp_pcf', 'correction => ''border''', '22023', 'unknown correction "border"'),
    ('pp_pcf', 'bandwidth => 0', '22023', 'bandwidth must be greater than 0'),
    ('pp_pcf', 'bandwidth => 1e-300', '22023', 'bandwidth must be between')
) v(function, arguments, state, message);

-- Every pair is within the last distance, so K ends at the area.
SELECT is(max(estimate), 1::float8, 'more pairs than 32 bits count')
FROM (SELECT pp_sim_uniform(ST_MakeEnvelope(0, 0, 1, 1), 66000, 1) AS p) crowd,
     pp_k(p, 1.5, correction => 'none');

SET pointpattern.max_memory = '100kB';
SELECT fails('SELECT * FROM many, pp_k(p)', '54000', 'pointpattern.max_memory',
             'a call beyond the memory cap is refused');
RESET pointpattern.max_memory;

SELECT * FROM finish();
ROLLBACK;
