#!/usr/bin/env bash
# The aggregates give the same patterns when another aggregate calls their functions, as Citus does.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
export PGOPTIONS='-c client_min_messages=error'

quietly gcc -O2 -shared -fPIC -D_GNU_SOURCE -Wall -Wextra -isystem "$("$PG_CONFIG" --includedir-server)" \
    test/examples/support/wrapper.c -o "$SCRATCH/wrapper.so"
chmod -R a+rX "$SCRATCH"
quietly sql -v wrapper="$SCRATCH/wrapper.so" <<'SQL'
CREATE FUNCTION wrapper_add(internal, regprocedure, anyelement) RETURNS internal AS :'wrapper' LANGUAGE C;
CREATE FUNCTION wrapper_finish(internal) RETURNS pointpattern AS :'wrapper' LANGUAGE C STRICT;
CREATE AGGREGATE wrapper(regprocedure, anyelement) (STYPE = internal, SFUNC = wrapper_add, FINALFUNC = wrapper_finish);
CREATE TABLE stem AS
SELECT i::bigint AS id, ST_SetSRID(ST_MakePoint(i, i * i % 7, 1), 32617) AS geom, ST_MakeEnvelope(0, 0, 30, 9, 32617) AS region,
       ST_Point(i / 10.0, 1, 4326)::geography AS place, ST_MakeEnvelope(0, 0, 3, 3, 4326)::geography AS area,
       'BOX3D(0 0 0, 30 9 9)'::box3d AS box, chr(97 + i % 3) AS kind, i / 3::float8 AS mark,
       date '2020-01-01' + i AS day, tsrange('2020-01-01', '2020-02-01') AS days,
       to_timestamp(i) AS at, tstzrange(to_timestamp(0), to_timestamp(30)) AS period
FROM generate_series(1, 25) i;
SQL

while IFS='|' read -r name types arguments; do
    is "$name($arguments)" "$(query "SELECT wrapper('$name($types)', ROW($arguments)) FROM stem")" \
        "$(query "SELECT $name($arguments) FROM stem")"
done <<'FORMS'
pp_pattern|geometry|geom
pp_pattern|geometry, geometry|geom, region
pp_pattern|geography, geography|place, area
pp_pattern|bigint, geometry, geometry|id, geom, region
pp_pattern|geometry, geometry, anycompatible|ST_Multi(geom), region, kind
pp_pattern|bigint, geometry, geometry, anycompatible, float8|id, geom, region, id % 2, mark
pp_pattern_3d|geometry, box3d, anycompatible|geom, box, day
pp_pattern_rows|geometry, geometry, record|geom, region, stem
pp_pattern_st|bigint, geometry, geometry, timestamptz, tstzrange|id, geom, region, at, period
pp_pattern_st|geometry, geometry, date, tsrange, anycompatible, float8|geom, region, day, days, kind, mark
FORMS

check 'different regions are still noticed' grep 'different regions' \
    <(query "SELECT wrapper('pp_pattern(geometry, geometry)', ROW(geom, ST_Expand(region, id))) FROM stem" 2>&1)
