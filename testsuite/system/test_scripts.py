"""The commands that the README starts with, and the sum that closes a test run."""

import os
import re
import shlex
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from support import BUILD, TOP, Scratch

SCRIPTS = TOP / "scripts"


class Analyse(Scratch):
    def analyse(self, *words, succeeds=True):
        return self.run_command(SCRIPTS / "analyse", *words, succeeds=succeeds,
                                BUILD=os.path.relpath(BUILD, TOP))

    def test_shows_the_example_as_the_readme_does(self):
        def notes(text):
            return [line.split("tour.c:", 1)[1] for line in text.splitlines()
                    if "tour.c:" in line and "note: lfcpa:" in line]

        shown = notes(self.analyse())
        self.assertEqual(len(shown), 6)
        self.assertEqual(shown, notes((TOP / "README.md").read_text()))

    def test_takes_a_file_and_options_and_leaves_nothing(self):
        (self.folder / "my file.c").write_text("int a;\nint f(void) { int *p = WHERE; return *p; }")
        self.assertIn("{a}", self.analyse("my file.c", "-DWHERE=&a"))
        self.assertEqual(sorted(os.listdir(self.folder)), ["main.c", "my file.c"])

    def test_reports_bad_input(self):
        self.assertIn("no such file: absent.c", self.analyse("absent.c", succeeds=False))
        (self.folder / "bad.c").write_text("int f( {")
        self.assertIn("bad.c:1:", self.analyse("bad.c", succeeds=False))


class InstallPackages(Scratch):
    """Runs the script on made-up systems, whose tools are stand-ins that install nothing."""

    def install(self, tools, *groups, succeeds=True, **variables):
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        for name in "awk", "dirname", "env", "sort", "dpkg":
            (folder / name).symlink_to(shutil.which(name))
        for name, body in tools.items():
            (folder / name).write_text(f"#!/bin/sh\n{body}\n")
            (folder / name).chmod(0o755)
        return self.run_command(SCRIPTS / "install-packages", *groups, succeeds=succeeds,
                                **{"PATH": str(folder), "GCC": "", "CXX": ""} | variables)

    @staticmethod
    def debian(gcc, lacking="", offers=None):
        """`lacking` is a shell pattern. apt has version 9 of each package that `offers` omits."""
        cases = "".join(f"{name}) v='{version}';; " for name, version in (offers or {}).items())
        tools = {"dpkg-query": f'case $4 in {lacking or "-"}) exit 1;; esac; echo "installed 9"',
                 "apt-cache": f'case $4 in {cases}*) v=9;; esac; echo "  Candidate: $v"',
                 "apt-get": 'echo "apt-get $*"', "sudo": 'exec "$@"'}
        return tools | ({"gcc": f"echo {gcc}"} if gcc else {})

    def installed(self, said):
        return re.search(r"apt-get .*install (?:-\S+ )+(.*)", said)[1].split()

    def test_installs_only_what_the_groups_lack_and_says_so(self):
        said = self.install(self.debian(12, "libelf-dev|make|dejagnu"), "build")
        self.assertIn("Installing the missing packages: libelf-dev make\n", said)
        self.assertEqual(self.installed(said), ["libelf-dev", "make"])

    def test_is_silent_when_nothing_is_missing(self):
        self.assertEqual(self.install(self.debian(12), "build", "test"), "")

    def test_refuses_an_unknown_group(self):
        self.assertIn("no group 'tset'", self.install(self.debian(12), "tset", succeeds=False))

    def test_chooses_packages_by_the_version_of_gcc(self):
        for gcc, other in (11, 12), (13, 12), (16, 15):
            with self.subTest(gcc=gcc):
                said = self.install(self.debian(gcc, "gcc-*-plugin-dev"), "build", "test")
                self.assertEqual(set(self.installed(said)),
                                 {f"gcc-{gcc}-plugin-dev", f"gcc-{other}-plugin-dev"})

    def test_goes_by_the_package_where_gcc_is_not_installed(self):
        system = self.debian(None, "gcc|gcc-*", {"gcc": "4:14.2.0-1"})
        self.assertEqual(self.installed(self.install(system, "build")),
                         ["gcc", "gcc-14-plugin-dev"])
        self.assertIn("gcc-13-plugin-dev", self.install(system, "build", GCC="gcc-13"))

    def test_takes_the_default_boost_if_it_is_new_enough(self):
        for version, wanted in ("1.74.0.3", "libboost1.81-dev"), ("1.83.0.2", "libboost-dev"):
            system = self.debian(12, "libboost*", {"libboost-dev": version})
            self.assertEqual(self.installed(self.install(system, "build")), [wanted])

    def test_names_what_apt_does_not_have(self):
        system = self.debian(11, "libboost*|neovim", {
            "libboost-dev": "1.74.0.3", "libboost1.81-dev": "(none)", "neovim": "(none)"})
        self.assertIn("libboost-dev>=1.81", self.install(system, "build", succeeds=False))
        self.assertIn("nvim (in Debian: neovim)", self.install(system, "test"))

    def test_refuses_a_gcc_that_is_too_old(self):
        self.assertIn("GCC 10", self.install(self.debian(10), "build", succeeds=False))

    def test_names_only_what_is_missing_on_another_system(self):
        real = f'PATH={shlex.quote(os.environ["PATH"])} exec'
        system = {"gcc": f'{real} gcc "$@"', "g++": f'{real} g++ "$@"', "make": "", "flatc": ""}
        self.assertEqual(self.install(system, "build"), "")
        del system["flatc"]
        said = self.install(system, "build", succeeds=False)
        self.assertEqual(re.findall(r"^  (\S+)", said, re.MULTILINE), ["flatc"])
        said = self.install(system, "build", succeeds=False, CPPFLAGS="-nostdinc")
        self.assertIn("<zstd.h> (in Debian: libzstd-dev)", said)


@unittest.skipUnless(shutil.which("clang-tidy"), "clang-tidy is not installed")
class Tidy(Scratch):
    def tidy(self, *texts, succeeds):
        (self.folder / "plugin").mkdir()
        files = [f"plugin/{number}.cc" for number in range(len(texts))]
        for name, text in zip(files, texts):
            (self.folder / name).write_text(text)
        return self.run_command(sys.executable, SCRIPTS / "tidy.py", *files, "--", "-std=c++20",
                                succeeds=succeeds)

    def test_a_finding_in_one_of_the_joined_files_fails(self):
        said = self.tidy("int a;", "bool b(int x) { return x == x; }", "int c;", succeeds=False)
        self.assertRegex(said, r"plugin/1.cc:1:.*misc-redundant-expression")

    def test_files_that_cannot_be_joined_pass(self):
        self.tidy("#define a 1\n", "int a;", "static int b;", "static int b;", succeeds=True)


class SumResults(Scratch):
    def total(self, log, status):
        (self.folder / "log").write_text(log)
        return self.run_command("awk", "-v", f"status={status}", "-f", SCRIPTS / "sum-results.awk",
                                "log", succeeds=status == 0).splitlines()[-1]

    def test_adds_up_every_kind_of_suite(self):
        log = "3 passed, 0 failed\n[  PASSED  ] 20 tests.\nRan 101 tests in 1s\n\nOK (skipped=1)\n"
        self.assertEqual(self.total(log, 0), "123 passed, 0 failed, 1 skipped")

    def test_counts_each_failure_once(self):
        log = ("Ran 9 tests in 1s\n\nFAILED (failures=1, errors=2)\nmake: *** [a] Error 1\n"
               "make: *** [lint-shell] Error 1\n")
        self.assertEqual(self.total(log, 2), "6 passed, 4 failed")
