BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE FUNCTION counts(pattern pointpattern, nx int, ny int) RETURNS bigint[]
RETURN (SELECT array_agg(observed ORDER BY tile) FROM pp_quadrat_counts(pattern, nx, ny));

CREATE FUNCTION tile_table(pattern pointpattern, tiles geometry[]) RETURNS text
RETURN (SELECT string_agg(format('%s:%s:%s', tile, round(area), observed), ' ' ORDER BY tile)
        FROM pp_quadrat_counts(pattern, tiles => tiles));

CREATE FUNCTION box(x0 float8, y0 float8, x1 float8, y1 float8) RETURNS geometry
RETURN ST_MakeEnvelope(x0, y0, x1, y1);

CREATE TABLE five AS
SELECT pp_make_pattern('MULTIPOINT(1 1, 5 5, 6 2, 9 9, 10 10)', box(0, 0, 10, 10)) AS p;

-- Published figures

SELECT is(counts(sample('swedishpines'), 4, 3), '{7,3,6,5,5,9,7,7,4,3,6,9}',
          'swedishpines, 4 by 3');
SELECT is(counts(sample('bei'), 4, 2), '{666,677,130,481,544,165,643,298}', 'bei, 4 by 2');
SELECT is(format('%s %s %s', round(statistic::numeric, 4), df, round(p_value::numeric, 4)),
          '5.0769 5 0.4066', 'nztrees without its last strip is not clustered')
FROM pp_quadrat_test(pp_subset(sample('nztrees'), box(0, 0, 148, 95)), 3, 2,
                     alternative => 'clustered');
SELECT is(format('%s %s', round(statistic::numeric, 3), round(p_value::numeric, 5)),
          '11.102 0.02347', 'amacrine, two-sided on the default grid')
FROM pp_quadrat_test(sample('amacrine'));
SELECT is_close(p_value, 0.01173, 5e-6, 'amacrine, regular')
FROM pp_quadrat_test(sample('amacrine'), alternative => ' Regular ');
SELECT is(alternative, 'two-sided', 'an alternative is reported by its name')
FROM pp_quadrat_test(sample('amacrine'), alternative => 'two.sided');
SELECT results_eq($$SELECT * FROM pp_quadrat_test(sample('bei'), NULL, NULL, NULL, NULL)$$,
                  $$SELECT * FROM pp_quadrat_test(sample('bei'), 5, 5)$$, 'NULL means the default');

-- Against PostGIS, in every kind of region, near the origin and far from it

CREATE TABLE site AS
SELECT name || ' at ' || dx AS name, moved AS geom, scatter(moved, 300) AS p
FROM (SELECT name, geom FROM shape
      UNION ALL SELECT 'disc', ST_Buffer('POINT(50 40)'::geometry, 40, 400)) s,
     (VALUES (0, 0), (500000.1, 9000000.3)) o(dx, dy), ST_Translate(geom, dx, dy) moved;

SELECT ok(bool_and(abs(q.area - ST_Area(q.geom)) < 1e-6 AND ST_IsValid(q.geom)
                   AND observed = ST_NumGeometries(ST_Intersection(q.geom, points))
                   AND abs(expected - 300 * q.area / ST_Area(s.geom)) < 1e-6
                   AND abs(residual - (observed - expected) / sqrt(expected)) < 1e-9)
          AND sum(observed) = 300 AND abs(sum(q.area) - ST_Area(s.geom)) < 1e-5,
          'a grid is cut and counted as PostGIS does it: ' || name)
FROM site s, LATERAL (SELECT ST_Collect(geom) AS points FROM pp_points(p)) c,
     pp_quadrat_counts(p, 9, 7) q
GROUP BY name, s.geom;

SELECT ok(bool_and(abs(coalesce(q.area, 0) - ST_Area(ST_Intersection(h, s.geom))) < 1e-6
                   AND coalesce(observed, 0) = ST_NumGeometries(ST_Intersection(h, points)))
          AND sum(observed) = 300, 'and so are hexagons: ' || name)
