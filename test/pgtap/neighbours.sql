BEGIN;
SELECT no_plan();

-- Published figures, and the summary.
SELECT is_close(mean_nn, 0.1289729, 5e-8, 'the mean nearest-neighbour distance of cells')
FROM pp_summary(sample('cells'));
SELECT is_close(avg(distance), 0.1289729, 5e-8, 'the same from pp_nn') FROM pp_nn(sample('cells'));

SET client_min_messages = error;
CREATE TEMP TABLE small AS
SELECT pp_make_pattern('MULTIPOINT(1 1, 1 1, 4 5, 9 5, 0 0, 20 20)', ST_MakeEnvelope(0, 0, 10, 10),
                       ARRAY['a', 'a', 'b', 'b', NULL, 'a']) AS p;
SELECT results_eq(
    'SELECT type, n, area, intensity, duplicates, outside FROM small, pp_summary(p)',
    $$VALUES (NULL, 5::bigint, 100::float8, 0.05::float8, 1::bigint, 1::bigint),
             ('a', 2, 100, 0.02, 1, NULL), ('b', 2, 100, 0.02, 0, NULL)$$,
    'the summary counts duplicates and dropped points, overall and by type');
SELECT unnest(ARRAY[
    is_close(clark_evans, 5 / (0.5 / sqrt(0.02)), 1e-15, 'the Clark-Evans ratio is uncorrected'),
    is_close(intensity_se, sqrt(2) / 100, 1e-17, 'the standard error is that of a Poisson count')])
FROM small, pp_summary(p) WHERE type = 'b';
SELECT results_eq(
    $$SELECT k, neighbour_id, distance FROM small, pp_nn(p, 3, 'a') WHERE id = 4$$,
    'VALUES (1, 2::bigint, 5::float8), (2, 3, 5), (3, NULL, NULL)',
    'tied neighbours come in canonical order, and missing ones are NULL');

-- Against PostGIS.
CREATE TEMP TABLE nn AS SELECT name, n.* FROM shape, pp_nn(scatter(shape.geom, 120)) n;
SELECT unnest(ARRAY[
       is_close(max(abs(distance - (SELECT min(ST_Distance(a.geom, b.geom)) FROM nn b
                                    WHERE b.name = a.name AND b.id <> a.id))),
                0, 1e-12, 'neighbour distances in ' || name),
       is_close(max(abs(boundary_distance - ST_Distance(geom, ST_Boundary(shape(name))))),
                0, 1e-12, 'boundary distances in ' || name)])
FROM nn a GROUP BY name;

-- An arc of 256 chords to the quarter circle misses 6e-6 of its sector.
CREATE TEMP TABLE weight AS
SELECT name, distance, 1 / ST_Area(ST_Buffer(shape(name), -distance, 256)) AS w
FROM nn WHERE distance <= boundary_distance;
SELECT is_close(max(abs(estimate - (SELECT sum(w * (distance <= r)::int) / sum(w) FROM weight
                                    WHERE weight.name = shape.name))),
                0, 1e-6, 'Hanisch''s G has the weights of ST_Buffer in ' || name)
FROM shape, pp_g(scatter(geom, 120), steps => 20, correction => 'hanisch') GROUP BY name;

SELECT is_close(max(abs(estimate - ST_Area(ST_Intersection(inner_part, covered)) / ST_Area(inner_part))),
                0, 2e-3, format('F with correction %s is a share of the area in %s', correction, name))
FROM shape, pp_f(scatter(geom, 40), r => '{2, 5, 8}', correction => 'border, none'),
     ST_Buffer(ST_GeneratePoints(geom, 40, 1), r, 64) covered,
     ST_Buffer(geom, CASE correction WHEN 'border' THEN -r ELSE 0 END, 64) inner_part
GROUP BY name, correction;

