-- Machinery to call every public function and aggregate in the catalogue, with one argument at a time
-- changed from a good value to an awkward one. A test includes this file, fills `trial`, and includes
-- run_calls.sql. The values are in argument_values.sql.
SET client_min_messages = error;
SET jit = off;
SET statement_timeout = '60s';
\ir argument_values.sql

CREATE TABLE argument AS
SELECT p.oid AS routine, proname::text, prokind = 'a' AS aggregate, position, name, declared.type::regtype,
       position > pronargs - pronargdefaults AS optional, coalesce(always, false) AS always,
       coalesce(value, CASE WHEN declared.type IN ('boolean'::regtype, 'text'::regtype)
                            THEN nullif(pg_get_function_arg_default(p.oid, position::int), 'NULL::text') END) AS value,
       coalesce(context, '{}') AS context
FROM pg_proc p
JOIN pg_depend ON objid = p.oid AND classid = 'pg_proc'::regclass AND deptype = 'e'
JOIN pg_extension e ON e.oid = refobjid AND extname = 'pointpattern'
CROSS JOIN unnest(proargnames, proargtypes::oid[]) WITH ORDINALITY declared (name, type, position)
LEFT JOIN LATERAL (SELECT * FROM good
                   WHERE good.type = declared.type AND name ~ format('^(%s)$', names) AND proname ~ functions
                   ORDER BY rank LIMIT 1) good ON true
WHERE obj_description(p.oid, 'pg_proc') !~ '^Internal:';
CREATE INDEX ON argument (routine);

-- The call with good values, but for these changes. A change to JSON's null leaves the argument out.
CREATE FUNCTION call_with(wanted oid, changes jsonb) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT format('%s(%s)%s', min(proname), string_agg(
                       CASE WHEN aggregate THEN '' ELSE quote_ident(name) || ' => ' END || '(' || passed || ')'
                           || coalesce('::' || nullif(type::text, 'anycompatible'), ''), ', ' ORDER BY position),
                       (SELECT ' OVER ()' FROM pg_proc WHERE oid = wanted AND prokind = 'w'))
            FROM argument,
                 LATERAL (SELECT CASE WHEN changes ? name THEN changes ->> name
                                      WHEN always OR NOT optional THEN value END AS passed) chosen
            WHERE routine = wanted);
END
$$;

-- A result as text in which every number shows. Reading a stored value back validates it.
CREATE TABLE display (type regtype, expression text);
INSERT INTO display VALUES
    ('raster', '(SELECT array_agg((count, mean, min, max)) FROM generate_series(1, ST_NumBands(result)) band,
                        ST_SummaryStats(result, band))::text || ST_MetaData(result)::text'),
    ('text', $$regexp_replace(result, 'base64,[^''"]*', '', 'g')$$),
    ('geometry', 'ST_AsText(result)'),
    ('pointpattern', 'pp_count(result::text::pointpattern) || ARRAY(SELECT pp_points(result))::text'),
    ('pp_model', 'ARRAY(SELECT pp_coef(result::text::pp_model))::text || (SELECT pp_fit_summary(result))::text'),
    ('pp_interaction', 'result::text::pp_interaction'),
    ('pp_covariate', 'result::text::pp_covariate'),
    ('pp_covariance_model', 'result::text::pp_covariance_model'),
    ('pp_partial', 'result::text::pp_partial');

-- In `call`, the argument `name` has the awkward `value`. `baseline` is the call that it should be
-- compared with, and which must succeed. `site` is the row of the fixture.
CREATE TABLE trial (site text, routine oid, name text, value text, call text, baseline text);
CREATE TABLE outcome (site text, call text, state text, message text, digest text, finite boolean,
                      PRIMARY KEY (site, call));

