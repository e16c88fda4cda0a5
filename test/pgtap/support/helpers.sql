-- What the pgTAP tests share. Each test runs in a transaction on the sample database.
SET client_min_messages = warning;
CREATE EXTENSION pgtap;

CREATE FUNCTION sample(name text) RETURNS pointpattern LANGUAGE sql STABLE
RETURN (SELECT pattern FROM sample WHERE dataset = name);

CREATE FUNCTION is_close(actual float8, expected float8, tolerance float8, description text)
RETURNS text LANGUAGE sql
RETURN ok(coalesce(abs(actual - expected) <= tolerance, false), description)
    || CASE WHEN abs(actual - expected) <= tolerance THEN ''
       ELSE E'\n' || diag(format('%s is not within %s of %s', actual, tolerance, expected)) END;

-- Passes if the query fails with this SQLSTATE, and its message followed by " HINT: " and its hint
-- matches the regular expression.
CREATE FUNCTION fails(query text, state text, pattern text, description text)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
    report text;
BEGIN
    EXECUTE query;
    RETURN fail(description) || E'\n' || diag('no error was raised');
EXCEPTION WHEN OTHERS OR query_canceled THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    report := format('%s %s HINT: %s', SQLSTATE, SQLERRM, hint);
    RETURN matches(report, format('^%s .*(%s)', state, pattern), description);
END
$$;

-- A rectangle, and regions with every awkward feature.
CREATE TABLE shape (name text PRIMARY KEY, geom geometry);
INSERT INTO shape VALUES
    ('rectangle', 'POLYGON((0 0, 100 0, 100 80, 0 80, 0 0))'),
    ('concave', 'POLYGON((0 0, 60 5, 100 0, 95 40, 100 80, 70 75, 55 30, 40 78, 5 80, 20 45, 20 30,
                          0 30, 0 0))'),
    ('holes', 'POLYGON((0 0, 100 10, 90 80, 10 70, 0 0), (20 20, 40 20, 40 40, 20 40, 20 20),
                       (60 30, 80 35, 66 45, 70 60, 60 30))'),
    ('parts', 'MULTIPOLYGON(((0 0, 50 0, 50 40, 0 30, 0 0), (10 10, 25 12, 15 20, 10 10)),
                            ((50 40, 100 45, 90 80, 55 70, 50 40)), ((70 0, 100 5, 80 25, 70 0)))');

CREATE FUNCTION shape(wanted text) RETURNS geometry LANGUAGE sql STABLE
RETURN (SELECT geom FROM shape WHERE name = wanted);

-- Points scattered by PostGIS.
CREATE FUNCTION scatter(region geometry, n int, seed int DEFAULT 1) RETURNS pointpattern
LANGUAGE sql STABLE
RETURN pp_make_pattern(ST_GeneratePoints(region, n, seed), region);
