"""Source trees from Debian's packages, unpacked once into a work folder.

The work folder is build/programs, or what LFCPA_PROGRAMS names. Several processes may share it.
"""

import fcntl
import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .process import CORES, Failure, run

TOP = Path(__file__).resolve().parent.parent
WORK = Path(os.environ.get("LFCPA_PROGRAMS", TOP / "build" / "programs")).resolve()

# zlib and libiberty, what their configure scripts need from the top folder, and the torture tests.
GCC_PARTS = ["zlib", "libiberty", "include", "config", "config.guess", "config.sub",
             "config-ml.in", "compile", "depcomp", "install-sh", "ltmain.sh", "missing",
             "mkinstalldirs", "move-if-change", "gcc/BASE-VER", "gcc/testsuite/gcc.c-torture"]

# Optional libraries are off, so that the programs are the same on every machine.
BINUTILS_OPTIONS = ["--disable-nls", "--disable-shared", "--disable-werror", "--disable-gas",
                    "--disable-ld", "--disable-gold", "--disable-gprof", "--disable-gprofng",
                    "--disable-dependency-tracking", "--without-zstd", "--without-debuginfod",
                    "--without-msgpack"]


@dataclass(frozen=True)
class Unit:
    source: Path
    flags: tuple[str, ...] = ()
    folder: Path | None = None  # where relative paths in the flags start


def made_once(name: str, make: Callable[[Path], object], version: str = "") -> Path:
    """The folder WORK/name, filled by `make` unless an earlier call did so for this `version`."""
    WORK.mkdir(parents=True, exist_ok=True)
    folder = WORK / name
    stamp = folder / ".complete"
    with open(WORK / f"{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not stamp.exists() or stamp.read_text() != version:
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            make(folder)
            stamp.write_text(version)
    return folder


def packaged(package: str, folder: str, pattern: str) -> Path:
    """A file that a Debian package installs."""
    found = sorted(Path(folder).glob(pattern))
    if not found:
        raise Failure(f"no {folder}/{pattern}: install the package {package}")
    return found[-1]


def unpack(archive: Path, folder: Path, parts: Sequence[str] = ()) -> None:
    run(["tar", "-xf", archive, "-C", folder, "--no-same-owner", "--strip-components=1",
         "--wildcards", "--no-wildcards-match-slash", *(f"*/{part}" for part in parts)])


def gcc_source() -> Path:
    """The top of GCC's source tree, with GCC_PARTS in it."""
    major = run(["gcc", "-dumpversion"]).stdout.decode().strip().split(".")[0]
    archive = packaged(f"gcc-{major}-source", f"/usr/src/gcc-{major}", f"gcc-{major}*.tar.xz")
    return made_once("gcc-source", lambda folder: unpack(archive, folder, GCC_PARTS))


def binutils_source() -> Path:
    archive = packaged("binutils-source", "/usr/src/binutils", "binutils-*.tar.xz")
    return made_once("binutils-source", lambda folder: unpack(archive, folder))


def configure_binutils(folder: Path, variables: Sequence[str]) -> None:
    """Configures binutils in `folder`, with variables such as CFLAGS=-O2."""
    run([binutils_source() / "configure", *BINUTILS_OPTIONS, "MAKEINFO=true", *variables], folder)


def make_binutils(folder: Path, jobs: int = CORES) -> None:
    """Builds binutils/objdump and binutils/readelf in a configured folder, and no other tool."""
    make = ["make", f"-j{jobs}", "MAKEINFO=true"]
    libraries = ["libiberty", "zlib", "libsframe", "bfd", "opcodes", "libctf"]
    run([*make, "configure-binutils", *(f"all-{name}" for name in libraries)], folder)
    run([*make, "-C", "binutils", "objdump", "readelf"], folder)
