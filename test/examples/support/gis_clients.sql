-- What gis_clients.sh writes to files, and the definitions with which it compares what GDAL reads.
-- The sample's chorley is in kilometres of the British National Grid.
CREATE TABLE known_point AS
SELECT id, ST_SetSRID(ST_SnapToGrid(ST_Scale(geom, 1000, 1000), 1), 27700) AS geom
FROM sample_point WHERE dataset = 'chorley';

CREATE TABLE known_region AS
SELECT ST_SetSRID(ST_SnapToGrid(ST_Scale(geom, 1000, 1000), 1), 27700) AS geom
FROM sample_region WHERE dataset = 'chorley';

CREATE TABLE known_ward AS
SELECT ST_Intersection(geom, ST_MakeEnvelope(x, 4e5, x + 2e4, 5e5, 27700)) AS geom
FROM known_region, unnest('{335025, 355025}'::float8[]) x ORDER BY x;

-- For longitude and latitude the same coordinates are laid on WGS 84, by a projection whose scale is
-- within 2e-6 of true over the region. The National Grid's is 4e-4 short.
INSERT INTO spatial_ref_sys (srid, proj4text)
VALUES (990001, '+proj=tmerc +lat_0=53.7 +lon_0=-2.7 +x_0=355000 +y_0=421000 +datum=WGS84');

CREATE FUNCTION off_grid(geom geometry, srid int) RETURNS geometry IMMUTABLE
RETURN CASE srid WHEN 27700 THEN geom
       ELSE ST_Transform(ST_SetSRID(ST_Segmentize(geom, 50), 990001), srid) END;

CREATE FUNCTION on_grid(geom geometry, srid int) RETURNS geometry IMMUTABLE
RETURN ST_SetSRID(CASE srid WHEN 27700 THEN geom
                  ELSE ST_Transform(ST_SetSRID(geom, srid), 990001) END, 27700);

-- Relative: rounding on a plane, and the 0.01% that distances on the ellipsoid are held to.
CREATE FUNCTION tolerance(srid int) RETURNS float8 IMMUTABLE
RETURN CASE srid WHEN 27700 THEN 1e-9 ELSE 1e-4 END;

CREATE INDEX ON known_point USING gist (geom);
ANALYZE known_point;

-- Zeros and ones with no symmetry, and NODATA in some pixels that hold no point. None is on the
-- region's rim, where it would be filled.
CREATE TABLE known_grid (srid int, west float8, south float8, side float8);
INSERT INTO known_grid VALUES (27700, 342975, 409975, 500), (4326, -2.9003, 53.5503, 0.008);

CREATE TABLE known_pixel AS
SELECT srid, i, j, pixel AS geom, n,
       CASE WHEN n > 0 OR (i + j) % 4 > 0 OR ST_DWithin(pixel, rim, 1)
            THEN ((i * i + 3 * j) % 7 < 3)::int END AS value
FROM known_grid, (SELECT ST_Boundary(geom) FROM known_region) r(rim), generate_series(0, 49) i, generate_series(0, 45) j,
     on_grid(ST_Translate(ST_Segmentize(ST_MakeEnvelope(0, 0, side, side), side / 4),
                          west + side * i, south + side * j), srid) pixel,
     LATERAL (SELECT count(*) AS n FROM known_point WHERE ST_Intersects(pixel, geom)) points;

CREATE TABLE read_point (
    geom geometry, id int, intensity float8, distance float8, boundary_distance float8);
CREATE TABLE read_quadrat (
    geom geometry, id int, area float8, observed int, expected float8, residual float8);
CREATE TABLE read_pixel (x float8, y float8, value float8);

-- Beyond five sigma from the edge, its correction is below 4e-6.
CREATE TABLE known_interior AS SELECT ST_Buffer(geom, -5 * 700) AS geom FROM known_region;

-- Per square kilometre.
CREATE FUNCTION kernel_sum(place geometry) RETURNS float8
RETURN (SELECT sum(exp((ST_Distance(geom, place) / 700) ^ 2 / -2)) / (2 * pi() * 0.7 ^ 2)
        FROM known_point WHERE ST_DWithin(geom, place, 10 * 700));

