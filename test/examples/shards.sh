#!/usr/bin/env bash
# Runs examples/shards on three servers, and checks its plans, its results, and the loss of a shard.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
example=examples/shards

# on SERVER COMMAND...: runs the command with psql pointed at that server.
on() (
    use_server "shards_$1"
    "${@:2}"
)

# The variables are in a file, because other users can read a command line.
variables=$SCRATCH/variables.sql
(umask 077 && printf '\\set %s %s\n' dbname postgres \
    password "$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')" >"$variables")
installs=()
for shard in west east; do
    start_loopback_server shards_$shard
    printf '\\set %s %s\n' ${shard}_host 127.0.0.1 ${shard}_port "$PGPORT" >>"$variables"
    quietly sql -f "$variables" -f $example/shard.sql &
    installs+=($!)
done
start_loopback_server shards_coordinator
quietly sql -f "$variables" -f $example/coordinator.sql
for install in "${installs[@]}"; do wait "$install"; done
quietly sql -f $example/load.sql
check "the example's queries run" sql -f $example/queries.sql

for role in postgres coordinator; do
    check "a shard's port is closed to $role without the password" grep 'password authentication failed' \
        <<<"$(PGPASSWORD=wrong on west query 'SELECT 1' -h 127.0.0.1 -U $role 2>&1)"
done

layout="SELECT string_agg(DISTINCT tile::text, ' '), bool_or(halo) FROM tiled_point"
is 'each shard holds its own tiles, with halo rows' \
    "$(on west query "$layout") $(on east query "$layout")" '0 1 2 3|t 4 5 6 7|t'
is 'one tile has nothing but its NULL row' \
    "$(query 'SELECT tile, count(*) FROM tiled_point GROUP BY tile HAVING count(geom) = 0')" '7|1'

# ---- Plans ----

sql <<'SQL'
CREATE FUNCTION foreign_scans(query text) RETURNS SETOF jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (VERBOSE, ANALYZE, FORMAT JSON) ' || query INTO plan;
    RETURN QUERY SELECT jsonb_path_query(plan, 'strict $.** ? (@."Node Type" == "Foreign Scan")');
END $$;
SQL
check_plans() {
    local aggregate
    for aggregate in k_partial density_partial quadrat_partial; do
        is "$1, each shard runs pp_$aggregate asynchronously and sends only a partial for each tile" \
            "$(query "SELECT s ->> 'Remote SQL' ~ '^SELECT (tile, )?public.pp_$aggregate\(.* GROUP BY \d$',
                             s -> 'Async Capable', jsonb_array_length(s -> 'Output'),
                             (s -> 'Actual Rows')::int * (s -> 'Actual Loops')::int
                      FROM foreign_scans('SELECT partial FROM $aggregate') s" | xargs)" \
            't|true|2|4 t|true|2|4'
    done
}
check_plans 'without statistics'
sql -c 'ANALYZE tiled_point'
check_plans 'with statistics'

is "no aggregate's state is internal, and each can be combined" \
    "$(query "SELECT proname, bool_and(aggtranstype <> 'internal'::regtype AND aggcombinefn <> 0)
              FROM pg_aggregate JOIN pg_proc p ON p.oid = aggfnoid
              WHERE prorettype = 'pp_partial'::regtype GROUP BY 1 ORDER BY 1" | xargs)" \
    'pp_density_partial|t pp_k_partial|t pp_merge|t pp_quadrat_partial|t'

# ---- Results ----

sql -c 'CREATE TABLE whole AS SELECT pp_pattern(geom, (SELECT geom FROM region)) AS pattern FROM address'
same_k='SELECT count(*) FILTER (WHERE abs(ours.estimate - one.estimate) <= 1e-9 * one.estimate), count(*)
        FROM (SELECT k.* FROM k_partial, pp_k(partial) k) ours
        FULL JOIN (SELECT k.* FROM whole, pp_k(pattern, 250, 5) k) one USING (r, correction)'
same_counts='SELECT count(*) FILTER (WHERE ours.observed = one.observed), count(*)
             FROM (SELECT q.* FROM quadrat_partial, pp_quadrat_counts(partial) q) ours
             FULL JOIN (SELECT q.* FROM whole, pp_quadrat_counts(pattern, 5, 2) q) one USING (tile)'
same_density='SELECT max(abs(ours - one)) <= 1e-3 * max(one), bool_and((ours IS NULL) = (one IS NULL))
              FROM density_partial, whole,
                   unnest(ST_DumpValues(pp_density(partial), 1),
                          ST_DumpValues(pp_density(pattern, 800, 200), 1)) pixel (ours, one)'
