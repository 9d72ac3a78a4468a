"""Builds and runs one case under the checker, and reads what it reports."""

import os
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.process import Failure
from bench.sources import TOP
from corpus import Build, Case, Outcome

# Where `make checker` leaves the checker's plugin and runtime, and `make` the product.
CHECKER = Path(os.environ.get("LFCPA_CHECKER", TOP / "build" / "checker")).resolve()
PRODUCT = Path(os.environ.get("LFCPA_PLUGIN", TOP / "build" / "liblfcpa.so")).resolve()

# A budget of 1 leaves only the last fallback; the shares of the work needed take the others.
BUDGETS = "default,contexts,pre,60%,25%,1"
TYPES = ("trust", "ignore")
SLOWDOWN = 30


@dataclass(frozen=True)
class Configuration:
    options: tuple[str, ...]
    # Analyse optimized code, as `optimize` does, instead of the source's.
    late: bool = False
    # Analyse the executable's `embed` sections, as the `lfcpa` command does.
    embed: bool = False


WHOLE = "-fwhole-program"
LTO = ("-flto", "-flto-partition=none")
CONFIGURATIONS = {
    "O0": Configuration(("-O0",)),
    "O2-whole": Configuration(("-O2", WHOLE)),
    "O2-lto": Configuration(("-O2", *LTO), late=True),
    "O0-whole": Configuration(("-O0", WHOLE)),
    "O2": Configuration(("-O2",)),
    "O2-late": Configuration(("-O2",), late=True),
    "O0-lto": Configuration(("-O0", *LTO), late=True),
    "O0-embed": Configuration(("-O0",), embed=True),
    "O2-embed": Configuration(("-O2",), embed=True),
}


@dataclass(frozen=True)
class Report:
    outcome: Outcome
    # By budget, then by what is counted.
    counts: dict[str, Counter[str]]
    violations: list[str]


def plugin_arguments(settings: Sequence[str]) -> list[str]:
    return [f"-fplugin={CHECKER}/checker.so", *(f"-fplugin-arg-checker-{s}" for s in settings)]


def build_checked(build: Build, configuration: Configuration, settings: list[str]) -> None:
    """Leaves the instrumented `program`, and a file of tables named for each rule for types."""
    runtime = f"{CHECKER}/runtime.o"
    if not configuration.embed:
        plugin = plugin_arguments(settings + (["late"] if configuration.late else []))
        build.compile(plugin)
        build.link([*plugin, runtime])
        return
    product = [f"-fplugin={PRODUCT}", "-fplugin-arg-liblfcpa-embed"]
    build.compile([*plugin_arguments([*settings, "linked"]), *product])
    build.link([runtime])
    # The analysis would take the runtime for outside code, so it gets a link without it.
    build.link(["-Wl,--unresolved-symbols=ignore-all"], "analysed")
    # Likewise the table of statics, which would be outside data that points to each of them.
    build.step(["objcopy", "--remove-section=lfcpa_check_statics", "analysed"])
    build.step([CHECKER / "tabulate-linked", "analysed", *settings])


def read_report(outcome: Outcome, types: str) -> Report:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for budget, fields in re.findall(rf"lfcpa-check {types}/(\S+): (.*)", outcome.messages):
        counts[budget].update({k: int(n) for k, n in re.findall(r"(\w+)=(\d+)", fields)})
    return Report(outcome, counts, re.findall(r".*: violation \(.*", outcome.messages))


def check(
    case: Case,
    configuration: Configuration,
    settings: Sequence[str] = (),
    slowdown: int = SLOWDOWN,
    types: Sequence[str] = TYPES,
) -> dict[str, Report]:
    """Builds once, and runs once for each of `types`. `settings` are those of tabulate.h."""
    reports = {}
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as name:
        build = Build(case, Path(name), configuration.options)
        defaults = [f"folder={name}", f"types={','.join(types)}", f"budgets={BUDGETS}"]
        try:
            build_checked(build, configuration, [*defaults, *settings])
        except Failure as failure:
            outcome = Outcome("compile", b"", str(failure))
            return {each: read_report(outcome, each) for each in types}
        for each in types:
            (build.folder / each).replace(build.folder / "lfcpa-check.tables")
            reports[each] = read_report(build.run(slowdown), each)
    return reports
