BEGIN;
SELECT no_plan();
SET client_min_messages = error;

CREATE TEMP TABLE method AS SELECT unnest('{diggle, likelihood, lscv, cvl}'::text[]) AS method;

-- Bandwidths

SELECT is_close(pp_bandwidth(trees, method), sigma, 0.01 * sigma, method || ' for bei')
FROM survey, (VALUES ('diggle', 2.65), ('likelihood', 8.84), ('cvl', 61.1)) v(method, sigma);

SELECT is_close(sum(1 / intensity), ST_Area(geom), 0.003 * ST_Area(geom), 'cvl recovers ' || name)
FROM shape, scatter(geom, 200) p,
     LATERAL (SELECT intensity FROM pp_density_at_points(p, pp_bandwidth(p, 'cvl'), edge => 'none',
                                                         leave_one_out => false)) d
GROUP BY name;

CREATE TEMP TABLE clump AS
SELECT ST_Collect(ST_GeneratePoints(geom, 40, 1),
                  ST_GeneratePoints(ST_Intersection(geom, ST_Buffer('POINT(22 10)', 14)), 90, 2)) AS points,
       geom AS region, name
FROM shape;

SELECT is_close(pp_bandwidth(pp_make_pattern(ST_TransScale(points, 500, 9000, 1000, 1000),
                                             ST_TransScale(region, 500, 9000, 1000, 1000)), method),
                1000 * sigma, 3 * sigma, method || ' follows the units and ignores the origin')
FROM clump, method, pp_bandwidth(pp_make_pattern(points, region), method) sigma WHERE name = 'holes';

SELECT is(pp_bandwidth(pp_make_pattern(points::geometry, shape('holes')), method), NULL,
          format('no %s for %s', method, points))
FROM method, unnest('{POINT EMPTY, POINT(50 50), "MULTIPOINT(50 50, 50 50)"}'::text[]) points;
SELECT cmp_ok(pp_bandwidth(pp_make_pattern('MULTIPOINT(0 0, 50 50)', shape('holes')), method), '>',
              1::float8, method || ' for two points') FROM method;
SELECT cmp_ok(pp_bandwidth(sample('chorley'), method), '>', 0.049::float8,
              method || ' stays at half the rounding or above') FROM method;

-- Adaptive densities

SELECT is_close((ST_SummaryStats(pp_adaptive_density(pp_make_pattern(points, region), 'dirichlet',
                                                     pixel_size => 0.25, seed => 1))).sum / 16,
                130, 0.5, 'the Dirichlet estimate integrates to the count in ' || name) FROM clump;
SELECT is_close(bound, 2 / ST_Area(shape('parts')), 1e-12, 'points at one place spread over the region')
FROM ST_SummaryStats(pp_adaptive_density(pp_make_pattern('MULTIPOINT(5 5, 5 5)', shape('parts')),
                                         'dirichlet', pixel_size => 2)), unnest(ARRAY[min, max]) bound;
SELECT is(count(DISTINCT pp_adaptive_density(sample('cells'), 'dirichlet', pixel_size => 0.1,
                                             seed => seed)::text), 2::bigint, 'a seed repeats its result')
FROM unnest('{1, 1, 2}'::int[]) seed;
SELECT is((ST_SummaryStats(pp_adaptive_density(pp_make_pattern('POINT EMPTY', shape('holes')), m,
                                               pixel_size => 5))).max, 0::float8, m || ' of no points')
FROM unnest('{abramson, dirichlet}'::text[]) m;
SELECT ok(pp_adaptive_density(NULL) IS NULL, 'a NULL pattern has a NULL adaptive density');
SELECT fails($$SELECT pp_adaptive_density(trees, 'dirichlet', 5) FROM survey$$, '22023', 'sigma',
             'Dirichlet cells take no sigma');

-- Distances

