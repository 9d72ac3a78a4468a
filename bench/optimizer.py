"""What GCC makes of the sets under `optimize`, beside its own and those of -fipa-pta."""

import hashlib
import re
from dataclasses import dataclass

from .measure import LTO, Fields, Setup, fastest, fields_of, progress
from .process import Cost, Timeout, run
from .programs import link_program, run_workload
from .tables import Table, share, yes
from .whole_program import Compiled, Objects

# The alias oracle's entry points, as -fmem-report names them.
QUERIES = ("refs_may_alias_p", "ref_maybe_used_by_call_p", "call_may_clobber_ref_p")


@dataclass(frozen=True)
class Optimized:
    cost: Cost
    sets: Fields
    answered_no: list[int]  # for each of QUERIES
    alias_queries: int  # of the first kind; GCC miscounts the total of the second
    text_bytes: int
    run_seconds: float
    output: bytes  # a digest


def optimize(setup: Setup, objects: Objects, name: str, flags: list[str]) -> Optimized | None:
    """None if the link passes the time limit."""
    program = objects.program
    progress(f"{program.name}: linking in one partition, {name}")
    executable = objects.folder / "optimized"
    observe = ["-flto-partition=one", "-fmem-report", f"-fplugin={setup.set_counter}"]
    try:
        link = link_program(program, objects.folder, executable, LTO + observe + flags, setup.limit)
    except Timeout:
        return None
    answered_no = [sum(map(int, re.findall(rf"^ +{query}: (\d+) disamb", link.stderr, re.M)))
                   for query in QUERIES]
    asked = sum(map(int, re.findall(rf"^ +{QUERIES[0]}: .* (\d+) queries", link.stderr, re.M)))
    text_bytes = re.findall(rb"^\.text +(\d+)", run(["size", "-A", executable]).stdout, re.M)[0]
    work = fastest(setup, lambda: run_workload(program, executable))
    return Optimized(objects.cost + link.cost, fields_of("sets", link.stderr), answered_no, asked,
                     int(text_bytes), work.cost.seconds, hashlib.sha256(work.stdout).digest())


def measure(setup: Setup, compiled: Compiled) -> dict[str, Optimized | None]:
    ways: list[tuple[str, Objects, list[str]]] = [
        ("plain", compiled.plain, []), ("`-fipa-pta`", compiled.plain, ["-fipa-pta"]),
        ("`optimize`", compiled.ours, setup.ours("optimize"))]
    return {name: optimize(setup, objects, name, flags) for name, objects, flags in ways}


def tables(setup: Setup, results: dict[str, dict[str, Optimized | None]]) -> dict[str, Table]:
    sets = Table(["program", "build", "cost", "dereferences", "one object", "open"])
    gain = Table(["program", "build", "no alias", "of the queries", "call does not read",
                  "call does not write", "code, bytes", "run time", "same output"])
    for program, builds in results.items():
        plain = builds["plain"]
        for name, build in builds.items():
            if not build:
                sets.add(program, name, f"over {setup.limit:.0f} s")
                gain.add(program, name)
                continue
            derefs = build.sets["derefs"]
            sets.add(program, name, build.cost, derefs, share(build.sets["single"], derefs),
                     share(build.sets["open"], derefs))
            no_alias, no_read, no_write = build.answered_no
            gain.add(program, name, no_alias, share(no_alias, build.alias_queries), no_read,
                     no_write, build.text_bytes, f"{build.run_seconds:.3f} s",
                     yes(build.output == plain.output) if plain else "")
    return {"gcc-sets": sets, "optimizer": gain}
