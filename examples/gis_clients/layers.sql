-- Makes layers that QGIS, GDAL and other GIS clients list and open as they are.
--
--   psql -v points=cases -v region=district -v sigma=700 -v hexagon=1200 \
--        -f examples/gis_clients/layers.sql
--
-- `points` and `region` are tables as shp2pgsql makes them, with a key gid and a column geom.
-- `sigma` is the bandwidth and `hexagon` the side of a quadrat, in the SRID's unit. Intensities are
-- per square kilometre, whatever that is. The layers go into a new schema, map, and
-- CALL map.refresh() brings them up to date. See docs/guide/qgis-and-gdal.md.
\set ON_ERROR_STOP on
BEGIN;
CREATE SCHEMA map;

-- A client learns a layer's type and SRID from the column's declaration, which takes a constant.
SELECT DISTINCT ST_SRID(geom) AS srid FROM :region WHERE geom IS NOT NULL \gset

-- The views are materialised, since a client asks again at every pan and zoom.
CREATE MATERIALIZED VIEW map.region AS
SELECT 1 AS id, ST_Multi(ST_Force2D(ST_Union(geom)))::geometry(MultiPolygon, :srid) AS geom
FROM :region;

-- The parts of a MULTIPOINT share their row's key, so each gets one of its own.
CREATE VIEW map.input AS
SELECT row_number() OVER (ORDER BY p.gid, part.path)::int AS id, p.gid, part.geom
FROM :points p, ST_Dump(p.geom) part;

-- The outer join keeps the region when there are no points.
CREATE MATERIALIZED VIEW map.study AS
SELECT pp_pattern(i.id, i.geom, r.geom) AS pattern, (:sigma)::float8 AS sigma
FROM map.region r LEFT JOIN map.input i ON true;

-- The region's edge can cut a quadrat into several pieces, so all are multipolygons.
CREATE MATERIALIZED VIEW map.quadrat AS
SELECT q.tile AS id, q.area, q.observed, q.expected, q.residual,
       ST_Multi(q.geom)::geometry(MultiPolygon, :srid) AS geom
FROM map.study, map.region r,
     pp_quadrat_counts(pattern, tiles => pp_hex_tiles(r.geom, :hexagon)) q;

CREATE MATERIALIZED VIEW map.point AS
SELECT i.id, i.gid, d.intensity * (SELECT 1000 / pp_metres_per_unit(:srid)) ^ 2 AS intensity,
       n.neighbour_id::int, n.distance, n.boundary_distance, d.geom::geometry(Point, :srid) AS geom
FROM map.study, pp_density_at_points(pattern, sigma) d
JOIN pp_nn(pattern) n USING (id)
JOIN map.input i USING (id);

CREATE UNIQUE INDEX ON map.region (id);
CREATE UNIQUE INDEX ON map.quadrat (id);
CREATE UNIQUE INDEX ON map.point (id);
CREATE INDEX ON map.quadrat USING gist (geom);
CREATE INDEX ON map.point USING gist (geom);

-- A client learns a raster's grid from constraints, which only a table can have.
CREATE TABLE map.heat (rid int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, rast raster);

CREATE PROCEDURE map.draw_heat() LANGUAGE sql
SET client_min_messages = warning
AS $$
    SELECT DropRasterConstraints('map', 'heat', 'rast'::name);
    TRUNCATE map.heat RESTART IDENTITY;
    INSERT INTO map.heat (rast) SELECT pp_per(pp_density(pattern, sigma), 'km2') FROM map.study;
    SELECT AddRasterConstraints('map', 'heat', 'rast'::name);
$$;

CREATE PROCEDURE map.refresh() LANGUAGE sql
AS $$
    REFRESH MATERIALIZED VIEW map.region;
    REFRESH MATERIALIZED VIEW map.study;
    REFRESH MATERIALIZED VIEW map.quadrat;
    REFRESH MATERIALIZED VIEW map.point;
    CALL map.draw_heat();
$$;

CALL map.draw_heat();
COMMIT;
