#!/usr/bin/python3
"""Measures the level, power and coverage of the rows in rows/, in the database that psql is
pointed at. docs/testing.md says how to add a row, and scripts/calibrate starts a cluster first.
"""
import argparse
import math
import os
import random
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate, groupby
from pathlib import Path

import psycopg2
from psycopg2.extras import NamedTupleCursor

HERE = Path(__file__).resolve().parent
PAGE = HERE.parent.parent / "docs" / "calibration.md"
TABLES_BEGIN = "<!-- scripts/calibrate writes the rest of this page. -->\n"
SCHEMA = f"calibration_{os.getpid()}"

TAIL = 0.0005        # on each side of the binomial interval
NEARLY_ALL = 0.9     # of the runs must give an answer, or say why they cannot
SECOND_LOOK = 4      # times the runs, for a row that falls outside its interval
QUICK_SHARE, QUICK_LEAST = 0.1, 40

# What gives a p-value, an interval or a standard error, or simulates in order to judge.
JUDGING_FUNCTIONS = """
SELECT p.oid, format('%s(%s)', proname, proargtypes[0]::regtype) AS name,
       prorettype = 'pp_test'::regtype AS is_test
FROM pg_proc p
JOIN pg_depend ON objid = p.oid AND classid = 'pg_proc'::regclass AND deptype = 'e'
JOIN pg_extension e ON e.oid = refobjid AND extname = 'pointpattern'
WHERE coalesce(obj_description(p.oid, 'pg_proc'), '') NOT LIKE 'Internal:%'
  AND EXISTS (
    SELECT FROM unnest(proargnames || ARRAY(
        SELECT attname::text FROM pg_type t JOIN pg_attribute ON attrelid = typrelid
        WHERE prorettype IN (t.oid, t.typarray))) word
    WHERE word ~ '(^|_)(p_value|q_value|lo|low|se|std_error|nsim)$')
"""


class Session:
    """A connection, with the data that it has generated so far."""

    def __init__(self):
        self.connection = psycopg2.connect("", cursor_factory=NamedTupleCursor)
        self.connection.autocommit = True
        self.generated = {}
        self.ask(f"SET search_path = {SCHEMA}, public; SET pointpattern.threads = 1; SET jit = off")

    def ask(self, query, *values):
        with self.connection.cursor() as cursor:
            cursor.execute(query, values or None)
            return cursor.fetchall() if cursor.description else None

    def cpu_seconds(self):
        stat = self.ask("SELECT pg_read_file('/proc/self/stat', 0, 999, true)")[0][0]
        return sum(map(int, stat.rpartition(")")[2].split()[11:13])) / 100 if stat else math.nan

    def query_of(self, row, runs):
        """The row's query, which lacks only the number of a run, with the data for so many."""
        table, made = f'pg_temp."{row.kind}"', self.generated.get(row.kind)
        if made is None or runs > made:
            self.ask(f"""{f"CREATE TABLE {table} AS" if made is None else f"INSERT INTO {table}"}
                SELECT run, {row.generator} AS p
                FROM generate_series({(made or 0) + 1}, {runs}) run,
                     LATERAL (SELECT 100 * run AS seed) seeds""")
            if made is None:
                self.ask(f"CREATE INDEX ON {table} (run)")
            self.generated[row.kind] = runs
        # The outer note stands in for the call's own where it has none.
        return f"""SELECT answer.*
            FROM (SELECT run, p, 100 * run + 99 AS seed, NULL::text AS note FROM {table}) data,
                 LATERAL (SELECT {row.event} AS event, note FROM {row.call} OFFSET 0) answer
            WHERE run = """


@contextmanager
def declared_rows():
    """A session, in a schema that holds the kinds and the rows until the block ends."""
    session = Session()
    session.ask(f"CREATE SCHEMA {SCHEMA}")
    try:
        for file in [HERE / "schema.sql", HERE / "kinds.sql", *sorted(HERE.glob("rows/*.sql"))]:
            session.ask("SET calibration.topic = %s", file.stem)
            session.ask(file.read_text())
        yield session
    finally:
        Session().ask(f"DROP SCHEMA {SCHEMA} CASCADE")


