-- Nine points on a grid, 2 apart, of which the middle one is doubled.
CREATE TEMP TABLE orchard AS
SELECT pp_make_pattern('MULTIPOINT(1 1, 1 3, 1 5, 3 1, 3 3, 3 3, 3 5, 5 1, 5 3, 5 5)',
                       ST_MakeEnvelope(0, 0, 6, 6),
                       '{pear, pear, pear, pear, plum, plum, pear, pear, pear, pear}') AS trees;

SELECT type, n, area, duplicates, outside, mean_nn, round(clark_evans::numeric, 3) AS clark_evans
FROM orchard, pp_summary(trees);

SELECT id, ST_AsText(geom), k, neighbour_id, distance, boundary_distance
FROM orchard, pp_nn(trees, 2) WHERE id IN (1, 5);

-- The outer trees are nearer to the boundary than to a neighbour, so they are censored.
SELECT r, estimate, correction FROM orchard, pp_g(trees, r => '{0, 2}', correction => 'all');

-- Up to r = 1 the discs cover pi r^2 / 4 of the plot.
SELECT r, round(estimate::numeric, 2) AS f
FROM orchard, pp_f(trees, r => '{0.4, 0.8, 2}', correction => 'none');

-- Warnings.
SELECT count(estimate) FROM orchard, pp_f(trees, steps => 2, from_type => 'plum');

SELECT count(distance) FROM orchard, pp_nn(trees, to_type => 'apple');

SELECT count(estimate)
FROM pp_f(pp_make_pattern('MULTIPOINT(0 0, 9 0)', 'POLYGON((0 0, 9 0, 1 1, 0 9, 0 0))'),
          spacing => 10);
