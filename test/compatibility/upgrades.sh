#!/usr/bin/env bash
# Each release, once upgraded, equals a fresh installation and still offers all that it did. Mock versions
# with one fault each then show that these checks can fail.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh
scripts=$CLUSTER/root$("$PG_CONFIG" --sharedir)/extension
current=$(query "SELECT extversion FROM pg_extension WHERE extname = 'pointpattern'")
export PGOPTIONS='-c client_min_messages=error -c jit=off'

# stage NAME: makes the standard input the extension's script of that name.
stage() {
    install -m 644 /dev/stdin "$scripts/pointpattern--$1.sql"
}

install_version() {
    sql -c 'DROP EXTENSION pointpattern CASCADE' -c 'DROP TABLE IF EXISTS surface.users_table' \
        -c "CREATE EXTENSION pointpattern VERSION '$1'"
}

# lines VIEW: its lines, or "none".
lines() {
    query "LOAD 'pointpattern'; SELECT coalesce(string_agg(line, E'\n' ORDER BY line), 'none') FROM surface.$1"
}

sql -f test/compatibility/support/surface.sql
lines catalogue >"$SCRATCH/fresh"
is 'the comparison knows every kind of member' "$(query 'SELECT count(*) FROM surface.undescribed')" 0
check 'META.json has this version' python3 -c 'import json, sys
meta = json.load(open("META.json"))
assert meta["version"] == meta["provides"]["pointpattern"]["version"] == sys.argv[1]' "$current"
check 'debian/changelog has this version' grep -m1 -F "pointpattern ($current-" <(head -1 debian/changelog)

