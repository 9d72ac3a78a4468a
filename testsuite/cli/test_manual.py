"""Follows the pages of the manual that teach, as a reader would.

A fenced block is a file, which the paragraph before it names last. In an indented block, a line
with `$` is a command, and those after it are all that it prints; `...` stands for any lines.
"""

import os
import re
from pathlib import Path

from harness import BUILD, CommandTest

DOCS = Path(__file__).resolve().parents[2] / "docs"
FILE = r"`(?P<name>[^`\s]+)`:\n\n```\w*\n(?P<text>(?s:.*?))```"
COMMAND = r"^    \$ (?P<command>(?:.*\\\n)*.*)\n(?P<output>(?:    (?!\$ ).*\n)*)"


class Manual(CommandTest):
    def follow(self, page):
        """Gives the number of commands."""
        folder = self.folder / page
        folder.mkdir()
        installed = {"PATH": f"{BUILD}:{os.environ['PATH']}", "LD_LIBRARY_PATH": str(BUILD)}
        variables, commands = "", 0
        for step in re.finditer(f"{FILE}|{COMMAND}", (DOCS / page).read_text(), re.MULTILINE):
            if step["name"]:
                (folder / step["name"]).write_text(step["text"])
            elif step["command"].startswith("cd "):
                folder /= step["command"][3:]
            elif re.fullmatch(r'\w+=".*"', step["command"]):
                variables += step["command"] + "\n"
            else:
                commands += 1
                done = self.execute("bash", "-ec", f"exec 2>&1\n{variables}{step['command']}",
                                    cwd=folder, env=installed)
                expected = "".join(r"(?:.*\n)*" if line.strip() == "..." else
                                   re.escape(line[4:]) + "\n"
                                   for line in step["output"].splitlines())
                self.assertTrue(re.fullmatch(expected, done.stdout),
                                f"{step['command']} printed\n{done.stdout}")
        return commands

    def test_the_page_on_unknown(self):
        self.assertGreaterEqual(self.follow("unknown.md"), 7)

    def test_the_tutorial(self):
        self.assertGreaterEqual(self.follow("tutorial.md"), 15)
