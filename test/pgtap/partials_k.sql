-- K from tiles against K of the whole pattern, and the tilings and halos that must be refused.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;
SET jit = off;
SELECT setseed(0.5);

-- Whole numbers put points on the edges and corners of tiles, and make distances tie.
CREATE FUNCTION spots(region geometry, n int, grid float8) RETURNS geometry LANGUAGE sql
RETURN ST_Collect(ARRAY(
    SELECT ST_SnapToGrid(geom, grid) FROM ST_Dump(ST_GeneratePoints(region, n, 7))
    WHERE ST_Intersects(ST_SnapToGrid(geom, grid), region)
    UNION ALL SELECT geom FROM ST_DumpPoints(ST_Segmentize(region, 20 * grid))));

CREATE FUNCTION squares(region geometry, size float8) RETURNS geometry[] LANGUAGE sql
RETURN ARRAY(SELECT geom FROM ST_SquareGrid(size, region));

-- Each row has its own width, so corners meet edges, and each edge is off by some rounding.
CREATE FUNCTION bricks(region geometry) RETURNS geometry[] LANGUAGE sql
RETURN ARRAY(
    SELECT ST_MakeEnvelope((x + i * width) * (1 + 4e-16 * (random() - 0.5)), y + j * 30,
                           x + (i + 1) * width, (y + j * 30 + 30) * (1 + 8e-16 * (random() - 0.5)))
    FROM ST_XMin(region) x, ST_YMin(region) y, generate_series(0, 2) j,
         LATERAL (SELECT 25 + 10 * j AS width) w, generate_series(0, 3) i);

CREATE FUNCTION cells(region geometry, seed int) RETURNS geometry[] LANGUAGE sql
RETURN ARRAY(SELECT geom FROM ST_Dump(ST_VoronoiPolygons(ST_GeneratePoints(region, 7, seed), 0,
                                                         ST_Expand(region, 10))));

CREATE FUNCTION partials(points geometry, region geometry, tiles geometry[], rmax float8,
                         correction pp_correction, halo float8 DEFAULT NULL)
RETURNS SETOF pp_partial LANGUAGE sql AS $$
    WITH p AS MATERIALIZED (SELECT geom FROM ST_Dump(points))
    SELECT pp_k_partial(geom, region, tile, rmax, 10, correction)
    FROM unnest(tiles) WITH ORDINALITY t (tile, number)
    LEFT JOIN p ON ST_Distance(geom, tile) <= coalesce(halo, 1.001 * rmax)
    GROUP BY number
$$;

CREATE FUNCTION merged(points geometry, region geometry, tiles geometry[], rmax float8,
                       correction pp_correction, halo float8 DEFAULT NULL)
RETURNS pp_partial LANGUAGE sql
RETURN (SELECT pp_merge(p ORDER BY random())
        FROM partials(points, region, tiles, rmax, correction, halo) p);

-- The number of the 11 rows that equal the whole pattern's.
CREATE FUNCTION agreeing(points geometry, region geometry, tiles geometry[], rmax float8,
                         kind pp_correction, halo float8 DEFAULT NULL)
RETURNS int LANGUAGE sql
RETURN (SELECT count(*)
        FROM pp_k(merged(points, region, tiles, rmax, kind, halo)) a
        JOIN pp_k(pp_make_pattern(points, region), rmax, 10, correction => kind::text) b
        USING (r, theo, correction)
        WHERE coalesce(abs(a.estimate - b.estimate) <= 1e-9 * b.estimate,
                       a.estimate IS NULL AND b.estimate IS NULL));

CREATE TABLE site AS
SELECT name || place AS name, region, spots(region, 150, 1) AS points,
       row_number() OVER (ORDER BY name, place)::int AS number
FROM shape, (VALUES ('', 0, 0), (' in UTM', 500000, 5000000)) o (place, x, y),
     ST_Translate(geom, x, y) region;

-- The corrections take turns, so that each meets every kind of tile and every shape.
SELECT is(agreeing(points, region, tiles, 10, kind), 11, format('%s, %s, %s', name, tiling, kind))
FROM site,
     LATERAL (VALUES (1, 'squares', squares(region, 40)), (2, 'bricks', bricks(region)),
                     (3, 'hexagons', ARRAY(SELECT geom FROM ST_HexagonGrid(30, region))),
                     (4, 'cells', cells(region, number)),
                     (5, 'cut cells', ARRAY(SELECT ST_CollectionExtract(ST_Intersection(c, region), 3)
                                            FROM unnest(cells(region, 10 + number)) c
                                            WHERE ST_Relate(c, region, 'T********')))) t (turn, tiling, tiles),
     LATERAL (SELECT ('{isotropic, border, none}'::pp_correction[])[1 + (number + turn) % 3]) k (kind);

