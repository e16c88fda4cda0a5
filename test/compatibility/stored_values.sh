#!/usr/bin/env bash
# Every stored type survives dumps and binary COPY bit for bit, and what each release stored still opens.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
support=test/compatibility/support
export PGOPTIONS='-c client_min_messages=error'
digests='SELECT type, name, md5(bytes) FROM stored.value ORDER BY type, name'

quietly sql -f $support/stored.sql -f $support/values.sql
mapfile -t types < <(query 'SELECT type FROM stored.type ORDER BY 1')

# ---- Nothing is forgotten ----

is 'values.sql has values of every type' "$(query 'SELECT DISTINCT type FROM stored.value ORDER BY 1')" \
    "$(printf '%s\n' "${types[@]}")"
makers=$(query "SELECT DISTINCT proname FROM stored.member JOIN pg_proc p ON (classid, objid) = (p.tableoid, p.oid)
                JOIN stored.type ON prorettype = type::regtype
                WHERE prorettype <> ALL (proargtypes) AND obj_description(p.oid, 'pg_proc') !~ '^Internal:'
                  AND (type <> 'pointpattern' OR prokind = 'a') ORDER BY 1")
is 'it calls every function that makes one' \
    "$(for maker in $makers; do grep -qF "$maker(" $support/values.sql && echo "$maker"; done)" "$makers"
is 'it has every family of model' \
    "$(query "SELECT DISTINCT get_byte(bytes, 4) FROM stored.value WHERE type = 'pp_model' ORDER BY 1")" \
    "$(grep -rhoP '^\s*FAMILY_\w+ = \K\d+' src/core/model | sort -n)"
is 'it has a fitted model of every interaction' \
    "$(query "SELECT substr(name, 7) COLLATE \"C\" FROM stored.pp_model WHERE name ~ '^gibbs (?!huang|typed)'
              UNION SELECT 'multi_strauss' FROM stored.pp_model WHERE name = 'gibbs typed' ORDER BY 1")" \
    "$(query "SELECT DISTINCT split_part(value::text, '(', 1) COLLATE \"C\" FROM stored.pp_interaction ORDER BY 1")"

# ---- Round trips ----

# This one is stored out of line, and is converted in several pieces.
sql -c "INSERT INTO stored.pointpattern SELECT 'large', pp_sim_uniform(geom, 70000, 1) FROM plot"
original=$(query "$digests")

check "the extension's script is ASCII, which a database or a dump in any encoding can hold" \
    diff /dev/null <(LC_ALL=C grep -nP '[^\x00-\x7F]' sql/*.sql)

# The dumps must not depend on how their session prints numbers or encodes text.
for format in plain custom; do
    PGOPTIONS='-c extra_float_digits=-5' pg_dump --format $format --encoding LATIN1 --file "$SCRATCH/$format" \
        --schema stored --extension 'postgis|postgis_raster|pointpattern'
done

# restored DESCRIPTION COMMAND...: the command must bring back the extension and all values.
restored() {
    sql -c 'DROP SCHEMA stored CASCADE' -c 'DROP EXTENSION pointpattern CASCADE'
    check "$1 is restored" "${@:2}"
    is "$1 keeps every bit" "$(query "$digests")" "$original"
}
restored 'a plain dump' sql -f "$SCRATCH/plain"
restored 'a custom dump' pg_restore --exit-on-error --dbname "$PGDATABASE" "$SCRATCH/custom"

for type in "${types[@]}"; do
    printf '%s\n' "\\copy stored.$type TO '$SCRATCH/copy' (FORMAT binary)" "TRUNCATE stored.$type;" \
        "\\copy stored.$type FROM '$SCRATCH/copy' (FORMAT binary)"
done | sql
is 'binary COPY keeps every bit' "$(query "$digests")" "$original"

# ---- What the releases stored ----

# reading WAY: prints the SQL that puts the recorded values in the tables.
reading() {
    local type rows
    for type in "${types[@]}"; do
        echo "TRUNCATE stored.$type;"
        rows="FROM stored.recorded_value WHERE type = '$type'"
        case $1 in
        text) echo "INSERT INTO stored.$type SELECT name, coalesce(text, encode(sent, 'hex'))::$type $rows;" ;;
        disk) echo "INSERT INTO stored.$type
                    SELECT name, stored.from_bytes(substr(sent, 1, length(sent) - 4), NULL::$type) $rows;" ;;
        binary) printf '%s\n' "\\copy (SELECT name, sent $rows) TO '$SCRATCH/copy' (FORMAT binary)" \
            "\\copy stored.$type FROM '$SCRATCH/copy' (FORMAT binary)" ;;
        esac
    done
}

changed_answers() {
    query "SELECT coalesce(string_agg(change, E'\n'), 'none') FROM stored.changed_answer"
}

for records in releases/*/; do
    sql -c 'TRUNCATE stored.recorded_value, stored.recorded_answer' \
        -c "\\copy stored.recorded_value FROM '${records}values.tsv'" \
        -c "\\copy stored.recorded_answer FROM '${records}answers.tsv'"
    is "$records has answers for every value" \
        "$(query 'SELECT DISTINCT type, name FROM stored.recorded_answer ORDER BY 1, 2')" \
        "$(query 'SELECT type, name FROM stored.recorded_value ORDER BY 1, 2')"
    for trial in 'text avx512' 'binary avx2' 'disk portable'; do
        read -r way widest <<<"$trial"
        check "the values of $records open from $way" sql -f <(reading "$way")
        is "and say what they said then, with instructions up to $widest" \
            "$(PGOPTIONS+=" -c pointpattern.max_instruction_set=$widest" changed_answers)" none
    done
done

# A change in how the basis is rebuilt gives the stored coefficients another meaning. So does this, which
# turns the stored formula "y + x" into "x + y".
sql -c "UPDATE stored.pp_model
        SET value = stored.from_bytes(overlay(stored.bytes(value) PLACING 'x + y'
                                              FROM position('y + x' IN stored.bytes(value))), value)
        WHERE name = 'poisson y + x'"
check "a model whose basis has changed is noticed by its predictions" \
    grep '^pp_model poisson y + x: SELECT pp_predict_at' <<<"$(changed_answers)"
is 'answers may differ only in their last digits' \
    "$(query "SELECT stored.agree(a, '(x,1.5e-07)', 1e-9)::int
              FROM unnest(ARRAY['(x,1.5000000000001e-07)', '(x,1.50001e-07)', '(y,1.5e-07)', '(x,)', NULL]) a" | xargs)" \
    '1 0 0 0 0'
