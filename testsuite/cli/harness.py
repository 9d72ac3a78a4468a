"""Builds small programs with `embed`, and runs the command on them as a user would.

A source marks a line with a comment such as /*@here*/, and tests say "@here" for its FILE:LINE.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
import textwrap
import unittest
from pathlib import Path

from bench.process import environment

BUILD = Path(os.environ["LFCPA_BUILD"])
GCC = os.environ.get("LFCPA_GCC", "gcc")
GXX = re.sub(r"gcc(?!.*gcc)", "g++", GCC)
LFCPA = BUILD / "lfcpa"
EMBED = [f"-fplugin={BUILD / 'liblfcpa.so'}", "-fplugin-arg-liblfcpa-embed"]

NOT_FOUND, USAGE, BAD_INPUT, CANNOT_WRITE = 1, 2, 3, 4


class CommandTest(unittest.TestCase):
    """Each class has a folder with its SOURCES, and `a.out` made of those in PROGRAM."""

    SOURCES = {}
    PROGRAM = ()
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp(prefix="lfcpa-cli-")).resolve()
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        cls.cache = Path(tempfile.mkdtemp(prefix="lfcpa-cache-")).resolve()
        cls.addClassCleanup(shutil.rmtree, cls.cache)
        cls.marks = {}
        for name, text in cls.SOURCES.items():
            cls.write(name, text)
        if cls.PROGRAM:
            cls.build("a.out", *cls.PROGRAM)

    @classmethod
    def write(cls, name, text):
        text = textwrap.dedent(text).lstrip("\n")
        (cls.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (cls.folder / name).write_text(text, errors="surrogateescape")
        for number, line in enumerate(text.splitlines(), 1):
            for mark in re.findall(r"/\*(@\w+)\*/", line):
                cls.marks.setdefault(mark, f"{name}:{number}")

    @classmethod
    def environment(cls):
        return environment() | {"XDG_CACHE_HOME": str(cls.cache), "LFCPA_CACHE_LIMIT": ""}

    @classmethod
    def execute(cls, *command, status=0, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": cls.folder,
                   **options}
        done = subprocess.run([str(word) for word in command], timeout=300, errors="replace",
                              env=cls.environment() | (env or {}), **options)
        if done.returncode != status:
            raise AssertionError(f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr}")
        return done

    @classmethod
    def build(cls, output, *arguments, embed=True):
        compiler = GXX if any(word.endswith(".cc") for word in arguments) else GCC
        done = cls.execute(compiler, "-O2", *(EMBED if embed else []), *arguments, "-o", output)
        if "lfcpa" in done.stderr:
            raise AssertionError(done.stderr)

    def fill(self, text):
        """Puts FILE:LINE for each mark; one within a name, as in heap@site, keeps its @."""
        return re.sub(r"(\w?)(@\w+)", lambda found: found[0] if found[2] not in self.marks else
                      found[1] + "@" * bool(found[1]) + self.marks[found[2]], text)

    def lfcpa(self, *arguments, **options):
        return self.execute(LFCPA, *(self.fill(str(word)) for word in arguments), **options)

    def json(self, *arguments):
        return json.loads(self.lfcpa(*arguments, "--json").stdout)

    def assert_set(self, line, expression, expected, *options, program="a.out"):
        (answer,) = self.json("query", program, line, expression, *options)["answers"]
        self.assertEqual(", ".join(answer["pointees"]), self.fill(expected), expression)

    def assert_prints(self, arguments, expected):
        self.assertEqual(self.lfcpa(*arguments).stdout,
                         self.fill(textwrap.dedent(expected).lstrip("\n")))

    def assert_fails(self, arguments, status, *phrases):
        done = self.lfcpa(*arguments, status=status)
        self.assertEqual(done.stdout, "")
        for phrase in phrases:
            self.assertIn(self.fill(phrase), done.stderr)
