"""What the plugin adds to an ordinary build, without LTO: each file of zlib at -O2."""

from .measure import Setup, fastest, progress
from .process import Cost
from .programs import compile_unit, zlib_files
from .tables import Table, ratio


def tables(setup: Setup) -> dict[str, Table]:
    progress("zlib: compiling each file")
    ways: dict[str, list[str]] = {
        "plain": [], "lfcpa": setup.ours(), "lfcpa with `dump`": setup.ours("dump"),
        "lfcpa with `embed`": setup.ours("embed")}

    # File by file, so that all ways meet the same load, and the best run filters more noise.
    costs = dict.fromkeys(ways, Cost())
    output = setup.scratch / "unit.o"
    for unit in zlib_files():
        for name, flags in ways.items():
            costs[name] += fastest(setup, lambda: compile_unit(unit, output, ["-O2", *flags]).cost)
    table = Table(["build", "cost", "time"])
    for name, cost in costs.items():
        table.add(name, cost, ratio(cost.seconds, costs["plain"].seconds))
    return {"units": table}
