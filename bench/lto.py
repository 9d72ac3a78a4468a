"""What the analysis adds to an -O2 -flto build, and how precise it is for that."""

import filecmp
from dataclasses import dataclass
from pathlib import Path

from .measure import LTO, Analysis, Fields, Setup, analyse, fastest, progress
from .process import Cost, Timeout, parallel
from .programs import Program, compile_program, link_program
from .tables import Table, mean, ratio, share, yes

SMALL = ("minigzip", "demangler", "stb_image")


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


@dataclass(frozen=True)
class Builds:
    name: str
    plain: Cost
    ipa_pta: Cost | None  # none past the time limit
    ours: Cost
    same_code: bool
    plain_step: Analysis
    our_step: Analysis
    without_liveness: Analysis | None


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


def link_twice(setup: Setup, compiled: Compiled) -> list[Cost]:
    ways: list[tuple[Objects, str, list[str]]] = [
        (compiled.plain, "plain", []), (compiled.ours, "lfcpa", setup.ours())]
    return parallel(lambda way: build_cost(setup, *way), ways, setup.jobs)


def complete(setup: Setup, compiled: Compiled, costs: list[Cost]) -> Builds:
    program, plain, ours = compiled.plain.program, compiled.plain, compiled.ours
    try:
        ipa_pta = build_cost(setup, plain, "ipa-pta", ["-fipa-pta"])
    except Timeout:
        ipa_pta = None

    def step(*options: str) -> Analysis:
        return analyse(setup, program, ours.folder, LTO + setup.ours("stats", *options))

    return Builds(program.name, costs[0], ipa_pta, costs[1],
                  filecmp.cmp(plain.folder / "plain", ours.folder / "lfcpa", shallow=False),
                  analyse(setup, program, plain.folder, LTO), step(),
                  step("liveness=off") if program.name in SMALL else None)


def measure(setup: Setup, programs: list[Compiled]) -> list[Builds]:
    pairs = [(compiled, link_twice(setup, compiled)) for compiled in programs]
    return parallel(lambda pair: complete(setup, *pair), pairs, setup.jobs)


def precision(stats: Fields, total: str, suffix: str) -> list[str]:
    """Mean size, share with one object and share with `unknown`; the pre-analysis in brackets."""
    return [f"{form(stats[field + suffix], stats[total])} "
            f"({form(stats[field + suffix + '_pre'], stats[total])})"
            for field, form in [("targets", mean), ("single", share), ("unknown", share)]]


def exact(stats: Fields) -> str:
    return f"{stats['exact']} of {stats['functions']}"


def tables(setup: Setup, results: list[Builds]) -> dict[str, Table]:
    sets = ["mean set", "one object", "`unknown`"]
    summary = Table(["program", "build time", "functions exact", "dereferences", *sets])
    cost = Table(["program", "plain", "`-fipa-pta`", "lfcpa", "analysis alone", "contexts",
                  "same executable", "within the pre-analysis"])
    calls = Table(["program", "indirect calls", *sets])
    liveness = Table(["program", "liveness", "analysis alone", "contexts", "functions exact",
                      "mean set"])
    for builds in results:
        stats, base = builds.our_step.stats, builds.plain_step.cost
        summary.add(builds.name, ratio(builds.ours.seconds, builds.plain.seconds), exact(stats),
                    stats["derefs"], *precision(stats, "derefs", ""))
        cost.add(builds.name, builds.plain, builds.ipa_pta or f"over {setup.limit:.0f} s",
                 builds.ours, builds.our_step.cost - base, stats["contexts"],
                 yes(builds.same_code), yes(stats["larger"] == 0))
        calls.add(builds.name, stats["icalls"], *precision(stats, "icalls", "_icalls"))
        if builds.without_liveness:
            for label, step in ("on", builds.our_step), ("off", builds.without_liveness):
                liveness.add(builds.name, label, step.cost - base, step.stats["contexts"],
                             exact(step.stats), mean(step.stats["targets"], step.stats["derefs"]))
    return {"summary": summary, "cost": cost, "calls": calls, "liveness": liveness}