def rows_of(session):
    return session.ask("SELECT trial.*, generator FROM trial JOIN kind ON kind = name "
                       "ORDER BY position")


def one_line(text):
    return " ".join(text.split())


def name_of(row):
    event = "" if row.event == "p_value <= 0.05" else f" [{row.event}]"
    return one_line(f"{row.topic}: {row.measure} of {row.call}{event} on {row.kind}")


def binomial_interval(n, p):
    """The least and the greatest count outside which each tail holds at most TAIL."""
    cumulative = list(accumulate(
        math.exp(math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
                 + k * math.log(p) + (n - k) * math.log1p(-p)) for k in range(n + 1)))
    return sum(c <= TAIL for c in cumulative), sum(c < 1 - TAIL for c in cumulative)


@dataclass
class Tally:
    runs: int = 0
    answers: int = 0
    events: int = 0
    said: int = 0
    error: str = ""
    seconds: float = 0

    def share(self):
        return 100 * self.events / self.answers if self.answers else math.nan


def fault_of(row, tally):
    """Why the row fails, or None."""
    if tally.error:
        return tally.error
    if row.says:
        return None if tally.said >= NEARLY_ALL * tally.runs else f'too few say "{row.says}"'
    if tally.answers < NEARLY_ALL * tally.runs:
        return f"{tally.runs - tally.answers} runs gave no answer"
    least, most = binomial_interval(tally.answers, row.target)
    if tally.events < least and not (row.discrete and row.measure == "level"):
        return f"below {100 * least / tally.answers:.1f}%"
    if tally.events > most and row.measure != "power" and not (
            row.discrete and row.measure == "coverage"):
        return f"above {100 * most / tally.answers:.1f}%"
    return None


def run_until(session, row, runs, tally):
    query = session.query_of(row, runs)
    session.ask(f"DEALLOCATE ALL; PREPARE trial(int) AS {query} $1")
    for run in range(tally.runs + 1, runs + 1):
        session.connection.notices.clear()
        answers = session.ask(f"SELECT setseed(1.0 / {run}); EXECUTE trial({run})")
        events = [answer.event for answer in answers if answer.event is not None]
        remarks = session.connection.notices + [answer.note or "" for answer in answers]
        tally.runs += 1
        tally.said += bool(row.says and re.search(row.says, "\n".join(remarks), re.DOTALL))
        if row.measure != "coverage":
            # A call that lists its findings gives no rows when it has none.
            tally.answers += bool(events) or not answers
            tally.events += any(events)
        elif events:
            tally.answers += 1
            tally.events += random.Random(run).choice(events)


def measure(session, row, runs):
    """Among hundreds of sound rows some fall outside by chance. So such a row runs on, and is then
    held to the narrower interval of all its runs."""
    tally, began = Tally(), session.cpu_seconds()
    try:
        run_until(session, row, runs, tally)
        if fault_of(row, tally):
            run_until(session, row, SECOND_LOOK * runs, tally)
    except psycopg2.Error as error:
        tally.error = one_line(f"run {tally.runs + 1}: {error}")
    tally.seconds = session.cpu_seconds() - began
    return tally


def functions_called(session, row):
    session.ask(f"CREATE TEMP VIEW probe AS {session.query_of(row, 0)} 0")
    called = session.ask("""SELECT refobjid FROM pg_depend JOIN pg_rewrite r ON objid = r.oid
        WHERE ev_class = 'probe'::regclass AND classid = 'pg_rewrite'::regclass
          AND refclassid = 'pg_proc'::regclass""")
    session.ask("DROP VIEW probe")
    return {function.refobjid for function in called}


def words_of(session, argument):
    """The words that an argument of pp_envelope_test takes, less its default."""
    try:
        session.ask("SELECT pp_envelope_test(pp_sim_uniform(region('square'), 9, 1), "
                    f"{argument} => '?')")
    except psycopg2.DataError as error:
        words = error.diag.message_primary.split("must be one of ")[1].split(", ")
        declared = session.ask("SELECT pg_get_function_arguments('pp_envelope_test'::regproc)")
        return [word for word in words if f"{argument} text DEFAULT '{word}'" not in declared[0][0]]
    raise AssertionError(f"pp_envelope_test accepts any {argument}")


