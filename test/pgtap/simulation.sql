BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE FUNCTION pg_temp.value_of(expression text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE 'SELECT md5((' || expression || ')::text)' INTO result;
    RETURN result;
END
$$;

-- Pixels of 50 by 40 over the rectangle.
CREATE FUNCTION pg_temp.pixels(vals float8[]) RETURNS raster LANGUAGE sql
RETURN ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(2, 2, 0, 80, 50, -40, 0, 0), '64BF'::text, 0, -9),
                    1, 1, 1, vals);

-- A Poisson count is within 4.5 standard deviations of its mean.
CREATE FUNCTION pg_temp.is_poisson(n bigint, mean float8, description text) RETURNS text LANGUAGE sql
RETURN is_close(n, mean, 4.5 * sqrt(mean), description);

CREATE TEMP TABLE call AS SELECT * FROM (VALUES
    ($$pp_sim_uniform(shape('parts'), 40000$$),
    ($$pp_sim_poisson(shape('parts'), 8$$),
    ($$pp_sim_poisson(shape('parts'), pg_temp.pixels('{{1,2},{3,4}}')$$),
    ($$pp_sim_mixed_poisson(shape('parts'), 1, 3$$),
    ($$pp_sim_thomas(shape('parts'), 0.1, 2, 5$$),
    ($$pp_sim_matern_cluster(shape('parts'), 0.1, 2, 5$$),
    ($$pp_sim_neyman_scott(shape('parts'), 0.1, 2, 5, ' Cauchy ', 'geometric'$$),
    ($$pp_sim_lgcp(shape('parts'), 0.1, 1, 10, 'Spherical'$$),
    ($$pp_sim_gauss_poisson(shape('parts'), 0.1, 2, 0.5$$),
    ($$pp_sim_matern_inhibition(shape('parts'), 5, 0.5$$),
    ($$pp_sim_ssi(shape('parts'), 2$$),
    ($$pp_sim_cell(shape('parts'), 2$$),
    ($$pp_sim_grid(shape('parts'), 2$$),
    ($$pp_simulate(pp_fit(sample('bei'), 'x')$$),
    ($$pp_thin(sample('bei'), 0.5$$),
    ($$pp_jitter(sample('bei'), 5$$),
    ($$pp_relabel(sample('amacrine')$$),
    ($$pp_shift(sample('amacrine')$$),
    ($$pp_resample_quadrats(sample('bei'), 5$$)) v(head);

SET pointpattern.threads = 1;
CREATE TEMP TABLE serial AS SELECT head, pg_temp.value_of(head || ', seed => 1)') AS bytes FROM call;
SET pointpattern.threads = 2;
SELECT is(pg_temp.value_of(head || ', seed => 1)'), bytes, head || ') repeats on two threads')
FROM serial;
SELECT isnt(pg_temp.value_of(head || ')'), pg_temp.value_of(head || ')'), head || ') varies') FROM call;
SELECT lives_ok('SELECT ' || head || ', seed => 2)::text::pointpattern', head || ') can be restored')
FROM call;

-- Counts
SELECT is(pp_count(pp_sim_uniform(geom, 77)), 77::bigint, 'n points in ' || name) FROM shape;
SELECT is(pp_count(pp_sim_ssi(geom, 3, 77)), 77::bigint, 'n points apart in ' || name) FROM shape;
SELECT is(pp_count(p), 0::bigint, 'nothing asked for gives an empty pattern')
FROM shape('holes') w, unnest(ARRAY[pp_sim_uniform(w, 0), pp_sim_poisson(w, 0), pp_sim_ssi(w, 1, 0),
    pp_sim_poisson(w, pg_temp.pixels('{{0,0},{0,0}}')), pp_sim_thomas(w, 1, 1, 0),
    pp_sim_matern_inhibition(w, 0, 1), pp_sim_matern_inhibition(w, 1e12, 5, 1, seed => 1)]) p;
SELECT is(pp_count(pp_sim_ssi(shape('parts'), 1e6)), 1::bigint, 'a huge radius leaves room for one');
SELECT is(pp_count(pp_sim_grid(shape('rectangle'), 10, s)), 80::bigint, 'a grid has a point per cell')
FROM unnest('{t,f}'::bool[]) s;
SELECT is(count(DISTINCT (floor(ST_X(geom) / 10), floor(ST_Y(geom) / 10))), 80::bigint,
          'strata start at the corner')
FROM pp_points(pp_sim_grid(shape('rectangle'), 10, stratified => true));
SELECT ok(max(abs(distance - 10)) < 1e-12, 'a systematic grid is square')
FROM pp_nn(pp_sim_grid(shape('rectangle'), 10), 2);
SELECT is(ST_SRID(pp_region(pp_sim_cell(ST_MakeEnvelope(5e5, 4e6, 500100, 4000100, 32617), 9))),
          32617, 'the SRID is kept');

-- Rasters and models
SELECT pg_temp.is_poisson(observed, 2000 * ('{1,0,0,4}'::float8[])[tile], 'pixel ' || tile)
FROM pp_quadrat_counts(pp_sim_poisson(shape('rectangle'), pg_temp.pixels('{{1,0},{-9,4}}'), 1), 2);
SELECT pg_temp.is_poisson(pp_count(pp_sim_poisson(ST_MakeEnvelope(60, -500, 900, 30),
                                                  pg_temp.pixels('{{-1,1},{1,2}}'), 1)),
                          2400, 'only the pixels in the region count');
SELECT pg_temp.is_poisson(pp_count(pp_sim_poisson(ST_MakeEnvelope(-2e3, -2e3, 2e3, 2e3), r, 1)),
                          5000 * ST_Area(ST_PixelAsPolygon(r, 777, 333)), 'one hot pixel is found')
FROM ST_SetValue(ST_AddBand(ST_MakeEmptyRaster(900, 900, 0, 0, 0.8, 0.8, 0.6, -0.6), '16BUI'::text),
                 777, 333, 5000) r;

CREATE TEMP TABLE fit AS
SELECT pp_fit(trees, 'elev + log(grad)',
              ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]) AS model
FROM survey, terrain;
SELECT pg_temp.is_poisson(sum(pp_count(pp_simulate(model, seed => i)))::bigint, 20 * 3604,
                          'a fit expects the observed count')
FROM fit, generate_series(1, 20) i;
SELECT pg_temp.is_poisson(pp_count(pp_simulate(pp_fit(sample('cells')), shape('holes'), 1)),
                          42 * ST_Area(shape('holes')), 'a fit carries over to a new region');

-- Perturbations
CREATE TEMP TABLE stand AS
SELECT name, pp_pattern(i.path[1], i.geom, s.geom, i.path[1] % 3, i.path[1] / 2.0) AS p
FROM shape s, ST_DumpPoints(ST_GeneratePoints(s.geom, 900, 1)) i GROUP BY name;

SELECT ok(bool_and(type = (id % 3)::text AND mark = id / 2.0), 'values follow points in ' || name)
FROM stand, unnest(ARRAY[pp_thin(p, 0.5), pp_jitter(p, 9), pp_shift(p), pp_shift(p, '1'),
                         pp_resample_quadrats(p, 9), pp_resample_quadrats(p, 9, replace => true)]) q,
     pp_points(q) GROUP BY name;
SELECT ok(count(*) = 900 AND max(ST_Distance(a.geom, b.geom)) BETWEEN 8.5 AND 9,
          'jitter keeps all points, within the radius, in ' || name)
FROM stand, pp_points(p) a JOIN pp_points(pp_jitter(p, 9, 1)) b USING (id) GROUP BY name;
SELECT is(pp_count(pp_resample_quadrats(p, 9, 7)), 900::bigint, 'a shuffle keeps all in ' || name)
FROM stand;
DELETE FROM stand WHERE name <> 'rectangle';
SELECT is(pp_thin(p, 1)::text, p::text, 'p = 1 keeps all') FROM stand;
SELECT is(pp_count(pp_thin(p, 0)), 0::bigint, 'p = 0 keeps none') FROM stand;
SELECT is_close(pp_count(pp_thin(trees, 0.3, 1)), 3604 * 0.3, 4.5 * sqrt(3604 * 0.21), 'p is the share kept')
FROM survey;
SELECT is(pp_count(pp_thin(p, pg_temp.pixels('{{1,0},{-9,0}}'))),
          pp_count(pp_subset(p, ST_MakeEnvelope(0, 40, 50, 80))), 'thinning follows a raster')
FROM stand;
SELECT ok(bool_and(a.geom = b.geom AND b.type = ((2 * b.mark)::int % 3)::text)
          AND count(DISTINCT b.mark) = 900 AND count(*) FILTER (WHERE a.mark = b.mark) < 9,
          'relabelling permutes types and marks together')
FROM stand, pp_points(p) a JOIN pp_points(pp_relabel(p, 1)) b USING (id);
SELECT is(array_agg(DISTINCT move = '(0.000000,0.000000)') FILTER (WHERE type <> '1') || (count(*) = 900)
          || (count(DISTINCT move) = 2), '{t,t,t}', 'a shift moves one type rigidly on the torus')
FROM (SELECT a.type, (round((ST_X(b.geom) - ST_X(a.geom) + 100)::numeric, 6) % 100,
                      round((ST_Y(b.geom) - ST_Y(a.geom) + 80)::numeric, 6) % 80)::text AS move
      FROM stand, pp_points(p) a JOIN pp_points(pp_shift(p, '1', 1)) b USING (id)) moves;
SELECT is((SELECT array_agg(observed ORDER BY observed)
           FROM pp_quadrat_counts(pp_resample_quadrats(p, 4, 3), 4, 3)),
          (SELECT array_agg(observed ORDER BY observed) FROM pp_quadrat_counts(p, 4, 3)),
          'a shuffle permutes the quadrat counts')
FROM stand;
SELECT cmp_ok(count(DISTINCT id), '<', count(*), 'with replacement, points repeat')
FROM stand, pp_points(pp_resample_quadrats(p, 9, 9, 1, true));
SELECT is(pp_count(q), 0::bigint, 'an empty pattern stays empty')
FROM pp_sim_uniform(shape('holes'), 0) p,
     unnest(ARRAY[pp_thin(p, 0.5), pp_jitter(p, 1), pp_relabel(p), pp_shift(p), pp_shift(p, 'a'),
                  pp_resample_quadrats(p, 2)]) q;
SELECT is(num_nonnulls(pp_thin(NULL, 0.5), pp_jitter(NULL, 1), pp_relabel(NULL), pp_shift(NULL),
                       pp_resample_quadrats(NULL, 2), pp_simulate(NULL)), 0, 'NULL gives NULL');

-- Errors
SELECT fails($$SELECT $$ || call || $$ FROM shape('rectangle') w, stand, fit$$, state, message, call)
FROM (VALUES
    ('pp_sim_uniform(w, 1e12::bigint)', '54000', 'n must be'),
    ('pp_sim_poisson(w, 1e12)', '54000', 'about 8e\+15 points'),
    ('pp_sim_poisson(w, pg_temp.pixels(''{{0,0},{0,1e9}}''))', '54000', 'e\+12 points'),
    ('pp_sim_mixed_poisson(w, 1e12, 0.001)', '54000', 'about 8e\+15 points'),
    ('pp_sim_thomas(w, 1e6, 1, 1e6)', '54000', 'about 8e\+15 points'),
    ('pp_sim_matern_inhibition(w, 1e12, 1e-9)', '54000', 'about 8e\+15 points'),
    ('pp_sim_ssi(w, 1e-6)', '54000', 'e\+15 points'),
    ('pp_sim_grid(w, 1e-6)', '54000', 'about 8e\+15 points'),
    ('pp_simulate(pp_fit(sample(''bei''), ''y''), ST_MakeEnvelope(0, 0, 1e7, 1e7))', '54000', 'too high'),
    ('pp_sim_ssi(w, 10, 1000)', '22023', 'cannot place 1000 points.*cannot hold.*Lower n'),
    ('pp_sim_ssi(w, 10, 100)', '22023', 'cannot place 100 points.*full after'),
    ('pp_sim_uniform(NULL, 1)', '22...', 'region'),
    ('pp_sim_uniform(''POINT(0 0)'', 1)', '22023', 'region'),
    ('pp_sim_uniform(w, NULL)', '22...', 'n .*NULL'),
    ('pp_sim_uniform(w, -1)', '22023', 'n must be'),
    ('pp_sim_poisson(w, -1)', '22023', 'intensity must be at least 0, not -1'),
    ('pp_sim_poisson(w, ''NaN''::float8)', '22023', 'NaN'),
    ('pp_sim_poisson(w, pg_temp.pixels(''{{1,1},{1,-0.5}}''))', '22023', 'has -0.5 at \(75, 20\)'),
    ('pp_sim_poisson(w, pg_temp.pixels(''{{-9,-9},{-9,-9}}''))', '22023', 'no value anywhere'),
    ('pp_sim_poisson(w, ST_SetSRID(pg_temp.pixels(''{{1}}''), 32617))', '22023', '32617.*ST_Transform'),
    ('pp_simulate(model, ST_SetSRID(w, 32617))', '22023', '32617.*ST_Transform'),
    ('pp_simulate(model, ST_Translate(w, 5000, 0))', '22023', 'no value anywhere'),
    ('pp_simulate(pp_fit(p, ''sqrt(x)''), ST_Translate(w, -50, 0))', '22023', 'sqrt\(x\) is undefined'),
    ('pp_sim_lgcp(w, 1, 1, 1e-3)', '54000', 'scale of 0.001 is too small'),
    ('pp_sim_lgcp(w, 1, 1e3, 10)', '54000', 'variance of 1000'),
    ('pp_sim_lgcp(w, 1e12, 1, 10)', '54000', 'about 8e\+15 points'),
    ('pp_sim_lgcp(w, 1, -1, 10)', '22023', 'variance must be at least 0'),
    ('pp_sim_lgcp(w, 1, 1, 10, ''cubic'')', '22023', 'exponential.*circular'),
    ('pp_sim_thomas(w, 1, 0, 1)', '22023', 'sigma must be greater than 0'),
    ('pp_sim_neyman_scott(w, 1, 1, 1, ''box'')', '22023', 'gaussian.*disc.*cauchy'),
    ('pp_sim_neyman_scott(w, 1, 1, 1.5, ''disc'', ''fixed'')', '22023', 'whole number'),
    ('pp_sim_gauss_poisson(w, 1, 1, 2)', '22023', 'p2 must be between 0 and 1'),
    ('pp_sim_matern_inhibition(w, 1, 1, 3)', '22023', 'variant must be 1 or 2'),
    ('pp_thin(p, 1.5)', '22023', 'p must be between 0 and 1'),
    ('pp_thin(p, pg_temp.pixels(''{{1,1},{1,2}}''))', '22023', 'raster has 2'),
    ('pp_jitter(p, -1)', '22023', 'radius'),
    ('pp_resample_quadrats(p, 0)', '22023', 'nx')
) v(call, state, message);

SELECT * FROM finish();
ROLLBACK;
