SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

-- An orchard of 10 by 10. Size is x, and a tree is sick the more often the further east it stands.
CREATE TEMP TABLE orchard AS
SELECT pp_pattern(ST_MakePoint(x, y), ST_MakeEnvelope(0, 0, 30, 11),
                  CASE WHEN (3 * x + 7 * y) % 10 < x - 1 THEN 'sick' ELSE 'well' END, x) AS trees
FROM generate_series(1, 10) x, generate_series(1, 10) y;

-- The field east of the trees is NODATA.
SELECT x, round(ST_Value(risk, 1, place)::numeric, 2) AS risk, ST_Value(risk, 2, place) AS p_value,
       round(ST_Value(size, place)::numeric, 1) AS size
FROM orchard, pp_relative_risk(trees, 'sick', sigma => 1.5, nsim => 99, seed => 1, pixel_size => 1) risk,
     pp_mark_smooth(trees, 1.5, pixel_size => 1) size,
     unnest('{1.5, 5.5, 9.5, 20.5}'::float8[]) x, ST_MakePoint(x, 5.5) place;

SELECT test, p_value, n, nsim, note FROM orchard, pp_segregation_test(trees, seed => 1);

-- What cannot be estimated is NULL, and a warning names the cause.
SELECT pp_relative_risk(trees, 'dead') FROM orchard;
SELECT pp_relative_risk(pp_subset(trees, type => 'sick'), 'sick') FROM orchard;
SELECT pp_mark_smooth(pp_make_pattern('MULTIPOINT(1 1, 2 3)', ST_MakeEnvelope(0, 0, 4, 4)));

-- One case and one control at every place: there is nothing for cross-validation to find.
SELECT round(pp_risk_bandwidth(pp_superimpose(ARRAY[trees, trees], '{case, control}'), 'case')::numeric) AS sigma
FROM orchard;

CREATE TEMP TABLE tiny AS
SELECT pp_make_pattern('MULTIPOINT(4 4, 5 6, 6 5, 5 5)', ST_MakeEnvelope(0, 0, 10, 10),
                       '{a, b, b, NULL}', '{2, 2, NULL, 2}') AS pattern;
SELECT round(pp_risk_bandwidth(pattern, 'a')::numeric, 3) AS sigma FROM tiny;
SELECT round(pp_mark_bandwidth(pattern)::numeric, 3) AS sigma FROM tiny;
SELECT c.* FROM tiny, pp_nn_correlation(pattern) c;
SELECT n.* FROM tiny, pp_neighbourhood(pattern, k => 1) n;

-- One stray case outside a town decides a whole disc of the map, unless a least number of points is given.
CREATE TABLE town AS
SELECT pp_pattern(CASE WHEN i = 0 THEN ST_Point(80, 80) ELSE ST_Point(10 + i % 31, 10 + i / 31) END,
                  ST_MakeEnvelope(0, 0, 100, 100), CASE WHEN i % 10 = 0 THEN 'case' ELSE 'control' END) AS homes
FROM generate_series(0, 1000) i;
SELECT round(max::numeric, 1) AS max FROM town, ST_SummaryStats(pp_relative_risk(homes, 'case', sigma => 3));
SELECT round(max::numeric, 1) AS max FROM town, ST_SummaryStats(pp_relative_risk(homes, 'case', sigma => 3, min_points => 5));
DROP TABLE town;
