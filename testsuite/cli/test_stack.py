"""`lfcpa stack`, against the stack that programs really use. testsuite/firmware does so on Arm."""

import json
from typing import Any

from harness import BAD_INPUT, EMBED, GCC, NOT_FOUND, USAGE, CommandTest

OVER_LIMIT = 6
FRAMES = """
    #define KEEP __attribute__ ((noinline))
    #define USE(n) volatile char used[n]; for (int i = 0; i < n; i++) used[i] = 0
    extern volatile int sink;
    """
# It is built without the plugin, and prints how deep `main`'s second run goes.
MEASURE = """
    #include <stdio.h>
    #include <string.h>
    #include <ucontext.h>
    volatile int sink;
    int __real_main (void);
    static char stack[1 << 16], *top;
    static void run (void)
    {
      __asm__ volatile ("mov %%rsp, %0" : "=r" (top));
      __real_main ();
      sink = 0;
    }
    int __wrap_main (void)
    {
      ucontext_t here, there;
      getcontext (&there);
      there.uc_stack.ss_sp = memset (stack, 0xa5, sizeof stack);
      there.uc_stack.ss_size = sizeof stack;
      there.uc_link = &here;
      makecontext (&there, run, 0);
      swapcontext (&here, &there);
      printf ("%td", top - (stack + strspn (stack, "\\xa5")));
      return 0;
    }
    """


class StackTest(CommandTest):
    def program(self, text: str, *flags: str, name: str = "t.c") -> None:
        self.write("frames.h", FRAMES)
        self.write("sink.c", "volatile int sink;")
        self.write(name, text)
        self.build("a.out", "-w", "-include", "frames.h", *flags, name, "-xc", "sink.c")

    def stacks(self, *options: str) -> dict[str, Any]:
        return {stack["name"]: stack for stack in self.json("stack", "a.out", *options)["stacks"]}

    def main(self, *options: str) -> Any:
        stack = self.stacks(*options)["main"]
        self.assertEqual(sum(step["bytes"] for step in stack["path"]), stack["bytes"])
        return stack

    def assert_causes(self, expected: list[tuple[str, str]], *options: str) -> Any:
        stack = self.main(*options)
        self.assertEqual([(cause["kind"], cause["help"]) for cause in stack["causes"]],
                         [(kind, self.fill(option)) for kind, option in expected])
        self.assertEqual(stack["at_least"], bool(expected))
        return stack


