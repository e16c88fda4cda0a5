SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;
\pset null NULL

-- Ten trees in a square of side 10. One has no species.
CREATE TEMP TABLE grove AS
SELECT pp_pattern(ST_MakePoint(x, y), ST_MakeEnvelope(0, 0, 10, 10), species) AS trees
FROM unnest('{1,6,7,1,2,3,6,7,8,9}'::int[], '{1,1,2,6,7,8,6,7,8,9.5}'::float8[],
            '{elm,elm,elm,oak,oak,oak,oak,oak,oak,NULL}'::text[]) t(x, y, species);

-- 3 trees on 50 of clay, and 6 on 40 of peat. The bog is beyond the region; the north is in no zone.
SELECT term, round(exp(estimate)::numeric, 3) AS ratio
FROM grove, pp_coef(pp_fit(trees, 'soil', ARRAY[pp_zone_covariate('soil',
    ARRAY[ST_MakeEnvelope(0, -5, 10, 0), ST_MakeEnvelope(0, 0, 10, 5), ST_MakeEnvelope(0, 5, 10, 9)],
    ARRAY['bog', 'clay', 'peat'])]));

-- 3 trees on the 40 within 2 of a road, and 7 on the other 60.
SELECT term, round(exp(estimate)::numeric, 3) AS ratio
FROM grove, pp_coef(pp_fit(trees, 'I(road > 2)',
                           ARRAY[pp_distance_covariate('road', 'LINESTRING(0 2, 10 2)')]));

-- 3 elms and 6 oaks on 100.
CREATE TEMP TABLE by_species AS SELECT pp_fit(trees, 'type') AS model FROM grove;
SELECT species, round(pp_predict_at(model, 'POINT(5 5)', species)::numeric, 3) AS intensity
FROM by_species, unnest(ARRAY['elm', 'oak', NULL, 'ash']) species;

SELECT pp_fit(pp_make_pattern('MULTIPOINT(1 1, 2 2)', ST_MakeEnvelope(0, 0, 10, 10)), 'type');

-- 9 trees among 100 people; the tenth is where nobody lives.
CREATE FUNCTION pg_temp.halves(west float8, east float8, type text DEFAULT '64BF') RETURNS raster
RETURN ST_SetValue(ST_AddBand(ST_MakeEmptyRaster(2, 1, 0, 10, 8.5, -10, 0, 0), type, west, NULL), 2, 1, east);
SELECT round(85 * exp(estimate)::numeric, 3) AS per_head
FROM grove, pp_coef(pp_fit(trees, 'offset(log(people))',
                           ARRAY[pp_raster_covariate('people', pg_temp.halves(100, 0))]));

-- Codes for NODATA that the raster does not declare. The last two are plain values.
SELECT count(pp_raster_covariate('z', pg_temp.halves(120, code, type)))
FROM (VALUES (-3.4e38::float8, '32BF'), (-1.7976931348623157e308, '64BF'), (-9999, '16BSI'),
             (65535, '16BUI'), (255, '8BUI'), (-5000, '64BF')) v(code, type);
