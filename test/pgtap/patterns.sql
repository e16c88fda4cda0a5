BEGIN;
SELECT no_plan();

SELECT is(pp_count(sample('bei')), 3604::bigint, 'bei has its 3,604 trees');

SELECT * FROM finish();
ROLLBACK;
