-- Models with many types and levels, whose fits are known in closed form.
BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

-- ---- Types. From 90 on, the nodes of even a constant trend are too many to keep. ----
CREATE TABLE mixed AS
SELECT kinds, pp_pattern(ST_Point(i * 37 % 101, i * 53 % 103), ST_MakeEnvelope(0, 0, 100, 102),
                         i % kinds) AS p
FROM unnest('{2, 88, 89, 90, 91, 100, 300}'::int[]) kinds, generate_series(1, 2000) i GROUP BY kinds;
CREATE TABLE shares AS
SELECT kinds, sum(n * ln(n / 10200)) - 2000 AS own, 2000 * ln(2000.0 / kinds / 10200) - 2000 AS equal
FROM (SELECT kinds, count(*)::float8 AS n FROM mixed, pp_points(p) GROUP BY kinds, type) c GROUP BY kinds;

SELECT unnest(ARRAY[
    is_close(pp_expected_count(m, pp_region(p)), 2000, 1e-6, kinds || ' types expect their count'),
    is_close(s.log_likelihood, own, 1e-6, 'and have the likelihood of their shares'),
    is_close(a.statistic, 2 * (own - equal), 1e-6, 'pp_anova compares that with equal shares'),
    is((pp_fit_summary(pp_step(m))).formula, '1 - type', 'pp_step prefers equal shares')])
FROM mixed JOIN shares USING (kinds), pp_fit(p, 'type') m, pp_fit_summary(m) s,
     pp_anova(pp_fit(p, '1 - type'), m) a;

-- ---- 26 species, each with its own slopes on 7 covariates, are 26 separate fits ----
CREATE TABLE forest AS
SELECT pp_pattern(geom, ST_MakeEnvelope(0, 0, 1000, 500), chr(97 + id::int % 26)) AS p,
       '(a + b + x + y + I(a^2) + I(b^2) + I(a * b))' AS terms,
       (SELECT ARRAY[pp_raster_covariate('a', ST_Rescale(elev, 50, -50)),
                     pp_raster_covariate('b', ST_Rescale(grad, 50, -50))] FROM terrain) AS covariates
FROM sample_point WHERE dataset = 'bei';
CREATE TABLE species AS
SELECT type, pp_fit(pp_subset(p, type => type), terms, covariates) AS m
FROM forest, LATERAL (SELECT DISTINCT type FROM pp_points(p)) t;
SELECT unnest(ARRAY[
    ok(converged AND df = 208, '26 species times 7 covariates'),
    is_close(log_likelihood, (SELECT sum(s.log_likelihood) FROM species, pp_fit_summary(m) s), 1e-3,
             'have the likelihood of separate fits'),
    is_close(ST_Value(pp_predict(joint, 250, type => 'q', se => true), 2, 2, 1)
             / (SELECT ST_Value(pp_predict(m, 250, se => true), 2, 2, 1) FROM species WHERE type = 'q'),
             1, 1e-4, 'and their standard errors')])
FROM forest, pp_fit(p, 'type * ' || terms, covariates) joint, pp_fit_summary(joint);

-- ---- Zones that overlap a little or leave gaps, far from the origin ----
CREATE TABLE tract AS
SELECT path[1] AS id, ST_Translate(ST_Buffer(geom, sin(path[1]), 'join=mitre'), 500000, 9000000) AS geom
FROM ST_Dump(ST_VoronoiPolygons(ST_GeneratePoints(ST_MakeEnvelope(0, 0, 5500, 5500), 3025, 9)))
UNION ALL -- slivers, of which some are hidden by the zones before them
SELECT -id, ST_Translate('POLYGON((0 0, 300 40, 300 40.001, 0 0))', 500000 + id * 90, 9000000 + id * 70)
FROM generate_series(1, 5) id;
CREATE INDEX ON tract USING gist (geom);
CREATE TABLE owned AS
SELECT id, coalesce(ST_Difference(geom, (SELECT ST_Union(o.geom) FROM tract o
                                         WHERE o.id < t.id AND o.geom && t.geom)), geom) AS geom
FROM tract t;
CREATE INDEX ON owned USING gist (geom);
CREATE TABLE city AS SELECT geom, scatter(geom, 8000) AS p FROM ST_MakeEnvelope(500000, 9000000, 505500, 9005500) geom;
CREATE TABLE tally AS
SELECT o.id, count(*) AS n FROM city, pp_points(p) e,
     LATERAL (SELECT id FROM owned WHERE ST_Intersects(geom, e.geom) LIMIT 1) o GROUP BY 1;
CREATE TABLE truth AS
SELECT levels, 'z' || abs(id) % levels AS term, sum(ST_Area(ST_Intersection(o.geom, c.geom))) AS area, sum(n) AS n
FROM unnest('{277}'::int[]) levels, city c, owned o LEFT JOIN tally USING (id) GROUP BY 1, 2;
CREATE TABLE fitted AS
SELECT levels, c.*
FROM (SELECT levels, pp_zone_covariate('z', array_agg(geom ORDER BY id),
                                       array_agg((abs(id) % levels)::text ORDER BY id)) AS z
      FROM unnest('{277}'::int[]) levels, tract GROUP BY levels) zones,
     city, pp_coef(pp_fit(p, 'z - 1', ARRAY[z])) c;

-- A level's intensity is its count over its area, with a relative error of 1 over the root of the count.
SELECT is(count(*) FILTER (WHERE abs(estimate - ln(n / area)) < 0.01 * std_error
                             AND abs(std_error * sqrt(n) - 1) < 1e-4), levels::bigint,
          format('3,030 untidy zones in %s levels', levels))
FROM truth LEFT JOIN fitted USING (levels, term) GROUP BY levels;

-- Two factors have a class for each pair of levels, unless that makes over 65,536.
SELECT is_close(estimate, ln(900 / (side ^ 2 + 2 * side + 4 * side + 8)), 1e-9,
                format('rows and columns of %s levels', side))
FROM unnest('{256, 257}'::int[]) side,
     LATERAL (SELECT ARRAY[pp_zone_covariate('a', array_agg(ST_MakeEnvelope(i, 0, i + 1, side)), array_agg(i::text)),
                           pp_zone_covariate('b', array_agg(ST_MakeEnvelope(0, i, side, i + 1)), array_agg(i::text))] AS zones
              FROM generate_series(0, side - 1) i) z,
     pp_coef(pp_fit(scatter(ST_MakeEnvelope(0, 0, side, side), 900),
                    'offset(log((1 + 2 * (a == "7")) * (1 + 4 * (b == "200"))))', zones));

SELECT fails($$SELECT pp_fit_cluster(pp_pattern(ST_Point(i + 0.5, j + 0.5), ST_MakeEnvelope(0, 0, 23, 23)), formula => 'cell',
                   covariates => ARRAY[pp_zone_covariate('cell', array_agg(ST_MakeEnvelope(i, j, i + 1, j + 1)), array_agg(i || ' ' || j))])
               FROM generate_series(0, 22) i, generate_series(0, 22) j$$,
             '54000', '500 coefficients, not 529', 'a cluster model has a lower limit');

SELECT * FROM finish();
ROLLBACK;