class Measured(StackTest):
    """Each program takes its deepest path, so its bound is what it uses, but for padding."""

    SOURCES = {"measure.c": MEASURE, "frames.h": FRAMES}

    def check(self, text: str, *options: str, name: str = "t.c", slack: int = 48,
              levels: tuple[str, ...] = ("-O0", "-O2")) -> None:
        if "x86_64" not in self.execute(GCC, "-dumpmachine").stdout:
            self.skipTest("the stack pointer is read on x86-64 only")
        if not (self.folder / "measure.o").exists():
            self.build("measure.o", "-c", "measure.c", embed=False)
        self.write(name, text)
        for level in levels:
            with self.subTest(level=level):
                self.build("a.out", "-w", "-include", "frames.h", *level.split(), name,
                           "measure.o", "-Wl,--wrap=main,-u,main")
                mark = int(self.execute("./a.out").stdout)
                stack = self.assert_causes([], "--closed", *options)
                self.assertLessEqual(mark, stack["bytes"], stack["path"])
                self.assertLessEqual(stack["bytes"], mark + slack, stack["path"])

    def test_a_helper_is_charged_for_its_own_callback(self) -> None:
        self.check("""
            struct job { void (*run) (void); };
            KEEP static void small (void) { USE (100); }
            KEEP static void large (void) { USE (2000); }
            KEEP static void helper (struct job *job) { job->run (); sink++; }
            static void inlined (struct job *job) { helper (job); sink++; }
            KEEP static void deep (void) { USE (3000); inlined (&(struct job) { small }); sink++; }
            KEEP static void flat (void) { inlined (&(struct job) { large }); sink++; }
            int main (void) { deep (); flat (); return 0; }
            """, levels=("-O0", "-O2", "-O3", "-Os", "-O2 -flto", "-O2 -flto -flto-partition=max",
                         "-O2 -fPIC -fno-plt", "-O2 -mcmodel=large"))

    def test_a_leaf_uses_the_red_zone(self) -> None:
        self.check("int main (void) { USE (112); return 0; }")

    def test_a_tail_call_frees_the_frame(self) -> None:
        self.check("""
            KEEP void last (void) { USE (700); }
            void (*volatile next) (void) = last;
            KEEP void first (void) { { USE (500); } next (); }
            int main (void) { first (); return 0; }
            """)

    def test_tail_calls_in_a_cycle_are_no_recursion(self) -> None:
        self.check("""
            int odd (int);
            KEEP int even (int n) { { USE (300); } return n ? odd (n - 1) : 1; }
            KEEP int odd (int n) { { USE (600); } return n ? even (n - 1) : 0; }
            int main (void) { sink = even (sink + 10); return 0; }
            """, levels=("-O2",))

    def test_calls_on_two_lines_that_become_one_instruction(self) -> None:
        self.check("""
            KEEP static void small (void) { USE (100); }
            KEEP static void large (void) { USE (900); }
            void (*volatile a) (void) = small, (*volatile b) (void) = large;
            KEEP static void either (int which)
            {
              if (which)
                a ();
              else
                b ();
              sink++;
            }
            int main (void) { either (sink); either (!sink); either (0); return 0; }
            """, levels=("-Os", "-O2"))

    def test_identical_functions_that_share_one_body(self) -> None:
        self.check("""
            KEEP static void small (void) { USE (100); }
            KEEP static void large (void) { USE (900); }
            void (*volatile a) (void) = small, (*volatile b) (void) = large;
            KEEP static void one (void (*f) (void)) { f (); sink++; sink++; }
            KEEP static void two (void (*f) (void)) { f (); sink++; sink++; }
            KEEP void six (void (*f) (void)) { two (f); sink--; sink--; }
            KEEP void ten (void (*f) (void)) { two (f); sink--; sink--; }
            int main (void) { one (a); six (a); ten (b); return 0; }
            """, levels=("-O2", "-Os", "-O2 -flto"))

    def test_a_part_that_is_split_off(self) -> None:
        self.check("""
            KEEP static void large (void) { USE (900); }
            void (*volatile a) (void) = large;
            void guarded (int go, void (*f) (void))
            {
              if (__builtin_expect (!go, 1))
                return;
              f (), f (), f (), f (), f (), f (), f (), f (), f (), f (), f (), f (), sink++;
            }
            int main (void) { guarded (sink, a); guarded (!sink, a); guarded (sink, a); }
            """, levels=("-O2",))

    def test_bounded_recursion(self) -> None:
        self.check("""
            KEEP static void leaf (void) { USE (400); }
            static void walk (int depth, void (*visit) (void));
            KEEP static void step (int depth) { USE (50); walk (depth - 1, leaf); sink++; }
            KEEP static void walk (int depth, void (*visit) (void))
            {
              USE (200);
              depth > 1 ? step (depth) : visit ();
              sink++;
            }
            int main (void) { walk (sink + 9, 0); return 0; }
            """, "--recursion", "walk=9")

    def test_virtual_calls_thunks_and_lambdas(self) -> None:
        self.check("""
            struct Left { virtual void left () { sink++; } long x; };
            struct Right { virtual void right () { sink--; } };
            template <class F> KEEP void apply (F f) { USE (300); f (); sink++; }
            struct Both : Left, Right
            {
              void right () override
              {
                void (*volatile plain) () = [] { USE (800); };
                apply ([&] { plain (); sink++; });
                sink++;
              }
            };
            int main () { Both both; Right *volatile r = &both; r->right (); return 0; }
            """, name="t.cc", levels=("-O0 -fno-exceptions", "-O2", "-O2 -flto"))

    def test_a_call_in_assembly_and_arguments_on_the_stack(self) -> None:
        self.check("""
            struct big { long words[40]; };
            KEEP long take (struct big b) { USE (200); return b.words[sink]; }
            __attribute__ ((used)) void hidden (void) { struct big b = { 1 }; sink = take (b); }
            __attribute__ ((naked)) void stub (void)
            {
              __asm__ ("push %rax; call hidden; pop %rax; ret");
            }
            int main (void) { stub (); return 0; }
            """, "--frame", "stub=16")


