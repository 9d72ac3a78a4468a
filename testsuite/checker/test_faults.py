"""The checker can fail: it reports the line at which a faulty analysis loses a pointee."""

import unittest

from checked import CONFIGURATIONS, check
from corpus import PROGRAMS, Case

SOURCE = PROGRAMS / "faults.c"


def line_of(mark):
    return next(n for n, text in enumerate(SOURCE.read_text().splitlines(), 1) if mark in text)


class Faults(unittest.TestCase):
    CASE = Case("faults", (SOURCE,))
    CONFIGURATION = "O0"

    def check(self, *faults):
        reports = check(self.CASE, CONFIGURATIONS[self.CONFIGURATION], ["budgets=default", *faults],
                        types=["trust"])
        return reports["trust"]

    def assert_only_violation(self, report, mark, reached):
        self.assertEqual(report.counts["default"]["violations"], 1)
        self.assertRegex(
            report.violations[0], rf"faults\.c:{line_of(mark)}:\d+: load: .* reaches {reached},"
        )

    def test_without_a_fault_only_argv_is_outside(self):
        report = self.check()
        counts = report.counts["default"]
        self.assertEqual(report.violations, [])
        self.assertEqual((counts["checks"], counts["unknown"] + counts["library"]), (8, 1))

    def test_null_that_was_ruled_out(self):
        report = self.check(f"never_null={line_of('tests null')}")
        self.assertEqual(len(report.violations), 1)
        self.assertRegex(report.violations[0], rf"faults\.c:{line_of('tests null')}:.* is null")

    def test_first_value_that_was_ruled_out(self):
        report = self.check(f"never_null={line_of('loads nothing')}")
        self.assertEqual(len(report.violations), 1)
        self.assertRegex(report.violations[0], rf":{line_of('loads nothing')}:.* is uninitialised")

    def test_set_of_another_context(self):
        report = self.check("budgets=default,contexts", f"swap={line_of('two contexts')}")
        self.assertEqual(report.counts["default"]["violations"], 0)
        self.assertEqual(report.counts["contexts"]["violations"], 1)

    def test_dropped_pointee(self):
        self.assert_only_violation(self.check(f"drop={line_of('reads c')}"), "reads c", r"c\+0")

    def test_weak_update_made_strong(self):
        report = self.check(f"strong={line_of('weak update')}")
        self.assert_only_violation(report, "reads b", r"b\+0")

    def test_wrong_offset(self):
        report = self.check(f"drop={line_of('reads row')}")
        self.assert_only_violation(report, "reads row", r"row\+4")


class FaultsInLinkedProgram(Faults):
    """The faulty unit comes second, so that the link gives all of it new numbers."""

    CASE = Case("faults", (PROGRAMS / "linked" / "first.c", SOURCE))
    CONFIGURATION = "O0-embed"
