-- Good and awkward values for the arguments of every function; see every_call.sql. Each value is an
-- expression on one row of `fixture`. In an aggregate it may also use i, the number of the row.

CREATE FUNCTION spot(i int) RETURNS geometry LANGUAGE sql IMMUTABLE
RETURN ST_Point(500000 + (i * i * 37 + i * 11) % 97 + i / 31::float8, 4000001 + (i * i * i * 5 + i * 29) % 73, 32617);
CREATE FUNCTION kind(i int) RETURNS text LANGUAGE sql IMMUTABLE RETURN (ARRAY['a', 'b'])[i % 2 + 1];
CREATE FUNCTION filled(rast raster, value float8, nodata float8 DEFAULT NULL) RETURNS raster LANGUAGE sql
RETURN ST_AddBand(ST_MakeEmptyRaster(rast), '64BF'::text, value, nodata);

CREATE TABLE fixture AS
SELECT name AS site, srid, region, spots, ST_Collect(spots) AS points, pattern, timed,
       ST_MakeLine(spots[1:4]) AS lines, pp_hex_tiles(region, 40) AS tiles, rast,
       pp_raster_covariate('z', rast) AS covariate, pp_fit(pattern) AS smaller, pp_fit(pattern, 'x') AS model,
       pp_fit(pattern, interaction => pp_strauss(8)) AS gibbs,
       pp_fit(pattern, interaction => pp_multi_strauss('{a, b}', '{{12, 12}, {12, 12}}')) AS typed_gibbs,
       'BOX3D(500000 4000000 0, 500100 4000080 60)'::box3d AS box,
       ARRAY(SELECT pp_k(pattern, 20, 2)) AS curves, ARRAY(SELECT pp_variogram(pattern, 60, 3)) AS bins,
       ARRAY(SELECT pp_envelope(pattern, 'K', 3, rmax => 20, steps => 2, seed => 1)) AS bands,
       quadrat_partial, density_partial, k_partial
FROM (VALUES ('plane', 32617), ('lonlat', 4326)) sites (name, srid),
     ST_Transform(ST_MakeEnvelope(500000, 4000000, 500100, 4000080, 32617), srid) region,
     LATERAL (SELECT array_agg(geom ORDER BY i) AS spots, pp_pattern(geom, region, kind(i), i % 7 + 1) AS pattern,
                     pp_pattern_st(geom, region, to_timestamp(i), tstzrange(to_timestamp(0), to_timestamp(40)),
                                   kind(i), i % 7 + 1) AS timed,
                     pp_quadrat_partial(geom, region, 2, 2) AS quadrat_partial,
                     pp_density_partial(geom, region, 20, 20) AS density_partial,
                     pp_k_partial(geom, region, ST_Envelope(region), 20, 4, 'isotropic') AS k_partial
              FROM generate_series(1, 24) i, ST_Transform(spot(i), srid) geom) made,
     pp_density(pattern, 40, pixel_size => 20) rast;

INSERT INTO fixture
SELECT (json_populate_record(fixture, json_build_object('site', 'box', 'pattern', solid))).*
FROM fixture, LATERAL (SELECT pp_pattern_3d(ST_Force3DZ(spot(i), i * 17 % 59), box, kind(i), i % 7 + 1) AS solid
                    FROM generate_series(1, 24) i) made
WHERE site = 'plane';

-- The first row that fits an argument's name, type and function gives its good value. One with a
-- default is passed only while it is varied, unless it is `always` needed to keep the call short.
-- `context` has what other arguments must then be. Booleans and words that have a default need no row.
CREATE TABLE good (rank serial, names text, type regtype, functions text DEFAULT '.', value text,
                   always boolean DEFAULT false, context jsonb DEFAULT '{}');
INSERT INTO good (names, type, functions, value, always) VALUES
    ('steps', 'int', '.', '4', true),
    ('steps', 'bigint', '.', '200', true),
    ('pixel_size', 'float8', '.', '20', true),
    ('nsim', 'int', 'report', '19', true),
    ('nsim', 'int', '.', '3', true),
    ('nx', 'int', '.', '2', true),
    ('seed', 'bigint', '^(?!pp_fit$)', '1', true),
    ('spacing', 'float8', 'pp_(f|j|hazard|foxall|contact)$', '10', true),
    ('radius', 'float8', 'neighbourhood', '15', true),
    ('k', 'int', 'clutter', '3', true),
    ('region', 'geometry', 'distance_raster', 'region', true),
    ('covariance', 'pp_covariance_model', 'krige', $$pp_covariance('exponential', 30, 4, 1)$$, true),
    ('statistic', 'text', 'pp_local$', $$'K'$$, true);
