-- Risk, segregation, smoothed marks and neighbourhoods: published figures, and awkward input.
SELECT no_plan();
SET client_min_messages = error;

-- Points one unit apart along a diagonal of a square of 100, with these types and marks.
CREATE FUNCTION few(types text[], marks float8[] DEFAULT NULL) RETURNS pointpattern LANGUAGE sql
RETURN (SELECT pp_pattern(i, ST_MakePoint(20 + 0.6 * i, 20 + 0.8 * i), ST_MakeEnvelope(0, 0, 100, 100), type, mark)
        FROM unnest(types, marks) WITH ORDINALITY u(type, mark, i));

CREATE FUNCTION remarked(factor float8, shift float8) RETURNS pointpattern LANGUAGE sql
RETURN (SELECT pp_pattern(id, geom, (SELECT pp_region(sample('longleaf'))), NULL::text, mark * factor + shift)
        FROM sample_point WHERE dataset = 'longleaf');

CREATE FUNCTION span(r raster, band int DEFAULT 1) RETURNS float8[] LANGUAGE sql
RETURN (SELECT ARRAY[min(v), max(v)] FROM unnest(ST_DumpValues(r, band)) v);

-- Published figures.
SELECT is(array_agg(n ORDER BY id, type), '{1,1, 2,2, 4,3, 3,1}', 'amacrine: neighbours within 0.1')
FROM pp_neighbourhood(sample('amacrine'), 0.1) WHERE id <= 4;
SELECT unnest(ARRAY[
    is_close(unnormalised, 7.96, 0.02 * 7.96, 'finpines: the mean product'),
    is_close(normalised, 0.995, 0.02 * 0.995, 'finpines: normalised'),
    ok(round(correlation::numeric, 3) IN (-0.184, -0.173), 'finpines: the correlation, by either tied neighbour')])
FROM pp_nn_correlation(sample('finpines'));

-- Neighbourhoods.
SELECT is(sum(n), 4 * 9 * 10::numeric, format('distances of exactly the radius count, at offset %s', shift))
FROM unnest('{0, 9000000}'::float8[]) shift,
     LATERAL (SELECT pp_pattern(ST_MakePoint(shift + i * 0.1, shift + j * 0.1),
                                ST_MakeEnvelope(shift, shift, shift + 2, shift + 2)) p
              FROM generate_series(1, 10) i, generate_series(1, 10) j) s,
     pp_neighbourhood(p, 0.1)
GROUP BY shift;
SELECT results_eq($$SELECT * FROM pp_neighbourhood(few('{a,NULL,a,b}', '{-1,2,NULL,4}'), 2) WHERE id > 1$$,
                  $$VALUES (3::bigint, 'a', 1::bigint, -1::float8, -1::float8, -1::float8), (3, 'b', 1, 4, 4, 4),
                           (4, 'a', 1, NULL, NULL, NULL), (4, 'b', 0, NULL, NULL, NULL)$$,
                  'a point without a type is left out, and one without a mark is counted');
SELECT is(array_agg(n), '{1,1}', 'k may exceed the number of points') FROM pp_neighbourhood(few(NULL, '{1,2}'), k => 9);
SELECT is(array_agg(n), '{0}', 'one point has no neighbours') FROM pp_neighbourhood(few('{a}'), 5);
SELECT is_empty($$SELECT * FROM pp_neighbourhood(pp_subset(sample('lansing'), type => 'elm'), 1)
                  UNION ALL SELECT * FROM pp_neighbourhood(pp_subset(sample('cells'), type => 'elm'), k => 1)
                  UNION ALL SELECT * FROM pp_neighbourhood(NULL, 1)$$, 'no points, no rows');
SELECT fails($$SELECT pp_neighbourhood(sample('cells'))$$, '22023', 'needs a radius or k', 'no neighbourhood');
SELECT fails($$SELECT pp_neighbourhood(sample('cells'), -1)$$, '22023', 'radius', 'a negative radius');

-- A thousand types.
CREATE TABLE many AS
SELECT pp_pattern(id, geom, (SELECT geom FROM plot), id % 1000) AS p FROM tree WHERE id <= 1100;
SELECT is(ARRAY[count(*), sum(n)], '{1100000, 3300}'::numeric[], '1,000 types: neighbourhoods')
FROM many, pp_neighbourhood(p, k => 3);
SELECT isnt(p_value, NULL, '1,000 types: the test') FROM many, pp_segregation_test(p, 5, nsim => 1);
SELECT ok((span(pp_relative_risk(p, '7', sigma => 30, pixel_size => 10)))[2] > 0, '1,000 types: risk') FROM many;

-- Marks.
SELECT is(span(pp_mark_smooth(remarked(0, 0.1), pixel_size => 5)), '{0.1, 0.1}', 'constant marks: the mean');
SELECT is(span(pp_mark_smooth(remarked(0, 0.1), 9, 'variance', 5)), '{0, 0}', 'constant marks: the variance');
SELECT ok(abs(normalised - 1) < 1e-12 AND correlation IS NULL, 'constant marks have no correlation')
FROM pp_nn_correlation(remarked(0, 0.1));
SELECT ok(unnormalised = -1 AND normalised IS NULL AND abs(correlation + 1) < 1e-12, 'a mean mark of 0 cannot normalise')
FROM pp_nn_correlation(few(NULL, '{1,-1}'));
SELECT is_close((span(pp_mark_smooth(remarked(-1, -1e9), 9, 'variance', 5)))[2],
                (span(pp_mark_smooth(sample('longleaf'), 9, 'variance', 5)))[2], 1e-4,
                'negative marks with a large offset keep their variance');
