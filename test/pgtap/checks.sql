-- pp_check finds what was planted and nothing else, and pp_report shows it.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;
SELECT setseed(0.1);

CREATE TABLE spot AS
SELECT id, ST_MakePoint(1000 * random(), 1000 * random(), 1000 * random()) AS geom, random() AS mark,
       (ARRAY['red oak', 'maple', 'CD4+', 'CD4-'])[1 + id % 4] AS type
FROM generate_series(1, 1000) id;

-- The pattern of the table with other places, given as an expression.
CREATE FUNCTION planted(place text, region text = 'ST_MakeEnvelope(-1e5, -1e5, 1e5, 1e5)', rest text = 'type, mark')
RETURNS pointpattern LANGUAGE plpgsql AS $$
DECLARE
    pattern pointpattern;
BEGIN
    EXECUTE format('SELECT pp_pattern(id, %s, %s, %s) FROM spot', place, region, rest) INTO pattern;
    RETURN pattern;
END $$;
CREATE FUNCTION findings(pattern pointpattern) RETURNS text LANGUAGE sql
RETURN (SELECT coalesce(string_agg(finding || ' ' || n, ', '), '') FROM pp_check(pattern));
CREATE FUNCTION advice(pattern pointpattern, kind text) RETURNS text LANGUAGE sql
RETURN (SELECT string_agg(advice, ' ') FROM pp_check(pattern) WHERE finding = kind);
CREATE FUNCTION in_city(geom geometry) RETURNS geometry LANGUAGE sql
RETURN ST_Point(-87.7 + ST_X(geom) / 1e4, 41.8 + ST_Y(geom) / 1e4, 4326);
CREATE TABLE plots AS
SELECT ST_Collect(ST_MakeEnvelope(i * 1000, j * 1000, i * 1000 + 50, j * 1000 + 50)) AS plots
FROM generate_series(0, 2) i, generate_series(0, 2) j;

-- ---- Clean data ----

SELECT is(string_agg(findings(p), ''), '', kind || ' patterns are clean')
FROM plots, ST_MakeEnvelope(0, 0, 1, 1) square, unnest('{0, 1, 2, 30, 300, 3000}'::int[]) n, generate_series(1, 3) seed,
     LATERAL (VALUES ('uniform', pp_sim_uniform(square, n, seed)),
                     ('clustered', pp_sim_thomas(square, 20, 0.02, (n + 1) / 20.0, seed)),
                     ('regular', pp_sim_ssi(square, 0.7 / sqrt(n + 1), n, seed)),
                     ('plotted', pp_sim_uniform(plots, n, seed)),
                     ('geographic', pp_sim_uniform(ST_MakeEnvelope(179, 60, 181, 61, 4326), n, seed)),
                     ('solid', pp_sim_uniform_3d('BOX3D(0 0 0, 9 9 9)'::box3d, n, seed))) v (kind, p)
GROUP BY kind;
SELECT is(findings(planted('geom')), '', 'the table is clean until a fault is planted');
SELECT is(findings(planted('ST_SnapToGrid(geom, 0.1)')), '', 'a grid far finer than the spacing is no finding');
SELECT is(findings(NULL), '', 'NULL gives no rows');

-- ---- Stacks and repeats ----

SELECT results_eq($$SELECT finding, n::int, ST_AsText(geom)
                    FROM pp_check(planted('CASE WHEN id <= 6 THEN ST_Point(1.5, 2.5) WHEN id <= 46 THEN ST_Point(500.1, 7) ELSE geom END'))$$,
                  $$VALUES ('stacked', 40, 'POINT(500.1 7)'), ('stacked', 6, 'POINT(1.5 2.5)')$$, 'each stack has a row, the largest first');
SELECT results_eq($$SELECT count(*)::int, sum(n)::int, sum(ST_NPoints(geom))::int
                    FROM pp_check(planted('(SELECT geom FROM spot s WHERE s.id = 1 + spot.id % 50)'))$$,
                  'VALUES (21, 1000, 50)', 'with all points at 50 centres, 20 have a row and the rest share one');
