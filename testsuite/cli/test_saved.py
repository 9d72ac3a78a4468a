"""Saved answers: that they are used, that they are right, and that they are never in the way."""

import os
import re
import shutil
import subprocess

from harness import LFCPA, USAGE, CommandTest


class Saved(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <stdlib.h>
        struct node { struct node *next; int *data; void (*run) (void); };
        int a, b, *table[2] = {&a, &b};
        int *pick (int *) __attribute__ ((weak));
        static void hello (void) {}
        static char pool[64];
        void *take (void) { return pool; }
        int main (int argc, char **argv)
        {
          struct node last = {0, &a, hello}, *s = malloc (sizeof *s);
          void *opaque = &last;
          int *own = take ();
          s->next = &last; /*@store*/
          s->data = table[argc]; /*@index*/
          for (struct node *n = s; n; n = n->next) /*@loop*/
            ((struct node *) opaque)->data = n->data; /*@cast*/
          s->next->run (); /*@call*/
          int *got = pick (&b);
          return *s->next->data + *got + *own; /*@end*/
        }
        """}
    WRITTEN = [("@store", "s->next"), ("@store", "&last"), ("@store", "last"), ("@index", "table"),
               ("@index", "table[argc]"), ("@index", "table [ * ]"), ("@loop", "n"),
               ("@loop", "n->next"), ("@cast", "((struct node *) opaque)->data"),
               ("@call", "s->next->run"), ("@end", "s->next->data"), ("@end", "got")]

    def setUp(self):
        self.home = self.cache / "lfcpa"
        shutil.rmtree(self.home, ignore_errors=True)

    def entries(self):
        return sorted(self.home.glob("*"))

    def reads_the_program(self, *arguments):
        """Whether a run reads the program's IR, for which it must call libelf."""
        done = self.lfcpa(*arguments, env={"LD_DEBUG": "bindings", "LD_BIND_NOW": ""})
        return "symbol `elf_version'" in done.stderr

    def test_what_is_written_on_a_line_is_answered_without_solving(self):
        self.assertTrue(self.reads_the_program("calls", "a.out"))
        for question in [*(["query", "a.out", *pair] for pair in self.WRITTEN),
                         ["query", "a.out", "@loop"], ["writers", "a.out", "@index", "s->data"],
                         ["readers", "a.out", "@end", "*got"], ["calls", "a.out"],
                         ["callgraph", "a.out"], ["callgraph", "a.out", "--format=ci"]]:
            self.assertFalse(self.reads_the_program(*question), question)
            for form in [], ["--json"] * ("--format=ci" not in question):
                self.assertEqual(self.lfcpa(*question, *form).stdout,
                                 self.lfcpa(*question, *form, "--no-cache").stdout)
        self.assertTrue(self.reads_the_program("query", "a.out", "@end", "last.next"))
        self.assert_set("@end", "last.next", "null")
        self.assertEqual(len(self.entries()), 1)

    def test_each_option_that_changes_answers_has_its_own_entry(self):
        self.write("my.models", "pick: result = $0")
        self.build("lib.so", "-shared", "-fPIC", "-xc", "/dev/null")
        options = [[], ["--types=ignore"], ["--closed"], ["--allocator=take"], ["--budget=1"],
                   ["--model=paper"], ["--models=my.models"], ["--with=lib.so"]]
        for count, given in enumerate(options, 1):
            self.lfcpa("calls", "a.out", *given)
            self.assertEqual(len(self.entries()), count, given)
        self.write("my.models", "pick: result = null")
        self.assertTrue(self.reads_the_program("calls", "a.out", "--models=my.models"))

    def test_a_rebuilt_program_or_command_is_solved_anew(self):
        for name in "a", "b":
            self.write("new.c", f"int a, b, *p = &{name};\nint main (void) {{ return *p; }}\n")
            self.build("new", "new.c")
            os.utime(self.folder / "new", (2e9, 2e9))
            self.assert_set("new.c:2", "p", name, program="new")
        rebuilt = self.folder / "rebuilt"
        rebuilt.write_bytes(LFCPA.read_bytes() + b"\0")
        rebuilt.chmod(0o755)
        self.execute(rebuilt, "calls", "new")
        self.assertEqual(len(self.entries()), 3)

    def test_a_thin_archive_follows_its_members(self):
        for name in "a", "b":
            self.write("thin.c", f"int a, b;\nint f (void) {{ int *p = &{name};\nreturn *p; }}\n")
            self.build("thin.o", "-c", "thin.c")
            if name == "a":
                self.execute("ar", "rcT", "thin.a", "thin.o")
            self.assert_set("thin.c:3", "p", name, program="thin.a")

    def test_a_damaged_entry_is_solved_anew(self):
        question = "writers", "a.out", "@end", "s->next->data"
        expected = self.lfcpa(*question).stdout, self.lfcpa("calls", "a.out").stdout
        (entry,) = self.entries()
        whole = entry.read_bytes()
        damaged = [b"", whole[:20], whole[:len(whole) // 2], bytes(len(whole))]
        for at in range(3, len(whole), len(whole) // 25):
            damaged.append(whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1:])
        for contents in damaged:
            entry.write_bytes(contents)
            self.assertEqual((self.lfcpa(*question).stdout, self.lfcpa("calls", "a.out").stdout),
                             expected)
        entry.write_bytes(whole[:100])
        self.lfcpa(*question)
        self.assertEqual(entry.read_bytes(), whole)

    def test_runs_at_once_leave_one_whole_entry(self):
        runs = [subprocess.Popen([LFCPA, "calls", "a.out"], cwd=self.folder, env=self.environment(),
                                 stdout=subprocess.PIPE, text=True) for _ in range(6)]
        outputs = {run.communicate(timeout=300)[0] for run in runs}
        self.assertEqual(outputs, {self.lfcpa("calls", "a.out", "--no-cache").stdout})
        self.assertEqual(len(self.entries()), 1)
        self.assertFalse(self.reads_the_program("calls", "a.out"))

    def test_a_home_that_cannot_be_written_is_no_error(self):
        expected = self.lfcpa("calls", "a.out", "--no-cache").stdout
        for env in ({"XDG_CACHE_HOME": str(self.folder / "main.c")},
                    {"XDG_CACHE_HOME": "", "HOME": str(self.folder / "main.c")},
                    {"XDG_CACHE_HOME": "relative", "HOME": ""}):
            done = self.lfcpa("calls", "a.out", env=env)
            self.assertEqual((done.stdout, done.stderr), (expected, ""))
        self.assertFalse(self.home.exists() or (self.folder / "relative").exists())

    def test_the_entries_used_longest_ago_go_past_the_limit(self):
        def ask(budget, limit=""):
            before = set(self.entries())
            self.lfcpa("calls", "a.out", f"--budget={budget}", env={"LFCPA_CACHE_LIMIT": limit})
            return set(self.entries()) - before

        (first,), (second,) = ask(10**9), ask(10**9 + 1)
        os.utime(first, (1, 1))
        os.utime(second, (2, 2))
        ask(10**9)
        self.write(str(self.home / "not ours"), "x" * 100000)
        (third,) = ask(10**9 + 2, str(first.stat().st_size * 5 // 2))
        self.assertEqual(self.entries(), sorted([first, third, self.home / "not ours"]))
        self.assertIn("500M", self.lfcpa("calls", "a.out", status=USAGE,
                                         env={"LFCPA_CACHE_LIMIT": "lots"}).stderr)

    def test_notes_are_given_again(self):
        self.write("pick.c", "int *pick (int *p) { return p; }")
        self.build("pick.o", "-c", "pick.c", embed=False)
        self.build("mixed", "main.c", "pick.o")
        first, second = (self.lfcpa("calls", "mixed").stderr for _ in range(2))
        self.assertEqual((len(re.findall("built without embed", first)), first), (1, second))
