"""Builds real programs by their own build systems with only CFLAGS changed, and asks.

    real_programs.py [--installed] [--no-plain] [minigzip] [libuv] [objdump]

Each is built with `embed`, and for the cost also without. Wrong answers fail the run; times are
only printed, beside their goals. The builds stay in the work folder. `--installed` uses the
system's `lfcpa` and plugin, and not those of this checkout.
"""

import argparse
import json
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bench.debian import source_package
from bench.process import CORES, Cost, Failure, run
from bench.programs import DRIVERS
from bench.sources import WORK, configure_binutils, gcc_source, make_binutils
from harness import EMBED, LFCPA
from testsuite.report.browser import Browser

DEFLATE_FUNCTIONS = ["deflate_fast", "deflate_slow", "deflate_stored"]


def build_minigzip(folder: Path, flags: str) -> Path:
    """This copy of zlib has a configure script for the library, but no rule for the program."""
    source = gcc_source() / "zlib"
    run([source / "configure", "--disable-multilib", f"CFLAGS={flags}"], folder)
    run(["make", f"-j{CORES}"], folder)
    run(["gcc", *shlex.split(flags), "-w", f"-I{source}", source / "test" / "minigzip.c", "libz.a",
         "-o", "minigzip"], folder)
    return folder / "minigzip"


def build_libuv(folder: Path, flags: str) -> Path:
    """The shared library, and a program that uses it."""
    source = source_package("libuv1")
    run(["cmake", source, "-DBUILD_TESTING=OFF", f"-DCMAKE_C_FLAGS={flags}"], folder)
    run(["cmake", "--build", ".", "--target", "uv", f"-j{CORES}"], folder)
    run(["gcc", *shlex.split(flags), "-D_GNU_SOURCE", f"-I{source}/include",
         DRIVERS / "event-loop.c", "-L.", "-luv", "-Wl,-rpath,$ORIGIN", "-o", "event-loop"], folder)
    return folder / "event-loop"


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
    result = run(["lfcpa", *arguments, "--json"])
    print(f"  lfcpa {arguments[0]}: {result.cost.seconds:.2f} s, {result.cost.megabytes:.0f} MB")
    return json.loads(result.stdout)


def calls_of(program: Path, *options: str | Path) -> list[Any]:
    document = ask("calls", program, *options)
    expect(document["program"]["complete"],
           f"all {document['program']['units']} units were built with embed")
    return list(document["calls"])


def line_of(call: Any) -> str:
    return f"{call['position']['file']}:{call['position']['line']}"