SELECT is(findings(planted('ST_Point(3, 4)')), 'stacked 1000', 'all points at one place');
SELECT is(findings(planted('CASE WHEN id <= 200 THEN ST_Point(500, 500) ELSE ST_SnapToGrid(geom, 100) END')),
          'stacked ' || 200 + count(*) || ', rounded 1000', 'on a coarse grid only the place that stands out is a stack')
FROM spot WHERE id > 200 AND ST_SnapToGrid(ST_Force2D(geom), 100) = ST_Point(500, 500);

CREATE TABLE twice AS SELECT * FROM spot UNION ALL SELECT -id, geom, mark, type FROM spot WHERE id <= 70;
SELECT is(findings(p), 'repeated 70', name || ': rows that differ only in id are repeats')
FROM (SELECT 'plane', pp_pattern(id, geom, ST_MakeEnvelope(0, 0, 1000, 1000), type, mark) FROM twice
      UNION ALL SELECT 'box', pp_pattern_3d(geom, 'BOX3D(0 0 0, 1000 1000 1000)'::box3d) FROM twice
      UNION ALL SELECT 'times', pp_pattern_st(geom, ST_MakeEnvelope(0, 0, 1000, 1000), to_timestamp(abs(id)),
                                              tstzrange(to_timestamp(0), to_timestamp(2000))) FROM twice) f (name, p);
SELECT ok(ST_Equals(geom, (SELECT ST_Collect(geom) FROM spot WHERE id <= 70)), 'their places are given')
FROM pp_check((SELECT pp_pattern(geom, ST_MakeEnvelope(0, 0, 1000, 1000)) FROM twice));
SELECT is(findings(pp_pattern_st(geom, ST_MakeEnvelope(0, 0, 1000, 1000), to_timestamp(id),
                                 tstzrange(to_timestamp(-99), to_timestamp(2000)))),
          'stacked 140', 'at other times they are no repeats') FROM twice;
SELECT is(findings(pp_pattern_3d(ST_MakePoint(ST_X(geom), ST_Y(geom), CASE WHEN id < 0 THEN 1000 * random() ELSE ST_Z(geom) END),
                                 'BOX3D(0 0 0, 1000 1000 1000)'::box3d)), '', 'nor at other heights') FROM twice;

-- ---- Strays ----

SELECT results_eq($$SELECT finding, n::int, ST_AsText(geom)
                    FROM pp_check(planted('CASE id WHEN 7 THEN ST_Point(3500, 500) WHEN 9 THEN ST_Point(-9000, 1) ELSE geom END'))$$,
                  $$VALUES ('stray', 1, 'POINT(-9000 1)'), ('stray', 1, 'POINT(3500 500)')$$, 'strays, the farthest first');
SELECT matches(advice(planted('CASE id WHEN 7 THEN ST_Point(3500, 500) ELSE geom END'), 'stray'), '\(3500, 500\), id 7,',
               'the advice names the place and the id');
SELECT results_eq($$SELECT n::int, ST_AsEWKT(geom)
                    FROM pp_check((SELECT pp_pattern(CASE WHEN id <= 600 THEN ST_Point(0, 0, 4326) ELSE in_city(geom) END) FROM spot))
                    WHERE finding = 'stray'$$,
                  $$VALUES (600, 'SRID=4326;POINT(0 0)')$$, '(0, 0) is a stray even if most rows are there');
SELECT is(findings(planted('CASE id WHEN 1 THEN ST_Point(0, 0, 4326) ELSE ST_Point(ST_X(geom) / 100 - 5, ST_Y(geom) / 100 - 5, 4326) END',
                           'ST_MakeEnvelope(-6, -6, 6, 6, 4326)')), 'stray 1', 'or if the other points surround it');
