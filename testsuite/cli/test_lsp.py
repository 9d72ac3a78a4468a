"""`lfcpa lsp`, with headless Neovim as its client, and with messages that no editor would send."""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

from harness import BUILD, EMBED, GCC, LFCPA, USAGE, CommandTest

HERE = Path(__file__).resolve().parent
EDITED = "lfcpa: this file has been edited since the program was built."
SOURCE = """
    struct job { int count; int *data; };
    int a, b;
    static void up (struct job *j) { j->count++; }
    static void down (struct job *j) { int *c = &j->count; *c = -1; }
    static void (*steps[]) (struct job *) = {up, down};
    int main (int argc, char **argv)
    {
      struct job one, *job = &one;
      job->count = 0;
      job->data = &a;
      int *p = &a; /* é😀é😀é😀é😀é😀 */ *p += 1; p = &b; *p += 2;
      if (argc)
        steps[argc - 1] (job);
      return *job->data;
    }
    """


def fenced(text):
    return f"```text\n{text}\n```"


class Neovim(CommandTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        project = cls.folder / "a project é"
        cls.write("a project é/main.c", SOURCE)
        (project / "build").mkdir()
        rebuild = [GCC, *EMBED, "main.c", "-o", "build/app"]
        cls.execute(*rebuild, cwd=project)
        page = (HERE.parents[1] / "docs" / "editor.md").read_text()
        cls.write("init.lua", re.search(r"```lua\n(.*?)```", page, re.DOTALL)[1])
        scratch = {f"XDG_{kind}_HOME": str(cls.cache) for kind in ("CONFIG", "DATA", "STATE")}
        done = cls.execute("nvim", "--headless", "-n", "-i", "NONE", "-u", cls.folder / "init.lua",
                           "-c", f"luafile {HERE / 'editor.lua'}", cwd=project,
                           stdin=subprocess.DEVNULL,
                           env=scratch | {"PATH": f"{BUILD}:{os.environ['PATH']}",
                                          "LC_ALL": "C.UTF-8", "REBUILD": shlex.join(rebuild)})
        cls.seen = json.loads(done.stdout)
        if "failure" in cls.seen:
            raise AssertionError(cls.seen["failure"] + done.stderr)

    def test_hover_shows_the_set(self):
        self.assertEqual(self.seen["hover"], {
            "member": fenced("job->data -> {a}"), "assigned": fenced("p -> {a}"),
            "first": fenced("p -> {a}"), "second": fenced("p -> {b}"),
            "parameter": fenced("j -> {main::one}"),
            "element": fenced("steps[argc-1] -> {down, up}"), "number": "nothing"})

    def test_implementation_lists_the_targets(self):
        self.assertEqual(self.seen["implementation"], ["main.c:3 up", "main.c:4 do"])

    def test_references_are_the_writers_and_readers(self):
        self.assertEqual([place.split()[0] for place in self.seen["references"]],
                         ["main.c:3", "main.c:3", "main.c:4", "main.c:9"])

    def test_the_call_hierarchy_has_the_indirect_edges(self):
        self.assertEqual(self.seen["incoming"], ["main indirect 13"])
        self.assertEqual(self.seen["outgoing"], ["down indirect 13", "up indirect 13"])

    def test_an_edit_is_told_once_and_lines_are_followed(self):
        self.assertEqual(self.seen["moved"], fenced("job->data -> {a}") + "\n\n" + EDITED)
        self.assertEqual(self.seen["moved_implementation"], ["main.c:5 up", "main.c:6 do"])
        self.assertEqual(self.seen["edited"], EDITED)
        (message,) = self.seen["messages"]
        self.assertIn("main.c has been edited since the program was built", message)

    def test_a_rebuilt_program_is_loaded(self):
        self.assertEqual(self.seen["rebuilt"], fenced("job->data -> {b}"))


class Protocol(CommandTest):
    PROGRAM = ["main.c"]
    SOURCES = {"main.c": SOURCE}

    def start(self, program="a.out"):
        self.server = subprocess.Popen([LFCPA, "lsp", program, "--stdio"], cwd=self.folder,
                                       env=self.environment(), stdin=subprocess.PIPE,
                                       stdout=subprocess.PIPE)
        self.addCleanup(self.server.communicate, timeout=300)
        self.told = []

    def send(self, message):
        body = message if isinstance(message, bytes) else json.dumps(message).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def reply_to(self, message):
        self.send(message)
        while True:
            length = int(self.server.stdout.readline().split()[1])
            self.server.stdout.readline()
            reply = json.loads(self.server.stdout.read(length))
            if "id" in reply:
                return reply["error"]["code"] if "error" in reply else reply["result"]
            self.told.append(reply["params"]["message"])

    def ask(self, method, **parameters):
        return self.reply_to({"id": 1, "method": method, "params": parameters})

    def hover(self, line=13, character=16, uri=None):
        return self.ask("textDocument/hover", position={"line": line, "character": character},
                        textDocument={"uri": uri or (self.folder / "main.c").as_uri()})

    def test_mistakes_get_errors_and_the_server_goes_on(self):
        self.start()
        self.assertEqual(self.hover(), -32002)
        self.assertIn("capabilities", self.ask("initialize", rootUri=None))
        self.assertEqual(self.reply_to(b"{"), -32700)
        self.assertEqual(self.reply_to(b"[" * 100000 + b"]" * 100000), -32600)
        self.assertEqual(self.reply_to({"id": 1, "method": 7}), -32600)
        self.assertEqual(self.ask("textDocument/rename"), -32601)
        self.assertEqual(self.ask("textDocument/hover", position="here"), -32602)
        self.send({"method": "textDocument/didOpen", "params": {}})
        for nowhere in {"line": 999}, {"character": 99}, {"uri": "new:1"}, {"uri": "file:///%"}:
            self.assertIsNone(self.hover(**nowhere))
        self.assertEqual(self.hover()["contents"]["value"], fenced("job->data -> {a}"))
        self.assertIsNone(self.ask("shutdown"))
        self.send({"method": "exit"})
        self.assertEqual(self.server.wait(300), 0)

    def test_a_program_that_is_not_built_yet_is_waited_for(self):
        self.start("later")
        self.ask("initialize")
        self.assertIsNone(self.hover())
        self.assertIn("No such file", " ".join(self.told))
        self.build("later", "main.c")
        self.assertIsNotNone(self.hover())
        (self.folder / "later").unlink()
        self.assertIsNotNone(self.hover())
        self.assertIn("those of the last build", self.told[-1])

    def test_damage_to_the_saved_answers_is_mended(self):
        self.lfcpa("calls", "a.out")
        self.start()
        self.ask("initialize")
        self.hover(uri="untitled:1")
        for entry in (self.cache / "lfcpa").iterdir():
            entry.write_bytes(b"")
        self.assertEqual(self.hover()["contents"]["value"], fenced("job->data -> {a}"))

    def test_broken_framing_ends_it(self):
        self.assertIn("Content-Length", self.lfcpa("lsp", "a.out", input="hello\r\n\r\n",
                                                   status=USAGE).stderr)
