"""Opens the pages that `lfcpa report` writes in a browser, and uses them as a reader would."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from browser import Browser

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ.get("LFCPA_BUILD", HERE.parents[1] / "build"))
QUEUE = (HERE / "inputs" / "queue.c").read_bytes()
MEMBERS = "#members .name"
NODES = "#graph .node text:not(.note)"


def pointer(line, text, nth=1):
    return f"(//div[@id='L{line}']//a[contains(@class, 'pointer')][.='{text}'])[{nth}]"


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.top = Path(tempfile.mkdtemp(prefix="lfcpa-page-"))
        cls.addClassCleanup(shutil.rmtree, cls.top, ignore_errors=True)
        cls.browser = Browser(cls.top / "profile")
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(dir=self.top))

    def tearDown(self):
        self.assertEqual(self.browser.errors(), [])

    def compile(self, sources):
        for name, text in sources.items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_bytes(text)
        subprocess.run(["gcc", "-w", f"-fplugin={BUILD}/liblfcpa.so", "-fplugin-arg-liblfcpa-embed",
                        *sources], cwd=self.folder, check=True, timeout=120)

    def open(self, *options, fragment=""):
        subprocess.run([BUILD / "lfcpa", "report", "a.out", "-o", "page.html", *options],
                       cwd=self.folder, check=True, timeout=120, capture_output=True)
        self.browser.open(self.folder / "page.html", fragment)

    def test_a_stack_shows_its_deepest_path(self):
        self.compile({"deep.c": b"int puts (const char *);\n"
                                b"void big (void) { char text[500] = {0}; puts (text); }\n"
                                b"void (*run) (void) = big;\n"
                                b"int main (void) { run (); }\n"})
        self.open()
        self.browser.click("//details[@id='stacks']/button[span='main']")
        self.assertEqual(self.browser.texts("#path-table .name"), ["main", "big", "puts"])
        self.assertEqual(self.browser.texts("#causes .name"), ["puts has no frame size"])
        self.browser.click("//table[@id='path-table']//a[.='deep.c:2']")
        self.assertEqual(self.browser.texts(".line.current .number"), ["2"])
        self.open("--frame", "puts=1000")
        self.browser.click("//details[@id='stacks']/button[span='main']")
        self.assertRegex(self.browser.texts("#set .hint")[0], r"^At most 1,5\d\d bytes$")

    def test_click_shows_the_set_and_the_graph(self):
        self.compile({"queue.c": QUEUE})
        self.open()
        self.browser.click(pointer(42, "scratch"))
        self.assertEqual(self.browser.texts(MEMBERS), ["heap@queue.c:40"])
        self.browser.click(pointer(33, "run"))
        self.assertEqual(self.browser.texts(MEMBERS), ["clear", "print"])
        self.browser.click(pointer(30, "queue"))
        self.assertCountEqual(self.browser.texts(NODES), [
            "queue", "main::queue", "heap@queue.c:41", "heap@queue.c:42", "<FILE>", "clear",
            "print", "banner", "heap@queue.c:40"])
        self.assertEqual(len(self.browser.texts("#graph .edge")), 13)

    def test_links_lead_to_where_objects_are_made(self):
        self.compile({"main.c": b"int *make (void);\nint main (void) { int *p = make ();\n"
                                b"return *p; }\n",
                      "make.c": b"#include <stdlib.h>\n\nint *make (void)\n"
                                b"{ static int *kept; return kept = malloc (4); }\n"})
        for link in ["//ul[@id='members']//a", "//div[@id='graph']//*[name()='a']"]:
            self.open()
            self.browser.click(pointer(3, "p"))
            self.browser.click(link)
            self.assertEqual(self.browser.texts("#path"), ["make.c"])
            self.assertIn("malloc (4)", self.browser.texts(".line.current")[0])

    def test_each_place_on_a_line_has_its_own_set(self):
        self.compile({"t.c": b"int a, b;\nint main (void)\n{\n"
                             b"int *p = &a; *p = 1; p = &b; return *p;\n}\n"})
        self.open()
        for nth, expected in enumerate("aabb", 1):
            self.browser.click(pointer(4, "p", nth))
            self.assertEqual(self.browser.texts(MEMBERS), [expected])

    def test_graph_goes_on_from_its_edge(self):
        self.compile({"t.c": b"void *e, *d = &e, *c = &d, *b = &c, *a = &b;\n"
                             b"int main (void) { return *(char *) a; }\n"})
        self.open()
        self.browser.click(pointer(2, "a"))
        self.assertEqual(self.browser.texts(NODES), ["a", "b", "c", "d", "+"])
        self.browser.click("//*[@class='follow']")
        self.assertEqual(self.browser.texts(NODES), ["d", "e"])

    def test_source_and_names_stay_text(self):
        line = 'const char *s = "</script><b id=made>&amp; <!--"; /* data */ // caf\xe9'
        name = "<i id=made>&.c"
        self.compile({name: f"{line}\r\nint main (void) {{ return *s; }}\r\n".encode("latin-1")})
        self.open()
        self.browser.click(pointer(2, "s"))
        self.assertEqual(self.browser.texts("#L1 .code"), [line])
        self.assertEqual(self.browser.texts(MEMBERS), [f"string@{name}:1"])
        self.assertIsNone(self.browser.evaluate("document.getElementById('made')"))

    def test_page_needs_no_other_file(self):
        self.compile({"queue.c": QUEUE})
        self.open()
        self.assertEqual(self.browser.evaluate(
            "document.querySelectorAll('[src], link, a:not([href^=\"#\"])').length"), 0)
        self.assertEqual(self.browser.texts(".approximated"), [])

    def test_approximated_functions_are_marked(self):
        self.compile({"queue.c": QUEUE})
        self.open("--budget=1")
        self.assertIn("pushapproximated", self.browser.texts("#functions a"))
        self.assertIn("approximated: ", self.browser.texts("#L17 .badge.approximated")[0])
        self.browser.click(pointer(33, "run"))
        self.assertEqual(self.browser.texts("#set .badge"), ["approximated"])

    def test_missing_source_still_has_its_pointers(self):
        self.compile({"queue.c": QUEUE})
        (self.folder / "queue.c").unlink()
        self.open()
        self.assertIn("not found", self.browser.texts("#source .hint")[0])
        self.browser.click(pointer(33, "calls job->run"))
        self.assertEqual(self.browser.texts(MEMBERS), ["clear", "print"])

    def test_changed_source_is_not_shown(self):
        self.compile({"queue.c": QUEUE})
        (self.folder / "queue.c").write_bytes(b"/* a new first line */\n" + QUEUE)
        os.utime(self.folder / "a.out", (0, 0))
        self.open()
        self.assertIn("has changed", self.browser.texts("#source .hint")[0])
        self.assertNotIn("a new first line", self.browser.texts("#source")[0])
        self.browser.click(pointer(33, "calls job->run"))
        self.assertEqual(self.browser.texts(MEMBERS), ["clear", "print"])

    def test_a_large_set_is_put_together_from_its_pieces(self):
        names = [f"v{n:03}" for n in range(150)]
        self.compile({"t.c": f"int {', '.join(reversed(names))};\n"
                             f"int *all[] = {{&{', &'.join(reversed(names))}}};\n"
                             "int main (int n, char **v) { int *p = all[n];\n"
                             "return *p; }\n".encode()})
        self.open()
        self.browser.click(pointer(4, "p"))
        self.assertEqual(self.browser.texts(MEMBERS), names)

    def test_long_file_opens_at_a_line(self):
        self.compile({"t.c": b"int a, *p = &a;\n/*" + b"\n" * 50000
                      + b"*/\nint main (void) { return *p; }\n"})
        self.open(fragment="#0:50003")
        self.browser.click(pointer(50003, "p"))
        self.assertEqual(self.browser.texts(MEMBERS), ["a"])
        self.assertEqual(self.browser.texts("#L50002 .comment"), ["*/"])
        self.assertLess(len(self.browser.texts(".line")), 2000)

    def test_filter_narrows_the_functions(self):
        self.compile({"queue.c": QUEUE})
        self.open()
        self.browser.type("//input[@id='filter']", "ain")
        self.assertEqual(self.browser.texts("#functions a"), ["queue.c", "drain", "main"])