SELECT is(sum(n), 50::numeric, 'a twentieth of the rows with x and y swapped')
FROM pp_check(planted('ST_Affine(ST_Translate(geom, 5e4, 0), (id > 50)::int, (id <= 50)::int, (id <= 50)::int, (id > 50)::int, 0, 0)'))
WHERE finding = 'stray';
SELECT is(findings(planted('CASE id WHEN 7 THEN ST_Point(9010, 10) ELSE geom END',
                           'ST_Collect(ST_MakeEnvelope(0, 0, 1000, 1000), ST_MakeEnvelope(9000, 0, 9020, 20))')), '',
          'a point in a remote plot of the region is no stray');
SELECT is(ST_AsText(geom), 'POINT Z (1 2 9000)', 'a stray in height')
FROM pp_check((SELECT pp_pattern_3d(CASE id WHEN 1 THEN ST_MakePoint(1, 2, 9000) ELSE geom END, 'BOX3D(0 0 0, 1000 1000 9000)'::box3d) FROM spot));

-- ---- Rounding ----

SELECT matches(advice(planted(place), 'rounded'), expected, place)
FROM (VALUES ('ST_SnapToGrid(geom, 10)', '^1000 points lie on a grid of 10,'),
             ('ST_SnapToGrid(geom, 12.5)', '^1000 points lie on a grid of 12.5,'),
             ('ST_SnapToGrid(geom, 50, 50, 100, 100)', '^1000 points lie on a grid of 100,'),
             ('ST_SnapToGrid(geom, CASE WHEN id <= 200 THEN 50 ELSE 0.001 END)', '^200 points lie on a grid of 50,'),
             ('ST_SnapToGrid(geom, 100 / 7.0)', 'grid of about 14.3,'),
             ('ST_SnapToGrid(geom, 100 / 3.0)', 'grid of about 33.3,'),
             ('ST_Rotate(ST_SnapToGrid(geom, 20), 1)', 'grid of about 20,')) v (place, expected);
SELECT matches(advice(planted(place, 'ST_MakeEnvelope(-88, 41, -87, 42, 4326)'), 'rounded'),
               '^1000 points lie on a grid of 0.001 degrees, or about 111 m', place)
FROM unnest(ARRAY['ST_SnapToGrid(in_city(geom), 0.001)',
                  'ST_Point(ST_X(ST_SnapToGrid(in_city(geom), 0.001))::real, ST_Y(ST_SnapToGrid(in_city(geom), 0.001))::real, 4326)']) place;
-- A thousandth of a degree of longitude is 111.3 m times the cosine of 41.85 degrees.
SELECT matches(advice(pp_pattern(ST_Transform(ST_SnapToGrid(in_city(geom), 0.001), 32616)), 'rounded'), 'about 8[23][.0-9]*,',
               'degrees that were rounded and then projected') FROM spot;

-- ---- Degrees ----

SELECT is(findings(pp_sim_uniform(ST_MakeEnvelope(b[1], b[2], b[3], b[4], srid), 50, 1)), expected, name)
FROM (VALUES ('Chicago', '{-87.9, 41.6, -87.5, 42}'::float8[], 0, 'degrees 50'), ('London', '{-0.5, 51.3, 0.3, 51.7}', 0, 'degrees 50'),
             ('Australia', '{113, -44, 154, -10}', 0, 'degrees 50'), ('the world', '{-180, -90, 180, 90}', 0, 'degrees 50'),
             ('Tokyo, latitude first', '{35.5, 139.5, 35.8, 139.9}', 0, 'degrees 50'),
             ('Chicago, declared as metres', '{-87.9, 41.6, -87.5, 42}', 3857, 'degrees 50'),
             ('Chicago with its SRID', '{-87.9, 41.6, -87.5, 42}', 4326, ''), ('a plot', '{0, 0, 56, 38}', 0, ''),
             ('a centred plot', '{-5, -8, 5, 2}', 0, ''), ('a subplot', '{40, 60, 50, 70}', 0, '')) v (name, b, srid, expected);
SELECT is(findings(pp_pattern(CASE id WHEN 1 THEN ST_Point(0, 0) ELSE ST_SetSRID(in_city(geom), 0) END)), 'degrees 1000, stray 1',
          'a stray at the origin does not hide degrees') FROM spot;

