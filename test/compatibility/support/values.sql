-- Fills the tables of stored.sql with a small value of every form that each type has.
SET client_min_messages = error;

-- Half of the redwood seedlings, on 100 m of a UTM zone, where a model's
-- basis is far from its formula's columns.
CREATE TEMP TABLE site AS
SELECT id, ST_SetSRID(ST_MakePoint(5e5 + 100 * ST_X(geom), 4000100 + 100 * ST_Y(geom)), 32617) AS geom,
       (ARRAY['oak', 'Ésche, "tall"'])[1 + id % 2] AS type, sqrt(id) AS mark,
       timestamptz '2020-01-01 00:00+00' + id * interval '1 day 0.000001 s' AS at
FROM sample_point WHERE dataset = 'redwood' AND id % 4 < 2;

CREATE TEMP TABLE place AS
SELECT box, holed, ST_Transform(holed, 4326) AS lonlat,
       ST_3DMakeBox(ST_MakePoint(5e5, 4e6, -1), ST_MakePoint(500100, 4000100, 9)) AS cuboid,
       tstzrange '(2020-01-01 00:00+00, 2020-04-01 00:00+00]' AS period
FROM ST_MakeEnvelope(5e5, 4e6, 500100, 4000100, 32617) box,
     ST_SetSRID(ST_Translate('MULTIPOLYGON(((0 0, 100 0, 100 90, 60 100, 0 100, 0 0), (5 5, 15 5, 9 12, 5 5)),
                                           ((110 0, 120 0, 115 9, 110 0)))', 5e5, 4e6), 32617) holed;

INSERT INTO stored.pointpattern
SELECT form.* FROM (
    SELECT pp_pattern(geom, box) AS plain,
           pp_pattern(geom, holed) AS holed,
           pp_pattern(id + 9007199254740992, geom, box) AS ids,
           pp_pattern(geom, box, type) AS types,
           pp_pattern(geom, box, NULL::text, mark) AS marks,
           pp_pattern(id, geom, holed, nullif(type, 'oak'), nullif(mark, 2)) AS nulls,
           pp_pattern(id, ST_Transform(geom, 4326), lonlat, type, mark) AS lonlat,
           pp_pattern(ST_Transform(geom, 4326)::geography, lonlat::geography) AS geography,
           pp_pattern_3d(id, ST_Force3DZ(geom, mark), cuboid, type, mark) AS solid,
           pp_pattern_st(id, geom, holed, at, period, type, mark) AS timed,
           pp_pattern_st(ST_Transform(geom, 4326), lonlat, at, period) AS timed_lonlat,
           pp_pattern(NULL::geometry, box) AS empty,
           pp_pattern(NULL::geometry, lonlat) AS empty_lonlat,
           pp_pattern_3d(NULL::geometry, cuboid) AS empty_solid,
           pp_pattern_st(NULL::geometry, box, at, period) AS empty_timed
    FROM site, place) p,
LATERAL (VALUES ('plain', plain), ('holed', holed), ('ids', ids), ('types', types), ('marks', marks),
                ('nulls', nulls), ('lonlat', lonlat), ('geography', geography), ('3d', solid),
                ('timed', timed), ('timed lonlat', timed_lonlat), ('empty', empty),
                ('empty lonlat', empty_lonlat), ('empty 3d', empty_solid), ('empty timed', empty_timed)) form;

-- Format 2: every kind of column, with and without roles, in every space.
INSERT INTO stored.pointpattern
SELECT form.* FROM (
    SELECT pp_pattern_rows(geom, holed, r) AS flat, pp_pattern_rows(ST_Transform(geom, 4326), lonlat, r) AS degrees,
           pp_pattern_rows(ST_Force3DZ(geom, id / 9.0), cuboid, r) AS solid,
           pp_pattern_rows(ST_Force3DZ(geom, id / 9.0), cuboid, (SELECT t FROM (SELECT at) t)) AS moving,
           pp_pattern_rows(NULL::geometry, box, r) AS empty, period
    FROM (SELECT id, geom, at, nullif(type, 'oak') AS species, nullif(mark, 2) AS "größe", nullif(id % 12, 5) AS plot,
                 CASE WHEN id > 9 THEN at END AS felled, NULL::text AS void FROM site) r, place
    GROUP BY period) p,
LATERAL (VALUES ('columns', flat), ('columns timed', pp_use(flat, 'species', 'größe', 'at', period)),
                ('columns of integers', pp_use(flat, 'plot', 'plot')), ('columns lonlat', degrees),
                ('columns 3d', solid), ('3d timed', pp_use(moving, at => 'at')), ('empty columns', empty)) form;

INSERT INTO stored.pp_covariate
SELECT form.* FROM place,
     ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(3, 2, 499990, 4000110, 45, -60, 0, 0, 32617), '32BF'::text, 0, -1),
                  1, 1, 1, '{{1.5, 4, 2}, {7, 3.25, 5}}'::float8[]) rast,
