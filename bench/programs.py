"""The six real programs: their units, how to build them with any flags, and a job for each.

    program = load("minigzip")
    executable = build(program, folder, ["-O2", "-flto"])
    output = run_workload(program, executable).stdout
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .binutils import binutils_units
from .process import Cost, Result, parallel, run
from .sources import TOP, Unit, gcc_source, made_once, packaged

DRIVERS = TOP / "bench" / "drivers"
ZLIB_FILES = ["adler32", "compress", "crc32", "deflate", "gzclose", "gzlib", "gzread", "gzwrite",
              "infback", "inffast", "inflate", "inftrees", "trees", "uncompr", "zutil"]
ZLIB_FLAGS = ("-DHAVE_UNISTD_H", "-DHAVE_STDARG_H", "-include", "unistd.h")


@dataclass(frozen=True)
class Program:
    name: str
    units: tuple[Unit, ...]
    arguments: tuple[str | Path, ...] = ()  # of the workload
    stdin: Path | None = None
    libraries: tuple[str, ...] = ("-lm",)


def system_library(name: str) -> Path:
    return Path(run(["gcc", f"-print-file-name={name}"]).stdout.decode().strip()).resolve()


def zlib_files() -> list[Unit]:
    """Every C file in zlib's top folder: the library and its two example programs."""
    return [Unit(path, ZLIB_FLAGS) for path in sorted((gcc_source() / "zlib").glob("*.c"))]


def minigzip() -> Program:
    units = [unit for unit in zlib_files() if unit.source.stem in [*ZLIB_FILES, "minigzip"]]
    return Program("minigzip", tuple(units), ("-9",), system_library("libstdc++.so.6"))


def demangler() -> Program:
    def list_names(folder: Path) -> None:
        names = run(["nm", "-Dj", system_library("libstdc++.so.6")]).stdout
        (folder / "names.txt").write_bytes(names * 30)

    top = gcc_source()
    flags = (f"-I{top}/include", "-DSTANDALONE_DEMANGLER", "-DHAVE_STDLIB_H", "-DHAVE_STRING_H",
             "-DHAVE_LIMITS_H", "-DHAVE_ALLOCA_H", "-DHAVE_UNISTD_H", "-DHAVE_DECL_GETOPT")
    units = [Unit(top / "libiberty" / f"{name}.c", flags)
             for name in ["cp-demangle", "dyn-string", "xmalloc", "xexit"]]
    return Program("demangler", tuple(units), (), made_once("names", list_names) / "names.txt")


def images(side: int) -> tuple[Path, Path]:
    """A PNG and a JPEG of a square test pattern."""
    def draw(folder: Path) -> None:
        run(["gcc", DRIVERS / "draw-images.c", "-o", "draw", "-lm"], folder)
        run([folder / "draw", str(side), "image.png", "image.jpg"], folder)

    folder = made_once(f"images-{side}", draw)
    return folder / "image.png", folder / "image.jpg"


def stb_image() -> Program:
    packaged("libstb-dev", "/usr/include/stb", "stb_image.h")
    return Program("stb_image", (Unit(DRIVERS / "decode-images.c"),), images(1024) * 8)


def duktape() -> Program:
    source = packaged("duktape-dev", "/usr/share/duktape", "duktape.c")
    flags = (f"-I{source.parent}",)
    return Program("duktape", (Unit(source, flags), Unit(DRIVERS / "run-script.c", flags)),
                   (DRIVERS / "workload.js",))


def readelf() -> Program:
    return Program("readelf", binutils_units("readelf"),
                   ("-aW", "--debug-dump=frames", *[system_library("libstdc++.so.6")] * 4))


def objdump() -> Program:
    return Program("objdump", binutils_units("objdump"), ("-dx", system_library("libstdc++.so.6")))


PROGRAMS: dict[str, Callable[[], Program]] = {
    make.__name__: make for make in [minigzip, demangler, stb_image, duktape, readelf, objdump]}


@functools.cache
def load(name: str) -> Program:
    return PROGRAMS[name]()


def compile_unit(unit: Unit, output: Path, flags: Sequence[str], stage: str = "-c",
                 gcc: str = "gcc") -> Result:
    return run([gcc, stage, *unit.flags, *flags, unit.source, "-o", output], unit.folder)


def objects_of(program: Program, folder: Path) -> list[Path]:
    """Numbered, since libraries have files of the same name."""
    return [folder.resolve() / f"{number}-{unit.source.stem}.o"
            for number, unit in enumerate(program.units)]


def compile_program(program: Program, folder: Path, flags: Sequence[str], jobs: int = 1) -> Cost:
    folder.mkdir(parents=True, exist_ok=True)
    costs = parallel(lambda job: compile_unit(job[0], job[1], flags).cost,
                     zip(program.units, objects_of(program, folder)), jobs)
    return sum(costs, Cost())


def link_program(program: Program, folder: Path, executable: Path, flags: Sequence[str],
                 limit: float = 1800) -> Result:
    """Links the objects that compile_program left in `folder`."""
    return run(["gcc", *flags, *objects_of(program, folder), *program.libraries, "-o", executable],
               limit=limit)


def build(program: Program, folder: Path, flags: Sequence[str], link_flags: Sequence[str] = (),
          jobs: int = 1) -> Path:
    """Compiles and links with `flags`, and returns the executable."""
    executable = folder.resolve() / program.name
    compile_program(program, folder, flags, jobs)
    link_program(program, folder, executable, [*flags, *link_flags])
    return executable


def run_workload(program: Program, executable: Path) -> Result:
    return run([executable, *program.arguments], stdin=program.stdin)
