-- Nearest neighbours, the distributions of their distances, and the summary of a pattern.

CREATE TYPE pp_neighbour AS (
    id bigint, geom geometry, k int, neighbour_id bigint, distance float8, boundary_distance float8
);
COMMENT ON TYPE pp_neighbour IS
'A point and its k-th nearest neighbour. `boundary_distance` is the point''s, holes included.';

CREATE FUNCTION pp_nn(pattern pointpattern, k int DEFAULT 1, to_type text DEFAULT NULL)
RETURNS SETOF pp_neighbour
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION pp_nn IS
$$Each point's nearest neighbours, a row for each from the first to the `k`-th. With `to_type`, only
points of that type are neighbours. Where there are too few, `neighbour_id` and `distance` are NULL.
Example: SELECT id, k, neighbour_id, distance FROM survey, pp_nn(trees, 2) WHERE id < 3;$$;

CREATE TYPE pp_pattern_summary AS (
    type text, n bigint, area float8, intensity float8, intensity_se float8, duplicates bigint,
    outside bigint, mean_nn float8, clark_evans float8
);
COMMENT ON TYPE pp_pattern_summary IS
'The figures of one type of point, or of all points where `type` is NULL.';

CREATE FUNCTION pp_summary(pattern pointpattern) RETURNS SETOF pp_pattern_summary
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 3;
COMMENT ON FUNCTION pp_summary IS
$$A first look at a pattern: one row for all points, with `type` NULL, then one for each type.
`intensity_se` assumes a Poisson process. `duplicates` counts the points that repeat another's
place, and `outside` those dropped when the pattern was made. `clark_evans` is the mean
nearest-neighbour distance `mean_nn` over a Poisson process's, with no edge correction: below 1
suggests clustering. In three dimensions `area` is the volume of the box.
Example: SELECT n, intensity, mean_nn, clark_evans FROM survey, pp_summary(trees);$$;

CREATE FUNCTION pp_g(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_g IS
$$The nearest-neighbour function G: the share of points with a neighbour within distance r. It is
above `theo` where points cluster. `correction` is `km` (Kaplan-Meier, the best), `border`,
`hanisch`, `none`, a comma-separated list of them, or `all`. The other arguments are those of pp_k.
Example: SELECT g.* FROM survey, pp_g(trees, rmax => 10, steps => 5) g;$$;

CREATE FUNCTION pp_f(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    spacing float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_f IS
$$The empty-space function F: the share of the region within distance r of a point. It is below
`theo` where points cluster. It is measured from a grid of test locations at most `spacing` apart,
by default fine enough for an error of 0.002. With `to_type`, only points of that type count. The
other arguments are those of pp_g.
Example: SELECT f.* FROM survey, pp_f(trees, rmax => 20, steps => 4) f;$$;

CREATE FUNCTION pp_j(
    pattern pointpattern, rmax float8 DEFAULT NULL, steps int DEFAULT 512, r float8[] DEFAULT NULL,
    correction text DEFAULT 'best', from_type text DEFAULT NULL, to_type text DEFAULT NULL,
    spacing float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_j IS
$$The J function, (1 - G) / (1 - F). It is below 1 where points cluster, above 1 where they keep
apart, and NULL where F is 1. The arguments are those of pp_g, and `spacing` that of pp_f.
Example: SELECT j.* FROM survey, pp_j(trees, r => '{1, 2, 5, 10}') j;$$;

CREATE FUNCTION pp_hazard(
    pattern pointpattern, statistic text DEFAULT 'F', rmax float8 DEFAULT NULL,
    steps int DEFAULT 512, r float8[] DEFAULT NULL, correction text DEFAULT 'best',
    from_type text DEFAULT NULL, to_type text DEFAULT NULL, spacing float8 DEFAULT NULL
) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_hazard IS
$$The hazard rate of 'F' or 'G': the rate at which a growing disc that is still empty meets a point.
`estimate` and `theo` are means over the step that ends at r, so fewer `steps` give a smoother
curve. The other arguments are those of pp_f and pp_g.
Example: SELECT h.* FROM survey, pp_hazard(trees, rmax => 20, steps => 4) h;$$;
