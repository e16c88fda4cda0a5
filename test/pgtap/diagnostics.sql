BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE TEMP TABLE bei AS
SELECT trees, plot.geom, grad, pp_raster_covariate('grad', grad) AS slope FROM survey, terrain, plot;

-- A covariate with these rows of pixels over the box of the test shapes; -1 is NODATA.
CREATE FUNCTION pg_temp.pixels(v float8[], skew float8 DEFAULT 0) RETURNS pp_covariate LANGUAGE sql
RETURN pp_raster_covariate('z', ST_SetValues(ST_AddBand(
    ST_MakeEmptyRaster(array_length(v, 2), array_length(v, 1), -20 * skew, 80,
                       (100 + 20 * skew) / array_length(v, 2), -80.0 / array_length(v, 1), skew, 0),
    '64BF'::text, 0, -1), 1, 1, 1, v));

-- ---- Tests ----

SELECT is_close(statistic, 12.05, 0.01, 'bei: Berman''s Z1') FROM bei, pp_covariate_test(trees, slope, 'berman1');
SELECT is_close(statistic, 0.198, 0.001, 'bei: D') FROM bei, pp_covariate_test(trees, slope);
SELECT ok(g.p_value < 1e-9 AND l.p_value > 0.5, k || ': the trees favour greater slopes')
FROM bei, unnest('{ks,berman1,berman2}'::text[]) k, pp_covariate_test(trees, slope, k, 'greater') g,
     pp_covariate_test(trees, slope, k, ' Less') l;
SELECT ok(abs(statistic) < 1e-4 AND note ~ 'fitted.*conservative', 'a fit solves Z1 = 0 for its own terms')
FROM bei, pp_covariate_test(pp_fit(trees, 'grad', ARRAY[slope]), 'Grad', 'berman1');

-- 21 to 62 of 800 is the 99.9% binomial interval about 5%. ST_GeneratePoints would be too even.
CREATE TEMP TABLE null_pattern AS SELECT pp_sim_uniform(shape('holes'), 40, i) AS p FROM generate_series(1, 800) i;
CREATE TEMP TABLE rejections AS
SELECT name, k, count(*) FILTER (WHERE p_value <= 0.05) AS n
FROM (VALUES ('coarse', pg_temp.pixels('{{1,2,2},{3,1,7}}')),
             ('fine', pg_temp.pixels((SELECT array_agg(ARRAY(SELECT sin(i * 40.0 + j) FROM generate_series(1, 40) j))
                                      FROM generate_series(1, 32) i)))) c(name, z),
     null_pattern, unnest('{ks,berman1,berman2}'::text[]) k, pp_covariate_test(p, z, k)
GROUP BY name, k;
SELECT ok(n <= 62 AND (n >= 21 OR k = 'berman1' OR (name, k) = ('coarse', 'ks')),
          format('%s on a %s raster rejects %s of 800 null patterns', k, name, n))
FROM rejections;

SELECT is_close(a.statistic, b.statistic, 1e-7, 'D is the same at UTM-sized coordinates')
FROM ST_GeneratePoints(shape('concave'), 50, 1) g,
     pp_covariate_test(pp_make_pattern(g, shape('concave')), 'y') a,
     pp_covariate_test(pp_make_pattern(ST_Translate(g, 5e5, 9e6), ST_Translate(shape('concave'), 5e5, 9e6)), 'y') b;
SELECT results_eq(
    $$SELECT n, statistic::float4 FROM pp_covariate_test(
          pp_make_pattern('MULTIPOINT(10 60, 20 60, 30 60, 70 60, 70 10)', shape('rectangle')),
          pg_temp.pixels('{{1,2},{2,-1}}'))$$,
    $$VALUES (4::bigint, (3 / 4.0 - 1 / 3.0)::float4)$$, 'NODATA is left out of points and area alike');

-- Within r of a corner lies a quarter disc, and D is reached at the furthest point.
SELECT is_close(statistic, 1 - pi() * 50 ^ 2 / 4 / 8000, 1e-4, 'D for a distance')
FROM pp_covariate_test(pp_make_pattern('MULTIPOINT(30 40, 3 4, 20 30)', shape('rectangle')),
                       pp_distance_covariate('d', 'POINT(0 0)'));

