-- One list of calls, which covers every function of the extension, on data of any size. The psql
-- variables are: points in a pattern, vertices of a coastline, side of a raster in pixels, and sites
-- in a call whose cost grows faster than its input.
SET client_min_messages = error;
CREATE SCHEMA faults;
SET search_path = faults, public;

CREATE FUNCTION probe_pause(query text, ticks int, by_timeout boolean, owner text = 'pointpattern')
    RETURNS void AS :'probe' LANGUAGE C STRICT;
CREATE FUNCTION probe_watch(query text, milliseconds int) RETURNS void AS :'probe' LANGUAGE C STRICT;
CREATE FUNCTION probe_ticks() RETURNS text AS :'probe' LANGUAGE C;
CREATE FUNCTION probe_bytes() RETURNS bigint AS :'probe' LANGUAGE C;
CREATE FUNCTION probe_context_bytes() RETURNS bigint AS :'probe' LANGUAGE C;

SELECT setseed(0.5);
CREATE UNLOGGED TABLE site AS
SELECT id, ST_MakePoint(100 * random(), 100 * random(), 100 * random()) AS geom,
       CASE WHEN random() < 0.5 THEN 'a' ELSE 'b' END AS type, random() AS mark
FROM generate_series(1, :points) id;
ANALYZE site;

-- Nothing is compressed: PostgreSQL would spend longer on that than the extension does on a call.
CREATE UNLOGGED TABLE fixture (
    n int, sites int, pixel float8, gap float8, nsim int, square geometry, coast geometry,
    box box3d, period tstzrange, points geometry, lines geometry, tiles geometry[],
    p pointpattern, few pointpattern, tiny pointpattern, coastal pointpattern, lonlat pointpattern,
    solid pointpattern, timed pointpattern, wide pointpattern, hex text, rast raster, z pp_covariate,
    poisson pp_model, flat pp_model, rastered pp_model, clustered pp_model, strauss pp_model,
    area pp_model, ord pp_model, quadrats pp_partial, heat pp_partial, pairs pp_partial
);
SELECT format('ALTER TABLE fixture ALTER %I SET STORAGE EXTERNAL', attname)
FROM pg_attribute WHERE attrelid = 'fixture'::regclass AND attlen = -1 \gexec

INSERT INTO fixture (n, sites, pixel, gap, nsim, square, coast, box, period, points)
SELECT :points, :sites, 100.0 / :side, 100 / sqrt(:points), greatest(19, :sites),
       ST_MakeEnvelope(0, 0, 100, 100),
       (SELECT ST_MakePolygon(ST_MakeLine(ST_MakePoint(50 + radius * cos(angle), 50 + radius * sin(angle))))
        FROM generate_series(0, :vertices) i,
             LATERAL (SELECT 2 * pi() * (i % :vertices) / :vertices AS angle) a,
             LATERAL (SELECT 45 + 4 * sin(7 * angle) + sin(301 * angle) / 2 AS radius) r),
       'BOX3D(0 0 0, 100 100 100)', tstzrange(to_timestamp(0), to_timestamp(:points + 1)),
       (SELECT ST_Collect(ST_Force2D(geom)) FROM site WHERE id <= :vertices);
UPDATE fixture SET
    lines = ST_Boundary(coast),
    tiles = pp_hex_tiles(square, 100 / sqrt(sites)),
    p = (SELECT pp_pattern(id, geom, square, type, mark) FROM site),
    few = (SELECT pp_pattern(id, geom, square, type, mark) FROM site WHERE id <= sites),
    tiny = (SELECT pp_pattern(id, geom, square, type, mark) FROM site WHERE id <= 30),
    coastal = (SELECT pp_pattern(id, geom, coast, type, mark) FROM site WHERE id <= sites),
    lonlat = pp_sim_uniform(ST_MakeEnvelope(10, 50, 11, 51, 4326), n, 1),
    solid = pp_sim_uniform_3d(box, n, 1),
    wide = (SELECT pp_pattern_rows(geom, square, ROW(id, mark, to_timestamp(id), type)) FROM site),
    timed = (SELECT pp_pattern_st(geom, square, to_timestamp(id), period) FROM site);
