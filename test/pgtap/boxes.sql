-- Three-dimensional patterns.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE FUNCTION cube() RETURNS box3d LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN 'BOX3D(0 0 0, 10 10 10)'::box3d;
CREATE FUNCTION in_cube(points geometry) RETURNS pointpattern LANGUAGE sql
RETURN (SELECT pp_pattern_3d(points, cube()));

CREATE TABLE cell AS
SELECT id, geom, CASE WHEN id % 3 = 0 THEN 'a' ELSE 'b' END AS type, id / 2.0::float8 AS mark
FROM pp_points(pp_sim_uniform_3d(cube(), 600, seed => 1));
CREATE TABLE tissue AS SELECT pp_pattern_3d(id, geom, cube(), type, mark) AS p FROM cell;

-- Making one, and taking it apart.
SELECT set_eq('SELECT id, ST_AsEWKB(geom), type, mark FROM tissue, pp_points(p)',
              'SELECT id, ST_AsEWKB(geom), type, mark FROM cell', 'the rows come back, with Z');
SELECT is(pp_box(p)::text, 'BOX3D(0 0 0,10 10 10)', 'the box comes back') FROM tissue;
SELECT is(p::text::pointpattern::text, p::text, 'it survives its text form') FROM tissue;
SELECT is((SELECT pp_pattern_3d(id, geom, cube(), type, mark ORDER BY id DESC) FROM cell)::text, p::text,
          'the order of the rows makes no difference') FROM tissue;
SELECT is(pp_subset(p, type => 'a')::text,
          (SELECT pp_pattern_3d(id, geom, cube(), type, mark) FROM cell WHERE type = 'a')::text,
          'a subset by type keeps z and the box') FROM tissue;
SELECT is(in_cube(ST_Collect(geom))::text, pp_pattern_3d(geom, cube())::text, 'each part is a point') FROM cell;
SELECT is(in_cube('POINT ZM(1 2 3 9)')::text, in_cube('GEOMETRYCOLLECTION ZM(POINT ZM(1 2 3 4))')::text,
          'M is ignored');
SELECT results_eq(
    $$SELECT n, area, intensity, duplicates, outside
      FROM pp_summary(in_cube('MULTIPOINT Z(0 0 0, 0 0 0, 0 0 10, 10 10 10, 5 5 10.01, 5 5 -1, 11 5 5)'))$$,
    'VALUES (4::bigint, 1000::float8, 0.004::float8, 1::bigint, 3::bigint)',
    'faces belong to the box, points outside are counted, and one above another is no duplicate');
SELECT is(pp_box(pp_pattern_3d(geom, cube()))::text, cube()::text, 'NULL and EMPTY leave an empty pattern in its box')
FROM (VALUES (NULL::geometry), ('POINT EMPTY'), ('POINT Z EMPTY')) v(geom);
SELECT is(count(*) || ' ' || count(estimate), '36 0', 'too few points give NULL')
FROM (VALUES (in_cube(NULL)), (in_cube('POINT(1 1 1)'))) v(p),
     LATERAL (SELECT * FROM pp_k(p, steps => 2) UNION ALL SELECT * FROM pp_l(p, steps => 2)
              UNION ALL SELECT * FROM pp_pcf(p, steps => 2) UNION ALL SELECT * FROM pp_g(p, steps => 2)
              UNION ALL SELECT * FROM pp_f(p, steps => 2) UNION ALL SELECT * FROM pp_j(p, steps => 2)) curves;
SELECT is(ST_SRID(q.geom), 32617, 'the SRID passes from the points through the box to a simulation')
FROM pp_points(pp_sim_uniform_3d(pp_box(in_cube('SRID=32617;POINT(1 1 1)')), 1)) q;

SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
CREATE FUNCTION plan_of(query text) RETURNS SETOF text LANGUAGE plpgsql AS
$$BEGIN RETURN QUERY EXECUTE 'EXPLAIN ' || query; END$$;
SELECT ok(bool_or(line ~ 'Partial Aggregate'), 'the aggregate has a parallel plan')
FROM plan_of('SELECT pp_pattern_3d(id, geom, cube(), type, mark) FROM cell') line;
SET LOCAL parallel_leader_participation = off;
SELECT pp_pattern_3d(id, geom, cube(), type, mark) AS by_workers FROM cell \gset
SELECT is(:'by_workers', p::text, 'workers give the same bytes') FROM tissue;
SET LOCAL max_parallel_workers_per_gather = 0;

-- Figures by hand. From a corner an eighth of a sphere is inside, and from an edge a quarter.
SELECT is_close(estimate, 1000 * (8 + 4) / 2.0, 1e-8, 'isotropic K at a corner')
FROM pp_k(in_cube('MULTIPOINT Z(0 0 0, 0 0 3)'), r => '{3}');
SELECT is_close(estimate, 1000 / 0.7, 1e-9, 'translation K')
FROM pp_k(in_cube('MULTIPOINT Z(0 0 0, 0 0 3)'), r => '{3}', correction => 'translation');
SELECT is_close(max(abs(4 * pi() / 3 * l.estimate ^ 3 - k.estimate) + abs(4 * pi() / 3 * r ^ 3 - k.theo)), 0, 1e-10,
                'L is the radius of the ball whose volume is K')