def implementations(call: Any, *program: str | Path) -> list[Any]:
    """What the language server finds at an indirect call."""
    position = call["position"]
    document = {"uri": Path(position["file"]).resolve().as_uri()}
    point = {"line": position["line"] - 1, "character": position["column"] - 1}
    with subprocess.Popen(["lfcpa", "lsp", *program], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        for number, (method, parameters) in enumerate([
                ("initialize", {}),
                ("textDocument/implementation", {"textDocument": document, "position": point})]):
            body = json.dumps({"id": number, "method": method, "params": parameters}).encode()
            server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        server.stdin.flush()
        while True:
            length = int(server.stdout.readline().split()[1])
            reply = json.loads(server.stdout.read(length + len("\r\n")))
            if reply.get("id") == 1:
                return list(reply["result"])


def seconds_to_open(page: Path) -> float:
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as profile:
        browser = Browser(profile)
        try:
            start = time.monotonic()
            browser.open(page)
            browser.element("//*[contains(@class, 'current')][starts-with(@id, 'L')]")
            seconds = time.monotonic() - start
            expect(browser.errors() == [], "the page opens without an error")
        finally:
            browser.close()
    return seconds


def check_daily_use(call: Any, place: str, *program: str | Path) -> None:
    """`place` is a member that is written on the line of `call`. The answers are saved by now."""
    def cost(*arguments: str | Path) -> Cost:
        return run(["lfcpa", arguments[0], *program, *arguments[1:]]).cost

    line = line_of(call)
    for command in "query", "writers", "readers":
        print(f"  a later {command}: {cost(command, line, place).seconds:.2f} s (goal: 0.3 s)")
    expect(any(line_of(one) == line for one in ask("readers", *program, line, place)["statements"]),
           f"that line is among the readers of {place}")
    targets = {*call["targets"], *call["escaped_candidates"]}
    expect(len(implementations(call, *program)) == len(targets),
           f"the language server finds the {len(targets)} functions that the call can reach")
    saved, direct = ([one["targets"] for one in ask("calls", *program, *options)["calls"]]
                     for options in ([], ["--no-cache"]))
    expect(saved == direct, "answering all questions at once changes no call's targets")
    solve = cost("query", line, place, "--no-cache")
    print(f"  the solve alone: {solve.seconds:.2f} s, {solve.megabytes:.0f} MB")
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as folder:
        for name, options in ("JSON", ["--json"]), ("HTML", []):
            output = Path(folder) / f"report.{name.lower()}"
            report = cost("report", "-o", output, *options)
            print(f"  the {name} report, of {output.stat().st_size / 1e6:.0f} MB: "
                  f"{report.seconds / solve.seconds:.2f} times its time and "
                  f"{report.megabytes / solve.megabytes:.2f} times its memory (goal: 2)")
        print(f"  the page opens in {seconds_to_open(output):.1f} s (goal: 5 s)")


def check_minigzip(program: Path) -> None:
    calls = [call for call in calls_of(program) if "configuration_table" in call["expression"]]
    expect([(call["targets"], call["other_pointees"]) for call in calls]
           == [(DEFLATE_FUNCTIONS, [])],
           "the call through configuration_table reaches exactly " + ", ".join(DEFLATE_FUNCTIONS))
    (answer,) = ask("query", program, line_of(calls[0]), "s->window")["answers"]
    expect(any(name.startswith("heap@deflate.c:") for name in answer["pointees"]),
           f"s->window there is {answer['pointees']} (goal: 1 s)")


def check_libuv(program: Path) -> None:
    expect("--with" in run(["lfcpa", "calls", program]).stderr, "the library gets a note")
    library = ("--with", program.with_name("libuv.so"))
    (call,) = [call for call in calls_of(program, *library) if call["function"] == "uv__run_timers"]
    expect(bool(call["targets"]), f"a timer calls {', '.join(call['targets'])}")
    check_daily_use(call, "handle->timer_cb", program, *library)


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
    (call,) = [call for call in calls_of(program) if call["function"] == "bfd_bread"]
    check_daily_use(call, "abfd->iovec", program)


PROGRAMS = {"minigzip": (build_minigzip, check_minigzip), "libuv": (build_libuv, check_libuv),
            "objdump": (build_objdump, check_objdump)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--installed", action="store_true")
    parser.add_argument("--no-plain", action="store_true", help="do not build without embed")
    parser.add_argument("names", nargs="*")
    arguments = parser.parse_args()
    names, flags = arguments.names, EMBED
    if arguments.installed:
        flags = ["-fplugin=liblfcpa.so", "-fplugin-arg-liblfcpa-embed"]
    else:
        os.environ["PATH"] = f"{LFCPA.parent}:{os.environ['PATH']}"
    for name in names:
        if name not in PROGRAMS:
            raise Failure(f"no program {name}: choose from {', '.join(PROGRAMS)}")
    for name in names or PROGRAMS:
        build, check = PROGRAMS[name]
        print(name, flush=True)
        program, embedded = timed_build(build, f"{name}-embed", flags)
        with tempfile.TemporaryDirectory(prefix="lfcpa-") as cache:
            os.environ["XDG_CACHE_HOME"] = cache
            check(program)
        if arguments.no_plain:
            continue
        _, plain = timed_build(build, f"{name}-plain", [])
        print(f"  build: {plain:.1f} s plain, {embedded:.1f} s with embed: "
              f"{embedded / plain - 1:+.1%} (goal: 10%)", flush=True)


if __name__ == "__main__":
    try:
        main()
    except Failure as failure:
        sys.exit(str(failure))
