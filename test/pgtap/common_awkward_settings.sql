-- Every function in the catalogue where it takes other paths than in common_awkward_arguments.sql: in degrees,
-- in a box, with each word of its options, and with one awkward row among good ones.
SELECT no_plan();
\ir support/every_call.sql

-- A function that refuses a word lists those that it knows. One that takes a box gives a result there.
INSERT INTO trial
SELECT 'plane', routine, name, value, call_with(routine, context, name, value), call_with(routine, context, name, good)
FROM variation WHERE value = '''unknown'''
UNION ALL
SELECT 'box', routine, name, value, call_with(routine, '{}'), call_with(routine, '{}')
FROM argument WHERE name = 'pattern' AND value = 'pattern';
\ir support/run_calls.sql

CREATE TABLE setting AS
SELECT routine, name, context || jsonb_build_object(name, quote_literal(word)) AS context, word
FROM (SELECT routine, name, (regexp_matches(substring(message FROM 'must be one of (.*)'), '"([^"]+)"', 'g'))[1] AS word
      FROM verdict
      UNION ALL
      SELECT routine, name, word FROM argument, unnest('{true, false}'::text[]) word WHERE type = 'boolean'::regtype) words
JOIN argument USING (routine, name);
SELECT cmp_ok(count(*), '>', 300::bigint, 'the words are found') FROM setting;

CREATE TABLE solid AS SELECT routine FROM verdict WHERE site = 'box' AND state = 'ok';
SELECT cmp_ok(count(*), '>=', 13::bigint, 'and so are the functions that take a box') FROM solid;

INSERT INTO trial
SELECT 'lonlat', routine, name, value, call_with(routine, context, name, expression), call_with(routine, context, name, good)
FROM variation
WHERE proname !~ '_3d$|pp_transform' AND (value ~ '^''1e-?300|no points|one point|two points|coincident' AND value !~ 'box|lonlat'
                             OR type::text ~ '^(geometry|raster)' AND NOT aggregate)
UNION ALL
SELECT 'box', routine, name, value, call_with(routine, context, name, expression), call_with(routine, context, name, good)
FROM variation JOIN solid USING (routine)
UNION ALL
SELECT 'plane', routine, v.name, value, call_with(routine, v.context || s.context, v.name, expression),
       call_with(routine, v.context || s.context, v.name, good)
FROM variation v JOIN setting s USING (routine)
WHERE v.name = 'pattern' AND value ~ 'site, ''(no points|one point|coincident)' OR value ~ '^''1e-?300'
UNION ALL
SELECT 'plane', routine, name, value,
       call_with(routine, context, name, format('CASE i WHEN 7 THEN (%s)::%s ELSE %s END', expression, type, good)),
       call_with(routine, context, name, good)
FROM variation WHERE aggregate AND type <> 'anycompatible'::regtype;
\ir support/run_calls.sql

SELECT general_rules();
SELECT always($$site = 'lonlat'$$, $$baseline_state = 'ok' AND baseline_digest IS NOT NULL$$,
              'good values give a result in degrees');
SELECT always($$name = 'pattern' AND value ~ 'site, ''(no points|one point|two points|coincident)' AND baseline_state = 'ok'
                AND proname !~ '_st$|_st_|pp_box'$$, $$state = 'ok'$$, 'too little data is no error');
SELECT is_empty($$SELECT proname, name, word FROM setting s JOIN argument USING (routine, name)
                  JOIN outcome ON site = 'plane' AND call = call_with(routine, s.context)
                  WHERE message ~ '^unknown'$$, 'a word that is listed is known');

SELECT * FROM finish();
