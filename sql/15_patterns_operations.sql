-- New patterns from old ones, and regions and cells from points.

CREATE FUNCTION pp_subset(
    pattern pointpattern, region geometry DEFAULT NULL, type text DEFAULT NULL
) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_subset IS
$$The points of a pattern that lie in `region`, or have this `type`, or both. The new region is the
part of the old one inside `region`; if there is none, the result is NULL.
Example: SELECT pp_count(pp_subset(trees, ST_MakeEnvelope(0, 0, 500, 500))) FROM survey;$$;

CREATE FUNCTION pp_superimpose(patterns pointpattern[], types text[] DEFAULT NULL)
RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_superimpose IS
$$The points of all the patterns, in the union of their regions. `types` has one element for each
pattern, which becomes the type of its points. Ids are kept if all points have one, and times if all
patterns have them, in the period that spans theirs.
Example: SELECT pp_count(pp_superimpose(array_agg(pattern), array_agg(dataset)))
FROM sample WHERE dataset IN ('cells', 'redwood');$$;

CREATE FUNCTION pp_ripley_rasson(points geometry, shape text DEFAULT 'convex') RETURNS geometry
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_ripley_rasson IS
$$Estimates the region in which the points of a multipoint were scattered, by enlarging their hull.
`shape` is 'convex' or 'rectangle'. The result is NULL if the points span no area.
Example: SELECT round(ST_Area(pp_ripley_rasson(ST_Collect(geom)))) FROM tree;$$;

CREATE TYPE pp_cell AS (id bigint, geom geometry, area float8);

CREATE FUNCTION pp_dirichlet(pattern pointpattern) RETURNS SETOF pp_cell
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 100000 ROWS 1000;
COMMENT ON FUNCTION pp_dirichlet IS
$$For each point, its Dirichlet (Voronoi) cell: the part of the region that is nearer to it than to
any other point. Coincident points each get their whole common cell.
Example: SELECT d.id, round(d.area) FROM survey, pp_dirichlet(trees) d LIMIT 3;$$;