-- J, types and arguments.
SELECT results_eq(
    $$SELECT estimate FROM pp_j(sample('amacrine'), steps => 20, correction => 'all',
                                from_type => 'on', to_type => 'off', spacing => 0.01)$$,
    $$SELECT (1 - g) / nullif(1 - f, 0) FROM ROWS FROM (
          pp_g(sample('amacrine'), steps => 20, correction => 'all', from_type => 'on', to_type => 'off'),
          pp_f(sample('amacrine'), steps => 20, correction => 'all', to_type => 'off', spacing => 0.01)
      ) t(r, g, t1, c1, r2, f, t2, c2)$$,
    'J is (1 - G) / (1 - F), and NULL where F is 1');
SELECT results_eq($$SELECT * FROM pp_f(sample('amacrine'), to_type => 'on')$$,
                  $$SELECT * FROM pp_f(pp_subset(sample('amacrine'), type => 'on'))$$,
                  'F to a type is the F of that type''s points');
SELECT unnest(ARRAY[
    is_close(max(r), sqrt(ln(1e5) / (pi() * 42)), 1e-15, 'the default rmax'),
    is_close(max(theo), 1 - 1e-5, 1e-15, 'theo there')])
FROM pp_g(sample('cells'));
SELECT results_eq(
    $$SELECT correction FROM pp_g(sample('cells'), r => '{0.1}',
                                  correction => ' RAW, Chiu_Stoyan, rs, Kaplan.Meier')$$,
    ARRAY['none', 'hanisch', 'border', 'km'], 'corrections have other spellings');
SELECT fails($$SELECT pp_g(sample('cells'), correction => 'iso')$$, '22023', 'km.*hanisch',
             'a correction of K is refused');
SELECT fails($$SELECT pp_f(sample('cells'), spacing => 0)$$, '22023', 'spacing', 'a zero spacing');
SELECT fails($$SELECT pp_j(sample('cells'), spacing => 1e-9)$$, '54000', 'test locations.*HINT: Give',
             'too many test locations');
SELECT fails($$SELECT pp_nn(sample('cells'), 0)$$, '22023', 'k', 'no neighbours');
SELECT fails($$SELECT pp_nn(sample('cells'), 10001)$$, '54000', '10000', 'too many neighbours');

-- Too little data.
CREATE TEMP TABLE tiny AS
SELECT n, pp_make_pattern(points::geometry, geom) AS p
FROM shape, (VALUES (0, 'MULTIPOINT EMPTY'), (1, 'POINT(30 15)')) v(n, points)
WHERE name IN ('rectangle', 'holes');
SELECT is((count(*), count(estimate), count(theo)), (108::bigint, 0::bigint, 108::bigint),
          'curves of tiny groups have rows and theo, but no estimate')
FROM (SELECT c.* FROM tiny, pp_g(p, steps => 2, correction => 'km, cs, rs') c UNION ALL
      SELECT c.* FROM tiny, pp_f(p, steps => 2, correction => 'km, cs, rs') c UNION ALL
      SELECT c.* FROM tiny, pp_j(p, steps => 2, correction => 'km, cs, rs') c) curves;
SELECT ok(count(*) = 4 AND bool_and(s.n = tiny.n AND mean_nn IS NULL AND clark_evans IS NULL),
          'tiny groups have a summary')
FROM tiny, pp_summary(p) s;
SELECT ok(count(*) = 2 AND bool_and(distance IS NULL AND boundary_distance > 0),
          'a lone point has no neighbour')
