-- Local features against their definitions, and on awkward and bad input.
SELECT no_plan();
SET client_min_messages = error;

CREATE FUNCTION few(points text) RETURNS pointpattern LANGUAGE sql
RETURN pp_make_pattern(('MULTIPOINT' || points)::geometry, shape('rectangle'));

-- Local curves.
SELECT is(count(*) FILTER (WHERE abs(mean / estimate - 1) < 1e-9), 3::bigint,
          format('the local %s with %s weights averages to the global one in %s', statistic, c, name))
FROM shape, scatter(geom, 100) p, unnest('{isotropic, translation, none}'::text[]) c,
     unnest('{K, pcf}'::text[]) statistic,
     LATERAL (SELECT r, avg(estimate) AS mean FROM pp_local(p, '{4, 9, 16}', statistic, c) GROUP BY r) l
     JOIN LATERAL (SELECT * FROM pp_k(p, r => '{4, 9, 16}', correction => c) WHERE statistic = 'K' UNION ALL
                   SELECT * FROM pp_pcf(p, r => '{4, 9, 16}', correction => c) WHERE statistic = 'pcf') g USING (r)
WHERE name IN ('rectangle', 'holes') GROUP BY name, c, statistic;
SELECT is_close(avg(estimate), (SELECT estimate FROM pp_pcf(sample('bei'), r => '{20}')), 1e-9,
                'and so it does when the points come in several runs')
FROM pp_local(sample('bei'), ARRAY(SELECT generate_series(1, 80) / 4.0), 'pcf') WHERE r = 20;
SELECT results_eq($$SELECT estimate, theo FROM pp_local(few('(40 40, 43 44)'), '{4.99, 5}', 'K') WHERE id = 1$$,
                  $$VALUES (0::float8, pi() * 4.99 * 4.99), (8000, pi() * 25)$$, 'a neighbour at exactly r counts');
SELECT is(array_agg(estimate ORDER BY id), '{4000, 4000, 0}', 'coincident points are at distance 0')
FROM pp_local(few('(9 9, 9 9, 50 50)'), '{0}', 'k');
SELECT is((count(*), count(estimate)), (2::bigint, 0::bigint), 'pcf is NULL at 0')
FROM pp_local(few('(9 9, 9 9)'), '{0}', 'pcf');

-- Clutter.
SELECT is(count(*) FILTER (WHERE c.distance = n.distance AND feature = (probability > 0.5)), 584::bigint,
          'the distances are those to the tenth neighbour')
FROM pp_clutter(sample('longleaf')) c JOIN pp_nn(sample('longleaf'), 10) n USING (id) WHERE k = 10;
SELECT is(count(*) FILTER (WHERE abs(a.probability - b.probability) < 1e-6), 62::bigint,
          format('coordinates times %s give the same probabilities', factor))
FROM unnest('{1e-9, 1e9}'::float8[]) factor, pp_clutter(sample('redwood'), 4) a,
     pp_clutter((SELECT pp_pattern(id, ST_Scale(geom, factor, factor), ST_Scale(pp_region(sample('redwood')), factor, factor))
                 FROM pp_points(sample('redwood'))), 4) b
WHERE a.id = b.id GROUP BY factor;
SELECT is((count(*), count(probability), count(feature)), (4::bigint, 0::bigint, 0::bigint), 'equal distances have no features')
FROM pp_clutter(few('(1 1, 1 2, 2 1, 2 2)'), 1);
SELECT is(count(probability), 0::bigint, 'nor has a regular pattern') FROM pp_clutter(sample('cells'), 1);
SELECT is((count(probability), min(probability) FILTER (WHERE distance = 0), bool_and(feature_intensity > 0)),
          (1036::bigint, 1::float8, true), 'stacked points are features, and do not break the fit')
FROM pp_clutter(sample('chorley'), 2);
SELECT is(array_agg(feature), '{t, t, t}', 'even if there are no others') FROM pp_clutter(few('(5 5, 5 5, 5 5)'), 2);

-- Sharpening, discs, offsets and indices.
SELECT is_close(ST_X(geom), 10 + 2 / (1 + exp(0.5)), 1e-7, 'two points one sigma apart move towards each other')
FROM pp_sharpen(few('(10 10, 12 10)'), 2) WHERE id = 1;
SELECT is_close(max(ST_Distance(geom, 'POINT(20 30)')), 0, 1e-6, 'a huge sigma takes all to their centroid')
FROM pp_sharpen(few('(10 10, 20 70, 30 10)'), 1e9);
SELECT results_eq($$SELECT diameter, censored, ST_XMax(geom) FROM pp_stienen(few('(10 10, 13 14, 90 14)'))$$,
                  $$VALUES (5::float8, false, 12.5::float8), (5, false, 15.5), (77, true, 128.5)$$, 'Stienen''s discs');
SELECT is(array_agg(ST_IsEmpty(geom) AND diameter = 0 ORDER BY id), '{t, t, f}', 'coincident points have empty discs')
FROM pp_stienen(few('(9 9, 9 9, 50 50)'));
SELECT is_close(sum(ST_Area(geom)), ST_Area(ST_Union(geom)), 1e-12, 'discs do not overlap')
FROM pp_stienen(sample('redwood'));
SELECT bag_eq($$SELECT * FROM pp_fry(sample('cells'))$$,
              $$SELECT ST_X(b.geom) - ST_X(a.geom) AS dx, ST_Y(b.geom) - ST_Y(a.geom) AS dy, a.id, b.id AS neighbour_id
                FROM pp_points(sample('cells')) a JOIN pp_points(sample('cells')) b ON a.id <> b.id$$,
              'Fry''s points are the offsets of all ordered pairs');
