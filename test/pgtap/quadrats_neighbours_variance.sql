-- pp_nn_test, the simulated quadrat test, pp_dispersion, pp_hex_tiles, pp_variance and pp_hazard.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE TEMP TABLE given AS
SELECT scatter(shape('holes'), 200) AS p, scatter(shape('holes'), 1) AS one,
       pp_make_pattern('MULTIPOINT EMPTY', shape('holes')) AS empty;

-- Decisions on the classic data.
SELECT is(p_value, 0.01::float8, format('%s is %s by nearest neighbours', name, side))
FROM (VALUES ('redwood', 'clustered'), ('cells', 'regular')) v(name, side),
     pp_nn_test(sample(name), side, 99, 1);
SELECT cmp_ok(p_value, '<', 0.001::float8, format('%s is %s without simulations', name, side))
FROM (VALUES ('redwood', 'clustered'), ('cells', 'regular')) v(name, side),
     pp_nn_test(sample(name), side);
SELECT ok(p_value <= 0.01 AND nsim = 999 AND df IS NULL AND note IS NULL,
          format('redwood is clustered in quadrats, conditional %s', keep))
FROM (VALUES (true), (false)) v(keep),
     pp_quadrat_test(sample('redwood'), alternative => 'clustered', nsim => 999,
                     conditional => keep, seed => 1);

-- Three points in one of two equal tiles: two of eight outcomes are as extreme.
SELECT is_close(p_value, 0.25, 4 * sqrt(0.25 * 0.75 / 99999), 'ties count as extreme')
FROM pp_quadrat_test(pp_make_pattern('MULTIPOINT(1 1, 2 2, 3 3)', shape('rectangle')), 2, 1,
                     alternative => 'clustered', nsim => 99999, seed => 1);

-- Seeds.
CREATE FUNCTION pg_temp.results(threads int, seed bigint) RETURNS text LANGUAGE sql AS $$
    SELECT set_config('pointpattern.threads', threads::text, true);
    SELECT format('%s %s', a, b)
    FROM given, pp_nn_test(p, nsim => 199, seed => seed) a,
         pp_quadrat_test(p, nsim => 9999, seed => seed) b$$;
SELECT is(pg_temp.results(1, 5), pg_temp.results(2, 5), 'a seed repeats on any threads');
SELECT isnt(pg_temp.results(2, 5), pg_temp.results(2, 6), 'seeds differ');
SELECT isnt(pg_temp.results(2, NULL), pg_temp.results(2, NULL), 'unseeded calls differ');
SELECT is(a::text, b::text, 'without nsim a polygon''s test repeats')
FROM given, pp_nn_test(p) a, pp_nn_test(p) b;

-- Too little data.
SELECT ok(t.p_value IS NULL AND t.note ~ reason, 'no p-value: ' || reason)
FROM given, LATERAL (VALUES (one, 'not 1'), (empty, 'not 0'), (NULL, 'is NULL')) v(few, reason),
     LATERAL (SELECT * FROM pp_nn_test(few) UNION ALL SELECT * FROM pp_nn_test(few, nsim => 9)
              UNION ALL SELECT * FROM pp_quadrat_test(few, nsim => 9)) t;
SELECT is(ARRAY[count(*), count(value)], '{18, 0}', 'no indices of too few points')
FROM given, unnest(ARRAY[one, empty, NULL]) few, pp_dispersion(few);
SELECT is(ARRAY[count(*), count(variance)], '{1026, 0}', 'no variance of too few points')
FROM given, unnest(ARRAY[one, empty, NULL]) few, pp_variance(few);
SELECT is(ARRAY[count(*), count(estimate)], '{1026, 0}', 'no hazard of too few points')
FROM given, unnest(ARRAY[one, empty, NULL]) few, pp_hazard(few, 'G');
SELECT matches(note, '1 of 3 points repeat', 'coincident points are noted')
FROM pp_nn_test(pp_make_pattern('MULTIPOINT(1 1, 1 1, 3 3)', shape('rectangle')));

-- Indices. A chessboard's neighbours always differ, and equal counts have no correlation.
CREATE FUNCTION pg_temp.board(every int) RETURNS pointpattern LANGUAGE sql
RETURN (SELECT pp_pattern(ST_MakePoint(25 * i + 9, 20 * j + 9), shape('rectangle'))
        FROM generate_series(0, 3) i, generate_series(0, 3) j WHERE (i + j) % every = 0);
SELECT is_close(value, -1, 1e-12, 'Moran''s I of a chessboard')
FROM pp_dispersion(pg_temp.board(2), 4) WHERE index = 'moran';
SELECT is(count(value), 0::bigint, 'equal counts have no autocorrelation')
FROM pp_dispersion(pg_temp.board(1), 4) WHERE index IN ('moran', 'geary');
SELECT is_close(t.value, g.value, 1e-9, index || ' is the same on a grid given as tiles')
FROM scatter(shape('rectangle'), 300) p, pp_dispersion(p, 7, 6) g
JOIN LATERAL pp_dispersion(p, tiles => ARRAY(SELECT geom FROM pp_quadrat_counts(p, 7, 6))) t
     USING (index);