UPDATE fixture SET
    hex = p::text,
    rast = pp_density(tiny, 30, pixel),
    poisson = pp_fit(p, 'x'),
    flat = pp_fit(p),
    clustered = pp_fit_cluster(pp_sim_thomas(square, 0.001, 3, sites / 10.0, 1)),
    strauss = pp_fit(pp_sim_gibbs(square, sites / 1e4, pp_strauss(50 / sqrt(sites), 0.3), seed => 1),
                     interaction => pp_strauss(50 / sqrt(sites))),
    area = pp_fit(pp_sim_ssi(square, 8, 30, 1), interaction => pp_area_interaction(4)),
    ord = pp_fit((SELECT pattern FROM sample WHERE dataset = 'swedishpines'),
                 interaction => pp_ord_threshold(100)),
    quadrats = (SELECT pp_quadrat_partial(geom, square, :side / 4, :side / 4) FROM site),
    heat = (SELECT pp_density_partial(geom, square, 4 * pixel, 2 * pixel) FROM site WHERE id <= sites),
    pairs = (SELECT pp_k_partial(geom, square, square, 5, 9, 'none') FROM site WHERE id <= sites);
UPDATE fixture SET z = pp_raster_covariate('z', rast);
UPDATE fixture SET rastered = pp_fit(few, 'z', ARRAY[z]);

-- A call is an expression over the fixture, and over the rows of `source` if it has one. It is
-- `quick` if its work has a small bound whatever the arguments.
CREATE TABLE call (id serial, expression text, source text DEFAULT '', quick boolean DEFAULT false);

INSERT INTO call (expression, quick) SELECT unnest(ARRAY[
    'pp_id_out(pp_id_in(int4out(n)))', 'pp_id_of(n::numeric)', 'pp_id_of(NULL::text)',
    $$pp_time_out(pp_time_in('2020-01-01'))$$, 'pp_time_of(lower(period)::date)',
    'pp_count(p)', 'pp_count(heat)', 'pp_box(solid)', 'pp_period(timed)',
    'pp_hardcore(1)', 'pp_strauss_hard(2, 1)', 'pp_diggle_gratton(1, 2)', 'pp_dgs(1)',
    $$pp_pair_piece('{1, 2}')$$, 'pp_fiksel(2, 1, 1)', 'pp_lennard_jones()',
    $$pp_sat_piece('{1, 2}', '{1, 1}')$$, $$pp_multi_strauss('{a, b}', '{{1, 1}, {1, 1}}')$$,
    'pp_interaction_in(pp_interaction_out(pp_strauss(gap)))',
    $$pp_covariance_model_in(pp_covariance_model_out(pp_covariance('exponential', gap)))$$,
    $$pp_covariance_parameters(pp_covariance('exponential', gap))$$,
    'pp_metres_per_unit(2263)',
    $$pp_semivariance(pp_covariance('exponential', 9), gap)$$
]), true;

INSERT INTO call (expression, source) VALUES
    ('pp_pattern(id, geom, (SELECT square FROM fixture), type, mark)', ', site'),
    ('pp_pattern(geom, (SELECT square FROM fixture), id)', ', site'),
    ('pp_pattern(geom)', ', site'),
    ('pp_pattern(points, coast)', ''),
    ('pp_pattern_3d(geom, box)', ', site'),
    ('pp_pattern_st(geom, square, to_timestamp(id), period)', ', site'),
    ('pp_pattern_rows(geom, square, site)', ', site'),
    ('pp_quadrat_partial(geom, square, sites / 3, sites / 3)', ', site'),
    ('pp_density_partial(geom, square, 4 * pixel, 2 * pixel)', ', site'),
    ($$pp_k_partial(geom, square, square, gap, 9, 'isotropic')$$, ', site'),
    ($$pp_k_partial(geom, square, ST_MakeEnvelope(0, 0, 50, 100), 50, 9, 'none')$$, ', site'),
    ('pp_merge(heat)', ', generate_series(1, 3)'),
    ('pp_adjust(mark) OVER ()', ', site'),
    ('pp_envelope_agg(id / 10, id % 10, sin(id))', ', generate_series(0, greatest(n, 400) - 1) id'),
    ($$pp_pool(id % 10, sin(id), 0, 'none')$$, ', generate_series(1, n) id'),
    ('pp_pool(curve)', ', generate_series(1, 3), pp_k(few, gap, least(n, 100000)) curve'),
    ('pp_plot(curve)', ', pp_k(few, gap, least(n, 100000)) curve'),
    ('pp_plot(band)', ', pp_envelope(tiny, nsim => 19, steps => least(n, 100000)) band'),
    ('pp_plot(bin)', ', pp_variogram(few, bins => sites) bin'),
    ($$pp_plot(bin, pp_covariance('exponential', 9))$$, ', pp_variogram(few, bins => sites) bin'),
    ('pp_plot(id, sin(id), 0, -1, 1)', ', generate_series(1, least(n, 500000)) id'),
    ($$pp_plot(id, sin(id), 0, 'none')$$, ', generate_series(1, least(n, 500000)) id');

