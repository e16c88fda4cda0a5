\set ECHO none
SET extra_float_digits = -11;
\set ECHO queries

\echo '\n== First, are the data sound? The addresses of 1,036 cancer cases have two findings; the trees have none.\n'
SELECT dataset, finding, n, regexp_replace(advice, '(.{1,70})( |$)', E'\\1\n', 'g') AS advice
FROM sample LEFT JOIN pp_check(pattern) ON true
WHERE dataset IN ('chorley', 'bei') ORDER BY dataset DESC;

\echo '== 3,604 Beilschmiedia trees in a forest plot of 1000 by 500 m, collected into a pattern\n'
SELECT n, area, intensity, mean_nn, clark_evans
FROM pp_summary((SELECT pp_pattern(geom, (SELECT geom FROM plot)) FROM tree));

\echo '== 1. Are they clustered? L above r, G above and F below their Poisson values all say so.\n'
SELECT r, l.estimate AS l, g.estimate AS g, f.estimate AS f, g.theo AS poisson_g_and_f
FROM survey,
     pp_l(trees, rmax => 20, steps => 5) l
     JOIN pp_g(trees, rmax => 20, steps => 5) g USING (r)
     JOIN pp_f(trees, rmax => 20, steps => 5) f USING (r);

\echo '== 2. Are they spread evenly? Counts in quadrats, and the test on them.\n'
SELECT tile, observed, expected, residual FROM survey, pp_quadrat_counts(trees, 4, 2);
SELECT test, statistic, df, p_value FROM survey, pp_quadrat_test(trees, 4, 2);

\echo '== 3. Where are they dense? A raster of trees per hectare, and its peak.\n'
SELECT ST_Width(heat), ST_Height(heat), mean, max,
       ST_AsText(ST_PixelAsCentroid(heat, peak.x, peak.y), 0) AS peak
FROM survey, pp_per(pp_density(trees, sigma => 30), 'ha', 'm') heat, ST_SummaryStats(heat),
     ST_PixelOfValue(heat, 1, max) peak
LIMIT 1;

\echo '== 4. What explains it? The intensity rises with elevation and with slope.\n'
SELECT term, estimate, std_error, p_value
FROM survey, terrain,
     pp_coef(pp_fit(trees, 'elev + grad',
                    ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]));

\echo '== Any polygon will do: 1,036 cancer cases in the Chorley district, in km.\n'
SELECT ST_NPoints(pp_region(pattern)) AS vertices, l.*
FROM sample, pp_l(pattern, r => '{1, 2}', correction => 'all') l
WHERE dataset = 'chorley';

\echo '== Could it be chance? A test of each of four stands, adjusted for there being four.\n'
SELECT dataset, p_value, pp_adjust(p_value) OVER () AS adjusted
FROM sample, pp_envelope_test(pattern, nsim => 999, seed => 1)
WHERE dataset IN ('bei', 'nztrees', 'redwood', 'swedishpines') ORDER BY dataset;

\echo '== How large are the clusters of redwoods? A fitted Thomas process.\n'
SELECT p.* FROM sample, pp_parameters(pp_fit_cluster(pattern)) p WHERE dataset = 'redwood';

\echo '== Do cancers of the larynx cluster more than those of the lung, which show where people live?\n'
SELECT t.p_value
FROM sample, pp_envelope_test(pattern, 'K_difference', 199, from_type => 'larynx',
                              to_type => 'lung', rmax => 2, steps => 32, seed => 1) t
WHERE dataset = 'chorley';
