"""Builds minigzip and objdump by their own build systems with only CFLAGS changed, and asks.

    real_programs.py [minigzip] [objdump]

Each is built without and with `embed`, for the cost. Wrong answers fail the run; times are only
printed, beside their goals. The builds stay in the work folder.
"""

import json
import os
import shlex
import shutil
import statistics
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bench.process import CORES, Failure, run
from bench.sources import WORK, configure_binutils, gcc_source, make_binutils
from harness import EMBED, LFCPA

DEFLATE_FUNCTIONS = ["deflate_fast", "deflate_slow", "deflate_stored"]


def build_minigzip(folder: Path, flags: str) -> Path:
    """This copy of zlib has a configure script for the library, but no rule for the program."""
    source = gcc_source() / "zlib"
    run([source / "configure", "--disable-multilib", f"CFLAGS={flags}"], folder)
    run(["make", f"-j{CORES}"], folder)
    run(["gcc", *shlex.split(flags), "-w", f"-I{source}", source / "test" / "minigzip.c", "libz.a",
         "-o", "minigzip"], folder)
    return folder / "minigzip"


def build_objdump(folder: Path, flags: str) -> Path:
    configure_binutils(folder, [f"CFLAGS={flags}"])
    make_binutils(folder)
    return folder / "binutils" / "objdump"


def timed_build(build: Callable[[Path, str], Path], name: str,
                flags: list[str]) -> tuple[Path, float]:
    folder = WORK / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    before = os.times()
    program = build(folder, shlex.join(["-O2", *flags]))
    after = os.times()
    return program, (after.children_user + after.children_system
                     - before.children_user - before.children_system)


def expect(holds: bool, claim: str) -> None:
    if not holds:
        raise Failure(f"wrong: {claim}")
    print(f"  ok: {claim}")


def ask(*arguments: str | Path) -> Any:
    result = run([LFCPA, *arguments, "--json"])
    print(f"  lfcpa {arguments[0]}: {result.cost.seconds:.2f} s, {result.cost.megabytes:.0f} MB")
    return json.loads(result.stdout)


def calls_of(program: Path) -> list[Any]:
    document = ask("calls", program)
    expect(document["program"]["complete"],
           f"all {document['program']['units']} units were built with embed")
    return list(document["calls"])


def line_of(call: Any) -> str:
    return f"{call['position']['file']}:{call['position']['line']}"


def check_minigzip(program: Path) -> None:
    calls = [call for call in calls_of(program) if "configuration_table" in call["expression"]]
    expect([(call["targets"], call["other_pointees"]) for call in calls]
           == [(DEFLATE_FUNCTIONS, [])],
           "the call through configuration_table reaches exactly " + ", ".join(DEFLATE_FUNCTIONS))
    (answer,) = ask("query", program, line_of(calls[0]), "s->window")["answers"]
    expect(any(name.startswith("heap@deflate.c:") for name in answer["pointees"]),
           f"s->window there is {answer['pointees']} (goal: 1 s)")


def check_objdump(program: Path) -> None:
    calls = [call for call in calls_of(program)
             if "xvec->" in call["expression"] and call["status"] != "not reached"]
    symbols = [call for call in calls if call["function"].startswith("slurp_symtab")
               and call["expression"].endswith("_bfd_canonicalize_symtab")]
    expect(len(symbols) == 1 and "_bfd_elf_canonicalize_symtab" in symbols[0]["targets"],
           "slurp_symtab reaches _bfd_elf_canonicalize_symtab through the target vector")
    print(f"  {len(calls)} reached calls through target vectors: "
          f"a median of {statistics.median(len(call['targets']) for call in calls):.0f} targets, "
          f"{sum(call['status'] == 'unknown' for call in calls)} with unknown, "
          f"{sum(call['approximated'] for call in calls)} approximated")
    (answer,) = ask("query", program, line_of(symbols[0]), "abfd->xvec")["answers"]
    expect(any(name.startswith("i386_elf32_vec") or "_elf64_" in name
               for name in answer["pointees"]), "abfd->xvec there can be an ELF target")
    (answer,) = ask("query", program, line_of(symbols[0]), "abfd->xvec",
                    "--why", "i386_elf32_vec")["answers"]
    expect(any("_bfd_target_vector" in step["text"] for step in answer["why"]["steps"]),
           "--why follows i386_elf32_vec back to the table of targets")


PROGRAMS = {"minigzip": (build_minigzip, check_minigzip), "objdump": (build_objdump, check_objdump)}


def main(names: list[str]) -> None:
    for name in names:
        if name not in PROGRAMS:
            raise Failure(f"no program {name}: choose from {', '.join(PROGRAMS)}")
    for name in names or PROGRAMS:
        build, check = PROGRAMS[name]
        print(name, flush=True)
        program, embedded = timed_build(build, f"{name}-embed", EMBED)
        check(program)
        _, plain = timed_build(build, f"{name}-plain", [])
        print(f"  build: {plain:.1f} s plain, {embedded:.1f} s with embed: "
              f"{embedded / plain - 1:+.1%} (goal: 10%)", flush=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except Failure as failure:
        sys.exit(str(failure))