is 'K is that of one pattern' "$(query "$same_k")" '6|6'
is 'the counts are those of one pattern' "$(query "$same_counts")" '10|10'
is 'the density is that of one pattern' "$(query "$same_density")" 't|t'

# ---- What a shard found ----

pushed='SELECT pp_pattern(geom, tile_box(0)) AS pattern FROM tiled_point WHERE tile IN (0, 4) GROUP BY tile'
dropped=$(query 'SELECT count(*) FROM tiled_point WHERE tile IN (0, 4) AND NOT ST_Intersects(geom, tile_box(0))')
is 'each shard runs pp_pattern' \
    "$(query "SELECT count(*) FROM foreign_scans('$pushed') s WHERE s ->> 'Remote SQL' ~ 'pp_pattern'")" 2
is 'pp_check and pp_report tell of the points that the shards dropped' \
    "$(query "SELECT n, pp_report(whole, nsim => 19) ~ ('class=.warning.{0,20} ' || n || ' points were dropped')
              FROM (SELECT pp_superimpose(array_agg(pattern)) AS whole FROM ($pushed) s) w, pp_check(whole)
              WHERE finding = 'outside'")" "$dropped|t"

# ---- Losing a shard ----

# A policy holds a shard's scan at its third tile, for as long as someone has the advisory lock.
for shard in west east; do
    on $shard sql <<'SQL'
ALTER TABLE tiled_point ENABLE ROW LEVEL SECURITY;
CREATE POLICY gate ON tiled_point
USING (CASE WHEN tile % 4 = 2 THEN pg_advisory_xact_lock_shared(1) IS NOT NULL ELSE true END);
SQL
done

# await COMMAND...: repeats the command until it succeeds.
await() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || die "this never came true: $*"
        sleep 0.02
    done
}

# has_backend SHARD CONDITION
has_backend() {
    [ "$(on "$1" query "SELECT count(*) > 0 FROM pg_stat_activity WHERE $2")" = t ]
}

close_gate() {
    PGAPPNAME=gate on "$1" sql -c 'SELECT pg_advisory_lock(1)' -c 'SELECT pg_sleep(120)' &>/dev/null &
    await has_backend "$1" "application_name = 'gate' AND wait_event = 'PgSleep'"
}

open_gate() {
    on "$1" quietly query "SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                           WHERE application_name = 'gate'"
}

# One connection to the coordinator lasts through all that follows.
exec {client}> >(exec psql -X -q -At &>"$SCRATCH/client")
send() {
    rm -f "$SCRATCH/answered"
    printf '%s\n' "\\o $SCRATCH/rows" "$1;" '\qecho :ERROR' "\\o $SCRATCH/answered" >&"$client"
}

# Prints the rows of the query that was sent, and then whether it failed.
receive() {
    await test -e "$SCRATCH/answered"
    xargs <"$SCRATCH/rows"
}

send 'SELECT pg_backend_pid()'
backend=$(receive)

# lose_shard WHAT QUERY ROWS: stops the eastern shard in the middle of its scan, once the western
# one has delivered.
lose_shard() {
    local what=$1 statement=$2 rows=$3 fetching="usename = 'coordinator' AND query ~ '^FETCH'"
    close_gate west
    close_gate east
    send "$statement"
    await has_backend west "$fetching AND wait_event = 'advisory'"
    check "$what: both shards are in their scans at once" \
        await has_backend east "$fetching AND wait_event = 'advisory'"
    open_gate west
    await has_backend west "usename = 'coordinator' AND state = 'idle in transaction'"

    # A gentler stop might end the lock's holder first, and let the scan finish.
    control_server shards_east stop -m immediate
    is "$what: a shard that stops gives an error and no rows" "$(receive)" true
    send "$statement"
    is "$what: so does a shard that is down" "$(receive)" true
    control_server shards_east start
    send "$statement"
    is "$what: the same query is right once the shard is back" "$(receive)" "$rows false"
}
lose_shard K "$same_k" '6|6'
lose_shard counts "$same_counts" '10|10'
lose_shard density "$same_density" 't|t'

send 'SELECT pg_backend_pid()'
is 'the connection was the same throughout' "$(receive)" "$backend"
printf '%s\n' '\q' >&"$client"
for server in coordinator west east; do stop_server shards_$server; done
