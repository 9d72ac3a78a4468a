"""What the analysis adds to an -O2 -flto build, and how precise it is there."""

import filecmp
import functools
from dataclasses import dataclass
from pathlib import Path

from .analysis import MEASURES, measures
from .measure import LTO, Analysis, Setup, analyse_at_link, fastest, progress
from .process import Cost, parallel
from .programs import Program, compile_program, link_program
from .tables import Table, share, yes


@dataclass(frozen=True)
class Objects:
    """A program compiled one way, ready for any number of links."""
    program: Program
    folder: Path
    cost: Cost


@dataclass(frozen=True)
class Compiled:
    plain: Objects
    ours: Objects


@functools.cache
def compile_twice(setup: Setup, program: Program) -> Compiled:
    """With two jobs they run side by side, as do their links."""
    def compile_as(kind: str) -> Objects:
        folder = setup.scratch / program.name / kind
        flags = LTO + (setup.ours() if kind == "lfcpa" else [])
        return Objects(program, folder,
                       fastest(setup, lambda: compile_program(program, folder, flags)))

    progress(f"{program.name}: compiling")
    return Compiled(*parallel(compile_as, ["plain", "lfcpa"], setup.jobs))


def build_cost(setup: Setup, objects: Objects, name: str, flags: list[str]) -> Cost:
    progress(f"{objects.program.name}: linking, {name}")
    return objects.cost + fastest(setup, lambda: link_program(
        objects.program, objects.folder, objects.folder / name, LTO + flags, setup.limit).cost)


def row(setup: Setup, program: Program) -> list[str | Cost]:
    def step(objects: Objects, flags: list[str]) -> Analysis:
        return fastest(setup, lambda: analyse_at_link(setup, program, objects.folder, LTO + flags))

    compiled = compile_twice(setup, program)
    plain, ours = compiled.plain, compiled.ours
    ways: list[tuple[Objects, str, list[str]]] = [
        (plain, "plain", []), (ours, "lfcpa", setup.ours())]
    plain_cost, our_cost = parallel(lambda way: build_cost(setup, *way), ways, setup.jobs)
    analysis = step(ours, setup.ours("stats"))
    alone = analysis.cost - step(plain, []).cost
    return [program.name, plain_cost, our_cost, alone, share(alone.seconds, plain_cost.seconds),
            *measures(analysis.stats),
            yes(filecmp.cmp(plain.folder / "plain", ours.folder / "lfcpa", shallow=False))]


def tables(setup: Setup, programs: list[Program]) -> dict[str, Table]:
    table = Table(["program", "plain", "lfcpa", "analysis alone", "of the build", *MEASURES,
                   "same executable"])
    for program in programs:
        table.add(*row(setup, program))
    return {"builds": table}