CREATE FUNCTION compare_distances(srid int) RETURNS TABLE (fine boolean) BEGIN ATOMIC
    SELECT near[1] < 1e-6 AND abs(distance - near[2]) < 1e-6 + tolerance(srid) * near[2]
           AND abs(boundary_distance - to_edge) < 1e-6 + tolerance(srid) * to_edge
    FROM read_point p, on_grid(p.geom, srid) place, known_region r,
         ST_Distance(place, ST_Boundary(r.geom)) to_edge,
         LATERAL (SELECT ARRAY(SELECT geom <-> place FROM known_point ORDER BY 1 LIMIT 2)) n(near);
END;

CREATE FUNCTION compare_intensities(srid int) RETURNS TABLE (fine boolean) BEGIN ATOMIC
    SELECT abs(intensity / (kernel_sum(place) - 1 / (2 * pi() * 0.7 ^ 2)) - 1) < 1e-3
    FROM read_point p, on_grid(p.geom, srid) place, known_interior i
    WHERE ST_Intersects(i.geom, place);
END;

-- A point on the border of two quadrats counts in either.
CREATE FUNCTION compare_quadrats(srid int) RETURNS TABLE (fine boolean) BEGIN ATOMIC
    SELECT observed BETWEEN (SELECT count(*) FROM known_point WHERE ST_Contains(tile, geom))
                        AND (SELECT count(*) FROM known_point WHERE ST_Covers(tile, geom))
           AND sum(observed) OVER () = 1036
           AND abs(sum(area) OVER () / ST_Area(r.geom) - 1) < tolerance(srid)
           AND abs(expected / mean - 1) < tolerance(srid)
           AND abs(residual - (observed - expected) / sqrt(expected)) < 1e-6
    FROM read_quadrat q, on_grid(q.geom, srid) tile, known_region r,
         LATERAL (SELECT 1036 * ST_Area(tile) / ST_Area(r.geom)) e(mean);
END;

-- GDAL's XYZ format holds 32-bit values, which NODATA must survive.
CREATE FUNCTION compare_nodata(srid int, nodata float8) RETURNS TABLE (fine boolean) BEGIN ATOMIC
    SELECT (value = nodata) <> ST_Intersects(r.geom, ST_MakePoint(x, y))
    FROM read_pixel,
         (SELECT ST_SetSRID(off_grid(geom, srid), 0) AS geom FROM known_region OFFSET 0) r;
END;

CREATE FUNCTION compare_pixels(srid int) RETURNS TABLE (fine boolean) BEGIN ATOMIC
    SELECT abs(value - kernel_sum(place)) < 1e-3 * (SELECT max(value) FROM read_pixel)
    FROM (SELECT *, row_number() OVER () FROM read_pixel) p,
         on_grid(ST_MakePoint(x, y), srid) place, known_interior i
    WHERE row_number % 101 = 0 AND ST_Intersects(i.geom, place);
END;

-- With a covariate of two values, the fitted intensity of each is its count over its area.
CREATE TABLE known_fit AS
SELECT srid, value, ln(sum(n) / sum(ST_Area(ST_Intersection(p.geom, r.geom)))) AS log_intensity
FROM known_pixel p, known_region r WHERE value IS NOT NULL GROUP BY srid, value;

CREATE FUNCTION compare_fit(rast raster, band int DEFAULT 1) RETURNS TABLE (fine boolean)
SET client_min_messages = error
BEGIN ATOMIC
    SELECT abs(sum(estimate) OVER (ORDER BY value) - log_intensity)
           < greatest(1e-6, tolerance(ST_SRID(rast)))
    FROM pp_coef(pp_fit(
        (SELECT pp_pattern(off_grid(geom, ST_SRID(rast)),
                           (SELECT off_grid(geom, ST_SRID(rast)) FROM known_region))
         FROM known_point),
        'soil', ARRAY[pp_raster_covariate('soil', rast, band)]))
    RIGHT JOIN known_fit ON value = (term = 'soil')::int
    WHERE srid = ST_SRID(rast);
END;
