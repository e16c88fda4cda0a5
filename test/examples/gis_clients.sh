#!/usr/bin/env bash
# Files go in through GDAL and PostGIS's loaders, examples/gis_clients/layers.sql analyses them, and
# GDAL reads the layers back. What it reads is compared with definitions, in gis_clients.sql.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
install_dependencies gdal-bin postgis
chmod 755 "$SCRATCH" # the server reads out-of-database rasters from here
umask 022
sql -c "ALTER DATABASE $PGDATABASE SET jit = off" # compiling would take longer than these queries
quietly sql -f test/examples/support/gis_clients.sql

# shapefile NAME TYPE SRID QUERY: writes the query's rows, of which the first column is a geometry.
shapefile() {
    sql --csv -c "SELECT ST_AsText(geom, 17) AS wkt, label FROM ($4) rows(geom, label)" >"$SCRATCH/$1.csv"
    ogr2ogr -nlt "$2" -a_srs "EPSG:$3" -oo KEEP_GEOM_COLUMNS=NO "$SCRATCH/$1.shp" "$SCRATCH/$1.csv"
}

# by_ogr2ogr and by_shp2pgsql NAME SRID: load a shapefile as a table of its name.
by_ogr2ogr() {
    ogr2ogr PG: "$SCRATCH/$1.shp" -overwrite -lco GEOMETRY_NAME=geom -lco FID=gid
}

by_shp2pgsql() {
    shp2pgsql -D -s "$2" "$SCRATCH/$1.shp" "$1" 2>/dev/null | quietly sql
}

# make_layers POINTS REGION [SIGMA HEXAGON]
make_layers() {
    quietly sql -c 'DROP SCHEMA IF EXISTS map CASCADE'
    quietly sql -v points="$1" -v region="$2" -v sigma="${3:-700}" -v hexagon="${4:-1200}" \
        -f examples/gis_clients/layers.sql
}

# read_layer NAME COLUMNS: fills the table read_NAME with what GDAL reads from map.NAME.
read_layer() {
    ogr2ogr -f CSV -lco GEOMETRY=AS_WKT --config OGR_WKT_PRECISION 17 -select "$2" /vsistdout/ PG: "map.$1" |
        sql -c "TRUNCATE read_$1" -c "COPY read_$1 (geom, $2) FROM STDIN (FORMAT csv, HEADER)"
}

# Exports the heat map, and fills read_pixel with the GeoTIFF's pixels at their centres.
read_heat() {
    gdal_translate -q "PG:dbname=$PGDATABASE schema=map table=heat mode=2" "$SCRATCH/heat.tif"
    gdal_translate -q -of XYZ "$SCRATCH/heat.tif" /vsistdout/ |
        sql -c 'TRUNCATE read_pixel' -c "COPY read_pixel FROM STDIN (DELIMITER ' ')"
    nodata=$(gdalinfo "$SCRATCH/heat.tif" | sed -n 's/.*NoData Value=//p')
}

# agrees DESCRIPTION COMPARISON: the comparison has rows, and `fine` is true in all.
agrees() {
    is "$1" "$(query "SELECT count(*) > 0, count(*) FILTER (WHERE fine IS NOT TRUE) FROM $2")" 't|0'
}

# check_vectors WHAT SRID
check_vectors() {
    read_layer point id,intensity,distance,boundary_distance
    read_layer quadrat id,area,observed,expected,residual
    is "$1: ogrinfo lists typed layers" "$(ogrinfo -q PG: | grep -oE 'map\.(point|quadrat|region).*' | sort)" \
        $'map.point (Point)\nmap.quadrat (Multi Polygon)\nmap.region (Multi Polygon)'
    is "$1: they have the SRID" \
        "$(ogrinfo -so PG: map.point map.quadrat map.region | grep -cE "^ {4}ID\[\"EPSG\",$2\]\]")" 3
    is "$1: each case has a row and a key" "$(query 'SELECT count(*), count(DISTINCT id) FROM read_point')" '1036|1036'
    agrees "$1: points are in place, with their distances" "compare_distances($2)"
    agrees "$1: points have their intensities" "compare_intensities($2)"
    agrees "$1: quadrats have their counts and residuals" "compare_quadrats($2)"
}

# check_heat WHAT SRID
check_heat() {
    read_heat
    is "$1: the GeoTIFF has the SRID" "$(gdalsrsinfo -e -o epsg "$SCRATCH/heat.tif" | grep -m1 EPSG)" "EPSG:$2"
    agrees "$1: NODATA is where the region is not" "compare_nodata($2, $nodata)"
    agrees "$1: pixels have the intensity at their centres" "compare_pixels($2)"
    is "$1: raster_columns, where QGIS looks, has the very NODATA of the pixels" \
        "$(query "SELECT nodata_values[1] = ST_Value(rast, 1, 1, false) FROM raster_columns, map.heat
                  WHERE r_table_name = 'heat'")" t
}

# ---- Shapefiles ----

shapefile cases POINT 27700 'SELECT geom, id FROM known_point'
shapefile district POLYGON 27700 'SELECT geom, 1 FROM known_region'
by_ogr2ogr cases
by_ogr2ogr district
make_layers cases district
check_vectors 'points by ogr2ogr' 27700
check_heat 'points by ogr2ogr' 27700

# The same figures, taken for state-plane feet of 1200/3937 m.
quietly sql -c 'CREATE TABLE in_metres AS SELECT gid, intensity, max FROM map.point, map.heat, ST_SummaryStats(rast)'
for table in cases district; do
    sql -c "CREATE TABLE ${table}_ft AS
            SELECT gid, ST_SetSRID(ST_Scale(geom, 3937 / 1200.0, 3937 / 1200.0), 2263) AS geom FROM $table"
