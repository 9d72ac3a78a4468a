"""Whole programs as a user analyses them: built with `embed` at -O0, and linked from the IR."""

import functools
import hashlib
import json
import shutil
from pathlib import Path

from .measure import Analysis, Setup, fastest, fields_of, machine, progress
from .process import CORES, Cost, Timeout, run
from .programs import Program, build, compile_program, link_program
from .sources import made_once


def fingerprint(program: Program) -> str:
    digest = hashlib.sha256(repr(program.units).encode())
    for unit in program.units:
        digest.update(unit.source.read_bytes())
    return digest.hexdigest()


def executable(setup: Setup, program: Program) -> Path:
    """Kept until the plugin changes, so that parts which run one by one share it."""
    def embed(folder: Path) -> None:
        progress(f"{program.name}: building with embed")
        built = build(program, folder / "objects", ["-O0", *setup.ours("embed")], jobs=CORES)
        built.rename(folder / program.name)
        shutil.rmtree(folder / "objects")

    version = hashlib.sha256(setup.plugin.read_bytes()).hexdigest() + fingerprint(program)
    return made_once(f"embedded-{program.name}", embed, version) / program.name


@functools.cache
def analyse(setup: Setup, program: Program, *options: str) -> Analysis | None:
    """None if it passes the time limit. The options are those of drivers/analyse.cc."""
    def once() -> Analysis:
        output = run(command, limit=setup.limit).stdout.decode()
        cost = fields_of("cost", output)
        return Analysis(Cost(cost["microseconds"] / 1e6, cost["kilobytes"] / 1024),
                        fields_of("lfcpa", output))

    command = [str(setup.analyser), str(executable(setup, program)), *options]
    progress(" ".join([f"{program.name}: analysing", *options]))
    try:
        # Nothing reports the time that `types=ignore` takes.
        return once() if "types=ignore" in options else fastest(setup, once)
    except Timeout:
        return None


def plain_build_seconds(setup: Setup, program: Program) -> float:
    """The CPU time of the -O2 build. The plugin has no part in it, so it is measured only once."""
    def measure(folder: Path) -> None:
        progress(f"{program.name}: building with -O2")
        objects = setup.scratch / program.name / "O2"
        cost = fastest(setup, lambda: compile_program(program, objects, ["-O2"])
                       + link_program(program, objects, objects / program.name, []).cost)
        (folder / "seconds.json").write_text(json.dumps(cost.seconds))

    folder = made_once(f"plain-{program.name}", measure, machine() + fingerprint(program))
    return float(json.loads((folder / "seconds.json").read_text()))
