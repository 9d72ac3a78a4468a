"""The real programs as cases, each with the configurations that suit its size.

An open case analyses one unit, with the rest of the program as its outside world. The others
analyse the whole program, from its `embed` sections or at the link.
"""

import shlex
from dataclasses import replace
from pathlib import Path

from bench import programs
from bench.process import run
from corpus import CXX_LIBRARIES, GCC, PROGRAMS, Case

Job = tuple[Case, tuple[str, ...]]


def whole(program: programs.Program, script: str) -> Case:
    units = {unit.source: unit for unit in program.units}
    libraries = program.libraries
    if program.name in programs.CXX_PROGRAMS:
        # The checker has each unit emit the library's inline functions that it has a body for.
        libraries = (*CXX_LIBRARIES, "-Wl,--allow-multiple-definition")
    return Case(f"real/{program.name}", tuple(units), units=units, script=script,
                libraries=libraries)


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
    return [(case, ("O0-embed", "O0-lto", "O2-lto")), *units]


def stb_image() -> list[Job]:
    script = shlex.join(["./program", *map(str, programs.images(96))])
    return [(whole(programs.load("stb_image"), script), ("O0-whole", "O0-embed", "O2", "O2-lto"))]


def demangler() -> list[Job]:
    program = programs.load("demangler")
    script = f"head -n 6000 {shlex.quote(str(program.stdin))} | ./program"
    return [(whole(program, script), ("O0-embed", "O2-lto"))]


def duktape() -> list[Job]:
    script = shlex.join(["./program", str(PROGRAMS / "script.js")])
    case = whole(programs.load("duktape"), script)
    return [(case, ("O0-embed", "O2-lto")), (open_unit(case, "duktape.c"), ("O0",))]


def pkgconf() -> list[Job]:
    questions = ["--static --cflags --libs lib19 'alias7 >= 1.2'", "--list-all", "--digraph lib9",
                 "--msvc-syntax --libs lib5", "--print-variables --print-provides lib3",
                 "--define-variable=prefix=/x --variable=libdir lib2", "--simulate lib6",
                 "--modversion --path --env=A --cflags lib4", "--dump-personality"]
    program = f"./program --with-path={shlex.quote(str(programs.package_files(20)))}"
    script = "\n".join([*(f"{program} {question}" for question in questions),
                        f"! {program} --print-errors --exists 'lib1 > 2' absent"])
    return [(whole(programs.load("pkgconf"), script), ("O0-embed", "O2-embed", "O2-lto"))]


def libuv() -> list[Job]:
    return [(whole(programs.load("libuv"), "./program 5"), ("O0-embed", "O0-lto"))]


def sqlite() -> list[Job]:
    command = shlex.join(["./program", *programs.sqlite_arguments("database", 200)])
    return [(whole(programs.load("sqlite"), f"rm -f database; {command}"), ("O0-embed",))]


def readelf() -> list[Job]:
    script = f"./program -aW --debug-dump sample {programs.system_library('libm.so.6')}"
    return [(replace(whole(programs.load("readelf"), script), produce=make_samples), ("O0-embed",))]


def objdump() -> list[Job]:
    script = "./program -xdSlsgrRT sample; ./program -xdrW sample.a; ./program -i"
    return [(replace(whole(programs.load("objdump"), script), produce=make_samples), ("O0-embed",))]


def leveldbutil() -> list[Job]:
    files = shlex.join(map(str, programs.database_files(400)))
    script = f"""./program dump {files}
        echo 'no table' > 7.ldb; echo 'no log, and longer than a header' > 8.log
        ./program dump 7.ldb 8.log 9.log other || test $? = 1"""
    return [(whole(programs.load("leveldbutil"), script), ("O0-embed",))]


def yaml_parse() -> list[Job]:
    document = shlex.quote(str(programs.yaml_document(3)))
    # The faulty documents make the scanner and the parser throw.
    script = f"""./program {document}; ./program < {document}
        for faulty in '[a, b' 'a: *absent' '"\\q"'; do echo "$faulty" | ./program; done"""
    return [(whole(programs.load("yaml-parse"), script), ("O0-embed",))]


def gtest_sample() -> list[Job]:
    runs = ["--gtest_repeat=2 --gtest_shuffle --gtest_output=xml:report.xml", "--help",
            "'--gtest_filter=Is*:-*.Trivial' --gtest_output=json --gtest_brief --gtest_color=yes",
            "--gtest_list_tests --gtest_output=xml", "--gtest_flagfile=flags"]
    script = "\n".join(["echo --gtest_repeat=1 > flags", *(f"./program {each}" for each in runs)])
    return [(whole(programs.load("gtest-sample"), script), ("O0-embed",))]


def make_samples(folder: Path) -> None:
    """An executable and an archive with debug information, for binutils to read."""
    run([GCC, "-g", "-O1", "-c", programs.DRIVERS / "draw-images.c", "-o", "sample.o"], folder)
    run([GCC, "sample.o", "-lm", "-o", "sample"], folder)
    run(["ar", "rcs", "sample.a", "sample.o"], folder)


REAL = {make.__name__: make for make in (minigzip, stb_image, demangler, pkgconf, libuv, duktape,
                                         readelf, sqlite, objdump)}
REAL |= {"leveldbutil": leveldbutil, "yaml-parse": yaml_parse, "gtest-sample": gtest_sample}
