-- The kinds of data that the rows share. Every region lies in the unit square.

-- A uniform and a normal number for each i. Unlike random(), they are the same in every PostgreSQL.
-- Only the hash's lower half is used: the upper half is correlated between nearby i.
CREATE FUNCTION uniform(seed bigint, i bigint) RETURNS float8 LANGUAGE sql IMMUTABLE
RETURN ((hashint8extended(i, seed) & 4294967295) + 0.5::float8) / 4294967296;

CREATE FUNCTION normal(seed bigint, i bigint) RETURNS float8 LANGUAGE sql IMMUTABLE
RETURN sqrt(-2 * ln(uniform(seed, 2 * i))) * cos(2 * pi() * uniform(seed, 2 * i + 1));

CREATE FUNCTION region(name text) RETURNS geometry LANGUAGE sql IMMUTABLE
RETURN CASE name
    WHEN 'square' THEN ST_MakeEnvelope(0, 0, 1, 1)
    WHEN 'disc' THEN ST_Buffer(ST_Point(0.5, 0.5), 0.5)
    WHEN 'triangle' THEN 'POLYGON((0 0, 1 0, 0 1, 0 0))'
    WHEN 'holes' THEN 'POLYGON((0 0, 1 0, 1 1, 0 1, 0 0), (.1 .1, .45 .1, .45 .45, .1 .45, .1 .1),
                               (.55 .3, .9 .4, .7 .6, .8 .9, .5 .8, .55 .3))'
    WHEN 'plots' THEN (
        SELECT ST_Collect(ST_Expand(ST_Point(0.0125 + i * 0.4875, 0.0125 + j * 0.4875), 0.0125))
        FROM generate_series(0, 2) i, generate_series(0, 2) j)
END;

-- The generator that passes each point of another through pp_pattern, or `aggregate`, with these
-- arguments. They and `keep` are expressions in id, geom, x, y, region and seed.
CREATE FUNCTION remade(
    generator text, arguments text, keep text DEFAULT 'true', aggregate text DEFAULT 'pp_pattern'
) RETURNS text LANGUAGE sql IMMUTABLE
RETURN format('(SELECT %s(%s)
                FROM (SELECT made, pp_region(made) AS region FROM (SELECT %s OFFSET 0) m(made) OFFSET 0) r,
                     pp_points(made), LATERAL (SELECT ST_X(geom) AS x, ST_Y(geom) AS y) place
                WHERE %s)', aggregate, arguments, generator, keep);

CREATE FUNCTION thinned(generator text, probability text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN remade(generator, 'geom, region', format('uniform(seed + 90, id) < %s', probability));

CREATE FUNCTION generator(wanted text) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT generator FROM kind WHERE name = wanted);

-- Complete spatial randomness.

CALL kind('uniform', 'Poisson in the unit square, with 200 points on average, as below unless stated',
          $$pp_sim_poisson(region('square'), 200, seed)$$);
CALL kind('30 points', 'uniform, with 30 on average', $$pp_sim_poisson(region('square'), 30, seed)$$);
CALL kind('3000 points', 'uniform, with 3,000 on average',
          $$pp_sim_poisson(region('square'), 3000, seed)$$);
INSERT INTO kind
SELECT name, format('pp_sim_poisson(%L::geometry, %s, seed)', region(name), 200 / ST_Area(region(name))),
       'uniform in ' || description
FROM (VALUES ('disc', 'a disc'), ('triangle', 'a triangle'), ('holes', 'a square with two large holes'),
             ('plots', 'nine square plots, 20 times as far apart as they are wide')) v(name, description);
CALL kind('rounded', 'uniform, with coordinates rounded to 0.01',
          remade(generator('uniform'), 'ST_SnapToGrid(geom, 0.01), region'));
CALL kind('mostly zero', '8 uniform points, so that most tiles are empty',
          $$pp_sim_uniform(region('square'), 8, seed)$$);

CALL family('shapes', 'disc, triangle, holes, plots');
CALL family('random', 'uniform, 30 points, 3000 points, shapes, rounded');

