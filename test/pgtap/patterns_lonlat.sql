BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

-- A sixth of the sample trees, spread over 15 by 7.5 km at four places. PROJ puts them there.
CREATE TABLE site (name text, srid int, longitude float8, latitude float8);
INSERT INTO site VALUES ('Paris', 990001, 2.35, 48.85), ('the antimeridian', 990002, 180, -16.8),
                        ('Svalbard', 990003, 15.6, 78.2), ('the pole', 990004, 0, -90);
INSERT INTO spatial_ref_sys (srid, proj4text)
SELECT srid, format('+proj=laea +lon_0=%s +lat_0=%s +datum=WGS84', longitude, latitude) FROM site;

CREATE FUNCTION spread(geom geometry, srid int) RETURNS geometry
RETURN ST_SetSRID(ST_Translate(ST_Scale(geom, 15, 15), -7500, -3750), srid);

CREATE TABLE place AS
SELECT name, id, spread(geom, srid) AS flat, ST_Transform(spread(geom, srid), 4326) AS geom
FROM site, pp_points(sample('bei')) WHERE id % 6 = 0;
CREATE TABLE area AS
SELECT name, spread(geom, srid) AS flat,
       ST_Transform(ST_Segmentize(spread(geom, srid), 20), 4326) AS geom,
       ST_Transform(spread(geom, srid), 4326)::geography AS geog
FROM site, plot;
CREATE TABLE town AS
SELECT name, pp_pattern(p.id, p.flat, a.flat) AS flat, pp_pattern(p.id, p.geom, a.geom) AS geom,
       pp_pattern(p.id, p.geom::geography, a.geog) AS geog
FROM place p JOIN area a USING (name) GROUP BY name;
CREATE VIEW twin AS
SELECT name || ' as ' || form AS name, flat, pattern
FROM town, LATERAL (VALUES ('geometry', geom), ('geography', geog)) f(form, pattern);

CREATE FUNCTION paris() RETURNS pointpattern RETURN (SELECT geom FROM town WHERE name = 'Paris');

-- ---- The same numbers as in a local equal-area projection ----

SELECT is(pp_count(pattern), pp_count(flat), 'all points are kept: ' || name) FROM twin;
SELECT is_close(max(abs(a.estimate / b.estimate - 1)), 0, 1e-3, 'L: ' || name)
FROM twin, pp_l(pattern, r => '{100, 500, 1500}', correction => 'all') a
JOIN pp_l(flat, r => '{100, 500, 1500}', correction => 'all') b USING (r, correction) GROUP BY name;
SELECT is_close(max(abs(a.estimate / b.estimate - 1)), 0, 1e-3, 'G: ' || name)
FROM twin, pp_g(pattern, r => '{50, 150, 400}') a JOIN pp_g(flat, r => '{50, 150, 400}') b USING (r)
GROUP BY name;
SELECT is_close(max(abs(a.intensity / b.intensity - 1)), 0, 1e-3, 'kernel intensity: ' || name)
FROM twin, pp_density_at_points(pattern, 900) a JOIN pp_density_at_points(flat, 900) b USING (id)
GROUP BY name;
SELECT is_close(max(abs(a.estimate / b.estimate - 1)), 0, 1e-3, 'coefficients: ' || name)
FROM twin, pp_coef(pp_fit(pattern, 'x + y')) a JOIN pp_coef(pp_fit(flat, 'x + y')) b USING (term)
GROUP BY name;
SELECT is(array_agg(a.observed ORDER BY tile), array_agg(b.observed ORDER BY tile),
          'quadrats: ' || name)
FROM twin, pp_quadrat_counts(pattern, 3) a JOIN pp_quadrat_counts(flat, 3) b USING (tile)
GROUP BY name;

-- ---- Against PostGIS's geodesics ----

SELECT is_close(max(abs(n.distance / ST_Distance(n.geom::geography, p.geom::geography) - 1)), 0, 1e-4,
                'distances are those on the ellipsoid: ' || t.name)
FROM town t, pp_nn(t.geog, 5) n JOIN place p ON p.id = n.neighbour_id
WHERE p.name = t.name GROUP BY t.name;
SELECT is_close(s.area / 112.5e6, 1, 1e-5, 'so is the area: ' || name) FROM twin, pp_summary(pattern) s;
SELECT is_close(distance, ST_Distance(ST_Point(a, b, srid)::geography, ST_Point(a + 0.1, b + 0.1, srid)::geography),
                0.1, 'on the ellipsoid of SRID ' || srid)
