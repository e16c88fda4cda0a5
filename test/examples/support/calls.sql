-- Makes, from the catalogue, views that between them call every public function and aggregate. A view
-- holds its functions by OID, so it can be read under any search_path. There are two kinds:
--
--   example     the example in a function's comment, on the sample data
--   generated   a call with arguments from the table below, by their names. Its whole result counts,
--               and its data have an SRID. A function that needs an unknown argument has none.
SET client_min_messages = warning;
CREATE SCHEMA calls;

-- A user's own reference system, which pg_restore brings back later than the tables here.
INSERT INTO spatial_ref_sys (srid, srtext, proj4text)
SELECT 910000, srtext, proj4text FROM spatial_ref_sys WHERE srid = 32617;

CREATE TABLE calls.site AS
SELECT srid, id, ST_Transform(ST_SetSRID(ST_Translate(geom, 5e5, 4e6), 910000), srid) AS geom,
       CASE WHEN mark < 30 THEN 'small' ELSE 'large' END AS type, mark
FROM sample_point, unnest('{910000, 4326}'::int[]) srid
WHERE dataset = 'longleaf' AND id % 4 = 0;

CREATE TABLE calls.fixture AS
SELECT srid, region, points, pattern, rast, pp_raster_covariate('z', rast) AS covariate,
       pp_fit(pattern, 'x') AS model, pp_fit(pattern, 'x + y') AS larger,
       pp_hex_tiles(region, 60) AS tiles
FROM (SELECT srid, region, ST_Collect(geom ORDER BY id) AS points,
             pp_pattern(id, geom, region, type, mark) AS pattern
      FROM calls.site,
           ST_Transform(ST_MakeEnvelope(499995, 3999995, 500205, 4000205, 910000), srid) region
      GROUP BY srid, region) patterns,
     pp_density(pattern, 40, pixel_size => 10) rast;

-- An argument with a default is passed only to the functions that match `also`. A call reads the rows
-- of the first `source` among its arguments.
CREATE TEMP TABLE argument (names text, type regtype, value text, also text, source text);
INSERT INTO argument VALUES
    ('pattern', 'pointpattern', 'pattern', NULL, NULL),
    ('patterns', 'pointpattern[]', 'ARRAY[pattern, pattern]', NULL, NULL),
    ('model|smaller', 'pp_model', 'model', NULL, NULL),
    ('larger', 'pp_model', 'larger', NULL, NULL),
    ('covariate', 'pp_covariate', 'covariate', NULL, NULL),
    ('covariates', 'pp_covariate[]', 'ARRAY[covariate]', '.', NULL),
    ('covariate|formula', 'text', $$'x'$$, NULL, NULL),
    ('region|area', 'geometry', 'region', '.', NULL),
    ('region', 'geography', 'region', NULL, NULL),
    ('points|features', 'geometry', 'points', NULL, NULL),
    ('lines', 'geometry', 'ST_MakeLine(ST_GeometryN(points, 1), ST_GeometryN(points, 99))', NULL, NULL),
    ('tiles|zones', 'geometry[]', 'tiles', '.', NULL),
    ('labels', 'text[]', $$array_fill('zone'::text, ARRAY[cardinality(tiles)])$$, NULL, NULL),
    ('rast|raster|align|p', 'raster', 'rast', '.', NULL),
    ('intensity', 'raster', 'rast', '_inhom|_scaled', NULL),
    ('id', 'bigint', 'id', NULL, 'JOIN calls.site USING (srid)'),
    ('geom', 'geometry', 'geom', NULL, 'JOIN calls.site USING (srid)'),
    ('geom', 'geography', 'geom', NULL, 'JOIN calls.site USING (srid)'),
    ('box', 'box3d', 'ST_3DMakeBox(ST_MakePoint(499995, 3999995, 0), ST_MakePoint(500205, 4000205, 9))', NULL, NULL),
    ('type', 'anycompatible', 'type', NULL, NULL),
    ('mark', 'float8', 'mark', NULL, NULL),
    ('columns', 'record', 'ROW(id, type, mark)', NULL, NULL),
    ('at', 'timestamptz', 'to_timestamp(id)', NULL, NULL),
    ('period', 'tstzrange', 'tstzrange(to_timestamp(0), to_timestamp(600))', NULL, NULL),
    ('curve', 'pp_curve', 'curve', NULL, ', pp_l(pattern) curve'),
    ('bin', 'pp_variogram_bin', 'bin', NULL, ', pp_variogram(pattern) bin'),
    ('covariance', 'pp_covariance_model', $$pp_covariance('exponential', 30, 300, 20)$$, NULL, NULL),
    ('band', 'pp_band', 'band', NULL, $$, pp_envelope(pattern, 'G', 19, seed => 1) band$$),
    ('sim', 'int', 'sim', NULL, ', generate_series(0, 39) sim, generate_series(1, 3) r'),
    ('r', 'float8', 'r', NULL, ', generate_series(1, 3) r'),
    ('value', 'float8', 'sin(sim * r)', NULL, NULL),
    ('estimate|observed|hi', 'float8', 'r * r', NULL, NULL),
    ('theo|lo', 'float8', 'r', NULL, NULL),
    ('name|title|correction|.*label', 'text', $$'z'$$, NULL, NULL),
    ('unit', 'text', $$'ha'$$, NULL, NULL),
    ('srid', 'int', 'srid', NULL, NULL),
    ('kind', 'text', $$'global'$$, NULL, NULL),
    ('kernel', 'text', $$'cauchy'$$, NULL, NULL),
    ('type|from_type', 'text', $$'small'$$, NULL, NULL),
    ('to_type', 'text', $$'large'$$, NULL, NULL),
    ('seed', 'bigint', '1', '^(?!pp_fit$)', NULL),
    ('nsim', 'int', '19', '.', NULL),
    ('n', 'bigint', '50', NULL, NULL),
    ('interaction', 'pp_interaction', 'pp_strauss(10, 0.5)', NULL, NULL),
    ('nx', 'int', '3', NULL, NULL),
    ('intensity|kappa|beta', 'float8', '0.001', NULL, NULL),
    ('mu|shape|weight', 'float8', '4', NULL, NULL),
    ('p|p2|alpha', 'float8', '0.25', NULL, NULL),
    ('radius', 'float8', '15', 'pp_neighbourhood', NULL),
    ('pixel_size', 'float8', '5', 'pp_fit_pixels', NULL),
    ('sigma|scale|distance|size|cell_size|spacing', 'float8', '30', NULL, NULL);

