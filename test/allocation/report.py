#!/usr/bin/env python3
"""report.py LIBRARY < ROWS: judges the rows of inject.sql, and lists the sites never reached."""
import re
import subprocess
import sys
from pathlib import Path

SITE = re.compile(r"\b(ALLOCATE|ALLOCATE_ZEROED|RESIZE|job_allocate|job_allocate_zeroed|job_resize"
                  r"|compress2|gsl_\w+_alloc|[mc]alloc|realloc)\(")
ALLOCATOR = "src/core/base/job."

# Only values from another machine reach these lines, so test_common_shortages.c fails them.
BEYOND_SQL = ("ByteWriter copy = {.data = job_allocate(job, count, size)};",
              "TRY(ALLOCATE(job, copy, other.length));")


def places_of(library: str, addresses: list[str]) -> dict[str, list[str]]:
    """For each address, its file:line and those of the calls that were inlined around it."""
    output = subprocess.run(["llvm-symbolizer", "--obj", library, "--functions=none"], check=True,
                            input="\n".join(addresses), capture_output=True, text=True).stdout
    return {address: re.findall(r"src/(?:core|pg)/[^:]+:\d+", frames)
            for address, frames in zip(addresses, output.split("\n\n"))}


def main() -> int:
    rows = [line.rstrip("\n").split("\t") for line in sys.stdin]
    places = places_of(sys.argv[1], sorted({a for _, path, _ in rows for a in path.split()}))
    sites = [f"{file}:{number}" for file in sorted(Path("src/core").rglob("*.[ch]"))
             for number, line in enumerate(file.read_text().split("\n"), 1)
             if SITE.search(line) and not str(file).startswith(ALLOCATOR)
             and line.strip() not in BEYOND_SQL]
    reached, faults = set(), 0
    for verdict, path, query in rows:
        calls = [place for address in path.split() for place in places[address]
                 if not place.startswith(ALLOCATOR)]
        reached.update(calls[:1])
        if verdict != "clean":
            faults += 1
            print(f"{verdict}: {query}\n    " + " < ".join(calls))
    missed = [site for site in sites if site not in reached]
    for site in missed:
        print(f"no query in test/allocation/queries.sql reaches {site}")
    print(f"{len(rows)} allocations refused, {faults} of them not cleanly; "
          f"{len(sites) - len(missed)} of the {len(sites)} sites that SQL can reach")
    return 1 if faults or missed else 0


sys.exit(main())
