"""The declared rows, in the database that psql is pointed at, and what makes one hold."""
import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

import psycopg2
from psycopg2.extras import NamedTupleCursor

HERE = Path(__file__).resolve().parent
SCHEMA = f"calibration_{os.getpid()}"
USUAL_EVENT = "p_value <= 0.05"

TAIL = 0.0005        # on each side of the binomial interval
NEARLY_ALL = 0.9     # of the runs must give an answer, or say why they cannot

ROUTINELY = 0.2      # of the runs may warn where the method holds


def one_line(text: str) -> str:
    return " ".join(text.split())


def binomial_interval(n: int, p: float) -> tuple[int, int]:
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
    warned: int = 0
    quiet_events: int = 0
    error: str = ""
    seconds: float = 0

    def share(self) -> float:
        return 100 * self.events / self.answers if self.answers else math.nan


@dataclass(frozen=True)
class Row:
    """A row of the table `trial` in schema.sql, with its kind's generator."""
    position: int
    topic: str
    measure: str
    call: str
    kind: str
    event: str
    target: float
    runs: int
    discrete: bool
    says: str | None
    source: str | None
    generator: str

    def name(self) -> str:
        event = "" if self.event == USUAL_EVENT else f" [{self.event}]"
        return one_line(f"{self.topic}: {self.measure} of {self.call}{event} on {self.kind}")

    def says_enough(self, tally: Tally) -> bool:
        """Nearly always, or so often that the findings without it keep the level."""
        return tally.said >= NEARLY_ALL * tally.runs or (
            self.measure == "level"
            and tally.quiet_events <= binomial_interval(tally.runs, self.target)[1] < tally.events)

    def fault(self, tally: Tally) -> str | None:
        if tally.error:
            return tally.error
        if self.says and not self.says_enough(tally):
            return f'too few say "{self.says}"'
        if self.says and not self.discrete:
            return None
        if tally.answers < NEARLY_ALL * tally.runs:
            return f"{tally.runs - tally.answers} runs gave no answer"
        least, most = binomial_interval(tally.answers, self.target)
        if tally.events < least and not (self.discrete and self.measure == "level"):
            return f"below {100 * least / tally.answers:.1f}%"
        if self.measure == "power":
            return None
        if tally.events > most and not (self.discrete and self.measure == "coverage"):
            return f"above {100 * most / tally.answers:.1f}%"
        if not self.says and tally.warned > ROUTINELY * tally.runs:
            return f"{tally.warned} runs warn, though the method holds"
        return None


class Session:
    """A connection, with the data that it has generated so far."""

    def __init__(self) -> None:
        self.connection = psycopg2.connect("", cursor_factory=NamedTupleCursor)
        self.connection.autocommit = True
        self.generated: dict[str, int] = {}
        self.ask(f"SET search_path = {SCHEMA}, public; SET pointpattern.threads = 1; SET jit = off")

    def ask(self, query: str, *values: object) -> list[Any]:
        with self.connection.cursor() as cursor:
            cursor.execute(query, values or None)
            return cursor.fetchall() if cursor.description else []

    def rows(self) -> list[Row]:
        return [Row(*row) for row in self.ask(
            "SELECT trial.*, generator FROM trial JOIN kind ON kind = name ORDER BY position")]

    def cpu_seconds(self) -> float:
        stat = self.ask("SELECT pg_read_file('/proc/self/stat', 0, 999, true)")[0][0]
        return sum(map(int, stat.rpartition(")")[2].split()[11:13])) / 100 if stat else math.nan

    def query_of(self, row: Row, runs: int) -> str:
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
def declared_rows() -> Iterator[Session]:
    """A session, in a schema that holds the kinds and the rows until the block ends."""
    session = Session()
    session.ask(f"CREATE SCHEMA {SCHEMA}")
    try:
        for file in [HERE / "schema.sql", HERE / "kinds.sql", *sorted(HERE.glob("rows/*.sql"))]:
            session.ask("SET calibration.topic = %s", file.stem)
            session.ask(file.read_text())
        yield session
    finally:
        session.connection.close()
        Session().ask(f"DROP SCHEMA {SCHEMA} CASCADE")
