"""Runs the corpora under the run-time checker, and prints what was checked.

A program fails on a violation, or if it crashes or hangs, in GCC or when it runs, although it
builds and runs without the checker. Generated programs also fail if a set holds `unknown`, and
torture programs if the product's plugin changes their assembly.
"""

import argparse
import contextlib
import fnmatch
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

import corpus
from bench.process import CORES, Failure, run
from checked import CONFIGURATIONS, PRODUCT, SLOWDOWN, TYPES, Report, check
from corpus import Case
from real import REAL

CORPORA = ("own", "link", "torture", "csmith", "generated", *REAL)
# About a fifth of Csmith's programs never end.
SEEDS = {"csmith": range(1, 1301), "generated": range(1, 1001)}
SAMPLE = {"own": 100, "link": 15, "torture": 60, "csmith": 15, "generated": 30, "minigzip": 1,
          "stb_image": 1}
ROTATION = ("O0", "O2-whole", "O2-late", "O0-whole", "O2", "O2-lto", "O0-embed")
# Only the command sees what the linker did.
LINKED = ("O0-embed", "O2-embed")
# Where a program may fail without the checker, and then be skipped. GCC 12 itself miscompiles
# classes.cc at -O2 -fwhole-program.
EXCUSED = {"torture": ("compile", "run"), "csmith": ("run",), "own": ("run",)}
COLUMNS = ("checks", "unknown", "number", "library", "non_null", "violations")
SITES_SHOWN = 20
FALLBACKS = ("merged_contexts", "flow_insensitive_memory", "pre_analysis")


@dataclass
class Verdict:
    case: Case
    configuration: str
    types: str
    # Why the run does not count, or what went wrong.
    skipped: str = ""
    problems: list[str] = field(default_factory=list)
    counts: dict[str, Counter[str]] = field(default_factory=dict)


def known_exception(case: Case, types: str) -> str:
    lines = Path(__file__).with_name("exceptions.txt").read_text().splitlines()
    entries = [line.split(maxsplit=2) for line in lines if line and not line.startswith("#")]
    return next((reason for glob, rule, reason in entries
                 if fnmatch.fnmatch(case.name, glob) and rule in (types, "both")), "")


def assembly_problems(case: Case, options: Sequence[str]) -> list[str]:
    sources = map(str, case.sources)
    command = [corpus.GCC, "-w", "-S", "-o-", *options, "-fno-lto", *case.flags, *sources]
    try:
        plain = run(command)
        ours = run([*command, f"-fplugin={PRODUCT}"], limit=corpus.COMPILE_SECONDS)
    except Failure as failure:
        return [str(failure)]
    return [] if ours.stdout == plain.stdout else ["the plugin changes the assembly"]


def problems_of(case: Case, report: Report) -> list[str]:
    # One line for a site, however many of the budgets fail there.
    by_site = {text.split(": violation")[0]: text for text in reversed(report.violations)}
    problems = list(reversed(by_site.values()))[:SITES_SHOWN]
    if len(by_site) > SITES_SHOWN:
        problems.append(f"and {len(by_site) - SITES_SHOWN} more sites")
    if not report.outcome.passed:
        problems.append(f"failed to {report.outcome.failed}: {report.outcome.messages[-1500:]}")
    elif "checks" not in report.counts["default"]:
        problems.append("the runtime printed no counts")
    unknown = report.counts["default"]["unknown_sites"]
    if unknown and case.self_contained:
        problems.append(f"{unknown} sets hold unknown")
    return problems


def judge(case: Case, name: str, arguments: argparse.Namespace) -> list[Verdict]:
    """A verdict for each rule for types."""
    configuration = CONFIGURATIONS[name]
    kind = case.name.split("/")[0]
    settings = [f"budgets={arguments.budgets}"] if arguments.budgets else []
    types = arguments.types or TYPES
    # Most programs pass quickly. Only the others are built plainly, and then given more time.
    reports = check(case, configuration, settings, SLOWDOWN if kind == "real" else 1, types)
    if failed := {report.outcome.failed for report in reports.values()} - {""}:
        plain = corpus.execute(case, configuration.options)
        if plain.failed in EXCUSED.get(kind, ()):
            reason = f"fails to {plain.failed} with plain GCC"
            return [Verdict(case, name, each, skipped=reason) for each in types]
        if plain.passed and "run" in failed and kind != "real":
            reports = check(case, configuration, settings, SLOWDOWN, types)
    verdicts = []
    for each, report in reports.items():
        problems = problems_of(case, report)
        if problems and (reason := known_exception(case, each)):
            verdicts.append(Verdict(case, name, each, skipped=reason))
            continue
        if kind == "torture" and each == types[-1]:
            problems += assembly_problems(case, configuration.options)
        verdicts.append(Verdict(case, name, each, problems=problems, counts=report.counts))
    return verdicts