FROM tissue, LATERAL (SELECT * FROM pp_k(p)) k JOIN LATERAL (SELECT * FROM pp_l(p)) l USING (r);
SELECT is_close(max(abs(j.estimate - (1 - g.estimate) / (1 - f.estimate))), 0, 1e-12, 'J is made of G and F')
FROM tissue, LATERAL (SELECT * FROM pp_j(p, 1)) j JOIN LATERAL (SELECT * FROM pp_g(p, 1)) g USING (r)
     JOIN LATERAL (SELECT * FROM pp_f(p, 1)) f USING (r);
SELECT is_close(max(abs(distance - (SELECT min(ST_3DDistance(n.geom, c.geom)) FROM cell c
                                    WHERE c.type = 'a' AND c.id <> n.id))), 0, 1e-12,
                'neighbours of one type are those that PostGIS finds')
FROM tissue, pp_nn(p, to_type => 'a') n WHERE id < 60;
SELECT is(g.estimate, (SELECT avg((distance <= 0.7)::int::float8) FROM pp_nn(p) WHERE id % 3 = 0),
          'G from one type to any point')
FROM tissue, pp_g(p, r => '{0.7}', correction => 'none', from_type => 'a') g;
SELECT is_close(s.mean_nn, (SELECT avg(distance) FROM pp_nn(pp_subset(p, type => 'a'))), 1e-12,
                'a type''s summary is in three dimensions')
FROM tissue, pp_summary(p) s WHERE type = 'a';

-- Random patterns have the Poisson values: the simulations' mean has a standard error of about a
-- fortieth of the width of their band.
SELECT ok(abs(mean - theo) < (hi - lo) / 10, statistic || ' of uniform points is the Poisson value')
FROM tissue, unnest('{K, L, pcf, G, J}'::text[]) statistic,
     pp_envelope(p, statistic, 99, alpha => 0.06, r => '{0.7}', seed => 1,
                 spacing => CASE statistic WHEN 'J' THEN 0.5 END);
SELECT ok(count(*) FILTER (WHERE p_value <= 0.05) BETWEEN 2 AND 21, 'about 10 of 200 random patterns are rejected at 5%')
FROM generate_series(1, 200) i, pp_envelope_test(pp_sim_uniform_3d(cube(), 40, seed => i), nsim => 19, steps => 20, seed => i);
SELECT is(p_value, 0.01::float8, 'layers that look random from above are found out')
FROM pp_envelope_test((SELECT pp_pattern_3d(ST_MakePoint(ST_X(geom), ST_Y(geom), 5), cube()) FROM cell),
                      rmax => 2, null_model => 'poisson', seed => 1);
SELECT is(p_value, 0.01::float8, 'types that differ only in depth are found out by relabelling')
FROM pp_envelope_test((SELECT pp_pattern_3d(geom, cube(), ST_Z(geom) < 5) FROM cell), rmax => 2,
                      null_model => 'labels', from_type => 'true', to_type => 'false', seed => 1);
SELECT is(hi, observed, 'an envelope takes given patterns')
FROM tissue, pp_envelope(p, patterns => ARRAY[p, p], r => '{1}');

