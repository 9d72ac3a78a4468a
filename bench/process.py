"""Running commands, and measuring what they cost."""

import contextlib
import os
import shlex
import signal
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
Command = Sequence[str | Path]

CORES = len(os.sched_getaffinity(0))


class Failure(Exception):
    """A command failed, or an input is missing; the message is for the user."""


class Timeout(Failure):
    pass


@dataclass(frozen=True)
class Cost:
    seconds: float = 0.0  # user and system time, of all processes
    megabytes: float = 0.0  # peak resident size of the largest process

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, max(self.megabytes, other.megabytes))

    def __sub__(self, base: "Cost") -> "Cost":
        """What one process costs beyond another; noise cannot make it negative."""
        return Cost(max(self.seconds - base.seconds, 0), max(self.megabytes - base.megabytes, 0))


@dataclass(frozen=True)
class Result:
    cost: Cost
    stdout: bytes
    stderr: str


def environment() -> dict[str, str]:
    """Without what an enclosing make exports, which would steer nested builds and LTO's jobs."""
    inherited = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "CC", "CXX", "CFLAGS", "CXXFLAGS", "LDFLAGS"}
    return {k: v for k, v in os.environ.items() if k not in inherited} | {"LC_ALL": "C"}


def run(command: Command, cwd: Path | None = None, stdin: Path | None = None,
        limit: float = 1800, check: bool = True) -> Result:
    """Runs a command to success, or kills it with its children after `limit` seconds."""
    words = [str(word) for word in command]
    with (open(stdin or os.devnull, "rb") as source, tempfile.TemporaryFile() as out,
          tempfile.TemporaryFile() as err):
        process = subprocess.Popen(words, cwd=cwd, stdin=source, stdout=out, stderr=err,
                                   env=environment(), start_new_session=True)
        stopped = threading.Event()

        def stop() -> None:
            stopped.set()
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit, stop)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            stop()
            raise
        finally:
            timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        result = Result(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024),
                        out.read(), err.read().decode(errors="replace"))
    if process.returncode == 0 or not (check or stopped.is_set()):
        return result
    shown = shlex.join(words)[:400]
    if stopped.is_set():
        raise Timeout(f"stopped after {limit:.0f} s: {shown}")
    raise Failure(f"exit status {process.returncode}: {shown}\n{result.stderr[-4000:]}")


def parallel(function: Callable[[T], R], items: Iterable[T], jobs: int = CORES) -> list[R]:
    with ThreadPoolExecutor(jobs) as pool:
        return list(pool.map(function, items))