-- Independent points of uneven intensity.

CALL kind('trend', 'Poisson, with intensity 30 exp(3x)',
          thinned($$pp_sim_poisson(region('square'), 30 * exp(3), seed)$$, 'exp(3 * (x - 1))'));
INSERT INTO kind
SELECT 'trend in ' || name,
       thinned(format('pp_sim_poisson(%L::geometry, %s, seed)', region(name), 700 / ST_Area(region(name))),
               'exp(3 * (x - 1))')
FROM kinds('shapes') name;
INSERT INTO kind
SELECT format('trend of %s points', n),
       thinned(format($$pp_sim_poisson(region('square'), %s * 0.15 * exp(3), seed)$$, n), 'exp(3 * (x - 1))')
FROM unnest('{30, 3000}'::int[]) n;
CALL family('trends', 'trend, trend of 30 points, trend of 3000 points, trend in disc, trend in triangle,
                       trend in holes, trend in plots');

CALL kind('bump', 'Poisson, with intensity 60 + 1000 exp(−d² / 0.045) at a distance d from the centre',
          thinned($$pp_sim_poisson(region('square'), 1060, seed)$$,
                  '(60 + 1000 * exp(-((x - 0.5) ^ 2 + (y - 0.5) ^ 2) / 0.045)) / 1060'));

-- Dependent points.

CALL kind('clustered', 'Thomas, with κ = 25, σ = 0.03 and μ = 8',
          $$pp_sim_thomas(region('square'), 25, 0.03, 8, seed)$$);
CALL kind('stacked', '200 points on 50 uniform addresses',
          $$(SELECT pp_pattern(ST_Point(uniform(seed + 1, a), uniform(seed + 2, a)), region('square'))
             FROM generate_series(1, 200) i, LATERAL (SELECT (uniform(seed, i) * 50 - 0.5)::int) s(a))$$);

CALL family('any', 'random, trend, bump, clustered, stacked');

-- Alternatives that a standard test finds most of the time, but not always.

CALL kind('weak clusters', 'Thomas, with κ = 100, σ = 0.04 and μ = 1.5',
          $$pp_sim_thomas(region('square'), 100, 0.04, 1.5, seed)$$);
CALL kind('weak clusters in plots', 'the same in the nine plots, which have 150 points in all',
          format('pp_sim_thomas(%L::geometry, 100 / 0.075 ^ 2, 0.04 * 0.075, 1.5, seed)', region('plots')));
CALL kind('regular', '100 points at least 0.025 apart', $$pp_sim_ssi(region('square'), 0.025, 100, seed)$$);
CALL kind('weak trend', 'Poisson, with intensity 140 exp(0.7x)',
          thinned($$pp_sim_poisson(region('square'), 140 * exp(0.7), seed)$$, 'exp(0.7 * (x - 1))'));

-- Each of 'any' also comes as "labelled …" and "timed …".

INSERT INTO kind
SELECT 'labelled ' || name,
       remade(generator(name), $$geom, region, CASE WHEN uniform(seed + 91, id) < 0.4 THEN 'a' ELSE 'b' END,
                                 exp(normal(seed + 92, id) / 2)$$)
FROM kinds('any') name;

CREATE FUNCTION timed(generator text, share_of_year text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN remade(generator,
              format($$geom, region, to_timestamp(365 * 86400 * (%s)),
                       tstzrange(to_timestamp(0), to_timestamp(365 * 86400))$$, share_of_year),
              aggregate => 'pp_pattern_st');

INSERT INTO kind
SELECT 'timed ' || name, timed(generator(name), 'sqrt(uniform(seed + 93, id))') FROM kinds('any') name;

INSERT INTO family
SELECT prefix || ' ' || name,
       (SELECT string_agg(prefix || ' ' || member, ', ') FROM kinds(name) member)
FROM unnest('{labelled, timed}'::text[]) prefix, unnest('{shapes, random, any}'::text[]) name;
