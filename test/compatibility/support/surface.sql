-- The schema "surface": what the installed version of the extension holds, and what it offers to programs.
SET client_min_messages = error;
CREATE SCHEMA surface;

CREATE VIEW surface.member AS
SELECT classid, objid, pg_describe_object(classid, objid, 0) AS object,
       obj_description(objid, classid::regclass::name) AS comment
FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e' AND extname = 'pointpattern'
  -- Array types and the relations of row types are members only in some versions of PostgreSQL.
  AND NOT EXISTS (SELECT FROM pg_depend part WHERE (part.classid, part.objid, part.deptype)
                                                   = (pg_depend.classid, pg_depend.objid, 'i'));

CREATE VIEW surface.function AS
SELECT object, comment, p.* FROM surface.member JOIN pg_proc p ON (classid, objid) = (p.tableoid, p.oid);

CREATE VIEW surface.type AS
SELECT object, t.*,
       (SELECT string_agg(concat_ws(' ', attname, format_type(atttypid, atttypmod), nullif(attcollation, 0)::regcollation),
                          ', ' ORDER BY attnum)
        FROM pg_attribute WHERE attrelid = typrelid AND NOT attisdropped) AS columns,
       ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) AS labels
FROM surface.member JOIN pg_type t ON (classid, objid) = (t.tableoid, t.oid);

-- Every property of every member, by name rather than by OID.
CREATE VIEW surface.catalogue AS
SELECT format('%s: %s = %s', object, key, value) AS line
FROM (SELECT object, jsonb_build_object('comment', comment) FROM surface.member
      UNION ALL
      SELECT object, to_jsonb(f) - '{object, comment, oid, proargtypes, proallargtypes, proargdefaults, prosqlbody, provariadic}'::text[]
                     || jsonb_build_object('prorettype', pg_get_function_result(oid),
                                           'arguments', pg_get_function_arguments(oid),
                                           'body', pg_get_function_sqlbody(oid))
      FROM surface.function f
      UNION ALL
      SELECT object, to_jsonb(a) || jsonb_build_object('aggtranstype', aggtranstype::regtype,
                                                       'aggmtranstype', aggmtranstype::regtype,
                                                       'aggsortop', aggsortop::regoperator)
      FROM surface.function f JOIN pg_aggregate a ON aggfnoid = f.oid
      UNION ALL
      SELECT object, to_jsonb(t) - '{object, oid, typrelid, typarray, typdefaultbin}'::text[]
                     || jsonb_build_object('typbasetype', typbasetype::regtype,
                            'constraints', ARRAY(SELECT pg_get_constraintdef(c.oid) FROM pg_constraint c
                                                 WHERE contypid = t.oid ORDER BY 1),
                            'column comments', ARRAY(SELECT description FROM pg_description
                                                     WHERE (classoid, objoid) = ('pg_class'::regclass, typrelid)
                                                     ORDER BY objsubid))
      FROM surface.type t
      UNION ALL
      SELECT object, jsonb_build_object('function', castfunc::regprocedure, 'context', castcontext, 'method', castmethod)
      FROM surface.member JOIN pg_cast c ON (classid, objid) = (c.tableoid, c.oid)
      UNION ALL
      SELECT object, to_jsonb(o) - '{oid, oprleft, oprright}'::text[]
                     || jsonb_build_object('oprresult', oprresult::regtype, 'oprcom', oprcom::regoperator,
                                           'oprnegate', oprnegate::regoperator)
      FROM surface.member JOIN pg_operator o ON (classid, objid) = (o.tableoid, o.oid)
      UNION ALL
      SELECT object, jsonb_build_object('type', opcintype::regtype, 'key', opckeytype::regtype, 'default', opcdefault,
                                        'family', pg_describe_object('pg_opfamily'::regclass, opcfamily, 0))
      FROM surface.member JOIN pg_opclass c ON (classid, objid) = (c.tableoid, c.oid)
      UNION ALL
      SELECT object, jsonb_build_object(
                 'operators', ARRAY(SELECT amopstrategy || ' ' || amopopr::regoperator FROM pg_amop
                                    WHERE amopfamily = objid ORDER BY 1),
                 'functions', ARRAY(SELECT amprocnum || ' ' || amproc::regprocedure FROM pg_amproc
                                    WHERE amprocfamily = objid ORDER BY 1))
      FROM surface.member WHERE classid = 'pg_opfamily'::regclass
     ) properties (object, properties), jsonb_each_text(properties);

