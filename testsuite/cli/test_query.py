"""`lfcpa query`: expressions, scopes, call paths, explanations, and what it says to mistakes."""

from harness import NOT_FOUND, USAGE, CommandTest


class Expressions(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <stdint.h>
        #include <stdlib.h>
        struct node { int key; struct node *next; int *data; };
        struct pair { int *left; union { int *right; long bits; }; int *rest[2]; };
        int a, b, c, row[4];
        int *table[3] = {&a, &b, &c};
        struct pair pair = {&a, {&b}, {&c, 0}};
        static void unused (int *never) { *never = 1; /*@unused*/ }
        void (*hook) (int *) = unused;
        int main (int argc, char **argv)
        {
          int *x = &a, *late, i = argc;
          struct node last = {0, 0, &c}, *s = malloc (sizeof *s); /*@site*/
          void *opaque = &last;
          uintptr_t bits = (uintptr_t) &b;
          int **cursor = table;
          x = &b; /*@first*/
          if (argc > 1)
            x = &c, late = &a;
          s->next = &last; /*@joined*/
          s->data = &a;
          *s->next->data = 1; /*@end*/
          a = 2; /*@plain*/
          return 0;
        }
        """}

    def test_the_answer_holds_just_before_the_line(self):
        self.assert_prints(["query", "a.out", "@first", "x"], """
            @first: in main
              x -> {a}
            """)

    def test_a_dead_variable_is_answered_where_paths_join(self):
        self.assert_set("@joined", "x", "b, c")
        self.assert_set("@joined", "late", "?, a")

    def test_members_elements_and_arithmetic(self):
        for expression, expected in {
                "s": "heap@site", "s->next": "main::last", "s->next->data": "c",
                "(*(*s).next).next": "null", "last.data": "c", "&s->next->key": "main::last.key",
                "table[2]": "c", "table[0x1]": "b", "table[2*2-3]": "b", "table[i]": "a, b, c",
                "table[*]": "a, b, c", "*table": "a", "cursor[1]": "b", "*(cursor + 2)": "c",
                "1 + cursor": "table[1]", "row": "row[0]", "&row[3] - 1": "row[2]",
                "pair.right": "b", "pair . rest [1]": "null", "hook": "unused", "main": "main",
                "((struct node *) opaque)->data": "c", "bits": "b", "main::x": "b, c",
                "row + *": "row[*]"}.items():
            self.assert_set("@end", expression, expected)

    def test_a_struct_is_answered_by_its_pointers(self):
        self.assert_prints(["query", "a.out", "@end", "pair"], """
            @end: in main
              pair.left -> {a}
              pair.right -> {b}
              pair.rest[*] -> {c, null}
            """)

    def test_without_an_expression_each_pointer_used_is_answered(self):
        self.assert_prints(["query", "a.out", "@end"], """
            @end: in main
              s -> {heap@site}
              s->next -> {main::last}
              s->next->data -> {c}
            """)
        self.assert_prints(["query", "a.out", "@plain"],
                           "@plain: no pointer is used on this line\n")

    def test_unreached_code_says_so(self):
        self.assertIn("never -> {} (not reached)",
                      self.lfcpa("query", "a.out", "@unused", "never").stdout)

    def test_the_level_of_optimization_makes_no_difference(self):
        self.build("plain", "main.c", "-O0", "-g")
        self.assert_set("@end", "s->next->data", "c", program="plain")
        self.assert_set("@joined", "x", "b, c", program="plain")

    def test_the_paper_model_names_as_the_paper_does(self):
        self.assert_set("@end", "&row[1] + 2", "row.3", "--model", "paper")

    def test_misspellings_get_the_nearest_candidates(self):
        self.assert_fails(["query", "a.out", "mian.c:12", "x"], NOT_FOUND, "files: main.c")
        self.assert_fails(["query", "a.out", "main.c:10", "x"], NOT_FOUND, "main.c:8, main.c:12")
        for expression, phrase in {"cursro": "names: cursor", "tabel[0]": "names: table",
                                   "s->nxet": "members: next",
                                   "(struct nod *) s": "types: struct node"}.items():
            self.assert_fails(["query", "a.out", "@end", expression], NOT_FOUND, phrase)

    def test_types_that_do_not_fit_are_named(self):
        for expression, phrase in {"i": "'i' is not a pointer", "x->key": "is not a struct",
                                   "table[3]": "it has 3 elements", "&x": "has no address",
                                   "table[x]": "'x' is not an integer"}.items():
            self.assert_fails(["query", "a.out", "@end", expression], NOT_FOUND, phrase)

    def test_malformed_questions_are_usage_errors(self):
        for expression, phrase in {"s->": "expected a name", "table[1": "expected ']'",
                                   "": "expected a name", "f(x)": "calls are not supported",
                                   "(" * 300 + "x" + ")" * 300: "limit of 256",
                                   "s" + "->next" * 1000: "limit of 4096",
                                   "cursor[99999999999999999999]": "limit of 2^48"}.items():
            self.assert_fails(["query", "a.out", "@end", expression], USAGE, phrase)
        for line in "main.c", "main.c:0", "main.c:-1", ":4", "main.c:99999999999":
            self.assert_fails(["query", "a.out", line, "x"], USAGE, "is not FILE:LINE")


class Scopes(CommandTest):
    PROGRAM = ["main.c", "one/part.c", "two/part.c"]
    SOURCES = {
        "shared.h": """
            static inline void touch (int *p)
            {
              *p = 1; /*@header*/
            }
            """,
        "one/part.c": """
            #include "../shared.h"
            extern int a;
            static int *own = &a;
            void one (void) { touch (own); /*@one*/ }
            """,
        "two/part.c": """
            #include "../shared.h"
            extern int b;
            static int *own = &b;
            void two (void) { touch (own); /*@two*/ }
            """,
        "main.c": """
            #include <setjmp.h>
            int a, b, c, *p = &c;
            void one (void), two (void);
            static jmp_buf landing;
            static void keep (int *q) { static int *kept; int **at = &q; kept = *at; /*@keep*/ }
            int main (int argc, char **argv)
            {
              one (), two (), keep (&b); /*@global*/
              int *p = &a;
              {
                int *p = &b, *inner = p;
                *p = 1; /*@inner*/
              }
              *p = 2; /*@outer*/
              while (argc--) /*@loop*/
                p = &c;
              return 0;
            }
            """}

    def test_the_innermost_name_wins(self):
        for line, expected in ("@global", "c"), ("@inner", "b"), ("@outer", "a"):
            self.assert_set(line, "p", expected)
        self.assert_fails(["query", "a.out", "@outer", "inner"], NOT_FOUND, "not in scope")

    def test_a_loop_header_is_reached_from_above_and_from_the_body(self):
        self.assert_set("@loop", "p", "a, c")

    def test_a_parameter_in_memory_has_its_value_on_the_first_line(self):
        self.assert_set("@keep", "q", "b")

    def test_a_static_local_can_be_named_from_elsewhere(self):
        self.assert_set("@outer", "keep::kept", "b")

    def test_a_static_is_that_of_the_line_s_unit(self):
        self.assert_set("@one", "own", "a")
        self.assert_set("@two", "own", "b")
        self.assert_fails(["query", "a.out", "@outer", "own"], NOT_FOUND, "own of one/part.c")

    def test_a_header_s_line_is_answered_for_all_its_units(self):
        self.assert_set("@header", "p", "a, b")

    def test_a_file_is_named_by_any_end_of_its_path(self):
        for name in "./one/part.c:4", f"{self.folder}/one/part.c:4", "one/part.c:4:19":
            self.assert_set(name, "own", "a")
        self.assert_fails(["query", "a.out", "part.c:4", "own"], NOT_FOUND, "two/part.c")


class Stories(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <stdlib.h>
        struct box { int *item; } box;
        int a, b, row[2], *first = &row[0]; /*@globals*/
        int *foreign (void) __attribute__ ((weak));
        static int *same (int *v)
        {
          return v; /*@same*/
        }
        static void put (struct box *into, int *item)
        {
          into->item = same (item); /*@put*/
        }
        static void *grab (void) { return calloc (1, 8); /*@grab*/ }
        static void spin (int *r, int n) { if (n) spin (r, n - 1); *r = n; /*@spin*/ }
        int main (int argc, char **argv)
        {
          box.item = &b; /*@overwritten*/
          put (&box, &a); /*@put_a*/
          put (&box, &b); /*@put_b*/
          int *got = box.item; /*@load*/
          int *either = argc ? first : &row[1]; /*@either*/
          int *outer = foreign (); /*@foreign*/
          void *fresh = grab (); /*@fresh*/
          spin (&a, argc); /*@start*/
          long count = 0;
          while (argc--) count++; /*@count*/
          int *counted = (int *) count;
          box.item = &b; /*@end*/
          return 0;
        }
        """}

    def steps(self, expression, target):
        (answer,) = self.json("query", "a.out", "@end", expression, "--why", target)["answers"]
        return [f"{step['position']['file']}:{step['position']['line']} {step['text']}"
                for step in answer["why"]["steps"]]

    def assert_steps(self, expression, target, *expected):
        self.assertEqual(self.steps(expression, target), [self.fill(step) for step in expected])

    def test_contexts_split_the_answer_by_call_path(self):
        self.assert_prints(["query", "a.out", "@same", "v", "--contexts"], """
            @same: in same
              v -> {a, b}
                main (@put_a) > put (@put) > same: {a}
                main (@put_b) > put (@put) > same: {b}
            """)

    def test_call_paths_end_in_a_recursion(self):
        self.assertIn(self.fill("main (@start) > spin: {a}"),
                      self.lfcpa("query", "a.out", "@spin", "r", "--contexts").stdout)

    def test_why_follows_calls_and_the_store_that_reaches(self):
        self.assert_steps("got", "b", "@put_b &b is passed to put as item",
                          "@put item is passed to same as v", "@same same returns v",
                          "@put into->item = same(...), which writes box.item",
                          "@load got = box.item")

    def test_why_tells_elements_apart(self):
        self.assertEqual(self.steps("either", "row[0]")[0],
                         self.fill("@globals first starts as a pointer to row[0]"))
        self.assertIn(self.fill("@either"), self.steps("either", "row[1]")[0])

    def test_why_finds_an_allocation_and_outside_code(self):
        self.assertEqual(self.steps("fresh", "heap@fresh")[0],
                         self.fill("@grab heap@fresh is allocated"))
        self.assertRegex(self.steps("outer", "unknown")[0], self.fill("@foreign .*outside"))

    def test_why_finds_a_number_that_counts_up_from_zero(self):
        self.assertEqual(self.steps("counted", "unknown")[0],
                         self.fill("@count arithmetic gives a number that is no known address"))

    def test_why_finds_where_a_value_is_missing(self):
        (answer,) = self.json("query", "a.out", "@load", "got", "--why", "?")["answers"]
        (step,) = answer["why"]["steps"]
        self.assertEqual(f"main.c:{step['position']['line']}", self.fill("@load"))

    def test_why_shows_the_source(self):
        self.assertIn("| put (&box, &b);",
                      self.lfcpa("query", "a.out", "@end", "got", "--why", "b").stdout)

    def test_why_refuses_what_is_not_in_the_set(self):
        self.assert_fails(["query", "a.out", "@end", "got", "--why", "a"], NOT_FOUND,
                          "'a' is not in the set", "pointees: b")

    def test_a_fallback_is_sound_and_says_so(self):
        (answer,) = self.json("query", "a.out", "@end", "got", "--budget", "1")["answers"]
        self.assertIn("b", answer["pointees"])
        self.assertTrue(answer["approximated"])
        text = self.lfcpa("query", "a.out", "@end", "got", "--budget=1", "--why=b", "--contexts")
        self.assertIn("(approximated)", text.stdout)
        self.assertIn("&b", text.stdout)


