"""The product on awkward sources: other encodings and paths, and extreme sizes."""

import re
import tempfile
import unittest
from pathlib import Path

from bench.process import run
from checked import PRODUCT
from corpus import GCC

PROBE = "void __lfcpa_show (const void *);\n"
MEGABYTES = 2048
STACK_KILOBYTES = 8192


def analyse(source, *options, name="t.c"):
    """The sets that the probes print, and the cost."""
    with tempfile.TemporaryDirectory(prefix="lfcpa-") as folder:
        path = Path(folder, name)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(source)
        # GCC raises its stack to the hard limit, and `ulimit` lowers that one too.
        shell = ["sh", "-c", f'ulimit -s {STACK_KILOBYTES}; exec "$@"', "sh"]
        command = [*shell, GCC, "-S", f"-fplugin={PRODUCT}", *options, name]
        result = run(command, Path(folder), limit=600)
    assert "warning" not in result.stderr, result.stderr
    return re.findall(r"note: lfcpa: \{(.*)\}", result.stderr), result.cost


class Encodings(unittest.TestCase):
    SOURCE = PROBE + """/* café */
        struct node { int *first, *second; } *make (void);
        static int coffee;
        void test (int choice)
        {
          struct node *n = __builtin_malloc (sizeof *n);
          int local, *p = choice ? &coffee : &local;
          __lfcpa_show (p);
          __lfcpa_show (&n->second);
          __lfcpa_show ("déjà");
        }
        """
    SETS = ["coffee, test::local", "heap@t.c:7.second", "string@t.c:11"]

    def assert_same(self, source, *options, name="t.c", sets=SETS):
        reports = ["-fplugin-arg-liblfcpa-dump", "-fplugin-arg-liblfcpa-json"]
        self.assertEqual(analyse(source, *reports, *options, name=name)[0], sets)

    def test_utf8(self):
        self.assert_same(self.SOURCE.encode())

    def test_latin1(self):
        self.assert_same(self.SOURCE.encode("latin-1"))

    def test_latin1_declared(self):
        self.assert_same(self.SOURCE.encode("latin-1"), "-finput-charset=latin1")

    def test_byte_order_mark(self):
        self.assert_same(self.SOURCE.encode("utf-8-sig"))

    def test_crlf(self):
        self.assert_same(self.SOURCE.replace("\n", "\r\n").encode())

    def test_utf8_identifiers(self):
        def rename(text):
            return text.replace("coffee", "café").replace("second", "другой")

        self.assert_same(rename(self.SOURCE).encode(), sets=[rename(s) for s in self.SETS])

    def test_folder_with_spaces(self):
        self.assert_same(self.SOURCE.encode(), name="my sources (old)/t.c")

    def test_file_with_spaces(self):
        sets = [text.replace("t.c", "my t.c") for text in self.SETS]
        self.assert_same(self.SOURCE.encode(), name="my t.c", sets=sets)


class Sizes(unittest.TestCase):
    def sets(self, *lines):
        sets, cost = analyse((PROBE + "\n".join(lines) + "\n").encode(), "-fwhole-program")
        self.assertLess(cost.megabytes, MEGABYTES)
        return [text.split(", ") for text in sets]

    def test_structs_nested_200_deep(self):
        inner = ".in" * 200
        sets = self.sets(
            "int a, b; struct s0 { int *p; };",
            *(f"struct s{n + 1} {{ int *q; struct s{n} in; }};" for n in range(200)),
            "struct s200 x, y, *from = &x;",
            f"int main (void) {{ x{inner}.p = &a; x.q = &b; y = *from;",
            f"  __lfcpa_show (y{inner}.p); __lfcpa_show (&y{inner}.p); }}",
        )
        self.assertEqual(sets, [["a"], [f"y{inner}.p"]])

    def test_array_of_ten_million_pointers(self):
        sets = self.sets(
            "int a, b; struct { int *p[10000000]; } x, y;",
            "int main (int n, char **v) { x.p[9999999] = &a; __lfcpa_show (x.p[9999999]);",
            "  x.p[n] = &b; y = x; __lfcpa_show (y.p[n]); }",
        )
        self.assertEqual(sets, [["a"], ["a", "b", "null"]])

    def test_initialiser_of_100000_entries(self):
        names = [f"v{n}" for n in range(100000)]
        sets = self.sets(
            f"int {', '.join(names)};",
            f"int *table[] = {{&{', &'.join(names)}}};",
            "int main (int n, char **v) { __lfcpa_show (table[77777]); __lfcpa_show (table[n]); }",
        )
        self.assertEqual(sets[0], ["v77777"])
        self.assertTrue(sets[1] == sorted(names))

    def test_call_chain_10000_deep(self):
        sets = self.sets(
            "int a, b, *g; int *f0 (int *p) { g = p; return p; }",
            *(f"int *f{n + 1} (int *p) {{ return f{n} (p); }}" for n in range(10000)),
            "int main (void) { __lfcpa_show (f10000 (&a)); f10000 (&b); __lfcpa_show (g); }",
        )
        self.assertEqual(sets, [["a"], ["b"]])