-- Few pairs take exact overlaps, and many a table that no single tile would have paid for.
SELECT is(agreeing(spots(region, n, 0.5), region, squares(region, 50), 2, 'translation'), 11,
          format('%s, translation, %s points', name, n))
FROM site, LATERAL (VALUES (CASE WHEN number % 2 = 0 THEN 100 ELSE 1500 END)) v (n);

SELECT is(agreeing(points, region, ARRAY[region], 300, 'none'), 11, 'one tile, and all pairs')
FROM site WHERE name = 'holes';
SELECT is(agreeing(spots(sliver, 50, 1), sliver, squares(sliver, 50), 5, 'border'), 11,
          'points at sharp corners, which are also corners of tiles')
FROM CAST('POLYGON((0 0, 200 100, 200 101, 0 0))' AS geometry) sliver;
SELECT is(agreeing(spots(ST_MakeEnvelope(5, 5, 30, 30), 60, 1), shape('rectangle'),
                   squares(ST_Expand(shape('rectangle'), 30), 20), 10, 'isotropic'), 11,
          'tiles without points, and tiles that miss the region');

-- Longitude and latitude. The halos are in degrees here, and ample.
SELECT is(agreeing(spots(region, 200, 0.05), region, tiles, 20000, kind, 0.5), 11,
          format('longitude and latitude, %s, %s', tiling, kind))
FROM CAST('SRID=4326;POLYGON((10 50, 13 50, 13 52, 11.5 51.5, 10 52, 10 50))' AS geometry) region,
     unnest('{isotropic, border}'::pp_correction[]) kind,
     LATERAL (VALUES ('squares', squares(region, 1)), ('hexagons', pp_hex_tiles(region, 60000)))
         t (tiling, tiles);
SELECT is(agreeing(ST_Collect(ARRAY(SELECT ST_Point(x / 4.0, y / 4.0, 4326)
                                    FROM unnest('{716, 718, 719, 720, -720, -719, 722, -716}'::int[]) x,
                                         generate_series(0, 4) y)),
                   ST_MakeEnvelope(179, 0, 181, 1, 4326),
                   ARRAY[ST_MakeEnvelope(179, 0, 180, 1, 4326), ST_MakeEnvelope(-180, 0, -179, 1, 4326)],
                   60000, 'isotropic', 400), 11, 'across the antimeridian');

-- What the result looks like.
CREATE TABLE box AS SELECT points, region, squares(ST_Expand(region, -1), 20) AS tiles FROM site
WHERE name = 'rectangle';
CREATE TABLE part AS SELECT p, row_number() OVER () AS number
FROM box, partials(points, region, tiles, 10, 'isotropic') p;

SELECT is((SELECT pp_merge(p ORDER BY random())::text
           FROM (SELECT pp_merge(p ORDER BY random()) AS p FROM part GROUP BY number % 3) thirds),
          (SELECT pp_merge(p ORDER BY number)::text FROM part), 'any order of merging, the same bytes');