class AtLeast(StackTest):
    def test_recursion(self) -> None:
        self.program("""
            KEEP void walk (int n) { USE (100); if (n) walk (n - 1); sink++; }
            int main (void) { walk (sink); return 0; }
            """)
        once = self.assert_causes([("recursion", "--recursion walk=TIMES")])
        often = self.assert_causes([], "--recursion", "walk=1000000")
        self.assertEqual(often["bytes"] - once["bytes"], 999999 * once["path"][1]["frame"])

    def test_a_bound_does_not_cover_another_cycle(self) -> None:
        self.program("""
            void outer (int);
            KEEP void inner (int n) { if (n & 1) inner (n / 2); if (n) outer (n - 1); sink++; }
            KEEP void outer (int n) { inner (n); sink++; }
            int main (void) { outer (sink); return 0; }
            """)
        self.assert_causes([("recursion", "--recursion inner=TIMES")], "--recursion", "outer=3")
        self.assert_causes([], "--recursion", "inner=3")

    def test_a_frame_of_variable_size(self) -> None:
        self.program("""
            KEEP void vary (int n) { USE (n); }
            int main (void) { vary (sink); return 0; }
            """)
        self.assert_causes([("variable frame", "--frame vary=BYTES")])
        last = self.assert_causes([], "--frame", "vary=0x400")["path"][-1]
        self.assertEqual((last["bytes"], last["given"]), (1024, True))

    def test_assembly_that_pushes(self) -> None:
        self.program("""
            KEEP void pushes (void) { __asm__ ("push %rax; pop %rax"); }
            KEEP void reads (void) { __asm__ ("1: mov %%rsp, %0; jz 1b" : "=r" (*(long *) 8)); }
            const char *volatile text;
            int main (void) { pushes (), reads (), text = "a; call b; c"; return 0; }
            """)
        self.assert_causes([("assembly", "--frame pushes=BYTES")])
        self.assert_causes([], "--frame", "pushes=16")

    def test_an_unknown_target(self) -> None:
        self.program("""
            int main (void)
            {
              ((void (*) (void)) 0x1000) (); /*@fixed*/
              return 0;
            }
            """)
        least = self.assert_causes([("unknown target", "--call @fixed=BYTES")])
        for place in "@fixed", "main":
            given = self.assert_causes([], "--call", f"{place}=500")
            self.assertEqual(given["bytes"], least["bytes"] + 500)

    def test_library_code_and_its_callbacks(self) -> None:
        self.program("""
            #include <stdlib.h>
            static int compare (const void *a, const void *b) { USE (600); return 0; }
            __int128 wide;
            int main (void) { wide /= sink; qsort (&wide, 2, 8, compare); return 0; }
            """, "-O0")
        self.assert_causes([("no frame size", "--frame __divti3=BYTES"),
                            ("no frame size", "--frame qsort=BYTES")])
        path = self.assert_causes([], "--frame", "__divti3=64", "--frame", "qsort=300")["path"]
        self.assertEqual([step["function"] for step in path], ["main", "qsort", "compare"])

    def test_a_weak_function_that_lost_to_code_without_embed(self) -> None:
        self.write("board.c", "void hook (void) {}")
        self.build("board.o", "-c", "board.c", embed=False)
        source = """
            __attribute__ ((weak)) void hook (void) { USE (900); }
            int main (void) { hook (); return 0; }
            """
        self.program(source, "board.o")
        self.assert_causes([("no frame size", "--frame hook=BYTES")], "--closed")
        self.program(source, "board.c")
        self.assertLess(self.assert_causes([])["bytes"], 100)

    def test_start_up_code_and_vectors_in_assembly(self) -> None:
        self.write("start.s", """
            .section .isr_vector, "a"
            .quad reset, uart, spare
            .text
            .globl reset
            reset: call main
            .weak uart, spare
            .set uart, ignore
            .set spare, ignore
            ignore: jmp ignore
            .section .note.GNU-stack, "", %progbits
            """)
        self.program("""
            void uart (void) { USE (300); }
            int main (void) { USE (500); return 0; }
            """, "start.s", "-nostdlib", "-static", "-Wl,-e,reset")
        nested = self.json("stack", "a.out", "--closed")["nested"]
        self.assertEqual(len(nested["causes"]), 2)
        answer = self.json("stack", "a.out", "--closed", "--frame=reset=8", "--frame=ignore=4")
        main, reset, uart, _ = answer["stacks"]
        self.assertEqual((reset["kind"], uart["kind"], uart["name"]), ("reset", "handler", "uart"))
        self.assertEqual((answer["nested"]["bytes"], answer["nested"]["at_least"]),
                         (main["bytes"] + uart["bytes"] + 12, False))

    def test_link_time_optimization_without_the_plugin(self) -> None:
        self.write("t.c", "int main (void) { return 0; }")
        self.build("t.o", "-c", "-flto", "t.c")
        self.build("a.out", "-flto", "t.o", embed=False)
        self.assert_causes([("no frame size", "--frame main=BYTES")])
        self.assertIn("give the link the plugin's flags", self.lfcpa("stack", "a.out").stderr)


