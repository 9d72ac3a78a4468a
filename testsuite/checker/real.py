"""The real programs as cases, each with the configurations that suit its size.

An open case analyses one unit, with the rest of the program as its outside world. The others
analyse the whole program at the link.
"""

import shlex
from dataclasses import replace
from functools import partial
from pathlib import Path

from bench import programs
from corpus import PROGRAMS, Case

Job = tuple[Case, tuple[str, ...]]


def whole(program: programs.Program, script: str) -> Case:
    sources = tuple(unit.source for unit in program.units)
    flags = program.units[0].flags
    return Case(f"real/{program.name}", sources, flags=flags, script=script)


def open_unit(case: Case, name: str) -> Case:
    return replace(
        case,
        name=f"{case.name}/{name}",
        sources=tuple(source for source in case.sources if source.name == name),
        outside=tuple(source for source in case.sources if source.name != name),
    )


def minigzip() -> list[Job]:
    program = programs.load("minigzip")
    # The levels run different deflate functions.
    script = f"""head -c 30000 {shlex.quote(str(program.stdin))} > input
        for level in -1 -9 -h -r; do
          ./program $level < input > packed; ./program -d < packed > unpacked; cmp input unpacked
        done"""
    case = whole(program, script)
    units = [(open_unit(case, name), ("O0", "O2")) for name in ("deflate.c", "inflate.c")]
    return [(case, ("O0-lto", "O2-lto")), *units]


def stb_image() -> list[Job]:
    script = shlex.join(["./program", *map(str, programs.images(96))])
    return [(whole(programs.load("stb_image"), script), ("O0-whole", "O2", "O2-lto"))]


def demangler() -> list[Job]:
    program = programs.load("demangler")
    script = f"head -n 6000 {shlex.quote(str(program.stdin))} | ./program"
    return [(whole(program, script), ("O0-lto", "O2-lto"))]


def duktape() -> list[Job]:
    script = shlex.join(["./program", str(PROGRAMS / "script.js")])
    case = whole(programs.load("duktape"), script)
    return [(case, ("O0-lto", "O2-lto")), (open_unit(case, "duktape.c"), ("O0",))]


def readelf() -> list[Job]:
    program = programs.load("readelf")
    # Its units differ in their flags, so they are compiled apart. It reads its own executable.
    case = Case(
        "real/readelf",
        tuple(Path(path.name) for path in programs.objects_of(program, Path())),
        produce=partial(programs.compile_program, program, flags=["-O0", "-flto"]),
        script=f"./program -aW --debug-dump program {programs.system_library('libm.so.6')}",
    )
    return [(case, ("O0-lto",))]


REAL = {make.__name__: make for make in (minigzip, stb_image, demangler, duktape, readelf)}
