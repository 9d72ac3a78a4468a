"""Builds the corpora with `optimize`, runs them, and reports each program that behaves otherwise.

Torture programs and the project's own check themselves. Generated programs must print what their
plain -O0 build prints. Where ours fails, plain GCC gets the same options, and a program that it
does not get right either is skipped.
"""

import argparse
import fnmatch
import os
import shlex
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import corpus
from bench.process import CORES, Failure
from corpus import Case, Outcome

PLUGIN = [
    f"-fplugin={os.environ.get('LFCPA_PLUGIN', 'liblfcpa.so')}",
    "-fplugin-arg-liblfcpa-optimize",
    "-fopt-info-ipa",
]
CONFIGURATIONS = [
    f"{level} {scope}".strip()
    for level in ("-O2", "-O3")
    for scope in ("", "-fwhole-program", "-flto")
]
# A few in each hundred of Csmith's programs never end.
SEEDS = {"csmith": range(1, 1301), "generated": range(1, 301)}
SAMPLE = {"torture": 60, "csmith": 15, "generated": 20, "own": 6, "link": 10}


@dataclass(frozen=True)
class Verdict:
    title: str
    # "refined" if GCC got sets from us, "passed" if it got none, "skipped" or "failed".
    result: str
    problem: str = ""


def judge(case: Case, options: Sequence[str], reference: Outcome | None) -> Verdict:
    def right(outcome: Outcome) -> bool:
        return outcome.passed and (reference is None or outcome.output == reference.output)

    title = f"{case.name} [{' '.join(options)}]"
    ours = corpus.execute(case, options, PLUGIN, slowdown=2)
    if right(ours):
        return Verdict(title, "refined" if "lfcpa: sets for" in ours.messages else "passed")
    if not right(corpus.execute(case, options)):
        return Verdict(title, "skipped")
    if ours.passed:
        return Verdict(title, "failed", f"printed {ours.output[-200:]!r}")
    return Verdict(title, "failed", f"failed to {ours.failed}: {ours.messages[-1500:]}")


def judge_all(case: Case, configurations: Sequence[str], flags: str) -> list[Verdict]:
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as folder:
        reference = None
        if case.name.split("/")[0] in SEEDS and case.produce:
            case.produce(Path(folder))
            sources = tuple(folder / source for source in case.sources)
            case = replace(case, sources=sources, produce=None)
            reference = corpus.execute(case, ["-O0"])
            if not reference.passed:
                return [Verdict(case.name, "skipped")]
        return [judge(case, shlex.split(f"{each} {flags}"), reference) for each in configurations]


def summary(counts: Counter[str]) -> str:
    return (
        f"{counts['programs']} programs; {counts['passed'] + counts['refined']} builds right, "
        f"{counts['refined']} of them with our sets; {counts['failed']} wrong; "
        f"{counts['skipped']} skipped"
    )


def run_corpus(name: str, arguments: argparse.Namespace) -> Counter[str]:
    cases: list[Case] = getattr(corpus, name)(*([SEEDS[name]] if name in SEEDS else []))
    if arguments.sample:
        cases = corpus.sample(cases, SAMPLE[name], arguments.seed)
    jobs = []
    for number, case in enumerate(cases):
        first = (number + arguments.seed) % len(CONFIGURATIONS)
        if any(fnmatch.fnmatch(case.name, glob) for glob in arguments.only or ["*"]):
            jobs.append((case, (CONFIGURATIONS * 2)[first:first + arguments.each], arguments.flags))
    counts: Counter[str] = Counter()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for done, verdicts in enumerate(pool.map(lambda job: judge_all(*job), jobs), 1):
            counts.update(verdict.result for verdict in verdicts)
            counts["programs"] += any(verdict.result != "skipped" for verdict in verdicts)
            for verdict in verdicts:
                if verdict.result == "failed":
                    print(f"FAIL {verdict.title}: {verdict.problem}", flush=True)
            if done % 100 == 0:
                print(f"{name}, {done} of {len(jobs)}: {summary(counts)}", flush=True)
    print(f"{name}: {summary(counts)}", flush=True)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", action="append", choices=SAMPLE, help="default: all")
    parser.add_argument("--only", action="append", metavar="GLOB", help="such as 'csmith/17'")
    parser.add_argument("--sample", action="store_true", help="about a hundred programs")
    parser.add_argument("--seed", type=int, default=1, help="picks the sample and the rotation")
    parser.add_argument("--each", type=int, default=len(CONFIGURATIONS),
                        choices=range(1, len(CONFIGURATIONS) + 1),
                        help="configurations for each program; fewer than all are rotated")
    parser.add_argument("--flags", default="", help="more for GCC: --flags=-fno-inline")
    parser.add_argument("--jobs", type=int, default=CORES)
    arguments = parser.parse_args()
    total = sum((run_corpus(name, arguments) for name in arguments.corpus or SAMPLE),
                Counter[str]())
    if not total["failed"] and not total["refined"]:
        raise Failure("no build got any sets from the plugin, so nothing was tested")
    print(f"{total['passed'] + total['refined']} passed, {total['failed']} failed")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"miscompile: {failure}")
