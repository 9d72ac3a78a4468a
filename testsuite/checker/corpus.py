"""Programs to run under the plugin, and the way to build and run one.

A `Case` says how to get a program's source and how to exercise it; `execute` builds it with any
options in a scratch folder and runs it. Outside programs are read from Debian's packages.

    for case in sample(torture(cache), 50, seed=1):
        plain = execute(case, ["-O2"])
        ours = execute(case, ["-O2"], plugin=["-fplugin=build/liblfcpa.so"])
        assert not plain.passed or (ours.passed and ours.output == plain.output)
"""

import os
import random
import re
import signal
import subprocess
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import generate

GCC = os.environ.get("GCC", "gcc")
TORTURE = "gcc/testsuite/gcc.c-torture/execute"
CSMITH_SETTINGS = (
    "--no-argc --max-funcs 4 --max-block-depth 3 --max-expr-complexity 4 "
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
    produce: Callable[[Path], None] | None = None
    # Run by the shell in the scratch folder. Its status and output are the case's.
    script: str = "exec ./program"
    # What the plain program may take before it counts as one that never ends.
    seconds: float = 20


@dataclass(frozen=True)
class Outcome:
    # Where it failed, "compile" or "run"; empty if it passed.
    failed: str
    # No value after a timeout.
    status: int | None
    output: bytes
    # What the compiler and the program wrote to stderr.
    messages: str

    @property
    def passed(self) -> bool:
        return not self.failed


def command(
    arguments: Sequence[str | Path],
    folder: Path,
    seconds: float,
    environment: Mapping[str, str] | None = None,
) -> tuple[int | None, bytes, str]:
    """Status (none after a timeout), stdout and stderr. A timeout also ends its children."""
    with subprocess.Popen(
        arguments,
        cwd=folder,
        env={**os.environ, **(environment or {})},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            output, errors = process.communicate(timeout=seconds)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return None, b"", f"no end within {seconds} s\n"
        return process.returncode, output, errors.decode(errors="replace")


def build(case: Case, folder: Path, options: Sequence[str], plugin: Sequence[str] = ()) -> Outcome:
    """Leaves `program` in the folder. Only `case.sources` get the `plugin` arguments."""
    if case.produce:
        case.produce(folder)
    common = [GCC, "-w", "-pipe", *options, *case.flags]
    objects = [f"{source.stem}.o" for source in case.outside]
    steps: list[list[str | Path]] = []
    if case.outside:
        steps.append([*common, "-fno-whole-program", "-c", *case.outside])
    steps.append([*common, *plugin, *case.sources, *objects, *case.libraries, "-o", "program"])
    messages = ""
    for step in steps:
        status, _, errors = command(step, folder, COMPILE_SECONDS)
        messages += errors
        if status != 0:
            return Outcome("compile", status, b"", messages)
    return Outcome("", 0, b"", messages)


def execute(
    case: Case, options: Sequence[str], plugin: Sequence[str] = (), slowdown: float = 1
) -> Outcome:
    """Builds and runs the case, allowing it `slowdown` times the plain program's time."""
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as name:
        built = build(case, Path(name), options, plugin)
        if not built.passed:
            return built
        status, output, errors = command(
            ["sh", "-c", case.script], Path(name), case.seconds * slowdown
        )
        return Outcome("" if status == 0 else "run", status, output, built.messages + errors)


def sample(cases: Sequence[Case], count: int, seed: int) -> list[Case]:
    chosen = random.Random(seed).sample(range(len(cases)), min(count, len(cases)))
    return [cases[index] for index in sorted(chosen)]


def unpack_torture(cache: Path) -> Path:
    """The folder of `gcc.c-torture/execute`, unpacked once into `cache`."""
    root = cache.resolve() / "torture"
    if not root.exists():
        archives = sorted(Path("/usr/src/gcc-12").glob("gcc-12*.tar.xz"))
        if not archives:
            raise SystemExit("GCC's source is not in /usr/src/gcc-12: install gcc-12-source")
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            # Some of the programs include files from gcc.dg.
            wanted = [f"*/{TORTURE}", "*/gcc/testsuite/gcc.dg/*.[ch]"]
            unpacked = Path(scratch) / "torture"
            unpacked.mkdir()
            subprocess.run(
                ["tar", "-xf", archives[-1], "--strip-components=1", "--wildcards", *wanted],
                cwd=unpacked,
                check=True,
            )
            unpacked.rename(root)
    return root / TORTURE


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


def torture(cache: Path) -> list[Case]:
    """All of `gcc.c-torture/execute`. Plain GCC does not build or run every one."""
    root = unpack_torture(cache)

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


def write_csmith(seed: int, folder: Path) -> None:
    arguments = ["csmith", "--seed", str(seed), *CSMITH_SETTINGS.split(), "-o", "csmith.c"]
    subprocess.run(arguments, cwd=folder, check=True)


def csmith(seeds: Sequence[int]) -> list[Case]:
    """Each prints a checksum. A few never end."""
    return [
        Case(
            f"csmith/{seed}",
            (Path("csmith.c"),),
            flags=("-I/usr/include/csmith",),
            produce=partial(write_csmith, seed),
            seconds=1,
        )
        for seed in seeds
    ]


def write_generated(seed: int, folder: Path) -> None:
    (folder / "generated.c").write_text(generate.program(seed))


def generated(seeds: Sequence[int]) -> list[Case]:
    """The programs of generate.py. Each prints a checksum."""
    return [
        Case(f"generated/{seed}", (Path("generated.c"),), produce=partial(write_generated, seed))
        for seed in seeds
    ]