INSERT INTO good (names, type, functions, value, context) VALUES
    ('r', 'float8[]', 'piece', $$'{5, 10}'$$, '{}'),
    ('r', 'float8[]', 'multi_strauss', $$'{{5, 9}, {9, 5}}'$$, '{}'),
    ('h|gamma', 'float8[]', 'multi_strauss', $$'{{0.5, 1}, {1, 0.5}}'$$, '{}'),
    ('r', 'float8[]', '.', $$'{5, 20}'$$, '{"steps": null}'),
    ('align', 'raster', '.', 'rast', '{"pixel_size": null}'),
    ('tiles', 'geometry[]', '.', 'tiles', '{"nx": null}'),
    ('k', 'int', 'neighbourhood', '2', '{"radius": null}'),
    ('bandwidth', 'float8', 'envelope|all_types|variance|local', '4', '{"statistic": "''pcf''"}'),
    ('spacing', 'float8', 'envelope|all_types|variance', '10', '{"statistic": "''J''"}'),
    ('sigma', 'float8', 'envelope|all_types', '30', '{"statistic": "''K_inhom''"}'),
    ('model', 'pp_model', 'all_types', 'model', '{"statistic": "''K_inhom''"}'),
    ('intensity', 'raster', 'envelope', 'rast', '{"statistic": "''K_inhom''"}'),
    ('renormalise', 'boolean', 'envelope', 'true', '{"statistic": "''K_inhom''"}'),
    ('test_function', 'text', 'envelope', $$'product'$$, '{"statistic": "''mark_correlation''", "null_model": "''labels''"}'),
    ('pooled', 'boolean', '.', 'true', '{"from_type": "''a''", "to_type": "''b''"}'),
    ('from_type', 'text', 'connection', $$'a'$$, '{"to_type": "''b''"}'),
    ('from_type|to_type', 'text', 'interaction_curve', $$'a'$$,
     '{"model": "typed_gibbs", "from_type": "''a''", "to_type": "''b''"}'),
    ('to_type', 'text', '^(?!pp_nn)', $$'b'$$, '{"from_type": "''a''"}'),
    ('control', 'text', '.', $$'b'$$, '{"type": "''a''"}'),
    ('patterns', 'pointpattern[]', 'envelope', 'ARRAY[pattern, pp_relabel(pattern, 1), pp_relabel(pattern, 2)]', '{"nsim": null, "seed": null}'),
    ('smoothness', 'float8', '.', '1.5', '{"family": "''matern''"}'),
    ('power', 'float8', '.', '2', '{"method": "''idw''"}'),
    ('sigma_y', 'float8', '.', '20', '{"sigma": "30"}'),
    ('covariates', 'pp_covariate[]', '.', 'ARRAY[covariate]', '{"formula": "''z''"}'),
    ('method', 'text', 'pp_fit$', $$'mpl'$$, '{"interaction": "pp_strauss(8)"}'),
    ('seed', 'bigint', 'pp_fit$', '1', '{"interaction": "pp_strauss(8)", "method": "''huang-ogata''"}'),
    ('period', 'tstzrange', 'pp_use', 'tstzrange(to_timestamp(0), to_timestamp(20))', '{"pattern": "timed"}'),
    ('at', 'text', 'pp_use', $$'at'$$, '{"pattern": "timed"}'),
    ('type', 'text', 'pp_predict', $$'a'$$, '{"model": "pp_fit(pattern, ''type'')"}');
