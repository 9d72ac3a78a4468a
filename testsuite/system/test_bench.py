"""The benchmark runs, on its smallest program, and fills every table that the manual marks."""

import re
import sys

from bench.tables import fill
from support import PLUGIN, TOP, Scratch


class Bench(Scratch):
    def test_measures_the_demangler(self):
        output = self.run_command(sys.executable, "-m", "bench", "--plugin", PLUGIN, "--programs",
                                  "demangler", "--parts", "builds", "optimizer", "--repeats", "1",
                                  "--jobs", "1", PYTHONPATH=str(TOP))
        self.assertRegex(output, r"\| demangler \| \d\.\d\d× \| \d+ of \d+ \|")
        self.assertRegex(output, r"\| demangler \| `optimize` \| [1-9].* \| yes \|")
        page = (TOP / "docs/benchmark.md").read_text()
        for name in re.findall(r"^## (.*)", output, re.MULTILINE):
            self.assertIn("new figures", fill(page, name, "new figures"))

    def test_filling_replaces_one_block_only(self):
        page = "<!-- bench:x -->\nold\n<!-- /bench -->\n<!-- bench:y -->\nkept\n<!-- /bench -->\n"
        self.assertEqual(fill(page, "x", "new"), page.replace("old", "\nnew\n"))
