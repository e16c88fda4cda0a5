-- The pointpattern type, and the aggregate that makes one from rows.

CREATE TYPE pointpattern;

CREATE FUNCTION pp_pattern_in(cstring) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_pattern_out(pointpattern) RETURNS cstring
    AS 'MODULE_PATHNAME', 'pp_stored_out' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_pattern_recv(internal) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_pattern_send(pointpattern) RETURNS bytea
    AS 'MODULE_PATHNAME', 'pp_stored_send' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- Coordinates do not compress, and an uncompressed value can be read from its start alone.
-- Being preferred, it is what an untyped NULL means to a function that also takes other types.
CREATE TYPE pointpattern (
    INPUT = pp_pattern_in, OUTPUT = pp_pattern_out,
    RECEIVE = pp_pattern_recv, SEND = pp_pattern_send,
    ALIGNMENT = double, STORAGE = external, PREFERRED = true
);
COMMENT ON TYPE pointpattern IS
'Points in a region, with optional ids, types and numeric marks. It can be stored in a table.';

CREATE FUNCTION pp_pattern_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE;
CREATE FUNCTION pp_pattern_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_pattern_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_pattern_finish(internal) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 10000;

-- The forms of the aggregate differ only in their arguments. The state keeps every point,
-- and its declared size stops the planner from hashing many groups at once.
DO $$
DECLARE
    spatial text;
    form text;
    arguments text;
BEGIN
    FOREACH spatial IN ARRAY ARRAY['geometry', 'geography'] LOOP
        FOREACH form IN ARRAY ARRAY[
            'geom %1$s',
            'geom %1$s, region %1$s',
            'geom %1$s, region %1$s, type anycompatible',
            'geom %1$s, region %1$s, type anycompatible, mark float8',
            'id bigint, geom %1$s, region %1$s',
            'id bigint, geom %1$s, region %1$s, type anycompatible',
            'id bigint, geom %1$s, region %1$s, type anycompatible, mark float8',
            'id pp_id, geom %1$s, region %1$s',
            'id pp_id, geom %1$s, region %1$s, type anycompatible',
            'id pp_id, geom %1$s, region %1$s, type anycompatible, mark float8',
            -- Without these two, points and types that are both text could be an id and a region.
            'geom pp_wkt, region %1$s, type text',
            'geom pp_wkt, region %1$s, type text, mark float8'
        ] LOOP
            CONTINUE WHEN form LIKE 'geom pp_wkt%' AND spatial = 'geography';
            arguments := pg_catalog.format(form, spatial);
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION pp_pattern_add(internal, %1$s) RETURNS internal
                    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 2;
                COMMENT ON FUNCTION pp_pattern_add(internal, %1$s) IS 'Internal: part of pp_pattern.';
                CREATE AGGREGATE pp_pattern(%1$s) (
                    STYPE = internal, SSPACE = 1048576, PARALLEL = SAFE,
                    SFUNC = pp_pattern_add, COMBINEFUNC = pp_pattern_combine,
                    SERIALFUNC = pp_pattern_serialize, DESERIALFUNC = pp_pattern_deserialize,
                    FINALFUNC = pp_pattern_finish
                );
                COMMENT ON AGGREGATE pp_pattern(%1$s) IS %2$L;
            $sql$, arguments, CASE WHEN form ~ 'pp_id|pp_wkt' THEN 'Internal: pp_pattern for arguments of other types.' ELSE
$doc$Collects a column of points into a pattern in the region, the polygon where they were sought.
Points outside it are dropped with a warning. `type` is a label of any discrete type, and `mark` a
measurement. Without a region, one is estimated from the points. Longitude and latitude are measured
in metres. `id` may also be a `numeric` column of whole numbers.
Example: SELECT pp_count(pp_pattern(geom, (SELECT geom FROM plot))) FROM tree;$doc$ END);
        END LOOP;
    END LOOP;
END
$$;

COMMENT ON FUNCTION pp_pattern_in IS 'Internal: part of the type pointpattern.';
COMMENT ON FUNCTION pp_pattern_out IS 'Internal: part of the type pointpattern.';
COMMENT ON FUNCTION pp_pattern_recv IS 'Internal: part of the type pointpattern.';
COMMENT ON FUNCTION pp_pattern_send IS 'Internal: part of the type pointpattern.';
COMMENT ON FUNCTION pp_pattern_combine IS 'Internal: part of pp_pattern.';
COMMENT ON FUNCTION pp_pattern_serialize IS 'Internal: part of pp_pattern.';
COMMENT ON FUNCTION pp_pattern_deserialize IS 'Internal: part of pp_pattern.';
COMMENT ON FUNCTION pp_pattern_finish IS 'Internal: part of pp_pattern.';

CREATE FUNCTION pp_make_pattern(
    points geometry, region geometry, types text[] DEFAULT NULL, marks float8[] DEFAULT NULL
) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_make_pattern IS
$$Makes a pattern from one multipoint. `types` and `marks` have one element for each of its points.
Example: SELECT pp_count(pp_make_pattern('MULTIPOINT(1 1, 2 3)', ST_MakeEnvelope(0, 0, 4, 4)));$$;

CREATE FUNCTION pp_count(pattern pointpattern) RETURNS bigint
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 100;
COMMENT ON FUNCTION pp_count IS
$$The number of points in a pattern.
Example: SELECT pp_count(trees) FROM survey;$$;

CREATE FUNCTION pp_region(pattern pointpattern) RETURNS geometry
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 500;
COMMENT ON FUNCTION pp_region IS
$$The region of a pattern, without repeated or collinear vertices.
Example: SELECT ST_AsText(pp_region(trees)) FROM survey;$$;

CREATE TYPE pp_point AS (id bigint, geom geometry, type text, mark float8, at timestamptz);

CREATE FUNCTION pp_points(pattern pointpattern) RETURNS SETOF pp_point
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION pp_points IS
$$The points of a pattern, ordered by x and then y. `id` is yours if you gave one, otherwise 1 to n.
`at` is NULL unless the pattern has times.
Example: SELECT p.id, ST_AsText(p.geom) FROM survey, pp_points(trees) p LIMIT 3;$$;
