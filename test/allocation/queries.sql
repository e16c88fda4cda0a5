-- Queries for the allocations that neither an example nor a generated call reaches. Keep them
-- small: each is run once for every path that it adds.
SET client_min_messages = error;
CREATE TABLE given AS
SELECT square, holed, pp_sim_uniform(holed, 60, 1) AS few, pp_sim_uniform(square, 5000, 1) AS many,
       (SELECT pattern FROM sample WHERE dataset = 'swedishpines') AS pines,
       (SELECT pattern FROM sample WHERE dataset = 'redwood') AS redwood,
       (SELECT pattern FROM sample WHERE dataset = 'topo') AS topo,
       (SELECT pattern FROM sample WHERE dataset = 'longleaf') AS longleaf,
       (SELECT pattern FROM calls.fixture WHERE srid <> 4326) AS typed
FROM ST_MakeEnvelope(0, 0, 100, 80) square,
     ST_GeomFromText('POLYGON((0 0, 100 10, 90 80, 10 70, 0 0), (20 20, 40 20, 40 40, 20 20))') holed;

CREATE TABLE further (query text);

-- Each word in turn stands for the question mark.
CREATE PROCEDURE try(call text, words text DEFAULT '?') LANGUAGE sql AS $$
    INSERT INTO further
    SELECT format('SELECT %s FROM given, made', replace(call, '?', word)) FROM string_to_table(words, '|') word
$$;

CALL try($$pp_?(few, steps => 8, correction => 'all')$$, 'k|pcf|g|f|j');
CALL try($$pp_envelope(few, '?', 19, steps => 8, seed => 1)$$, 'K|pcf|G|F|J');
CALL try($$pp_envelope(few, 'K', 19, '?', steps => 8, seed => 1)$$, 'global|erl');
CALL try($$pp_bandwidth(few, '?')$$, 'lscv|likelihood|diggle');
CALL try($$pp_adaptive_density(few, '?', pixel_size => 5, seed => 1)$$, 'dirichlet');
CALL try($$pp_density(few, 9, 5, kernel => '?', edge => 'diggle', se => true)$$, 'gaussian|quartic|disc');
CALL try($$pp_density_at_points(?, 9)$$, 'few|many');
CALL try($$pp_density_at_points(few, 9, 'quartic')$$);
CALL try($$pp_interpolate(topo, '?', 0.5)$$, 'linear|idw|nearest');
CALL try($$pp_krige(longleaf, pp_covariance('exponential', 20, 300, 20), neighbours => ?, pixel_size => 50)$$, 'NULL|8');
CALL try($$pp_krige_validate(topo, pp_covariance('exponential', 2), 1, ?)$$, 'NULL|8');
CALL try($$pp_loess(topo, pixel_size => 1, se => true)$$);
CALL try($$pp_trend_surface(topo, 1, pp_covariance('exponential', 2), 1)$$);
CALL try($$pp_fit_cluster(redwood, '?', statistic => 'pcf')$$, 'thomas|lgcp');
CALL try($$pp_fit(pines, interaction => pp_?)$$,
         'hardcore()|softcore(0.2)|geyer(9, 2)|area_interaction(4)|ord_threshold(100)');
CALL try($$pp_fit(pines, interaction => pp_strauss(7), method => '?', seed => 1)$$, 'huang-ogata');
CALL try($$pp_fit(typed, 'type', interaction => pp_multi_strauss('{large,small}', '{{9,9},{9,9}}'))$$);
CALL try($$pp_?(pp_fit(pines, interaction => pp_strauss(7)), 'x')$$, 'lurking');
CALL try($$pp_?(pp_fit(pines, interaction => pp_strauss(7)), pixel_size => 10)$$, 'predict|residual_density');
CALL try($$pp_sim_gibbs(holed, 0.003, pp_?, steps => 500, seed => 1)$$,
         'geyer(9, 2, 1.2)|area_interaction(4, 2)|ord_threshold(100, 0.5)');

