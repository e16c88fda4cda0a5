-- Every function that takes a model, with every kind of model: each gives a result or says why not.
SELECT no_plan();
SET client_min_messages = error;

-- Each has a covariate, in a polygon with holes: far from the origin, or in degrees.
CREATE TEMP TABLE site AS
SELECT srid, region, ARRAY[pp_distance_covariate('d', ST_PointN(ST_ExteriorRing(region), 1))] AS d,
       pp_sim_thomas(region, 0.003, 2, 4, seed => 1) AS clustered,
       pp_sim_gibbs(region, 0.015, pp_strauss(5, 0.2), seed => 1) AS regular
FROM unnest('{32617, 4326}'::int[]) srid,
     ST_Transform(ST_SetSRID(ST_Translate(shape('holes'), 5e5, 4e6), 32617), srid) region;

CREATE TEMP TABLE model AS
SELECT kind, srid, pattern, fits[1] AS smaller, fits[2] AS model
FROM (VALUES ('poisson', 32617), ('thomas', 32617), ('lgcp', 4326), ('gibbs', 4326)) kinds (kind, srid)
JOIN site USING (srid),
     LATERAL (SELECT pp_pattern(geom, pp_region(drawn), id % 2) AS pattern
              FROM (SELECT CASE WHEN kind IN ('thomas', 'lgcp') THEN clustered ELSE regular END AS drawn) chosen,
                   pp_points(drawn)) typed,
     LATERAL (SELECT array_agg(CASE kind WHEN 'poisson' THEN pp_fit(pattern, formula || ' + type', d)
                                         WHEN 'gibbs' THEN pp_fit(pattern, formula || ' + type', d, pp_strauss(5))
                                         ELSE pp_fit_cluster(pattern, kind, formula, d) END ORDER BY formula) AS fits
              FROM unnest('{1, d}'::text[]) formula) nested;

-- The required arguments, by name, and those optional ones that keep a call short.
CREATE TEMP TABLE argument (name text, type regtype, value text);
INSERT INTO argument VALUES
    ('model', 'pp_model', 'model'), ('larger', 'pp_model', 'model'),
    ('smaller', 'pp_model', 'smaller'), ('pattern', 'pointpattern', 'pattern'),
    ('covariate', 'text', $$'d'::text$$), ('covariate', 'pp_covariate', 'd[1]'),
    ('geom', 'geometry', 'ST_PointOnSurface(region)'), ('area', 'geometry', 'region'),
    ('statistic', 'text', $$'K_inhom'$$),
    ('pixel_size', 'float8', '4'), ('nx', 'int', '2'), ('nsim', 'int', '3'), ('seed', 'bigint', '1');

CREATE TEMP TABLE call AS
SELECT proname::text, format('%s(%s)', proname, string_agg(name || ' => ' || value, ', ' ORDER BY position)) AS call
FROM pg_proc p
CROSS JOIN unnest(proargnames, proargtypes::oid[]) WITH ORDINALITY declared (name, type, position)
JOIN argument USING (name, type)
WHERE 'pp_model'::regtype = ANY (proargtypes) AND (name <> 'statistic' OR proname = 'pp_all_types')
  AND obj_description(p.oid, 'pg_proc') !~ '^Internal:'
GROUP BY p.oid, proname;

CREATE FUNCTION pg_temp.outcome(call text, kind text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT string_agg(r::text, '' '') FROM (SELECT %s AS r FROM model JOIN site USING (srid)
                    WHERE kind = %L) calls', call, kind) INTO result;
    RETURN CASE WHEN coalesce(result, '') !~ '\d' THEN 'nothing'
                WHEN result ~ '\m(NaN|nan|Infinity)\M' THEN 'not a number' ELSE 'a result' END;
EXCEPTION WHEN feature_not_supported OR invalid_parameter_value THEN
    RETURN SQLERRM;
END
$$;

SELECT matches(pg_temp.outcome(call, kind), coalesce(refusal, '^a result$'), kind || ': ' || call)
FROM call CROSS JOIN model
LEFT JOIN (VALUES ('pp_step', 'thomas|lgcp', 'no AIC'), ('pp_step', 'gibbs', 'pseudolikelihood'),
                  ('pp_model_curve', 'gibbs', 'no formula'),
                  ('pp_interaction_curve', 'poisson|thomas|lgcp', 'has no interaction')) refusals (name, kinds, refusal)
       ON name = proname AND kind ~ kinds;
SELECT cmp_ok(count(*), '>=', 29::bigint, 'the catalogue has the functions') FROM call;

-- In degrees and with a trend, a log-Gaussian model's simulations have its counts on either side.
SELECT is_close(avg(n), min(expected), 4 * stddev(n) / sqrt(count(*)), 'lgcp: the count in tile ' || tile)
FROM (SELECT e.tile, e.expected, (SELECT count(*) FROM pp_points(s) p WHERE ST_Intersects(p.geom, e.geom))::float8 AS n
      FROM model, pp_quadrat_counts(model, 2, 1) e,
           (SELECT pp_simulate(model, seed => i) AS s FROM model, generate_series(1, 20) i
            WHERE kind = 'lgcp' OFFSET 0) drawn
      WHERE kind = 'lgcp') counts
GROUP BY tile;

SELECT * FROM finish();
