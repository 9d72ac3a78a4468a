"""Which source files, with which flags, make up `readelf` and `objdump`.

binutils is built once by its own build system, through a compiler that logs its arguments. The
log and the linker's trace give the units of each program. Replaying just those keeps configure,
libtool and unused archive members out of the measurements, where they would flatter any ratio.
"""

import json
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

from .process import run
from .sources import Unit, configure_binutils, made_once, make_binutils

# One line per call, with tabs between the folder and the arguments.
LOGGING_COMPILER = """#!/bin/sh
(IFS='\t'; printf '%s\\t%s\\n' "$PWD" "$*") >> {log}
exec gcc "$@"
"""


def output_of(folder: Path, words: list[str]) -> Path:
    if "-o" in words:
        return (folder / words[words.index("-o") + 1]).resolve()
    return folder / Path(words[-1]).with_suffix(".o").name


def unit_of(folder: Path, words: list[str]) -> Unit:
    source = next(word for word in words if word.endswith(".c"))
    flags = [word for word in words if word.startswith(("-D", "-I", "-U", "-std"))]
    return Unit((folder / source).resolve(), tuple(flags), folder)


def linked_objects(folder: Path, link: list[str], compiled: list[Path]) -> list[Path]:
    """The objects that a link uses. An archive's member is the nearest object of that name."""
    trace = run(["gcc", *link, "-Wl,-t,-t"], folder).stdout.decode()
    objects = []
    for archive, name in re.findall(r"^(?:\((.*)\))?(.*\.o)$", trace, re.MULTILINE):
        if archive:
            home = (folder / archive.replace(".libs/", "")).resolve().parent
            matches = [path for path in compiled if path.name == name]
            objects += ([path for path in matches if path.parent == home] or matches)[:1]
        elif (folder / name).resolve() in compiled:
            objects.append((folder / name).resolve())
    return objects


def record(folder: Path, options: Sequence[str]) -> None:
    log = folder / "commands.tsv"
    compiler = folder / "logging-gcc"
    compiler.write_text(LOGGING_COMPILER.format(log=shlex.quote(str(log))))
    compiler.chmod(0o755)
    configure_binutils(folder, [*options, f"CC={compiler}", "CFLAGS=-O0"])
    make_binutils(folder)

    commands = {}
    for line in log.read_text().splitlines():
        where, *words = line.split("\t")
        if "-c" in words or "-o" in words:
            commands[output_of(Path(where), words)] = (Path(where), words)
    compiled = [path for path in commands if path.suffix == ".o"]
    for name in "readelf", "objdump":
        objects = linked_objects(*commands[folder / "binutils" / name], compiled)
        recipe = [commands[path] for path in objects]
        (folder / f"{name}.json").write_text(json.dumps(recipe, default=str))


def binutils_units(name: str, all_targets: bool = False) -> tuple[Unit, ...]:
    build, options = ("binutils-all", ["--enable-targets=all"]) if all_targets else ("binutils", [])
    built = made_once(build, lambda folder: record(folder, options))
    recipe = json.loads((built / f"{name}.json").read_text())
    return tuple(unit_of(Path(folder), words) for folder, words in recipe)
