-- Patterns with named columns.

-- The form for text takes an untyped literal, which could otherwise be a region or a box.
DO $$
DECLARE
    arguments text;
BEGIN
    FOREACH arguments IN ARRAY ARRAY[
        'geom geometry, region geometry, columns record',
        'geom geography, region geography, columns record',
        'geom geometry, box box3d, columns record',
        'geom geometry, region text, columns record'
    ] LOOP
        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION pp_pattern_rows_add(internal, %1$s) RETURNS internal
                AS 'MODULE_PATHNAME', 'pp_pattern_add' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 5;
            COMMENT ON FUNCTION pp_pattern_rows_add(internal, %1$s) IS 'Internal: part of pp_pattern_rows.';
            CREATE AGGREGATE pp_pattern_rows(%1$s) (
                STYPE = internal, SSPACE = 1048576, PARALLEL = SAFE,
                SFUNC = pp_pattern_rows_add, COMBINEFUNC = pp_pattern_combine,
                SERIALFUNC = pp_pattern_serialize, DESERIALFUNC = pp_pattern_deserialize,
                FINALFUNC = pp_pattern_finish
            );
            COMMENT ON AGGREGATE pp_pattern_rows(%1$s) IS %2$L;
        $sql$, arguments, CASE WHEN arguments ~ 'text' THEN 'Internal: pp_pattern_rows for arguments of other types.' ELSE
$doc$As `pp_pattern`, or `pp_pattern_3d` for a box, but keeps each numeric, discrete and time column of the
row `columns` by its name. Geometries and other types are passed over. An integer column named `id` gives
the ids. No column is the type, the mark or the time until `pp_use` chooses it.
Example: SELECT pp_count(pp_pattern_rows(geom, (SELECT geom FROM fire_region), fire)) FROM fire;$doc$ END);
    END LOOP;
END
$$;

CREATE FUNCTION pp_use(
    pattern pointpattern, type text DEFAULT NULL, mark text DEFAULT NULL, at text DEFAULT NULL,
    period tstzrange DEFAULT NULL
) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_use IS
$$The pattern with the named columns as its type, its mark and its time. A role that is not named stays
as it is. An integer column can be a type or a mark. A new `at` without `period` takes the span of its
times. Points whose time is NULL or outside the period are dropped with a warning.
Example: SELECT upper(pp_period(pp_use(pp_pattern_rows(geom, (SELECT geom FROM fire_region), fire),
                              type => 'cause', at => 'at'))) > '2007-01-01' AS is_recent FROM fire;$$;

CREATE TYPE pp_column AS (name text, kind text, missing bigint);

CREATE FUNCTION pp_columns(pattern pointpattern) RETURNS SETOF pp_column
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 10;
COMMENT ON FUNCTION pp_columns IS
$$The columns of a pattern, by name. `kind` is 'number', 'label' or 'time', and `missing` counts the points
without a value. Those of a pattern from `pp_pattern` are called `type`, `mark` and `at`.
Example: SELECT c.* FROM fire_record, pp_columns(fires) c;$$;

CREATE TYPE pp_point_values AS (id bigint, columns jsonb);

CREATE FUNCTION pp_point_columns(pattern pointpattern) RETURNS SETOF pp_point_values
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION pp_point_columns IS
$$Each point's values as a JSON object, with the ids and the order of `pp_points`. Times are in UTC.
Example: SELECT c.* FROM fire_record, pp_point_columns(fires) c LIMIT 2;$$;

CREATE FUNCTION pp_recode(pattern pointpattern, types text[], labels text[]) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_recode IS
$$Renames the types of a pattern: `types[i]` becomes `labels[i]`, and several may become one. Other types
stay. A NULL element stands for having no type.
Example: SELECT type, count(*)
FROM fire_record, pp_points(pp_recode(fires, '{accident, intentional}', '{people, people}'))
GROUP BY type ORDER BY type;$$;

CREATE FUNCTION pp_transform(
    pattern pointpattern, scale float8 DEFAULT 1, angle float8 DEFAULT 0, dx float8 DEFAULT 0,
    dy float8 DEFAULT 0
) RETURNS pointpattern
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION pp_transform IS
$$Scales the points and the region together, rotates them anticlockwise about the origin by `angle` in radians,
and then shifts them. The SRID stays. A box is scaled in z too, and takes only quarter turns. Longitude and
latitude are refused.
Example: SELECT ST_AsText(pp_region(pp_transform(trees, scale => 0.001, angle => pi() / 2))) FROM survey;$$;
