"""The library models through `embed`, and the user's own models."""

import re
from pathlib import Path

from harness import BUILD, GCC, USAGE, CommandTest

TOP = Path(__file__).resolve().parents[2]
PLUGIN = f"-fplugin={BUILD / 'liblfcpa.so'}"
OPTION = "-fplugin-arg-liblfcpa-"


class Library(CommandTest):
    def pointees(self, source: str, expression: str) -> list[str]:
        """The set at the probe of that expression, in one of the plugin's own tests."""
        path = TOP / "testsuite/lfcpa.dg/library" / source
        (line, *_) = [number for number, text in enumerate(path.read_text().splitlines(), 1)
                      if re.search(rf"__lfcpa_\w+ \({re.escape(expression)}[,)]", text)]
        self.build("a.out", "-w", f"-I{TOP / 'include'}", str(path))
        (answer,) = self.json("query", "a.out", f"{source}:{line}", expression,
                              "--types", "trust")["answers"]
        return list(answer["pointees"])

    def test_no_pointee_is_lost_in_a_linked_program(self) -> None:
        for source, expression, pointee in [
            ("bytes-through-pipe.c", "received.p", "a"),
            ("cancel.cc", "cur", "b"),
            ("cookie.c", "buf", "unknown"),
            ("fault-address.c", "p", "unknown"),
            ("fmemopen.c", "p", "unknown"),
            ("ifunc.c", "p", "b"),
            ("own-malloc.c", "last", "b"),
            ("own-new.cc", "last", "b"),
            ("pipe-bytes.c", "r.p", "a"),
            ("rounded-size.c", "p", "b"),
            ("setenv.c", "e", "<environ text>"),
            ("shared-mapping.c", "p", "b"),
            ("strptime.c", "z", "<tm text>"),
        ]:
            with self.subTest(source):
                self.assertIn(pointee, self.pointees(source, expression))

    def test_the_declarations_of_the_system_agree_with_the_models(self) -> None:
        """A function without its model is outside code, which may call strtok too."""
        table = (TOP / "plugin/ir/library/prototype_table.cc").read_text()
        script = (TOP / "scripts/library-prototypes").read_text()
        headers = re.findall(r'HEADERS = """(.*?)"""', script, re.DOTALL)[0].split()
        declarations = re.findall(r'DECLARATIONS = """(.*?)"""', script, re.DOTALL)[0]
        rows = re.findall(r'\{"[^"]*",((?:\s*"[^"]*")+)\}', table)
        calls_outside = {"dlopen", "dlmopen", "dlclose", "dlsym", "dlvsym", "glob", "glob64"}
        names = set(re.findall(r"\w+", " ".join(rows))) - calls_outside - {"strtok"}
        self.write("all.c", "#define _GNU_SOURCE\n"
                   + "".join(f"#include <{header}.h>\n" for header in headers) + declarations
                   + f"void *volatile all[] = {{{', '.join(sorted(names))}}};\n" + """
            #include <lfcpa/probe.h>
            char text[8];
            int main(void) {
              strtok(text, ",");
              sched_yield();
              __lfcpa_show(strtok(0, ","));
              return !all[0];
            }""")
        for flags in ("-O0", "-O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64"):
            with self.subTest(flags):
                done = self.execute(GCC, PLUGIN, *flags.split(), f"-I{TOP / 'include'}",
                                    "-fwhole-program", "-Wno-deprecated-declarations", "-S",
                                    "all.c")
                self.assertIn("{null, text[*]}", done.stderr)


