"""For each call, the longest CPU time that an interrupt would have waited; see bench/cancel."""
import collections
import itertools
import subprocess
import sys

from backend import Backend

PROMISE_MS = 100
EXPLAIN_FROM_MS = 60

Tick = collections.namedtuple("Tick", "milliseconds answered owner frames")


def read_ticks(backend):
    before = 0
    for line in backend.value("SELECT probe_ticks()").splitlines():
        time, answered, owner, *frames = line.split()
        yield Tick(float(time) - before, answered == "1", owner, tuple(frames))
        before = float(time)


def stretches(ticks):
    """Cuts the ticks before each that found the last interrupt answered."""
    numbers = itertools.accumulate(tick.answered for tick in ticks)
    for _, pairs in itertools.groupby(zip(numbers, ticks), key=lambda pair: pair[0]):
        yield [tick for _, tick in pairs]


def spent(stretch, ours):
    return sum(tick.milliseconds for tick in stretch if (tick.owner == "pointpattern") == ours)


def explain(stretch, library):
    """Prints the stacks in which the stretch spent most of its time."""
    offsets = sorted({frame for tick in stretch for frame in tick.frames[:4]})
    lines = subprocess.run(["addr2line", "-fse", library], input="\n".join(offsets), text=True,
                           capture_output=True, check=True).stdout.splitlines()
    names = dict(zip(offsets, lines[::2]))
    stacks = collections.Counter()
    for tick in stretch:
        stack = " < ".join(names[frame] for frame in tick.frames[:4])
        stacks[f"{tick.owner}: {stack}"] += tick.milliseconds
    for stack, milliseconds in stacks.most_common(3):
        if milliseconds > 15:
            print(f"{milliseconds:24.0f} ms in {stack}")


def main(library, allowed_ms, pattern=""):
    backend = Backend()
    backend.run("SET pointpattern.threads = 1")
    late = 0
    print(" ours others    run  (CPU ms)")
    for call in backend.run("SELECT * FROM query WHERE expression ~ %s ORDER BY id", pattern):
        error = backend.error("SELECT probe_watch(%s, %s)", call.sql, int(allowed_ms))
        ticks = list(read_ticks(backend))
        found = list(stretches(ticks))
        ours, others = (max((spent(s, own) for s in found), default=0) for own in (True, False))
        late += ours > PROMISE_MS
        print(f"{ours:5.0f} {others:6.0f} {sum(tick.milliseconds for tick in ticks):6.0f}"
              f"{'+' if error else ' '} {call.expression}", flush=True)
        if error and error.pgcode != "57014":
            print(f"{'':20} {error.diag.message_primary}")
        for stretch in sorted(found, key=lambda s: -spent(s, True))[:3]:
            if spent(stretch, True) > EXPLAIN_FROM_MS:
                explain(stretch, library)
        if others > PROMISE_MS:
            explain(max(found, key=lambda s: spent(s, False)), library)
    print(f"{late} calls kept an interrupt waiting over {PROMISE_MS} ms in the extension's code")
    return late > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
