-- The warnings that name pp_check.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

-- A town of 400 points, none of them on a round number.
CREATE TEMP TABLE town AS
SELECT id, ST_MakePoint(5000 + 1000 * (id * 0.7548776662 % 1), 5000 + 1000 * (id * 0.5698402910 % 1)) AS geom
FROM generate_series(1, 400) id;
CREATE TEMP TABLE variant AS
SELECT name, pp_pattern(CASE WHEN id <= moved THEN place ELSE geom END, region) AS pattern
FROM town, (VALUES ('clean', 0, NULL, ST_MakeEnvelope(0, 0, 6000, 6000)),
                   ('stray', 1, ST_Point(0, 0), ST_MakeEnvelope(0, 0, 6000, 6000)),
                   ('stack', 60, ST_Point(5500, 5500), ST_MakeEnvelope(5000, 5000, 6000, 6000)),
                   ('small stack', 5, ST_Point(5500, 5500), ST_MakeEnvelope(5000, 5000, 6000, 6000))) v (name, moved, place, region)
GROUP BY name;

-- Nothing decides these.
SELECT pp_density(pattern) IS NOT NULL FROM variant WHERE name IN ('clean', 'small stack');
SELECT pp_density(pattern, 100) IS NOT NULL FROM variant WHERE name = 'stray';
SELECT pp_count(pp_pattern(geom)) FROM town;

-- A stack makes the peak. A small one does so under a narrow kernel.
SELECT pp_density(pattern) IS NOT NULL FROM variant WHERE name = 'stack';
SELECT pp_adaptive_density(pattern) IS NOT NULL FROM variant WHERE name = 'stack';
SELECT pp_density(pattern, 20) IS NOT NULL FROM variant WHERE name = 'small stack';
SELECT pp_relative_risk(pp_superimpose(array_agg(pattern), array_agg(name)), 'stack', sigma => 150) IS NOT NULL
FROM variant WHERE name IN ('stack', 'small stack');

-- A stray widens the kernel, and stretches an estimated region.
SELECT pp_density(pattern) IS NOT NULL FROM variant WHERE name = 'stray';
SELECT pp_bandwidth(pattern) > 0 FROM variant WHERE name = 'stray';
SELECT pp_count(pp_pattern(CASE id WHEN 1 THEN ST_Point(0, 0) ELSE geom END)) FROM town;
SELECT pp_ripley_rasson(ST_Collect(CASE id WHEN 1 THEN ST_Point(0, 0) ELSE geom END), 'rectangle') IS NOT NULL FROM town;

-- From California, (0, 0) is too far for any plane. The warning comes before that error.
\set VERBOSITY terse
SELECT pp_pattern(ST_SetSRID(CASE id WHEN 1 THEN ST_Point(0, 0) ELSE ST_Affine(geom, 1e-4, 0, 0, 1e-4, -123, 37) END, 4326)) FROM town;
