CALL kind('segregated', 'uniform, of type a with probability 0.2 + 0.4x',
          remade(generator('uniform'),
                 $$geom, region, CASE WHEN uniform(seed + 91, id) < 0.2 + 0.4 * x THEN 'a' ELSE 'b' END$$));
CALL kind('contagious', '200 uniform events in a year, 5% of them followed by another within 0.02 by 0.02 and a week',
          $$(SELECT pp_pattern_st(ST_Point(x, y), region('square'), to_timestamp(86400 * day),
                                  tstzrange(to_timestamp(0), to_timestamp(365 * 86400)))
             FROM generate_series(1, 200) i, generate_series(0, (uniform(seed, i) < 0.05)::int) follows,
                  LATERAL (SELECT uniform(seed + 1, i) + follows * 0.02 * uniform(seed + 4, i),
                                  uniform(seed + 2, i) + follows * 0.02 * uniform(seed + 5, i),
                                  365 * uniform(seed + 3, i) + follows * 7 * uniform(seed + 6, i)) e(x, y, day)
             WHERE x < 1 AND y < 1 AND day < 365)$$);

CALL level('pp_segregation_test(p, seed => seed)', 'labelled any', runs => 200);
CALL level($$pp_segregation_test(p, type => 'a', seed => seed)$$, 'labelled clustered, labelled holes', runs => 200);
CALL power('pp_segregation_test(p, seed => seed)', 'segregated', 0.58, 'χ² on 3 by 3 quadrats');

-- One pixel, and then a whole map.
CALL level($$pp_relative_risk(p, 'a', sigma => 1, nsim => 19, seed => seed, pixel_size => 1) map$$,
           'labelled uniform, labelled trend', 'ST_Value(map, 2, 1, 1) <= 0.05', runs => 400);
CALL level($$pp_relative_risk(p, 'a', sigma => 0.1, nsim => 19, seed => seed, pixel_size => 0.05) map$$,
           'labelled uniform, labelled clustered', '(ST_SummaryStats(map, 2)).min <= 0.05', runs => 200,
           says => 'may be chance.*pp_segregation_test');

CALL level($$pp_st_test(p, '{0.02, 0.1}', '{7 days, 30 days}', seed => seed)$$,
           'timed uniform, timed 30 points, timed 3000 points, timed disc, timed triangle, timed holes,
            timed rounded, timed trend, timed bump, timed clustered, timed stacked', runs => 200);
CALL level($$pp_st_test(p, '{0.002, 0.006}', '{7 days, 30 days}', seed => seed)$$, 'timed plots', runs => 200);
CALL power($$pp_st_test(p, '{0.05}', '{14 days}', seed => seed)$$, 'contagious', 0.69, 'Knox''s test in R');