SELECT ok(p_value IS NULL AND note ~ reason, 'no p-value: ' || reason)
FROM (VALUES (scatter(shape('holes'), 9), pg_temp.pixels('{{3,3}}'), 'constant'),
             (scatter(shape('holes'), 9), pg_temp.pixels('{{-1}}'), 'no value'),
             (scatter(shape('holes'), 1), pg_temp.pixels('{{1,2}}'), 'points'),
             (NULL, pg_temp.pixels('{{1,2}}'), 'pattern is NULL')) v(p, z, reason), pp_covariate_test(p, z);

-- ---- Quantile tiles ----

SELECT ok(count(*) = 5 AND max(abs(ST_Area(tile) / ST_Area(geom) - 0.2)) < 1e-4,
          format('strips along %s have equal areas in %s', z, name))
FROM shape, unnest('{x,y}'::text[]) z, unnest(pp_quantile_tiles(z, geom, 5)) tile GROUP BY name, z;
SELECT ok(count(*) = 4 AND max(abs(area - 125000)) < 50 AND sum(observed) = 3604,
          'bei: quartiles of slope are equal to within two pixels')
FROM bei, pp_quadrat_counts(trees, tiles => pp_quantile_tiles(slope, geom));
SELECT is(ARRAY(SELECT round(ST_Area(t)) FROM unnest(pp_quantile_tiles(pg_temp.pixels(v), shape('rectangle'), 4)) t),
          areas, what)
FROM (VALUES ('{{5,5,5,1}}'::float8[], '{2000,6000}'::float8[], 'ties give fewer tiles'),
             ('{{0,0,0,1}}', '{6000,2000}', 'at either end'),
             ('{{-3e38,1,1.0000001,2}}', '{2000,2000,2000,2000}', 'an outlier costs no accuracy'),
             ('{{2,2,-1,2}}', '{6000}', 'NODATA is in no tile'),
             ('{{-1}}', '{}', 'no values give no tiles')) c(v, areas, what);
SELECT is_close(ST_Area(ST_SymDifference(ST_Union(t), shape('holes'))), 0, 1e-6, 'tiles of a skewed raster cover the region')
FROM unnest(pp_quantile_tiles(pg_temp.pixels('{{1,2,3},{6,5,4}}', 3), shape('holes'), 3)) t;

SELECT ok(count(*) = 4 AND max(abs(ST_Area(tile) / ST_Area(shape('holes')) - 0.25)) < 1e-3,
          'bands of distance have equal areas: ' || features)
FROM unnest(ARRAY['POINT(30 30)', 'GEOMETRYCOLLECTION(POINT(80 70), LINESTRING(0 0, 50 80), '
                                  'POLYGON((50 10, 60 10, 60 20, 50 10)))']) features,
     unnest(pp_quantile_tiles(pp_distance_covariate('d', features), shape('holes'))) tile
GROUP BY features;
SELECT is_close(ST_Area((pp_quantile_tiles(pp_distance_covariate('d', ST_MakeEnvelope(0, 0, 45, 80)),
                                           shape('rectangle')))[1]), 3600, 1e-6,
                'the inside of a polygon is one tie');

-- ---- Rho-hat ----

SELECT results_eq(
    $$SELECT z, round((estimate * 4000)::numeric, 9) FROM pp_rhohat(
          pp_make_pattern('MULTIPOINT(10 60, 20 60, 30 60, 70 60)', shape('rectangle')),
          pg_temp.pixels('{{0,10}}'), 0.1, 2)$$,
    $$VALUES (0::float8, 3::numeric), (5, NULL), (10, 1)$$,
    'a narrow kernel gives count over area, and NULL between the values');
SELECT ok(count(*) = 513 AND count(estimate) = 0, 'one point gives rows without estimates')
FROM pp_rhohat(scatter(shape('holes'), 1), 'x');

