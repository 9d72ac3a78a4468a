"""What the analysis adds to an -O2 -flto build, and how precise it is for that."""

import filecmp
from dataclasses import dataclass
from pathlib import Path

from .measure import LTO, Analysis, Fields, Setup, analyse, fastest, progress
from .process import Cost, Timeout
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
    def compile_as(kind: str, flags: list[str]) -> Objects:
        folder = setup.scratch / program.name / kind
        cost = fastest(setup, lambda: compile_program(program, folder, flags), lambda cost: cost)
        return Objects(program, folder, cost)

    progress(f"{program.name}: compiling")
    return Compiled(compile_as("plain", LTO), compile_as("ours", LTO + setup.ours()))


def build_cost(setup: Setup, objects: Objects, name: str, flags: list[str]) -> Cost:
    progress(f"{objects.program.name}: linking, {name}")
    return objects.cost + fastest(
        setup, lambda: link_program(objects.program, objects.folder, objects.folder / name,
                                    LTO + flags, setup.limit).cost, lambda cost: cost)


def measure(setup: Setup, compiled: Compiled) -> Builds:
    program, plain, ours = compiled.plain.program, compiled.plain, compiled.ours
    plain_cost = build_cost(setup, plain, "plain", [])
    our_cost = build_cost(setup, ours, "lfcpa", setup.ours())
    try:
        ipa_pta_cost = build_cost(setup, plain, "ipa-pta", ["-fipa-pta"])
    except Timeout:
        ipa_pta_cost = None

    def step(*options: str) -> Analysis:
        return analyse(setup, program, ours.folder, LTO + setup.ours("stats", *options))

    return Builds(program.name, plain_cost, ipa_pta_cost, our_cost,
                  filecmp.cmp(plain.folder / "plain", ours.folder / "lfcpa", shallow=False),
                  analyse(setup, program, plain.folder, LTO), step(),
                  step("liveness=off") if program.name in SMALL else None)


def precision(stats: Fields, total: str, prefix: str) -> list[str]:
    """Mean size, share with one object and share with `unknown`; the pre-analysis in brackets."""
    return [f"{form(stats[prefix + field], stats[total])} "
            f"({form(stats['pre_' + prefix + field], stats[total])})"
            for field, form in [("pointees", mean), ("single", share), ("unknown", share)]]


def exact(stats: Fields) -> str:
    return f"{stats['exact']} of {stats['functions']}"


def tables(setup: Setup, results: list[Builds]) -> dict[str, Table]:
    sets = ["mean set", "one object", "`unknown`"]
    summary = Table(["program", "build time", "functions exact", "dereferences", *sets])
    cost = Table(["program", "plain", "`-fipa-pta`", "lfcpa", "analysis alone", "contexts",
                  "same executable"])
    calls = Table(["program", "indirect calls", *sets])
    liveness = Table(["program", "liveness", "analysis alone", "contexts", "functions exact",
                      "mean set"])
    for builds in results:
        stats, base = builds.our_step.stats, builds.plain_step.cost
        summary.add(builds.name, ratio(builds.ours.seconds, builds.plain.seconds), exact(stats),
                    stats["derefs"], *precision(stats, "derefs", ""))
        cost.add(builds.name, builds.plain, builds.ipa_pta or f"over {setup.limit:.0f} s",
                 builds.ours, builds.our_step.cost - base, stats["contexts"],
                 yes(builds.same_code))
        calls.add(builds.name, stats["icalls"], *precision(stats, "icalls", "icall_"))
        if builds.without_liveness:
            for label, step in ("on", builds.our_step), ("off", builds.without_liveness):
                liveness.add(builds.name, label, step.cost - base, step.stats["contexts"],
                             exact(step.stats), mean(step.stats["pointees"], step.stats["derefs"]))
    return {"summary": summary, "cost": cost, "calls": calls, "liveness": liveness}