LATERAL (VALUES
    ('raster', pp_raster_covariate('height', rast)),
    ('raster with a gap', pp_raster_covariate('gappy', ST_SetValue(rast, 1, 1, -1))),
    ('distance', pp_distance_covariate('road', ST_SetSRID(ST_Translate(
        'GEOMETRYCOLLECTION(POINT(70 70), LINESTRING(0 30, 50 45, 100 20), POLYGON((5 80, 15 80, 9 95, 5 80)))',
        5e5, 4e6), 32617))),
    ('zones', pp_zone_covariate('soil', ARRAY[ST_Translate(box, 0, 95), ST_Translate(box, 55, 0), box],
                                ARRAY[NULL, 'tourbe séchée', 'clay'])),
    ('lonlat distance', pp_distance_covariate('well', ST_Centroid(lonlat)))) form;

INSERT INTO stored.pp_interaction VALUES
    ('strauss', pp_strauss(10, 1 / 3.0)),
    ('strauss to be fitted', pp_strauss(10)),
    ('hardcore', pp_hardcore(1.1)),
    ('strauss_hard', pp_strauss_hard(10, 1.1, 1.2)),
    ('softcore', pp_softcore(0.5, 4)),
    ('diggle_gratton', pp_diggle_gratton(1.1, 10, 1.5)),
    ('dgs', pp_dgs(3)),
    ('pair_piece', pp_pair_piece('{5, 10}', '{0.2, 0.7}')),
    ('fiksel', pp_fiksel(10, 1.1, 0.3, -1)),
    ('lennard_jones', pp_lennard_jones(4, 0.5)),
    ('geyer', pp_geyer(10, 2, 1.5)),
    ('sat_piece', pp_sat_piece('{5, 10}', '{1, 2}', '{0.5, 1.3}')),
    ('area_interaction', pp_area_interaction(5, 3)),
    ('ord_threshold', pp_ord_threshold(100, 0.5)),
    ('multi_strauss', pp_multi_strauss(ARRAY['oak', 'Ésche, "tall"'], '{{8, 9}, {9, NULL}}'));

INSERT INTO stored.pp_covariance_model
SELECT family, pp_covariance(family, 100 / 3.0, 2.5, 0.1, smoothness)
FROM (VALUES ('exponential', NULL), ('gaussian', NULL), ('spherical', NULL), ('circular', NULL),
             ('matern', 0.8), ('power', 1.3), ('thin_plate', NULL)) f (family, smoothness)
UNION ALL
SELECT 'fitted', pp_fit_variogram(pattern) FROM sample WHERE dataset = 'meuse';

CREATE TEMP VIEW given AS
SELECT (SELECT value FROM stored.pointpattern WHERE name = 'plain') AS plain,
       (SELECT value FROM stored.pointpattern WHERE name = 'types') AS types,
       (SELECT value FROM stored.pointpattern WHERE name = 'holed') AS holed,
       (SELECT value FROM stored.pointpattern WHERE name = 'lonlat') AS lonlat,
       ARRAY(SELECT value FROM stored.pp_covariate WHERE name !~ 'lonlat' ORDER BY name) AS covariates,
       ARRAY(SELECT value FROM stored.pp_covariate WHERE name ~ 'lonlat') AS lonlat_covariates;