CREATE TABLE made AS
SELECT pp_fit(typed, 'type + x') AS by_type, pp_fit_cluster(redwood, formula => 'x') AS clustered,
       pp_fit_cluster(redwood) AS flat_clustered, pp_fit(pines, interaction => pp_strauss(7)) AS strauss,
       pp_fit(few, 'd', ARRAY[pp_distance_covariate('d', ST_MakeEnvelope(50, 50, 60, 60))]) AS by_distance,
       pp_fit(few, 'z', ARRAY[zones]) AS by_zone, zones, pp_density(few, 40, 20) AS heat,
       (SELECT pp_pattern_st(geom, holed, to_timestamp(id), tstzrange(to_timestamp(0), to_timestamp(99)))
        FROM (SELECT geom, row_number() OVER () AS id FROM pp_points(few)) numbered) AS timed,
       (SELECT pp_pattern_3d(ST_MakePoint(i % 7, i % 5, i % 9), 'BOX3D(0 0 0, 9 9 9)', i % 2)
        FROM generate_series(1, 60) i) AS solid,
       (SELECT pp_pattern_rows(ST_MakePoint(i % 7, i % 5), square, ROW(i, chr(97 + i % 3), to_timestamp(nullif(i, 9))))
        FROM generate_series(1, 99) i) AS wide,
       (SELECT pp_pattern(geom, square, ST_X(geom)::text, sin(ST_X(geom) / 9) + ST_Y(geom) / 40)
        FROM pp_points(pp_sim_uniform(square, 30000, 1))) AS measured,
       (SELECT ST_MakePolygon(ST_MakeLine(ST_MakePoint(r * cos(angle), r * sin(angle))))
        FROM generate_series(0, 40000) i, LATERAL (SELECT pi() * (i % 40000) / 20000 AS angle) a,
             LATERAL (SELECT 50 + i % 2 * 1e-3 AS r) r) AS disc
FROM given, pp_zone_covariate('z', ARRAY[ST_MakeEnvelope(0, 0, 50, 80), ST_MakeEnvelope(50, 0, 100, 80),
                                         ST_MakeEnvelope(25, 22, 38, 30)], '{a, b, c}') zones;

CALL try($$pp_?(solid)$$, 'summary|nn|g');
CALL try($$pp_k(solid, steps => 4, correction => 'translation')$$);
CALL try($$pp_pattern_3d('MULTIPOINT(1 1 1)'::geometry, 'BOX3D(0 0 0, 9 9 9)')$$);
CALL try($$pp_superimpose(ARRAY[timed, timed])$$);
CALL try($$pp_use(wide, 'f1', 'f1', 'f3')::text::pointpattern$$);
CALL try($$pp_recode(pp_use(wide, 'f2'), '{a}', '{b}')$$);
CALL try($$pp_superimpose(ARRAY[pp_use(wide, 'f1'), pp_relabel(wide, 1), longleaf], '{NULL, a, NULL}')$$);
CALL try($$pp_transform(solid, 2)$$);
CALL try($$(SELECT pp_pattern(ST_MakePoint(1, 1), ST_MakeEnvelope(0, 0, 2, 2), i) FROM generate_series(1, 66000) i)$$);
CALL try($$pp_resample_quadrats(pp_subset(timed, ST_MakeEnvelope(45, 20, 85, 60)), 2, seed => 1)$$);
CALL try($$typed::text::pointpattern$$);
CALL try($$pp_multi_strauss('{a, b}', '{{9, 9}, {9, 9}}')::text::pp_interaction$$);
CALL try($$pp_k(pp_sim_uniform(holed, 3000, 1), steps => 4, correction => 'translation')$$);
CALL try($$pp_g(pp_sim_uniform(disc, 9, 1), steps => 4, correction => 'hanisch')$$);
CALL try($$pp_g(typed, steps => 4, from_type => 'large')$$);
CALL try($$pp_variance(few, 'F', 2, steps => 4)$$);
CALL try($$pp_variance(few, 'J', 2, steps => 4, spacing => 5)$$);
CALL try($$pp_variance(typed, from_type => 'large', steps => 4)$$);
CALL try($$pp_k(typed, steps => 4, from_type => 'large', to_type => 'small', pooled => true)$$);
CALL try($$pp_mark_correlation(typed, 'variance', steps => 4)$$);
CALL try($$pp_neighbourhood(typed, k => 2)$$);
CALL try($$pp_envelope(typed, 'J', 3, steps => 4, from_type => 'large', to_type => 'small', seed => 1,
                       null_model => '?')$$, 'poisson|shift');