INSERT INTO good (names, type, functions, value) VALUES
    ('pattern', 'pointpattern', '_st$|_st_|period', 'timed'),
    ('pattern', 'pointpattern', 'pp_check', 'pp_superimpose(ARRAY[pattern, pattern])'),
    ('pattern', 'pointpattern', 'pp_box', $$odd('box', 'two points')$$),
    ('model', 'pp_model', 'interaction_curve', 'gibbs'),
    ('partial', 'pp_partial', 'pp_[kl]$', 'k_partial'),
    ('partial', 'pp_partial', 'density', 'density_partial'),
    ('type', 'text', 'pp_use', $$'type'$$),
    ('mark', 'text', 'pp_use', $$'mark'$$),
    ('geom', 'geometry', '_3d$|_rows$', 'ST_Force3DZ(spots[i], i)'),
    ('geom', 'geometry', 'predict_at', 'spots[1]'),
    ('r', 'float8', 'pp_(pool|envelope_agg)$', 'i % 3'),
    ('r', 'float8', 'pp_plot$', 'i'),
    ('kappa', 'float8', 'softcore|gratton|fiksel', '0.5'),
    ('kernel', 'text', 'neyman', $$'cauchy'$$),
    ('kind', 'text', 'envelope_agg', $$'global'$$),
    ('correction', 'text', 'pp_(plot|pool)$', $$'none'$$),
    ('family', 'text', 'pp_covariance$', $$'exponential'$$),
    ('p', 'float8', 'fit_cluster', '2'),
    ('n', 'int', 'quantile', '2'),
    ('types', 'text[]', 'make_pattern', $$array_fill('a'::text, '{24}')$$),
    ('interaction', 'pp_interaction', 'pp_fit$', 'pp_strauss(8)');
INSERT INTO good (names, type, value) VALUES
    ('pattern', 'pointpattern', 'pattern'),
    ('patterns', 'pointpattern[]', 'ARRAY[pattern, pattern]'),
    ('model|larger', 'pp_model', 'model'),
    ('smaller', 'pp_model', 'smaller'),
    ('covariate', 'pp_covariate', 'covariate'),
    ('covariance', 'pp_covariance_model', $$pp_covariance('exponential', 30, 4, 1)$$),
    ('interaction', 'pp_interaction', 'pp_strauss(8, 0.5)'),
    ('interactions', 'pp_interaction[]', 'ARRAY[pp_strauss(6), pp_strauss(9)]'),
    ('partial', 'pp_partial', 'quadrat_partial'),
    ('correction', 'pp_correction', $$'isotropic'$$),
    ('curve', 'pp_curve', 'curves[i % 3 + 1]'),
    ('band', 'pp_band', 'bands[i % 3 + 1]'),
    ('bin', 'pp_variogram_bin', 'bins[i % 3 + 1]'),
    ('geom', 'geometry', 'spots[i]'),
    ('geom', 'geography', 'ST_Transform(spots[i], 4326)'),
    ('region|area', 'geometry', 'region'),
    ('region', 'geography', 'ST_Transform(region, 4326)'),
    ('tile', 'geometry', 'ST_Envelope(region)'),
    ('points|locations', 'geometry', 'points'),
    ('lines|features', 'geometry', 'lines'),
    ('zones', 'geometry[]', 'tiles[1:2]'),
    ('box', 'box3d', 'box'),
    ('rast|raster|intensity|p', 'raster', 'rast'),
    ('at', 'timestamptz', 'to_timestamp(i)'),
    ('period', 'tstzrange', 'tstzrange(to_timestamp(0), to_timestamp(40))'),
    ('lag', 'interval', $$'5 s'$$),
    ('lags', 'interval[]', $$'{5 s, 10 s}'$$),
    ('type', 'anycompatible', 'kind(i)'),
    ('columns', 'record', 'ROW(i, kind(i), sin(i), to_timestamp(i))'),
    ('angle|dx|dy', 'float8', 'pi()'),
    ('type|from_type', 'text', $$'a'$$),
    ('to_type', 'text', $$'b'$$),
    ('covariate|formula', 'text', $$'x'$$),
    ('name|title|units|._label', 'text', $$'z'$$),
    ('types|labels', 'text[]', $$'{a, b}'$$),
    ('marks', 'float8[]', $$array_fill(1, '{24}')$$),
    ('gamma|saturation', 'float8[]', $$'{0.5, 1}'$$),
    ('id', 'bigint', 'i'),
    ('n', 'bigint', '10'),
    ('sim', 'int', '(i - 1) / 3'),
    ('ny|k|degree|variant', 'int', '2'),
    ('band', 'int', '1'),
    ('unit', 'text', $$'ha'$$),
    ('coordinates', 'text', $$'m'$$),
    ('srid', 'int', 'srid'),
    ('min_points', 'float8', '2'),
    ('bins|neighbours', 'int', '8'),
    ('mark|value|estimate|observed|theo|lo', 'float8', 'sin(i)'),
    ('intensity|kappa|beta', 'float8', '0.002'),
    ('p|p2|p_value|q|prior|gamma|eta|epsilon|a|nugget|variance', 'float8', '0.25'),
    ('span|alpha', 'float8', '0.75'),
    ('h|delta|rmin|mu|shape|weight|hi|saturation|sill', 'float8', '2'),
    ('r|rho|radius|distance|bandwidth', 'float8', '8'),
    ('rmax|sigma|scale|size|cell_size|spacing|area', 'float8', '30');

