-- Conventions that every function keeps, whenever it was added.
BEGIN;
SELECT no_plan();

CREATE TEMP VIEW member AS
SELECT classid, objid FROM pg_depend
WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'pointpattern');

CREATE TEMP VIEW routine AS
SELECT p.*, p.oid::regprocedure AS signature, coalesce('seed' = ANY (proargnames), false) AS random
FROM pg_proc p JOIN member ON classid = 'pg_proc'::regclass AND objid = p.oid;

SELECT cmp_ok(count(*), '>', 40::bigint, 'the functions are found') FROM routine;
SELECT is_empty($$SELECT signature FROM routine WHERE proname !~ '^pp_'$$, 'functions start with pp_');
SELECT is_empty(
    $$SELECT typname FROM pg_type t JOIN member ON classid = 'pg_type'::regclass AND objid = t.oid
      WHERE typname !~ '^_?(pp_|pointpattern$)'$$, 'types start with pp_');
SELECT is_empty($$SELECT signature FROM routine WHERE obj_description(oid, 'pg_proc') IS NULL$$,
                'every function has a comment');
SELECT is_empty(
    $$SELECT signature FROM routine
      WHERE prokind = 'f' AND prosqlbody IS NULL
        AND prolang <> (SELECT oid FROM pg_language WHERE lanname = 'c')$$,
    'no function resolves names through search_path');
SELECT is_empty(
    $$SELECT signature FROM routine
      WHERE (provolatile, proparallel) <> CASE WHEN random THEN ('v'::"char", 'r'::"char")
                                               ELSE ('i'::"char", 's'::"char") END$$,
    'functions with a seed are volatile and parallel restricted, the others immutable and safe');
SELECT is_empty(
    $$SELECT signature FROM routine JOIN pg_type t ON t.oid = prorettype
      WHERE prorettype = 'record'::regtype OR (typtype = 'c' AND NOT proretset)$$,
    'rows come as sets of a named type');
SELECT is_empty(
    $$SELECT signature FROM routine
      WHERE proisstrict AND pg_get_function_arguments(oid) ~ 'DEFAULT'$$,
    'no function with optional arguments is strict');

SELECT * FROM finish();
ROLLBACK;
