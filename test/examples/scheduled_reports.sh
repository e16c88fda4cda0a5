#!/usr/bin/env bash
# Runs examples/scheduled_reports under pg_cron, and checks what it stores against PostGIS and R.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
example=examples/scheduled_reports

# The server has the settings that the example asks for.
mapfile -t settings < <(sed -n 's/^--     //p' $example/schedule.sql)
start_server cron "${settings[@]}"
sql -c 'CREATE DATABASE city'
export PGDATABASE=city
quietly sql -f $example/city.sql -f $example/reports.sql -f $example/schedule.sql
is 'the job is nightly, and belongs to the reporter' \
    "$(query 'SELECT schedule, username, active FROM cron.job')" '30 2 * * *|reporter|t'

# pg_cron 1.4 schedules by the minute at best, but runs a job of this schedule as the server starts.
quietly sql -c "SELECT cron.alter_job(jobid, schedule => '@reboot') FROM cron.job"

# Has pg_cron run the job once, and prints how that ended.
run_job() {
    local outcome deadline=$((SECONDS + 60))
    control_server cron restart -m fast
    # A server that had only just started may have begun a run too, which the restart has cut short.
    sql -c 'DELETE FROM cron.job_run_details WHERE start_time < pg_postmaster_start_time()'
    while [ "$SECONDS" -lt "$deadline" ]; do
        outcome=$(query "SELECT username, status, return_message FROM cron.job_run_details
                         WHERE status IN ('succeeded', 'failed') AND start_time >= pg_postmaster_start_time()")
        [ -z "$outcome" ] || { echo "$outcome"; return; }
        sleep 0.1
    done
    die "the job did not end: $(cat "$CLUSTER/run/cron/log")"
}

# The incidents that count are chosen here by how they were made, not by the procedure's rule.
sql <<'SQL'
CREATE TABLE counted AS
SELECT d.id AS district_id, i.id, i.geom FROM incident i JOIN district d ON ST_Contains(d.geom, i.geom)
WHERE d.name <> 'Marsh';

WITH on_border AS (
    INSERT INTO incident (reported_at, geom)
    VALUES (now() - interval '5 days', 'SRID=32617;POINT(502000 4000700)') RETURNING id, geom
)
INSERT INTO counted SELECT 1, id, geom FROM on_border;

INSERT INTO incident (reported_at, geom) VALUES
    (now() - interval '5 days', NULL),
    (now() - interval '5 days', 'SRID=32617;POINT(400000 4000700)'),
    (now() + interval '2 days', 'SRID=32617;POINT(504000 4000700)');

CREATE VIEW expected AS
SELECT d.id AS district_id, n, n / ST_Area(d.geom) * 1e6 AS per_km2, mean_nn, chi_squared
FROM district d,
LATERAL (SELECT count(*) AS n,
                avg((SELECT min(ST_Distance(a.geom, b.geom)) FROM counted b
                     WHERE b.district_id = d.id AND b.id <> a.id)) AS mean_nn
         FROM counted a WHERE a.district_id = d.id) points,
LATERAL (SELECT (ST_XMax(d.geom) - ST_XMin(d.geom)) / 3 AS width,
                (ST_YMax(d.geom) - ST_YMin(d.geom)) / 3 AS height) grid,
LATERAL (SELECT sum((observed - share * n) ^ 2 / (share * n)) AS chi_squared
         FROM generate_series(0, 2) i, generate_series(0, 2) j,
              ST_Translate(ST_MakeEnvelope(i * width, j * height, (i + 1) * width, (j + 1) * height, 32617),
                           ST_XMin(d.geom), ST_YMin(d.geom)) tile,
              LATERAL (SELECT ST_Area(ST_Intersection(tile, d.geom)) / ST_Area(d.geom) AS share,
                              count(*) AS observed
                       FROM counted c WHERE c.district_id = d.id AND ST_DWithin(tile, c.geom, 1e-6)) counts
         WHERE n > 1) test;
SQL

is 'pg_cron runs it as the reporter' "$(run_job)" 'reporter|succeeded|CALL'
is 'every district has a row for the day of the run' \
    "$(query 'SELECT count(*) FROM reports.latest JOIN cron.job_run_details
              ON day BETWEEN start_time::date - 1 AND end_time::date')" 5

# agreeing CONDITION: the districts whose stored row h and expected row e meet it.
agreeing() {
    query "SELECT string_agg(district, ', ' ORDER BY district_id)
           FROM reports.latest h JOIN expected e USING (district_id) WHERE $1"
}
busy='Old Town, Harbour, Hillside'
is 'counts leave out other times and places, and take a border once' \
    "$(agreeing 'h.incidents = e.n')" "$busy, Airfield, Marsh"
is 'intensities are counts over areas' \
    "$(agreeing 'abs(h.per_km2 - e.per_km2) < 1e-9')" "$busy, Airfield, Marsh"
is 'mean distances are those of ST_Distance' "$(agreeing 'abs(h.mean_nn - e.mean_nn) < 1e-6')" "$busy"
is "the statistics are Pearson's" "$(agreeing 'abs(h.chi_squared / e.chi_squared - 1) < 1e-9')" "$busy"
query 'SELECT e.chi_squared, h.p_value FROM reports.latest h JOIN expected e USING (district_id)
       WHERE n > 1' >"$SCRATCH/tests"
check "the p-values are R's" Rscript -e "t <- read.table('$SCRATCH/tests', sep = '|'); print(t)" \
    -e 'stopifnot(nrow(t) == 3, abs(t[[2]] / pchisq(t[[1]], 8, lower.tail = FALSE) - 1) < 1e-6)'
is 'one incident or none gives no distance and no test, and a note' \
    "$(query "SELECT district, incidents, mean_nn, p_value, note <> '' FROM reports.latest
              WHERE incidents < 2 ORDER BY incidents")" $'Marsh|0|||t\nAirfield|1|||t'
is 'each district has a whole page, under its name' \
    "$(agreeing "page ~ ('^<!DOCTYPE html>.*<title>' || district || ', .*<svg.*</html>\s*$')")" \
    "$busy, Airfield, Marsh"

is 'the reporter has no powers' \
    "$(query "SELECT rolsuper OR rolcreaterole OR rolcreatedb OR rolbypassrls,
                     has_table_privilege(oid, 'incident', 'INSERT, UPDATE, DELETE, TRUNCATE')
              FROM pg_roles WHERE rolname = 'reporter'")" 'f|f'

history() {
    query 'SELECT day, district_id, md5(h::text) FROM reports.history h ORDER BY 1, 2'
}
day=$(query 'SELECT max(day) FROM reports.history')
first=$(history)
sql -U reporter -c "SET search_path = ''" -c "CALL reports.refresh('$day')"
is 'a second run for a day gives the same rows' "$(history)" "$first"
sql -U reporter -c "CALL reports.refresh(date '$day' - 80)"
is 'an earlier day can be filled in' \
    "$(query "SELECT '$day' - day, count(*), sum(incidents) FILTER (WHERE district = 'Marsh')
              FROM reports.history GROUP BY day ORDER BY day")" $'80|5|1\n0|5|0'

before=$(history)
sql -c "UPDATE district SET geom = 'SRID=32617;POLYGON((0 0, 9 9, 9 0, 0 5, 0 0))' WHERE name = 'Marsh'"
check 'a boundary that crosses itself fails the job, with the reason' \
    grep -E '^reporter\|failed\|ERROR: .*region' <<<"$(run_job)"
is 'a failed run leaves the history as it was' "$(history)" "$before"

# The same city, with its figures taken for state-plane feet of 1200/3937 m.
sql -d postgres -c 'CREATE DATABASE in_feet'
to_feet='geom TYPE geometry USING ST_SetSRID(ST_Scale(geom, 3937 / 1200.0, 3937 / 1200.0), 2263)'
quietly sql -d in_feet -f $example/city.sql -c "ALTER TABLE district ALTER $to_feet" \
    -c "ALTER TABLE incident ALTER $to_feet" -f <(grep -v 'CREATE ROLE' $example/reports.sql) \
    -c 'CALL reports.refresh()'
hillside=$(query 'SELECT mean_nn FROM expected WHERE district_id = 3')
is "in feet, Hillside still has 12 incidents on 1.4 square kilometres, and its distance in metres" \
    "$(query "SELECT abs(per_km2 - 12 / 1.4) < 1e-9, abs(mean_nn - $hillside) < 1e-6
              FROM reports.latest WHERE district = 'Hillside'" -d in_feet)" 't|t'
stop_server cron
