"""The command line, the manual page, bad inputs, and outputs that cannot be written."""

import os
import pty
import re
import resource
import shlex
import struct
from pathlib import Path

from harness import BAD_INPUT, CANNOT_WRITE, USAGE, CommandTest

DOCS = Path(__file__).resolve().parents[2] / "docs"
COMMANDS = "query", "writers", "readers", "calls", "callgraph", "stack", "report", "lsp"


class UsageTest(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        int a;
        void (*unset) (void);
        int main (void) { int *x = &a; unset (); return *x; }
        """}


class CommandLine(UsageTest):
    def test_version(self):
        self.assertRegex(self.lfcpa("--version").stdout, r"^lfcpa \d+\.\d+\.\d+")

    def test_the_manual_has_every_option_and_formats_cleanly(self):
        page = self.execute("man", "--warnings", "-l", DOCS / "lfcpa.1", env={"MANWIDTH": "200"})
        self.assertEqual(page.stderr, "")
        helps = self.lfcpa("--help").stdout + "".join(
            self.lfcpa(command, "--help").stdout for command in COMMANDS)
        options = set(re.findall(r"--[a-z-]+", helps))
        self.assertLessEqual({"--why", "--json", "--format"}, options)
        for word in [*options, *COMMANDS]:
            self.assertIn(word, page.stdout)
            self.assertIn(word, (DOCS / "command.md").read_text())

    def test_mistakes_are_usage_errors(self):
        for arguments, phrase in [([], "query, calls"), (["qurey", "a.out"], "no command 'qurey'"),
                                  (["query", "a.out"], "POSITION"), (["calls"], "PROGRAM"),
                                  (["calls", "a.out", "--colour"], "--colour"),
                                  (["calls", "a.out", "--budget=-1"], "whole number"),
                                  (["calls", "a.out", "--model=flat"], "addressable")]:
            self.assert_fails(arguments, USAGE, phrase)

    def test_options_may_come_before_the_command(self):
        self.assertEqual(self.lfcpa("--json", "calls", "a.out").stdout,
                         self.lfcpa("calls", "--json", "a.out").stdout)

    def test_statistics_go_to_standard_error(self):
        self.assertIn("lfcpa: functions=1 ", self.lfcpa("calls", "a.out", "--stats").stderr)

    def test_a_terminal_gets_colour_and_no_web_page(self):
        def shown(*arguments, **env):
            ours, theirs = pty.openpty()
            self.lfcpa(*arguments, stdout=theirs, stderr=theirs,
                       env={"TERM": "xterm", "NO_COLOR": ""} | env)
            os.close(theirs)
            with open(ours, "rb", buffering=0) as terminal:
                return terminal.read(65536).decode()

        self.assertIn("\033[1;31m<-- NO TARGET", shown("calls", "a.out"))
        self.assertNotIn("\033", shown("calls", "a.out", NO_COLOR="1"))
        self.assertIn("wrote a.out.html", shown("report", "a.out"))
        self.assertEqual((self.folder / "a.out.html").read_text(),
                         self.lfcpa("report", "a.out").stdout)


class Documentation(CommandTest):
    def test_the_examples_of_query_are_true(self):
        page = (DOCS / "command.md").read_text()
        listing = re.search(r"```c\n(.*?)```", page, re.DOTALL)[1]
        self.write("list.c", re.sub(r"(?m)^.{4}", "", listing))
        self.build("a.out", "list.c")
        examples = re.findall(r"    \$ lfcpa ((?:query|writers) .*)\n((?:    .*\n)+)", page)
        self.assertEqual(len(examples), 5)
        for command, output in examples:
            self.assert_prints(shlex.split(command), output)


class BadInput(UsageTest):
    def assert_refused(self, contents, *phrases):
        (self.folder / "bad").write_bytes(contents)
        self.assert_fails(["calls", "bad"], BAD_INPUT, "bad", *phrases)

    def with_section(self, change):
        self.execute("objcopy", "--dump-section", ".lfcpa=section", "a.out", "copy")
        section = self.folder / "section"
        section.write_bytes(change(section.read_bytes()))
        self.execute("objcopy", "--update-section", ".lfcpa=section", "a.out", "copy")
        return (self.folder / "copy").read_bytes()

    def test_a_program_without_the_section_gets_the_flags(self):
        self.build("plain", "main.c", embed=False)
        self.assert_fails(["calls", "plain"], BAD_INPUT,
                          "-fplugin=liblfcpa.so -fplugin-arg-liblfcpa-embed")
        self.assert_refused(b"!<arch>\n", "has no .lfcpa section")

    def test_what_is_no_program(self):
        os.mkfifo(self.folder / "pipe")
        for path, phrase in [("missing", "No such file"), (".", "is a directory"),
                             ("pipe", "not a regular file"), ("main.c", "not an ELF file")]:
            self.assert_fails(["calls", path], BAD_INPUT, phrase)
        self.assert_refused(b"", "is empty")
        self.assert_refused(b"#!/bin/sh\n", ".libs")

    def test_truncated_files(self):
        self.execute("ar", "rc", "whole.a", "a.out")
        for name in "a.out", "whole.a":
            whole = (self.folder / name).read_bytes()
            for size in 20, 100, len(whole) // 2, len(whole) - 2:
                self.assert_refused(whole[:size], "truncated")

    def test_truncated_damaged_and_newer_sections(self):
        self.assert_refused(self.with_section(lambda old: old[:-20]), "truncated")
        self.assert_refused(self.with_section(lambda old: old[:60] + b"\xa5\x5a" + old[62:]),
                            "damaged")
        self.assert_refused(
            self.with_section(lambda old: old[:8] + struct.pack("<I", 99) + old[12:]), "version 99")

    def test_a_section_past_the_limit_is_refused_unread(self):
        image = bytearray((self.folder / "a.out").read_bytes())
        index = re.search(r"\[ *(\d+)\] \.lfcpa", self.execute("readelf", "-S", "a.out").stdout)[1]
        (table,) = struct.unpack_from("<Q", image, 0x28)
        struct.pack_into("<Q", image, table + 64 * int(index) + 0x20, 1 << 40)
        self.assert_refused(image, "limit of 1024 MiB")


class Outputs(UsageTest):
    def test_a_failed_write_leaves_the_old_file_and_nothing_else(self):
        self.write("kept/page.html", "old")
        self.lfcpa("report", "a.out", "-o", "kept/page.html", status=CANNOT_WRITE,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.lfcpa("report", "main.c", "-o", "kept/page.html", status=BAD_INPUT)
        self.assertEqual([path.read_text() for path in (self.folder / "kept").iterdir()], ["old"])

    def test_outputs_that_cannot_be_written(self):
        self.assert_fails(["calls", "a.out", "-o", "no/such"], CANNOT_WRITE, "no/such")
        self.assert_fails(["calls", "a.out", "-o", "./a.out"], USAGE, "the program itself")
        with open("/dev/full", "w") as full:
            self.assertIn("No space", self.lfcpa("calls", "a.out", stdout=full,
                                                 status=CANNOT_WRITE).stderr)

    def test_the_report_is_a_page_or_the_plugin_s_json(self):
        self.assertRegex(self.lfcpa("report", "a.out", "-o", "-").stdout, "(?i)^<!doctype html")
        self.assertIn("objects", self.json("report", "a.out"))
