"""Prints what breaks the layout of docs/architecture.md. Run by scripts/lint, given the areas."""
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may include from itself and from those before it.
FOLDERS = [f"core/{name}" for name in """
    base numeric geometry raster pattern checks tiles pairs summary intensity simulate interaction
    formula covariate trend model testing diagnostics envelope partial surface plot
    """.split()] + ["pg/runtime", "pg/postgis", "pg/types", "pg/functions"]

# Besides its own folder, a family of models is included by the registry and by SQL functions that
# fit it. Other families may build on the Poisson process.
FAMILY_USERS = ("core/model/registry.c", "pg/functions/")
COMMON_FAMILY = "core/model/poisson/poisson.h"

# The files whose names begin with an area, after a fragment's number or a unit test's prefix.
NAMED_BY_AREA = ["sql/*.sql", "src/pg/functions/*", "test/unit/*.c", "test/pgtap/*.sql",
                 "test/sql/*.sql", "expected/*", "test/crosscheck/*.R", "docs/methods/[a-z]*",
                 "docs/reference/[a-z]*"]

Includes = dict[str, list[str]]  # the project's headers that each file includes, all from src/


def read_includes() -> Includes:
    includes = {}
    for path in sorted(Path("src").rglob("*.[ch]")):
        quoted = re.findall(r'^\s*#\s*include\s*"(.*)"', path.read_text(), re.MULTILINE)
        includes[str(path.relative_to("src"))] = [
            header for header in quoted  # in the glue, the others are PostgreSQL's
            if path.parts[1] == "core" or header.startswith(("core/", "pg/", "."))
            or (path.parent / header).exists()]
    return includes


def folder_of(file: str) -> str:
    return "/".join(file.split("/")[:2])


def wrong_includes(includes: Includes) -> Iterator[str]:
    for file, headers in includes.items():
        if folder_of(file) not in FOLDERS:
            yield f"src/{file} is in no folder of the include order"
            continue
        allowed = set(FOLDERS[:FOLDERS.index(folder_of(file)) + 1]) - {"pg/functions"}
        for header in headers:
            if folder_of(header) not in allowed or ".." in header:
                yield f"src/{file} must not include {header}"


def family_of(file: str) -> str | None:
    found = re.match(r"core/model/(\w+)/", file)
    return found and found[1]


def stray_families(includes: Includes) -> Iterator[str]:
    for file, headers in includes.items():
        for header in headers:
            if not (family_of(header) in (None, family_of(file)) or file.startswith(FAMILY_USERS)
                    or (family_of(file) and header == COMMON_FAMILY)):
                yield f"src/{file} must ask the ModelKind, and not include {header}"


def circles(includes: Includes) -> Iterator[str]:
    """A module is x.h with x.c and x.simd.c. Only the first circle is told."""
    uses: dict[str, set[str]] = {}
    for file, headers in includes.items():
        module = file.partition(".")[0]
        uses.setdefault(module, set()).update({h.partition(".")[0] for h in headers} - {module})
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "modules form a circle: " + " includes ".join(reversed(error.args[1]))


def wrong_names(areas: list[str]) -> Iterator[str]:
    for pattern in NAMED_BY_AREA:
        for path in sorted(Path().glob(pattern)):
            if re.sub(r"^(\d+|test)_", "", path.stem).partition("_")[0] not in areas:
                yield f"{path} is not named AREA or AREA_topic, for an area that sql/ has"
    for area in areas:
        for path in Path(f"docs/methods/{area}.md"), Path(f"docs/reference/{area}.md"):
            if area != "common" and not path.exists():
                yield f"the area {area} lacks {path}"


if __name__ == "__main__":
    graph = read_includes()
    faults = [*wrong_includes(graph), *stray_families(graph), *circles(graph),
              *wrong_names(sys.argv[1:])]
    sys.exit("\n".join(faults) or 0)
