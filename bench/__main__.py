"""Measures the plugin on real and generated programs, and prints Markdown tables."""

import argparse
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from . import analysis, lto, optimizer, scaling, units
from .measure import Setup, build_wpa_wrapper, machine, progress
from .process import CORES, Failure
from .programs import LARGE_PROGRAMS, PROGRAMS, Program, load
from .sources import TOP
from .tables import Table, fill, yes

# Each link of one of the others at -O2 -flto takes over a minute, or adds little to these.
LINKED = ["minigzip", "demangler", "stb_image", "duktape", "readelf"]

# What makes each part's tables, and from which programs unless others are asked for.
PARTS: dict[str, tuple[Callable[[Setup, list[Program]], dict[str, Table]], Sequence[str]]] = {
    "precision": (analysis.precision, list(PROGRAMS)),
    "cost": (analysis.cost, list(PROGRAMS)),
    "liveness": (analysis.liveness, list(PROGRAMS)),
    "large": (analysis.large, list(LARGE_PROGRAMS)),
    "scaling": (lambda setup, _: scaling.tables(setup), []),
    "builds": (lto.tables, LINKED),
    "optimizer": (optimizer.tables, LINKED),
    "units": (lambda setup, _: units.tables(setup), []),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    add = parser.add_argument
    add("--plugin", type=Path, default=TOP / "build" / "liblfcpa.so", help="the plugin to measure")
    add("--programs", nargs="+", choices=[*PROGRAMS, *LARGE_PROGRAMS], metavar="NAME",
        help="in place of each part's own, some of: %(choices)s")
    add("--parts", nargs="+", choices=list(PARTS), metavar="PART",
        default=[part for part in PARTS if part != "large"],
        help="some of: %(choices)s (all but large)")
    add("--jobs", type=int, default=1, help="measurements at a time; more add noise (%(default)s)")
    add("--repeats", type=int, default=5, help="most runs of a short step (%(default)s)")
    add("--limit", type=float, default=180,
        help="seconds allowed for a link or an analysis (%(default)s)")
    add("--write", type=Path, metavar="PAGE", help="also put the tables between PAGE's markers")
    arguments = parser.parse_args()
    if not arguments.plugin.is_file():
        parser.error(f"no plugin at {arguments.plugin}; run make first")
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    if arguments.write and arguments.programs:
        parser.error("--write replaces whole tables, so it excludes --programs")
    return arguments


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
        publish("machine", f"Measured with {machine()}, {CORES} cores.", arguments.write)
        build_wpa_wrapper(setup)
        for part in arguments.parts:
            tables, names = PARTS[part]
            progress(f"part {part}")
            programs = [load(name) for name in names and (arguments.programs or names)]
            for name, table in tables(setup, programs).items():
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
