"""What the plugin adds to an ordinary build, without LTO: each file of zlib at -O2."""

from .measure import Setup, fastest, progress
from .process import Cost
from .programs import Program, compile_program, zlib_files
from .tables import Table, ratio


def tables(setup: Setup) -> dict[str, Table]:
    progress("zlib: compiling each file")
    zlib = Program("zlib", tuple(zlib_files()))
    ways = {"plain": [], "lfcpa": setup.ours(), "lfcpa with `dump`": setup.ours("dump"),
            "lfcpa with `embed`": setup.ours("embed")}

    def cost_of(flags: list[str]) -> Cost:
        # The best run is taken file by file, which filters noise better than the best total.
        files = [Program(zlib.name, (unit,)) for unit in zlib.units]
        return sum((fastest(setup, lambda: compile_program(file, setup.scratch / zlib.name, flags),
                            lambda cost: cost) for file in files), Cost())

    costs = {name: cost_of(["-O2", *flags]) for name, flags in ways.items()}
    table = Table(["build", "cost", "time"])
    for name, cost in costs.items():
        table.add(name, cost, ratio(cost.seconds, costs["plain"].seconds))
    return {"units": table}