INSERT INTO call (expression) SELECT line FROM regexp_split_to_table($$
    pp_pattern_out(p)
    pp_pattern_in(textout(hex))
    pp_pattern_send(p)
    pp_stored_eq(p, p)
    pp_stored_ne(p, p)
    pp_stored_lt(p, p)
    pp_stored_le(p, p)
    pp_stored_gt(p, p)
    pp_stored_ge(p, p)
    pp_stored_compare(p, p)
    pp_stored_hash(p)
    pp_covariate_in(pp_covariate_out(z))
    pp_model_in(pp_model_out(rastered))
    pp_partial_in(pp_partial_out(heat))
    pp_make_pattern(points, square)
    pp_region(coastal)
    pp_region(pp_partial_combine(heat, heat))
    pp_points(p)
    pp_points(lonlat)
    pp_subset(p, type => 'a')
    pp_subset(p, coast)
    pp_check(p)
    pp_check(lonlat)
    pp_check(solid)
    pp_deduplicate(timed)
    pp_use(wide, 'f1', 'f2', 'f3')
    pp_columns(wide)
    pp_point_columns(wide)
    pp_recode(p, '{a}', '{b}')
    pp_transform(wide, 2, 1)
    pp_superimpose(ARRAY[p, few])
    pp_superimpose(ARRAY[wide, few])
    pp_ripley_rasson(points)
    pp_dirichlet(p)
    pp_summary(p)
    pp_summary(coastal)
    pp_k(p, gap)
    pp_k(p, 100)
    pp_k(coastal, 10)
    pp_k(coastal, 10, correction => 'translation')
    pp_k(solid, 50)
    pp_l(p, gap, correction => 'border', from_type => 'a', to_type => 'b')
    pp_pcf(p, 100, correction => 'translation')
    pp_g(p)
    pp_g(coastal, correction => 'hanisch')
    pp_g(solid)
    pp_f(p, spacing => gap)
    pp_f(solid, spacing => 100 / cbrt(n))
    pp_j(few, spacing => pixel, correction => 'all')
    pp_hazard(p, 'G')
    pp_nn(p)
    pp_nn(p, least(n / 2, 1000, 40000000 / n))
    pp_nn(solid)
    pp_nn_test(p, nsim => nsim)
    pp_quadrat_counts(p, sites / 3)
    pp_quadrat_counts(p, tiles => tiles)
    pp_quadrat_counts(coastal)
    pp_quadrat_counts(quadrats)
    pp_quadrat_counts(poisson, sites / 10)
    pp_quadrat_test(p, sites / 10, nsim => nsim)
    pp_quadrat_test(quadrats, nsim => nsim)
    pp_quadrat_test(poisson, sites / 10, nsim => nsim)
    pp_dispersion(p, sites / 3)
    pp_morisita(p)
    pp_hex_tiles(square, 4 * gap)
    pp_density(p, 3, pixel)
    pp_density(p, 2 * pixel, pixel, kernel => 'quartic', edge => 'diggle')
    pp_density(coastal, 3, 4 * pixel)
    pp_density(lonlat, 3000, 4000 * pixel)
    pp_density(heat)
    pp_per(rast, 'ha', 'm')
    pp_density_at_points(p, 3 * gap)
    pp_bandwidth(p)
    pp_bandwidth(p, 'lscv')
    pp_adaptive_density(p, pixel_size => pixel)
    pp_adaptive_density(p, 'dirichlet', pixel_size => pixel)
    pp_distance_raster(p, pixel_size => pixel)
    pp_distance_raster(lines, square, pixel)
    pp_foxall(p, lines, spacing => gap)
    pp_raster_covariate('z', rast)
    pp_distance_covariate('d', lines)
    pp_zone_covariate('zone', tiles, array_fill('a'::text, ARRAY[cardinality(tiles)]))
    pp_fit(p, 'x + y')
    pp_fit(coastal, 'x + y')
    pp_fit(few, 'z', ARRAY[z])
    pp_fit(few, 'd', ARRAY[pp_distance_covariate('d', points)])
    pp_fit(p, interaction => pp_strauss(gap))
    pp_fit(few, interaction => pp_geyer(100 / sqrt(sites), 4), method => 'huang-ogata', seed => 1)
    pp_fit(p, interaction => pp_area_interaction(gap / 2))
    pp_fit(few, interaction => pp_area_interaction(10))
    pp_fit(few, interaction => pp_ord_threshold(1e4 / sites))
    pp_fit_pixels(few, 'x + y', NULL, 2 * pixel)
    pp_fit_cluster(p, rmax => 3 * gap)
    pp_profile(few, ARRAY[pp_strauss(3), pp_strauss(5)])
    pp_coef(poisson)
    pp_vcov(poisson)
    pp_fit_summary(poisson)
    pp_parameters(poisson)
    pp_anova(flat, poisson)
    pp_step(poisson)
    pp_effect(rastered, 'z')
    pp_predict(rastered, pixel, se => true)
    pp_predict(strauss, pixel)
    pp_predict(area, 4 * pixel)
    pp_predict(ord, 4 * pixel)
    pp_predict_at(rastered, ST_Point(gap, gap))
    pp_expected_count(rastered, coast)
    pp_model_curve(clustered, steps => least(n, 100000))
    pp_interaction_curve(strauss, steps => least(n, 100000))
    pp_quantile_tiles(z, square)
    pp_quantile_tiles('x', coast)
    pp_rhohat(p, z)
    pp_rhohat(p, 'x')
    pp_covariate_test(p, z)
    pp_covariate_test(p, 'x')
    pp_covariate_test(poisson, z)
    pp_covariate_test(poisson, 'y')
    pp_residual_density(poisson, sigma => 10, pixel_size => pixel)
    pp_lurking(poisson, z)
    pp_lurking(poisson, 'y')
    pp_lurking(ord, 'x')
    pp_residual_qq(poisson, nsim)
    pp_residual_qq(ord, nsim)
    pp_k_inhom(p, sigma => 20, rmax => gap)
    pp_l_inhom(p, rast, rmax => gap)
    pp_pcf_inhom(p, model => poisson, rmax => gap)
    pp_k_scaled(p, rast, rmax => 1)
    pp_all_types(p, rmax => gap)
    pp_k_difference(p, 'a', 'b', gap)
    pp_mark_connection(p, 'a', 'b', gap)
    pp_mark_correlation(p, rmax => gap)
    pp_k_mark(p, gap)
    pp_variance(p, rmax => gap)
    pp_sim_uniform(coast, n)
    pp_sim_uniform_3d(box, n)
    pp_sim_poisson(square, n / 1e4)
    pp_sim_poisson(square, rast)
    pp_sim_mixed_poisson(square, n / 1e4, 100)
    pp_sim_thomas(square, 0.001, 1, n / 10.0)
    pp_sim_matern_cluster(square, n / 1e5, gap, 10)
    pp_sim_neyman_scott(square, n / 1e5, gap, 10, 'cauchy')
    pp_sim_gauss_poisson(square, n / 2e4, gap, 0.5)
    pp_sim_lgcp(square, n / 1e4, 1, 9 * gap)
    pp_sim_matern_inhibition(square, n / 1e4, gap)
    pp_sim_ssi(square, gap)
    pp_sim_cell(square, gap)
    pp_sim_grid(square, gap, true)
    pp_sim_gibbs(square, n / 1e4, pp_strauss(gap, 0.5))
    pp_sim_gibbs(square, 1, pp_softcore(0.9, gap), n => n)
    pp_sim_gibbs(square, sites / 1e4, pp_area_interaction(10, 2))
    pp_sim_gibbs(square, sites / 1e4, pp_ord_threshold(1e4 / sites, 0.5))
    pp_simulate(poisson)
    pp_simulate(rastered)
    pp_simulate(clustered)
    pp_simulate(strauss)
    pp_simulate(ord)
    pp_thin(p, 0.9)
    pp_thin(few, pp_density(tiny, 100, pixel))
    pp_jitter(p, gap)
    pp_relabel(p)
    pp_shift(p)
    pp_resample_quadrats(p, 4)
    pp_envelope(p, rmax => gap, nsim => nsim)
    pp_envelope(solid, 'G', nsim)
    pp_envelope(few, nsim => nsim, model => strauss)
    pp_envelope_test(few, nsim => 10 * nsim, rmax => gap)
    pp_envelope_test(p, 'L_inhom', nsim, rmax => gap)
    pp_envelope_test(few, nsim => least(nsim, 10000), null_model => 'poisson', rmax => gap, two_stage => true)
    pp_relative_risk(p, 'a', sigma => 20, pixel_size => pixel)
    pp_relative_risk(few, 'a', sigma => 20, nsim => nsim, pixel_size => 10)
    pp_risk_bandwidth(p, 'a')
    pp_segregation_test(p, 20, nsim => nsim)
    pp_mark_smooth(p, 20, pixel_size => pixel)
    pp_mark_bandwidth(p)
    pp_neighbourhood(p, gap)
    pp_neighbourhood(p, 100)
    pp_nn_correlation(p)
    pp_local(p, ARRAY[gap])
    pp_local(p, '{100}')
    pp_clutter(p, 3)
    pp_sharpen(p, gap)
    pp_stienen(p)
    pp_fry(few)
    pp_variogram(p, 2 * gap)
    pp_fit_variogram(few, 'matern', bins => sites / 2)
    pp_trend_surface(p, pixel_size => pixel)
    pp_krige(few, pp_covariance('exponential', 9), pixel_size => pixel)
    pp_krige(p, pp_covariance('exponential', 9), 0, 12, pixel)
    pp_krige_at(tiny, points, pp_covariance('exponential', 9))
    pp_krige_validate(few, pp_covariance('exponential', 9), 0, sites / 3)
    pp_loess(p, pixel_size => pixel, se => true)
    pp_interpolate(p, pixel_size => pixel)
    pp_interpolate(few, 'idw', pixel, power => 2.5)
    pp_segment_summary(lines, square)
    pp_segment_density(lines, square, 5, pixel)
    pp_contact(lines, square, spacing => gap)
    pp_sim_on_lines(lines, square, n)
    pp_sim_lines(square, n / 1000.0)
    pp_sim_mosaic(tiles, 0.5)
    pp_plot(p)
    pp_plot(coastal)
    pp_plot(rast)
    pp_plot(poisson)
    pp_report(p, nsim => 39)
    pp_k(pairs)
    pp_l(pairs)
    pp_k_st(timed, ARRAY[gap], ARRAY[n * interval '0.1 s'])
    pp_st_test(timed, ARRAY[gap], ARRAY[n * interval '0.1 s'], nsim)
    pp_nn_st(timed, n * interval '0.1 s')
$$, '\n\s*') line WHERE line <> '';

