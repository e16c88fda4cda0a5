-- Results on both sides of the sizes at which the core takes another path. docs/thresholds.md lists them.
BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;
SET LOCAL jit = off;

CREATE FUNCTION square(side float8 DEFAULT 1) RETURNS geometry LANGUAGE sql IMMUTABLE
RETURN ST_MakeEnvelope(0, 0, side, side);
-- Evenly spread over the unit square, without ties.
CREATE FUNCTION spot(i bigint) RETURNS geometry LANGUAGE sql IMMUTABLE
RETURN ST_Point(i * 0.7548776662466927::float8 - floor(i * 0.7548776662466927::float8),
                i * 0.5698402909980532::float8 - floor(i * 0.5698402909980532::float8));
CREATE FUNCTION spots(n int) RETURNS pointpattern LANGUAGE sql IMMUTABLE
RETURN (SELECT pp_pattern(i, spot(i), square()) FROM generate_series(1, n) i);
CREATE FUNCTION polygon_of(sides int, radius float8 DEFAULT 1, x float8 DEFAULT 0) RETURNS geometry
LANGUAGE sql IMMUTABLE
RETURN (SELECT ST_MakePolygon(ST_MakeLine(ST_Point(x + radius * cos(2 * pi() * (i % sides) / sides),
                                                   radius * sin(2 * pi() * (i % sides) / sides)) ORDER BY i))
        FROM generate_series(0, sides) i);
CREATE FUNCTION pixels(rast raster) RETURNS SETOF float8 LANGUAGE sql IMMUTABLE
BEGIN ATOMIC SELECT unnest(ST_DumpValues(rast, 1)); END;
CREATE FUNCTION worst(a raster, b raster, plus float8 DEFAULT 0) RETURNS float8 LANGUAGE sql IMMUTABLE
RETURN (SELECT max(abs(u - v - plus)) / max(v) FROM ROWS FROM (pixels(a), pixels(b)) p(u, v));

-- ---- Patterns and tiles ----

SELECT is(ARRAY(SELECT type FROM pp_summary(p) WHERE type IS NOT NULL), names,
          format('%s labels that share %s bytes are in order', n, shared))
FROM (SELECT n, shared, pp_pattern(spot(i), square(), name) AS p, array_agg(name ORDER BY name COLLATE "C") AS names
      FROM (VALUES (4096, 0), (4097, 0), (4097, 250), (4097, 270)) v(n, shared), generate_series(1, n) i,
           concat(repeat('x', shared), left(md5(i::text), 8 + i % 9)) name
      GROUP BY n, shared) s;

SELECT is_close(area, ST_Area(ST_Difference(b, a)), 1e-9, format('a tile of %s sides loses its overlap', sides))
FROM unnest('{64, 65}'::int[]) sides, polygon_of(64) a, polygon_of(sides, 1, 1.5) b,
     pp_quadrat_counts(scatter(ST_MakeEnvelope(-2, -2, 3, 2), 9), tiles => ARRAY[a, b])
WHERE tile = 2;

SELECT is(ARRAY(SELECT observed::bigint FROM pp_quadrat_counts(p, 2, 1)), ARRAY[west, n - west],
          n || ' points are counted in tiles')
FROM (SELECT n, pp_pattern(geom, square()) AS p, count(*) FILTER (WHERE ST_X(geom) < 0.5) AS west
      FROM (VALUES (1048577::bigint)) v(n), generate_series(1, n) i, spot(i) geom GROUP BY n) s;

-- ---- Neighbours. Points stand in twos, 0.25 apart and with one mark, on a grid of side 1. ----

CREATE FUNCTION twins(n int) RETURNS pointpattern LANGUAGE sql IMMUTABLE
RETURN (SELECT pp_pattern(i, ST_Point(1 + i / 2 / 400 + i % 2 * 0.25, 1 + i / 2 % 400), square(402), NULL, i / 2 % 7)
        FROM generate_series(0, n - 1) i);
