#!/usr/bin/env bash
# Every public function gives the same result in the plain set-up, in the strictest, and in pg_restore.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
calls=test/examples/support/calls.sql
results='TABLE calls.example UNION ALL TABLE calls.generated ORDER BY name'

quietly sql -f $calls
query "SET client_min_messages = error; SET jit = off; $results" >"$SCRATCH/plain" &
plain=$!

start_server strict 'track_functions = all' 'jit = off' 'client_min_messages = error'
sql -c 'CREATE DATABASE strict' -c 'CREATE DATABASE restored' -c 'CREATE ROLE reader LOGIN'
export PGDATABASE=strict
quietly sql -f - -f test/data/load.sql -f $calls <<'SQL'
CREATE SCHEMA "the GIS";
CREATE SCHEMA "Point.Pattern";
CREATE EXTENSION postgis SCHEMA "the GIS";
CREATE EXTENSION postgis_raster SCHEMA "the GIS";
CREATE EXTENSION pointpattern SCHEMA "Point.Pattern";
SET search_path = public, "the GIS", "Point.Pattern";
SQL
sql <<'SQL'
REVOKE ALL ON DATABASE strict FROM PUBLIC;
REVOKE ALL ON SCHEMA public FROM PUBLIC;
GRANT CONNECT ON DATABASE strict TO reader;
GRANT USAGE ON SCHEMA calls, "the GIS", "Point.Pattern" TO reader;
GRANT SELECT ON ALL TABLES IN SCHEMA calls TO reader;
SQL

# The server counts calls of C functions. It does not count those of aggregates, windows or inlined SQL.
sql -At -U reader >"$SCRATCH/strict" <<SQL
SET search_path = '';
BEGIN READ ONLY;
$results;
\o $SCRATCH/not_run
SELECT signature FROM calls.routine JOIN pg_proc p ON p.oid = signature
JOIN pg_language l ON l.oid = prolang AND lanname = 'c'
WHERE prokind <> 'w' AND coalesce(pg_stat_get_xact_function_calls(p.oid), 0) = 0;
SQL
wait "$plain"

is 'the catalogue has the functions' "$(query 'SELECT count(*) > 100 FROM calls.routine')" t
is 'a view calls every function and aggregate' \
    "$(query "SELECT coalesce(string_agg(signature, E'\n'), 'all') FROM calls.missed")" all
check 'the server saw the reader run every C function' diff /dev/null "$SCRATCH/not_run"
is 'every call gives something' "$(grep -E '\|[0-9a-f]{32}$' "$SCRATCH/plain" | cut -d'|' -f1)" \
    "$(query 'SELECT name FROM calls.call ORDER BY name COLLATE "C"')"
check 'a reader, read-only and without a search_path, gets the plain results' \
    diff "$SCRATCH/plain" "$SCRATCH/strict"

# A dump holds no rows of a materialized view: pg_restore computes them again, as the view's owner.
sql -c 'CREATE MATERIALIZED VIEW calls.kept AS TABLE calls.generated' \
    -c 'ALTER MATERIALIZED VIEW calls.kept OWNER TO reader' \
    -c 'DROP TABLE calls.routine CASCADE'
pg_dump --format custom --compress 0 --file "$SCRATCH/dump"
export PGDATABASE=restored
check 'pg_restore has no errors' pg_restore --exit-on-error --dbname restored "$SCRATCH/dump"
is 'the restored materialized view has the plain results' \
    "$(query 'TABLE calls.kept ORDER BY name')" "$(grep ^generated "$SCRATCH/plain")"
stop_server strict
