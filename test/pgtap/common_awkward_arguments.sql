-- Every function in the catalogue, with each awkward value of each argument, one at a time.
SELECT no_plan();
\ir support/every_call.sql

-- NULL for an optional argument is compared with leaving it out, where that draws no random seed.
INSERT INTO trial
SELECT 'plane', routine, name, value, call_with(routine, context, name, expression),
       call_with(routine, context, name, good)
FROM variation
UNION ALL
SELECT 'plane', routine, name, 'left out', call_with(routine, context, name, NULL),
       call_with(routine, context, name, 'NULL')
FROM argument WHERE optional AND name <> 'seed' AND NOT context @> '{"seed": null}';
\ir support/run_calls.sql

SELECT cmp_ok(count(DISTINCT routine), '>', 200::bigint, 'the catalogue has the functions') FROM verdict;
SELECT is_empty($$SELECT DISTINCT baseline, baseline_message FROM verdict
                  WHERE value <> 'left out' AND (baseline_state <> 'ok' OR baseline_digest IS NULL)$$,
                'good values give a result; if not, mend the table good in argument_values.sql');
SELECT general_rules();

SELECT always($$value = 'left out'$$,
              '(state, message, digest) IS NOT DISTINCT FROM (baseline_state, baseline_message, baseline_digest)',
              'NULL for an optional argument means its default');
SELECT always($$value = 'NULL' AND type IN ('pointpattern', 'pp_model', 'pp_partial')$$, $$state = 'ok'$$,
              'a NULL pattern, model or partial is no error');

-- pp_box and the functions of times refuse a plain pattern, whatever its count.
SELECT always($$name = 'pattern' AND value ~ '^odd\(site' AND value !~ 'huge' AND proname !~ '_st$|_st_|pp_box'
                OR value ~ '^odd_times' AND proname <> 'pp_box'$$,
              $$state = 'ok'$$, 'too little data is no error');
SELECT always($$value ~ '^odd_model\(site' AND proname NOT IN ('pp_anova', 'pp_interaction_curve')$$,
              $$state = 'ok'$$, 'nor is a model that was fitted to too little');
SELECT always($$name ~ '^(from_type|to_type|type|control)$' AND value = '''unknown''' AND proname <> 'pp_use'$$,
              $$state = 'ok'$$, 'nor is a type that the pattern lacks');
SELECT always($$value = 'timed' AND proname !~ 'pp_(points|box|subset|thin|jitter|relabel|shift|resample_quadrats|check|deduplicate|use|columns|point_columns|recode|transform)$'$$,
              'digest = baseline_digest', 'planar functions read a pattern with times as its locations');
SELECT always($$value = 'odd(''box'', ''two points'')' AND proname !~ '_st$|_st_'$$,
              $$state = 'ok' OR state = '0A000' AND message ~ 'three-dimensional'$$,
              'a function takes three dimensions, or says that it does not');

-- A graph leaves a gap at a value that is not finite.
SELECT always($$type IN ('float8', 'float8[]') AND value ~ 'NaN|Infinity'
                AND proname <> 'pp_plot' AND (name, value ~ 'NaN|-') <> ('saturation', false)$$,
              $$state = '22023' AND (type = 'float8[]'::regtype OR message ~ btrim(value, '''') OR message ~ '\minf\M')$$,
              'NaN and infinite arguments are refused, with their value');
SELECT always($$name ~ '^(rmax|sigma|sigma_y|steps|nx|ny|pixel_size|spacing|bandwidth|size|bins|k)$'
                AND value IN ('''0''', '''-1''')$$,
              $$state = '22023' AND message ~ ('^' || name || ' must')$$, 'zero and negative sizes are refused, by name');
SELECT always($$name ~ '^(steps|nsim|nx|ny|n|bins)$' AND value ~ '^''\d{10}'$$, $$state = '54000'$$,
              'huge counts exceed a limit');
SELECT always($$type IN ('float8', 'int', 'bigint') AND state = '22023' AND message ~ ' must be (at|from|between|greater)'$$,
              $$message ~ ', not '$$, 'a value out of range is named');

-- Each of these is a region alone, or a source of the SRID.
SELECT always($$value ~ '2154' AND state <> 'ok'$$, $$message ~ '^mixed SRIDs: (2154 .* 32617|32617 .* 2154) .*ST_Transform'$$,
              'mixed SRIDs are named');
SELECT always($$value ~ '2154' AND state = 'ok'$$,
              $$(SELECT count(*) = 1 FROM argument a WHERE a.routine = verdict.routine
                 AND a.type::text ~ '^(geometry|raster|pointpattern|pp_model|pp_covariate)')$$,
              'and pass only where there is one spatial argument');
SELECT always($$name = 'region' AND value ~ 'EMPTY|POINT|LINESTRING|^lines|^spots|1 1, 2 2|1 1, 1 0'$$, $$state = '22023'$$,
              'a region must be a valid polygon');
SELECT always($$type = 'geometry'::regtype AND value ~ 'NaN|Infinity'$$, $$state = '22023'$$, 'coordinates must be finite');

SELECT * FROM finish();
