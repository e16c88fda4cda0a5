-- K and L from tiles.

CREATE TYPE pp_correction AS ENUM ('isotropic', 'translation', 'border', 'none');
COMMENT ON TYPE pp_correction IS
'The edge correction of pp_k_partial. A text argument would keep postgres_fdw from sending that to a shard.';

CREATE FUNCTION pp_k_partial_add(
    state pp_partial, geom geometry, region geometry, tile geometry, rmax float8, steps int,
    correction pp_correction
) RETURNS pp_partial
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 4;
COMMENT ON FUNCTION pp_k_partial_add IS 'Internal: part of pp_k_partial.';

CREATE FUNCTION pp_k_partial_finish(state pp_partial) RETURNS pp_partial
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_k_partial_finish IS 'Internal: part of pp_k_partial.';

-- The state holds a tile's points. Its declared size leads the planner to take one tile at a time.
CREATE AGGREGATE pp_k_partial(
    geom geometry, region geometry, tile geometry, rmax float8, steps int, correction pp_correction
) (
    STYPE = pp_partial, SSPACE = 67108864, PARALLEL = SAFE,
    SFUNC = pp_k_partial_add, COMBINEFUNC = pp_partial_combine, FINALFUNC = pp_k_partial_finish
);
COMMENT ON AGGREGATE pp_k_partial(geometry, geometry, geometry, float8, int, pp_correction) IS
$$One tile's share of Ripley's K in the whole region, at `steps` equal steps up to `rmax`. Give it the
points in the tile and those within `rmax` of it, or one row with a NULL geometry if there are none.
Merge the results of all tiles with pp_merge, and read that with pp_k or pp_l.
Example: SELECT pp_count((SELECT pp_merge(part) FROM (SELECT pp_k_partial(tree.geom, plot.geom, tile.geom, 50, 5, 'isotropic') AS part FROM plot CROSS JOIN ST_SquareGrid(250, plot.geom) tile LEFT JOIN tree ON ST_DWithin(tree.geom, tile.geom, 51) GROUP BY tile.i, tile.j) tiles));$$;

CREATE FUNCTION pp_k(partial pp_partial) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME', 'pp_k_of_partial' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_k(pp_partial) IS
$$Ripley's K from the merged results of pp_k_partial. Tiles that overlap, leave part of the region
out, or lack part of their halo are an error.
Example: SELECT * FROM pp_k((SELECT pp_merge(part) FROM (SELECT pp_k_partial(tree.geom, plot.geom, tile.geom, 50, 5, 'isotropic') AS part FROM plot CROSS JOIN ST_SquareGrid(250, plot.geom) tile LEFT JOIN tree ON ST_DWithin(tree.geom, tile.geom, 51) GROUP BY tile.i, tile.j) tiles));$$;

CREATE FUNCTION pp_l(partial pp_partial) RETURNS SETOF pp_curve
    AS 'MODULE_PATHNAME', 'pp_l_of_partial' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 513;
COMMENT ON FUNCTION pp_l(pp_partial) IS
$$Besag's L from the merged results of pp_k_partial.
Example: SELECT * FROM pp_l((SELECT pp_merge(part) FROM (SELECT pp_k_partial(tree.geom, plot.geom, tile.geom, 50, 5, 'isotropic') AS part FROM plot CROSS JOIN ST_SquareGrid(250, plot.geom) tile LEFT JOIN tree ON ST_DWithin(tree.geom, tile.geom, 51) GROUP BY tile.i, tile.j) tiles));$$;
