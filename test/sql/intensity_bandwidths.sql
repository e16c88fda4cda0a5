SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

-- Three clumps of 25 points on a lattice of step 2.
CREATE TEMP TABLE stem AS
SELECT ST_MakePoint(x + 2 * i, y + 2 * j) AS geom, ST_MakeEnvelope(0, 0, 100, 100) AS plot
FROM (VALUES (20, 20), (70, 30), (40, 75)) clump(x, y), generate_series(0, 4) i, generate_series(0, 4) j;

SELECT method, round(pp_bandwidth(pp_pattern(geom, plot), method)::numeric, 1) AS sigma
FROM stem, unnest('{scott, diggle, likelihood, lscv, cvl}'::text[]) method GROUP BY method ORDER BY method;

-- Records entered twice drive cross-validation down to the rounding, and it says so.
SELECT round(pp_bandwidth(pp_pattern(ST_SnapToGrid(geom, 5), plot), 'likelihood')::numeric, 1) AS sigma
FROM stem, generate_series(1, 2);

-- Evenly spread points are best smoothed flat.
SELECT round(pp_bandwidth(pp_pattern(ST_MakePoint(i - 0.5, j - 0.5), ST_MakeEnvelope(0, 0, 8, 6)),
                          'likelihood')::numeric, 1) AS sigma
FROM generate_series(1, 8) i, generate_series(1, 6) j;

-- Adaptive kernels that are narrower than a pixel warn once.
SELECT ST_Width(pp_adaptive_density(pp_pattern(geom, plot), sigma => 3, pixel_size => 10)) FROM stem;
