-- How kinds of data and rows are declared. docs/testing.md has examples.

CREATE TABLE kind (
    name text PRIMARY KEY,
    generator text NOT NULL,
    description text
);

-- `generator` is an expression in `seed`. It may also use seed + 1 to seed + 98.
CREATE PROCEDURE kind(name text, description text, generator text) LANGUAGE sql
BEGIN ATOMIC
    INSERT INTO kind VALUES (name, generator, description);
END;

CREATE TABLE family (name text PRIMARY KEY, members text NOT NULL);

-- A name for a list of kinds, or of other families.
CREATE PROCEDURE family(name text, members text) LANGUAGE sql
BEGIN ATOMIC
    INSERT INTO family VALUES (name, members);
END;

CREATE FUNCTION kinds(list text) RETURNS SETOF text LANGUAGE plpgsql STABLE AS $$
DECLARE
    item text;
BEGIN
    FOREACH item IN ARRAY regexp_split_to_array(list, '\s*,\s*') LOOP
        IF item IN (SELECT name FROM family) THEN
            RETURN QUERY SELECT kinds(members) FROM family WHERE name = item;
        ELSE
            RETURN NEXT item;
        END IF;
    END LOOP;
END
$$;

/*
 * One row of the table. Each run asks SELECT <event> FROM <call>, where `p` is the run's data and
 * `seed` is a seed that the data did not use.
 */
CREATE TABLE trial (
    position serial,
    topic text DEFAULT current_setting('calibration.topic'),
    measure text NOT NULL,
    call text NOT NULL,
    kind text NOT NULL REFERENCES kind,
    event text NOT NULL,
    target float8 NOT NULL CHECK (target > 0 AND target < 1),
    runs int NOT NULL,             -- in the full run
    discrete boolean DEFAULT false, -- or said to be conservative, so it may err on the safe side
    says text,                     -- the method cannot hold, and a note or warning must match this
    source text,                   -- of the floor of power
    UNIQUE (measure, call, kind, event)
);

-- A run counts if the event holds in any of the call's rows, as a map with any finding does.
CREATE PROCEDURE level(
    call text, data text, event text DEFAULT 'p_value <= 0.05', target float8 DEFAULT 0.05,
    runs int DEFAULT 1000, discrete boolean DEFAULT false, says text DEFAULT NULL
) LANGUAGE sql
BEGIN ATOMIC
    INSERT INTO trial (measure, call, kind, event, target, runs, discrete, says)
    SELECT 'level', call, kinds(data), event, target, runs, discrete, says;
END;

CREATE PROCEDURE power(
    call text, data text, floor float8, source text, event text DEFAULT 'p_value <= 0.05',
    runs int DEFAULT 200
) LANGUAGE sql
BEGIN ATOMIC
    INSERT INTO trial (measure, call, kind, event, target, runs, source)
    SELECT 'power', call, kinds(data), event, floor, runs, source;
END;

-- Intervals are pointwise, so each run takes one of the call's rows at random.
CREATE PROCEDURE coverage(
    call text, data text, event text, target float8 DEFAULT 0.95,
    runs int DEFAULT 1000, discrete boolean DEFAULT false, says text DEFAULT NULL
) LANGUAGE sql
BEGIN ATOMIC
    INSERT INTO trial (measure, call, kind, event, target, runs, discrete, says)
    SELECT 'coverage', call, kinds(data), event, target, runs, discrete, says;
END;
