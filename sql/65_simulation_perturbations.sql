-- Random changes to a pattern.

CREATE FUNCTION pp_thin(pattern pointpattern, p float8, seed bigint DEFAULT NULL)
RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION pp_thin(pointpattern, float8, bigint) IS
$$Keeps each point independently with probability `p`.
Example: SELECT pp_count(pp_thin(trees, 0.1, seed => 1)) FROM survey;$$;

CREATE FUNCTION pp_thin(pattern pointpattern, p raster, seed bigint DEFAULT NULL)
RETURNS pointpattern
    AS 'MODULE_PATHNAME', 'pp_thin_raster' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION pp_thin(pointpattern, raster, bigint) IS
$$Keeps each point independently with the probability in its pixel of `p`. Points on NODATA or off
the raster are dropped, with a warning.
Example: SELECT pp_count(pp_thin(trees, grad, seed => 1)) FROM survey, terrain;$$;

CREATE FUNCTION pp_jitter(pattern pointpattern, radius float8, seed bigint DEFAULT NULL)
RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION pp_jitter IS
$$Moves each point to a uniform place in the part of the region within `radius` of it.
Example: SELECT s.n, s.duplicates FROM survey, pp_summary(pp_jitter(trees, 0.5, seed => 1)) s;$$;

CREATE FUNCTION pp_relabel(pattern pointpattern, seed bigint DEFAULT NULL)
RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION pp_relabel IS
$$Shuffles the types and marks, together, among the points. Places and ids stay.
Example: SELECT p.id, p.type FROM sample, pp_points(pp_relabel(pattern, seed => 1)) p
WHERE dataset = 'amacrine' LIMIT 3;$$;

CREATE FUNCTION pp_shift(pattern pointpattern, type text DEFAULT NULL, seed bigint DEFAULT NULL)
RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION pp_shift IS
$$Moves the points of one `type` by a random vector, wrapping around the region's bounding box.
Without `type`, each type moves by its own vector. Unless the region is a rectangle, the points that
land outside it are dropped, with a warning.
Example: SELECT pp_count(pp_shift(pattern, 'on', seed => 1)) FROM sample WHERE dataset = 'amacrine';$$;

CREATE FUNCTION pp_resample_quadrats(
    pattern pointpattern, nx int, ny int DEFAULT NULL, seed bigint DEFAULT NULL,
    replace boolean DEFAULT false
) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION pp_resample_quadrats IS
$$Shuffles the contents of `nx` by `ny` quadrats, or with `replace` draws them with replacement, as
a block bootstrap does. Quadrats that the region's boundary cuts stay as they are.
Example: SELECT pp_count(pp_resample_quadrats(trees, 10, 5, seed => 1, replace => true)) FROM survey;$$;