SELECT is(count(*) FILTER (WHERE neighbour_id = id # 1 AND distance = 0.25), n::bigint,
          n || ' points find their twins')
FROM unnest('{16384, 16386}'::int[]) n, pp_nn(twins(n)) GROUP BY n;
SELECT ok(c.n = size AND abs(correlation - 1) < 1e-9, size || ' points have the marks of their twins')
FROM unnest('{262144, 262146}'::int[]) size, pp_nn_correlation(twins(size)) c;
SELECT is_close(value, 0.125 * (n + 1) / (n + 2), 1e-9, 'the hard core of ' || n + 1 || ' points')
FROM unnest('{16382, 16384}'::int[]) n,
     pp_parameters(pp_fit(pp_superimpose(ARRAY[twins(n), pp_make_pattern(
         ST_Point(1.375 + (n / 2 - 1) / 400, 1 + (n / 2 - 1) % 400), square(402))]), interaction => pp_hardcore()))
WHERE name = 'h';

CREATE TABLE site AS SELECT i, spot(i) AS geom, sin(i) AS mark FROM generate_series(1, 600) i;
SELECT is_close(mark_mean, (SELECT avg(mark) FROM (SELECT mark FROM site WHERE i <> id
                                                   ORDER BY ST_Distance(geom, spot(id)) LIMIT k) s), 1e-9,
                format('the %s neighbours of point %s', k, id))
FROM unnest('{436, 438}'::int[]) k,
     pp_neighbourhood((SELECT pp_pattern(i, geom, square(), NULL, mark) FROM site), k => k)
WHERE id IN ((SELECT i FROM site ORDER BY ST_X(geom) LIMIT 1), (SELECT i FROM site ORDER BY -ST_X(geom) LIMIT 1));

-- Donnelly's mean in a unit square is a fit to simulations, so the two paths agree to a few percent.
SELECT is_close(s.mean_nn / t.statistic / (0.5 / sqrt(size) + (0.0514 + 0.0412 / sqrt(size)) * 4 / size), 1,
                CASE size WHEN 8 THEN 1e-9 ELSE 0.03 END, 'the expected distance among ' || size || ' points')
FROM unnest('{7, 8}'::int[]) size, pp_summary(spots(size)) s, pp_nn_test(spots(size), nsim => 0) t;

-- ---- Pairs ----

CREATE TABLE pair AS
SELECT a.i, b.i AS j, ST_Distance(a.geom, b.geom) AS d FROM site a JOIN site b ON a.i <> b.i
WHERE greatest(a.i, b.i) <= 300;
CREATE INDEX ON pair (d);
SELECT ok(bool_and(abs(estimate * 300 * 299 - (SELECT count(*) FROM pair WHERE d <= r)) < 1e-6),
          'K at ' || edges || ' uneven distances')
FROM generate_series(2, 18) edges,
     pp_k(spots(300), r => ARRAY(SELECT 0.2 * (i::float8 / edges) ^ 2 FROM generate_series(1, edges) i),
          correction => 'none')
GROUP BY edges;

SELECT is(count(*) FILTER (WHERE abs(estimate * 299 - n) < 1e-6), 300::bigint,
          format('each local K at %s distances', steps))
FROM unnest('{6980, 7020}'::int[]) steps,
     LATERAL (SELECT * FROM pp_local(spots(300), ARRAY(SELECT 0.25::float8 * i / steps FROM generate_series(1, steps) i),
                                     'K', 'none') WHERE r = 0.25) l
JOIN (SELECT i AS id, count(*) AS n FROM pair WHERE d <= 0.25 GROUP BY i) c USING (id)
GROUP BY steps;

-- A turned square takes the path of polygons.
SELECT is_close(a.estimate / b.estimate, 1, 1e-9, format('Ripley''s weights of %s neighbours', n - 1))
FROM unnest('{257, 258, 600}'::int[]) n, pp_k(spots(n), r => '{2}') a,
     pp_k((SELECT pp_pattern(ST_Rotate(geom, 1), ST_Rotate(square(), 1)) FROM site WHERE i <= n), r => '{2}') b;
SELECT is_close(estimate / ST_Area(region), ST_Length(circle) / ST_Length(ST_Intersection(circle, region)), 1e-5,
                format('Ripley''s weights among %s edges', sides))
FROM unnest('{64, 66, 300}'::int[]) sides, polygon_of(sides) region, ST_Boundary(polygon_of(20000, 1.6, 0.8)) circle,
     pp_k(pp_make_pattern('MULTIPOINT(0.8 0, -0.8 0)', region), r => '{2}');

-- ---- Kernels ----

-- With more than 2^18 nodes, a lattice fetches them ahead.
SELECT cmp_ok(worst(pp_density(part), pp_density(spots(n), sigma, 0.02)), '<', 2e-3::float8,
              format('a partial density of %s points with sigma %s', n, sigma))
FROM (SELECT n, 0.03 AS sigma, pp_density_partial(spot(i), square(), 0.03, 0.02) AS part
      FROM unnest('{32768, 32769}'::int[]) n, generate_series(1, n) i GROUP BY n) s;
SELECT cmp_ok(worst(pp_density(part), pp_density(spots(300), sigma, 0.005)), '<', 2e-3::float8,
              format('a partial density with sigma %s', sigma))
FROM (SELECT sigma, pp_density_partial(spot(i), square(), sigma, 0.005) AS part
      FROM unnest('{0.012, 0.006}'::float8[]) sigma, generate_series(1, 300) i GROUP BY sigma) s;

SELECT cmp_ok(worst(one, stack), '<', 1e-9::float8, n || ' points on a graticule')
FROM unnest('{511, 512, 513}'::int[]) n, ST_MakeEnvelope(10, 60, 10.1, 60.1, 4326) region,
     ST_Point(10.04, 60.05, 4326) place,
     pp_density(pp_make_pattern(place, region, marks => ARRAY[n]), 1000, 400, kernel => 'quartic', weighted => true) one,
     pp_density(pp_make_pattern(ST_Collect(array_fill(place, ARRAY[n])), region), 1000, 400, kernel => 'quartic') stack;

-- Each line has at least four nodes.
SELECT is_close((ST_SummaryStats(pp_segment_density(ST_Collect(line), square(3), 0.1, 0.05))).sum * 0.05 ^ 2
                / sum(ST_Length(line)), 1, 1e-3, n || ' lines keep their length')
FROM (VALUES (1000), (530000)) v(n), generate_series(1, n) i, ST_Translate(spot(i), 1, 1) start,
     ST_MakeLine(start, ST_Translate(start, 0.001, 0)) line
GROUP BY n;

SELECT cmp_ok(worst(pp_residual_density(pp_fit(p), 'raw', sigma, 0.005), pp_density(p, sigma, 0.005), -300), '<',
              2e-3::float8, 'residuals with sigma ' || sigma)
FROM spots(300) p, unnest('{0.03, 0.006}'::float8[]) sigma;

-- ---- Surfaces ----

-- The first pixel has all sites in its ring of candidates.
SELECT is_close(ST_Value(rast, 1, 1), sum(w * mark) / sum(w), 1e-9, 'loess of ' || n || ' sites')
FROM (VALUES (4000), (4100), (12000)) v(n),
     LATERAL (SELECT pp_loess(pp_pattern(i, spot(i), square(), NULL, sin(i)), 0.5, 0, 0.5) AS rast
              FROM generate_series(1, n) i) s,
     LATERAL (SELECT mark, (1 - (d / max(d) OVER ()) ^ 3) ^ 3 AS w
              FROM (SELECT sin(i) AS mark, ST_Distance(spot(i), 'POINT(0.25 0.75)') AS d
                    FROM generate_series(1, n) i ORDER BY d LIMIT n / 2) near) weighted
GROUP BY n, ST_Value(rast, 1, 1);

-- ---- Models ----

-- 16 MB keep 699,000 nodes of this model. With the offset z, the intercept is log(n / integral of exp z).
SELECT is_close(estimate, ln(300 / (0.5 + 0.5 * exp(1))), 1e-9, format('a raster of %s pixels a side', side))
FROM unnest('{830, 840}'::int[]) side,
     ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(side, side, 0, 1, 1.0 / side), '8BUI'::text, 0),
                  1, 1, 1, side, side / 2, 1) rast,
     pp_coef(pp_fit(spots(300), 'offset(z)', ARRAY[pp_raster_covariate('z', rast)]));

