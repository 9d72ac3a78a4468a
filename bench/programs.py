"""The real programs: their units, how to build them with any flags, and a job for each.

    program = load("minigzip")
    executable = build(program, folder, ["-O2", "-flto"])
    output = run_workload(program, executable).stdout
"""

import functools
import hashlib
import platform
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .binutils import binutils_units
from .debian import source_package
from .process import Command, Cost, Result, parallel, run
from .sources import TOP, Unit, gcc_source, made_once, packaged

DRIVERS = TOP / "bench" / "drivers"
ZLIB_FILES = ["adler32", "compress", "crc32", "deflate", "gzclose", "gzlib", "gzread", "gzwrite",
              "infback", "inffast", "inflate", "inftrees", "trees", "uncompr", "zutil"]
ZLIB_FLAGS = ("-DHAVE_UNISTD_H", "-DHAVE_STDARG_H", "-include", "unistd.h")
# libuv's files for Linux, beside those in src/ itself. No version has them all.
LIBUV_FILES = ["async", "core", "dl", "epoll", "fs", "getaddrinfo", "getnameinfo", "linux",
               "linux-core", "linux-inotify", "linux-syscalls", "loop", "loop-watcher", "pipe",
               "poll", "process", "procfs-exepath", "proctitle", "random-devurandom",
               "random-getrandom", "random-sysctl-linux", "signal", "stream", "tcp", "thread",
               "tty", "udp"]
PKGCONF_SETTINGS = {
    "PACKAGE_NAME": "pkgconf", "PACKAGE_VERSION": "1", "PACKAGE_BUGREPORT": "",
    "PKG_DEFAULT_PATH": "/usr/lib/pkgconfig", "PERSONALITY_PATH": "/usr/lib/personality.d",
    "SYSTEM_INCLUDEDIR": "/usr/include", "SYSTEM_LIBDIR": "/usr/lib"}
# The members of LevelDB's archive that the link of `leveldbutil` takes.
LEVELDB_FILES = {
    "db": ["leveldbutil", "dbformat", "dumpfile", "filename", "log_reader", "memtable",
           "version_edit", "write_batch"],
    "table": ["block", "filter_block", "format", "iterator", "table", "two_level_iterator"],
    "util": ["arena", "coding", "comparator", "crc32c", "env", "env_posix", "filter_policy",
             "logging", "options", "status"]}
LEVELDB_FLAGS = ("-std=c++11", "-fno-exceptions", "-DLEVELDB_PLATFORM_POSIX", "-DHAVE_FDATASYNC",
                 "-DHAVE_O_CLOEXEC", "-DLEVELDB_HAS_PORT_CONFIG_H=0")
CXX_LIBRARIES = ("-lstdc++", "-lm")


@dataclass(frozen=True)
class Program:
    name: str
    units: tuple[Unit, ...]
    arguments: tuple[str | Path, ...] = ()  # of the workload
    stdin: Path | None = None
    libraries: tuple[str, ...] = ("-lm",)
    loads_plugins: bool = False  # and hands them its central struct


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


def libuv() -> Program:
    top = source_package("libuv1")
    flags = (f"-I{top}/include", f"-I{top}/src", "-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64")
    for_linux = (path for name in LIBUV_FILES for path in top.glob(f"src/unix/{name}.c"))
    sources = [*sorted(top.glob("src/*.c")), *for_linux, DRIVERS / "event-loop.c"]
    return Program("libuv", tuple(Unit(source, flags) for source in sources), ("100",))


def package_files(count: int) -> Path:
    """A folder of .pc files, in which package N requires some with lower numbers."""
    def write(folder: Path) -> None:
        for n in range(count):
            (folder / f"lib{n}.pc").write_text(
                f"prefix=/opt/lib{n}\nlibdir=${{prefix}}/lib # a comment\n\n"
                f"Name: lib{n}\nDescription: Library {n}\nVersion: 1.{n}\n"
                f"Requires: {f'lib{n // 2} >= 1.0, lib{n // 3}' if n else ''}\n"
                f"Requires.private: {f'lib{n * 2 // 3}' if n else ''}\n"
                f"Provides: alias{n} = 1.{n}\nConflicts: lib0 < 1.0\n"
                f"Cflags: -I${{prefix}}/include -DNAME{n}=\"a b\" -pthread\n"
                f"Libs: -L${{libdir}} -l{n}\nLibs.private: -lm\n")

    return made_once(f"packages-{count}", write)


def pkgconf() -> Program:
    def configure(folder: Path) -> None:
        lines = [f'#define {name} "{value}"\n' for name, value in PKGCONF_SETTINGS.items()]
        glibc = tuple(map(int, platform.libc_ver()[1].split(".")))
        functions = ["STRNDUP", *(["STRLCPY", "STRLCAT"] if glibc >= (2, 38) else [])]
        lines += [f"#define HAVE_{name} 1\n" for name in functions]
        (folder / "libpkgconf").mkdir()
        (folder / "libpkgconf" / "config.h").write_text("".join(lines))

    top = source_package("pkgconf")
    flags = (f"-I{top}", f"-I{made_once('pkgconf', configure)}")
    sources = sorted([*top.glob("libpkgconf/*.c"), *top.glob("cli/*.c")])
    return Program("pkgconf", tuple(Unit(source, flags) for source in sources),
                   (f"--with-path={package_files(200)}", "--static", "--cflags", "--libs",
                    *(f"lib{n}" for n in range(197, 200))))


