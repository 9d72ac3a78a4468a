"""The checker can fail: it reports the line at which a faulty analysis loses a pointee."""

import unittest

from checked import CONFIGURATIONS, check
from corpus import PROGRAMS, Case

SOURCE = PROGRAMS / "faults.c"


def line_of(mark):
    return next(n for n, text in enumerate(SOURCE.read_text().splitlines(), 1) if mark in text)


def run(*faults):
    return check(Case("faults", (SOURCE,)), CONFIGURATIONS["O0"], ["budgets=default", *faults])


class Faults(unittest.TestCase):
    def assert_only_violation(self, report, mark, reached):
        self.assertEqual(report.counts["default"]["violations"], 1)
        self.assertRegex(
            report.violations[0], rf"faults\.c:{line_of(mark)}:\d+: load: .* reaches {reached},"
        )

    def test_without_a_fault_only_argv_needs_unknown(self):
        report = run()
        counts = report.counts["default"]
        self.assertEqual(report.violations, [])
        self.assertEqual((counts["checks"], counts["unknown"], counts["violations"]), (5, 1, 0))

    def test_dropped_pointee(self):
        self.assert_only_violation(run(f"drop={line_of('reads c')}"), "reads c", r"c\+0")

    def test_weak_update_made_strong(self):
        self.assert_only_violation(run(f"strong={line_of('weak update')}"), "reads b", r"b\+0")

    def test_wrong_offset(self):
        self.assert_only_violation(run(f"drop={line_of('reads row')}"), "reads row", r"row\+4")