-- ---- Labels ----

SELECT is(findings(p) || coalesce(substring(advice(p, 'labels') FROM ': ".*"'), ''),
          CASE WHEN meant IS NULL THEN '' ELSE format('labels 3: "%s" for "%s"', label, meant) END, label)
FROM (VALUES ('Maple', 'maple'), ('maple ', 'maple'), ('Red_Oak', 'red oak'), ('red  oak', 'red oak'), ('mapel', 'maple'),
             ('maples', 'maple'), ('mple', 'maple'), ('naple', NULL), ('red elm', NULL), ('CD8+', NULL), ('CD4', NULL)) v (label, meant),
     planted('geom', rest => format('CASE WHEN id <= 3 THEN %L ELSE type END', label)) p;
SELECT is(findings(planted('geom', rest => $$CASE WHEN id % 2 = 0 THEN 'trial' ELSE 'trail' END$$)), '',
          'two common labels may be a letter apart');

-- ---- Outside ----

CREATE TABLE half AS
SELECT planted('geom', 'ST_MakeEnvelope(0, 0, 500, 1000)')::text::pointpattern AS p, count(*) AS dropped FROM spot WHERE ST_X(geom) > 500;
SELECT is(findings(p), 'outside ' || dropped, 'the value keeps the count of dropped points') FROM half;
SELECT is(findings(pp_superimpose(ARRAY[p, pp_make_pattern('POINT(-1 -1)', pp_region(p))])), 'outside ' || dropped + 1,
          'superimposing adds the counts') FROM half;
SELECT is(findings(pp_make_pattern('POINT(9 9)', ST_MakeEnvelope(0, 0, 1, 1))), 'outside 1', 'an empty pattern keeps it too');

-- ---- The report ----

CREATE FUNCTION paragraphs(pattern pointpattern, class text) RETURNS text[] LANGUAGE sql
RETURN xpath(format('//p[@class="%s"]/text()', class), pp_report(pattern, nsim => 19, seed => 1)::xml)::text[];

SELECT is(paragraphs(sample('cells'), 'warning'), '{}', 'a clean pattern has no warnings');
SELECT matches(paragraphs(pattern, 'warning')::text, expected, 'the report shows: ' || expected)
FROM half, LATERAL (VALUES
    (half.p, dropped || ' points were dropped'),
    (pp_make_pattern('MULTIPOINT(1 1, 2 3)', ST_MakeEnvelope(0, 0, 4, 4), '{<b>, <B>}'), '&lt;b&gt;.* for .*&lt;B&gt;'),
    (pp_make_pattern('MULTIPOINT(1 1, 1 3)', ST_MakeEnvelope(0, 0, 4, 4)), 'all points have the same x'),
    (pp_sim_uniform(ST_MakeEnvelope(1e6, 8e6, 1.1e6, 8.1e6, 3857), 20, 1), 'SRID 3857'),
    (pp_sim_uniform(ST_MakeEnvelope(0, 0, 50, 50, 4326), 20, 1), 'distorts distances'),
    (planted('CASE WHEN id <= 80 THEN ST_Point(400, 400) ELSE geom END', 'ST_MakeEnvelope(0, 0, 1000, 1000)'),
     '80 points are stacked.*a peak of the map')) v (pattern, expected);

-- In separate plots, no reading may contradict the process.
SELECT ok(readings[2] ~ right_word AND readings[3] ~ right_word AND readings::text !~ wrong_word, name || ' in separate plots')
FROM plots, generate_series(1, 2) seed,
     LATERAL (VALUES ('clusters', pp_sim_thomas(plots, 0.002, 2, 6, seed), 'suggests clustering', 'regular'),
                     ('regular points', pp_sim_ssi(plots, 5, 250, seed), 'suggests regular', 'suggests clustering')) v (name, p, right_word, wrong_word),
     paragraphs(p, 'reading') readings;

SELECT * FROM finish();
ROLLBACK;