-- ---- Residuals ----

SELECT ok(abs(residual) < 1e-4 AND hi < 0.01, 'raw residuals add up to zero, with no variance')
FROM bei, pp_lurking(pp_fit(trees, 'grad', ARRAY[slope]), 'grad') ORDER BY z DESC LIMIT 1;
SELECT is_close(hi, 1.959964 * sqrt(3604 / 4.0), 1e-4, 'for a constant intensity the band is binomial')
FROM bei, pp_lurking(pp_fit(trees), 'x') WHERE z = 500;
SELECT is_close((ST_SummaryStats(pp_residual_density(m, sigma => s, pixel_size => 10, edge => 'diggle'))).sum * 100,
                0, 1, 'smoothed residuals keep their total of zero, at sigma ' || s)
FROM bei, pp_fit(trees, 'grad', ARRAY[slope]) m, unnest('{3,40}'::float8[]) s;
SELECT is((ST_SummaryStats(pp_residual_density(
              pp_fit(scatter(shape('rectangle'), 50), 'z', ARRAY[pg_temp.pixels('{{1,2},{2,-1}}')]),
              pixel_size => 10))).count, 60::bigint, 'there are no residuals at NODATA');

CREATE TEMP TABLE qq AS
SELECT name, q.* FROM unnest('{redwood,cells}'::text[]) name,
     pp_residual_qq(pp_fit(sample(name)), 39, 1, sigma => 0.06) WITH ORDINALITY q;
SELECT ok(observed > hi, 'clusters give high peaks') FROM qq WHERE name = 'redwood' AND ordinality = 95;
SELECT ok(observed < lo, 'regularity gives low ones') FROM qq WHERE name = 'cells' AND ordinality = 95;
SET pointpattern.threads = 1;
SELECT results_eq($$SELECT * FROM pp_residual_qq(pp_fit(sample('cells')), 39, 1, sigma => 0.06)$$,
                  $$SELECT expected, observed, lo, hi FROM qq WHERE name = 'cells' ORDER BY ordinality$$,
                  'a seed repeats on one thread');

-- ---- NULL and wrong input ----

SELECT is_empty($$SELECT * FROM pp_rhohat(NULL, 'x') UNION ALL SELECT * FROM pp_lurking(NULL, 'x')
                  UNION ALL SELECT * FROM pp_residual_qq(NULL)$$, 'NULL gives no rows');
SELECT ok(pp_residual_density(NULL) IS NULL, 'or NULL');
SELECT fails('SELECT * FROM bei, ' || call, state, message, call)
FROM (VALUES
    ($$pp_lurking(pp_fit(trees, 'grad', ARRAY[slope]), 'elev')$$, '42...', 'unknown covariate "elev".*"grad"'),
    ($$pp_rhohat(trees, pp_zone_covariate('soil', ARRAY[geom], '{clay}'))$$, '22023', '"soil" is a factor'),
    ($$pp_rhohat(trees, NULL)$$, '22...', 'covariate.*NULL'),
    ($$pp_rhohat(trees, slope, 0)$$, '22023', 'bandwidth'),
    ($$pp_rhohat(trees, slope, 1e-12)$$, '54000', 'bandwidth must be at least'),
    ($$pp_rhohat(trees, pp_raster_covariate('g', ST_SetSRID(grad, 2154)))$$, '22023', '2154.*ST_Transform'),
    ($$pp_covariate_test(trees, slope, 'cvm')$$, '22023', 'berman2'),
    ($$pp_covariate_test(trees, slope, alternative => 'clustered')$$, '22023', 'greater'),
    ($$pp_residual_density(pp_fit(trees), 'deviance')$$, '22023', 'pearson'),
    ($$pp_residual_qq(pp_fit(trees), 0)$$, '22023', 'nsim'),
    ($$pp_quantile_tiles(slope, geom, 0)$$, '22023', 'n must'),
    ($$pp_quantile_tiles(slope, geom, 5000)$$, '54000', '1000')
) v(call, state, message);

SELECT * FROM finish();
ROLLBACK;
