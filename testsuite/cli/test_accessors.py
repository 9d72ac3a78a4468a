"""`lfcpa writers` and `lfcpa readers`."""

from harness import NOT_FOUND, USAGE, CommandTest


class Accessors(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <stdlib.h>
        #include <string.h>
        struct job { int state, tries; char name[16]; struct job *next; char pad[40]; };
        struct job spare, other;
        int counter, shared;
        int *lend (int *) __attribute__ ((weak));
        static void set (int *to) { *to = 1; /*@alias*/ }
        static void start (struct job *j) { j->state = 2; /*@start*/ }
        void dead (struct job *j) { j->state = 3; counter = 3; /*@dead*/ }
        int main (int argc, char **argv)
        {
          struct job *job = malloc (sizeof *job); /*@site*/
          memcpy (job, &spare, argc); /*@memcpy*/
          start (job);
          set (&job->state);
          job->tries = 4; /*@tries*/
          other.state = 5; /*@other*/
          strcpy (job->name, *argv); /*@strcpy*/
          spare = *job; /*@copy*/
          counter++; /*@counter*/
          int *p = &counter; /*@first*/
          if (argc > 1)
            p = lend (&shared); /*@second*/
          *p = 6; /*@through*/
          return job->state; /*@end*/
        }
        """}

    def ask(self, command, line, expression):
        answer = self.json(command, "a.out", line, expression)
        self.assertEqual(answer, self.json(command, "a.out", line, expression, "--no-cache"))
        return answer

    def assert_lines(self, command, expression, *marks, line="@end", unknown=False):
        self.assertEqual([f"main.c:{one['position']['line']}"
                          for one in self.ask(command, line, expression)["statements"]
                          if one["through_unknown"] == unknown],
                         [self.fill(mark) for mark in marks])

    def test_a_member_is_written_by_name_by_an_alias_and_by_memcpy(self):
        self.assert_lines("writers", "job->state", "@alias", "@start", "@memcpy")

    def test_the_other_half_of_a_word_is_another_member(self):
        self.assert_lines("writers", "job->tries", "@memcpy", "@tries")

    def test_a_text_is_written_to_the_end_of_its_array(self):
        self.assert_lines("writers", "job->name[9]", "@memcpy", "@strcpy")
        self.assert_lines("writers", "job->next", "@memcpy")

    def test_a_struct_is_all_its_members(self):
        self.assert_lines("writers", "*job", "@alias", "@start", "@memcpy", "@tries", "@strcpy")

    def test_copies_read_and_write(self):
        self.assert_lines("readers", "job->state", "@copy", "@end")
        self.assert_lines("readers", "spare.next", "@memcpy")
        self.assert_lines("writers", "spare.next", "@copy")

    def test_a_variable_is_the_same_in_code_that_is_not_reached(self):
        for line in "@counter", "@dead":
            self.assert_lines("writers", "counter", "@counter", "@through", line=line)

    def test_what_has_escaped_is_written_through_unknown_and_by_outside_code(self):
        self.assert_lines("writers", "shared", "@through", unknown=True)
        self.assertTrue(self.ask("writers", "@end", "shared")["outside"])
        self.assertFalse(self.ask("writers", "@end", "counter")["outside"])
        self.assertIn("1 more can write it through unknown; --all lists them\noutside code",
                      self.lfcpa("writers", "a.out", "@end", "shared").stdout)

    def test_a_variable_in_a_register(self):
        self.assert_lines("writers", "p", "@first", "@second", line="@through")
        self.assert_lines("readers", "p", "@through", line="@through")

    def test_the_text_has_positions_as_a_compiler_writes_them(self):
        self.assert_prints(["writers", "a.out", "@tries", "job->tries"], """
            @tries: in main
              job->tries is {heap@site.tries}
            @memcpy:3: in main: memcpy(job, &spare, argc)
              | memcpy (job, &spare, argc); /*\0memcpy*/
            @tries:14: in main: job->tries
              | job->tries = 4; /*\0tries*/
            2 statements can write it
            """)

    def fill(self, text):
        return super().fill(text).replace("\0", "@")

    def test_a_value_has_no_writers(self):
        self.assert_fails(["writers", "a.out", "@end", "job + 1"], NOT_FOUND, "is no variable")
        self.assert_fails(["readers", "a.out", "@end"], USAGE, "EXPR")


class Libraries(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <stdarg.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        static void say (char *to, const char *format, ...)
        {
          va_list rest;
          va_start (rest, format);
          vsnprintf (to, 16, format, rest); /*@say*/
        }
        int main (int argc, char **argv)
        {
          char *name = malloc (16), line[16];
          strcpy (name, *argv); /*@copy*/
          say (line, "%s", name);
          printf ("%s %s", name, line); /*@print*/
          int (*volatile show) (char *, const char *, ...) = sprintf;
          show (line, "%s", name);
          free (name); /*@free*/
          return *line; /*@end*/
        }
        """}

    def lines(self, command, expression, key):
        return [one["function"] if one["function"] == "sprintf" else
                f"main.c:{one['position']['line']}"
                for one in self.json(command, "a.out", "@free", expression)[key]]

    def test_to_print_or_free_is_not_to_write(self):
        for key, marks in (("statements", ["@copy"]), ("freed_by", ["@free"]),
                           ("printed_by", ["@say", "@print", "sprintf"])):
            self.assertCountEqual(self.lines("writers", "*name", key), map(self.fill, marks))
        self.assertIn("1 statement can write it\n1 more can free it; --all lists them\n"
                      "3 more can write it only by a %n",
                      self.lfcpa("writers", "a.out", "@free", "*name").stdout)
        self.assertIn("free(name) (frees it)",
                      self.lfcpa("writers", "a.out", "@free", "*name", "--all").stdout)

    def test_a_destination_is_written_and_not_read(self):
        self.assertCountEqual(self.lines("writers", "line", "statements"),
                              [self.fill("@say"), "sprintf"])
        self.assertCountEqual(self.lines("readers", "line", "statements"),
                              map(self.fill, ["@print", "@end"]))
        self.assertNotIn(self.fill("@copy"), self.lines("readers", "*name", "statements"))


class Members(CommandTest):
    """One site makes blocks of two types, so that only the members keep their values apart."""

    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <stdlib.h>
        struct job { long id; int *out; };
        struct log { char *name; int *level; };
        int a, b;
        void *blocks[2];
        static void fill (struct log *log) { log->level = &b; /*@level*/ }
        int main (int argc, char **argv)
        {
          for (int i = 0; i < 2; i++)
            blocks[i] = calloc (1, argc * 16);
          struct job *job = blocks[0];
          job->out = &a; /*@out*/
          fill (blocks[1]);
          return *job->out; /*@end*/
        }
        """}

    def writers(self, *options):
        return [f"main.c:{one['position']['line']}" for one in
                self.json("writers", "a.out", "@end", "job->out", *options)["statements"]]

    def test_a_question_sees_the_member_that_it_names(self):
        for options in [], ["--no-cache"]:
            self.assert_set("@end", "job->out", "a, null", *options)
            self.assert_set("@end", "job[argc].out", "a, null", *options)
            self.assert_set("@end", "((struct log *) blocks[1])->level", "b, null", *options)
        self.assert_set("@end", "job->out", "a, b, null", "--types=ignore")

    def test_a_writer_of_another_member_is_none(self):
        self.assertEqual(self.writers(), [self.fill("@out")])
        self.assertEqual(self.writers("--types=ignore"), [self.fill("@level"), self.fill("@out")])
