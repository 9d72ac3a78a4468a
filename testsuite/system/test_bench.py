"""The benchmark runs, on its smallest program, and fills every table that the manual marks."""

import re
import sys

from bench.embedded import analyse, executable
from bench.measure import Setup, fields_of
from bench.programs import load
from bench.tables import fill
from support import PLUGIN, TOP, Scratch


class Bench(Scratch):
    def test_measures_the_demangler(self):
        output = self.run_command(
            sys.executable, "-m", "bench", "--plugin", PLUGIN, "--programs", "demangler",
            "--parts", "precision", "cost", "liveness", "large", "builds", "optimizer",
            "--repeats", "1", PYTHONPATH=str(TOP))
        measures = r"[\d.]+% [|/] [\d.]+% [|/] [\d.]+"
        self.assertRegex(output, rf"\| demangler( \| {measures}){{3}} \| [\d.]+ \|")
        self.assertRegex(output, r"\| demangler \| [\d.]+ s \| [\d.]+ s \| [\d.]+% \| \d+ MB \|")
        self.assertRegex(output, r"\| demangler \| off \| [\d.]+ s")
        self.assertRegex(output, r"\| `optimize` \| .* \| [\d,]{11,} \| [-+][\d.]+% \| yes \|")
        page = (TOP / "docs/benchmark.md").read_text()
        for name in re.findall(r"^## (.*)", output, re.MULTILINE):
            self.assertIn("new figures", fill(page, name, "new figures"))

    def test_analyses_as_the_command_does(self):
        setup = Setup(PLUGIN, self.folder, jobs=1, limit=600, repeats=1)
        program = load("minigzip")
        for ours, theirs in ([], []), (["types=ignore"], ["--types=ignore"]):
            output = self.run_command(PLUGIN.with_name("lfcpa"), "calls", "--stats", *theirs,
                                      executable(setup, program), XDG_CACHE_HOME=str(self.folder))
            self.assertEqual(analyse(setup, program, *ours).stats, fields_of("lfcpa", output))

    def test_filling_replaces_one_block_only(self):
        page = "<!-- bench:x -->\nold\n<!-- /bench -->\n<!-- bench:y -->\nkept\n<!-- /bench -->\n"
        self.assertEqual(fill(page, "x", "new"), page.replace("old", "\nnew\n"))