-- Bad input.
SELECT fails('SELECT ' || call, state, message, message) FROM (VALUES
    ($$in_cube('POINT(1 1)')$$, '22023', 'no Z coordinate HINT: .*ST_MakePoint'),
    ($$in_cube('POINT M(1 1 1)')$$, '22023', 'a point has no Z'),
    ($$in_cube('MULTIPOINT(1 1, 2 2)')$$, '22023', 'has no Z'),
    ($$in_cube(ST_MakePoint(1, 1, 'NaN'))$$, '22023', 'z = NaN'),
    ($$in_cube(ST_MakePoint(1, 1, 'Infinity'))$$, '22023', 'z = Infinity'),
    ($$in_cube('LINESTRING(1 1 1, 2 2 2)')$$, '22023', 'LINESTRING'),
    ($$in_cube('SRID=4326;POINT(1 1 1)')$$, '0A000', 'longitude and latitude .*ST_Transform'),
    ($$pp_pattern_3d(geom, NULL) FROM cell$$, '22004', 'the box is NULL'),
    ($$pp_pattern_3d(geom, 'BOX3D(0 0 1, 9 9 1)') FROM cell$$, '22023', 'no volume: z runs from 1 to 1'),
    ($$pp_pattern_3d(geom, ST_MakeEnvelope(0, 0, 9, 9)) FROM cell$$, '22023', 'no volume'),
    ($$pp_pattern_3d(geom, ST_3DMakeBox('POINT(0 0 0)', ST_MakePoint(9, 9, 'Infinity'))) FROM cell$$, '22023', 'Infinity'),
    ($$pp_pattern_3d(geom, ST_3DMakeBox('POINT(0 0 0)', ST_MakePoint(9, 9, id))) FROM cell$$, '22023', 'different boxes'),
    ($$pp_pattern_3d(ST_SetSRID(geom, 32617 + id::int % 2), cube()) FROM cell$$, '22023', 'mixed SRIDs'),
    ($$pp_pattern_3d(geom, pp_box(in_cube('SRID=32617;POINT(1 1 1)'))) FROM cell$$, '22023', '32617 for the box'),
    ($$pp_pattern_3d(geom, cube(), mark) FROM cell$$, '42804', 'pp_pattern_3d\(geom, box, NULL, value'),
    ($$pp_pattern(geom, cube()) FROM cell$$, '22023', 'pp_pattern_3d'),
    ($$pp_sim_uniform(cube(), 5)$$, '22023', 'pp_sim_uniform_3d'),
    ($$pp_sim_uniform_3d(NULL, 5)$$, '22004', 'box is NULL'),
    ($$pp_sim_uniform_3d(cube(), -1)$$, '22023', 'n must be'),
    ($$pp_box(sample('cells'))$$, '0A000', 'pp_region'),
    ($$pp_f(p, spacing => 0.001) FROM tissue$$, '54000', 'test locations'),
    ($$pp_subset(p, ST_MakeEnvelope(0, 0, 5, 5)) FROM tissue$$, '0A000', 'by region needs a planar'),
    ($$pp_superimpose(ARRAY[p, p]) FROM tissue$$, '0A000', 'needs a planar'),
    ($$pp_envelope(p, 'K inhom') FROM tissue$$, '0A000', 'statistic needs a planar'),
    ($$pp_envelope(p, 'mark correlation') FROM tissue$$, '0A000', 'this statistic needs a planar'),
    ($$pp_envelope(p, model => pp_fit(sample('cells'))) FROM tissue$$, '0A000', 'a model needs a planar'),
    ($$pp_envelope(p, null_model => 'shift', from_type => 'a') FROM tissue$$, '0A000', 'shift'),
    ($$pp_envelope(p, patterns => ARRAY[sample('cells')]) FROM tissue$$, '22023', 'element 1 of patterns is planar'),
    ($$pp_envelope(sample('cells'), patterns => ARRAY[p]) FROM tissue$$, '22023', 'is three-dimensional'),
    ($$pp_envelope(p, patterns => ARRAY[pp_sim_uniform_3d('BOX3D(0 0 0, 10 10 9)', 9)]) FROM tissue$$, '22023', 'another box')
) v(call, state, message);

-- Every other function that takes a pattern refuses this one. Its other arguments are stand-ins.
SELECT fails(format('SELECT %s(%s) FROM tissue', proname, arguments), '(0A000|22023)',
             CASE WHEN proname ~ '_st(_|$)' THEN 'has no times' ELSE 'not a three-dimensional one' END,
             oid::regprocedure || ' refuses it')
FROM pg_proc,
     LATERAL (SELECT string_agg(format('(%s)::%s', CASE type::regtype::text
                  WHEN 'pointpattern' THEN 'p'
                  WHEN 'geometry' THEN 'ST_MakeEnvelope(0, 0, 5, 5)'
                  WHEN 'geometry[]' THEN 'ARRAY[ST_MakeEnvelope(0, 0, 5, 5)]'
                  WHEN 'raster' THEN 'SELECT elev FROM terrain'
                  WHEN 'pp_covariate' THEN $$SELECT pp_raster_covariate('z', elev) FROM terrain$$
                  WHEN 'pp_covariance_model' THEN $$pp_covariance('exponential', 1, 1)$$
                  WHEN 'pp_interaction' THEN 'pp_strauss(1, 0.5)'
                  WHEN 'pp_interaction[]' THEN 'ARRAY[pp_strauss(1, 0.5)]'
                  WHEN 'pp_model' THEN $$pp_fit(sample('cells'))$$
                  WHEN 'text' THEN CASE WHEN proargnames[place] = 'statistic' THEN $$'K'$$ ELSE $$'x'$$ END
                  WHEN 'interval' THEN $$'1 day'$$
                  WHEN 'interval[]' THEN $$'{1 day}'$$
                  WHEN 'double precision[]' THEN $$'{1}'$$
                  ELSE '1' END, type::regtype), ', ' ORDER BY place) AS arguments
              FROM unnest(proargtypes::oid[]) WITH ORDINALITY a(type, place)
              WHERE place <= pronargs - pronargdefaults OR type = 'pointpattern'::regtype) given
WHERE 'pointpattern'::regtype = ANY (proargtypes::oid[]) AND proname LIKE 'pp\_%'
  AND proname NOT IN ('pp_pattern_out', 'pp_pattern_send', 'pp_count', 'pp_points', 'pp_box', 'pp_summary',
                      'pp_subset', 'pp_nn', 'pp_k', 'pp_l', 'pp_pcf', 'pp_g', 'pp_f', 'pp_j', 'pp_envelope',
                      'pp_envelope_test', 'pp_period', 'pp_check', 'pp_deduplicate')
  AND proname !~ '^pp_stored_|(_\d+){3}$';

SELECT * FROM finish();
ROLLBACK;