-- The members of which the view above knows only the name.
CREATE VIEW surface.undescribed AS
SELECT object FROM surface.member
WHERE classid::regclass::text NOT IN ('pg_proc', 'pg_type', 'pg_cast', 'pg_operator', 'pg_opclass', 'pg_opfamily');

CREATE VIEW surface.argument AS
SELECT f.oid, proname, prokind, proretset, position, name, type::regtype,
       position > pronargs - pronargdefaults AS optional, pg_get_function_arg_default(f.oid, position::int) AS fallback
FROM surface.function f
LEFT JOIN unnest(proargtypes::oid[], proargnames[:pronargs]) WITH ORDINALITY a (type, name, position) ON true
WHERE coalesce(comment, '') !~ '^Internal:';

-- What a program may rely on, though its calls would resolve without it. A later release may add lines.
CREATE VIEW surface.promise AS
WITH start AS (
    SELECT oid, fallback,
           format('%s(%s', proname, string_agg(name || ' ' || type, ', ') OVER (PARTITION BY oid ORDER BY position)) AS start
    FROM surface.argument)
SELECT start || ' ...) takes its arguments in this order' AS line FROM start
UNION SELECT start || ' ...) has the default ' || fallback FROM start WHERE fallback IS NOT NULL
UNION SELECT start || ' ...) is immutable' FROM start JOIN pg_proc USING (oid) WHERE provolatile = 'i'
-- A further column would break INSERT ... SELECT *, and the dump of a table that holds such rows.
UNION SELECT format('%s has the columns %s', object, columns) FROM surface.type WHERE columns IS NOT NULL
UNION SELECT format('%s has the label %s', object, unnest(labels)) FROM surface.type
UNION SELECT object || ' exists' FROM surface.member WHERE classid <> 'pg_proc'::regclass;

-- Ways to call each public function: by position with each number of arguments, and by name with no
-- optional argument, each one, and all. The arguments have their exact types, or are written as people
-- write constants, or have no type at all. An ambiguous one is no call that the release accepted.
CREATE VIEW surface.call AS
WITH form AS (
    SELECT oid, named, only_last, last
    FROM surface.argument, (VALUES (false, false), (true, false), (true, true)) f (named, only_last),
         coalesce(position, 0) last, LATERAL (SELECT pronargs, pronargdefaults FROM pg_proc p WHERE p.oid = argument.oid) p
    WHERE last >= pronargs - pronargdefaults AND NOT (named AND prokind IN ('a', 'w')) AND (only_last OR NOT named OR last = pronargs)
    UNION SELECT oid, false, false, 0 FROM surface.function WHERE pronargs = pronargdefaults)
SELECT DISTINCT proretset AS gives_rows, style = 'exact' AS exact,
       format('%s(%s)%s', proname,
              string_agg(CASE WHEN named THEN quote_ident(name) || ' => ' ELSE '' END
                         || CASE WHEN style = 'constants' AND typcategory = 'N' THEN '1'
                                 WHEN style = 'constants' AND (typcategory IN ('S', 'E', 'T', 'R') OR type::text ~ '^(double|text)')
                                      OR style = 'untyped' THEN 'NULL'
                                 WHEN typtype = 'p' AND type <> 'record'::regtype THEN 'NULL::text'
                                 ELSE 'NULL::' || type END, ', ' ORDER BY position)
                  FILTER (WHERE position = last OR position < last AND NOT (only_last AND optional)),
              CASE prokind WHEN 'a' THEN ' FILTER (WHERE true)' WHEN 'w' THEN ' OVER ()' END) AS call
FROM form JOIN surface.argument USING (oid) LEFT JOIN pg_type t ON t.oid = type,
     unnest('{exact, constants, untyped}'::text[]) style
GROUP BY form.oid, proname, prokind, proretset, named, only_last, last, style;

