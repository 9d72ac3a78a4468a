"""`lfcpa calls`, and the call graph in its three formats."""

import json
import re
import xml.etree.ElementTree as ElementTree

from harness import BAD_INPUT, USAGE, CommandTest


class Calls(CommandTest):
    PROGRAM = ["main.c", "-pthread"]
    SOURCES = {"main.c": """
        #include <pthread.h>
        #include <stdlib.h>
        typedef int action (int);
        action *exchange (action *, void (*) (void)) __attribute__ ((weak));
        static int up (int n) { return n + 1; }
        static int down (int n) { return n - 1; }
        static int given (int n) { return n; }
        static void other (void) {}
        static int order (const void *a, const void *b) { return 0; }
        static void *work (void *p) { return p; }
        static const struct { int level; action *run; } table[] = {{1, up}, {2, down}};
        action *unset;
        void dead (action *f) { f (0); /*@dead*/ }
        int main (int argc, char **argv)
        {
          pthread_t thread;
          table[argc].run (1); /*@table*/
          exchange (given, other) (2); /*@outside*/
          qsort (argv, argc, sizeof *argv, order);
          pthread_create (&thread, 0, work, 0);
          if (argc > 9)
            unset (3); /*@unset*/
          return 0;
        }
        """}

    def test_each_indirect_call_is_listed_and_the_doubtful_stand_out(self):
        without_columns = re.sub(r":\d+: in", ": in", self.lfcpa("calls", "a.out").stdout)
        self.assertEqual(without_columns, self.fill(
            "@dead: in dead: f -> {} (not reached)\n"
            "@table: in main: table[*].run -> {down, up}\n"
            "@outside: in main: exchange(...) -> {unknown}  <-- UNKNOWN TARGET\n"
            "    unknown may be an escaped function of the call's type: {given}\n"
            "@unset: in main: unset -> {null}  <-- NO TARGET\n"
            "where unknown comes from:\n"
            "  1 call, 0 dereferences: @outside: exchange has no body or model\n"
            "      help: build its library with embed and name it by --with, or describe it in a "
            "file for --models\n"
            "4 indirect calls: 1 resolved, 1 with unknown, 1 with no target, 1 not reached\n"))

    def test_json_gives_each_call_a_status(self):
        self.assertEqual([(call["status"], call["targets"], call["escaped_candidates"])
                          for call in self.json("calls", "a.out")["calls"]],
                         [("not reached", [], []), ("resolved", ["down", "up"], []),
                          ("unknown", [], ["given"]), ("no target", [], [])])

    def test_a_large_set_lists_targets_of_another_type_apart(self):
        self.write("many.c", "".join(f"int f{n} (int x) {{ return x; }}\n" for n in range(9)) + """
            void odd (char *a, char *b) {}
            void *all[] = {f0, f1, f2, f3, f4, f5, f6, f7, f8, odd};
            int main (int argc, char **argv) { return ((int (*) (int)) all[argc]) (0); }
            """)
        self.build("many", "many.c")
        self.assertIn("f7, f8}\n    also, but not of the call's type: {odd}\n",
                      self.lfcpa("calls", "many", "--types=ignore").stdout)
        (call,) = self.json("calls", "many", "--types=ignore")["calls"]
        self.assertEqual((len(call["targets"]), call["targets_of_another_type"]), (10, ["odd"]))

    def test_the_graph_has_each_kind_of_edge(self):
        graph = self.json("callgraph", "a.out")
        self.assertEqual(
            {(edge["callee"], edge["kind"]) for edge in graph["edges"] if edge["caller"] == "main"},
            {("up", "indirect"), ("down", "indirect"), ("exchange", "direct"),
             ("unknown", "indirect"), ("given", "possible"), ("qsort", "direct"),
             ("order", "callback"), ("pthread_create", "direct"), ("work", "thread")})
        nodes = {node["name"]: node for node in graph["nodes"]}
        self.assertEqual([name for name in nodes if not nodes[name]["reached"]], ["dead"])
        self.assertTrue(nodes["main"]["entry"] and not nodes["up"]["entry"])

    def test_the_format_follows_the_output_s_suffix(self):
        for name, start in ("g.ci", "graph: {"), ("g.json", "{"), ("g.dot", "digraph"):
            self.lfcpa("callgraph", "a.out", "-o", name)
            self.assertTrue((self.folder / name).read_text().startswith(start), name)
        self.assert_fails(["callgraph", "a.out", "--format", "svg"], USAGE, "dot", "ci")
        self.assert_fails(["callgraph", "a.out", "--format", "ci", "--json"], USAGE, "exclude")


class Formats(CommandTest):
    SOURCES = {"main.c": """
        int puts (const char *);
        static int leaf (int n) { volatile char room[40]; return room[n]; }
        __attribute__ ((weak)) int soft (int n) { return leaf (n); }
        int main (int argc, char **argv)
        {
          int (*f) (int) = soft;
          puts (*argv);
          return f (argc) + leaf (argc); /*@call*/
        }
        """}

    def test_ci_is_gcc_s_with_the_placeholder_resolved(self):
        self.build("main.o", "-c", "main.c", "-O0", "-fcallgraph-info=su", "-fstack-usage")
        self.build("a.out", "main.o")
        ours = self.lfcpa("callgraph", "a.out", "--format=ci", "--stack-usage", ".").stdout
        theirs = (self.folder / "main.ci").read_text()
        theirs = theirs.replace('targetname: "__indirect_call"', 'targetname: "main.c:soft"')
        self.assertEqual(sorted(ours.splitlines()[1:]), sorted(
            line for line in theirs.splitlines()[1:] if "__indirect_call" not in line))
        self.assertEqual(ours.splitlines()[0], 'graph: { title: "a.out"')

    def test_bad_stack_usage_is_refused(self):
        self.build("a.out", "main.c")
        self.assert_fails(["callgraph", "a.out", "-f", "ci", "--stack-usage", "main.c"], BAD_INPUT,
                          "main.c:1: not a line of -fstack-usage")

    def test_odd_file_names_stay_text(self):
        name = 'a "b" \\N &lt; <i>\udce9.c'
        self.write(name, self.SOURCES["main.c"])
        self.build("odd", name)
        picture = self.execute("dot", "-Tsvg", input=self.lfcpa("callgraph", "odd").stdout).stdout
        texts = [element.text for element in ElementTree.fromstring(picture).iter()
                 if element.tag.endswith("text")]
        self.assertIn(name.replace("\udce9", "é") + ":4", texts)
        for command in ["calls", "odd"], ["callgraph", "odd"], ["query", "odd", name + ":8"]:
            self.assertIn(json.dumps('"b" \\N')[1:-1], self.lfcpa(*command, "--json").stdout)
