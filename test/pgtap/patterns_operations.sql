BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE FUNCTION listing(p pointpattern) RETURNS text
RETURN (SELECT string_agg(concat_ws(':', id, ST_X(geom), type, mark), ' ') FROM pp_points(p));

CREATE TABLE two AS
SELECT (SELECT pp_pattern(id, ST_MakePoint(x, 1), ST_MakeEnvelope(0, 0, 4, 2), type, mark)
        FROM (VALUES (10, 1, 'oak', 0.5), (20, 2, NULL, NULL), (30, 3, 'ash', 7))
             v(id, x, type, mark)) AS a,
       pp_make_pattern('POINT(5 1)', ST_MakeEnvelope(4, 0, 6, 2), '{elm}') AS b;

-- pp_subset

SELECT is(listing(pp_subset(a, ST_MakeEnvelope(2, -9, 9, 9))), '20:2 30:3:ash:7',
          'a subset keeps ids, types, marks and boundary points') FROM two;
SELECT is(ST_AsText(pp_region(pp_subset(a, ST_MakeEnvelope(2, -9, 9, 9)))),
          'POLYGON((2 0,4 0,4 2,2 2,2 0))', 'its region is the intersection') FROM two;
SELECT is(pp_subset(a, ST_MakeEnvelope(4, 0, 9, 9))::text, NULL, 'NULL if they only touch')
FROM two;
SELECT is(pp_subset(a)::text, a::text, 'no condition changes nothing') FROM two;
SELECT is(pp_count(pp_subset(a, type => 'yew')), 0::bigint, 'an unknown type has no points')
FROM two;
SELECT is(pp_subset(sample('lansing'), half, 'maple')::text,
          (SELECT pp_pattern(id, geom, half, type)::text FROM sample_point
           WHERE dataset = 'lansing' AND type = 'maple' AND ST_Covers(half, geom)),
          'a subset has the bytes of the pattern made from its rows')
FROM ST_MakeEnvelope(0, 0, 0.5, 1) half;
SELECT is(pp_count(pp_subset(p, 'POLYGON((0 0, 0.1 0, 0.1 0.7, 0 0.7, 0 0))')), 11::bigint,
          'points on a slanting boundary survive the rounding of a cut')
FROM (SELECT pp_pattern(ST_MakePoint(i / 100.0, i / 300.0), 'POLYGON((0 0, 3 1, 0 1, 0 0))') AS p
      FROM generate_series(0, 300) i) s;
SELECT is(pp_subset(NULL, shape('holes'))::text, NULL, 'NULL for a NULL pattern');
SELECT fails('SELECT pp_subset(a, ST_MakeEnvelope(0, 0, 1, 1, 32617)) FROM two', '22023',
             '32617 .* but 0 .*ST_Transform', 'mixed SRIDs');
SELECT fails($$SELECT pp_subset(a, 'LINESTRING(0 0, 1 1)') FROM two$$, '22023', 'must be a polygon',
             'a line is no region');

-- pp_superimpose

SELECT is(listing(pp_superimpose(ARRAY[b, NULL, a])), '1:1:oak:0.5 2:2 3:3:ash:7 4:5:elm',
          'types and marks are merged, and ids go unless all have them') FROM two;
SELECT is(listing(pp_superimpose(ARRAY[a, b], '{old,NULL}')),
          '1:1:old:0.5 2:2:old 3:3:old:7 4:5:elm', 'a given type replaces those of its pattern')
FROM two;
SELECT is(ST_AsText(pp_region(pp_superimpose(ARRAY[a, b]))), 'POLYGON((0 0,6 0,6 2,0 2,0 0))',
          'the region is the union') FROM two;
SELECT is(pp_superimpose(ARRAY[pp_subset(p, type => 'on'), pp_subset(p, type => 'none'),
                               pp_subset(p, type => 'off')])::text, p::text,
          'the types of a pattern, and an empty one, superimpose to its very bytes')
FROM sample('amacrine') p;
SELECT is(pp_superimpose(patterns)::text, NULL, 'NULL for no patterns')
FROM (VALUES (NULL::pointpattern[]), ('{}'), ('{NULL}')) v(patterns);
SELECT fails($$SELECT pp_superimpose(ARRAY[a, b], '{x}') FROM two$$, '22023',
             '1 elements, but there are 2 patterns', 'a type for each pattern');
SELECT fails('SELECT pp_superimpose(ARRAY[a, scatter(ST_MakeEnvelope(0, 0, 1, 1, 32617), 1)])
              FROM two',
             '22023', '0 .* but 32617', 'mixed SRIDs');

-- pp_ripley_rasson

