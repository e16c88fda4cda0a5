CALL kind('clustered trend', 'Thomas, with κ = 25 and σ = 0.03, thinned to the intensity 30 exp(3x)',
          thinned($$pp_sim_thomas(region('square'), 25, 0.03, 1.2 * exp(3), seed)$$, 'exp(3 * (x - 1))'));
CALL kind('Cox trend', 'log-Gaussian Cox, with variance 1 and scale 0.1, thinned to the intensity 200 exp(x)',
          thinned($$pp_sim_lgcp(region('square'), 200 * exp(1), 1, 0.1, seed => seed)$$, 'exp(x - 1)'));
CALL kind('inhibited', 'Strauss, with β = 200, γ = 0.4 and r = 0.05',
          $$pp_sim_gibbs(region('square'), 200, pp_strauss(0.05, 0.4), seed => seed)$$);

CALL coverage($$pp_coef(pp_fit_cluster(p, formula => 'x')) WHERE term = 'x'$$, 'clustered trend',
              '3 BETWEEN ci_low AND ci_high', runs => 400);
CALL coverage($$pp_coef(pp_fit_cluster(p, 'lgcp', 'x')) WHERE term = 'x'$$, 'Cox trend',
              '1 BETWEEN ci_low AND ci_high', runs => 400);
CALL coverage($$pp_effect(pp_fit_cluster(p, 'matern', 'x'), 'x')$$, 'clustered trend',
              '30 * exp(3 * z) BETWEEN lo AND hi', runs => 200);
CALL level($$pp_anova(pp_fit_cluster(p), pp_fit_cluster(p, formula => 'x + y'))$$, 'clustered', runs => 300);
CALL coverage($$pp_lurking(pp_fit_cluster(p), east())$$, 'clustered', 'residual BETWEEN lo AND hi', runs => 200);

CALL coverage($$pp_coef(pp_fit(p, interaction => pp_strauss(0.05))) WHERE term <> '(Intercept)'$$, 'inhibited',
              'ln(0.4) BETWEEN ci_low AND ci_high', runs => 300);
CALL level($$pp_anova(pp_fit(p, interaction => pp_strauss(0.05)), pp_fit(p, 'x', interaction => pp_strauss(0.05)))$$,
           'inhibited', runs => 200);
CALL level($$pp_anova(pp_fit(p), pp_fit(p, interaction => pp_geyer(0.05, 2)))$$, 'uniform', runs => 300);
CALL coverage($$pp_lurking(pp_fit(p, interaction => pp_strauss(0.05)), east())$$, 'inhibited',
              'residual BETWEEN lo AND hi', runs => 45);
