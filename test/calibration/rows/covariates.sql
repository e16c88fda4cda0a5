-- x and y as rasters, which are quicker to integrate than the coordinates.
CREATE FUNCTION pixels(name text, columns int, rows int, expression text) RETURNS pp_covariate
LANGUAGE sql IMMUTABLE
RETURN pp_raster_covariate(name, ST_MapAlgebra(
    ST_AddBand(ST_MakeEmptyRaster(columns, rows, 0, 1, 1.0 / columns, -1.0 / rows, 0, 0), '64BF'::text),
    1, '64BF', expression));
CREATE FUNCTION east(columns int DEFAULT 50) RETURNS pp_covariate LANGUAGE sql IMMUTABLE
RETURN pixels('east', columns, 2500 / columns, '([rast.x] - 0.5) / ' || columns);
CREATE FUNCTION north() RETURNS pp_covariate LANGUAGE sql IMMUTABLE
RETURN pixels('north', 50, 50, '1 - ([rast.y] - 0.5) / 50');

CALL level('pp_covariate_test(p, east(1000))', 'uniform, 30 points, 3000 points, rounded, mostly zero', runs => 400);
CALL level($$pp_covariate_test(p, 'x')$$, 'shapes', runs => 200);
CALL level('pp_covariate_test(p, east(5))', 'uniform', runs => 200, says => 'conservative; berman2');
CALL power('pp_covariate_test(p, east(1000))', 'weak trend', 0.74, 'R''s ks.test');
CALL level($$pp_covariate_test(p, east(), 'berman1')$$, 'uniform', runs => 200, says => 'conservative.*berman2');
CALL level($$pp_covariate_test(p, east(), 'berman2')$$, 'uniform, 30 points, shapes');
CALL power($$pp_covariate_test(p, east(), 'berman2')$$, 'weak trend', 0.81, 'the normal law');

CALL level($$pp_covariate_test(pp_fit(p, 'x'), 'y')$$, 'trend', runs => 200);
CALL level($$pp_covariate_test(pp_fit(p, 'x'), north(), 'berman2')$$, 'trend, trend of 30 points', runs => 400);
CALL level($$pp_covariate_test(pp_fit(p, 'x'), east())$$, 'trend', runs => 200, says => 'conservative.*pp_anova');
CALL level($$pp_covariate_test(pp_fit(p, 'x'), north(), 'berman2')$$, 'trend in triangle', runs => 200,
           says => 'conservative.*pp_anova');
CALL power($$pp_covariate_test(pp_fit(p, 'y'), east(), 'berman2')$$, 'weak trend', 0.81, 'the normal law');

CALL coverage('pp_rhohat(p, east(), steps => 49)', 'uniform, shapes',
              '200 / ST_Area(pp_region(p)) BETWEEN lo AND hi', runs => 500);
CALL coverage('pp_rhohat(p, east(), steps => 49)', '30 points', '30 BETWEEN lo AND hi', runs => 500);
CALL coverage('pp_rhohat(p, east(), steps => 49)', 'trend', '30 * exp(3 * z) BETWEEN lo AND hi', runs => 500);
CALL coverage('pp_rhohat(p, east(), steps => 1) WHERE z < 0.5', 'trend', '30 * exp(3 * z) BETWEEN lo AND hi');
CALL coverage('pp_rhohat(p, east(), steps => 1) WHERE z > 0.5', 'trend', '30 * exp(3 * z) BETWEEN lo AND hi');
CALL coverage('pp_rhohat(p, east(), steps => 1) WHERE z > 0.5', 'trend of 3000 points',
              '450 * exp(3 * z) BETWEEN lo AND hi', runs => 400);
CALL coverage($$pp_rhohat(p, 'x') WHERE z = 1$$, 'trend', '30 * exp(3 * z) BETWEEN lo AND hi', runs => 200);

-- The bump's mean along x = 0.5 is 60 + 1000 √(0.045π), less its tails beyond the square.
CALL coverage('pp_rhohat(p, east(), steps => 2) WHERE z BETWEEN 0.4 AND 0.6', 'bump', '435.7 BETWEEN lo AND hi');
