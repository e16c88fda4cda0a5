SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

CREATE TEMP TABLE grove AS
SELECT pp_make_pattern('MULTIPOINT(1 1, 1.5 2, 2 1, 7 3)',
                       'POLYGON((0 0, 8 0, 8 4, 4 4, 4 2.8, 0 2.8, 0 0))',
                       types => '{oak,oak,ash,oak}', marks => '{10,20,NULL,40}') AS trees;

-- A raster's rows, from north to south.
CREATE FUNCTION pg_temp.shown(rast raster) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT string_agg(coalesce(to_char(ST_Value(rast, x, y), '90.000'), '      .'), '' ORDER BY x)
    FROM ST_PixelAsCentroids(rast, 1, false) GROUP BY y ORDER BY y
$$;

-- A heat map, which has no data outside the region.
SELECT pg_temp.shown(pp_density(trees, sigma => 1, pixel_size => 1)) FROM grove;

-- The intensity at each tree, from the other trees.
SELECT id, ST_AsText(geom), round(intensity::numeric, 3) AS intensity
FROM grove, pp_density_at_points(trees, sigma => 1, edge => 'none');

-- A kernel narrower than a pixel counts the points in each.
SELECT pg_temp.shown(pp_density(trees, sigma => 0.001, pixel_size => 1.6)) FROM grove;

-- Marks and types that are missing.
SELECT count(*) FROM grove, pp_density_at_points(trees, sigma => 1, weighted => true);
SELECT (ST_SummaryStats(pp_density(trees, type => 'elm'))).max FROM grove;

-- Scott's rule needs spread along both axes.
SELECT round(pp_bandwidth(trees)::numeric, 3) AS sigma FROM grove;
SELECT pp_density(pp_make_pattern('MULTIPOINT(1 1, 2 1)', ST_MakeEnvelope(0, 0, 4, 4))) IS NULL AS undefined;