def duktape() -> Program:
    source = packaged("duktape-dev", "/usr/share/duktape", "duktape.c")
    flags = (f"-I{source.parent}",)
    return Program("duktape", (Unit(source, flags), Unit(DRIVERS / "run-script.c", flags)),
                   (DRIVERS / "workload.js",))


def sqlite_arguments(database: str, rows: int) -> tuple[str, ...]:
    return ("-bail", "-init", "/dev/null", database, f"CREATE TABLE size AS SELECT {rows} AS rows",
            f".read '{DRIVERS}/workload.sql'")


def sqlite() -> Program:
    def amalgamate(folder: Path) -> None:
        packaged("tcl", "/usr/bin", "tclsh")
        top = source_package("sqlite3")
        run(["make", "-f", top / "Makefile.linux-gcc", f"TOP={top}", "OPTS=", "sqlite3.c",
             "shell.c"], folder)

    folder = made_once("sqlite", amalgamate)
    return Program("sqlite", (Unit(folder / "sqlite3.c"), Unit(folder / "shell.c")),
                   sqlite_arguments(":memory:", 20000), loads_plugins=True)


def readelf() -> Program:
    return Program("readelf", binutils_units("readelf"),
                   ("-aW", "--debug-dump=frames", *[system_library("libstdc++.so.6")] * 4))


def objdump() -> Program:
    return Program("objdump", binutils_units("objdump"), ("-dx", system_library("libstdc++.so.6")))


def objdump_all() -> Program:
    """With every processor and file format that binutils knows."""
    return replace(objdump(), name="objdump-all", units=binutils_units("objdump", all_targets=True))


def database_files(keys: int) -> tuple[Path, ...]:
    """The log, the table and the manifest of a database that Debian's LevelDB has written."""
    def fill(folder: Path) -> None:
        packaged("libleveldb-dev", "/usr/include/leveldb", "db.h")
        run(["g++", DRIVERS / "fill-database.cc", "-o", "fill", "-lleveldb"], folder)
        run([folder / "fill", "database", str(keys)], folder)

    database = made_once(f"database-{keys}", fill) / "database"
    return tuple(path for pattern in ("*.log", "*.ldb", "MANIFEST-*")
                 for path in sorted(database.glob(pattern)))


def leveldbutil() -> Program:
    top = source_package("leveldb")
    flags = (f"-I{top}", f"-I{top}/include", *LEVELDB_FLAGS)
    units = [Unit(top / folder / f"{name}.cc", flags)
             for folder, names in LEVELDB_FILES.items() for name in names]
    return Program("leveldbutil", tuple(units), ("dump", *database_files(40000)),
                   libraries=CXX_LIBRARIES)


def yaml_document(entries: int) -> Path:
    text = "%YAML 1.2\n---\n" + (DRIVERS / "workload.yaml").read_text() * entries
    folder = made_once(f"yaml-{entries}", lambda folder: (folder / "input.yaml").write_text(text),
                       hashlib.sha256(text.encode()).hexdigest())
    return folder / "input.yaml"


def yaml_parse() -> Program:
    top = source_package("yaml-cpp")
    # Older versions count on <cstdint> coming with other headers, which it does not in GCC 16.
    flags = (f"-I{top}/include", "-std=c++11", "-include", "cstdint")
    sources = [top / "util" / "parse.cpp", *sorted(top.glob("src/*.cpp"))]
    return Program("yaml-parse", tuple(Unit(source, flags) for source in sources),
                   (yaml_document(1000),), libraries=CXX_LIBRARIES)


def gtest_sample() -> Program:
    top = packaged("googletest", "/usr/src/googletest", "googletest")
    flags = (f"-I{top}", f"-I{top}/include")
    sources = ["samples/sample1.cc", "samples/sample1_unittest.cc", "src/gtest_main.cc",
               "src/gtest-all.cc"]
    return Program("gtest-sample", tuple(Unit(top / source, flags) for source in sources),
                   ("--gtest_repeat=2000", "--gtest_print_time=0", "--gtest_shuffle",
                    "--gtest_random_seed=1"), libraries=CXX_LIBRARIES)


CXX_PROGRAMS = {"leveldbutil": leveldbutil, "yaml-parse": yaml_parse, "gtest-sample": gtest_sample}
PROGRAMS: dict[str, Callable[[], Program]] = {
    make.__name__: make for make in [minigzip, demangler, stb_image, pkgconf, libuv, duktape,
                                     readelf, sqlite, objdump]} | CXX_PROGRAMS
LARGE_PROGRAMS = {"objdump-all": objdump_all}


@functools.cache
def load(name: str) -> Program:
    return (PROGRAMS | LARGE_PROGRAMS)[name]()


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


def run_workload(program: Program, executable: Path, tool: Command = ()) -> Result:
    return run([*tool, executable, *program.arguments], stdin=program.stdin)
