-- pp_adjust.
BEGIN;
SELECT no_plan();

CREATE TABLE test (id int, p numeric);
INSERT INTO test VALUES (1, 0.04), (2, NULL), (3, 0.01), (4, 0.5), (5, 0.03);
CREATE FUNCTION adjusted(call text) RETURNS numeric[] LANGUAGE plpgsql AS $$
DECLARE
    result numeric[];
BEGIN
    EXECUTE format('SELECT array_agg(round(q::numeric, 6) ORDER BY id) FROM (SELECT id, %s AS q FROM test) t', call)
    INTO result;
    RETURN result;
END
$$;

-- There are four tests. By rank, 4 p / j is 0.04, 0.06, 0.0533 and 0.5, and 1 + 1/2 + 1/3 + 1/4 is 25/12.
SELECT is(adjusted('pp_adjust(p) OVER ()'), '{0.053333, NULL, 0.04, 0.5, 0.053333}',
          'the default is Benjamini and Hochberg''s, and a NULL is no test');
SELECT is(adjusted($$pp_adjust(p, 'by') OVER ()$$), '{0.111111, NULL, 0.083333, 1, 0.111111}', 'Benjamini and Yekutieli''s');
SELECT is(adjusted($$pp_adjust(p, method => ' Holm') OVER ()$$), '{0.09, NULL, 0.04, 0.5, 0.09}', 'Holm''s');
SELECT is(adjusted('pp_adjust(p, NULL) OVER (ORDER BY id DESC ROWS CURRENT ROW)'), adjusted('pp_adjust(p) OVER ()'),
          'the order and the frame change nothing');
SELECT is(adjusted('pp_adjust(p) OVER (PARTITION BY id % 2)'), '{0.04, NULL, 0.03, 0.5, 0.04}',
          'each partition is a family of its own');

SET LOCAL work_mem = '64kB';
SELECT is(count(*) FILTER (WHERE abs(q - 0.5) < 1e-12), 50000::bigint, 'a partition on disk is read whole')
FROM (SELECT pp_adjust(i / 100000.0) OVER () AS q FROM generate_series(1, 50000) i) t;

SELECT fails($$SELECT pp_adjust(p * 100) OVER () FROM test$$, '22023', 'p_value must be between 0 and 1, not 4', 'a percentage is refused');
SELECT fails($$SELECT pp_adjust('NaN') OVER ()$$, '22023', 'not NaN', 'so is NaN');
SELECT fails($$SELECT pp_adjust(p, 'tukey') OVER () FROM test$$, '22023', 'tukey.*holm', 'an unknown method lists the known ones');
SELECT fails($$SELECT pp_adjust(p, CASE id WHEN 5 THEN 'by' END) OVER () FROM test$$, '22023', 'different methods: bh and by',
             'a partition has one method');

SELECT * FROM finish();
ROLLBACK;
