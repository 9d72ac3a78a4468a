"""Builds and runs one case under the checker, and reads what it reports."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.sources import TOP
from corpus import Case, Outcome, execute

# Where `make checker` leaves the checker's plugin and runtime, and `make` the product.
CHECKER = Path(os.environ.get("LFCPA_CHECKER", TOP / "build" / "checker")).resolve()
PRODUCT = Path(os.environ.get("LFCPA_PLUGIN", TOP / "build" / "liblfcpa.so")).resolve()

# A budget of 1 leaves only the last fallback; the shares of the work needed take the others.
BUDGETS = "default,pre,60%,25%,1,large"
SLOWDOWN = 30


@dataclass(frozen=True)
class Configuration:
    options: tuple[str, ...]
    # Analyse optimized code, as `optimize` does, instead of the source's.
    late: bool = False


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
}


@dataclass(frozen=True)
class Report:
    outcome: Outcome
    # By analysis, then by what is counted.
    counts: dict[str, Counter[str]]
    violations: list[str]


def plugin_arguments(settings: Sequence[str]) -> list[str]:
    return [f"-fplugin={CHECKER}/checker.so", *(f"-fplugin-arg-checker-{s}" for s in settings)]


def check(
    case: Case, configuration: Configuration, settings: Sequence[str] = (), slowdown: int = SLOWDOWN
) -> Report:
    """`settings` are further options of the checker's plugin."""
    settings = [f"budgets={BUDGETS}", *(["late"] if configuration.late else []), *settings]
    arguments = [*plugin_arguments(settings), f"{CHECKER}/runtime.o"]
    outcome = execute(case, configuration.options, arguments, slowdown)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for analysis, fields in re.findall(r"lfcpa-check (\S+): (.*)", outcome.messages):
        counts[analysis].update({k: int(n) for k, n in re.findall(r"(\w+)=(\d+)", fields)})
    return Report(outcome, counts, re.findall(r".*: violation \(.*", outcome.messages))