SELECT is_close(max(abs(a.estimate - b.estimate) + abs(a.theo - b.theo)), 0, 1e-9, 'L')
FROM box, pp_l((SELECT pp_merge(p) FROM part)) a, pp_l(pp_make_pattern(points, region), 10, 10) b
WHERE a.r = b.r;
SELECT results_eq(
    format('SELECT count(*), count(estimate), count(theo) FROM box,
            pp_k(merged(%L, region, tiles, 10, ''border''))', few),
    'VALUES (11::bigint, 0::bigint, 11::bigint)', 'no estimates from ' || few)
FROM unnest('{POINT EMPTY, POINT(20 20)}'::text[]) few;
SELECT is_empty('SELECT * FROM pp_k(NULL::pp_partial)', 'no rows from NULL');

-- A parallel plan.
CREATE TABLE stored AS SELECT number, tile, geom
FROM box, unnest(tiles) WITH ORDINALITY t (tile, number)
LEFT JOIN LATERAL ST_Dump(points) ON ST_DWithin(geom, tile, 10.01);
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
CREATE TABLE in_parallel AS SELECT pp_merge(p) AS p
FROM (SELECT pp_k_partial(geom, ST_MakeEnvelope(0, 0, 100, 80), tile, 10, 10, 'isotropic') AS p
      FROM stored GROUP BY number) tiles;
RESET parallel_setup_cost;
RESET parallel_tuple_cost;
RESET min_parallel_table_scan_size;
SELECT is((SELECT p::text FROM in_parallel), (SELECT pp_merge(p)::text FROM part),
          'a parallel plan gives the same bytes');
SELECT is(pp_k_partial_finish(pp_partial_combine(states[1], states[2]))::text, whole::text,
          'and so does a tile whose rows two workers have read')
FROM (SELECT array_agg(pp_k_partial_add(NULL, geom, square, square, 10, 10, 'isotropic')) AS states,
             pp_k_partial(geom, square, square, 10, 10, 'isotropic') AS whole
      FROM ST_MakeEnvelope(0, 0, 100, 80) square, ST_Dump('MULTIPOINT(1 1, 4 5)')) made;

-- Tilings and halos that would give a wrong K.
SELECT fails(format('SELECT pp_k(merged(points, region, %s, 10, ''none'', %s)) FROM box', tiles, halo),
             '22023', pattern, description)
FROM (VALUES
    ('tiles[2:]', 11, 'leave out at least 5% of the region, most of all in BOX', 'a missing tile'),
    ('tiles || tiles[1]', 11, 'overlap in at least 5% of the region', 'a tile twice'),
    ('tiles[2:] || tiles[20]', 11, '(overlap in|leave out) at least 5%', 'one tile for another'),
    ('ARRAY[ST_Difference(region, ST_MakeEnvelope(1, 1, 1.1, 1.1)), ST_MakeEnvelope(1.1, 1, 1.2, 1.1)]',
     11, 'overlap in .* and leave out as much', 'a tiny gap beside an overlap of its size'),
    ('tiles', 0, 'no halos.*ST_DWithin', 'no halos'),
    ('tiles', 5, 'halo is too narrow', 'narrow halos')) v (tiles, halo, pattern, description);
SELECT fails($$SELECT pp_k(pp_merge(p)) FROM (
                   SELECT pp_k_partial(geom, ST_MakeEnvelope(0, 0, 100, 80), tile, 10, 10, 'none') AS p
                   FROM stored WHERE number <> 7 OR ST_Intersects(geom, tile) GROUP BY number) t$$,
             '22023', 'halo is too narrow', 'one tile without its halo');

-- A narrow halo need not lose a pair, but K is right whenever it is given.
CREATE FUNCTION is_right_or_refused(halo float8) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT agreeing(points, region, tiles, 10, 'none', halo) = 11 FROM box);
EXCEPTION WHEN invalid_parameter_value THEN
    RETURN SQLERRM LIKE '%halo%';
END
$$;
SELECT ok(is_right_or_refused(halo), format('a halo of %s for rmax 10', halo))
FROM generate_series(2, 10) halo;

-- Bad arguments.
SELECT fails(format('SELECT pp_k_partial(%s) FROM stored, box', arguments), state, pattern, arguments)
FROM (VALUES
    ('geom, region, tile, 10, 10, ''none''', '22023', 'different tiles.*GROUP BY'),
    ('geom, tile, region, 10, 10, ''none''', '22023', 'different regions'),
    ('geom, region, region, number, 10, ''none''', '22023', 'differ in rmax'),
    ('geom, region, NULL, 10, 10, ''none''', '22004', 'tile'),
    ('geom, NULL, region, 10, 10, ''none''', '22004', 'region is NULL'),
    ('geom, region, region, NULL, 10, ''none''', '22004', 'rmax'),
    ('geom, region, region, -1, 10, ''none''', '22023', 'rmax'),
    ('geom, region, region, ''NaN'', 10, ''none''', '22023', 'rmax'),
    ('geom, region, region, 10, 0, ''none''', '22023', 'steps'),
    ('geom, region, ST_Point(1, 1), 10, 10, ''none''', '22023', 'tile must be a polygon'),
    ('geom, region, ST_SetSRID(region, 3857), 10, 10, ''none''', '22023', '3857'),
    ('ST_SetSRID(geom, 3857), region, region, 10, 10, ''none''', '22023', '3857'),
    ('tile, region, region, 10, 10, ''none''', '22023', 'POLYGON')) v (arguments, state, pattern);
SELECT fails($$SELECT pp_merge(merged(points, region, tiles, 10, kind))
               FROM box, unnest('{none, border}'::pp_correction[]) kind$$,
             '22023', 'correction: (none|border) and', 'merging different corrections');
SET LOCAL pointpattern.max_memory = '1MB';
SELECT fails(format($$SELECT pp_k_partial(ST_Point(i / 1e4, 1), region, region, 1, 1, 'none')
                      FROM box, generate_series(1, %s) i$$, n),
             '5....', 'max_memory.*smaller tiles', format('a tile of %s points in too little memory', n))
FROM unnest('{40000, 100000}'::int[]) n;

SELECT * FROM finish();
ROLLBACK;