class OwnModels(CommandTest):
    SOURCES = {
        "main.c": """
            struct queue *queue_new(void);
            void queue_push(struct queue *, void *), *queue_pop(struct queue *);
            void queue_each(struct queue *, void (*)(void *item, void *extra), void *extra);
            const char *queue_version(void);
            int a, b, c;
            static void visit(void *item, void *extra) {
              *(int *)extra = *(int *)item; /*@visit*/
            }
            int main(void) {
              struct queue *one = queue_new(), *two = queue_new();
              queue_push(one, &a);
              queue_push(two, &b);
              queue_each(two, visit, &c);
              const char *version = queue_version();
              int *p = queue_pop(one);
              return *p + *version; /*@use*/
            }""",
        "queue.c": """
            void queue_new(void) {}
            void queue_push(void) {}
            void queue_pop(void) {}
            void queue_each(void) {}
            void queue_version(void) {}""",
        "queue.models": """
            # A queue is one word, which stands for all its items.
            queue_new:     result = zeroed(word)
            queue_push:    $0[0] += $1
            queue_pop:     result = $0[0]   # or null, if it is empty
            queue_each:    item = $0[0];
                           repeat($1, item, $2)
            queue_version: pure; result = <queue text>
            """,
    }

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        cls.build("libqueue.so", "-shared", "-fPIC", "queue.c", embed=False)
        cls.build("a.out", "main.c", "./libqueue.so")

    def query(self, *options: str) -> list[str]:
        return ["query", "a.out", "@use", "p", *options]

    def test_they_replace_the_outside_world(self) -> None:
        self.assert_set("@use", "p", "unknown")
        for line, expression, expected in [("@use", "p", "a, null"), ("@visit", "item", "b, null"),
                                           ("@visit", "extra", "c"),
                                           ("@use", "version", "<queue text>")]:
            self.assert_set(line, expression, expected, "--models", "queue.models",
                            "--types", "trust")

    def test_a_file_reads_the_same_however_it_was_saved(self) -> None:
        text = (self.folder / "queue.models").read_text()
        for name, data in {
            "crlf": text.replace("\n", "\r\n").encode(),
            "cr": text.replace("\n", "\r").encode(),
            "bom": text.encode("utf-8-sig"),
            "utf16": text.replace("\n", "\r\n").encode("utf-16"),
            "latin1": ("# déjà vu\n" + text).encode("latin-1"),
            "tabs": re.sub(r"  +", "\t", text).rstrip().encode(),
        }.items():
            with self.subTest(name):
                (self.folder / name).write_bytes(data)
                self.assert_set("@use", "p", "a, null", "--models", name)

    def test_a_mistake_has_its_line_and_column(self) -> None:
        for text, message in [
            ("queue_pop result = $0", "2:1: expected 'NAME: ACTIONS'"),
            ("queue_pop: result = $0[0", "2:25: expected ']' at the end of the model"),
            ("queue_pop: read($0)\n  write($0)", "3:3: expected ';' before 'write($0)'"),
            ("queue_pop: escap($0)", "2:12: no action is named 'escap'; nearest: escape"),
            ("queue_pop: result = item", "2:21: no value is named 'item'"),
            ("queue_pop: copy($0)", "2:12: 'copy' takes at least 2 arguments, not 1"),
            ("queue_pop: $0 = null", "2:12: expected a variable, a cell or a word to assign to"),
            ("queue_pop: when($0..,null)", "2:17: expected an argument"),
            ("queue_{pop: pure", "2:7: this '{' has no '}'"),
            (": pure", "2:1: expected the name of a function"),
            ("queue_pop: result = “a”", "2:21: only a comment can hold"),
            ("queue_pop: result = " + "inside(" * 500, "nested too deeply"),
        ]:
            with self.subTest(text[:30]):
                (self.folder / "bad").write_bytes(f"# one\r\n{text}\r\n".encode("utf-8-sig"))
                self.assert_fails(self.query("--models", "bad"), USAGE, "bad:", message)
        self.assert_fails(self.query("--models", "absent"), USAGE, "absent", "No such file")

    def test_a_name_without_effect_gets_a_warning(self) -> None:
        self.write("typo", "queue_new: result = new\nqueue_psuh visit: read($0)\n")
        messages = self.lfcpa(*self.query("--models", "typo", "--allocator", "queue_nwe")).stderr
        self.assertIn("typo:2:1: 'queue_psuh' matches no function of the program; nearest: queue_p",
                      messages)
        self.assertIn("typo:2:1: the program defines 'visit'", messages)
        self.assertIn("allocator: 'queue_nwe' matches no function of the program; "
                      "nearest: queue_new", messages)
        self.assertNotIn("'queue_new'", messages)
        self.write("empty", "# nothing yet\n")
        self.assertIn("empty holds no model", self.lfcpa(*self.query("--models", "empty")).stderr)

    def test_the_plugin_reads_them_too(self) -> None:
        self.write("probe.c", """
            #include <lfcpa/probe.h>
            void *first(void *, void *);
            int a, b;
            void test(void) { __lfcpa_show(first(&a, &b)); }""")
        self.write("good", "first: pure; result = $0\n")
        self.write("bad", "first: pure; result = $\n")
        command = [GCC, PLUGIN, f"-I{TOP / 'include'}", "-S", "probe.c"]
        self.assertIn("{a}", self.execute(*command, f"{OPTION}models=good").stderr)
        self.assertIn("bad:1:24: expected an integer",
                      self.execute(*command, f"{OPTION}models=bad", status=1).stderr)