for records in releases/*/; do
    release=$(basename "$records")
    # Under a name of its own, since the script of this version may be in place. From there the real
    # upgrade scripts lead on.
    stage "kept_$release" <"${records}pointpattern--$release.sql"
    stage "kept_$release--$release" </dev/null
    install_version "kept_$release"
    sql -c 'CALL surface.remember()' -c 'TRUNCATE surface.released_setting' \
        -c "\\copy surface.released_setting FROM '${records}settings.tsv'"
    is "$release has its calls, promises and settings" \
        "$(query 'SELECT (SELECT count(*) > 1000 FROM surface.released_call), (SELECT count(*) > 500 FROM surface.released_promise),
                         (SELECT count(*) > 0 FROM surface.released_setting)')" 't|t|t'

    check "$release upgrades to $current" sql -c 'ALTER EXTENSION pointpattern UPDATE'
    is "the upgrade keeps the user's views and columns" "$(lines lost)" none
    if [ "$release" != "$current" ] || [ ! -e "${records}DRAFT" ]; then
        check "$release, upgraded, equals a fresh $current (run scripts/release upgrade)" diff <(lines catalogue) "$SCRATCH/fresh"
    fi
    install_version "$current"
    is "$current offers all that $release did" "$(lines broken)" none
    is "and takes its settings" "$(lines broken_setting)" none
done

# ---- Mock versions ----

# mock NAME SQL: makes a next version with these changes, and its upgrade script.
mock() {
    cat "$scripts/pointpattern--$current.sql" - <<<"$2" | stage "$1"
    stage "$current--$1" <<<"$2"
}

# after_upgrade VERSION VIEW: what the view says after an upgrade, which is then undone.
after_upgrade() {
    sql -At -c BEGIN -c "ALTER EXTENSION pointpattern UPDATE TO '$1'" -c "SELECT line FROM surface.$2 ORDER BY line"
}

# Each line is a change that an upgrade script might leave out, and what the comparison must then name.
changes=$(cat <<'CHANGES'
CREATE FUNCTION pp_mock(x int) RETURNS int RETURN x;|function pp_mock(integer): body
CREATE AGGREGATE pp_mock_sum(int) (STYPE = int, SFUNC = int4pl, INITCOND = 7);|pp_mock_sum(integer): agginitval = 7
ALTER FUNCTION pp_dgs RENAME TO pp_dgs_1; CREATE FUNCTION pp_dgs(rho float8, mock int DEFAULT 1) RETURNS pp_interaction IMMUTABLE RETURN pp_dgs_1(rho);|mock integer DEFAULT 1
CREATE TYPE pp_mock_row AS (a int);|type pp_mock_row: columns = a integer
CREATE CAST (pp_interaction AS name) WITH INOUT;|cast from pp_interaction to name: method = i
CREATE OPERATOR <?> (LEFTARG = int, RIGHTARG = int, FUNCTION = int4lt);|operator <?>(integer,integer): oprcode = int4lt
CREATE OPERATOR CLASS pp_mock_ops FOR TYPE int USING hash AS OPERATOR 1 =, FUNCTION 1 hashint4(int);|1 hashint4(integer)
ALTER TYPE pp_correction ADD VALUE 'mock';|"mock"]
ALTER TYPE pp_model SET (STORAGE = main);|type pp_model: typstorage = m
COMMENT ON FUNCTION pp_coef IS 'Mock.';|pp_coef(pp_model): comment = Mock.
ALTER FUNCTION pp_fit IMMUTABLE;|provolatile = i
ALTER FUNCTION pp_coef COST 7;|pp_coef(pp_model): procost = 7
ALTER FUNCTION pp_coef PARALLEL UNSAFE;|pp_coef(pp_model): proparallel = u
CHANGES
)
mock sound "$(cut -d'|' -f1 <<<"$changes")"
install_version sound
lines catalogue >"$SCRATCH/sound"
install_version "$current"
sql -c 'CALL surface.remember()'
check 'a complete upgrade equals the fresh mock version' diff <(after_upgrade sound catalogue) "$SCRATCH/sound"
check 'and additions break nothing' diff <(after_upgrade sound broken) /dev/null

stage "$current--sound" </dev/null
differences=$(diff <(after_upgrade sound catalogue) "$SCRATCH/sound" | grep '^>') || true
while IFS='|' read -r change sign; do
    check "an upgrade is caught without: ${change:0:90}" grep -F "$sign" <<<"$differences"
done <<<"$changes"

# Each line is a change that would break a program, and what the check must say of it.
changes=$(cat <<'CHANGES'
DROP FUNCTION pp_vcov CASCADE;|pp_vcov(NULL::pp_model) gave pp_coefficient_pair, and gives ERROR
DROP AGGREGATE pp_merge(pp_partial) CASCADE;|pp_merge(NULL::pp_partial) FILTER (WHERE true) gave pp_partial, and gives ERROR
DROP FUNCTION pp_dgs CASCADE; CREATE FUNCTION pp_dgs(reach float8) RETURNS pp_interaction RETURN NULL::pp_interaction;|pp_dgs(rho => 1) gave
DROP FUNCTION pp_hardcore CASCADE; CREATE FUNCTION pp_hardcore(h float8) RETURNS pp_interaction RETURN NULL::pp_interaction;|pp_hardcore() gave
CREATE FUNCTION pp_geyer(r float8, saturation float8, mock text DEFAULT '') RETURNS int RETURN 1;|pp_geyer(1, 1) gave pp_interaction, and gives ERROR
DROP FUNCTION pp_mark_bandwidth CASCADE; CREATE FUNCTION pp_mark_bandwidth(pattern pointpattern) RETURNS text RETURN '';|gave double precision, and gives text
DROP FUNCTION pp_period CASCADE; CREATE FUNCTION pp_period(pattern pointpattern) RETURNS SETOF tstzrange LANGUAGE sql AS 'SELECT NULL::tstzrange';|gave tstzrange, and gives ERROR
DROP FUNCTION pp_strauss CASCADE; CREATE FUNCTION pp_strauss(gamma float8 DEFAULT NULL, r float8 DEFAULT NULL) RETURNS pp_interaction RETURN NULL::pp_interaction;|pp_strauss(r double precision ...) takes its arguments in this order
CREATE OR REPLACE FUNCTION pp_bandwidth(pattern pointpattern, method text DEFAULT 'mock') RETURNS float8 RETURN 1;|has the default 'scott'::text
ALTER FUNCTION pp_coef STABLE;|pp_coef(model pp_model ...) is immutable
ALTER TYPE pp_curve RENAME ATTRIBUTE theo TO mock;|type pp_curve has the columns
ALTER TYPE pp_correction RENAME VALUE 'border' TO 'mock';|has the label border
DROP TYPE pp_disc CASCADE;|type pp_disc exists
CHANGES
)
mock breaking "$(cut -d'|' -f1 <<<"$changes")"
broken=$(after_upgrade breaking broken)
while IFS='|' read -r change sign; do
    check "a break is caught: ${change:0:90}" grep -F "$sign" <<<"$broken"
done <<<"$changes"
is "an upgrade that drops the user's objects is caught" "$(after_upgrade breaking lost)" \
    "a column of the user's is gone"$'\n'"a view of the user's is gone"

sql -c "INSERT INTO surface.released_setting VALUES
            ('pointpattern.mock', 'user', '', '1'), ('pointpattern.threads', 'user', '', '-1'),
            ('pointpattern.max_instruction_set', 'user', '', 'mock'), ('pointpattern.max_memory', 'user', 'kB', '64'),
            ('pointpattern.progress_interval', 'user', 's', '1')"
is 'a setting that has lost its name, range, word, users or unit is caught' "$(lines broken_setting | wc -l)" 5