class Command(StackTest):
    SOURCES = {
        "threads.c": """
            #include <pthread.h>
            #include <signal.h>
            volatile int sink;
            static void small (void) { volatile char b[100]; b[sink] = 0; }
            static void large (void) { volatile char b[2000]; b[sink] = 0; }
            static void *work (void *job) { ((void (*) (void)) job) (); /*@job*/ return 0; }
            static void caught (int number) { sink = number; }
            int main (void)
            {
              pthread_t thread;
              pthread_create (&thread, 0, work, small); /*@small*/
              pthread_create (&thread, 0, work, large); /*@large*/
              signal (SIGINT, caught);
            }
            """}
    PROGRAM = ("threads.c",)
    SIZES = ("--frame", "pthread_create=64", "--frame", "signal=64")

    def test_each_thread_has_its_own_argument(self) -> None:
        stacks = self.json("stack", "a.out")["stacks"]
        self.assertEqual([(stack["kind"], stack["path"][-1]["function"]) for stack in stacks[1:]],
                         [("thread", "large"), ("thread", "small"), ("handler", "caught")])
        text = self.lfcpa("stack", "a.out").stdout
        self.assertRegex(text, self.fill(
            rf"thread work, started at @large: {stacks[1]['bytes']} bytes\n +\d+  work\n"
            r" +\d+  large  @job, through a pointer\n"))
        self.assertIn(self.fill("@small: pthread_create has no frame size; give --frame"), text)

    def test_what_interrupts_push(self) -> None:
        plain = self.json("stack", "a.out")
        more = self.json("stack", "a.out", "--interrupt-frame", "100", "--switch-frame", "20")
        self.assertEqual([b["bytes"] - a["bytes"] for a, b in zip(plain["stacks"], more["stacks"])],
                         [0, 120, 120, 100])
        self.assertEqual(more["nested"]["bytes"],
                         more["stacks"][0]["bytes"] + more["stacks"][-1]["bytes"])

    def test_the_limit(self) -> None:
        deepest = self.json("stack", "a.out")["stacks"][1]["bytes"]
        self.lfcpa("stack", "a.out", *self.SIZES, "--limit", deepest)
        self.lfcpa("stack", "a.out", *self.SIZES, "--limit", "500", "--limit", f"work={deepest}")
        done = self.lfcpa("stack", "a.out", *self.SIZES, "--limit", deepest - 1, "--json",
                          status=OVER_LIMIT)
        self.assertIn(f"thread work needs {deepest} bytes, over the limit", done.stderr)
        self.assertEqual(len(json.loads(done.stdout)["stacks"]), 4)
        done = self.lfcpa("stack", "a.out", "--limit", "99999", status=OVER_LIMIT)
        self.assertRegex(done.stderr, r"main needs at least \d+ bytes, and may be over the limit")

    def test_mistakes_in_options(self) -> None:
        self.assert_fails(["stack", "a.out", "--limit", "wrok=1"], NOT_FOUND, "'wrok'", "work")
        for option, value in (("--limit", "-1"), ("--limit", "1k"), ("--frame", "12"),
                              ("--frame", "f="), ("--recursion", "f=0"), ("--call", "=1"),
                              ("--switch-frame", "99999999999")):
            self.assert_fails(["stack", "a.out", f"{option}={value}"], USAGE, option + " takes")
        self.assertIn("'sinal' matches no function on any stack; nearest: signal",
                      self.lfcpa("stack", "a.out", "--frame", "sinal=1").stderr)

    def test_a_stripped_program_and_an_object(self) -> None:
        self.execute("strip", "a.out", "-o", "stripped")
        self.build("threads.o", "-c", "threads.c")
        for program in "stripped", "threads.o":
            self.assertEqual(self.json("stack", program)["stacks"],
                             self.json("stack", "a.out")["stacks"])

    def test_damaged_or_newer_records_are_refused(self) -> None:
        self.execute("objcopy", "--dump-section", ".lfcpa.frames=frames", "a.out", "copy")
        frames = (self.folder / "frames").read_bytes()
        for changed, cause in ((frames[:-3], "is truncated"),
                               (frames.replace(b"frames 1", b"frames 2"), "has version 2"),
                               (frames.replace(b"large", b"lurge"), "checksum")):
            (self.folder / "changed").write_bytes(changed)
            self.execute("objcopy", "--update-section", ".lfcpa.frames=changed", "a.out", "bad")
            self.assert_fails(["stack", "bad"], BAD_INPUT, "bad: the .lfcpa.frames section", cause)

    def test_gcc_s_own_figures_are_left_as_they_are(self) -> None:
        for name, flags in ("plain", []), ("ours", EMBED):
            self.execute(GCC, "-O2", "-fstack-usage", "-c", "threads.c", *flags, "-o", name + ".o")
        self.assertEqual((self.folder / "ours.su").read_text(),
                         (self.folder / "plain.su").read_text())
