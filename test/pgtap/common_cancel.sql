-- Each of these calls would run for minutes. That a timeout ends it at all shows that its loops poll.
SELECT no_plan();
SET client_min_messages = error;

CREATE TEMP TABLE crowd AS
SELECT pp_pattern(ST_MakePoint(25 + random() * 30, 5 + random() * 10), shape('holes')) AS p,
       (SELECT pp_pattern(ST_MakePoint(random(), random()), ST_MakeEnvelope(0, 0, 1, 1), NULL::text, random())
        FROM generate_series(1, 200000)) AS measured,
       (SELECT pp_pattern_st(ST_MakePoint(random(), random()), ST_MakeEnvelope(0, 0, 1, 1), to_timestamp(i),
                             tstzrange(to_timestamp(0), to_timestamp(3e5)))
        FROM generate_series(1, 200000) i) AS timed,
       (SELECT pp_fit(sample('swedishpines'), interaction => pp_ord_threshold(100))) AS ord
FROM generate_series(1, 1000000);

CREATE FUNCTION pg_temp.measured(n int) RETURNS pointpattern LANGUAGE sql
RETURN (SELECT pp_pattern(ST_MakePoint(i % 97, i % 79), ST_MakeEnvelope(0, 0, 100, 80), NULL::text, i)
        FROM generate_series(1, n) i);

CREATE FUNCTION pg_temp.thread_count() RETURNS bigint LANGUAGE sql
RETURN (SELECT count(*) FROM pg_ls_dir('/proc/self/task'));

-- PostGIS raster may load a BLAS that keeps threads.
SELECT postgis_raster_lib_version() AS loaded \gset
SELECT pg_temp.thread_count() AS threads_before \gset

-- One statement for each call, since a timeout fires once in a statement.
SET statement_timeout = '150ms';
SELECT format($$SELECT fails(%L, '57014', 'statement timeout', %L)$$,
              'SELECT count(*) FROM crowd, ' || call, call || ' stops')
FROM (VALUES
    ('pp_k(p, 100)'),
    ('pp_k(pp_sim_uniform_3d(''BOX3D(0 0 0, 1 1 1)'', 200000), 1)'),
    ('pp_envelope(pp_sim_uniform_3d(''BOX3D(0 0 0, 1 1 1)'', 1000), ''J'', 9999)'),
    ('LATERAL (SELECT pp_k_partial(geom, shape(''holes''), ST_MakeEnvelope(0, 0, 40, 80), 100, 9, ''none'')
               FROM ST_GeneratePoints(ST_MakeEnvelope(39, 10, 41, 12), 2000, 1) geom,
                    generate_series(1, 100)) k WHERE pp_k_partial IS NULL'),
    ('pp_bandwidth(p, ''lscv'')'),
    ('pp_adaptive_density(p, pixel_size => 0.05)'),
    ('pp_adaptive_density(p, ''dirichlet'')'),
    ('pp_segment_density(pp_sim_lines(pp_region(p), 1, 1), pp_region(p), 5, sigma_y => 1e-4)'),
    ('pp_contact(pp_sim_lines(pp_region(p), 1, 1), pp_region(p), spacing => 0.012)'),
    ('pp_sim_on_lines(pp_sim_lines(pp_region(p), 5000, 1), pp_region(p), 20000000)'),
    ('pp_sim_ssi(pp_region(p), 0.02)'),
    ('pp_sim_lgcp(pp_region(p), 1, 1, 0.45)'),
    ('pp_sim_gibbs(pp_region(p), 100, pp_strauss(0.05, 0.5))'),
    ('pp_sim_thomas(pp_region(p), 0.003, 1, 1e6)'),
    ('pp_sim_matern_inhibition(pp_region(p), 4000, 0.05)'),
    ('pp_k_inhom(p, sigma => 5, rmax => 100)'),
    ('pp_nn_test(p, nsim => 9999)'),
    ('pp_quadrat_test(p, 1000, nsim => 9999)'),
    ('pp_fit_cluster(p, ''lgcp'', ''x'', rmax => 40)'),
    ('pp_residual_qq(pp_fit(sample(''cells'')), 99999)'),
    ('pp_fit(sample(''bei''), ''log(d)'', ARRAY[pp_distance_covariate(''d'', ST_GeneratePoints(ST_MakeEnvelope(0, 0, 1000, 500), 5000, 1))])'),
    ('pp_quadrat_counts(pp_fit(sample(''bei''), ''x + y''), 1000)'),
    ('pp_step(pp_fit_pixels(sample(''bei''), ''polynom(x, y, 6)'', NULL, 10))'),
    ('pp_fit(p, ''x'', interaction => pp_strauss(100))'),
    ('pp_fit(sample(''bei''), interaction => pp_geyer(10, 4), method => ''huang-ogata'')'),
    ('pp_lurking(ord, ''x'')'),
    ('pp_residual_qq(ord, 999)'),
    ('pp_predict(ord)'),
    ('pp_envelope(sample(''swedishpines''), nsim => 999, model => ord)'),
    ('pp_sim_gibbs(pp_region(p), 1, pp_softcore(0.9, 10), n => 1000000)'),
    ('pp_krige(pg_temp.measured(5000), pp_covariance(''exponential'', 9))'),
    ('pp_krige(pg_temp.measured(500), pp_covariance(''exponential'', 9), pixel_size => 0.05)'),
    ('pp_krige_validate(pg_temp.measured(5000), pp_covariance(''exponential'', 9), 0, 1000)'),
    ('pp_variance(p, rmax => 100)'),
    ('pp_nn(p, 50)'),
    ('pp_local(p, ''{100}'')'),
    ('pp_clutter(p, 5000)'),
    ('pp_stienen(p)'),
    ('pp_fry(sample(''bei''))'),
    ('pp_k_st(timed, ''{0.5}'', ''{1 day}'')'),
    ('pp_st_test(timed, ''{0.001}'', ''{1 day}'', 99999)'),
    ('pp_nn_st(timed, ''1 day'', 250)'),
    ('pp_loess(sample(''longleaf''), pixel_size => 0.05, se => true)'),
    ('pp_interpolate(sample(''longleaf''), ''idw'', 0.05, power => 2.5)'),
    ('pp_variogram(measured)'),
    ('pp_fit_variogram(sample(''longleaf''), ''matern'', bins => 10000)'),
    ('pp_report(sample(''bei''), nsim => 9999)'),
    ('pp_neighbourhood(p, 100)'),
    ('pp_relative_risk(sample(''lansing''), ''maple'', sigma => 0.1, nsim => 999999)'),
    ('pp_segregation_test(sample(''lansing''), nsim => 999999)'),
    ('pp_j(p, 100, spacing => 0.012, correction => ''all'')'),
    ('pp_g(pp_make_pattern(''MULTIPOINT(1 1, 2 2)'', ST_Buffer(ST_Point(0, 0), 9, 7500)),
           correction => ''hanisch'')'),
    ('pp_envelope(p, rmax => 0.001, nsim => 9999)'),
    ('pp_envelope_test(sample(''bei''), nsim => 99999, steps => 10)'),
    ('pp_pcf(p, 100, correction => ''translation'')')
) v(call) \gexec
RESET statement_timeout;

SELECT is(pg_temp.thread_count(), :threads_before::bigint, 'no thread is left');
SELECT is(count(estimate), 513::bigint, 'the connection still works') FROM pp_k(sample('cells'));

SELECT * FROM finish();
