-- A result that would fill the disk with temporary files is refused before a row is written.
BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE TEMP TABLE crowd AS
SELECT pp_pattern(geom, square, i % 5000) AS p,
       pp_pattern_st(geom, square, to_timestamp(i), tstzrange(to_timestamp(0), to_timestamp(1e5))) AS timed
FROM generate_series(1, 50000) i, ST_Point(i % 251, i % 241) geom, ST_MakeEnvelope(0, 0, 250, 240) square;

-- Writing rows would end in another error.
SET temp_file_limit = 0;
SELECT fails('SELECT count(*) FROM crowd, ' || call, '54000', hint, call)
FROM (VALUES ('pp_nn(p, 10000)', '50000000 rows.*smaller k'),
             ('pp_nn(p, 1001)', '50000000 rows'),
             ($$pp_nn_st(timed, '1 day', 10000)$$, '50000000 rows.*smaller k'),
             ('pp_neighbourhood(p, 5)', '50000000 rows.*rare types'),
             ('pp_neighbourhood(p, k => 1)', '50000000 rows'),
             ('pp_local(p, ARRAY(SELECT generate_series(1, 1001) / 100.0))', '50000000 rows.*fewer distances'),
             ('pp_fry(p)', '50000000 rows.*smaller rmax'),
             ('pp_all_types(p)', 'rows.*rare types')) c (call, hint);
SELECT fails('SELECT count(*) FROM crowd, pp_nn(p, 1000)', '53400', 'temp_file_limit', 'the limit itself is allowed');

SELECT * FROM finish();
ROLLBACK;
