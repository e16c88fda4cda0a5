#!/usr/bin/env bash
# Suspicious input gives its result and one warning, and its clean form gives none.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh

# warnings SQL: those that it raises, with their hints, on one line each; or "none".
warnings() {
    local printed
    printed=$(sql -o /dev/null -c "$1" 2>&1) || printed="failed: $printed"
    echo "${printed:-none}" | sed -z 's/\nHINT: / HINT:/g'
}

is_one_match() {
    echo "$2"
    [[ $2 != *$'\n'* && $2 =~ ^WARNING:.*$1 ]]
}

# warns DESCRIPTION PATTERN SQL
warns() {
    check "$1" is_one_match "$2" "$(warnings "$3")"
}

is_quiet() {
    is "$1" "$(warnings "$2")" none
}

quietly sql <<'SQL'
CREATE TABLE event AS
SELECT i, ST_MakePoint(i % 10, i / 10, 1) AS geom, ST_MakeEnvelope(0, 0, 10, 10) AS region, date '2020-10-01' + i / 2 AS day,
       (ARRAY['oak', 'Oak', 'oak ', 'elm'])[1 + i % 4] AS kind
FROM generate_series(0, 59) i;
CREATE TABLE made AS
SELECT pp_pattern_st(geom, region, day, '[2020-10-01, 2020-11-01)') FILTER (WHERE copy = 0) AS daily,
       pp_pattern_st(geom, region, day, '[2020-10-01, 2020-11-01)') AS repeated
FROM event, generate_series(0, (i < 6)::int) copy;
SQL

# ---- Labels ----

lookalikes='3 types differ.*"Oak", "oak", "oak "'
warns 'labels in pp_pattern' "$lookalikes" 'SELECT pp_pattern(geom, region, kind) FROM event'
warns 'in pp_pattern_3d' "$lookalikes" "SELECT pp_pattern_3d(geom, 'BOX3D(0 0 0, 10 10 2)', kind) FROM event"
warns 'in pp_pattern_st' "$lookalikes" "SELECT pp_pattern_st(geom, region, day, '[2020-10-01, 2020-11-01)', kind) FROM event"
warns 'in pp_make_pattern' "$lookalikes" 'SELECT pp_make_pattern(ST_Collect(geom), region, array_agg(kind)) FROM event GROUP BY region'
warns 'in pp_superimpose' "$lookalikes" "SELECT pp_superimpose(ARRAY[daily, daily, daily], '{oak, Oak, \"oak \"}') FROM made"
warns 'in pp_zone_covariate' "$lookalikes" \
    "SELECT pp_zone_covariate('z', array_agg(ST_Expand(geom, 0.5)), array_agg(kind)) FROM event"
is_quiet 'the hint cures them' 'SELECT pp_pattern(geom, region, lower(trim(kind))) FROM event'

# ---- Times ----

for function in pp_st_test pp_k_st; do
    warns "repeated rows in $function" '6 of 66 points repeat.*pp_deduplicate' "SELECT $function(repeated, '{2}', '{7 days}') FROM made"
    is_quiet 'the hint cures them' "SELECT $function(pp_deduplicate(repeated), '{2}', '{7 days}') FROM made"
    warns "lags in seconds in $function" 'lag, 14 s, is below the resolution of the times, 1 d' \
        "SELECT $function(daily, '{2}', '{7, 14}') FROM made"
done
warns 'in pp_nn_st' 'lag, 23 h, is below' "SELECT pp_nn_st(daily, '23 hours') FROM made"
is_quiet 'a lag of the resolution, or of 0, is meant' "SELECT pp_nn_st(daily, '1 day'), pp_nn_st(daily, '0') FROM made"

october="tstzrange('2020-10-01', '2020-11-01')"
export PGTZ=Europe/London
warns 'dates in a tstzrange, across a change of the clocks' 'Europe/London.*daterange' \
    "SELECT pp_pattern_st(geom, region, day, $october) FROM event"