SELECT is(count(*), 2::bigint, 'a pair at rmax but for rounding counts')
FROM pp_fry(few('(10.1 10.1, 10.4 10.5, 50 50)'), 0.5);
SELECT is(count(*) FILTER (WHERE abs(m.index - d.value) < 1e-12), 9::bigint,
          'each grid has the index of pp_dispersion, with tiles cut to the region')
FROM scatter(shape('holes'), 100) p, pp_morisita(p) m, pp_dispersion(p, nx) d WHERE d.index = 'morisita';
SELECT is(m, (sqrt(50 * 50 + 40 * 40), 4, 2)::pp_morisita_index, 'two points in one of four tiles')
FROM pp_morisita(few('(1 1, 2 2)')) m;

-- Too few points, and none.
SELECT is(ARRAY[(SELECT count(*) FROM pp_local(p, '{1}')), (SELECT count(*) FROM pp_clutter(p)),
                (SELECT count(*) FROM pp_sharpen(p, 1)), (SELECT count(*) FROM pp_stienen(p)),
                (SELECT count(*) FROM pp_fry(p)), (SELECT count(index) FROM pp_morisita(p))],
          ARRAY[n, n, n, n, n * (n - 1), n / 2]::bigint[], 'the rows of ' || name)
FROM (VALUES ('NULL', NULL, 0), ('no points', few(' EMPTY'), 0), ('one point', few('(5 5)'), 1),
             ('two points', few('(5 5, 6 6)'), 2), ('two in one place', few('(0 0, 0 0)'), 2)) v(name, p, n);
SELECT is((l.estimate, l.theo, c.probability, c.feature, s.dx, d.geom, d.diameter)::text, '(,1,,,0,,)',
          'one point has no estimates, and stays')
FROM few('(5 5)') p, pp_local(p, '{1}') l, pp_clutter(p) c, pp_sharpen(p, 1) s, pp_stienen(p) d;

-- Longitude and latitude, across the antimeridian.
CREATE TABLE globe AS
SELECT pp_pattern(id, geom::geography, ST_Buffer('POINT(180 -17)'::geography, 5000)) AS p,
       ST_Distance('POINT(179.999 -17)'::geography, 'POINT(-179.995 -17)'::geography) AS d
FROM (VALUES (1, 'POINT(179.999 -17)'), (2, 'POINT(-179.995 -17)')) v(id, geom);
SELECT ok(bool_and(ST_SRID(geom) = 4326 AND ST_IsValid(geom) AND abs(diameter - d) < 1e-3 AND
                   abs(ST_Area(geom::geography) / (16 * sin(pi() / 16) * d * d / 4) - 1) < 1e-3),
          'discs are in metres, and come back in degrees') FROM globe, pp_stienen(p);
SELECT is_close(dx, d, 1e-3, 'offsets are in metres') FROM globe, pp_fry(p) WHERE id = 1;
SELECT is_close(ST_Distance(geom::geography, 'POINT(179.999 -17)'), d / (1 + exp(0.5)), 1e-3, 'and so is sigma')
FROM globe, pp_sharpen(p, d) WHERE id = 1;
SELECT is(array_agg((estimate > 0, ST_AsEWKT(geom))::text ORDER BY r),
          ARRAY[(false, 'SRID=4326;POINT(179.999 -17)')::text, (true, 'SRID=4326;POINT(179.999 -17)')::text], 'and r')
FROM globe, pp_local(p, ARRAY[d - 1, d + 1]) WHERE id = 1;

-- Wrong.
SELECT fails(format('SELECT count(*) FROM survey, %s', call), state, message, call)
FROM (VALUES
    ($$pp_local(trees, NULL)$$, '22004', 'r must not be NULL'),
    ($$pp_local(trees, '{}')$$, '22023', 'at least one distance'),
    ($$pp_local(trees, '{2, 1}')$$, '22023', 'ascending'),
    ($$pp_local(trees, '{NaN}')$$, '22023', 'NaN'),
    ($$pp_local(trees, '{1}', 'G')$$, '22023', '"K", "L", "pcf"'),
    ($$pp_local(trees, '{1}', 'K', 'border')$$, '22023', 'one of isotropic, translation and none'),
    ($$pp_local(trees, '{1}', 'K', 'all')$$, '22023', 'one of isotropic, translation and none'),
    ($$pp_local(trees, '{1}', bandwidth => 1)$$, '22023', 'bandwidth cannot be given for the statistic L'),
    ($$pp_local(trees, ARRAY(SELECT generate_series(1, 20000)))$$, '54000', 'limit of 50000000 rows.*fewer distances'),
    ($$pp_fry(pp_sim_uniform(pp_region(trees), 100000, seed => 1))$$, '54000', 'limit of 50000000 rows.*smaller rmax'),
    ($$pp_fry(trees, 0)$$, '22023', 'rmax'),
    ($$pp_clutter(trees, 0)$$, '22023', 'k must'),
    ($$pp_clutter(trees, 100000)$$, '54000', 'k'),
    ($$pp_clutter(trees, prior => 1)$$, '22023', 'prior must be above 0 and below 1, not 1'),
    ($$pp_sharpen(trees, NULL)$$, '22004', 'sigma must not be NULL'),
    ($$pp_sharpen(trees, -1)$$, '22023', 'sigma'),
    ($$pp_sharpen(trees, 1e-300)$$, '22023', 'sigma must be at least'),
    ($$pp_sharpen(trees, 1e300)$$, '22023', 'sigma')
) v(call, state, message);

SELECT * FROM finish();
