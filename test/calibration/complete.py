#!/usr/bin/python3 -B
"""Fails if the extension has a test, interval, statistic or null model that no row measures, or if
docs/calibration.md lacks a row. Then it shows that it would notice each of them."""
import re
import sys
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import psycopg2

from page import recorded_figures
from suite import Row, Session, declared_rows

# What gives a p-value, an interval or a standard error, or simulates in order to judge.
JUDGING_FUNCTIONS = """
SELECT p.oid, proname, format('%s(%s)', proname, proargtypes[0]::regtype) AS name,
       prorettype = 'pp_test'::regtype AS is_test, proargnames[:pronargs] AS arguments,
       (proargtypes::regtype[])[:pronargs - pronargdefaults - 1]::text[] AS required,
       pg_get_function_arguments(p.oid) AS declared
FROM pg_proc p
JOIN pg_depend ON objid = p.oid AND classid = 'pg_proc'::regclass AND deptype = 'e'
JOIN pg_extension e ON e.oid = refobjid AND extname = 'pointpattern'
WHERE coalesce(obj_description(p.oid, 'pg_proc'), '') NOT LIKE 'Internal:%'
  AND proname !~ '(_[0-9]+){3}$'
  AND EXISTS (
    SELECT FROM (
        SELECT attname FROM pg_type t JOIN pg_attribute ON attrelid = typrelid
        WHERE prorettype IN (t.oid, t.typarray)
        UNION
        SELECT name FROM unnest(proargnames, proargmodes) argument(name, mode)
        WHERE mode IN ('o', 't') OR name IN ('se', 'nsim')) names(name)
    WHERE name ~ '(^|_)(p_value|q_value|lo|low|se|std_error|nsim)$')
ORDER BY name
"""

# The arguments whose words choose among methods.
CHOICES = ("statistic", "null_model", "test")


def functions_called(session: Session, row: Row) -> set[int]:
    session.ask(f"CREATE TEMP VIEW probe AS {session.query_of(row, 0)} 0")
    called = session.ask("""SELECT refobjid FROM pg_depend JOIN pg_rewrite r ON objid = r.oid
        WHERE ev_class = 'probe'::regclass AND classid = 'pg_rewrite'::regclass
          AND refclassid = 'pg_proc'::regclass""")
    session.ask("DROP VIEW probe")
    return {function.refobjid for function in called}


def is_refused(session: Session, function: Any, word: str) -> bool:
    """pp_variance lists every statistic of an envelope, and has no blocks for some."""
    if function.proname != "pp_variance":
        return False
    try:
        session.ask("SELECT pp_variance(pp_sim_uniform(region('square'), 9, 1), %s)", word)
    except psycopg2.DataError:
        return True
    return False


def words_of(session: Session, function: Any, argument: str) -> list[str]:
    """The words that the function lists when it refuses one, less the default."""
    nulls = "".join(f"NULL::{kind}, " for kind in function.required)
    try:
        session.ask(f"SELECT {function.proname}({nulls}{argument} => '?')")
    except psycopg2.DataError as error:
        words = re.findall(r"[\w-]+", error.diag.message_primary.partition("must be one of")[2])
        assert words, error
        return [word for word in words
                if f"{argument} text DEFAULT '{word}'" not in function.declared
                and not is_refused(session, function, word)]
    raise AssertionError(f"{function.name} accepts any {argument}")


def needs(session: Session, called: dict[Row, set[int]]) -> Iterator[tuple[str, list[Row]]]:
    """Each thing that must be measured, with the rows that measure it."""
    def holding(oids: set[int], word: str = "") -> list[Row]:
        return [row for row in called
                if called[row] & oids and row.measure != "power" and word in row.call]

    functions = session.ask(JUDGING_FUNCTIONS)
    for name, group in groupby(functions, lambda function: function.name):
        forms = list(group)
        oids = {form.oid for form in forms}
        yield f"level or coverage of {name}", holding(oids)
        if forms[0].is_test:
            yield f"power of {name}", [
                row for row in called if called[row] & oids and row.measure == "power"]

    # pp_envelope and pp_envelope_test share their words, as the forms of one function do.
    words: dict[tuple[str, str], set[str]] = {}
    for function in functions:
        for argument in set(CHOICES) & set(function.arguments):
            words.setdefault((function.proname.removesuffix("_test"), argument), set()).update(
                words_of(session, function, argument))
    words["pp_dispersion", "index"] = {row.index_name for row in session.ask(
        "SELECT index AS index_name FROM pp_dispersion(pp_sim_uniform(region('square'), 200, 1)) "
        "WHERE p_value IS NOT NULL")}
    for (stem, argument), its_words in sorted(words.items()):
        oids = {f.oid for f in functions if f.proname.removesuffix("_test") == stem}
        for word in sorted(its_words):
            yield f"{argument} '{word}' of {stem}", holding(oids, f"'{word}'")


def lacking(session: Session, called: dict[Row, set[int]]) -> list[str]:
    return [name for name, rows in needs(session, called) if not rows]


def checks(session: Session) -> Iterator[tuple[str, bool]]:
    rows = session.rows()
    one_of_each = {(row.measure, row.call): row for row in rows}.values()
    called = {row: functions_called(session, row) for row in one_of_each}
    for name, its_rows in needs(session, called):
        yield f"a row measures the {name}", bool(its_rows)

    recorded = recorded_figures(rows)
    unproven = [row.name() for row in rows if "**fails**" in recorded.get(row, "**fails**")]
    yield f"the manual shows each row holding; else run scripts/calibrate --new {unproven[:3]}", (
        not unproven)

    for word, need in [("pp_nn_test", "level or coverage of pp_nn_test(pointpattern)"),
                       ("pp_st_test", "power of pp_st_test(pointpattern)"),
                       ("'berman2'", "test 'berman2' of pp_covariate"),
                       ("'geary'", "index 'geary' of pp_dispersion"),
                       ("'pcf'", "statistic 'pcf' of pp_envelope"),
                       ("'labels'", "null_model 'labels' of pp_envelope")]:
        fewer = {row: oids for row, oids in called.items() if word not in row.call}
        yield f"without the rows of {word}, they are missed", need in lacking(session, fewer)

    session.ask("""CREATE FUNCTION new_interval(p pointpattern, OUT lo float8, OUT hi float8)
                   LANGUAGE sql AS 'SELECT 0.0::float8, 1.0::float8';
                   ALTER EXTENSION pointpattern ADD FUNCTION new_interval""")
    try:
        yield "a new function's rows are missed", (
            "level or coverage of new_interval(pointpattern)" in lacking(session, called))
    finally:
        session.ask("ALTER EXTENSION pointpattern DROP FUNCTION new_interval")


def main() -> int:
    with declared_rows() as session:
        results = list(checks(session))
    for number, (name, holds) in enumerate(results, 1):
        print(f"{'ok' if holds else 'not ok'} {number} - {name}")
    return int(not all(holds for _, holds in results))


if __name__ == "__main__":
    sys.exit(main())