FROM tiny, pp_nn(p);
SELECT is(count(estimate), 0::bigint, 'a type that the group lacks gives NULL')
FROM pp_j(sample('amacrine'), from_type => 'oak');
SELECT is_empty('SELECT 1 FROM pp_nn(NULL) UNION ALL SELECT 1 FROM pp_summary(NULL)
                 UNION ALL SELECT 1 FROM pp_f(NULL)', 'a NULL pattern gives no rows');

-- Awkward data.
CREATE TEMP TABLE heap AS
SELECT pp_pattern(ST_MakePoint(30, 15), (SELECT shape('holes'))) AS p FROM generate_series(1, 50000);
SELECT ok(bool_and(estimate = 1), 'coincident points are neighbours at distance 0')
FROM heap, pp_g(p, steps => 2, correction => 'all');
SELECT ok(bool_and(neighbour_id = CASE id WHEN 1 THEN 2 ELSE 1 END), 'their neighbour is the first')
FROM heap, pp_nn(p);
SELECT is_close(estimate, pi() / 100 / 2, 2e-3, 'F in two specks that lie far apart')
FROM pp_f(pp_make_pattern('MULTIPOINT(0.5 0.5, 0.5 0.5)',
                          ST_Collect(ST_MakeEnvelope(0, 0, 1, 1),
                                     ST_MakeEnvelope(1e6, 1e6, 1e6 + 1, 1e6 + 1))),
          r => '{0.1}', correction => 'none');
-- The finer grid has an odd count of rows: without a middle one it would see no d just below 5.
SELECT is_close(max(abs(a - b)), 0, 2e-3, 'F has converged in a corridor, with every correction')
FROM pp_make_pattern(ST_GeneratePoints(ST_MakeEnvelope(0, 0, 300, 10), 15, 1),
                     ST_MakeEnvelope(0, 0, 300, 10)) p,
     ROWS FROM (pp_f(p, correction => 'all'), pp_f(p, correction => 'all', spacing => 10 / 501.0))
         t(r, a, t1, c1, r2, b, t2, c2);

-- With the points at the centre of a square of side 2, what is left at r is the square of side
-- 2 (1 - r) less the disc of radius r. Its corners vanish at r = 2 - sqrt(2).
CREATE TABLE lone AS
SELECT pp_make_pattern('MULTIPOINT(0 0, 0 0)', ST_MakeEnvelope(-1, -1, 1, 1)) AS p;
CREATE TABLE lone_exact AS
SELECT i, r, 1 - remaining / (4 * (1 - r) ^ 2) AS border,
       1 - exp(-sum(arc / remaining * 1e-5) OVER (ORDER BY i)) AS km
FROM generate_series(1, 58570) i, LATERAL (SELECT (i - 0.5::float8) * 1e-5 AS r) radius,
     LATERAL (SELECT r * (2 * pi() - 8 * acos(least((1 - r) / r, 1))) AS arc) circle,
     LATERAL (SELECT 4 * (1 - r) ^ 2 - arc * r / 2
                     - 4 * (1 - r) * sqrt(greatest(2 * r - 1, 0)) AS remaining) area;
SELECT is_close(max(abs(estimate - CASE correction WHEN 'km' THEN km ELSE border END)), 0, 2e-3,
                'F holds up to the largest empty disc: ' || correction)
FROM lone, pp_f(p, r => ARRAY(SELECT r FROM lone_exact WHERE i % 70 = 50 ORDER BY i),
                correction => 'km, border') JOIN lone_exact USING (r)
GROUP BY correction;
SELECT is_close(estimate, 1, 2e-3, 'and is 1 beyond it') FROM lone, pp_f(p, r => '{0.6}');

-- In a disc the eroded area is known.
CREATE TABLE pond AS
SELECT pp_make_pattern(ST_GeneratePoints(ST_Buffer('POINT(0 0)'::geometry, 99), 20, 1),
                       ST_Buffer('POINT(0 0)'::geometry, 100, 7500)) AS p;
SELECT is_close(max(abs(estimate - exact)), 0, 1e-3, 'Hanisch''s G in a disc of 30,000 vertices')
FROM pond, pp_g(p, steps => 20, correction => 'hanisch'),
     LATERAL (SELECT sum((distance <= r)::int / (100 - distance) ^ 2) / sum(1 / (100 - distance) ^ 2)
              FROM (SELECT a.id, min(a.geom <-> b.geom) AS distance,
                           100 - min(a.geom <-> 'POINT(0 0)') AS margin
                    FROM pp_points(p) a JOIN pp_points(p) b ON a.id <> b.id GROUP BY a.id) nearest
              WHERE distance <= margin) definition(exact);

SET LOCAL statement_timeout = '100ms';
SELECT fails($$SELECT pp_f(sample('bei'), spacing => 0.11)$$, '57014', 'timeout', 'F can be cancelled');
RESET statement_timeout;

SELECT * FROM finish();
ROLLBACK;
