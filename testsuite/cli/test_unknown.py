"""`--why unknown`, the causes that `calls` ranks, and sets too large to list."""

from harness import CommandTest


class Causes(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #define OUTSIDE __attribute__ ((weak))
        struct inner { int *item; };
        struct outer { struct inner *inner; void (*hook) (void); };
        OUTSIDE void keep (struct outer *), each (void (*) (int *)), tick (void);
        OUTSIDE int *(*lookup (void)) (void);
        int a;
        static void visit (int *given) { *given = 1; /*@visit*/ }
        static void quiet (void) {}
        int main (int argc, char **argv)
        {
          static struct inner inner;
          static struct outer outer = {0, quiet};
          inner.item = &a;
          outer.inner = &inner; /*@link*/
          keep (&outer); /*@keep*/
          tick ();
          *inner.item = 2; /*@item*/
          outer.hook (), outer.hook ();
          each (visit); /*@each*/
          int *made = lookup () (); /*@lookup*/
          int *cast = (int *) (long) argc; /*@cast*/
          int *raw;
          __asm__ ("" : "=r" (raw)); /*@asm*/
          int *port = (int *) 0x40001000; /*@port*/
          return *made; /*@end*/
        }
        """}

    def why(self, line, expression, program="a.out"):
        (answer,) = self.json("query", program, line, expression, "--why=unknown")["answers"]
        return answer["why"]

    def assert_chain(self, why, cause, *marks):
        self.assertIn(cause, why["cause"])
        lines = [f"main.c:{step['position']['line']}" for step in why["steps"]]
        self.assertEqual(list(dict.fromkeys(lines)), [self.fill(mark) for mark in marks])

    def test_the_chain_leads_to_the_call_that_let_the_object_escape(self):
        why = self.why("@item", "inner.item")
        self.assert_chain(why, "keep has no body", "@keep", "@link", "@item")
        self.assertRegex(why["help"], "--with.*--models")

    def test_a_callback_s_argument_leads_to_the_call_that_was_given_it(self):
        self.assert_chain(self.why("@visit", "given"), "each has no body", "@each", "@visit")

    def test_a_call_through_unknown_leads_to_where_that_pointer_came_from(self):
        self.assert_chain(self.why("@end", "made"), "lookup has no body", "@lookup")

    def test_casts_assembly_and_fixed_addresses(self):
        self.assertIn("cast to a pointer", self.why("@end", "cast")["cause"])
        self.assert_chain(self.why("@end", "raw"), "assembly", "@asm")
        self.assert_chain(self.why("@end", "port"), "fixed address", "@port")

    def test_an_open_program_gets_the_advice_to_close_it(self):
        self.write("open.c", "int *shared;\nint get (void) { return *shared; }\n")
        self.build("open.o", "-c", "open.c")
        why = self.why("open.c:2", "shared", "open.o")
        self.assertEqual(why["cause"], "outside code can name shared")
        self.assertIn("--closed", why["help"])

    def test_the_text_ends_with_the_pointer_and_what_would_help(self):
        done = self.lfcpa("query", "a.out", "@item", "inner.item", "--why=unknown")
        self.assertRegex(done.stdout,
                         r"so inner.item can be unknown here\n    cause: keep .*\n    help: .*\n$")

    def test_calls_ranks_the_causes(self):
        self.assertEqual([(cause["cause"].split()[0], cause["calls"], cause["dereferences"])
                          for cause in self.json("calls", "a.out")["causes"]],
                         [("keep", 2, 1), ("lookup", 1, 1), ("each", 0, 1)])


class LibraryMemory(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <stdio.h>
        __attribute__ ((weak)) void tick (void);
        int main (void)
        {
          FILE *file = fopen ("a", "r");
          tick (); /*@tick*/
          char *next = file->_IO_read_ptr;
          return *next; /*@end*/
        }
        """}

    def test_the_cause_is_the_outside_code_that_shares_it(self):
        (cause,) = self.json("calls", "a.out")["causes"]
        self.assertEqual((cause["cause"], f"main.c:{cause['position']['line']}"),
                         ("tick has no body or model", self.fill("@tick")))
        said = self.lfcpa("query", "a.out", "@end", "next", "--why=unknown").stdout
        self.assertIn("any outside code can use the library's <FILE>", said)
        self.assertIn("cause: tick has no body or model", said)


class LargeSets(CommandTest):
    PROGRAM = ["main.c", "more.c"]
    SOURCES = {
        "more.c": "int " + ", ".join(f"m{n:02}" for n in range(30)) + ";",
        "main.c": f"""
            extern int {", ".join(f"m{n:02}" for n in range(30))};
            int own;
            void *all[] = {{0, &own, "text", {", ".join(f"&m{n:02}" for n in range(30))}}};
            int main (int argc, char **argv) {{ return all[argc] != 0; /*@end*/ }}
            """}

    def test_a_large_set_is_grouped_by_kind_and_file(self):
        self.assert_prints(["query", "a.out", "@end", "all[*]"], """
            @end: in main
              all[*] -> {null, ... 33 in all}
                  30 globals in more.c: m00, m01, m02, m03 and 26 more
                  1 global in main.c: own
                  1 string in main.c: string@main.c:3
                  --all lists every one
            """)

    def test_all_and_json_cut_nothing_off(self):
        self.assertIn("m28, m29, null, own", self.lfcpa("query", "a.out", "@end", "--all").stdout)
        (answer,) = self.json("query", "a.out", "@end")["answers"]
        self.assertEqual(len(answer["pointees"]), 33)