def jobs_of(name: str, arguments: argparse.Namespace) -> list[tuple[Case, str]]:
    if name in REAL:
        jobs = [(case, each) for case, configurations in REAL[name]() for each in configurations]
        return jobs[: SAMPLE[name]] if arguments.sample else jobs
    cases = getattr(corpus, name)(*([SEEDS[name]] if name in SEEDS else []))
    if arguments.sample:
        cases = corpus.sample(cases, SAMPLE[name], arguments.seed)
    count = len(ROTATION) if name in ("own", "link") and not arguments.sample else arguments.each
    jobs = []
    for case in cases:
        # A unit that other code links with is no whole program.
        fitting = [each for each in (LINKED if name == "link" else ROTATION)
                   if not (case.outside and each.endswith("-whole"))]
        first = random.Random(f"{arguments.seed} {case.name}").randrange(len(fitting))
        chosen = arguments.configuration or (fitting[first:] + fitting[:first])[:count]
        jobs += [(case, each) for each in chosen]
    return jobs


def judge_all(jobs: Sequence[tuple[Case, str]], arguments: argparse.Namespace) -> list[Verdict]:
    """Prints failures as they come. After an interrupt, returns the verdicts so far."""
    verdicts = []
    with ThreadPoolExecutor(arguments.jobs) as pool, contextlib.suppress(KeyboardInterrupt):
        results = pool.map(lambda job: judge(job[0], job[1], arguments), jobs)
        for verdict in chain.from_iterable(results):
            verdicts.append(verdict)
            title = f"{verdict.case.name} [{verdict.configuration}, {verdict.types}]"
            if verdict.skipped:
                print(f"SKIP {title}: {verdict.skipped}", flush=True)
            elif verdict.problems:
                print(f"FAIL {title}", *verdict.problems, sep="\n  ", flush=True)
    return verdicts


def print_table(verdicts: Sequence[Verdict]) -> None:
    groups: dict[tuple[str, str], list[Verdict]] = defaultdict(list)
    for verdict in verdicts:
        kind, name = verdict.case.name.split("/")[:2]
        if not verdict.skipped:
            groups[name if kind == "real" else kind, verdict.types].append(verdict)
    rows: list[Sequence[object]] = [
        ("corpus", "types", "programs", "runs", "budget", *COLUMNS, *FALLBACKS)]
    for (name, types), group in groups.items():
        programs = len({verdict.case.name for verdict in group})
        for budget in dict.fromkeys(budget for verdict in group for budget in verdict.counts):
            counts = [verdict.counts.get(budget, Counter()) for verdict in group]
            sums = [sum(count[column] for count in counts) for column in COLUMNS + FALLBACKS]
            rows.append((name, types, programs, len(group), budget, *sums))
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows)]
    for row in rows:
        print("  ".join(str(cell).rjust(width) for cell, width in zip(row, widths)))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", action="append", choices=CORPORA, help="default: all")
    parser.add_argument("--only", action="append", metavar="GLOB", help="such as 'csmith/17'")
    parser.add_argument("--sample", action="store_true", help="about a minute's worth")
    parser.add_argument("--seed", type=int, default=1, help="picks samples and configurations")
    parser.add_argument("--each", type=int, default=1, choices=range(1, len(ROTATION) + 1),
                        help="how many configurations each small program runs in")
    parser.add_argument("--configuration", action="append", choices=CONFIGURATIONS,
                        help="use this one instead")
    parser.add_argument("--types", action="append", choices=TYPES, help="default: both")
    parser.add_argument("--budgets", metavar="LIST", help="such as default,pre")
    parser.add_argument("--jobs", type=int, default=CORES)
    arguments = parser.parse_args()
    if arguments.sample and not set(arguments.corpus or ()) <= set(SAMPLE):
        parser.error(f"the sample has only {', '.join(SAMPLE)}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    jobs = [
        (case, configuration)
        for name in arguments.corpus or (SAMPLE if arguments.sample else CORPORA)
        for case, configuration in jobs_of(name, arguments)
        if any(fnmatch.fnmatch(case.name, glob) for glob in arguments.only or ["*"])
        and configuration in (arguments.configuration or CONFIGURATIONS)
    ]
    if not jobs:
        raise Failure("no program matches")
    verdicts = judge_all(jobs, arguments)
    print_table(verdicts)
    failed = sum(bool(verdict.problems) for verdict in verdicts)
    skipped = sum(bool(verdict.skipped) for verdict in verdicts)
    print(f"{skipped} skipped\n{len(verdicts) - failed - skipped} passed, {failed} failed")
    runs = len(jobs) * len(arguments.types or TYPES)
    if len(verdicts) < runs:
        raise Failure(f"interrupted after {len(verdicts)} of {runs} runs")
    return 1 if failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"soundness: {failure}")
