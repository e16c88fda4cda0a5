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
