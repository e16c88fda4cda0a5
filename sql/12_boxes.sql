-- Patterns in three dimensions.

DO $$
DECLARE
    arguments text;
BEGIN
    FOREACH arguments IN ARRAY ARRAY[
        'geom geometry, box box3d',
        'geom geometry, box box3d, type anycompatible',
        'geom geometry, box box3d, type anycompatible, mark float8',
        'id bigint, geom geometry, box box3d',
        'id bigint, geom geometry, box box3d, type anycompatible',
        'id bigint, geom geometry, box box3d, type anycompatible, mark float8',
        'id pp_id, geom geometry, box box3d',
        'id pp_id, geom geometry, box box3d, type anycompatible',
        'id pp_id, geom geometry, box box3d, type anycompatible, mark float8'
    ] LOOP
        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION pp_pattern_3d_add(internal, %1$s) RETURNS internal
                AS 'MODULE_PATHNAME', 'pp_pattern_add' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
            COMMENT ON FUNCTION pp_pattern_3d_add(internal, %1$s) IS 'Internal: part of pp_pattern_3d.';
            CREATE AGGREGATE pp_pattern_3d(%1$s) (
                STYPE = internal, SSPACE = 1048576, PARALLEL = SAFE,
                SFUNC = pp_pattern_3d_add, COMBINEFUNC = pp_pattern_combine,
                SERIALFUNC = pp_pattern_serialize, DESERIALFUNC = pp_pattern_deserialize,
                FINALFUNC = pp_pattern_finish
            );
            COMMENT ON AGGREGATE pp_pattern_3d(%1$s) IS %2$L;
        $sql$, arguments, CASE WHEN arguments ~ 'pp_id' THEN 'Internal: pp_pattern_3d for arguments of other types.' ELSE
$doc$Collects a column of points with Z into a three-dimensional pattern in the box where they were sought.
Points outside it are dropped with a warning. x, y and z must have one unit, so longitude and latitude
are refused. A box without an SRID takes that of the points. `pp_k`, `pp_l`, `pp_pcf`, `pp_g`, `pp_f`,
`pp_j`, their envelopes, `pp_nn`, `pp_summary`, `pp_points`, `pp_count` and `pp_subset` by type take the
result, and the planar functions refuse it.
Example: SELECT pp_count(pp_pattern_3d(geom, box)) FROM lacuna JOIN brick USING (brick) WHERE brick = 37;$doc$ END);
    END LOOP;
END
$$;

CREATE FUNCTION pp_box(pattern pointpattern) RETURNS box3d
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION pp_box IS
$$The box of a three-dimensional pattern, in the pattern's SRID.
Example: SELECT pp_box(pp_pattern_3d(geom, box)) FROM lacuna JOIN brick USING (brick) WHERE brick = 37;$$;

CREATE FUNCTION pp_sim_uniform_3d(box box3d, n bigint, seed bigint DEFAULT NULL)
RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 10000;
COMMENT ON FUNCTION pp_sim_uniform_3d IS
$$Exactly `n` independent points, uniform in the box.
Example: SELECT pp_count(pp_sim_uniform_3d('BOX3D(0 0 0, 10 10 5)', 100, seed => 1));$$;