CALL try($$pp_envelope(typed, 'K_inhom', 3, steps => 4, from_type => 'large', to_type => 'large', seed => 1, ?)$$,
         'sigma => 90|model => by_type|intensity => (SELECT rast FROM calls.fixture WHERE srid <> 4326)');
CALL try($$pp_envelope(few, 'K_inhom', 3, steps => 4, intensity => heat, seed => 1)$$);
CALL try($$pp_envelope(few, 'K_inhom', 3, steps => 4, intensity => pp_density(few, 30, 10), seed => 1, two_stage => true)$$);
CALL try($$pp_envelope_test(typed, 'K_inhom', 3, steps => 4, from_type => 'large', to_type => 'small', seed => 1)$$);
CALL try($$pp_envelope_test(few, 'K', 2, steps => 4, model => pp_fit_cluster(few), seed => 1, two_stage => true)$$);
CALL try($$pp_density(many, 1, 5)$$);
CALL try($$pp_density((SELECT pp_density_partial(geom, square, 1, 5) FROM pp_points(few)))$$);
CALL try($$pp_fit(few, '?', ARRAY[zones])$$, 'z|abs(x - 50)');
CALL try($$pp_fit(pp_subset(few, ST_MakeEnvelope(0, 0, 100, 9)), 'z',
                  ARRAY[pp_zone_covariate('z', ARRAY[ST_MakeEnvelope(0, 0, 1, 1), square], '{a, b}')])$$);
CALL try($$pp_distance_covariate('d', square)$$);
CALL try($$pp_simulate(?, seed => 1)$$, 'by_type|clustered|by_distance|by_zone');
CALL try($$pp_effect(by_type, 'x')$$);
CALL try($$pp_predict(by_type, 50, type => 'large')$$);
CALL try($$pp_step(by_type)$$);
CALL try($$pp_anova(flat_clustered, clustered)$$);
CALL try($$pp_lurking(clustered, 'y')$$);
CALL try($$pp_fit_cluster(redwood, formula => 'x')$$);
CALL try($$pp_parameters(strauss)$$);
CALL try($$pp_fit(pp_superimpose(ARRAY[pines, pp_make_pattern('MULTIPOINT(50 50, 52 50)', pp_region(pines))], '{a, b}'), 'type',
                  interaction => pp_strauss(7), method => 'huang-ogata', seed => 1)$$);
CALL try($$pp_sim_gibbs(square, 0.01, pp_geyer(3, 9, 2), n => 300, steps => 30000, seed => 1)$$);
CALL try($$pp_variogram(topo, formula => 'x')$$);
CALL try($$pp_fit_variogram(measured)$$);
CALL try($$pp_krige(measured, neighbours => 4, pixel_size => 50)$$);
CALL try($$pp_krige(pp_superimpose(ARRAY[topo, topo]), pp_covariance('exponential', 2, 1, 0.1), pixel_size => 3)$$);
CALL try($$(SELECT pp_pattern(geom, square, ST_X(geom)::text) FROM pp_points(many))$$);
CALL try($$pp_sim_uniform(ST_Difference(square, ST_Buffer(ST_GeneratePoints(square, 60, 1), 2, 1)), 9, 1)$$);
CALL try($$pp_check(pp_superimpose(ARRAY[typed, typed, typed, typed, typed]))$$);
CALL try($$pp_?(pp_superimpose(array_fill(few, '{5}')), pixel_size => 5)$$, 'density|adaptive_density');
CALL try($$(SELECT pp_density(pp_pattern(CASE id WHEN 1 THEN ST_Point(9e3, 9e3) ELSE geom END), pixel_size => 300)
            FROM pp_points(few))$$);
CALL try($$(SELECT count(*) FROM pp_check((SELECT pp_pattern(CASE WHEN id <= 9 THEN ST_Point(1, 1) ELSE geom END,
                                                             ST_MakeEnvelope(0, 0, 100, 80)) FROM pp_points(many))))$$);