CREATE TABLE calls.routine AS
SELECT p.oid::regprocedure AS signature, substring(comment FROM '\nExample:(.*);') AS example
FROM pg_proc p
JOIN pg_depend ON objid = p.oid AND classid = 'pg_proc'::regclass AND deptype = 'e'
JOIN pg_extension e ON e.oid = refobjid AND extname = 'pointpattern',
     coalesce(obj_description(p.oid, 'pg_proc'), '') comment
WHERE comment !~ '^Internal:';

CREATE TEMP VIEW generated AS
SELECT proname,
       format('SELECT %s(%s) FROM calls.fixture %s WHERE srid = %s', proname,
              string_agg(CASE prokind WHEN 'a' THEN '' ELSE quote_ident(name) || ' => ' END
                             || format(CASE WHEN 'box' = ANY (proargnames) AND name = 'geom'
                                            THEN 'ST_Force3DZ(%s, id %% 9)' ELSE '(%s)' END, value)
                             || coalesce('::' || nullif(a.type::text, 'anycompatible'), ''),
                         ', ' ORDER BY position),
              (array_agg(source ORDER BY position) FILTER (WHERE source IS NOT NULL))[1], srid) AS query
FROM calls.routine JOIN pg_proc p ON p.oid = signature
CROSS JOIN calls.fixture
CROSS JOIN unnest(proargnames, proargtypes::oid[]) WITH ORDINALITY declared (name, type, position)
LEFT JOIN argument a ON name ~ format('^(%s)$', names) AND a.type = declared.type
WHERE (position <= pronargs - pronargdefaults OR proname ~ also)
  AND (srid = 4326 OR 'geography'::regtype <> ALL (proargtypes))
  AND proname <> 'pp_interaction_curve' -- it needs a Gibbs model, which its example has
  AND (srid <> 4326 OR 'box' <> ALL (proargnames) AND proname <> 'pp_transform')
  AND proname <> 'pp_box' -- it needs three dimensions, likewise
  AND proname <> 'pp_check' -- it needs faulty data, likewise
  AND proname <> 'pp_period' -- it needs times, likewise
GROUP BY p.oid, proname, prokind, srid
HAVING every(value IS NOT NULL);

CREATE TABLE calls.call AS
SELECT format('%s_%s_%s', kind, proname, row_number() OVER (PARTITION BY kind, proname ORDER BY query))
           AS name, kind, query
FROM (SELECT 'example', min(proname), example FROM calls.routine JOIN pg_proc ON oid = signature
      WHERE example IS NOT NULL GROUP BY example
      UNION ALL
      SELECT 'generated', proname, query FROM generated) queries (kind, proname, query);

-- Each view is one row: a digest of the call's rows, NULL if they hold nothing.
SELECT format($$CREATE VIEW calls.%1$I AS
                SELECT %1$L::text AS name, md5(string_agg(line, ' ' ORDER BY line)) AS digest
                FROM (SELECT q::text AS line FROM (%2$s) q) lines WHERE line !~ '^\(,*\)$'$$, name, query)
FROM calls.call \gexec

SELECT format('CREATE VIEW calls.%I AS %s', kind,
              string_agg(format('TABLE calls.%I', name), ' UNION ALL '))
FROM calls.call GROUP BY kind \gexec

-- What no view calls. To cover it, give it an example of its own, or its arguments values above.
CREATE VIEW calls.missed AS
SELECT signature::text FROM calls.routine
WHERE NOT EXISTS (SELECT FROM calls.call
                  JOIN pg_rewrite rule ON ev_class = format('calls.%I', name)::regclass
                  JOIN pg_depend ON classid = 'pg_rewrite'::regclass AND objid = rule.oid
                  WHERE refclassid = 'pg_proc'::regclass AND refobjid = signature);