FROM (VALUES (4277, -2, 53), (4267, -100, 40), (4047, 10, 10)) s(srid, a, b),
     pp_nn(pp_make_pattern(ST_Collect(ST_Point(a, b, srid), ST_Point(a + 0.1, b + 0.1, srid)),
                           ST_MakeEnvelope(a, b, a + 0.1, b + 0.1, srid)))
WHERE id = 1;
SELECT is_close(distance, ST_Distance(ST_Transform(geom, 4275)::geography,
                                      ST_Transform(ST_Point(0.1, 54.1, 4807), 4275)::geography),
                0.1, 'and in grads')
FROM pp_nn(pp_make_pattern('SRID=4807;MULTIPOINT(0 54, 0.1 54.1)', ST_MakeEnvelope(0, 54, 0.1, 54.1, 4807)))
WHERE id = 1;

-- ---- Geometries come back as they were given ----

SELECT ok(bool_and(ST_AsEWKB(q.geom) = ST_AsEWKB(p.geom)), 'points, bit for bit: ' || t.name)
FROM town t, pp_points(pp_thin(pp_subset(t.geog, pp_region(t.geom)), 0.5, seed => 1)) q
JOIN place p USING (id) WHERE p.name = t.name GROUP BY t.name;
SELECT ok(ST_Equals(pp_region(paris()), geom), 'the region') FROM area WHERE name = 'Paris';
SELECT ok(ST_IsValid(pp_region(pattern)) AND
          (SELECT bool_and(ST_Intersects(pp_region(pattern), geom) AND abs(ST_X(geom)) <= 180)
           FROM pp_points(pp_sim_uniform(pp_region(pattern), 100, seed => 1))),
          'simulated points lie in a valid region: ' || name) FROM twin;
SELECT is_close(s.area / 112.5e6, 1, 1e-5, 'which can be given again: ' || name)
FROM twin, pp_summary(pp_make_pattern(NULL, pp_region(pattern))) s;
SELECT is(pattern::text::pointpattern::text, pattern::text, 'a pattern survives its text form: ' || name)
FROM twin;
SELECT is(pp_pattern(p.id, p.geom, a.geom ORDER BY p.id DESC)::text, paris()::text,
          'rows in any order give the same bytes')
FROM place p JOIN area a USING (name) WHERE name = 'Paris';

SELECT ok(bool_and(ST_IsValid(q.geom) AND ST_SRID(q.geom) = 4326 AND
                   observed = (SELECT count(*) FROM place p
                               WHERE p.name = t.name AND ST_Intersects(q.geom, p.geom))),
          'quadrats hold their points: ' || name)
FROM town t, pp_quadrat_counts(t.geog, 3) q GROUP BY name;
SELECT ok(bool_and(ST_Intersects(d.geom, p.geom)) AND abs(sum(d.area) / 112.5e6 - 1) < 1e-5,
          'so do Dirichlet cells: ' || t.name)
FROM town t, pp_dirichlet(pp_thin(t.geog, 0.1, seed => 1)) d JOIN place p USING (id)
WHERE p.name = t.name GROUP BY t.name;
SELECT ok(sum(observed) = 600 AND abs(sum(area) / 112.5e6 - 1) < 1e-5 AND
          abs(max(area) / (1.5 * sqrt(3) * 2000 ^ 2) - 1) < 1e-4,
          'hexagons are sized in metres, and serve as tiles: ' || name)
FROM town, pp_quadrat_counts(geog, tiles => pp_hex_tiles(pp_region(geog), 2000)) GROUP BY name;
SELECT is_close(a.area / b.area, 1, 1e-3, 'an estimated region: ' || name)
FROM (SELECT name, pp_pattern(geom::geography) AS round, pp_pattern(flat) AS flat FROM place GROUP BY name) p,
     pp_summary(round) a, pp_summary(flat) b;

-- ---- Regions as people write them ----

CREATE FUNCTION area_of(region geometry) RETURNS float8
RETURN (SELECT area FROM pp_summary(pp_make_pattern(NULL, region)));

