-- Small sound inputs of every kind, from which the fuzzers start.
SET client_min_messages = error;
CREATE SCHEMA fuzz;

CREATE TABLE fuzz.region (name text, geom geometry);
INSERT INTO fuzz.region VALUES
    ('rectangle', 'POLYGON((0 0, 100 0, 100 80, 0 80, 0 0))'),
    ('parts', 'MULTIPOLYGON(((0 0, 60 5, 50 40, 55 80, 0 70, 0 0), (10 10, 25 12, 15 20, 10 10)),
                            ((65 2, 100 5, 90 80, 65 2)))'),
    ('lonlat', 'SRID=4326;POLYGON((10 50, 10.001 50, 10.0008 50.0008, 10 50.0007, 10 50))');

CREATE TABLE fuzz.point AS
SELECT name, region.geom AS region, i, dump.geom, (ARRAY['a', 'b', 'é'])[i % 5 % 3 + 1] AS type,
       nullif(i % 7, 6) + 0.5 AS mark
FROM fuzz.region, ST_Dump(ST_GeneratePoints(geom, 12, 1)) dump, LATERAL (SELECT path[1] AS i) place;

CREATE TABLE fuzz.pattern AS
SELECT name, kind, pattern
FROM (SELECT name, pp_pattern(geom, region) AS bare, pp_pattern(i, geom, region, type, mark) AS marked,
             pp_pattern(geom, region) FILTER (WHERE i = 1) AS single,
             pp_pattern_st(geom, region, to_timestamp(i), tstzrange(to_timestamp(0), to_timestamp(20)),
                           type, mark) AS timed,
             pp_pattern_rows(geom, region, r) AS wide
      FROM fuzz.point, LATERAL (SELECT i AS id, type AS label, mark AS size, nullif(i % 4, 3) AS plot, to_timestamp(i) AS seen) r
      GROUP BY name) made,
     LATERAL (VALUES ('bare', bare), ('marked', marked), ('single', single), ('timed', timed),
                     ('empty', pp_thin(timed, 0::float8, 1)), ('columns', wide),
                     ('roles', pp_use(wide, 'label', 'size', 'seen')), ('integers', pp_use(wide, 'plot', 'plot')),
                     ('empty columns', pp_thin(pp_use(wide, 'label'), 0::float8, 1))) kinds (kind, pattern)
UNION ALL
SELECT 'box', 'marked', pp_pattern_3d(ST_Force3DZ(geom, i * 17 % 59), 'BOX3D(0 0 0, 100 80 60)', type, mark)
FROM fuzz.point WHERE name = 'rectangle'
UNION ALL
SELECT 'box', 'timed',
       pp_use(pp_pattern_rows(ST_Force3DZ(geom, i * 17 % 59), 'BOX3D(0 0 0, 100 80 60)', ROW(to_timestamp(i))), at => 'f1')
FROM fuzz.point WHERE name = 'rectangle';

CREATE TABLE fuzz.raster AS
SELECT pixel_type AS name,
       ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(3, 2, 0, 80, 34, -40, 0, 0), pixel_type, 0, nodata),
                    1, 1, 1, ARRAY[[1, 0, 3], [2, 1, 0.01]]::float8[]) AS rast
FROM (VALUES ('1BB', NULL), ('4BUI', 3), ('8BSI', NULL), ('8BUI', 0), ('16BSI', NULL), ('16BUI', 2),
             ('32BSI', NULL), ('32BUI', NULL), ('32BF', 3), ('64BF', NULL)) types (pixel_type, nodata);
INSERT INTO fuzz.raster
SELECT variant.* FROM fuzz.raster, LATERAL (VALUES
    ('skewed', ST_SetGeoReference(rast, -30, 110, 60, -70, 3, 2)),
    ('two bands', ST_AddBand(rast, '8BUI'::text, 1)),
    ('lonlat', ST_SetSRID(ST_SetGeoReference(rast, 9.9999, 50.0009, 0.0004, -0.0005, 0, 0), 4326))) variant
WHERE name = '64BF';