CREATE PROCEDURE run(place text, wanted oid, call text) LANGUAGE plpgsql AS $$
DECLARE
    query text := format(
        $q$SELECT string_agg((%s)::text, ' ') FROM (SELECT %s AS result FROM fixture %s WHERE site = %L OFFSET 0) calls$q$,
        coalesce((SELECT expression FROM display JOIN pg_proc ON type = prorettype WHERE oid = wanted), 'result'),
        call, (SELECT ', generate_series(1, 24) i' FROM pg_aggregate WHERE aggfnoid = wanted), place);
    result text;
    hint text;
BEGIN
    EXECUTE query INTO result;
    -- The last of these is a coordinate that is not finite, in a geometry's hexadecimal form.
    INSERT INTO outcome VALUES (place, call, 'ok', left(result, 200), md5(result),
                                coalesce(result !~ 'NaN|Infinity|\m(nan|inf)\M|000000000000F[08][7F]F', true));
EXCEPTION WHEN OTHERS OR query_canceled THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    INSERT INTO outcome VALUES (place, call, SQLSTATE, concat_ws(' HINT: ', SQLERRM, nullif(hint, '')), NULL, true);
END
$$;

-- Each argument with each of its awkward values. `expression` has the good value in place of @.
CREATE VIEW variation AS
SELECT routine, proname, aggregate, name, type, optional, context, argument.value AS good, tried.*
FROM argument, LATERAL (SELECT value, replace(value, '@', format('(%s)::%s', argument.value, type)) AS expression
                        FROM awkward WHERE awkward.type = argument.type
                        UNION ALL
                        SELECT 'NULL', 'NULL') tried;

CREATE FUNCTION call_with(wanted oid, context jsonb, name text, value text) RETURNS text LANGUAGE sql STABLE
RETURN call_with(wanted, context || jsonb_build_object(name, value));

CREATE VIEW verdict AS
SELECT site, routine, proname, name, type, optional, trial.value, call, got.state, got.message, got.finite,
       baseline, base.state AS baseline_state, base.message AS baseline_message, base.digest AS baseline_digest,
       got.digest
FROM trial JOIN argument USING (routine, name) JOIN outcome got USING (site, call),
     LATERAL (SELECT state, message, digest FROM outcome o WHERE (o.site, o.call) = (trial.site, baseline)) base;

-- A test that there are rows of `verdict` in this scope, and that each of them keeps the rule.
CREATE FUNCTION always(scope text, rule text, description text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    tried bigint;
    broken text[];
BEGIN
    EXECUTE format($q$SELECT count(*), array_agg(format('%%s: %%s gave %%s %%s', site, call, state, message))
                                       FILTER (WHERE (%s) IS NOT TRUE)
                      FROM verdict WHERE %s$q$, rule, scope) INTO tried, broken;
    RETURN ok(tried > 0 AND broken IS NULL, format('%s (%s calls)', description, tried))
        || coalesce(E'\n' || diag(array_to_string(broken[:20], E'\n')), '');
END
$$;

CREATE FUNCTION general_rules() RETURNS SETOF text LANGUAGE sql
BEGIN ATOMIC
    VALUES (always('true', $$state ~ '^(ok|22023|22004|0A000|42601|42704|42804|54000)$'$$,
                   'a call gives a result, or an error of a fitting kind')),
           -- A saturation may be infinite, and is printed.
           (always($$state = 'ok'$$, $$finite OR name = 'saturation'$$, 'no result holds NaN or an infinity')),
           (always($$state <> 'ok'$$, $$message !~ '\d{30}|\m(inf|nan)\M|\(null\)' OR value ~* 'inf|nan'$$,
                   'messages print their numbers well'));
END;

SELECT is_empty($$SELECT format('add a row for %s %s of %s to the table good in argument_values.sql', name, type, proname)
                  FROM argument WHERE value IS NULL$$, 'every argument has a good value');
SELECT is_empty($$SELECT format('add values of type %s to the table awkward in argument_values.sql', type)
                  FROM argument WHERE type NOT IN (SELECT type FROM awkward)$$, 'every type has awkward values');