FROM site s, LATERAL (SELECT ST_Collect(geom) AS points FROM pp_points(p)) c,
     LATERAL (SELECT array_agg(geom) AS tiles FROM ST_HexagonGrid(9, s.geom)) g,
     LATERAL (SELECT * FROM unnest(tiles) WITH ORDINALITY u(h, tile)
              LEFT JOIN pp_quadrat_counts(p, tiles => tiles) USING (tile)) q
GROUP BY name;

SELECT is(b::text, a::text, 'a grid passed back as tiles gives the same test: ' || name)
FROM site,
     LATERAL (SELECT round(statistic::numeric, 4), df, n, note FROM pp_quadrat_test(p, 6)) a,
     LATERAL (SELECT round(statistic::numeric, 4), df, n, note FROM pp_quadrat_test(
                  p, tiles => ARRAY(SELECT geom FROM pp_quadrat_counts(p, 6)))) b;

-- Edges

SELECT is(counts(p, 2, 2), '{0,2,2,1}', 'a point on inner edges goes left and down') FROM five;
SELECT results_eq($$SELECT tile, observed FROM pp_quadrat_counts(pp_make_pattern(
                        'MULTIPOINT(1 0.5, 0.5 1, 1 1)',
                        'POLYGON((1 0, 2 0, 2 2, 0 2, 0 1, 1 1, 1 0))'), 2)$$,
                  'VALUES (1, 2::bigint), (2, 0), (4, 1)',
                  'a tile without area has no row, and its boundary points go next door');
SELECT is(df, 44 + 10, 'tiles that a diagonal touches at a corner are no tiles, despite rounding')
FROM pp_quadrat_test(scatter('POLYGON((500000.1 0.3, 500000.8 0.3, 500000.1 1, 500000.1 0.3))', 9),
                     10);

-- The user's tiles

SELECT is(tile_table(p, ARRAY[box(5, 0, 10, 10), box(0, 0, 5, 10)]), '1:50:4 2:50:1',
          'a point on a shared edge goes to the first tile') FROM five;
SELECT is(tile_table(p, ARRAY[box(0, 0, 6, 10), box(2, -5, 15, 15), box(1, 1, 3, 3)]),
          '1:60:3 2:40:2', 'an overlap counts once, for area as for points') FROM five;
SELECT is(tile_table(p, ARRAY[NULL, 'POLYGON EMPTY', box(10, 0, 20, 10), box(0, 0, 10, 10)]),
          '4:100:5', 'NULL, empty and outlying tiles keep their numbers and take nothing')
FROM five;
SELECT is(tile_table(p, ARRAY[box(-1e30, -1e30, 4, 1e30), box(0, 0, 10, 10)]), '1:40:1 2:60:4',
          'a half plane takes only its own points') FROM five;
SELECT ok(n = 3 AND statistic = 1 / 3.0::float8 AND df = 1
          AND note LIKE '%left out 50\% of the region and 2 of 5 points%',
          'tiles that leave some out are tested on what they hold, with a note')
FROM five, pp_quadrat_test(p, tiles => ARRAY[box(0, 0, 5, 5), box(5, 0, 10, 5)]);
SELECT is(ST_SRID(geom), 32617, 'tiles come back in the SRID of the pattern')
FROM pp_quadrat_counts(scatter(ST_SetSRID(shape('concave'), 32617), 5), 1);

-- Seeded coasts with vertices and points on a lattice. In the last four, GEOS 3.11's plain
-- intersection loses a whole tile whose edge nearly coincides with the region's.
CREATE TABLE coast AS
SELECT k, pp_make_pattern(ST_Collect(ST_SnapToGrid(ST_GeneratePoints(g, 150, k), 2.5),
                                     ST_Points(g)), g) AS p
FROM unnest('{1,3,72,116,128,134}'::int[]) k,
     ST_Buffer(ST_GeneratePoints(box(0, 0, 100, 80), 12, k), 14, 2) blob,
     ST_Translate(ST_CollectionExtract(ST_MakeValid(ST_SnapToGrid(blob, 5)), 3),
                  k % 2 * 500000.1, k % 2 * 9000000.3) g;