is_quiet 'but not before it' "SELECT pp_pattern_st(geom, region, day, $october) FROM event WHERE i < 20"
is_quiet 'nor if they were cast on purpose' "SELECT pp_pattern_st(geom, region, day::timestamptz, $october) FROM event"
unset PGTZ

# ---- Reference systems ----

# in_region SRID WEST SOUTH EAST NORTH: a query that makes a pattern there.
in_region() {
    echo "SELECT pp_make_pattern(NULL, ST_Transform(ST_MakeEnvelope($2, $3, $4, $5, 4326), $1))"
}

# The distortion that is farthest from 0, in per cent, at the corners of such a region: lines of 100 m in
# every direction, as PostGIS measures them on the ellipsoid and on the map.
quietly sql <<'SQL'
CREATE FUNCTION distortion(srid int, unit float8, region geometry) RETURNS float8 LANGUAGE sql
RETURN (SELECT percent
        FROM ST_DumpPoints(region) corner, generate_series(0, 179) azimuth,
             ST_Project(corner.geom::geography, 100, radians(azimuth)) tip,
             LATERAL (SELECT unit * ST_Distance(ST_Transform(corner.geom, srid), ST_Transform(tip::geometry, srid)) - 100) d (percent)
        ORDER BY abs(percent) DESC LIMIT 1);
INSERT INTO spatial_ref_sys (srid, proj4text, srtext) VALUES
    (910001, '+proj=merc +datum=WGS84 +units=km', NULL),
    (910002, '+proj=eqc +R=3396190 +units=m', NULL),
    (910003, NULL, 'LOCAL_CS["mine",UNIT["metre",1]]'),
    (910004, '+proj=geocent +datum=WGS84', NULL),
    (910005, '+proj=nonsense', NULL),
    (910006, '+proj=longlat +datum=WGS84', NULL);
INSERT INTO spatial_ref_sys (srid, srtext) SELECT 910007, srtext FROM spatial_ref_sys WHERE srid = 3395;
SQL

while read -r srid unit west south east north name; do
    said=$(warnings "$(in_region "$srid" "$west" "$south" "$east" "$north")" |
        sed -nE 's/^WARNING: +SRID [0-9]+ (stretches|shrinks) .* up to ([0-9.]+)%.*ST_Transform.*/\1\2/p' | sed 's/stretches//; s/shrinks/-/')
    is "$name: $said%" "$(query "SELECT abs($said - distortion($srid, $unit, ST_MakeEnvelope($west, $south, $east, $north, 4326))) < 0.1")" t
done <<'PLACES'
3395 1 10.6 59.8 10.8 60 World Mercator at Oslo
4087 1 10.6 59.8 10.8 60 plate carree, which stretches one way
3857 1 10.6 -20.001 10.601 -20 Web Mercator in a small plot
6933 1 10 1 11 2 an equal-area cylinder at the equator
54008 1 100 40 101 41 the sinusoidal projection, which shears
32617 1 -100 30 -99 31 UTM, three zones away
2263 0.3048006096 -81 25 -80 26 Long Island's feet in Florida
3034 1 9 49 11 51 Europe's conic projection, which shrinks
3031 1 10 -89.9 20 -89 the Antarctic projection near the pole
3832 1 179.999 50 180 51 the Pacific Mercator at the antimeridian
910001 1000 10.6 59.8 10.8 60 a user's own, in kilometres
910007 1 10.6 59.8 10.8 60 a user's own, as WKT alone
PLACES

warns 'a region of many vertices, which strays from its zone at one end' 'SRID 32617 stretches' \
    "SELECT pp_make_pattern(NULL, ST_Buffer('SRID=32617;LINESTRING(500000 3e6, 1500000 4e6)'::geometry, 1000))"