def missing_rows(session, rows):
    """What the extension offers and no row measures. A row that only looks for a warning measures
    nothing."""
    rows = {(row.measure, row.call): row for row in rows if not row.says}.values()
    called = {row: functions_called(session, row) for row in rows}
    missing = []

    def require(name, its_rows, is_test):
        measures = {row.measure for row in its_rows}
        if not measures - {"power"}:
            missing.append(f"{name} has no row of level or coverage")
        if is_test and "power" not in measures:
            missing.append(f"{name} has no row of power")

    functions = sorted(session.ask(JUDGING_FUNCTIONS), key=lambda function: function.name)
    for (name, is_test), forms in groupby(functions, lambda form: (form.name, form.is_test)):
        oids = {form.oid for form in forms}
        require(name, [row for row in rows if called[row] & oids], is_test)
    for argument in ["statistic", "null_model"]:
        for word in words_of(session, argument):
            require(f"{argument} '{word}'",
                    [row for row in rows if re.search(rf"pp_envelope(?s:.*)'{word}'", row.call)],
                    False)
    return missing


def cell(text):
    return one_line(text).replace("|", "\\|")


def tables(session, results):
    def figure(row, tally):
        remark = (f", floor {100 * row.target:g} from {row.source}" if row.source else
                  f", and {100 * tally.said / tally.runs:.0f}% say so" if row.says else "")
        mark = " **fails**" if fault_of(row, tally) else "†" if row.discrete else ""
        return f"{row.kind} **{tally.share():.1f}**{mark} ({tally.runs}{remark})"

    page = "\n## Kinds of data\n\n| Kind | Is |\n|---|---|\n" + "".join(
        f"| {kind.name} | {cell(kind.description)} |\n"
        for kind in session.ask("SELECT * FROM kind WHERE description IS NOT NULL"))
    for topic, of_topic in groupby(results, lambda result: result[0].topic):
        page += (f"\n## {topic.replace('_', ' ').capitalize()}\n\n"
                 "| Call | Measure | Per cent (runs) |\n|---|---|---|\n")
        lines = {}
        for row, tally in of_topic:
            aim = "" if row.source or row.target in (0.05, 0.95) else f" of {100 * row.target:g}%"
            event = "" if row.event == "p_value <= 0.05" else f": `{cell(row.event)}`"
            lines.setdefault(f"| `{cell(row.call)}` | {row.measure}{aim}{event} | ", []).append(
                figure(row, tally))
        page += "".join(f"{start}{'; '.join(figures)} |\n" for start, figures in lines.items())
    return page


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="",
                        help="only the rows whose printed name matches this regular expression")
    parser.add_argument("--quick", action="store_true", help="a tenth of the runs, as in CI")
    parser.add_argument("--runs", type=int, help="this many runs of each row")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="rows at a time")
    options = parser.parse_args()
    worker = threading.local()

    def work(row):
        if not hasattr(worker, "session"):
            worker.session = Session()
        runs = max(round(QUICK_SHARE * row.runs), QUICK_LEAST) if options.quick else row.runs
        return row, measure(worker.session, row, options.runs or runs)

    with declared_rows() as session, ThreadPoolExecutor(options.jobs) as pool:
        rows = [row for row in rows_of(session) if re.search(options.pattern, name_of(row))]
        if not rows:
            sys.exit(f"no row matches {options.pattern}")
        results = []
        for row, tally in pool.map(work, rows):
            results.append((row, tally))
            fault = fault_of(row, tally)
            print(f"{'not ok' if fault else 'ok'} {len(results)} - {name_of(row)}: "
                  f"{tally.share():.1f}% of {tally.answers}"
                  + (f", {tally.said} say so" if row.says else "")
                  + (f", {fault}" if fault else "") + f" ({tally.seconds:.1f} s)", flush=True)
        print(f"# {sum(tally.seconds for _, tally in results):.0f} s of CPU in the server")
        if not (options.pattern or options.quick or options.runs):
            introduction = PAGE.read_text().partition(TABLES_BEGIN)[0]
            PAGE.write_text(introduction + TABLES_BEGIN + tables(session, results))
    return int(any(fault_of(*result) for result in results))


if __name__ == "__main__":
    sys.exit(main())
