CALL coverage($$pp_coef(pp_fit(p, 'x')) WHERE term = 'x'$$, 'trends', '3 BETWEEN ci_low AND ci_high', runs => 500);
CALL coverage($$pp_coef(pp_fit_pixels(p, 'x')) WHERE term = 'x'$$, 'trend', '3 BETWEEN ci_low AND ci_high',
              runs => 200);
CALL level($$pp_anova(pp_fit(p, 'x'), pp_fit(p, 'x + y'))$$, 'trends', runs => 500);
CALL level($$pp_anova(pp_fit(p, 'type + x'), pp_fit(p, 'type * x'))$$,
           'labelled trend, labelled 30 points, labelled clustered', runs => 500);
CALL power($$pp_anova(pp_fit(p), pp_fit(p, 'x'))$$, 'weak trend', 0.81, 'the normal law');
CALL coverage($$pp_effect(pp_fit(p, 'x'), 'x')$$, 'trend', '30 * exp(3 * z) BETWEEN lo AND hi');
CALL coverage($$pp_predict(pp_fit(p, 'x'), 0.2, se => true) map$$, 'trend',
              'abs(ST_Value(map, 1, 5, 1) - 30 * exp(2.7)) <= 1.96 * ST_Value(map, 2, 5, 1)');
CALL coverage($$pp_lurking(pp_fit(p, 'x'), north())$$,
              'trend, trend of 30 points, trend in holes, trend in plots', 'residual BETWEEN lo AND hi', runs => 200);
CALL coverage($$pp_lurking(pp_fit(p, 'x'), east())$$, 'trend', 'residual BETWEEN lo AND hi', runs => 200);

-- The default 99 simulations take most of a second.
CALL coverage($$pp_residual_qq(pp_fit(p, 'x'), 39, seed)$$, 'trend', 'observed BETWEEN lo AND hi', runs => 60);
