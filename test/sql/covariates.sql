-- Distances, zones and types in a model.
SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;
\pset null NULL

-- Two wells, and three belts of which one lies beyond the plot. The far east is in no belt.
SELECT c.term, round(c.estimate::numeric, 3) AS estimate
FROM survey, pp_coef(pp_fit(trees, 'belt + I(well / 100)', ARRAY[
    pp_distance_covariate('well', 'MULTIPOINT(300 350, 800 100)'),
    pp_zone_covariate('belt', ARRAY[ST_MakeEnvelope(0, 0, 900, 250), ST_MakeEnvelope(0, 250, 900, 500),
                                    ST_MakeEnvelope(0, 500, 900, 750)],
                      ARRAY['south', 'north', 'far'])])) c;

-- Species, where "misc" is recorded as NULL.
CREATE TEMP TABLE woods AS
SELECT pp_fit(pp_pattern(geom, ST_MakeEnvelope(0, 0, 1, 1), nullif(type, 'misc')), 'type + x') AS model
FROM sample_point WHERE dataset = 'lansing';
SELECT term, round(estimate::numeric, 2) AS estimate FROM woods, pp_coef(model);
SELECT pp_predict(model, type => 'misc') FROM woods;
SELECT pp_fit(trees, 'type') FROM survey;