-- Patterns and models that are awkward in themselves.
CREATE TABLE oddity AS
SELECT site, name, made.pattern, NULL::pp_model AS model
FROM fixture, LATERAL (
    SELECT name, pp_pattern(spots[place], region, label, mark) AS pattern
    FROM generate_series(1, 24) i, LATERAL (VALUES
        ('no points', NULL, kind(i), i::float8), ('one point', CASE WHEN i = 2 THEN i END, kind(i), i),
        ('two points', CASE WHEN i < 3 THEN i END, kind(i), i), ('coincident', 1, kind(i), i),
        ('no attributes', i, NULL, NULL), ('one type and mark', i, 'a', 0),
        ('some attributes', i, CASE WHEN i > 4 THEN kind(i) END, CASE WHEN i % 5 > 0 THEN i END),
        ('huge marks', i, kind(i), 1e300 * sin(i))) kinds (name, place, label, mark)
    GROUP BY name
    UNION ALL
    SELECT 'on the boundary', pp_pattern(ST_LineInterpolatePoint(ST_MakeLine(ST_PointN(ring, 1), ST_PointN(ring, 2)), i / 11.0),
                                         region, kind(i), i)
    FROM generate_series(0, 11) i, ST_ExteriorRing(region) ring) made
WHERE site <> 'box'
UNION ALL
SELECT site, name, pp_pattern_3d(ST_Force3DZ(spots[place], place), box, kind(i), i), NULL
FROM fixture, generate_series(1, 24) i, LATERAL (VALUES ('no points', NULL), ('one point', CASE WHEN i = 2 THEN i END),
     ('two points', CASE WHEN i < 3 THEN i END), ('coincident', 1)) kinds (name, place)
WHERE site = 'box' GROUP BY site, name;
UPDATE oddity SET model = pp_fit(pattern, 'x') WHERE site <> 'box';

CREATE FUNCTION odd(place text, wanted text) RETURNS pointpattern LANGUAGE sql STABLE
RETURN (SELECT pattern FROM oddity WHERE site = place AND name = wanted);
CREATE FUNCTION odd_model(place text, wanted text) RETURNS pp_model LANGUAGE sql STABLE
RETURN (SELECT model FROM oddity WHERE site = place AND name = wanted);
CREATE FUNCTION odd_times(f fixture, places int[], seconds int[]) RETURNS pointpattern LANGUAGE sql STABLE
RETURN (SELECT pp_pattern_st(f.spots[place], f.region, to_timestamp(second), pp_period(f.timed), kind(place))
        FROM unnest(places, seconds) given (place, second));

