SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;
SET extra_float_digits = -10;

-- A square grid of spacing 1 in a square of side 10: 180 pairs lie 1 apart, and 162 diagonally.
CREATE TEMP TABLE orchard AS
SELECT pp_pattern(ST_MakePoint(x + 0.5, y + 0.5), ST_MakeEnvelope(0, 0, 10, 10),
                  CASE WHEN (x + y) % 2 = 0 THEN 'apple' WHEN x + y > 1 THEN 'pear' END) AS trees
FROM generate_series(0, 9) x, generate_series(0, 9) y;

-- Uncorrected, K(1) is 100 * 360 / (100 * 99). Far from the border each tree has 4 neighbours.
SELECT k.* FROM orchard, pp_k(trees, r => '{0.9, 1, 1.5}', correction => 'all') k;

-- No apple stands next to an apple. Two trees have no type.
SELECT l.* FROM orchard, pp_l(trees, r => '{1}', from_type => 'apple', to_type => 'apple') l;

-- A type that is not there is no error.
SELECT l.* FROM orchard, pp_l(trees, r => '{1}', from_type => 'plum') l;

-- At distances near the region's diameter, the region barely overlaps its shifted self.
SELECT count(k.estimate) FROM orchard, pp_k(trees, rmax => 14, correction => 'translation') k;
