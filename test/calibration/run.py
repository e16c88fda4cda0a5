#!/usr/bin/python3 -B
"""Measures the level, power and coverage of the rows in rows/, in the database that psql is
pointed at, and puts their figures into docs/calibration.md. docs/testing.md says how to add a row,
and scripts/calibrate starts a cluster first.
"""
import argparse
import os
import random
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psycopg2

from page import recorded_figures, write_page
from suite import Row, Session, Tally, declared_rows, one_line

SECOND_LOOK = 4      # times the runs, for a row that falls outside its interval
QUICK_SHARE, QUICK_LEAST = 0.1, 40


def quick_runs(row: Row) -> int:
    """A row with few runs in full is a slow one."""
    return max(round(QUICK_SHARE * row.runs), min(QUICK_LEAST, row.runs // 5), 1)


def run_until(session: Session, row: Row, runs: int, tally: Tally) -> None:
    query = session.query_of(row, runs)
    session.ask(f"DEALLOCATE ALL; PREPARE trial(int) AS {query} $1")
    notices = session.connection.notices
    for run in range(tally.runs + 1, runs + 1):
        notices.clear()
        answers = session.ask(f"SELECT setseed(1.0 / {run}); EXECUTE trial({run})")
        events = [answer.event for answer in answers if answer.event is not None]
        remarks = notices + [answer.note or "" for answer in answers]
        tally.runs += 1
        said = bool(row.says and re.search(row.says, "\n".join(remarks), re.DOTALL))
        tally.said += said
        tally.quiet_events += any(events) and not said
        tally.warned += any(notice.startswith("WARNING") for notice in notices)
        if row.measure != "coverage":
            # A call that lists its findings gives no rows when it has none.
            tally.answers += bool(events) or not answers
            tally.events += any(events)
        elif events:
            tally.answers += 1
            tally.events += random.Random(run).choice(events)


def measure(session: Session, row: Row, runs: int, second_look: bool) -> Tally:
    """Among hundreds of sound rows some fall outside by chance. So such a row runs on, and is then
    held to the narrower interval of all its runs."""
    tally, began = Tally(), session.cpu_seconds()
    try:
        run_until(session, row, runs, tally)
        if second_look and row.fault(tally):
            run_until(session, row, SECOND_LOOK * runs, tally)
    except psycopg2.Error as error:
        tally.error = one_line(f"run {tally.runs + 1}: {error}")
    tally.seconds = session.cpu_seconds() - began
    return tally


def report(number: int, row: Row, tally: Tally) -> None:
    fault = row.fault(tally)
    print(f"{'not ok' if fault else 'ok'} {number} - {row.name()}: "
          f"{tally.share():.1f}% of {tally.answers}"
          + (f", {tally.said} say so" if row.says else "")
          + (f", {tally.warned} warn" if tally.warned else "")
          + (f", {fault}" if fault else "") + f" ({tally.seconds:.1f} s)", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="",
                        help="only the rows whose printed name matches this regular expression")
    parser.add_argument("--new", action="store_true",
                        help="only the rows that the page lacks, or shows as failing")
    parser.add_argument("--quick", action="store_true",
                        help="a tenth of the runs, as in CI; leaves the page alone")
    parser.add_argument("--runs", type=int,
                        help="exactly this many runs of each row; leaves the page alone")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="rows at a time")
    options = parser.parse_args()
    worker = threading.local()

    def work(row: Row) -> Tally:
        if not hasattr(worker, "session"):
            worker.session = Session()
        runs = quick_runs(row) if options.quick else row.runs
        return measure(worker.session, row, options.runs or runs, not options.runs)

    with declared_rows() as session, ThreadPoolExecutor(options.jobs) as pool:
        rows = [row for row in session.rows() if re.search(options.pattern, row.name())]
        if not rows:
            sys.exit(f"no row matches {options.pattern}")
        if options.new:
            recorded = recorded_figures(rows)
            rows = [row for row in rows if "**fails**" in recorded.get(row, "**fails**")]
        results = {}
        for row, tally in zip(rows, pool.map(work, rows)):
            results[row] = tally
            report(len(results), row, tally)
            if not (options.quick or options.runs):
                write_page(session, {row: tally})
        print(f"# {sum(tally.seconds for tally in results.values()):.0f} s of CPU in the server")
    return int(any(row.fault(tally) for row, tally in results.items()))


if __name__ == "__main__":
    sys.exit(main())
