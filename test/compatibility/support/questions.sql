-- What a release records of each value whose name matches. What was stored must come back exactly. What a
-- formula makes of it may differ in its last digits between processors and C libraries. What is
-- approximated may differ by twice the accuracy that the manual states, so that its method is free to
-- change. No answer depends on random numbers, or on where an iteration stops.
CREATE TEMP TABLE question (type text, names text, tolerance float8, question text);
INSERT INTO question VALUES
    ('pointpattern', '.', 0, 'SELECT pp_count($1)'),
    ('pointpattern', '^(?!.*3d)', 0, 'SELECT md5(ST_AsEWKB(pp_region($1), ''NDR''))'),
    ('pointpattern', '^(?!empty)', 0,
     'SELECT count(id), count(type), count(mark), count(at), '
     'md5(string_agg((id, ST_AsEWKB(geom, ''NDR''), type, mark, at)::text, '' '')) FROM pp_points($1)'),
    ('pointpattern', 'columns', 0, 'SELECT pp_columns($1)'),
    ('pointpattern', '^columns', 0, 'SELECT md5(string_agg(c::text, '' '')) FROM pp_point_columns($1) c'),
    ('pointpattern', '3d', 0, 'SELECT pp_box($1)'),
    ('pointpattern', 'timed', 0, 'SELECT pp_period($1)'),
    ('pointpattern', '^(?!empty)', 2e-7, 'SELECT estimate FROM pp_k($1, r => ''{15.5}'', correction => ''isotropic'')'),

    -- A covariate's values, taken back out of the predictions of a model that has no other term.
    ('pp_covariate', '.', 1e-6,
     'SELECT round(((ln(pp_predict_at(m, ST_Transform(place, ST_SRID(pp_region(p.value))))) - b[1]) / b[2])::numeric, 7) '
     'FROM stored.pointpattern p, '
     'pp_fit(p.value, CASE kept.name WHEN ''raster'' THEN ''height'' WHEN ''distance'' THEN ''road'' WHEN ''zones'' THEN ''soil'' '
     'WHEN ''lonlat distance'' THEN ''well'' ELSE ''gappy'' END, ARRAY[$1]) m, '
     'LATERAL (SELECT array_agg(estimate) AS b FROM pp_coef(m)) c, generate_series(0, 8) i, '
     'ST_SetSRID(ST_MakePoint(500020 + i % 3 * 33, 4000020 + i / 3 * 33), 32617) place '
     'WHERE p.name = CASE WHEN kept.name ~ ''lonlat'' THEN ''lonlat'' ELSE ''plain'' END ORDER BY i'),

    ('pp_interaction', '.', 0, 'SELECT $1::text'),

    ('pp_covariance_model', '.', 0, 'SELECT $1::text'),
    ('pp_covariance_model', '^(?!thin_plate)', 1e-9, 'SELECT pp_semivariance($1, 20)'),

    ('pp_model', '.', 0, 'SELECT family, formula, n, df, log_likelihood, converged, iterations FROM pp_fit_summary($1)'),
    ('pp_model', '.', 1e-9, 'SELECT term, estimate, std_error FROM pp_coef($1)'),
    ('pp_model', '^(cluster|gibbs)', 1e-9, 'SELECT name, value FROM pp_parameters($1)'),
    ('pp_model', '^(?!gibbs|.*typed|.*lonlat)', 1e-9,
     'SELECT pp_predict_at($1, ST_SetSRID(ST_MakePoint(500000 + 21 * i, 4000090 - 19 * i), 32617)) FROM generate_series(1, 4) i'),
    ('pp_model', 'poisson typed', 1e-9, 'SELECT pp_predict_at($1, ''SRID=32617;POINT(500021 4000071)'', ''oak'')'),
    ('pp_model', 'lonlat', 1e-9, 'SELECT pp_predict_at($1, ''SRID=4326;POINT(-80.9997 36.1452)'')'),
    ('pp_model', '^gibbs (?!typed)', 1e-9,
     'SELECT ST_DumpValues(pp_predict($1, 50, what => ''trend''), 1)'),
    ('pp_model', '^cluster', 1e-6, 'SELECT estimate FROM pp_model_curve($1, r => ''{5, 15}'')'),

    ('pp_partial', '^(?!unfinished)', 0, 'SELECT pp_count($1), md5(ST_AsEWKB(pp_region($1), ''NDR''))'),
    ('pp_partial', '^quadrats', 0, 'SELECT tile, observed FROM pp_quadrat_counts($1)'),
    -- The accuracy of a density is a share of its peak.
    ('pp_partial', '^density', 2e-3,
     'SELECT s.count, s.max + ST_Value(d, i, 1 + i % 3) FROM pp_density($1) d, ST_SummaryStats(d) s, generate_series(1, 5) i'),
    ('pp_partial', '^k ', 1e-9, 'SELECT r, estimate, correction FROM pp_k($1)'),
    ('pp_partial', '^tile west', 1e-9,
     'SELECT r, estimate FROM pp_k((SELECT pp_merge(value) FROM stored.pp_partial WHERE name ~ ''^tile''))'),
    ('pp_partial', '^unfinished', 0, 'SELECT pp_count(pp_k_partial_finish($1))');

INSERT INTO stored.recorded_value
SELECT type, name, sent, nullif(text, encode(sent, 'hex')) FROM stored.value ORDER BY type, name;

INSERT INTO stored.recorded_answer
SELECT type, name, question, tolerance, stored.ask(type, name, question)
FROM stored.value JOIN question USING (type) WHERE name ~ names ORDER BY type, name, question;

DO $$
DECLARE
    unanswered text := (
        SELECT string_agg(concat_ws(' ', type, name, question, answer), E'\n')
        FROM stored.recorded_value LEFT JOIN stored.recorded_answer USING (type, name)
        WHERE answer IS NULL OR answer ~ '^ERROR|^[(,) ]*$');
BEGIN
    ASSERT unanswered IS NULL, E'these values have no question, or no answer to one:\n' || unanswered;
END
$$;
