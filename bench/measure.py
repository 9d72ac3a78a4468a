"""What every measurement needs: the plugin, a scratch folder, and the measuring tools."""

import re
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from .process import Cost, Failure, Result, run
from .programs import DRIVERS, Program, objects_of

LTO = ["-O2", "-flto"]
ENOUGH_SECONDS = 4
Fields = dict[str, int]


@dataclass(frozen=True)
class Setup:
    plugin: Path
    scratch: Path
    jobs: int
    limit: float  # seconds for one link or analysis
    repeats: int

    def ours(self, *options: str) -> list[str]:
        return [f"-fplugin={self.plugin}", *(f"-fplugin-arg-liblfcpa-{name}" for name in options)]

    @property
    def too_long(self) -> str:
        return f"over {self.limit:.0f} s"

    @property
    def analyser(self) -> Path:
        """`make bench` builds it from drivers/analyse.cc."""
        return self.plugin.with_name("bench-analyse")

    @property
    def set_counter(self) -> Path:
        counter = self.scratch / "count_sets.so"
        if not counter.exists():
            headers = run(["gcc", "-print-file-name=plugin"]).stdout.decode().strip() + "/include"
            run(["g++", "-O1", "-shared", "-fPIC", "-fno-rtti", "-isystem", headers,
                 DRIVERS / "count-sets.cc", "-o", counter])
        return counter

    @property
    def wpa_wrapper(self) -> Path:
        return self.scratch / "measure-wpa"


@dataclass(frozen=True)
class Analysis:
    cost: Cost
    stats: Fields


T = TypeVar("T", Cost, Result, Analysis)


def progress(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def fastest(setup: Setup, measure: Callable[[], T]) -> T:
    """The best of several runs. Long steps vary little, and are not repeated."""
    def seconds(done: Cost | Result | Analysis) -> float:
        return done.seconds if isinstance(done, Cost) else done.cost.seconds

    runs = [measure()]
    while len(runs) < setup.repeats and sum(map(seconds, runs)) < ENOUGH_SECONDS:
        runs.append(measure())
    return min(runs, key=seconds)


def machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    gcc = run(["gcc", "--version"]).stdout.decode().splitlines()[0]
    return f"{gcc} on {model[1] if model else 'an unnamed processor'}"


def build_wpa_wrapper(setup: Setup) -> None:
    run(["gcc", DRIVERS / "measure-wpa.c", "-o", setup.wpa_wrapper])


def fields_of(label: str, text: str) -> Fields:
    """The numbers of the line `label: name=1 other=2`; none if there is no such line."""
    line = re.search(rf"^{label}: \w+=.*", text, re.MULTILINE)
    return {k: int(v) for k, v in re.findall(r"([-\w]+)=(\d+)", line[0])} if line else {}


def analyse_at_link(setup: Setup, program: Program, objects: Path,
                    flags: Sequence[str]) -> Analysis:
    """The whole-program step of a link (GCC's WPA), which is where the plugin solves."""
    with tempfile.TemporaryDirectory(dir=setup.scratch) as name:
        folder = Path(name)
        (folder / "specs").write_text(
            f"*self_spec:\n+ %{{fwpa*:-wrapper {setup.wpa_wrapper},{folder}/cost}}\n\n")
        result = run(["gcc", *flags, f"-specs={folder}/specs", "-save-temps",
                      *objects_of(program, objects), *program.libraries],
                     folder, limit=setup.limit, check=False)
        if not (folder / "cost").exists():
            raise Failure(f"cannot analyse {program.name}:\n{result.stderr[-4000:]}")
        seconds, kilobytes = map(float, (folder / "cost").read_text().split())
    return Analysis(Cost(seconds, kilobytes / 1024), fields_of("lfcpa", result.stderr))
