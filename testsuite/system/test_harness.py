"""Each directive of the DejaGnu harness can fail: a check that always passes proves nothing."""

import shutil

from support import BUILD, PROBED, TOP, Scratch

RIGHT = '/* { dg-points-to "b" } */'
DUMP = RIGHT + '/* { dg-options "-fplugin-arg-liblfcpa-dump -fplugin-arg-liblfcpa-stats" } */'
WRONG = {
    "no-directive": "",
    "other-set": '/* { dg-points-to "a" } */',
    "larger-set": '/* { dg-points-to "a, b" } */',
    "empty-set": '/* { dg-points-to "" } */',
    "other-line": '/* { dg-points-to "b" "" .-1 } */',
    "two-notes": RIGHT + RIGHT,
    "includes": '/* { dg-points-to-includes "a" } */',
    "excludes": '/* { dg-points-to-excludes "b" } */',
    "alias": RIGHT + "/* { dg-alias no } */",
    "error": RIGHT + '/* { dg-error "lfcpa" } */',
    "bogus": RIGHT + '/* { dg-bogus "lfcpa" } */',
    "absent-dump": RIGHT + '/* { dg-final { scan-dump-not "x" } } */',
    "scan": DUMP + '/* { dg-final { scan-dump "no such text" } } */',
    "scan-not": DUMP + '/* { dg-final { scan-dump-not "main" } } */',
    "scan-times": DUMP + '/* { dg-final { scan-assembler-times "^main:" 2 } } */',
    "stats": DUMP + "/* { dg-final { scan-stats functions=9 } } */",
    "misspelt-check": RIGHT + '/* { dg-final { scan-dmup "x" } } */',
    "command": RIGHT + "/* { dg-final { run-command false } } */",
    "run": RIGHT + "b = 1; /* { dg-do run } */",
}


class Harness(Scratch):
    def test_wrong_expectations_fail_and_the_right_one_passes(self):
        suite = self.folder / "testsuite"
        tests = suite / "lfcpa.dg" / "cases"
        tests.mkdir(parents=True)
        shutil.copy(TOP / "testsuite/lfcpa.dg/dg.exp", tests.parent)
        for name in "testsuite/lib", "testsuite/config", "include":
            (self.folder / name).symlink_to(TOP / name)
        for name, directives in (WRONG | {"right": DUMP}).items():
            (tests / f"{name}.c").write_text(PROBED.replace("show(x);", "show(x); " + directives))

        output = self.run_command("runtest", "--tool", "lfcpa", "--srcdir", suite, "LFCPA_GCC=gcc",
                                  f"LFCPA_BUILD={BUILD}", "LFCPA_ONLY=", succeeds=False)
        failed = {name for name in [*WRONG, "right"] if f"FAIL: lfcpa.dg/cases/{name}.c" in output}
        self.assertEqual(failed, set(WRONG))
