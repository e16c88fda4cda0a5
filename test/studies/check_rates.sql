-- How often pp_check finds something in clean patterns, and how often it finds a planted fault.
--
--   scripts/psql -f test/studies/check_rates.sql
BEGIN;
SET client_min_messages = error;
\if :{?runs}
\else
\set runs 200
\endif
SELECT setseed(0.1) \g /dev/null

CREATE FUNCTION pg_temp.clean(kind text, n int, seed int) RETURNS pointpattern LANGUAGE sql AS $$
SELECT CASE kind
    WHEN 'uniform' THEN pp_sim_uniform(square, n, seed)
    WHEN 'trend' THEN (SELECT pp_pattern(ST_Point(-200 * ln(1 - random() * 0.99), 1000 * random()),
                                         ST_MakeEnvelope(0, 0, 1000, 1000))
                       FROM generate_series(1, n))
    WHEN 'town' THEN (SELECT pp_pattern(ST_Point(500 + r * cos(a), 500 + r * sin(a)),
                                        ST_MakeEnvelope(0, 0, 1000, 1000))
                      FROM (SELECT -25 * ln(random() * random()) AS r, 2 * pi() * random() AS a
                            FROM generate_series(1, n)) polar)
    WHEN 'Thomas' THEN pp_sim_thomas(square, 1e-5, 20, n / 10.0, seed)
    WHEN 'few clusters' THEN pp_sim_thomas(square, 3e-6, 20, n / 3.0, seed)
    WHEN 'log-Gaussian' THEN pp_sim_lgcp(square, n / 1e6, 2, 100, seed => seed)
    WHEN 'regular' THEN pp_sim_ssi(square, 750 / sqrt(n), n, seed)
    WHEN 'plots' THEN pp_sim_uniform(plots, n, seed)
    WHEN 'clusters in plots' THEN pp_sim_thomas(plots, 10 / 22500.0, 3, n / 10.0, seed)
    WHEN 'longitude and latitude' THEN pp_sim_uniform(ST_MakeEnvelope(10, 59, 11, 60, 4326), n, seed)
    END
FROM ST_MakeEnvelope(0, 0, 1000, 1000) square,
     (SELECT ST_Collect(ST_MakeEnvelope(i * 1000, j * 1000, i * 1000 + 50, j * 1000 + 50)) AS plots
      FROM generate_series(0, 2) i, generate_series(0, 2) j) p
$$;

SELECT kind, n, :runs AS runs, count(DISTINCT seed) FILTER (WHERE finding IS NOT NULL) AS alarms,
       string_agg(DISTINCT finding, ' ') AS findings
FROM unnest(ARRAY['uniform', 'trend', 'town', 'Thomas', 'few clusters', 'log-Gaussian', 'regular', 'plots',
                  'clusters in plots', 'longitude and latitude']) kind
CROSS JOIN unnest('{30, 300, 3000}'::int[]) n
CROSS JOIN generate_series(1, :runs) seed
LEFT JOIN LATERAL (SELECT finding FROM pp_check(pg_temp.clean(kind, n, seed))) f ON true
GROUP BY kind, n ORDER BY kind, n;

-- Uniform points in a square of 1000 with one fault. The grids are half the mean spacing.
CREATE FUNCTION pg_temp.faulty(fault text, n int) RETURNS pointpattern LANGUAGE sql AS $$
SELECT pp_pattern(CASE
    WHEN fault = 'stacked: 5 points' AND i <= 5 THEN ST_Point(123.456, 654.321)
    WHEN fault = 'stray: 3 sides away' AND i = 1 THEN ST_Point(3500, 500)
    WHEN fault = 'rounded: all' OR fault = 'rounded: a third' AND i % 3 = 0 THEN ST_SnapToGrid(geom, step)
    WHEN fault = 'rounded: then turned' THEN ST_Rotate(ST_SnapToGrid(geom, step), 0.3)
    ELSE geom END, ST_MakeEnvelope(-5000, -5000, 5000, 5000))
FROM (SELECT i, ST_Point(1000 * random(), 1000 * random()) AS geom, round(500 / sqrt(n)) AS step
      FROM generate_series(1, n) i) points
$$;

SELECT fault, n, :runs AS runs,
       count(*) FILTER (WHERE EXISTS (SELECT FROM pp_check(pg_temp.faulty(fault, sizes.n + 0 * run)) c
                                      WHERE finding = split_part(fault, ':', 1))) AS found
FROM unnest(ARRAY['stacked: 5 points', 'stray: 3 sides away', 'rounded: all', 'rounded: a third',
                  'rounded: then turned']) fault,
     (SELECT size AS n FROM unnest('{30, 300, 3000}'::int[]) size) sizes, generate_series(1, :runs) run
GROUP BY fault, n ORDER BY fault, n;
ROLLBACK;
