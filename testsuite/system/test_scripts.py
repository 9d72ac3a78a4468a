"""The commands that the README starts with, and the sum that closes a test run."""

import os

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
    def install(self, lacking, *groups, succeeds=True):
        """Runs the script against stand-ins for Debian's tools, which install nothing."""
        tools = {"dpkg-query": f'case " {lacking} " in *" $4 "*) exit 1;; esac; echo "installed "',
                 "apt-get": 'echo "apt-get $*"', "sudo": 'exec "$@"'}
        for name, body in tools.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{body}\n")
            (self.folder / name).chmod(0o755)
        return self.run_command(SCRIPTS / "install-packages", *groups, succeeds=succeeds,
                                PATH=f"{self.folder}:{os.environ['PATH']}")

    def test_installs_only_what_the_groups_lack_and_says_so(self):
        said = self.install("libfmt-dev make dejagnu", "build")
        self.assertIn("Installing the missing packages: libfmt-dev make\n", said)
        self.assertRegex(said, r"apt-get install (-\S+ )+libfmt-dev make\n")

    def test_is_silent_when_nothing_is_missing(self):
        self.assertEqual(self.install("", "build", "test"), "")

    def test_refuses_an_unknown_group(self):
        self.assertIn("no group 'tset'", self.install("", "tset", succeeds=False))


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
