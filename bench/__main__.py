"""Measures the plugin on real and generated programs, and prints Markdown tables."""

import argparse
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import optimizer, scaling, units, whole_program
from .measure import Setup, build_tools, progress
from .process import CORES, Failure, parallel, run
from .programs import PROGRAMS, load
from .sources import TOP
from .tables import Table, fill, yes

PARTS = ["builds", "optimizer", "scaling", "units"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    add = parser.add_argument
    add("--plugin", type=Path, default=TOP / "build" / "liblfcpa.so", help="the plugin to measure")
    add("--programs", nargs="+", choices=list(PROGRAMS), default=list(PROGRAMS), metavar="NAME",
        help="some of: %(choices)s")
    add("--parts", nargs="+", choices=PARTS, default=PARTS, metavar="PART",
        help="some of: %(choices)s")
    add("--jobs", type=int, default=1, help="measurements at a time; more add noise (%(default)s)")
    add("--repeats", type=int, default=5, help="most runs of a short step (%(default)s)")
    add("--limit", type=float, default=180, help="seconds allowed for a link (%(default)s)")
    add("--write", type=Path, metavar="PAGE", help="also put the tables between PAGE's markers")
    arguments = parser.parse_args()
    if not arguments.plugin.is_file():
        parser.error(f"no plugin at {arguments.plugin}; run make first")
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    if arguments.write and set(arguments.programs) != set(PROGRAMS):
        parser.error("--write replaces whole tables, so it needs all programs")
    return arguments


def machine(setup: Setup) -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    gcc = run(["gcc", "--version"]).stdout.decode().splitlines()[0]
    return (f"Measured with {gcc} on {model[1] if model else 'an unnamed processor'}, "
            f"{CORES} cores, {setup.jobs} at a time.")


def measure(setup: Setup, parts: list[str], names: list[str]) -> Iterator[dict[str, Table]]:
    if "builds" in parts or "optimizer" in parts:
        progress("preparing the programs; the first time, binutils takes a few minutes")
        # The largest go first, so that the jobs finish together.
        programs = [load(name) for name in reversed(PROGRAMS) if name in names]
        compiled = [whole_program.compile_twice(setup, program) for program in programs]
    if "builds" in parts:
        yield whole_program.tables(setup, whole_program.measure(setup, compiled)[::-1])
    if "optimizer" in parts:
        optimized = parallel(lambda c: optimizer.measure(setup, c), compiled, setup.jobs)
        yield optimizer.tables(setup, {p.name: o for p, o in zip(programs[::-1], optimized[::-1])})
    if "scaling" in parts:
        yield scaling.tables(
            parallel(lambda name: scaling.measure(setup, name), scaling.DIMENSIONS, setup.jobs))
    if "units" in parts:
        yield units.tables(setup)


def publish(name: str, text: str, page: Path | None) -> None:
    print(f"## {name}\n\n{text}\n", flush=True)
    if page:
        draft = page.with_suffix(".tmp")
        draft.write_text(fill(page.read_text(), name, text))
        draft.replace(page)


def main() -> int:
    arguments = parse_arguments()
    broken = False
    with tempfile.TemporaryDirectory(prefix="lfcpa-bench-") as scratch:
        setup = Setup(arguments.plugin.resolve(), Path(scratch), arguments.jobs, arguments.limit,
                      arguments.repeats)
        publish("machine", machine(setup), arguments.write)
        build_tools(setup)
        for tables in measure(setup, arguments.parts, arguments.programs):
            for name, table in tables.items():
                publish(name, str(table), arguments.write)
                broken |= any(yes(False) in row for row in table.rows)
    if broken:
        progress("bench: a check in the tables says no")
    return int(broken)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, OSError) as failure:
        sys.exit(f"bench: {failure}")
