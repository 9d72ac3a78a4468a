"""Positions as people paste them, and sources that have moved or changed since the build."""

import os
import shutil

from harness import NOT_FOUND, USAGE, CommandTest


class Columns(CommandTest):
    PROGRAM = ["col.c"]
    SOURCES = {"col.c": """
        int a,b,*g=&a;
        int main(void){
        int *p=&a; int r=0;
        r+=*p; p=&b; r+=*p;
        r+=*g; g=&b; r+=*g;
        return r;}
        """}

    def test_a_column_chooses_the_operation(self):
        for options in [], ["--no-cache"]:
            for column, expected in (4, "a"), (5, "a"), (9, "a"), (17, "b"), (18, "b"), (99, "b"):
                self.assert_set(f"col.c:4:{column}", "p", expected, *options)
                self.assert_set(f"col.c:5:{column}", "g", expected, *options)
            self.assert_set("col.c:4", "p", "a", *options)

    def test_the_answer_names_the_column_that_it_took(self):
        self.assert_prints(["query", "a.out", "col.c:4:18"], "col.c:4:17: in main\n  p -> {b}\n")
        self.assert_prints(["query", "a.out", "col.c:4"], "col.c:4: in main\n  p -> {a, b}\n")

    def test_why_keeps_to_the_column(self):
        self.assertIn("p = &b", self.lfcpa("query", "a.out", "col.c:4:17", "p", "--why=b").stdout)
        self.assert_fails(["query", "a.out", "col.c:4:17", "--why=a"], NOT_FOUND, "not in the set")

    def test_what_follows_a_position_is_left_aside(self):
        for text, expected in {"col.c:4:": "a", "col.c:4,": "a", "col.c:4:17:": "b",
                               "col.c:4:17: warning: see col.c:3": "b", "col.c:4:0": "a",
                               "col.c:4:r+=*p; p=&b;": "a"}.items():
            self.assert_set(text, "p", expected)
        for text in "col.c:", "col.c::", "col.c:0:", "col.c:x:":
            self.assert_fails(["query", "a.out", text, "p"], USAGE, "is not FILE:LINE")


class Trees(CommandTest):
    def setUp(self):
        self.top = self.folder / self._testMethodName
        self.write(f"{self.top.name}/old/src/main.c", """
            int a;
            int main (void)
            {
              int *p = &a; // the source
              return *p;
            }
            """)
        (self.top / "old/build").mkdir()
        self.build(str(self.top / "old/build/app"), str(self.top / "old/src/main.c"))

    def why(self, program, file, *options):
        return self.lfcpa("query", self.top / program, f"{file}:5", "p", "--why=a", *options)

    def assert_quoted(self, done):
        self.assertIn("| int *p = &a; // the source", done.stdout)
        self.assertEqual(done.stderr, "")

    def test_lines_end_as_they_do_for_the_compiler(self):
        source = self.top / "old/src/main.c"
        text = source.read_text()
        for ending in "\r\n", "\r":
            source.write_bytes(text.rstrip().replace("\n", ending).encode("utf-8-sig"))
            self.build(str(self.top / "app"), str(source))
            self.assert_quoted(self.why("app", "main.c"))

    def test_symbolic_links_are_followed(self):
        (self.top / "link").symlink_to("old/src")
        (self.top / "other.c").symlink_to("old/src/main.c")
        self.assert_quoted(self.why("old/build/app", self.top / "link/main.c"))
        self.assert_quoted(self.why("old/build/app", self.top / "other.c"))
        self.build(str(self.top / "linked"), str(self.top / "other.c"))
        self.assert_quoted(self.why("linked", self.top / "old/src/main.c"))

    def test_a_tree_that_has_moved_with_its_program_is_found(self):
        (self.top / "old").rename(self.top / "new")
        self.assert_quoted(self.why("new/build/app", self.top / "new/src/main.c"))

    def test_source_root_names_any_other_place(self):
        (self.top / "far").mkdir()
        (self.top / "old/src").rename(self.top / "far/away")
        done = self.why("old/build/app", self.top / "far/away/main.c")
        self.assertIn("p -> {a}", done.stdout)
        self.assertNotIn("|", done.stdout)
        self.assert_quoted(self.why("old/build/app", "away/main.c",
                                    "--source-root", self.top / "far/away"))
        self.assert_fails(["calls", self.top / "old/build/app", "--source-root=nowhere"], USAGE,
                          "nowhere: no such directory")

    def test_a_newer_copy_of_the_same_text_has_not_changed(self):
        shutil.copytree(self.top / "old/src", self.top / "copy")
        later = (self.top / "old/build/app").stat().st_mtime + 10
        os.utime(self.top / "copy/main.c", (later, later))
        self.assert_quoted(self.why("old/build/app", "main.c", "--source-root", self.top / "copy"))

    def test_the_text_counts_and_not_the_time(self):
        source = self.top / "old/src/main.c"
        built = (self.top / "old/build/app").stat().st_mtime
        os.utime(source, (built + 10, built + 10))
        self.assert_quoted(self.why("old/build/app", "main.c"))
        source.write_text(source.read_text().replace("&a", "&b"))
        os.utime(source, (built - 10, built - 10))
        done = self.why("old/build/app", "main.c")
        self.assertNotIn("|", done.stdout)
        self.assertIn("main.c has changed", done.stderr)

    def test_units_of_two_versions_of_a_header(self):
        for unit, text in ("one", "int main (void)"), ("two", "int other (void)"):
            self.write("both.h", f"int *get (int *p); /* {unit} */\n"
                                 "static int *same (int *p) { return p; }")
            self.write(f"{unit}.c", f'#include "both.h"\n{text} {{ return !same (0); }}')
            self.build(f"{unit}.o", "-c", f"{unit}.c")
        self.build("both", "one.o", "two.o")
        self.assertIn("both.h has changed", self.lfcpa("query", "both", "both.h:2").stderr)

    def test_a_changed_source_gets_a_warning_and_is_not_quoted(self):
        source = self.top / "old/src/main.c"
        source.write_text("// one more line\n" + source.read_text())
        later = (self.top / "old/build/app").stat().st_mtime + 10
        os.utime(source, (later, later))
        done = self.why("old/build/app", "main.c")
        self.assertIn("main.c:4: in main: p = &a\n", done.stdout)
        self.assertNotIn("|", done.stdout)
        self.assertIn("warning: main.c has changed since the program was built", done.stderr)
        for command in ["query", "main.c:5"], ["writers", "main.c:5", "a"], ["report"]:
            self.assertIn("main.c has changed", self.lfcpa(
                command[0], self.top / "old/build/app", *command[1:]).stderr)
