"""The tables about whole programs through `embed`: precision, cost, and what liveness buys."""

from .embedded import analyse, plain_build_seconds
from .measure import Fields, Setup
from .programs import DRIVERS, Program
from .tables import Table, exact, mean, share, yes

MEASURES = ["unknown", "overlap", "targets"]
NO_PLUGINS = f"models={DRIVERS}/no-plugins.models"


def measures(stats: Fields, suffix: str = "") -> list[str]:
    return [share(stats["unknown" + suffix], stats["derefs"]),
            share(stats["overlap" + suffix], stats["pairs"]),
            mean(stats["callees" + suffix], stats["icalls"])]


def summary_row(stats: Fields, untyped: str = "") -> list[str]:
    return [*measures(stats), untyped, " / ".join(measures(stats, "_pre")),
            mean(stats["callees_signature"], stats["icalls"])]


def in_contexts(stats: Fields) -> list[str]:
    """Mean size, share with null and share with `?`; the pre-analysis in brackets."""
    total = stats["derefs_context"]
    return [f"{form(stats[f'{field}_context'], total)} "
            f"({form(stats[f'{field}_context_pre'], total)})"
            for field, form in [("targets", mean), ("null", share), ("undefined", share)]]


VIRTUAL = ["virtual calls", "their targets", "by the class hierarchy", "calls beyond it"]


def virtual_calls(stats: Fields) -> list[str | int]:
    """Empty for a program that has none."""
    calls = stats["vcalls"]
    return [calls, mean(stats["callees_vcalls"], calls), mean(stats["callees_hierarchy"], calls),
            stats["beyond_hierarchy"]] if calls else []


def precision(setup: Setup, programs: list[Program]) -> dict[str, Table]:
    summary = Table(["program", *MEASURES, "`types=ignore`", "pre-analysis", "by signature"])
    sizes = Table(["program", "functions exact", "contexts", "dereferences", "indirect calls",
                   "within the pre-analysis", *VIRTUAL])
    contexts = Table(["program", "sets", "mean set", "null", "`?`", "`?`, over all contexts"])
    for program in programs:
        ours = analyse(setup, program)
        if not ours:
            summary.add(program.name, setup.too_long)
            continue
        stats, untyped = ours.stats, analyse(setup, program, "types=ignore")
        summary.add(program.name, *summary_row(
            stats, " / ".join(measures(untyped.stats)) if untyped else setup.too_long))
        if program.loads_plugins and (alone := analyse(setup, program, NO_PLUGINS)):
            summary.add(f"{program.name}, told of no plugins", *summary_row(alone.stats))
        sizes.add(program.name, exact(stats), stats["contexts"], stats["derefs"], stats["icalls"],
                  yes(stats["larger"] == 0), *virtual_calls(stats))
        contexts.add(program.name, stats["derefs_context"], *in_contexts(stats),
                     f"{share(stats['undefined'], stats['derefs'])} "
                     f"({share(stats['undefined_pre'], stats['derefs'])})")
    return {"summary": summary, "sizes": sizes, "contexts": contexts}


COSTS = ["plain `-O2` build", "analysis alone", "of the build", "peak memory"]


def costs(setup: Setup, program: Program) -> list[str]:
    plain, ours = plain_build_seconds(setup, program), analyse(setup, program)
    if not ours:
        return [f"{plain:.1f} s", setup.too_long]
    return [f"{plain:.1f} s", f"{ours.cost.seconds:.2f} s", share(ours.cost.seconds, plain),
            f"{ours.cost.megabytes:,.0f} MB"]


def cost(setup: Setup, programs: list[Program]) -> dict[str, Table]:
    table = Table(["program", *COSTS])
    for program in programs:
        table.add(program.name, *costs(setup, program))
    return {"cost": table}


def large(setup: Setup, programs: list[Program]) -> dict[str, Table]:
    table = Table(["program", "units", *COSTS, "functions exact", *MEASURES])
    for program in programs:
        ours = analyse(setup, program)
        table.add(program.name, len(program.units), *costs(setup, program),
                  *([exact(ours.stats), *measures(ours.stats)] if ours else []))
    return {"large": table}


def liveness(setup: Setup, programs: list[Program]) -> dict[str, Table]:
    table = Table(["program", "liveness", "analysis alone", "contexts", "functions exact",
                   "overlap"])
    for program in programs:
        for label, ours in [("on", analyse(setup, program)),
                            ("off", analyse(setup, program, "liveness=off"))]:
            if ours:
                table.add(program.name, label, ours.cost, ours.stats["contexts"], exact(ours.stats),
                          share(ours.stats["overlap"], ours.stats["pairs"]))
            else:
                table.add(program.name, label, setup.too_long)
    return {"liveness": table}