SELECT is_close(estimate, ln(100 / ST_Area(region) / ST_Y(ST_Centroid(region))), 0.01 * std_error,
                format('a region of %s edges', sides))
FROM unnest('{4096, 4097, 20000}'::int[]) sides, ST_Translate(polygon_of(sides), 0, 2) region,
     pp_coef(pp_fit(scatter(region, 100), 'offset(log(y))'));

-- Along a row of wells 1 apart, each has a unit square with the integral pi erf(1/2)^2.
SELECT is_close(estimate, ln(100 / (n * pi() * 0.5204998778 ^ 2)), 0.01 * std_error, 'the distance to ' || n || ' wells')
FROM unnest('{256, 257}'::int[]) n,
     pp_coef(pp_fit(pp_sim_uniform(ST_MakeEnvelope(0, 0, 1, n), 100, 1), 'offset(-d^2)', ARRAY[(
         SELECT pp_distance_covariate('d', ST_Collect(ST_Point(0.5, i - 0.5))) FROM generate_series(1, n) i)]));

-- One point in the middle of each strip: the distributions agree at each value of the covariate.
SELECT is_close(statistic, 0, 1e-9, format('a covariate of %s values', v.n))
FROM unnest('{256, 257}'::int[]) v(n),
     ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(n, 1, 0, 1, 1), '16BUI'::text, 0), 1, 1, 1,
                  ARRAY[ARRAY(SELECT generate_series(1, n)::float8)]) rast,
     pp_covariate_test((SELECT pp_pattern(ST_Point(i - 0.5, 0.5), ST_MakeEnvelope(0, 0, n, 1))
                        FROM generate_series(1, n) i), pp_raster_covariate('z', rast));

