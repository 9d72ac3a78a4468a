"""Programs to run under the plugin, and the way to build and run one.

A `Case` says how to get a program's source and how to exercise it; `execute` builds it with any
options in a scratch folder and runs it. Outside programs are read from Debian's packages. The top
of the checkout must be on PYTHONPATH.

    for case in sample(torture(), 50, seed=1):
        plain = execute(case, ["-O2"])
        ours = execute(case, ["-O2"], plugin=["-fplugin=build/liblfcpa.so"])
        assert not plain.passed or (ours.passed and ours.output == plain.output)
"""

import os
import random
import re
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import generate
from bench.process import Command, Failure, run
from bench.sources import Unit, gcc_source

GCC = os.environ.get("GCC", "gcc")
PROGRAMS = Path(__file__).resolve().with_name("programs")
TORTURE = "gcc/testsuite/gcc.c-torture/execute"
CSMITH_SETTINGS = (
    "--no-argc --max-funcs 4 --max-block-depth 2 --max-block-size 5 "
    "--max-array-dim 2 --max-array-len-per-dim 4"
)
COMPILE_SECONDS = 900
CXX_LIBRARIES = ("-lstdc++", "-lm", f"-Wl,--version-script={PROGRAMS.parent}/library-copies.map")


@dataclass(frozen=True)
class Case:
    name: str
    # Absolute, or relative to the scratch folder that `produce` writes to.
    sources: tuple[Path, ...]
    # Compiled without the plugin, and linked in.
    outside: tuple[Path, ...] = ()
    # Follow the caller's options, and so override them.
    flags: tuple[str, ...] = ()
    # For the sources that need flags or a working folder of their own.
    units: Mapping[Path, Unit] = field(default_factory=dict)
    libraries: tuple[str, ...] = ("-lm",)
    produce: Callable[[Path], object] | None = None
    # Run by the shell in the scratch folder. Its status and output are the case's.
    script: str = "exec ./program"
    # The CPU time after which the plain program counts as one that never ends.
    seconds: int = 5
    # No pointer in it comes from outside, from assembly or from a number.
    self_contained: bool = False


@dataclass(frozen=True)
class Outcome:
    # Where it failed, "compile" or "run"; empty if it passed.
    failed: str
    output: bytes
    # What the compiler and the program wrote to stderr.
    messages: str

    @property
    def passed(self) -> bool:
        return not self.failed


class Build:
    """One build of a case in a scratch folder. `compile` and `link` raise `Failure`."""

    def __init__(self, case: Case, folder: Path, options: Sequence[str]):
        self.case = case
        self.folder = folder
        self.gcc = [GCC, "-w", "-pipe", *options, *case.flags]
        self.objects: list[Path] = []
        # What the steps so far wrote to stderr.
        self.messages = ""

    def step(self, command: Command, folder: Path | None = None) -> None:
        self.messages += run(command, folder or self.folder, limit=COMPILE_SECONDS).stderr

    def compile(self, plugin: Sequence[str]) -> None:
        """In the order of the link. Only `case.sources` get the `plugin` arguments."""
        if self.case.produce:
            self.case.produce(self.folder)
        for source in (*self.case.sources, *self.case.outside):
            unit = self.case.units.get(source, Unit(source))
            role = plugin if source in self.case.sources else ["-fno-whole-program"]
            self.objects.append(self.folder / f"{len(self.objects)}.o")
            self.step([*self.gcc, *unit.flags, *role, "-c", source, "-o", self.objects[-1]],
                      unit.folder)

    def link(self, arguments: Sequence[str], name: str = "program") -> None:
        self.step([*self.gcc, *arguments, *self.objects, *self.case.libraries, "-o", name])

    def run(self, slowdown: int) -> Outcome:
        """Allows the program `slowdown` times the plain one's time."""
        seconds = self.case.seconds * slowdown
        script = f"ulimit -c 0; ulimit -t {seconds}; {self.case.script}"
        try:
            result = run(["sh", "-ec", script], self.folder, limit=60 + 10 * seconds)
        except Failure as failure:
            return Outcome("run", b"", self.messages + str(failure))
        return Outcome("", result.stdout, self.messages + result.stderr)


