"""The tables of docs/calibration.md. The page is also the record of the rows that were not run."""
from itertools import groupby

from suite import HERE, USUAL_EVENT, Row, Session, Tally, one_line

PAGE = HERE.parent.parent / "docs" / "calibration.md"
TABLES_BEGIN = "<!-- scripts/calibrate writes the rest of this page. -->\n"
BETWEEN_FIGURES = "<br>"


def cell(text: str) -> str:
    return one_line(text).replace("|", "\\|")


def start_of_line(row: Row) -> str:
    aim = "" if row.source or row.target in (0.05, 0.95) else f" of {100 * row.target:g}%"
    event = "" if row.event == USUAL_EVENT else f": `{cell(row.event)}`"
    return f"| `{cell(row.call)}` | {row.measure}{aim}{event}"


def figure(row: Row, tally: Tally) -> str:
    remark = (f", floor {100 * row.target:g} from {row.source}" if row.source else
              f", and {100 * tally.said / tally.runs:.0f}% say so" if row.says and tally.runs
              else "")
    mark = " **fails**" if row.fault(tally) else "†" if row.discrete else ""
    share = f"{tally.share():.1f}" if tally.answers else "no answer"
    return f"{row.kind} **{share}**{mark} ({tally.runs}{remark})"


def recorded_figures(rows: list[Row]) -> dict[Row, str]:
    found = {}
    for line in PAGE.read_text().partition(TABLES_BEGIN)[2].splitlines():
        start, _, figures = line.removesuffix(" |").rpartition(" | ")
        for text in figures.split(BETWEEN_FIGURES):
            found[start, text.partition(" **")[0]] = text
    return {row: found[key] for row in rows if (key := (start_of_line(row), row.kind)) in found}


def write_page(session: Session, results: dict[Row, Tally]) -> None:
    rows = session.rows()
    figures = recorded_figures(rows) | {row: figure(row, tally) for row, tally in results.items()}
    page = PAGE.read_text().partition(TABLES_BEGIN)[0] + TABLES_BEGIN
    page += "\n## Kinds of data\n\n| Kind | Is |\n|---|---|\n" + "".join(
        f"| {kind.name} | {cell(kind.description)} |\n"
        for kind in session.ask("SELECT * FROM kind WHERE description IS NOT NULL"))
    for topic, its_rows in groupby((row for row in rows if row in figures), lambda row: row.topic):
        page += (f"\n## {topic.replace('_', ' ').capitalize()}\n\n"
                 "| Call | Measure | Per cent (runs) |\n|---|---|---|\n")
        lines: dict[str, list[str]] = {}
        for row in its_rows:
            lines.setdefault(start_of_line(row), []).append(figures[row])
        page += "".join(f"{start} | {BETWEEN_FIGURES.join(texts)} |\n"
                        for start, texts in lines.items())
    PAGE.write_text(page)