class Extensions(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        int a, b, *x = &b;
        int main (int argc, char **argv)
        {
          int *x = &a, *grid[argc][argc];
          void nested (void) { x = 0; /*@nested*/ }
          grid[1][0] = &b;
          nested ();
          return 0; /*@end*/
        }
        """}

    def test_a_nested_function_shares_its_parent_s_variables(self):
        self.assert_set("@nested", "x", "a")
        self.assert_set("@end", "x", "null")

    def test_rows_of_a_variable_length_array_are_not_told_apart(self):
        self.assert_set("@end", "grid[1][0]", "?, b")


class Allocators(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        static char pool[256], *top = pool;
        void *take (int size) { return (top += size) - size; }
        int main (void)
        {
          int *p = take (4); /*@site*/
          return *p; /*@end*/
        }
        """}

    def test_a_named_allocator_gets_a_site(self):
        self.assert_set("@end", "p", "heap@site", "--allocator", "other,take")


class Cxx(CommandTest):
    PROGRAM = ["main.cc"]
    SOURCES = {"main.cc": """
        namespace store { int a, b, *shelf = &a; }
        struct Base { int *inherited = &store::b; virtual int *get () { return inherited; } };
        struct Derived : Base {
          int *own = &store::a;
          int *get () override { return own; /*@method*/ }
        };
        static void fail (int n) { if (n) throw n; }
        int main (int argc, char **)
        {
          Derived object;
          Base &base = object;
          int *p = base.get (); /*@virtual*/
          try { fail (argc - 1); p = &store::b; fail (argc - 2); p = nullptr; }
          catch (int) {
            return 1; /*@handler*/
          }
          return 0;
        }
        """}

    def test_members_need_no_this(self):
        self.assert_set("@method", "own", "store::a")
        self.assert_set("@method", "this->inherited", "store::b")

    def test_references_and_namespaces(self):
        self.assert_set("@virtual", "base.inherited", "store::b")
        self.assert_set("@virtual", "store::shelf", "store::a")
        self.assert_set("@virtual", "shelf", "store::a")

    def test_a_handler_sees_the_values_at_each_throw(self):
        self.assert_set("@handler", "p", "store::a, store::b")

    def test_a_virtual_call_is_resolved(self):
        (call,) = self.json("calls", "a.out")["calls"]
        self.assertRegex(", ".join(call["targets"]), r"^Derived::get[^,]*$")
        self.assertEqual(call["targets_of_another_type"], [])


class CoarseReasons(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": """
        #include <signal.h>
        #include <stdlib.h>
        int a, b, *spare;
        void *block;
        struct job { long id; int *out; };
        struct log { char *name; int *last; };
        static void handler (int number) { ((struct job *) block)->id = number; }
        int main (int argc, char **argv)
        {
          struct job *job = block = malloc (argc);
          struct log *log = block;
          signal (SIGINT, handler);
          spare = &a; /*@spare*/
          spare = &b;
          job->out = spare;
          log->last = &a;
          int *found = job->out;
          return *found; /*@end*/
        }
        """}

    def test_a_chain_by_the_pre_analysis_keeps_members_apart(self):
        text = self.lfcpa("query", "a.out", "@end", "found", "--why", "a").stdout
        self.assertIn("by the pre-analysis", text)
        self.assertIn(self.fill("@spare: in main: spare = &a"), text)
        self.assertNotIn("log->last", text)
