CALL level('pp_nn_test(p)', 'uniform, 30 points, 3000 points, rounded, mostly zero');

-- Outside a rectangle each call simulates its reference.
CALL level('pp_nn_test(p)', 'shapes', runs => 200);

CALL power('pp_nn_test(p)', 'weak clusters', 0.49, 'Donnelly''s test in R');
