"""What GCC makes of the sets under `optimize`, beside its own and those of -fipa-pta."""

import hashlib
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .lto import Objects, compile_twice
from .measure import LTO, Fields, Setup, fields_of, progress
from .process import Cost, Timeout, parallel, run
from .programs import Program, link_program, run_workload
from .tables import Table, change, share, yes

# The alias oracle's entry points, as -fmem-report names them.
QUERIES = ("refs_may_alias_p", "ref_maybe_used_by_call_p", "call_may_clobber_ref_p")


@dataclass(frozen=True)
class Optimized:
    cost: Cost
    sets: Fields
    answered_no: list[int]  # for each of QUERIES
    alias_queries: int  # of the first kind; GCC miscounts the total of the second
    text_bytes: int
    instructions: int  # that the workload executes
    output: bytes  # a digest


def count_instructions(program: Program, executable: Path) -> tuple[int, bytes]:
    """Also gives the workload's output. Unlike a time, the count does not depend on the load."""
    counts = executable.with_suffix(".counts")
    result = run_workload(program, executable, [
        "valgrind", "--tool=cachegrind", "--cache-sim=no", f"--cachegrind-out-file={counts}"])
    return int(re.findall(r"^summary: (\d+)", counts.read_text(), re.M)[0]), result.stdout


def optimize(setup: Setup, objects: Objects, name: str, flags: list[str]) -> Optimized | None:
    """None if the link passes the time limit."""
    program = objects.program
    progress(f"{program.name}: linking in one partition, {name}")
    executable = Path(tempfile.mkdtemp(dir=objects.folder)) / "optimized"
    try:
        link = link_program(program, objects.folder, executable, LTO + flags, setup.limit)
    except Timeout:
        return None
    answered_no = [sum(map(int, re.findall(rf"^ +{query}: (\d+) disamb", link.stderr, re.M)))
                   for query in QUERIES]
    asked = sum(map(int, re.findall(rf"^ +{QUERIES[0]}: .* (\d+) queries", link.stderr, re.M)))
    text_bytes = re.findall(rb"^\.text +(\d+)", run(["size", "-A", executable]).stdout, re.M)[0]
    instructions, output = count_instructions(program, executable)
    return Optimized(objects.cost + link.cost, fields_of("sets", link.stderr), answered_no, asked,
                     int(text_bytes), instructions, hashlib.sha256(output).digest())


def measure(setup: Setup, program: Program) -> dict[str, Optimized | None]:
    compiled = compile_twice(setup, program)
    ways: list[tuple[str, Objects, list[str]]] = [
        ("plain", compiled.plain, []), ("`-fipa-pta`", compiled.plain, ["-fipa-pta"]),
        ("`optimize`", compiled.ours, setup.ours("optimize"))]
    observe = ["-flto-partition=one", "-fmem-report", f"-fplugin={setup.set_counter}"]
    return dict(parallel(lambda way: (way[0], optimize(setup, way[1], way[0], observe + way[2])),
                         ways, setup.jobs))


def tables(setup: Setup, programs: list[Program]) -> dict[str, Table]:
    sets = Table(["program", "build", "cost", "dereferences", "one object", "open"])
    gain = Table(["program", "build", "no alias", "of the queries", "call does not read",
                  "call does not write", "code, bytes", "instructions", "over plain",
                  "same output"])
    for program, builds in ((each.name, measure(setup, each)) for each in programs):
        plain = builds["plain"]
        for name, build in builds.items():
            if not build:
                sets.add(program, name, setup.too_long)
                gain.add(program, name)
                continue
            derefs = build.sets["derefs"]
            sets.add(program, name, build.cost, derefs, share(build.sets["single"], derefs),
                     share(build.sets["open"], derefs))
            no_alias, no_read, no_write = build.answered_no
            gain.add(program, name, no_alias, share(no_alias, build.alias_queries), no_read,
                     no_write, build.text_bytes, build.instructions,
                     change(build.instructions, plain.instructions) if plain else "",
                     yes(build.output == plain.output) if plain else "")
    return {"gcc-sets": sets, "optimizer": gain}