CREATE TEMP TABLE feature AS
SELECT unnest(ARRAY['LINESTRING(-20 10, 50 45, 70 20)'::geometry, 'MULTIPOINT(3 3, 80 60)',
                    'GEOMETRYCOLLECTION(POINT(90 70), LINESTRING(0 70, 30 60),
                       POLYGON((40 10, 80 10, 80 50, 40 50, 40 10), (50 20, 70 20, 60 40, 50 20)))']) AS features;

SELECT is_close(max(abs(val - ST_Distance(c.geom, features))), 0, 1e-9,
                format('distances to a %s in %s', GeometryType(features), name))
FROM feature, shape s, ST_PixelAsCentroids(pp_distance_raster(features, s.geom, 5)) c
GROUP BY name, GeometryType(features);
SELECT is(pp_distance_raster(p, pixel_size => 3)::text,
          pp_distance_raster(ST_GeneratePoints(shape('holes'), 500, 1), shape('holes'), 3)::text,
          'a pattern gives what its points give') FROM scatter(shape('holes'), 500) p;
SELECT is(ST_Count(pp_distance_raster('POINT(1 1)'::geometry, align => ST_MakeEmptyRaster(7, 9, 0, 0, 1))),
          63::bigint, 'without a region all of align is filled');
SELECT is(ST_Count(pp_distance_raster('LINESTRING(0 0, 4 3)'::geometry, pixel_size => 1)), 12::bigint,
          'or the bounding box');
SELECT is(ST_Count(pp_distance_raster(pp_make_pattern('POINT EMPTY', shape('holes')))), 0::bigint,
          'there is no distance to no points');
SELECT is(ST_Count(pp_distance_raster('POINT EMPTY'::geometry, shape('holes'))), 0::bigint,
          'or to no features');
SELECT fails($$SELECT pp_distance_raster('POINT(1 1)'::geometry)$$, '22023', 'no area.*region',
             'one point has no extent');
SELECT fails($$SELECT pp_distance_raster('SRID=32617;POINT(1 1)'::geometry, shape('holes'))$$, '22023',
             '32617.*ST_Transform', 'features in another system');

SELECT is_close(estimate, (SELECT avg((ST_Distance(geom, features) <= r)::int) FROM pp_points(p)), 1e-12,
                format('Foxall''s G at %s from a %s', r, GeometryType(features))) || E'\n' ||
       is_close(theo, ST_Area(ST_Intersection(ST_Buffer(features, r, 64), shape('holes')))
                      / ST_Area(shape('holes')), 2e-3, 'and its theo')
FROM feature, scatter(shape('holes'), 200) p,
     pp_foxall(p, features, 'G', r => '{0, 4, 15}', correction => 'none');
SELECT is_close(j.estimate, (1 - g.estimate) / (1 - g.theo), 1e-12, 'J by ' || correction)
FROM feature, scatter(shape('holes'), 200) p,
     pp_foxall(p, features, 'G', r => '{3}', correction => 'all', spacing => 1) g
     JOIN pp_foxall(p, features, r => '{3}', correction => 'all', spacing => 1) j USING (correction)
WHERE GeometryType(features) = 'LINESTRING';
SELECT is_close(max(r), sqrt(100 ^ 2 + 80 ^ 2)::float8, 0.5, 'rmax is the greatest distance')
FROM pp_foxall(scatter(shape('rectangle'), 1), 'POINT(0 0)');
SELECT is(ARRAY[count(*), count(estimate)], '{513, 0}', 'NULL estimates for too little data')
FROM (VALUES (0, 'POINT(9 9)'::geometry), (9, 'POINT EMPTY')) v(n, features),
     pp_foxall(pp_make_pattern(coalesce(ST_GeneratePoints(shape('holes'), n), 'POINT EMPTY'),
                               shape('holes')), features) GROUP BY n;
SELECT fails($$SELECT pp_foxall(sample('cells'), 'POINT(0 0)', 'K')$$, '22023', 'K.*J.*G',
             'only G and J are Foxall''s');

SELECT * FROM finish();
ROLLBACK;