is_quiet 'UTM in its zone' "$(in_region 32617 -84 25 -78 45)"
is_quiet 'a state plane in feet' "$(in_region 3435 -88 41.6 -87.5 42.1)"
is_quiet 'a national grid on another datum' "$(in_region 27700 -6 50 1.7 58.6)"
is_quiet 'a grid whose axes point west and south' "$(in_region 2065 13 49 18 51)"
is_quiet 'Mercator at the equator' "$(in_region 3395 30 -2 33 2)"
for srid in 0 910002 910003 910005; do
    is_quiet "SRID $srid, which is no map of the Earth" "SELECT pp_make_pattern(NULL, ST_MakeEnvelope(0, 0, 1e4, 1e4, $srid))"
done
warns 'a region that runs off the map' 'SRID 3035 stretches' 'SELECT pp_make_pattern(NULL, ST_MakeEnvelope(4e6, 3e6, 2e7, 4e6, 3035))'

while read -r query; do
    warns "distortion in $query" 'SRID 3395 stretches' "SELECT $query FROM (SELECT ST_SetSRID(ST_Translate(geom, 0, 8e6), 3395) AS geom,
        ST_MakeEnvelope(0, 8e6, 10, 8e6 + 10, 3395) AS region FROM event) e GROUP BY region"
    warns 'and an SRID that is not listed' 'SRID 919999 is not defined.*plane.*restore' "SELECT $query FROM (SELECT ST_SetSRID(geom, 919999) AS geom,
        ST_SetSRID(region, 919999) AS region FROM event) e GROUP BY region"
    for srid in 4978 910004; do
        check "SRID $srid is refused" grep "^failed: ERROR: *SRID $srid is geocentric.*ST_Transform" <(warnings "SELECT $query FROM (
            SELECT ST_SetSRID(geom, $srid) AS geom, ST_SetSRID(region, $srid) AS region FROM event) e GROUP BY region")
    done
done <<'CALLS'
pp_pattern(geom, region)
pp_quadrat_partial(geom, region, 2, 2)
pp_sim_uniform(region, 5)
pp_distance_raster(ST_Collect(geom), pixel_size => 1)
pp_ripley_rasson(ST_Collect(geom))
CALLS
is_quiet 'in three dimensions, geocentric coordinates are true' \
    "SELECT pp_pattern_3d(ST_SetSRID(geom, 4978), 'BOX3D(0 0 0, 10 10 2)') FROM event"

# ---- A restore computes generated columns before it loads spatial_ref_sys ----

quietly sql <<'SQL'
CREATE TABLE field (
    region geometry,
    kept pointpattern,
    computed pointpattern GENERATED ALWAYS AS (pp_make_pattern(ST_Centroid(region), region)) STORED
);
INSERT INTO field SELECT region, pp_make_pattern(ST_Centroid(region), region) FROM ST_MakeEnvelope(10, 50, 11, 51, 910006) region;
SQL
in_metres='SELECT abs(area / ST_Area(ST_SetSRID(region, 4326)::geography) - 1) < 1e-3, computed = kept FROM field, pp_summary(kept)'
dump=$SCRATCH/dump
pg_dump --format custom --file "$dump"

empty_database() {
    quietly sql -c 'DROP SCHEMA public CASCADE' -c 'CREATE SCHEMA public'
}

empty_database
check 'a plain restore warns' grep 'WARNING: *SRID 910006 is not defined' <<<"$(pg_restore --verbose --dbname "$PGDATABASE" "$dump" 2>&1)"
is 'since the generated column has changed, though a stored one has not' "$(query "$in_metres")" 't|f'
sql -c 'UPDATE field SET region = region'
is 'computing it again mends it' "$(query "$in_metres")" 't|t'

empty_database
pg_restore --dbname "$PGDATABASE" --section pre-data "$dump"
pg_restore --dbname "$PGDATABASE" --data-only --table spatial_ref_sys "$dump"
pg_restore --dbname "$PGDATABASE" --section data --section post-data \
    --use-list <(pg_restore --list "$dump" | grep -v 'TABLE DATA .* spatial_ref_sys ') "$dump"
is 'and so does loading spatial_ref_sys first' "$(query "$in_metres")" 't|t'