SELECT ok(n = pp_count(p) AND df + 1 = (SELECT count(DISTINCT h) FROM unnest(tiles) h),
          format('%s along coast %s lose no tile and no point', kind, k))
FROM coast, LATERAL (VALUES
         ('cut quadrats', ARRAY(SELECT geom FROM pp_quadrat_counts(p, 2 + k % 19, 2 + k % 11))),
         ('Dirichlet cells', ARRAY(SELECT geom FROM pp_dirichlet(p)))) v(kind, tiles),
     pp_quadrat_test(p, tiles => tiles);

SELECT ok(bool_and(abs(q.area - 16 * sin(pi() / 16) * (2 * tile - 1)) < 1e-9) AND count(*) = 30,
          'nested buffers give rings')
FROM pp_quadrat_counts(scatter(box(-40, -40, 40, 40), 9), tiles => ARRAY(
         SELECT ST_Buffer('POINT(0 0)'::geometry, r, 8) FROM generate_series(1, 30) r)) q;

-- Too little data

SELECT ok(p_value IS NULL AND statistic IS NULL AND note ~ reason, 'no p-value for ' || what)
FROM (VALUES ('no points', pp_make_pattern(NULL, shape('holes')), 5, NULL, 'too few points'),
             ('one point', scatter(shape('holes'), 1), 5, NULL, 'too few points'),
             ('one tile', sample('bei'), 1, NULL, 'too few tiles'),
             ('no tiles', sample('bei'), 5, '{}'::geometry[], 'too few tiles'),
             ('a NULL pattern', NULL, 5, NULL, 'pattern is NULL')) c(what, p, nx, tiles, reason)
     LEFT JOIN pp_quadrat_test(p, nx, tiles => tiles) ON true;
SELECT is_empty('SELECT * FROM pp_quadrat_counts(NULL::pointpattern)',
          'no counts for a NULL pattern');
SELECT results_eq($$SELECT observed, expected, residual
                    FROM pp_quadrat_counts(pp_make_pattern(NULL, shape('holes')), 1)$$,
                  'VALUES (0::bigint, 0::float8, NULL::float8)', 'no residual without points');
SELECT matches(note, 'below 5 in 25 of 25 tiles', 'small expected counts are noted')
FROM pp_quadrat_test(sample('cells'));
SELECT is(note, NULL, 'an expected count of exactly 5 is not')
FROM pp_quadrat_test(scatter(box(0, 0, 0.7, 0.3), 45), 3);

-- Errors

SELECT fails(format($$SELECT pp_quadrat_test(sample('cells'), %s)$$, arguments), state, message,
             arguments)
FROM (VALUES ('0', '22023', 'nx must be between 1 and'),
             ('3, -1', '22023', 'ny must be between 1 and .* not -1'),
             ('2147483647', '54000', 'nx must be between'),
             ('4000, 4000', '54000', '4000 by 4000 tiles exceeds the limit'),
             ($$alternative => 'less'$$, '22023', 'less.*two-sided.*clustered.*regular'),
             ('3, tiles => ARRAY[box(0, 0, 1, 1)]', '22023', 'together with tiles'),
             ('tiles => ARRAY[ST_MakeEnvelope(0, 0, 1, 1, 32617)]', '22023',
              '32617 for tile 1 but 0 .*ST_Transform'),
             ($$tiles => ARRAY[box(0, 0, 1, 1), 'POLYGON((0 0, 1 1, 1 0, 0 1, 0 0))']$$, '22023',
              'tile 2 is not a valid polygon.*0.5 0.5.*ST_MakeValid'),
             ($$tiles => ARRAY['LINESTRING(0 0, 1 1)'::geometry]$$, '22023',
              'tile 1 must be a polygon.*LINESTRING')) c(arguments, state, message);

SET LOCAL pointpattern.max_memory = '16MB';
SELECT fails($$SELECT pp_quadrat_test(sample('cells'), 3000)$$, '54000', 'max_memory',
             'a grid beyond the memory limit is refused');

SELECT * FROM finish();
ROLLBACK;
