CALL kind('many clusters', 'Thomas, with κ = 100, σ = 0.02 and μ = 4',
          $$pp_sim_thomas(region('square'), 100, 0.02, 4, seed)$$);

CREATE FUNCTION thomas_k(r float8, kappa float8, sigma float8) RETURNS float8 LANGUAGE sql IMMUTABLE
RETURN pi() * r ^ 2 + (1 - exp(-r * r / (4 * sigma ^ 2))) / kappa;

CALL coverage($$pp_variance(p, r => '{0.02, 0.05}')$$, 'uniform, disc, triangle, holes',
              'pi() * r ^ 2 BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, r => '{0.005, 0.01}')$$, '3000 points', 'pi() * r ^ 2 BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, r => '{0.002, 0.004}')$$, 'plots', 'pi() * r ^ 2 BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, r => '{0.05, 0.1}')$$, '30 points', 'pi() * r ^ 2 BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, r => '{0.1, 0.25}')$$, 'uniform', 'pi() * r ^ 2 BETWEEN lo AND hi',
              discrete => true, says => 'wider than it need be');
CALL coverage($$pp_variance(p, r => '{0.02, 0.05, 0.1}')$$, 'clustered', 'thomas_k(r, 25, 0.03) BETWEEN lo AND hi',
              runs => 3000);
CALL coverage($$pp_variance(p, r => '{0.02, 0.05}')$$, 'many clusters', 'thomas_k(r, 100, 0.02) BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, 'L')$$, 'clustered', 'sqrt(thomas_k(r, 25, 0.03) / pi()) BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, r => '{0.02, 0.05, 0.1}', from_type => 'a', to_type => 'b')$$,
              'labelled clustered', 'thomas_k(r, 25, 0.03) BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, 'pcf', r => '{0.02, 0.05}')$$, 'uniform', '1 BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, 'pcf', r => '{0.03, 0.05}')$$, 'clustered',
              '1 + exp(-r * r / 0.0036) / (0.09 * pi()) BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, 'G', r => '{0.01, 0.03, 0.05}')$$, 'uniform, holes',
              '1 - exp(-200 / ST_Area(pp_region(p)) * pi() * r ^ 2) BETWEEN lo AND hi');
CALL coverage($$pp_variance(p, 'F', r => '{0.01, 0.03, 0.05}')$$, 'uniform',
              '1 - exp(-200 * pi() * r ^ 2) BETWEEN lo AND hi', runs => 200);
CALL coverage($$pp_variance(p, 'J', r => '{0.01, 0.03, 0.05}')$$, 'uniform', '1 BETWEEN lo AND hi', runs => 200);

-- Replicates. `p` gives only their region.
CALL coverage($$unnest((SELECT pp_pool(k) FROM generate_series(1, 6) i,
                        pp_k(pp_sim_uniform(pp_region(p), 50, seed * 10 + i), r => '{0.05, 0.2}') k))$$,
              'uniform, triangle', 'pi() * r ^ 2 BETWEEN lo AND hi');
CALL coverage($$unnest((SELECT pp_pool(r, estimate, theo, correction, i) FROM generate_series(1, 6) i,
                        pp_k(pp_sim_uniform(pp_region(p), 30 * i, seed * 10 + i), r => '{0.05, 0.2}')))$$,
              'uniform', 'pi() * r ^ 2 BETWEEN lo AND hi', discrete => true, says => 'wider than it need be');
CALL level($$unnest((SELECT pp_envelope_agg(i, r, estimate, 'global', 0.05) FROM generate_series(0, 19) i,
                     pp_l(pp_sim_uniform(pp_region(p), 50, seed * 100 + i), steps => 8)))$$,
           'uniform', 'observed NOT BETWEEN lo AND hi', runs => 400);
CALL level($$pp_report(p, nsim => 19, seed => seed) page$$, '30 points',
           $$page LIKE '%neighbours than chance would give%'$$, runs => 100);
