"""What the tests of linking share: each source is compiled once, and linked by every linker."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path

from harness import CommandTest

LINKERS = ("bfd", "gold", "lld")
INPUTS = Path(__file__).parent / "inputs" / "link"


class LinkTest(CommandTest):
    """Its folder also holds the files of inputs/link."""

    last_link: list[str] = []

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        shutil.copytree(INPUTS, cls.folder, dirs_exist_ok=True)

    def compile(self, source: str, *flags: str, embed: bool = True) -> str:
        output = "".join([Path(source).stem, *flags, "" if embed else "-plain", ".o"])
        if not (self.folder / output).exists():
            self.build(output, "-c", source, *flags, embed=embed)
        return output

    def link(self, *arguments: str, output: str = "a.out", linker: str = "bfd") -> None:
        objects = [self.compile(word) if word.endswith(".c") else word for word in arguments]
        self.last_link = [f"-fuse-ld={linker}", *objects]
        self.build(output, *self.last_link, embed=False)

    def linked(self, *arguments: str, output: str = "a.out",
               linkers: tuple[str, ...] = LINKERS) -> Iterator[str]:
        """Links with each linker in turn, and gives its name."""
        for linker in linkers:
            self.link(*arguments, output=output, linker=linker)
            yield linker

    def ask(self, line: str, expression: str, *options: str,
            program: str = "a.out") -> tuple[str, str]:
        """The set, and what the command says on standard error."""
        done = self.lfcpa("query", program, line, expression, "--json", "--no-cache", *options)
        (answer,) = json.loads(done.stdout)["answers"]
        return ", ".join(answer["pointees"]) if answer["reached"] else "not reached", done.stderr

    def assert_answer(self, line: str, expression: str, expected: str, *options: str,
                      note: str = "", program: str = "a.out") -> None:
        """Without `note`, the command must have nothing to remark."""
        found, said = self.ask(line, expression, *options, program=program)
        self.assertEqual(found, expected, f"{self.last_link}: {said}")
        if note:
            self.assertIn(note, said, self.last_link)
        else:
            self.assertEqual(said, "", self.last_link)

    def assert_runs(self, expected: str) -> None:
        self.assertEqual(self.execute("./a.out", env={"LD_LIBRARY_PATH": "."}).stdout,
                         expected + "\n")