CREATE TABLE fuzz.geometry (geom geometry);
INSERT INTO fuzz.geometry
SELECT geom FROM fuzz.region
UNION ALL SELECT ST_Collect(geom ORDER BY i) FROM fuzz.point GROUP BY name
UNION ALL VALUES
    ('POINT ZM (1 2 3 4)'::geometry), ('POINT EMPTY'), ('LINESTRING M (5 5 0, 50 60 1, 90 10 2)'),
    ('TIN(((0 0 0, 0 80 0, 100 0 0, 0 0 0)))'),
    ('SRID=4326;POLYGON((170 -10, -170 -10, -170 10, 170 10, 170 -10))'),
    ('SRID=4326;POLYGON((-180 80, 180 80, 180 90, -180 90, -180 80))'),
    ('GEOMETRYCOLLECTION(POINT(80 70), LINESTRING(5 5, 50 60), POLYGON((60 5, 90 5, 70 30, 60 5)))');

CREATE TABLE fuzz.covariate AS
SELECT name, CASE WHEN name = 'lonlat' THEN name ELSE 'rectangle' END AS region,
       pp_raster_covariate('z', rast) AS covariate
FROM fuzz.raster WHERE name IN ('8BUI', '64BF', 'skewed', 'lonlat')
UNION ALL
SELECT 'distance', 'rectangle', pp_distance_covariate('z', geom)
FROM fuzz.geometry WHERE GeometryType(geom) = 'GEOMETRYCOLLECTION'
UNION ALL VALUES
    ('lonlat distance', 'lonlat', pp_distance_covariate('z', 'SRID=4326;LINESTRING(10 50, 10.0005 50.0004)')),
    ('zones', 'rectangle', pp_zone_covariate('z', ARRAY[
        'POLYGON((0 0, 100 0, 0 80, 0 0))', 'POLYGON((100 0, 100 80, 0 80, 100 0))']::geometry[], '{low, high}'));

CREATE TABLE fuzz.interaction AS
SELECT unnest(ARRAY[
    pp_strauss(20, 0.5), pp_hardcore(1), pp_strauss_hard(20, 1, 0.5), pp_softcore(0.5, 2),
    pp_diggle_gratton(1, 20, 1), pp_dgs(5), pp_pair_piece('{15, 25}', '{0.5, 0.8}'), pp_fiksel(20, 1, 0.1, -1),
    pp_lennard_jones(3, 1), pp_geyer(12, 2, 1.2), pp_sat_piece('{8, 12}', '{1, 2}', '{0.5, 1.2}'),
    pp_area_interaction(6, 1.5), pp_ord_threshold(60, 0.5),
    pp_multi_strauss('{a, b, é}', array_fill(25, '{3, 3}'), array_fill(0.5, '{3, 3}'), array_fill(0.8, '{3, 3}')),
    pp_strauss(20), pp_hardcore(), pp_geyer(12, 2), pp_softcore(0.5), pp_lennard_jones(),
    pp_multi_strauss('{a, b, é}', array_fill(25, '{3, 3}'))]) AS interaction;

CREATE TABLE fuzz.covariance AS
SELECT pp_covariance(family, 30, 4, 1, smoothness) AS covariance
FROM (VALUES ('exponential', NULL), ('gaussian', NULL), ('spherical', NULL), ('circular', NULL),
             ('matern', 1.5), ('power', 1)) families (family, smoothness);

CREATE TABLE fuzz.model AS
SELECT model FROM fuzz.pattern, unnest(ARRAY[
    pp_fit(pattern, 'x + y'), pp_fit(pattern, interaction => pp_strauss(20)), pp_fit_cluster(pattern)]) model
WHERE name <> 'box' AND kind IN ('bare', 'empty')
UNION ALL
SELECT model FROM fuzz.pattern, unnest(ARRAY[
    pp_fit(pattern, 'type * x + offset(y / 100)'), pp_fit(pattern, 'I(x < 50) + harmonic(x, y, 1)'),
    pp_fit_pixels(pattern, 'x', pixel_size => 10), pp_fit_pixels(pattern, 'y', NULL, 10, 'cloglog'),
    pp_fit_cluster(pattern, 'matern', 'x'), pp_fit_cluster(pattern, 'cauchy', statistic => 'pcf'),
    pp_fit_cluster(pattern, 'lgcp'),
    pp_fit(pattern, interaction => pp_strauss(20), method => 'huang-ogata', seed => 1)]) model
