-- The schema "stored": a table for each of the extension's own types, found in the catalogue, and the
-- means to question the values in them.
SET client_min_messages = error;
CREATE SCHEMA stored;

CREATE VIEW stored.member AS
SELECT classid, objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e' AND extname = 'pointpattern';

CREATE VIEW stored.type AS
SELECT typname::text AS type, typsend::text AS send FROM stored.member JOIN pg_type t ON t.oid = objid
WHERE classid = 'pg_type'::regclass AND typtype = 'b' AND typelem = 0 AND typlen = -1;

-- A value as it lies on disk, and back, past the type's own input and output.
CREATE FUNCTION stored.bytes(anyelement) RETURNS bytea LANGUAGE internal STRICT AS 'byteasend';
CREATE FUNCTION stored.from_bytes(bytea, anyelement) RETURNS anyelement LANGUAGE internal AS 'byteasend';

SELECT format('CREATE TABLE stored.%1$I (name text PRIMARY KEY, value %1$I NOT NULL)', type)
FROM stored.type \gexec

SELECT 'CREATE VIEW stored.value AS ' || string_agg(format(
    'SELECT %1$L AS type, name, stored.bytes(value) AS bytes, %2$s(value) AS sent, value::text AS text
     FROM stored.%1$I', type, send), ' UNION ALL ')
FROM stored.type \gexec

-- The layout of a release's values.tsv. `text` is NULL where it is `sent` in hexadecimal.
CREATE TABLE stored.recorded_value (type text, name text, sent bytea, text text);

-- The layout of its answers.tsv. A question is a query in which $1 is the value.
CREATE TABLE stored.recorded_answer (type text, name text, question text, tolerance float8, answer text);

CREATE FUNCTION stored.ask(type text, name text, question text, OUT answer text)
LANGUAGE plpgsql SET timezone = 'UTC' SET datestyle = 'ISO' SET jit = off AS $$
BEGIN
    EXECUTE format('SELECT string_agg(q::text, '' '') FROM stored.%I kept, LATERAL (%s) q WHERE kept.name = %L',
                   type, replace(question, '$1', 'kept.value'), name)
    INTO answer;
EXCEPTION WHEN OTHERS THEN
    answer := 'ERROR: ' || SQLERRM;
END
$$;

-- Whether two answers are the same but for a relative difference in their numbers.
CREATE FUNCTION stored.agree(a text, b text, tolerance float8) RETURNS boolean LANGUAGE sql AS $$
SELECT coalesce(a = b OR tolerance > 0
                AND regexp_replace(a, number, '#', 'g') = regexp_replace(b, number, '#', 'g')
                AND (SELECT every(abs(x[1]::float8 - y[1]::float8) <= tolerance * abs(y[1]::float8))
                     FROM ROWS FROM (regexp_matches(a, number, 'g'), regexp_matches(b, number, 'g')) n (x, y)),
                false)
FROM (VALUES ('-?\d+(?:\.\d+)?(?:e[-+]\d+)?')) pattern (number)
$$;

CREATE VIEW stored.changed_answer AS
SELECT format(E'%s %s: %s\n  was %s\n  is  %s', type, name, question, answer, now) AS change
FROM stored.recorded_answer, stored.ask(type, name, question) asked (now)
WHERE NOT stored.agree(now, answer, tolerance);
