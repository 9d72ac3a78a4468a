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
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import generate
from bench.process import Command, Failure, run
from bench.sources import TOP, Unit, gcc_source

GCC = os.environ.get("GCC", "gcc")
PROGRAMS = Path(__file__).resolve().with_name("programs")
LINK_INPUTS = TOP / "testsuite/cli/inputs/link"
LINKERS = ("bfd", "gold", "lld")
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
    # The source of `./libown.so`, and its flags. Only `execute` gives it the plugin.
    shared: tuple[str, ...] = ()
    # Shell commands: one for the objects, `0.o` and so on, and one for the linked file, `$1`.
    before_link: str = ""
    after_link: str = ""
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

    def compile(self, plugin: Sequence[str], library_plugin: Sequence[str] = ()) -> None:
        """In the order of the link. Only `case.sources` get the `plugin` arguments."""
        if self.case.produce:
            self.case.produce(self.folder)
        for source in (*self.case.sources, *self.case.outside):
            unit = self.case.units.get(source, Unit(source))
            role = plugin if source in self.case.sources else ["-fno-whole-program"]
            self.objects.append(self.folder / f"{len(self.objects)}.o")
            self.step([*self.gcc, *unit.flags, *role, "-c", source, "-o", self.objects[-1]],
                      unit.folder)
        if self.case.shared:
            self.step([*self.gcc, *library_plugin, "-fno-whole-program", "-shared", "-fPIC",
                       *self.case.shared, "-o", "libown.so"])
        if self.case.before_link:
            self.step(["sh", "-ec", self.case.before_link])

    def link(self, arguments: Sequence[str], name: str = "program") -> None:
        self.step([*self.gcc, *arguments, *self.objects, *self.case.libraries, "-o", name])
        if self.case.after_link:
            self.step(["sh", "-ec", self.case.after_link, "sh", name])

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
            build.compile(plugin, plugin)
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
    """The C, C++ and Fortran programs in programs/, one for each family of features.

    A file of the same name in programs/outside/ is compiled without the plugin, and linked in.
    """
    libraries = {".c": ("-lm",), ".cc": CXX_LIBRARIES, ".f90": ("-lgfortran", "-lm")}
    return [
        Case(
            f"own/{source.name}",
            (source,),
            tuple(PROGRAMS.glob(f"outside/{source.name}")),
            flags=tuple(directive_options(source)),
            libraries=libraries[source.suffix],
        )
        for source in sorted(PROGRAMS.iterdir())
        if source.suffix in libraries
    ]


def link_case(name: str, printed: str, sources: str, *flags: str, outside: str = "") -> Case:
    def paths(names: str) -> tuple[Path, ...]:
        return tuple(LINK_INPUTS / each for each in names.split())

    return Case(name, paths(sources), paths(outside), libraries=flags,
                script=f'./program > printed; test "$(cat printed)" = {printed}')


def link_cases(linker: str) -> list[Case]:
    def with_library(name: str, printed: str, *flags: str) -> Case:
        return replace(link_case(name, printed, "sym_main.c", "./libown.so"),
                       shared=(str(LINK_INPUTS / "sym_lib.c"), *flags))

    provide = link_case("provide", "b", "defsym.c", str(LINK_INPUTS / "provide.ld"))
    # The checker's notes take the first `get` for all, so the one that runs must come first.
    mocked = link_case("", "b", "mock.c get.c usemock.c")
    replaced = link_case("", "b", "usemock.c get.c", outside="mock.c")
    # An optimizer takes a function of its own unit to be the one that is called.
    own = LINK_INPUTS / "wrap_own.c"
    get = LINK_INPUTS / "get.c"
    return [
        link_case("assembly", "b", "asm_notype.c", outside="asm_notype.s"),
        link_case("defsym", "b", "defsym.c", "-Wl,--defsym,handler=default_handler"),
        provide,
        replace(provide, name="debug-file",
                after_link="objcopy --only-keep-debug $1 $1.debug; "
                           "objcopy --strip-all --add-gnu-debuglink=$1.debug $1"),
        link_case("init", "b", "dt_init.c", "-Wl,-init,setup"),
        link_case("versions", "b", "symver_main.c symver.c",
                  f"-Wl,--version-script={LINK_INPUTS / 'symver.map'}"),
        with_library("preempted", "mine"),
        with_library("symbolic", "libv", "-Wl,-Bsymbolic"),
        with_library("protected", "libv", "-fvisibility=protected"),
        link_case("weak-data", "b", "weak_data.c", outside="weak_data_board.c"),
        link_case("not-wrapped", "a", "wrap2.c get.c"),
        link_case("wrapped", "b", "wrap2.c get.c", "-Wl,--wrap=get"),
        replace(link_case("wrapped-in-unit", "b" if linker == "lld" else "a",
                          "wrap_own.c wrap_real.c", "-Wl,--wrap=get"),
                units={own: Unit(own, ("-O0",))}),
        replace(mocked, name="weakened", before_link="objcopy --weaken-symbol=get 1.o"),
        replace(replaced, name="weakened-for-outside",
                before_link="objcopy --weaken-symbol=get 1.o"),
        replace(mocked, name="localized", before_link="objcopy --localize-hidden 1.o",
                units={get: Unit(get, ("-fvisibility=hidden",))}),
    ]


def link() -> list[Case]:
    """Programs whose pointers depend on what the linker does, with each linker."""
    return [replace(case, name=f"link/{case.name}/{linker}", flags=(f"-fuse-ld={linker}",))
            for linker in LINKERS for case in link_cases(linker)]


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