SELECT is(ST_AsText(pp_ripley_rasson('MULTIPOINT(0 0, 2 4, 1 1)', 'Rectangle')),
          'POLYGON((-1 -2,3 -2,3 6,-1 6,-1 -2))', 'a rectangle grows by (n + 1) / (n - 1)');
SELECT is_close(ST_Area(pp_ripley_rasson('MULTIPOINT(0 0, 2 0, 2 2, 0 2, 1 1, 1 0)')), 12, 1e-12,
                'a hull with m corners grows in area by n / (n - m)');
SELECT is(pp_ripley_rasson(points), NULL, 'no region from ' || coalesce(ST_AsText(points), 'NULL'))
FROM unnest(ARRAY[NULL, 'POINT EMPTY', 'POINT(1 1)',
          'MULTIPOINT(0 0, 0.1 0.3, 0.3 0.9)']::geometry[])
     points;
SELECT fails($$SELECT pp_ripley_rasson('POINT(0 0)', 'disc')$$, '22023', 'convex.*rectangle',
             'an unknown shape');
SELECT fails($$SELECT pp_ripley_rasson(shape('holes'))$$, '22023', 'POLYGON among the points',
             'a polygon is no points');

-- pp_dirichlet

CREATE TABLE layout AS
SELECT name || ' at ' || dx AS name,
       pp_make_pattern(ST_Translate(points, dx, dy), ST_Translate(region, dx, dy)) AS p
FROM (SELECT name, ST_GeneratePoints(geom, 60, 1), geom FROM shape
      UNION ALL
      SELECT 'a long boundary', ST_GeneratePoints(disc, 150, 1), disc
      FROM ST_Buffer('POINT(0 0)'::geometry, 40, 200) disc
      UNION ALL
      SELECT name, ST_Collect(point), ST_MakeEnvelope(-2, -2, 2, 2)
      FROM generate_series(0, 99) i, LATERAL (VALUES
          ('one point', CASE WHEN i = 0 THEN ST_MakePoint(2, 2) END),
          ('two points', CASE WHEN i < 2 THEN ST_MakePoint(i, i) END),
          ('a line', ST_MakePoint(i * 0.003, i * 0.007)),
          ('a circle', ST_Rotate(ST_MakePoint(1, 0), i * pi() / 50)),
          ('a turned lattice', ST_Rotate(ST_MakePoint(i / 10 * 0.1, i % 10 * 0.1), pi() / 4))
      ) v(name, point)
      GROUP BY name) l(name, points, region),
     (VALUES (0, 0), (500000.1, 9000000.3)) o(dx, dy);

SELECT ok(count(*) = pp_count(min(p::text)::pointpattern)
          AND abs(sum(d.area) / min(ST_Area(pp_region(p))) - 1) < 1e-8
          AND bool_and(ST_IsValid(d.geom) AND ST_DWithin(d.geom, own.geom, 1e-9) AND (
              SELECT max(ST_Distance(v.geom, own.geom) - ST_Distance(v.geom, points)) < 1e-7
              FROM ST_DumpPoints(d.geom) v)),
          'cells fill the region, and no vertex is nearer to another point: ' || name)
FROM layout, LATERAL (SELECT ST_Collect(geom) AS points FROM pp_points(p)) c,
     LATERAL (SELECT d, s FROM pp_dirichlet(p) d JOIN pp_points(p) s USING (id)) j,
     LATERAL (SELECT (j.d).*) d, LATERAL (SELECT (j.s).geom) own
GROUP BY name;

SELECT ok(ST_Equals(ST_Union(geom), shape('rectangle')), 'neighbouring cells share their vertices')
FROM pp_dirichlet(scatter(shape('rectangle'), 500));
SELECT ok(bool_and(ST_IsValid(geom)), 'rounded coordinates give valid cells: ' || dataset)
FROM sample, pp_dirichlet(pattern) WHERE dataset IN ('redwood', 'chorley', 'lansing')
GROUP BY dataset;
SELECT results_eq($$SELECT area FROM pp_dirichlet(pp_make_pattern('MULTIPOINT(1 1, 1 1, 2 1)',
                                                                  ST_MakeEnvelope(0, 0, 4, 2)))$$,
                  'VALUES (3::float8), (3), (5)', 'coincident points repeat their cell');
SELECT results_eq('SELECT id FROM two, pp_dirichlet(a)', 'VALUES (10::bigint), (20), (30)',
                  'cells bear the ids of their points');
SELECT is_empty($$SELECT * FROM pp_dirichlet(pp_make_pattern(NULL, shape('holes')))$$, 'no points');
SELECT is_empty('SELECT * FROM pp_dirichlet(NULL)', 'a NULL pattern');

SELECT * FROM finish();
ROLLBACK;