-- What to try for each type, besides NULL. @ stands for the good value.
CREATE TABLE awkward (type regtype, value text);
INSERT INTO awkward
SELECT type::regtype, quote_literal(value) FROM (VALUES
    ('float8', '{0, -1, 1e-300, 1e300, -1e300, 1.7e308, NaN, Infinity, -Infinity}'::text[]),
    ('int', '{0, 1, -1, 2147483647, -2147483648}'),
    ('bigint', '{0, 1, -1, 9007199254740993, 9223372036854775807, -9223372036854775808}'),
    ('boolean', '{true, false}'),
    ('text', '{"", unknown, "é%s<''"}'),
    ('float8[]', ARRAY['{}', '{NULL}', '{0}', '{-1}', '{2, 1}', '{1, 1}', '{1, NULL}', '{1, NaN}', '{1, Infinity}',
                       '{0, 1e-300}', '{1, 1e300}', '{{1, 2}, {3, 4}}', '{{1e300, 1e300}, {1e300, 1e300}}',
                       '{{0, 0}, {0, 0}}', '[-5:-4]={1, 2}']),
    ('text[]', ARRAY['{}', '{NULL, NULL}', '{a, a}', '{"", ""}', '{{a, b}, {c, d}}']),
    ('interval', ARRAY['0', '-1 s', '1 microsecond', '1 month', '2147483647 days', '-2147483648 days', '2147483647 hours']),
    ('interval[]', ARRAY['{}', '{NULL}', '{0}', '{-1 s}', '{2 s, 1 s}', '{1 month}', '{2147483647 days}',
                         '{2147483647 hours}', '{{1 s, 2 s}, {3 s, 4 s}}']),
    ('timestamptz', ARRAY['infinity', '-infinity', '294276-12-31 00:00+00']),
    ('tstzrange', ARRAY['empty', '(,)', '[-infinity, infinity]', '[1970-01-01 00:00:01+00, 1970-01-01 00:00:01+00]',
                        '[4713-01-01 00:00+00 BC, 294276-12-31 00:00+00]']),
    ('box3d', ARRAY['BOX3D(0 0 0, 1 1 0)', 'BOX3D(0 0 0, 1e300 1e300 1e300)', 'BOX3D(0 0 0, 1e-300 1e-300 1e-300)',
                    'BOX3D(0 0 0, 1 1 nan)', 'BOX3D(0 0 0, 1 inf 1)']),
    ('pp_correction', '{translation, border, none}'),
    ('pp_curve', ARRAY['(,,,)', '(1,,,)', '(NaN,1,1,a)', '(1,NaN,1,a)', '(1,1,Infinity,a)', '(-1e308,1.7e308,0,a)']),
    ('pp_band', ARRAY['(,,,,,,)', '(1,,,,,,)', '(NaN,1,1,1,1,1,1)', '(1,1,1,1,NaN,Infinity,1)', '(1,0,0,0,1.7e308,-1.7e308,0)']),
    ('pp_variogram_bin', ARRAY['(,,)', '(1,NaN,1)', '(Infinity,1,1)', '(0,0,0)', '(1e300,1e300,-1)']),
    ('geography', ARRAY['POINT EMPTY', 'POLYGON EMPTY', 'POINT(0 90)', 'LINESTRING(0 0, 1 1)'])
) literals (type, list), unnest(list) value;
INSERT INTO awkward
SELECT 'geometry', format('ST_SetSRID(%L::geometry, srid)', value) FROM unnest(ARRAY[
    'POINT EMPTY', 'POLYGON EMPTY', 'GEOMETRYCOLLECTION EMPTY', 'POINT(1 1)', 'LINESTRING(1 1, 1 1)',
    'POLYGON((0 0, 1 1, 2 2, 0 0))', 'POLYGON((0 0, 1 1, 1 0, 0 1, 0 0))', 'POINT(1e300 1e300)',
    'LINESTRING(-1e300 -1e300, 1e300 1e300)', 'POLYGON((0 0, 1e300 0, 0 1e300, 0 0))',
    'POLYGON((0 0, 1e-300 0, 0 1e-300, 0 0))', 'TIN(((0 0 0, 0 1e-4 0, 1e-4 0 0, 0 0 0)))']) value;