SELECT is_close(a.correlation, b.correlation, 1e-7, 'and their correlation')
FROM pp_nn_correlation(remarked(-1, -1e9)) a, pp_nn_correlation(sample('longleaf')) b;
SELECT is_close(pp_mark_bandwidth(remarked(1e300, 0)) / pp_mark_bandwidth(sample('longleaf')), 1, 2e-3,
                'the unit of the marks does not change the bandwidth');
SELECT fails($$SELECT pp_mark_smooth(remarked(1e300, 0), 9, 'variance', 5)$$, '22023', 'exceeds.*larger unit',
             'a variance that overflows');
SELECT is(span(pp_mark_smooth(few(NULL, '{3,NULL}'), 2)), '{3, 3}', 'one mark, given sigma');
SELECT is(span(pp_mark_smooth(few(NULL, '{3,5}'), 1e-4, pixel_size => 10)), '{4, 4}',
          'a sigma below a pixel averages the pixel''s marks');
SELECT is(pp_mark_smooth(sample('cells'), 0.1), NULL, 'no marks, no raster');
SELECT is(pp_mark_smooth(few(NULL, '{3}')), NULL, 'one mark has no bandwidth');
SELECT is(count(*) - count(unnormalised), 3::bigint, 'too few marks give a row of NULLs')
FROM unnest(ARRAY[NULL, sample('cells'), few(NULL, '{3}')]) p, pp_nn_correlation(p);
SELECT fails($$SELECT pp_mark_smooth(sample('longleaf'), 9, 'sd')$$, '22023', 'variance', 'an unknown statistic');

-- Risk.
SELECT ok(ST_Value(r, 1, ST_MakePoint(21, 21)) BETWEEN 0.4 AND 0.6 AND ST_Value(r, 1, ST_MakePoint(40, 40)) IS NULL
          AND ST_Value(r, 2, ST_MakePoint(40, 40)) IS NULL, 'NODATA in both bands where no points are near')
FROM pp_relative_risk(few('{a,b}'), 'a', sigma => 2, nsim => 9, pixel_size => 1) r;
SELECT is(span(pp_relative_risk(p, 'a', sigma => sigma, pixel_size => 1))::numeric(9, 4)[], '{0.3333, 0.3333}',
          format('coincident points give their share wherever there is a value, sigma %s', sigma))
FROM pp_make_pattern('MULTIPOINT(9 9, 9 9, 9 9)', shape('rectangle'), '{a,b,b}') p,
     unnest('{1e-9, 0.3, 3, 1e30}'::float8[]) sigma;
SELECT ok(ST_Value(r, 2, ST_MakePoint(20, 20)) < 0.05 AND ST_Value(r, 2, ST_MakePoint(32, 36)) > 0.95,
          format('p is small among the cases and large among the controls, with %s cases', cases))
FROM unnest('{6, 14}'::int[]) cases,
     pp_relative_risk(few(array_fill('a'::text, ARRAY[cases]) || array_fill('b'::text, ARRAY[20 - cases])),
                      'a', sigma => 4, nsim => 199, seed => 1, pixel_size => 2) r;
SELECT is(span(pp_relative_risk(few('{a,b,NULL,c}'), 'a', 'b', 3)), span(pp_relative_risk(few('{a,b}'), 'a', NULL, 3)),
          'points of other types or of none take no part');
SELECT is(pp_risk_bandwidth(few('{a,b,b}'), 'a'), pp_bandwidth(few('{a,b,b}')), 'a type with one point: Scott''s rule');
SELECT is(pp_relative_risk(p, type, control), NULL, 'no raster for ' || what)
FROM (VALUES (sample('chorley'), 'liver', NULL, 'a missing type'), (sample('chorley'), 'lung', 'liver', 'a missing control'),
             (few('{a,a}'), 'a', NULL, 'a single type'), (sample('cells'), 'a', NULL, 'no types'),
             (NULL, 'a', NULL, 'a NULL pattern')) v(p, type, control, what);
SELECT fails($$SELECT pp_relative_risk(sample('chorley'), 'lung', 'lung')$$, '22023', 'both "lung"', 'its own control');
SELECT fails($$SELECT pp_relative_risk(sample('chorley'), NULL)$$, '22004', 'type', 'a NULL type');
SELECT fails($$SELECT pp_relative_risk(sample('chorley'), 'lung', seed => 1)$$, '22023', 'without nsim', 'an idle seed');

-- Segregation.
SELECT is(p_value, 0.05::float8, 'the species of lansing are segregated')
FROM unnest('{NULL, maple}'::text[]) type, pp_segregation_test(sample('lansing'), type => type, nsim => 19, seed => 1);
SELECT ok(p_value IS NULL AND note ~ reason, 'no test: ' || reason)
FROM (VALUES (sample('cells'), NULL::float8, NULL, 'two types or more, not 0'), (few('{a,a}'), 1, NULL, 'not 1'),
             (sample('chorley'), 1, 'liver', 'no points of the type'), (few('{a,a}'), 1, 'a', 'no controls'),
             (few('{a,b}'), 0.01, NULL, '2 of 2 points add nothing'), (NULL, 1, NULL, 'NULL')) v(p, sigma, type, reason),
     pp_segregation_test(p, sigma, type);
SELECT ok(n = 2 AND p_value = 1, 'two typed points cannot be segregated') FROM pp_segregation_test(few('{a,NULL,b}'), 3);
SELECT fails($$SELECT pp_segregation_test(sample('chorley'), control => 'lung')$$, '22023', 'without type', 'an idle control');
SELECT fails($$SELECT pp_segregation_test(sample('chorley'), nsim => 0)$$, '22023', 'nsim', 'no simulations');

SELECT * FROM finish();
