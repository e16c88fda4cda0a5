-- Larynx cancer against lung cancer: many homes coincide, and cross-validation finds no variation.
SELECT round(pp_risk_bandwidth(pattern, 'larynx')::numeric, 1) AS sigma FROM sample WHERE dataset = 'chorley';

SELECT test, round(statistic::numeric, 2) AS statistic, p_value, n, nsim, note
FROM sample, pp_segregation_test(pattern, seed => 1) WHERE dataset = 'lansing';

-- What cannot be estimated is NULL, and a warning names the cause.
SELECT pp_relative_risk(pattern, 'liver') FROM sample WHERE dataset = 'chorley';
SELECT pp_relative_risk(pp_subset(pattern, type => 'lung'), 'lung') FROM sample WHERE dataset = 'chorley';
SELECT pp_mark_smooth(pattern) FROM sample WHERE dataset = 'chorley';

CREATE TEMP TABLE tiny AS
SELECT pp_make_pattern('MULTIPOINT(4 4, 5 6, 6 5, 5 5)', ST_MakeEnvelope(0, 0, 10, 10),
                       '{a, b, b, NULL}', '{2, 2, NULL, 2}') AS pattern;
SELECT round(pp_risk_bandwidth(pattern, 'a')::numeric, 3) AS sigma FROM tiny;
SELECT round(pp_mark_bandwidth(pattern)::numeric, 3) AS sigma FROM tiny;
SELECT c.* FROM tiny, pp_nn_correlation(pattern) c;
SELECT n.* FROM tiny, pp_neighbourhood(pattern, k => 1) n;