INSERT INTO awkward
SELECT type::regtype, value FROM (VALUES
    ('geometry', ARRAY['spots[1]', 'lines', 'region', 'ST_Collect(lines, region)', 'ST_Force4D(@)', 'ST_SetSRID(@, 2154)',
                       $$ST_Point('NaN', 1, srid)$$, $$ST_MakeLine(spots[1], ST_Point('Infinity', 1, srid))$$]),
    ('geometry[]', ARRAY[$$'{}'$$, $$'{NULL}'$$, 'ARRAY[region, NULL]', 'ARRAY[region, region]', 'ARRAY[lines, points]',
                         'ARRAY[[tiles[1]], [tiles[2]]]', $$ARRAY[region, ST_SetSRID('POLYGON EMPTY'::geometry, srid)]$$,
                         'ARRAY[ST_SetSRID(region, 2154), region]', 'ARRAY[ST_MakeEnvelope(0, 0, 1e300, 1e300, srid), region]']),
    ('raster', ARRAY['ST_MakeEmptyRaster(0, 0, 0, 0, 1, -1, 0, 0, srid)', 'ST_MakeEmptyRaster(@)', 'ST_SetSRID(@, 2154)',
                     'filled(@, 0)', 'filled(@, -1)', 'filled(@, 1e300)', 'filled(@, 1e-300)', $$filled(@, 'NaN')$$,
                     $$filled(@, 'Infinity')$$, 'filled(@, 1, 1)', 'ST_SetUpperLeft(@, 0, 0)', 'ST_SetScale(@, 0)',
                     'ST_SetScale(@, 1e300)', 'ST_SetScale(@, 1e-300)', $$ST_SetScale(@, 'NaN')$$, 'ST_SetRotation(@, 0.3)']),
    ('anycompatible', ARRAY['i', 'i > 5', '1.5', $$''::text$$, 'ARRAY[i]', 'spots[i]']),
    ('record', ARRAY['ROW()', 'ROW(NULL)', 'ROW(spots[i], ROW(i))', $$ROW('NaN'::float8)$$, 'fixture']),
    ('pointpattern', ARRAY(SELECT DISTINCT format('odd(site, %L)', name) FROM oddity)
         || ARRAY['timed', $$odd('box', 'two points')$$, $$odd_times(fixture, '{NULL}', '{1}')$$,
                  $$odd_times(fixture, '{2}', '{0}')$$, $$odd_times(fixture, '{1, 2, 3, 3}', '{5, 5, 5, 5}')$$]),
    ('pointpattern[]', ARRAY[$$'{}'$$, $$'{NULL, NULL}'$$, 'ARRAY[pattern, NULL]', 'ARRAY[[pattern], [pattern]]',
                             $$ARRAY[odd(site, 'no points'), odd(site, 'one point')]$$, 'ARRAY[pattern, timed]',
                             $$ARRAY[pattern, odd('box', 'two points')]$$, $$ARRAY[pattern, odd('lonlat', 'two points')]$$]),
    ('pp_model', ARRAY(SELECT DISTINCT format('odd_model(site, %L)', name) FROM oddity WHERE name ~ 'point|coinc|bound')
         || $$odd_model('lonlat', 'no attributes')$$::text),
    ('pp_covariate', ARRAY[$$pp_raster_covariate('z', filled(rast, 0))$$, $$pp_raster_covariate('z', filled(rast, 1, 1))$$,
                           $$pp_raster_covariate('z', filled(rast, 1e300))$$, $$pp_raster_covariate('z', ST_SetSRID(rast, 2154))$$,
                           $$pp_raster_covariate('z', ST_SetUpperLeft(rast, 0, 0))$$,
                           $$pp_zone_covariate('z', ARRAY[region], '{all}')$$]),
    ('pp_covariate[]', ARRAY[$$'{}'$$, $$'{NULL}'$$, '@ || @', 'ARRAY[@]',
                             $$ARRAY[pp_raster_covariate('z', filled(rast, 0))]$$,
                             $$ARRAY[pp_raster_covariate('z', filled(rast, 1e300))]$$,
                             $$ARRAY[pp_raster_covariate('z', filled(rast, 1, 1))]$$]),
    ('pp_interaction', ARRAY['pp_strauss(8)', 'pp_strauss(1e-300, 0)', 'pp_strauss(1e300, 0.5)', 'pp_hardcore(1e300)',
                             'pp_hardcore()', 'pp_geyer(8, 1e300, 1e300)', 'pp_area_interaction(1e300, 2)',
                             'pp_area_interaction(1e-300, 2)', 'pp_ord_threshold(1e300, 2)', 'pp_softcore(0.5, 1e300)']),
    ('pp_interaction[]', ARRAY[$$'{}'$$, $$'{NULL}'$$, 'ARRAY[@]', 'ARRAY[pp_strauss(1e300), pp_hardcore(1e300)]']),
    ('pp_covariance_model', ARRAY[$$pp_covariance('gaussian', 1e300)$$, $$pp_covariance('spherical', 1e-300)$$,
                                  $$pp_covariance('exponential', 30, 1e300, 1e300)$$, $$pp_covariance('exponential', 30, 1e-300)$$]),
    ('pp_partial', ARRAY['quadrat_partial', 'density_partial', 'k_partial',
                         '(SELECT pp_quadrat_partial(geom, region, 2, 2) FROM ST_GeometryN(points, 99) geom)'])
) expressions (type, list), unnest(list) value;