WHERE name = 'rectangle' AND kind = 'marked'
UNION ALL
SELECT pp_fit(pattern, 'type') FROM fuzz.pattern WHERE name = 'rectangle' AND kind IN ('roles', 'integers')
UNION ALL
SELECT pp_fit(pattern, 'z', ARRAY[covariate])
FROM fuzz.covariate JOIN fuzz.pattern ON pattern.name = region AND kind = 'bare'
UNION ALL
SELECT pp_fit(pattern, interaction => interaction)
FROM fuzz.interaction, fuzz.pattern
WHERE name = 'rectangle' AND kind = CASE WHEN interaction::text ~ 'multi' THEN 'marked' ELSE 'bare' END;

CREATE TABLE fuzz.partial AS
SELECT unnest(partials) AS partial
FROM (SELECT ARRAY[pp_quadrat_partial(geom, region, 3, 2),
                   pp_density_partial(geom, region, 10, 30), pp_density_partial(geom, region, 20, 15),
                   pp_density_partial(geom, region, 200, 8),
                   pp_k_partial(geom, region, ST_Envelope(region), 20, 3, 'border'),
                   pp_k_partial(geom, region, ST_Envelope(region), 20, 3, 'translation')] AS partials
      FROM fuzz.point GROUP BY name) made
UNION ALL
SELECT pp_k_partial_add(NULL, geom, region, ST_Envelope(region), 20, 3, 'isotropic')
FROM fuzz.point WHERE i = 1;

-- As they are sent, so each ends in its checksum.
CREATE TABLE fuzz.stored AS
SELECT 'pointpattern'::regtype AS type, pp_pattern_send(pattern) AS bytes FROM fuzz.pattern
UNION ALL SELECT 'pp_covariate', pp_covariate_send(covariate) FROM fuzz.covariate
UNION ALL SELECT 'pp_model', pp_model_send(model) FROM fuzz.model WHERE model IS NOT NULL
UNION ALL SELECT 'pp_partial', pp_partial_send(partial) FROM fuzz.partial
UNION ALL SELECT 'pp_interaction', pp_interaction_send(interaction) FROM fuzz.interaction
UNION ALL SELECT 'pp_covariance_model', pp_covariance_model_send(covariance) FROM fuzz.covariance;

CREATE VIEW fuzz.seed (target, bytes) AS
SELECT 'stored', substring(bytes FOR length(bytes) - 4) FROM fuzz.stored
UNION ALL SELECT 'stored', convert_to(interaction::text, 'UTF8') FROM fuzz.interaction
UNION ALL SELECT 'stored', convert_to(covariance::text, 'UTF8') FROM fuzz.covariance
UNION ALL SELECT 'wkb', ST_AsEWKB(geom) FROM fuzz.geometry
UNION ALL SELECT 'wkb', ST_AsBinary(geom, 'XDR') FROM fuzz.geometry
UNION ALL SELECT 'raster', ST_AsBinary(rast) FROM fuzz.raster
UNION ALL SELECT 'formula', convert_to(formula, 'UTF8') FROM unnest(ARRAY[
    '1', '~ x + y - 1', '0 + f', 'type * x', 'f:type + d', '(x + y + d)^2 - x:y', 'f / x', 'x %in% f', '.',
    'polynom(x, y, 3)', 'polynom(d, 2):f', 'harmonic(x, y, 2)', 'log(d + 1) + sqrt(abs(x - 50))',
    'offset(exp(-d / 1e2)) + `x`', 'I(x^2 * -y / 2.5)', 'I(x < 50 & !(y >= 20) | d != 0)', 'factor(f)',
    $$I(f == 'west') + I(type != "a")$$]) formula;
