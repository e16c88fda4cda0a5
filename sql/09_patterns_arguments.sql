-- Types through which the aggregates take other ids and times.

-- An overload for numeric ids would make a call with int ids ambiguous, and one for a daterange a
-- call with an untyped period. Nothing is cast to pp_id and pp_time but what is listed here, so
-- their overloads take only the calls that no other does.

CREATE TYPE pp_id;
CREATE FUNCTION pp_id_in(cstring) RETURNS pp_id
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_id_out(pp_id) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- Being preferred, it settles what an untyped id is.
CREATE TYPE pp_id (
    INPUT = pp_id_in, OUTPUT = pp_id_out, LIKE = bigint, CATEGORY = 'N', PREFERRED = true
);
COMMENT ON TYPE pp_id IS 'Internal: a bigint, as a numeric id becomes one.';
COMMENT ON FUNCTION pp_id_in IS 'Internal: part of the type pp_id.';
COMMENT ON FUNCTION pp_id_out IS 'Internal: part of the type pp_id.';

-- A key that is no number is cast only to be refused in plain words.
DO $$
DECLARE
    key text;
BEGIN
    FOREACH key IN ARRAY ARRAY['numeric', 'uuid', 'text', 'varchar', 'bpchar'] LOOP
        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION pp_id_of(%1$s) RETURNS pp_id
                AS 'MODULE_PATHNAME', %2$L LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
            COMMENT ON FUNCTION pp_id_of(%1$s) IS 'Internal: a cast to pp_id.';
            CREATE CAST (%1$s AS pp_id) WITH FUNCTION pp_id_of(%1$s) AS IMPLICIT;
        $sql$, key, CASE key WHEN 'numeric' THEN 'pp_id_of_numeric' ELSE 'pp_id_refuse' END);
    END LOOP;
END
$$;

-- Text is cast to it, a geometry is not, and no argument matches it exactly.
CREATE DOMAIN pp_wkt AS bpchar;
COMMENT ON DOMAIN pp_wkt IS 'Internal: points that are given as text.';

CREATE TYPE pp_time;
CREATE FUNCTION pp_time_in(cstring) RETURNS pp_time
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION pp_time_out(pp_time) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
CREATE TYPE pp_time (INPUT = pp_time_in, OUTPUT = pp_time_out, LIKE = timestamp, CATEGORY = 'D');
COMMENT ON TYPE pp_time IS 'Internal: a date, timestamp or timestamptz, as a time in UTC.';
COMMENT ON FUNCTION pp_time_in IS 'Internal: part of the type pp_time.';
COMMENT ON FUNCTION pp_time_out IS 'Internal: part of the type pp_time.';

CREATE FUNCTION pp_time_of(date) RETURNS pp_time
    AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION pp_time_of IS 'Internal: a cast to pp_time.';
CREATE CAST (date AS pp_time) WITH FUNCTION pp_time_of(date) AS IMPLICIT;
CREATE CAST (timestamp AS pp_time) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (timestamptz AS pp_time) WITHOUT FUNCTION AS IMPLICIT;
