-- Local features.

CREATE TYPE pp_local_estimate AS (id bigint, geom geometry, r float8, estimate float8, theo float8);
COMMENT ON TYPE pp_local_estimate IS
'One point''s summary function at one distance. `theo` is the value for a Poisson process.';

CREATE FUNCTION pp_local(pattern pointpattern, r float8[], statistic text DEFAULT 'L',
                         correction text DEFAULT 'best', bandwidth float8 DEFAULT NULL)
RETURNS SETOF pp_local_estimate
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1000;
COMMENT ON FUNCTION pp_local IS
$$Each point's own 'K', 'L' or 'pcf', a row for each distance in `r`. Above `theo`, the point has more
neighbours than the pattern's intensity would give it. The points' K, and their pcf, average to the
pattern's. `correction` is 'isotropic', 'translation' or 'none', and `bandwidth` is as for `pp_pcf`.
Example: SELECT id, r, estimate FROM survey, pp_local(trees, '{20}') ORDER BY estimate DESC, id LIMIT 3;$$;

CREATE TYPE pp_clutter_point AS (
    id bigint, geom geometry, probability float8, feature boolean, distance float8,
    feature_intensity float8, clutter_intensity float8
);
COMMENT ON TYPE pp_clutter_point IS
'A point, and whether it belongs to a feature. The two intensities are the same in all rows.';

CREATE FUNCTION pp_clutter(pattern pointpattern, k int DEFAULT 10, prior float8 DEFAULT NULL)
RETURNS SETOF pp_clutter_point
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1000;
COMMENT ON FUNCTION pp_clutter IS
$$Tells dense features of any shape from sparse clutter, by each point's `distance` to its `k`-th
neighbour. `feature` is whether the `probability` of belonging to one is over a half. Both are NULL
with `k` points or fewer, or if two intensities fit no better than one. It is no test of clustering.
`prior` is the probability before the distance is seen, by default the fitted share of features.
Example: SELECT feature, count(*) FROM survey, pp_clutter(trees) GROUP BY feature ORDER BY feature;$$;

CREATE TYPE pp_moved_point AS (id bigint, geom geometry, dx float8, dy float8);
COMMENT ON TYPE pp_moved_point IS 'A point in its new place, and how far it moved along each axis.';

CREATE FUNCTION pp_sharpen(pattern pointpattern, sigma float8) RETURNS SETOF pp_moved_point
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1000;
COMMENT ON FUNCTION pp_sharpen IS
$$Moves each point to the mean of the points around it, weighted by a Gaussian with the standard
deviation `sigma`, so that lines and clumps stand out. Points near the boundary drift inwards.
Example: SELECT id, dx, dy FROM survey, pp_sharpen(trees, 10) WHERE id < 3;$$;

CREATE TYPE pp_disc AS (id bigint, geom geometry, diameter float8, censored boolean);
COMMENT ON TYPE pp_disc IS 'A disc about a point, as a polygon.';

CREATE FUNCTION pp_stienen(pattern pointpattern) RETURNS SETOF pp_disc
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1000;
COMMENT ON FUNCTION pp_stienen IS
$$Stienen's diagram: about each point, a disc whose `diameter` is the distance to its nearest neighbour.
No two overlap. `censored` says that the boundary is nearer than that neighbour, so the disc may be too
large. Coincident points have empty discs.
Example: SELECT id, diameter, ST_Area(geom) FROM survey, pp_stienen(trees) WHERE id < 3;$$;

CREATE TYPE pp_pair_offset AS (dx float8, dy float8, id bigint, neighbour_id bigint);
COMMENT ON TYPE pp_pair_offset IS 'The way from the point `id` to the point `neighbour_id`.';

CREATE FUNCTION pp_fry(pattern pointpattern, rmax float8 DEFAULT NULL) RETURNS SETOF pp_pair_offset
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 100000;
COMMENT ON FUNCTION pp_fry IS
$$The points of a Fry plot: the way from each point to each other, or to those within `rmax`. A hole in
the middle shows inhibition, and one that is not round shows a direction. Map `ST_MakePoint(dx, dy)`.
Example: SELECT count(*) FILTER (WHERE abs(dx) > abs(dy)) AS east_west, count(*) FROM survey, pp_fry(trees, 5);$$;

CREATE TYPE pp_morisita_index AS (diameter float8, index float8, nx int);
COMMENT ON TYPE pp_morisita_index IS
'Morisita''s index on a grid of `nx` by `nx` tiles, whose diagonal is `diameter`.';

CREATE FUNCTION pp_morisita(pattern pointpattern) RETURNS SETOF pp_morisita_index
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 50;
COMMENT ON FUNCTION pp_morisita IS
$$Morisita's index on grids from about one point in a tile up to 2 by 2: how many times as often as by
chance two points share a tile. Above 1 suggests clustering at that `diameter`, and below 1 regularity.
Example: SELECT diameter, index FROM survey, pp_morisita(trees) WHERE nx IN (2, 10, 50);$$;