CREATE VIEW query AS
SELECT id, quick, expression, source <> '' AS aggregates,
       format('SELECT count(r IS NULL) FROM (SELECT %s AS r FROM fixture %s) q', expression, source) AS sql
FROM call;

SELECT format('CREATE VIEW call_%s AS %s', id, sql) FROM query \gexec

-- The functions that no call reaches. Those of one name in the library count as one, an aggregate
-- stands for its parts, and binary input is text input without the hexadecimal digits.
CREATE VIEW missed AS
WITH called AS (
    SELECT refobjid AS oid FROM call JOIN pg_rewrite rule ON ev_class = format('faults.call_%s', id)::regclass
    JOIN pg_depend ON classid = 'pg_rewrite'::regclass AND objid = rule.oid
    WHERE refclassid = 'pg_proc'::regclass
), reached AS (
    TABLE called
    UNION SELECT unnest(ARRAY[aggtransfn, aggfinalfn, aggcombinefn, aggserialfn, aggdeserialfn])
          FROM pg_aggregate JOIN called ON aggfnoid = oid
    UNION SELECT typreceive FROM pg_type JOIN called ON typinput = called.oid
)
SELECT p.oid::regprocedure AS signature
FROM pg_proc p
JOIN pg_depend ON objid = p.oid AND classid = 'pg_proc'::regclass AND deptype = 'e'
JOIN pg_extension e ON e.oid = refobjid AND extname = 'pointpattern'
WHERE prokind = 'f' AND p.oid NOT IN (TABLE reached)
  AND prosrc NOT IN (SELECT prosrc FROM pg_proc JOIN reached USING (oid) WHERE prosrc <> '');
