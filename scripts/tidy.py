"""Runs clang-tidy on several files at once: tidy.py FILE... -- FLAG...

Most of its time goes to the headers that every file includes, so files are joined into one unit.
Only files whose own names differ can share one. A unit that fails is halved, down to single files,
and only their failures count: a clash between two files costs time, but fails neither.
"""

import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
# As in the build, these come before GCC's headers, which define macros with common names.
BEFORE_GCC = ("precompiled.h", "gcc/options.h")
ALONE = {"plugin/gcc/options.cc"}

TYPE = r"(?:struct|class|enum class|enum|using) (\w+)"
FUNCTION_OR_VARIABLE = r"(?:[a-zA-Z][^(){}=;\n]*?[ *&])(\w+)(?:\(|;| =|\{|\[)"
DEFINITION = re.compile(rf"^(?:{TYPE}|{FUNCTION_OR_VARIABLE})", re.MULTILINE)
PRIVATE = re.compile(r"^namespace \{$.*?^\} // namespace$", re.MULTILINE | re.DOTALL)


@dataclass
class Batch:
    files: list[str]
    names: set[str]


def names_defined(text: str) -> set[str]:
    """Those at namespace scope, where clang-format starts a definition in the first column."""
    return {name for names in DEFINITION.findall(text) for name in names} - {"", "namespace"}


def batches_of(files: Sequence[str]) -> list[list[str]]:
    headers = [header for file in files for header in Path(file).parent.glob("*.h")]
    public = names_defined("\n".join(header.read_text() for header in set(headers)))
    batches: list[Batch] = []
    alone = []
    for file in files:
        text = Path(file).read_text()
        names = names_defined(text)
        # A private name would hide the public one from the files that follow.
        if file in ALONE or names_defined("\n".join(PRIVATE.findall(text))) & public:
            alone.append([file])
        elif batch := next((batch for batch in batches if not batch.names & names), None):
            batch.files.append(file)
            batch.names |= names
        else:
            batches.append(Batch([file], names))
    return [batch.files for batch in batches] + alone


def passes(file: str, flags: Sequence[str], output: int | None = None) -> bool:
    command = ["clang-tidy", "--quiet", f"--config-file={TOP}/.clang-tidy", file, "--", *flags]
    return subprocess.run(command, stdout=output, stderr=output).returncode == 0


def pass_together(files: Sequence[str], flags: Sequence[str]) -> bool:
    first = BEFORE_GCC if files[0].startswith(("plugin/gcc/", "testsuite/checker/")) else ()
    with tempfile.TemporaryDirectory() as folder:
        unit = Path(folder) / "joined.cc"
        unit.write_text("".join(f'#include "{name}"\n' for name in [*first, *files]))
        return passes(str(unit), ["-iquote", ".", *flags], subprocess.DEVNULL)


def all_pass(files: Sequence[str], flags: Sequence[str]) -> bool:
    if len(files) == 1:
        return passes(files[0], flags)
    if pass_together(files, flags):
        return True
    half = len(files) // 2
    return all([all_pass(files[:half], flags), all_pass(files[half:], flags)])


def main(words: list[str]) -> int:
    if "--" not in words:
        sys.exit("usage: tidy.py FILE... -- FLAG...")
    files, flags = words[:words.index("--")], words[words.index("--") + 1:]
    return 0 if all([all_pass(batch, flags) for batch in batches_of(files)]) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