-- A stored model parses its formula and builds its basis again, so these use all of the grammar.
INSERT INTO stored.pp_model
SELECT 'poisson ' || formula, pp_fit(plain, formula, covariates)
FROM given, unnest(ARRAY[
    '1', 'y + x', 'polynom(x, y, 3)', 'harmonic(x, y, 2)', '(road + height + x)^2 - road:x',
    'log(road + 1) + sqrt(height) + abs(x - 500040) + exp(-road / 20)', 'x + I(2 * x) + y',
    'soil / road', 'soil - 1', 'I(height > 3 & !(x <= 500020) | soil == "clay")', '`gappy`',
    'I(x < 500002)', 'y + offset(log(height))']) formula
UNION ALL
SELECT form.* FROM given, LATERAL (VALUES
    ('poisson holed', pp_fit(holed, 'x * y')),
    ('poisson lonlat', pp_fit(lonlat, 'x + well', lonlat_covariates)),
    ('poisson columns', pp_fit((SELECT value FROM stored.pointpattern WHERE name = 'columns of integers'), 'type + x')),
    ('poisson typed', pp_fit(types, 'type * x')),
    ('pixels logit', pp_fit_pixels(plain, 'x + height', covariates, 5)),
    ('pixels cloglog', pp_fit_pixels(plain, 'x + height', covariates, 5, 'cloglog')),
    ('gibbs huang-ogata', pp_fit(plain, '1', NULL, pp_strauss(2.5), 'huang-ogata', 1)),
    ('gibbs typed', pp_fit(types, 'type', NULL, (SELECT value FROM stored.pp_interaction WHERE name ~ 'multi')))
) form
UNION ALL
SELECT 'cluster ' || family, pp_fit_cluster(seedlings, family, 'x')
FROM (SELECT pp_pattern(ST_SetSRID(ST_Affine(geom, 100, 0, 0, 100, 5e5, 4000100), 32617), box) AS seedlings
      FROM sample_point, place WHERE dataset = 'redwood') p,
     unnest('{thomas, matern, cauchy, lgcp}'::text[]) family
UNION ALL
SELECT 'cluster unclear', pp_fit_cluster(plain) FROM given
UNION ALL
SELECT 'gibbs ' || split_part(interaction::text, '(', 1), pp_fit(plain, 'x', NULL, interaction)
FROM given, unnest(ARRAY[
    pp_strauss(2.5), pp_hardcore(), pp_strauss_hard(10, 1.1), pp_softcore(0.3), pp_diggle_gratton(1.1, 3),
    pp_dgs(3), pp_pair_piece('{1, 10}'), pp_fiksel(10, 1.1, 0.3), pp_lennard_jones(), pp_geyer(10, 2),
    pp_sat_piece('{5, 10}', '{1, 2}'), pp_area_interaction(5), pp_ord_threshold(100)]) interaction;

INSERT INTO stored.pp_partial
SELECT form.* FROM (
    SELECT pp_quadrat_partial(geom, holed, 3, 2) AS quadrats,
           pp_quadrat_partial(ST_Transform(geom, 4326), lonlat, 3, 2) AS quadrats_lonlat,
           pp_density_partial(geom, holed, 8, 20) AS shares,
           pp_density_partial(geom, holed, 25, 20) AS pixels,
           pp_density_partial(geom, box, 90, 5) AS lattice,
           pp_density_partial(ST_Transform(geom, 4326), lonlat, 25, 20) AS density_lonlat
    FROM site, place) p,
LATERAL (VALUES ('quadrats', quadrats), ('quadrats lonlat', quadrats_lonlat), ('density shares', shares),
                ('density pixels', pixels), ('density lattice', lattice),
                ('density lonlat', density_lonlat)) form
UNION ALL
SELECT 'k ' || correction, pp_k_partial(geom, holed, holed, 20, 4, correction)
FROM site, place, unnest(enum_range(NULL::pp_correction)) correction GROUP BY correction
UNION ALL
SELECT 'tile west', pp_k_partial(geom, box, ST_Translate(box, -50, 0), 20, 4, 'isotropic') FROM site, place
UNION ALL
SELECT 'tile east', pp_k_partial(geom, box, ST_Translate(box, 50, 0), 20, 4, 'isotropic') FROM site, place
UNION ALL
SELECT 'unfinished', pp_k_partial_add(NULL, geom, box, box, 20, 4, 'border') FROM site, place WHERE id = 1;