-- The type of a call's result, or the error. Nothing is run: the parameter takes the type of its neighbour.
CREATE FUNCTION surface.resolve(call text, gives_rows boolean, OUT result text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format(CASE WHEN gives_rows THEN 'PREPARE trial AS SELECT coalesce(r, $1) FROM (SELECT %s AS r) s'
                        ELSE 'PREPARE trial AS SELECT coalesce(%s, $1)' END, call);
    SELECT parameter_types[1] INTO result FROM pg_prepared_statements WHERE name = 'trial';
    DEALLOCATE trial;
EXCEPTION WHEN syntax_error_or_access_rule_violation OR feature_not_supported THEN
    result := 'ERROR: ' || SQLERRM;
END
$$;

CREATE TABLE surface.released_call (call text, gives_rows boolean, result text);
CREATE TABLE surface.released_promise (line text);

-- Notes what the installed version offers, and makes a view and a table that depend on all of it.
CREATE PROCEDURE surface.remember() LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE surface.released_call, surface.released_promise;
    INSERT INTO surface.released_promise TABLE surface.promise;
    INSERT INTO surface.released_call
    SELECT call, gives_rows, result
    FROM (SELECT call, gives_rows, bool_or(exact) AS exact FROM surface.call GROUP BY 1, 2) calls,
         surface.resolve(call, gives_rows)
    WHERE result !~ '^ERROR' OR exact;
    EXECUTE (SELECT format('CREATE VIEW surface.users_view AS WITH %s SELECT',
                           string_agg(format('%I AS (SELECT %s)', md5(call), call), ', '))
             FROM surface.released_call WHERE call !~ '=>|NULL[,)]|\m1[,)]');
    EXECUTE (SELECT format('CREATE TABLE surface.users_table (%s)', string_agg(format('%1$I %1$I', typname), ', '))
             FROM surface.type);
END
$$;

-- Defaults that gave wrong verdicts. docs/upgrading.md says which results change with them.
CREATE VIEW surface.corrected_default (promise) AS
VALUES ('pp_envelope(%, null_model text ...) has the default ''csr''::text'),
       ('pp_envelope_test(%, null_model text ...) has the default ''csr''::text'),
       ('pp_envelope_test(%, test text ...) has the default ''dclf''::text');

CREATE VIEW surface.broken AS
SELECT format('%s gave %s, and gives %s', call, result, now) AS line
FROM surface.released_call, surface.resolve(call, gives_rows) resolved (now) WHERE now <> result OR now ~ '^ERROR'
UNION ALL
SELECT 'no longer: ' || line FROM (TABLE surface.released_promise EXCEPT TABLE surface.promise) lost
WHERE NOT EXISTS (SELECT FROM surface.corrected_default WHERE line LIKE promise);

-- What an upgrade took from the user, by a DROP ... CASCADE.
CREATE VIEW surface.lost AS
SELECT 'a view of the user''s is gone' AS line WHERE to_regclass('surface.users_view') IS NULL
UNION ALL
SELECT 'a column of the user''s is gone' FROM pg_attribute
WHERE attrelid = to_regclass('surface.users_table') AND attisdropped;

-- The library's settings: the default, the extremes and every word of each.
LOAD 'pointpattern';
CREATE VIEW surface.setting AS
SELECT DISTINCT name, context, coalesce(unit, '') AS unit, value
FROM pg_settings, unnest(ARRAY[boot_val, min_val, max_val] || enumvals) value
WHERE name LIKE 'pointpattern.%' AND value IS NOT NULL;

CREATE TABLE surface.released_setting (LIKE surface.setting);

CREATE VIEW surface.broken_setting AS
SELECT format('%s = %s%s', r.name, value, r.unit) AS line
FROM surface.released_setting r LEFT JOIN pg_settings s USING (name)
WHERE (coalesce(s.unit, '') = r.unit AND s.context IN (r.context, 'user')
       AND CASE WHEN vartype = 'enum' THEN value = ANY (enumvals)
                WHEN min_val IS NOT NULL THEN value::numeric BETWEEN min_val::numeric AND max_val::numeric
                ELSE true END) IS NOT TRUE;