SELECT is_close(a.value, b.value, 1e-9, 'nested tiles join as their rings do')
FROM given,
     LATERAL (SELECT array_agg(ST_Buffer('POINT(50 15)'::geometry, 15 * i) ORDER BY i) AS discs
              FROM generate_series(1, 6) i) d,
     pp_dispersion(p, tiles => discs) a,
     LATERAL (SELECT 6 / 5.0 * sum(z * next) / sum(z * z) AS value
              FROM (SELECT z, lead(z) OVER (ORDER BY tile) AS next
                    FROM (SELECT tile, residual - avg(residual) OVER () AS z
                          FROM pp_quadrat_counts(p, tiles => discs)) centred) pairs) b
WHERE a.index = 'moran';

-- Hexagons, at the origin and far from it.
CREATE TEMP TABLE comb AS
SELECT format('%s at %s', name, shift) AS name, region, pp_hex_tiles(region, 7) AS tiles
FROM shape, (VALUES (0), (-5e6)) v(shift), ST_SetSRID(ST_Translate(geom, shift / 10, shift), 32617) region
WHERE name <> 'concave';
SELECT is_close((SELECT sum(ST_Area(t)) FROM unnest(tiles) t) / ST_Area(region), 1, 1e-9,
                'hexagons cover ' || name) FROM comb;
SELECT is(ARRAY(SELECT round(ST_Area(t)::numeric, 4) FROM unnest(tiles) t ORDER BY 1),
          ARRAY(SELECT round(a::numeric, 4)
                FROM ST_HexagonGrid(7, ST_Expand(region, 20)) h,
                     ST_Area(ST_Intersection(h.geom, region)) a
                WHERE a > 1e-6 ORDER BY 1), 'they are PostGIS''s in ' || name) FROM comb;
SELECT ok(n = 500 AND df = cardinality(tiles) - 1, 'they hold every point of ' || name)
FROM comb, pp_quadrat_test(scatter(region, 500), tiles => tiles);
SELECT is(cardinality(pp_hex_tiles(ST_Translate(shape('rectangle'), 5, 5), 1e6)), 1,
          'one hexagon can hold the region');

-- Every summary function has a variance about its own estimate.
SELECT ok(bool_and(variance > 0 AND lo < estimate AND estimate < hi) AND count(variance) = 2,
          'the variance of ' || name)
FROM given, unnest('{K, L, pcf, G, F, J}'::text[]) name, pp_variance(p, name, r => '{2, 3}')
GROUP BY name;
SELECT results_eq($$SELECT v.* FROM given, pp_variance(p, 'J', rmax => 4, steps => 2) v$$,
                  $$SELECT v.* FROM given, pp_variance(p, 'J', r => '{0, 2, 4}') v$$, 'J takes rmax and steps too');
SELECT results_eq('SELECT r, estimate FROM given, pp_variance(p)',
                  'SELECT r, estimate FROM given, pp_k(p)', 'the estimate is the whole pattern''s');

-- The hazard integrates to -log(1 - F), and is undefined from where G is 1.
SELECT is_close((SELECT sum(estimate) * 0.25 FROM pp_hazard(p, rmax => 5, steps => 20)),
                (SELECT -ln(1 - estimate) FROM pp_f(p, r => '{5}')), 1e-9, 'the hazard integrates')
FROM given;
SELECT is(array_agg(estimate), '{NULL, 0, NULL, NULL}', 'the hazard has no infinite values')
FROM pp_hazard(pg_temp.board(1), 'g', r => '{0, 10, 30, 40}', correction => 'none');

SELECT fails('SELECT * FROM given, ' || call, state, message, call)
FROM (VALUES
    ('pp_nn_test(p, nsim => -1)', '22023', 'nsim'),
    ('pp_nn_test(p, nsim => 2000000)', '54000', 'nsim'),
    ('pp_nn_test(p, seed => 1)', '22023', 'without nsim'),
    ('pp_nn_test(p, ''less'')', '22023', 'clustered'),
    ('pp_quadrat_test(p, conditional => false)', '22023', 'without nsim'),
    ('pp_dispersion(p, 0)', '22023', 'nx'),
    ('pp_hex_tiles(shape(''holes''), 0)', '22023', 'size'),
    ('pp_hex_tiles(shape(''holes''), ''NaN'')', '22023', 'size'),
    ('pp_hex_tiles(shape(''holes''), NULL)', '22...', 'size'),
    ('pp_hex_tiles(shape(''holes''), 1e300)', '22023', 'size'),
    ('pp_hex_tiles(shape(''holes''), 1e-300)', '54000', 'too many hexagons'),
    ('pp_hex_tiles(''POINT(0 0)'', 1)', '22023', 'region'),
    ('pp_variance(p, nx => 1)', '22023', '2 blocks'),
    ('pp_variance(p, nx => 101)', '54000', 'blocks'),
    ('pp_variance(p, correction => ''all'')', '22023', 'one correction'),
    ('pp_variance(p, spacing => 1)', '22023', 'spacing'),
    ('pp_hazard(p, ''K'')', '22023', '"F", "G"'),
    ('pp_hazard(p, ''G'', spacing => 1)', '22023', 'spacing')
) v(call, state, message);

SELECT * FROM finish();
ROLLBACK;