def execute(
    case: Case, options: Sequence[str], plugin: Sequence[str] = (), slowdown: int = 1
) -> Outcome:
    """Builds and runs the case."""
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as name:
        build = Build(case, Path(name), options)
        try:
            build.compile(plugin)
            build.link(plugin)
        except Failure as failure:
            return Outcome("compile", b"", str(failure))
        return build.run(slowdown)


def sample(cases: Sequence[Case], count: int, seed: int) -> list[Case]:
    chosen = random.Random(seed).sample(range(len(cases)), min(count, len(cases)))
    return [cases[index] for index in sorted(chosen)]


def directive_options(source: Path) -> list[str]:
    """The options that a test's dg- lines, or its .x file, ask for on this kind of machine."""
    options: list[str] = []
    directive = r'dg-(?:additional-)?options\s*\{?\s*"([^"]*)"(.*)'
    for flags, selector in re.findall(directive, source.read_text(errors="replace")):
        here = f"{os.uname().machine}-" in selector and "ia32" not in selector
        if here or "target" not in selector or "target fpic" in selector:
            options += flags.split()
    script = source.with_suffix(".x")
    if script.exists():
        for line in re.findall(r"^\w+ additional_flags (.*)", script.read_text(), re.MULTILINE):
            options += line.replace('"', "").split()
    return options


def torture() -> list[Case]:
    """All of `gcc.c-torture/execute`. Plain GCC does not build or run every one."""
    root = gcc_source() / TORTURE

    def case(source: Path, flags: str = "", outside: tuple[Path, ...] = ()) -> Case:
        options = (*flags.split(), *directive_options(source))
        return Case(f"torture/{source.relative_to(root)}", (source,), outside, options)

    cases = [case(source) for source in sorted(root.glob("*.c"))]
    cases += [case(source, "-fno-inline") for source in sorted(root.glob("ieee/*.c"))]
    # These bring a C library of their own, which notices the calls that GCC makes to it.
    keep_calls = (
        "-fno-tree-dse -fno-tree-loop-distribute-patterns -fno-tracer -fno-ipa-ra "
        "-fno-inline-functions"
    )
    for library in sorted(root.glob("builtins/*-lib.c")):
        source = library.with_name(library.name.replace("-lib.c", ".c"))
        cases.append(case(source, keep_calls, (library, root / "builtins/lib/main.c")))
    return cases


def own() -> list[Case]:
    """The C, C++ and Fortran programs in programs/, one for each family of features."""
    libraries = {".c": ("-lm",), ".cc": CXX_LIBRARIES, ".f90": ("-lgfortran", "-lm")}
    return [
        Case(
            f"own/{source.name}",
            (source,),
            flags=tuple(directive_options(source)),
            libraries=libraries[source.suffix],
        )
        for source in sorted(PROGRAMS.iterdir())
        if source.suffix in libraries
    ]


def write_csmith(seed: int, folder: Path) -> None:
    arguments = ["csmith", "--seed", str(seed), *CSMITH_SETTINGS.split(), "-o", "csmith.c"]
    run(arguments, folder)


def csmith(seeds: Sequence[int]) -> list[Case]:
    """Each prints a checksum. About a fifth never end."""
    return [
        Case(
            f"csmith/{seed}",
            (Path("csmith.c"),),
            flags=("-I/usr/include/csmith",),
            produce=partial(write_csmith, seed),
            seconds=1,
            self_contained=True,
        )
        for seed in seeds
    ]


def write_generated(seed: int, folder: Path) -> None:
    (folder / "generated.c").write_text(generate.program(seed))


def generated(seeds: Sequence[int]) -> list[Case]:
    """The programs of generate.py. Each prints a checksum."""
    return [
        Case(
            f"generated/{seed}",
            (Path("generated.c"),),
            produce=partial(write_generated, seed),
            self_contained=not generate.Features.of(seed).outside,
        )
        for seed in seeds
    ]
