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

    def cost_of(flags: list[str]) -> Cost:
        # The best run is taken file by file, which filters noise better than the best total.
        output = setup.scratch / "unit.o"
        return sum((fastest(setup, lambda: compile_unit(unit, output, flags).cost)
                    for unit in zlib_files()), Cost())

    costs = {name: cost_of(["-O2", *flags]) for name, flags in ways.items()}
    table = Table(["build", "cost", "time"])
    for name, cost in costs.items():
        table.add(name, cost, ratio(cost.seconds, costs["plain"].seconds))
    return {"units": table}