done
make_layers cases_ft district_ft 700*3937/1200.0 1200*3937/1200.0
agrees 'in feet, points and pixels have the same intensities per square kilometre' \
    '(SELECT abs(p.intensity - m.intensity) < 1e-3 * m.max AND abs(s.max / m.max - 1) < 1e-3 AS fine
      FROM map.point p JOIN in_metres m USING (gid), map.heat, ST_SummaryStats(rast) s) compared'

# As a survey has them: several points to a row, with heights, a row with no shape, and two wards.
shapefile visits MULTIPOINTZM 27700 'SELECT ST_Collect(ST_Force4D(geom, id, 7)), id / 3 FROM known_point
                                     GROUP BY id / 3 UNION ALL SELECT NULL, -1'
shapefile wards POLYGONZ 27700 'SELECT ST_Force3D(geom, 50), 1 FROM known_ward'
by_shp2pgsql visits 27700
by_shp2pgsql wards 27700
make_layers visits wards
check_vectors 'MULTIPOINT ZM by shp2pgsql' 27700

sql -c 'DELETE FROM wards WHERE gid = 1' -c 'SET client_min_messages = error' -c 'CALL map.refresh()'
is 'a refresh follows a smaller region, in the rows and in the constraints' \
    "$(query "SELECT (SELECT count(*) FROM map.point), abs(ST_XMin(extent) - ST_XMin(geom)) < 1e-6
              FROM raster_columns, wards WHERE r_table_name = 'heat'")" \
    "$(query 'SELECT count(*), true FROM known_point p, wards w WHERE ST_Intersects(w.geom, p.geom)')"
sql -c 'TRUNCATE visits' -c 'CALL map.refresh()'
is 'no points give empty quadrats and a heat map of zeros' \
    "$(query 'SELECT (SELECT max(observed) FROM map.quadrat), min, max FROM map.heat, ST_SummaryStats(rast)')" '0|0|0'

# ---- GeoTIFFs ----

# geotiff SRID: writes the known pixels to soil.tif.
geotiff() {
    {
        printf '%s\n' 'ncols 50' 'nrows 46' 'NODATA_value -9999'
        query "SELECT format(E'xllcorner %s\nyllcorner %s\ncellsize %s', west, south, side)
               FROM known_grid WHERE srid = $1"
        query "SELECT string_agg(coalesce(value, -9999)::text, ' ' ORDER BY i)
               FROM known_pixel WHERE srid = $1 GROUP BY j ORDER BY j DESC"
    } >"$SCRATCH/soil.asc"
    gdal_translate -q -ot Int16 -co COMPRESS=DEFLATE -a_srs "EPSG:$1" "$SCRATCH/soil.asc" "$SCRATCH/soil.tif"
}

# load_raster TABLE [OPTION...]: the SRID is the file's.
load_raster() {
    raster2pgsql "${@:2}" "$SCRATCH/soil.tif" "$1" 2>/dev/null | quietly sql
}

# refusal [SETTING...]: what a covariate of the out-of-database raster raises.
refusal() {
    PGOPTIONS="${*/#/-c postgis.}" sql -v VERBOSITY=verbose \
        -c "SELECT pp_raster_covariate('soil', rast) IS NULL FROM outside" 2>&1 |
        grep -oE '^ERROR: +55000|pixels are in a file|^HINT|enable_outdb_rasters' | paste -sd,
}

geotiff 27700
load_raster whole
load_raster tiled -C -I -t 16x16
load_raster padded -t 16x16 -P
load_raster outside -R
load_raster outside_tiled -R -t 16x16
joined='SELECT ST_Union(rast) FROM %s t, known_region r WHERE t.rast && r.geom'
agrees 'a GeoTIFF is a covariate' 'compare_fit((SELECT rast FROM whole))'
agrees 'so are its tiles' "compare_fit((${joined/\%s/tiled}))"
agrees 'and padded tiles' "compare_fit((${joined/\%s/padded}))"

allowed='-c postgis.enable_outdb_rasters=on -c postgis.gdal_enabled_drivers=GTiff'
PGOPTIONS=$allowed agrees 'a band outside the database is read in' 'compare_fit((SELECT rast FROM outside))'
PGOPTIONS=$allowed agrees 'so are its tiles' "compare_fit((${joined/\%s/outside_tiled}))"
PGOPTIONS=$allowed sql -c 'CREATE TABLE mixed AS SELECT ST_AddBand(o.rast, w.rast) AS rast FROM outside o, whole w'
agrees 'a band inside needs no access to a band outside' 'compare_fit((SELECT rast FROM mixed), 2)'

refused='ERROR:  55000,pixels are in a file,HINT,enable_outdb_rasters'
is 'a server that allows no files says so' "$(refusal enable_outdb_rasters=off)" "$refused"
is 'so does one that allows no format' "$(refusal enable_outdb_rasters=on gdal_enabled_drivers=DISABLE_ALL)" "$refused"
rm "$SCRATCH/soil.tif"
is 'and one that misses the file' "$(refusal enable_outdb_rasters=on gdal_enabled_drivers=GTiff)" "$refused"

# ---- Longitude and latitude ----

shapefile fixes POINTZ 4326 'SELECT ST_Force3D(off_grid(geom, 4326), 80), id FROM known_point'
shapefile border POLYGON 4326 'SELECT off_grid(geom, 4326), 1 FROM known_region'
by_ogr2ogr fixes
by_shp2pgsql border 4326
make_layers fixes border
check_vectors 'degrees' 4326
check_heat 'degrees' 4326

geotiff 4326
load_raster in_degrees -t 16x16
agrees 'a GeoTIFF in degrees is a covariate' 'compare_fit((SELECT ST_Union(rast) FROM in_degrees))'