SELECT is_close(area_of(ST_SetSRID(wkt::geometry, 4326)) / area_of(ST_MakeEnvelope(9, -17, 11, -16, 4326)), 1, 1e-5,
                'across the antimeridian: ' || wkt)
FROM (VALUES ('POLYGON((179 -17, 181 -17, 181 -16, 179 -16, 179 -17))'),
             ('POLYGON((179 -17, -179 -17, -179 -16, 179 -16, 179 -17))'),
             ('MULTIPOLYGON(((179 -17, 180 -17, 180 -16, 179 -16, 179 -17)),
                            ((-180 -17, -179 -17, -179 -16, -180 -16, -180 -16.3, -180 -17)))')) w(wkt);
SELECT cmp_ok(boundary_distance, '>', 50000::float8, 'the antimeridian is no boundary')
FROM pp_nn(pp_make_pattern('SRID=4326;POINT(-180 -16.5)', 'SRID=4326;MULTIPOLYGON(
    ((179 -17, 180 -17, 180 -16, 179 -16, 179 -17)), ((-180 -17, -179 -17, -179 -16, -180 -16, -180 -17)))'));
SELECT is_close(boundary_distance / ST_Distance(geom::geography, ST_Point(180, 89)::geography), 1, 1e-4,
                'nor in a polar cap')
FROM pp_nn(pp_make_pattern('SRID=4326;POINT(180 89.6)', ST_MakeEnvelope(-180, 89, 180, 90, 4326)));
SELECT is_close(area_of(ST_MakeEnvelope(-180, 85, 180, 88, 4326)) / area_of(ST_MakeEnvelope(0, 85, 10, 88, 4326)),
                36, 1e-3, 'a ring about the pole');
SELECT is_close(area_of(ST_MakeEnvelope(-180, 85, 180, 90, 4326)) / area_of(ST_MakeEnvelope(0, 85, 90, 90, 4326)),
                4, 1e-4, 'a sector that ends at it');
SELECT is(pp_count(pp_make_pattern(ST_Points(ST_Segmentize(box, 0.013)), box)),
          ST_NPoints(ST_Segmentize(box, 0.013))::bigint, 'points on the boundary are inside')
FROM ST_MakeEnvelope(10, 59, 11, 60, 4326) box;
SELECT is(array_agg(observed ORDER BY tile), '{3,1}', 'and one between tiles goes to the first')
FROM pp_quadrat_counts(pp_make_pattern('SRID=4326;MULTIPOINT(10.3 59.5, 10.71 59.5, 10.37 60, 10.3 59)',
                                       ST_MakeEnvelope(10, 59, 11, 60, 4326)),
                       tiles => ARRAY[ST_MakeEnvelope(10, 59.5, 11, 60, 4326), ST_MakeEnvelope(9, 58, 12, 59.5, 4326)]);
SELECT is(pp_count(pp_pattern(p::geography, box::geography)) || ' ' || pp_count(pp_pattern(p, box)), '1 0',
          'a geography''s edges are great circles, and a geometry''s are not')
FROM ST_Point(5, 60.05, 4326) p, ST_MakeEnvelope(0, 55, 10, 60, 4326) box;
SELECT is(pp_count(pp_superimpose(ARRAY[pp_subset(paris(), ST_MakeEnvelope(0, 40, 2.35, 50, 4326)),
                                        pp_subset(paris(), ST_MakeEnvelope(2.35, 40, 5, 50, 4326))])),
          600::bigint, 'two halves, each on its own plane, make the whole');

SELECT fails(format('SELECT pp_pattern(%s)', arguments), '22023', message, message)
FROM (VALUES ('ST_Point(10, 95, 4326), ST_MakeEnvelope(9, 59, 11, 60, 4326)', 'latitude .* not 95'),
             ('ST_Point(10, 59, 4326), ST_MakeEnvelope(4e5, 6e6, 5e5, 7e6, 4326)', 'not 6000000.*ST_SetSRID'),
             ('ST_Point(0, 0, 4326), ST_MakeEnvelope(-70, -60, 70, 60, 4326)', 'too large to lay flat'),
             ('ST_Point(0, 0, 4269), ST_MakeEnvelope(0, 0, 1, 1, 4326)', '4269.*4326'),
             ('ST_MakeEnvelope(0, 0, 1, 1)::geography, ST_Point(0, 0)::geography', 'order of the arguments'),
             ($$ST_Point(180, 0, 4326), 'SRID=4326;POLYGON((179 0, -179 1, -179 0, 179 1, 179 0))'::geometry$$,
              'Self-intersection')) c(arguments, message);

-- ---- Rasters out ----

CREATE FUNCTION pixels(rast raster) RETURNS TABLE (centre geometry, cell geometry, value float8)
BEGIN ATOMIC SELECT ST_Centroid(geom), geom, val FROM ST_PixelAsPolygons(rast); END;

SELECT ok(ST_SRID(rast) = 4326 AND ST_Width(rast) = 512 AND ST_SkewX(rast) = 0 AND
          abs(ST_Distance(c::geography, ST_Translate(c, ST_ScaleX(rast), 0)::geography) /
              ST_Distance(c::geography, ST_Translate(c, 0, ST_ScaleY(rast))::geography) - 1) < 1e-4,
          'pixels are square on the ground: ' || name)
FROM town, pp_density(geom, 500) rast, ST_Centroid(ST_Envelope(rast)) c WHERE name <> 'the pole';

CREATE TABLE seen AS
SELECT name, kernel, centre, value, ST_Transform(centre, srid) AS flat
FROM town JOIN site USING (name), unnest('{gaussian,epanechnikov}'::text[]) kernel,
     pixels(pp_density(geog, 2400, 2300, kernel => kernel, edge => 'none'));
SELECT is_close(max(abs(value - exact)) / max(exact), 0, 1e-3,
                format('%s density at the centres of pixels: %s', kernel, name))
FROM seen s, LATERAL (SELECT sum(CASE kernel WHEN 'gaussian' THEN exp(-q / 2) / 2
                                 ELSE greatest(1 - q / 6, 0) / 3 END) / pi() / 2400 ^ 2
                      FROM place p, LATERAL (SELECT (ST_Distance(p.flat, s.flat) / 2400) ^ 2) d(q)
                      WHERE p.name = s.name) e(exact)
GROUP BY name, kernel;
SELECT is_close(max(abs(value / ST_Value(flat_map, 1, ST_Transform(centre, 990003), resample => 'bilinear') - 1)),
                0, 0.01, 'an edge-corrected one, from a lattice')
FROM town, pp_density(flat, 1500, 25) flat_map, pp_density(geom, 1500) map,
     LATERAL (SELECT geom, val FROM generate_series(50, 450, 100) i, generate_series(30, 230, 100) j,
              LATERAL (SELECT ST_PixelAsCentroid(map, i, j), ST_Value(map, 1, i, j)) v(geom, val)) p(centre, value)
WHERE name = 'Svalbard';
SELECT is_close(sum(value * ST_Area(ST_ShiftLongitude(cell)::geography)), 600, 0.1, 'narrow kernels lose no mass: ' || name)
FROM town, pixels(pp_density(geom, 20, 500)) WHERE name <> 'the pole' GROUP BY name;
SELECT is_close(sum(value * ST_Area(cell::geography)), 600, 30, 'nor does the adaptive estimate by ' || method)
FROM unnest('{abramson,dirichlet}'::text[]) method,
     pixels(pp_adaptive_density(paris(), method, pixel_size => 250, seed => 1)) GROUP BY method;
SELECT is_close(max(abs(value - (SELECT min(ST_Distance(p.flat, ST_Transform(centre, s.srid))) FROM place p
                                 WHERE p.name = s.name))), 0, 0.01, 'a distance raster: ' || name)
FROM town JOIN site s USING (name), pixels(pp_distance_raster(geog, pixel_size => 3000)) GROUP BY name;
SELECT ok(ST_SameAlignment(pp_density(paris(), 500, align => grid), grid), 'align takes a grid in degrees')
FROM ST_MakeEmptyRaster(40, 30, 2.2, 48.9, 0.01, -0.005, 0, 0, 4326) grid;

-- ---- Covariates in ----

-- A checkerboard of 0 and 1, whose coefficient is the logarithm of a ratio of two intensities.
CREATE TABLE board AS
SELECT name, ST_MapAlgebra(ST_AddBand(ST_MakeEmptyRaster(60, 30, longitude - 0.4503, latitude + 0.0452, 0.015, -0.003,
                                                         0, 0, 4326), '8BUI'::text, 0, NULL),
                           1, '8BUI', '([rast.x] / 2 + [rast.y] / 3) % 2') AS rast
FROM site WHERE name <> 'the pole';
UPDATE board SET rast = ST_SetBandNoDataValue(rast, 1, NULL);
CREATE TABLE square AS
SELECT name, value, ST_Transform(ST_Segmentize(cell, 0.002), srid) AS flat
FROM board JOIN site USING (name), pixels(rast);
CREATE TABLE truth AS
SELECT name, sum((2 * value - 1) * ln(n / size)) AS log_ratio
FROM (SELECT name, value, sum(ST_Area(ST_Intersection(s.flat, a.flat))) AS size
      FROM square s JOIN area a USING (name) GROUP BY 1, 2) sizes
JOIN (SELECT name, value, count(*) AS n FROM square s JOIN place p USING (name)
      WHERE ST_Intersects(s.flat, p.flat) GROUP BY 1, 2) counts USING (name, value) GROUP BY name;
CREATE TABLE fit AS
SELECT name, pp_fit(geog, 'z', ARRAY[pp_raster_covariate('z', rast)])::text::pp_model AS model
FROM town JOIN board USING (name);

SELECT is_close(estimate, log_ratio, 0.001 * std_error, 'a raster in degrees: ' || name)
FROM fit JOIN truth USING (name), pp_coef(model) WHERE term = 'z';
SELECT is_close(estimate, log_ratio, 0.001 * std_error, 'zones in degrees')
FROM truth, (SELECT pp_zone_covariate('z', array_agg(cell), array_agg(value::text)) FROM board, pixels(rast)
             WHERE name = 'Paris' AND ST_Intersects(cell, pp_region(paris()))) c(zones),
     pp_coef(pp_fit(paris(), 'z', ARRAY[zones]))
WHERE name = 'Paris' AND term = 'z1';
SELECT is_close(a.estimate / b.estimate, 1, 1e-3, 'the distance to features: ' || name)
FROM town JOIN site USING (name),
     ST_SetSRID('GEOMETRYCOLLECTION(LINESTRING(-9000 -2000, 9000 1000), POINT(0 3000),
                 POLYGON((-5000 1000, 1000 1500, -4000 3000, -5000 1000)))'::geometry, srid) features,
     pp_coef(pp_fit(geog, 'd', ARRAY[pp_distance_covariate('d', ST_Transform(ST_Segmentize(features, 100), 4326))])) a
JOIN pp_coef(pp_fit(flat, 'd', ARRAY[pp_distance_covariate('d', features)])) b USING (term)
WHERE term = 'd';
SELECT is(max(value), 0::float8, 'a polygon that covers the world is everywhere: ' || name)
FROM town, pixels(pp_distance_raster(ST_MakeEnvelope(-180, -90, 180, 90, 4326), pp_region(geog), 3000))
GROUP BY name;
SELECT is_close(max(abs(value / pp_predict_at(model, centre) - 1)), 0, 1e-12, 'predictions agree: ' || name)
FROM fit, pixels(pp_predict(model, 2000)) GROUP BY name;
SELECT is_close(pp_expected_count(model, pp_region(geog)), 600, 0.01, 'and add up to the count: ' || name)
FROM fit JOIN town USING (name);
SELECT ok(bool_and(ST_Value(rast, 1, p.geom) = 1) AND count(*) > 1000, 'simulation follows a raster')
FROM board, pp_points(pp_sim_poisson(pp_region(paris()), ST_MapAlgebra(rast, 1, '64BF', '[rast] * 3e-5'), seed => 1)) p
WHERE name = 'Paris';
SELECT is_close(min(area) / max(area), 1, 1e-3, 'quantile tiles')
FROM pp_quadrat_counts(paris(), tiles => pp_quantile_tiles('x', pp_region(paris()), 3));
SELECT is_close(a.estimate / b.estimate, 1, 1e-3, 'a model serves a pattern with a plane of its own')
FROM town, ST_MakeEnvelope(2.2, 48, 2.33, 49, 4326) west,
     pp_k_inhom(pp_subset(geom, west), model => pp_fit(geom, 'x'), r => '{700}', renormalise => false) a,
     pp_k_inhom(pp_subset(flat, ST_Transform(ST_Segmentize(west, 0.01), 990001)), model => pp_fit(flat, 'x'),
                r => '{700}', renormalise => false) b
WHERE name = 'Paris';

SELECT finish();
ROLLBACK;
