"""Writes the upgrade from the last release to the SQL under sql/. Run by `scripts/release upgrade`.

Both versions are loaded as plain SQL, and pg_dump then spells out each object, in an order in which
they can be created. docs/releasing.md has the rules.
"""
import re
import subprocess
import sys
from pathlib import Path

SUPERSEDED = Path("sql/legacy/superseded.sql")
LIBRARY = "$libdir/pointpattern"
GENERATED = '-- Made by "scripts/release upgrade". Do not edit it.\n'
ENTRY = re.compile(r"^--\n-- Name: ([^\n]*); Type: ([A-Z ]+); [^\n]*\n--\n", re.MULTILINE)
DECLARATION = re.compile(r"CREATE FUNCTION (\w+)\((.*?)\) (RETURNS .*)", re.DOTALL)

Objects = dict[tuple[str, str], str]  # the statement that makes each, by its kind and name


def run(*command: str, text: str = "") -> str:
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def variant(kind: str, statement: str) -> str:
    """What tells apart the operators, or their classes, that pg_dump gives one name."""
    parts = re.findall(r"(?:LEFTARG =|RIGHTARG =|USING) [^,;\n]+", statement)
    return "".join(f" {part}" for part in parts if kind.startswith("OPERATOR"))


def objects_made_by(script: str) -> Objects:
    psql = ("psql", "-X", "-q", "-v", "ON_ERROR_STOP=1")
    script = re.sub(r"^\\echo .*", "", script, flags=re.MULTILINE)
    run(*psql, "-c", "CREATE DATABASE scratch")
    run(*psql, "-d", "scratch", text="SET client_min_messages = error;"
        "CREATE EXTENSION postgis_raster CASCADE;" + script.replace("MODULE_PATHNAME", LIBRARY))
    dump = run("pg_dump", "--schema-only", "--no-owner", "scratch")
    run(*psql, "-c", "DROP DATABASE scratch")

    dump = dump.partition("--\n-- PostgreSQL database dump complete")[0]
    parts = ENTRY.split(re.sub(r"\bpublic\.", "", dump).replace(LIBRARY, "MODULE_PATHNAME"))
    return {(kind, name + variant(kind, statement)):
            statement.strip().replace("double precision", "float8")
            for name, kind, statement in zip(parts[1::3], parts[2::3], parts[3::3])
            if "EXTENSION" not in (kind, name.split()[0])}


def parse(statement: str) -> tuple[str, list[str], str]:
    """A function's name, its arguments with their defaults, and the rest."""
    found = DECLARATION.fullmatch(statement)
    if found is None:
        sys.exit(f"cannot read: {statement}")
    arguments = re.findall(r"(?:'[^']*'|\([^)]*\)|\[[^]]*\]|[^,])+", found[2])
    return found[1], [argument.strip() for argument in arguments], found[3]


def without_defaults(arguments: list[str]) -> str:
    return ", ".join(argument.partition(" DEFAULT ")[0] for argument in arguments)


def supersede(statement: str, new: Objects, release: str) -> tuple[str, str]:
    """For a function that has gained arguments: how to rename it, and how it is then declared.

    It takes its successor's defaults, so that a user's view gives what the same query now does.
    """
    name, arguments, _ = parse(statement)
    public_name = re.sub(r"(_\d+){3}$", "", name)
    kept_name = name if name != public_name else f"{name}_{release.replace('.', '_')}"
    signature = without_defaults(arguments)
    for successor, longer, rest in (parse(s) for key, s in new.items() if key[0] == "FUNCTION"):
        first = longer[:len(arguments)]
        if successor == public_name and without_defaults(first) == signature:
            rename = f"ALTER FUNCTION {name}({signature}) RENAME TO {kept_name};"
            return (rename if name != kept_name else "",
                    f"CREATE FUNCTION {kept_name}({', '.join(first)}) {rest}\n"
                    f"COMMENT ON FUNCTION {kept_name}({signature}) IS\n"
                    f"    'Internal: {public_name} with fewer arguments, for views that use it.';")
    sys.exit(f"{name}({signature}) is released, so it may only gain arguments at the end")


def replacing(statement: str) -> str:
    return re.sub(r"^CREATE (FUNCTION|AGGREGATE)", r"CREATE OR REPLACE \1", statement)


def main(release: str, version: str) -> None:
    target = Path(f"sql/upgrades/pointpattern--{release}--{version}.sql")
    by_hand = Path(f"sql/upgrades/by_hand/{release}.sql")
    first = by_hand.read_text() if by_hand.exists() else ""
    released = Path(f"releases/{release}/pointpattern--{release}.sql").read_text()
    old = objects_made_by(released + first)
    new = objects_made_by("".join(fragment.read_text() for fragment in
                                  sorted(Path("sql").glob("[0-9]*.sql"))))

    for (kind, name), statement in old.items():
        is_replaceable = kind in ("FUNCTION", "COMMENT") or (kind == "AGGREGATE"
                                                             and (kind, name) in new)
        if not is_replaceable and new.get((kind, name)) != statement:
            sys.exit(f"{kind} {name} has changed. Write that change in {by_hand}.")
    superseded = [supersede(statement, new, release) for key, statement in old.items()
                  if key[0] == "FUNCTION" and key not in new]
    steps = [first.strip(), *(rename for rename, _ in superseded),
             *(replacing(statement) if key in old else statement
               for key, statement in new.items() if old.get(key) != statement),
             *(replacing(declaration) for _, declaration in superseded)]

    target.parent.mkdir(exist_ok=True)
    target.write_text(f'\\echo Use "ALTER EXTENSION pointpattern UPDATE" to load this file. \\quit'
                      f"\n\n{GENERATED}" + "".join(f"\n{step}\n" for step in steps if step))
    SUPERSEDED.write_text("-- Declarations of earlier releases, which users' views and dumps name."
                          f"\n{GENERATED}" + "".join(f"\n{text}\n" for _, text in superseded))


if __name__ == "__main__":
    main(*sys.argv[1:])
