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
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import generate
from bench.process import Failure, run
from bench.sources import gcc_source

GCC = os.environ.get("GCC", "gcc")
PROGRAMS = Path(__file__).resolve().with_name("programs")
TORTURE = "gcc/testsuite/gcc.c-torture/execute"
CSMITH_SETTINGS = (
    "--no-argc --max-funcs 4 --max-block-depth 2 --max-block-size 5 "
    "--max-array-dim 2 --max-array-len-per-dim 4"
)
COMPILE_SECONDS = 900


@dataclass(frozen=True)
class Case:
    name: str
    # Absolute, or relative to the scratch folder that `produce` writes to.
    sources: tuple[Path, ...]
    # Compiled without the plugin, and linked in.
    outside: tuple[Path, ...] = ()
    # Follow the caller's options, and so override them.
    flags: tuple[str, ...] = ()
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


def build(case: Case, folder: Path, options: Sequence[str], plugin: Sequence[str] = ()) -> str:
    """Leaves `program` in the folder, and returns the compiler's messages.

    Only `case.sources` get the `plugin` arguments.
    """
    if case.produce:
        case.produce(folder)
    common = [GCC, "-w", "-pipe", *options, *case.flags]
    objects = [f"{source.stem}.o" for source in case.outside]
    if case.outside:
        run([*common, "-fno-whole-program", "-c", *case.outside], folder)
    sources = map(str, case.sources)
    link = [*common, *plugin, *sources, *objects, *case.libraries, "-o", "program"]
    return run(link, folder, limit=COMPILE_SECONDS).stderr


def execute(
    case: Case, options: Sequence[str], plugin: Sequence[str] = (), slowdown: int = 1
) -> Outcome:
    """Builds and runs the case, allowing it `slowdown` times the plain program's time."""
    seconds = case.seconds * slowdown
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as name:
        try:
            messages = build(case, Path(name), options, plugin)
        except Failure as failure:
            return Outcome("compile", b"", str(failure))
        try:
            script = f"ulimit -c 0; ulimit -t {seconds}; {case.script}"
            result = run(["sh", "-ec", script], Path(name), limit=60 + 10 * seconds)
        except Failure as failure:
            return Outcome("run", b"", messages + str(failure))
        return Outcome("", result.stdout, messages + result.stderr)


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
    libraries = {".c": ("-lm",), ".cc": ("-lstdc++", "-lm"), ".f90": ("-lgfortran", "-lm")}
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
