SET client_min_messages = warning;
CREATE EXTENSION IF NOT EXISTS pointpattern CASCADE;

CREATE TEMP TABLE field AS
SELECT 'POLYGON((0 0, 20 0, 20 10, 10 10, 10 20, 0 20, 0 0))'::geometry AS geom;

-- An L-shaped field of 300 square units holds 12 cells of 5 by 5.
SELECT pp_count(pp_sim_grid(geom, 5, stratified => true)) FROM field;

SELECT count(*), min(distance) >= 2 AS apart FROM field f, pp_nn(pp_sim_ssi(f.geom, 2, 30, seed => 1));

-- A raster over the field's lower half leaves a third of it empty.
SELECT max(ST_Y(p.geom)) <= 10 AS below
FROM field f, ST_AddBand(ST_MakeEmptyRaster(2, 1, 0, 10, 10), '32BF'::text, 0.5) r,
     pp_points(pp_sim_poisson(f.geom, r, seed => 1)) p;

-- Perturbations say what they could not do.
CREATE TEMP TABLE stand AS SELECT pp_sim_grid(geom, 1, seed => 1) AS trees FROM field;

SELECT pp_count(pp_thin(trees, ST_AddBand(ST_MakeEmptyRaster(2, 1, 0, 10, 10), '32BF'::text, 1)))
FROM stand;
SELECT pp_count(pp_shift(trees, seed => 1)) < 300 AS fewer FROM stand;
SELECT pp_count(pp_relabel(trees)) FROM stand;
SELECT pp_count(pp_resample_quadrats(trees, 3)) FROM stand;