-- Among independent points with m neighbours each, log(gamma) has a variance of 2 / (n m).
SELECT is_close(std_error / sqrt(2.0 / s.n / m), 1, 0.25, format('a Strauss fit to %s points with %s neighbours', size, m))
FROM (VALUES (8000, 40), (8000, 90), (30000, 6)) v(size, m),
     pp_fit(pp_sim_uniform(square(), size, 1), interaction => pp_strauss(sqrt(m / pi() / size))) fit,
     pp_coef(fit), pp_fit_summary(fit) s
WHERE term <> '(Intercept)';

SELECT is_close(ST_Value(rast, 2, 2), exp(sum(estimate * CASE term WHEN '(Intercept)' THEN 1 ELSE near END)),
                1e-9 * size, format('the conditional intensity among %s neighbours', near))
FROM unnest('{200, 600, 1200}'::int[]) size, pp_sim_uniform(square(), size, 1) p,
     pp_fit(p, interaction => pp_strauss(0.2)) fit, pp_predict(fit, 1.0 / 3, what => 'conditional') rast, pp_coef(fit),
     LATERAL (SELECT count(*) AS near FROM pp_points(p) WHERE ST_DWithin(geom, 'POINT(0.5 0.5)', 0.2)) c
GROUP BY size, near, ST_Value(rast, 2, 2);

-- In a disc, the eroded area is known; with this many vertices it is measured on a grid.
SELECT is_close(estimate, 1 / (1 + (0.9 / 0.8) ^ 2), 1e-3, format('Hanisch''s G in a disc of %s sides', sides))
FROM unnest('{500, 100000}'::int[]) sides,
     pp_g(pp_make_pattern('MULTIPOINT(0.3 0, 0.4 0, -0.3 0, -0.5 0)', polygon_of(sides)), r => '{0.15}',
          correction => 'hanisch');

-- ---- Simulation and pictures ----

SELECT is_close(pp_count(pp_sim_matern_inhibition(square(), rivals / pi() / 1e-4, 0.01, 2, 1)),
                1 / pi() / 1e-4, 3 * sqrt(1 / pi() / 1e-4), 'Matern II with ' || rivals || ' rivals')
FROM unnest('{45, 55, 1000}'::int[]) rivals;

SELECT is(svg ~ '<image', n > 20000, n || ' points are symbols or an image')
FROM unnest('{20000, 20001}'::int[]) n, pp_plot(spots(n)) svg;
SELECT is(svg ~ '<image', sides > 30000, 'so is an outline of ' || sides || ' vertices')
FROM unnest('{29999, 30001}'::int[]) sides, pp_plot(scatter(polygon_of(sides), 3)) svg;

SELECT * FROM finish();
ROLLBACK;
