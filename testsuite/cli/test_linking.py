"""The command must find out what the linker did, or allow for all that it may have done.

Where a program prints what its pointer holds, the tests run it too.
"""

import random
import subprocess

from harness import BAD_INPUT, LFCPA
from linking import LINKERS, LinkTest

# In an open program `b` has escaped, so `unknown` stands for it.
OPEN = "a, unknown"
SHOW = 'printf ("%s\\n", p == &b ? "b" : "a");'
STACK_NOTE = '.section .note.GNU-stack, "", @progbits\n'


class Assembly(LinkTest):
    SOURCES = {
        "late.s": '.section .init_array, "aw"\n.quad setup\n' + STACK_NOTE,
        "nameless.s": '.text\n1: jmp setup\n.section .init_array, "aw"\n.quad 1b\n' + STACK_NOTE,
        "start.s": ".globl _start\n_start: call setup\ncall main\n" + STACK_NOTE,
        "slot.s": ".data\n.globl slot\nslot: .quad setup\n" + STACK_NOTE,
        "slot.c": """
            int a, b, *g = &a;
            void setup (void) { g = &b; }
            extern void (*slot) (void);
            int main (void) { slot ();
              return *g; /*@slot*/ }
            """,
        "inline.c": """
            void trampoline (void) { __asm__ volatile ("call hook" ::: "memory"); }
            """}

    def test_a_label_without_a_type_is_code_without_embed(self):
        for _ in self.linked("asm_notype.c", "asm_notype.s"):
            self.assert_runs("b")
            self.assert_answer("asm_notype.c:10", "p", OPEN, note="without embed: trampoline")

    def test_a_label_without_a_type_can_be_data(self):
        for _ in self.linked("slot.c", "slot.s"):
            self.assert_answer("@slot", "g", OPEN, note="without embed: slot")

    def test_assembly_registers_a_constructor(self):
        for _ in self.linked("dt_init.c", "late.s"):
            self.assert_runs("b")
            self.assert_answer("dt_init.c:8", "p", "a, b")

    def test_a_constructor_without_a_symbol(self):
        for _ in self.linked("dt_init.c", "nameless.s"):
            self.assert_runs("b")
            self.assert_answer("dt_init.c:8", "p", OPEN, note="without embed: code at 0x")

    def test_start_up_code_of_the_program_s_own(self):
        for _ in self.linked("dt_init.c", "start.s", "-nostartfiles"):
            self.assert_answer("dt_init.c:8", "p", OPEN, note="without embed: _start")
        self.link("dt_init.c", "start.s", "-nostartfiles", "-s")
        self.assert_answer("dt_init.c:8", "p", OPEN, note="what runs before main")
        self.assert_answer("dt_init.c:8", "p", "a", "--closed")

    def test_inline_assembly_names_a_function_of_another_unit(self):
        for _ in self.linked("asm_notype.c", "inline.c"):
            self.assert_answer("asm_notype.c:10", "p", "a, b")


class LinkerOptions(LinkTest):
    SOURCES = {
        "member.c": f"""
            #include <stdio.h>
            int a, b, *pair[2] = {{ &a, &a }};
            extern int *second;
            int main (void) {{ second = &b;
              int *p = ((int *volatile *) pair)[1];
              {SHOW} /*@member*/ }}
            """,
        "weak.c": "__attribute__ ((weak)) void handler (void) {}",
        "strong.c": "void handler (void) {}"}

    def test_defsym_and_provide_make_aliases(self):
        for how in "-Wl,--defsym,handler=default_handler", "provide.ld":
            for _ in self.linked("defsym.c", how):
                self.assert_runs("b")
                self.assert_answer("defsym.c:10", "p", "b")
        self.link("defsym.c", "provide.ld", "-s")
        self.assert_answer("defsym.c:10", "p", OPEN, note="at least: handler")

    def test_defsym_displaces_a_definition(self):
        for unit in "weak.c", "strong.c":
            for _ in self.linked("defsym.c", unit, "-Wl,--defsym,handler=default_handler"):
                self.assert_runs("b")
                self.assert_answer("defsym.c:10", "p", "a, b", note="as after --defsym")

    def test_defsym_names_part_of_a_variable(self):
        unit = self.compile("member.c", "-O0", "-fno-pie")
        for _ in self.linked(unit, "-no-pie", "-Wl,--defsym,second=pair+8"):
            self.assert_runs("b")
            self.assert_answer("@member", "p", "b")

    def test_init_runs_before_main_and_fini_after(self):
        for _ in self.linked("dt_init.c", "-Wl,-init,setup"):
            self.assert_runs("b")
            self.assert_answer("dt_init.c:8", "p", "b")
        self.link("dt_init.c", "-Wl,-init,setup", "-s")
        self.assert_answer("dt_init.c:8", "p", OPEN, note="a constructor or destructor")
        self.link("dt_init.c", "-Wl,-fini,setup")
        self.assert_answer("dt_init.c:8", "p", "a")
        self.assert_answer("dt_init.c:4", "g", "a")

    def test_an_entry_point_at_address_0(self):
        unit = self.compile("bm.c", "-ffunction-sections", "-fno-pie")
        self.write("zero.ld", "SECTIONS { .text 0 : { *(.text.reset) *(.text*) }\n"
                              "/DISCARD/ : { *(.eh_frame) } }")
        for _ in self.linked(unit, "-nostdlib", "-static", "-Wl,-e,reset,--build-id=none",
                             "-Tzero.ld"):
            self.assertRegex(self.execute("readelf", "-h", "a.out").stdout, r"address: +0x0\n")
            self.assert_answer("bm.c:6", "p", "a")


class Overrides(LinkTest):
    SOURCES = {
        "common.c": f"""
            #include <stdio.h>
            int a, b, *config;
            int main (void) {{ int *p = config;
              {SHOW} /*@common*/ }}
            """,
        "weak_get.c": "extern int a; __attribute__ ((weak)) int *get (void) { return &a; }",
        "private.c": """
            extern int a;
            __attribute__ ((visibility ("hidden"))) int *get (void) { return &a; }
            int *use (void) { int *q = get ();
              return q; /*@private*/ }
            __attribute__ ((constructor)) static void start (void) { use (); }
            """}

    def test_weak_data_lost_to_a_unit_without_embed(self):
        board = self.compile("weak_data_board.c", embed=False)
        for _ in self.linked("weak_data.c", board):
            self.assert_runs("b")
            self.assert_answer("weak_data.c:7", "p", "a, unknown", note="board.c): config")
            self.assert_answer("weak_data.c:7", "p", "a, unknown", "--closed", note="config")

    def test_hidden_weak_data_may_have_lost(self):
        board = self.compile("weak_data_board.c", embed=False)
        for _ in self.linked(self.compile("weak_data.c", "-fvisibility=hidden"), board):
            self.assert_answer("weak_data.c:7", "p", "a, unknown", note="(weak_data_board.c)")

    def test_a_stripped_file_does_not_say_who_won(self):
        self.link("weak_data.c", self.compile("weak_data_board.c", embed=False), "-s")
        self.assert_answer("weak_data.c:7", "p", "a, unknown", note="defines config")
        self.assert_answer("weak_data.c:7", "p", "a", "--closed")

    def test_weak_data_that_nothing_overrides_is_believed(self):
        for _ in self.linked("weak_data.c"):
            self.assert_answer("weak_data.c:7", "p", "a")
        self.build("a.out", "weak_data.c", "-flto")
        self.assert_answer("weak_data.c:7", "p", "a")

    def test_a_common_symbol_lost(self):
        board = self.compile("weak_data_board.c", embed=False)
        for _ in self.linked(self.compile("common.c", "-fcommon"), board):
            self.assert_runs("b")
            self.assert_answer("@common", "p", "null, unknown", note="board.c): config")

    def test_weaken_symbol(self):
        self.execute("objcopy", "--weaken-symbol=get", self.compile("get.c"), "weakened.o")
        for _ in self.linked("usemock.c", "weakened.o", "mock.c"):
            self.assert_runs("b")
            self.assert_answer("usemock.c:7", "p", "a, b", note="several units define 'get'")
        for _ in self.linked("usemock.c", "weakened.o", self.compile("mock.c", embed=False)):
            self.assert_answer("usemock.c:7", "p", "a, unknown", note="defines a, get")
        self.link("usemock.c", "weak_get.c", "mock.c")
        self.assert_answer("usemock.c:7", "p", "b")

    def test_localize_hidden(self):
        self.execute("objcopy", "--localize-hidden", self.compile("private.c"), "localized.o")
        for _ in self.linked("usemock.c", "localized.o", "mock.c"):
            self.assert_runs("b")
            self.assert_answer("usemock.c:7", "p", "a, b", note="several units define 'get'")
            self.assert_answer("@private", "q", "a", note="several units define 'get'")
        for _ in self.linked("usemock.c", "localized.o", self.compile("mock.c", embed=False)):
            self.assert_answer("usemock.c:7", "p", "a, unknown", note="(mock.c): get")


class Wraps(LinkTest):
    SOURCES = {
        "real.c": """
            extern int b;
            int *__real_get (void);
            int *__wrap_get (void) { int *q = __real_get ();
              return q ? &b : &b; /*@real*/ }
            """,
        "own.c": f"""
            #include <stdio.h>
            int a, b;
            int *get (void) {{ return &a; }}
            int main (void) {{ int *p = get ();
              {SHOW} /*@own*/ }}
            """,
        "harness.c": """
            void setup (void);
            int __real_main (void);
            int __wrap_main (void) { setup (); return __real_main (); }
            """}

    def test_a_wrapper_alone_proves_nothing(self):
        for flags, printed in ([], "a"), (["-Wl,--wrap=get"], "b"):
            for _ in self.linked("wrap2.c", "get.c", *flags):
                self.assert_runs(printed)
                self.assert_answer("wrap2.c:8", "p", "a, b", note="were linked with --wrap")

    def test_kept_relocations_decide(self):
        for flags, printed in ([], "a"), (["-Wl,--wrap=get"], "b"):
            for _ in self.linked("wrap2.c", "get.c", "-Wl,--emit-relocs", *flags):
                self.assert_answer("wrap2.c:8", "p", printed)

    def test_a_use_of_the_real_function_decides(self):
        for _ in self.linked("usemock.c", "get.c", "real.c", "-Wl,--wrap=get"):
            self.assert_answer("usemock.c:7", "p", "b")
            self.assert_answer("@real", "q", "a")

    def test_a_wrapper_that_was_collected_was_not_used(self):
        wrapper = self.compile("real.c", "-ffunction-sections")
        for _ in self.linked("usemock.c", "get.c", wrapper, "-Wl,--gc-sections"):
            self.assert_answer("usemock.c:7", "p", "a")

    def test_lld_wraps_within_a_unit(self):
        for linker in self.linked(self.compile("own.c", "-O0"), "real.c", "-Wl,--wrap=get"):
            self.assert_runs("b" if linker == "lld" else "a")
            if linker == "lld":
                self.assert_answer("@own", "p", "a, b", note="were linked with --wrap")
            else:
                self.assert_answer("@own", "p", "a")

    def test_main_can_be_wrapped(self):
        for _ in self.linked("dt_init.c", "harness.c", "-Wl,--wrap=main"):
            self.assert_runs("b")
            self.assert_answer("dt_init.c:8", "p", "a, b")


class Libraries(LinkTest):
    SOURCES = {
        "old.c": """
            __asm__ (".symver former, api@V1");
            int former (int *), x;
            int main (void) { return former (&x); }
            """,
        "new.c": "int api (int *), x; int main (void) { return api (&x); }",
        "first.c": """
            int one, *shared;
            __attribute__ ((constructor)) static void first (void) { shared = &one; }
            """,
        "second.c": """
            extern int *shared;
            int two;
            __attribute__ ((constructor (101))) static void second (void) { shared = &two; }
            int main (void) { return *shared; /*@order*/ }
            """}
    WITH = ("--with", "libs.so")

    def library(self, source, *flags, linker="bfd", compiled=()):
        self.link("-shared", self.compile(source, "-fPIC", *compiled), *flags, output="libs.so",
                  linker=linker)

    def test_each_version_of_a_symbol_is_exported(self):
        for linker in LINKERS:
            for flags in [], ["-s"]:
                self.library("symver.c", "-Wl,--version-script=symver.map", *flags, linker=linker)
                for line in 3, 4, 7:
                    found, said = self.ask(f"symver.c:{line}", "p", program="libs.so")
                    self.assertEqual((found, bool(said)), ("unknown", bool(flags)), (linker, said))

    def test_a_program_gets_the_version_that_it_asks_for(self):
        for linker in LINKERS:
            self.library("symver.c", "-Wl,--version-script=symver.map", linker=linker)
            self.link("new.c", "libs.so", linker=linker)
            self.assert_answer("symver.c:4", "p", "x", *self.WITH)
            self.assert_answer("symver.c:3", "p", "not reached", *self.WITH)
            self.link("old.c", "libs.so", linker=linker)
            self.assert_answer("symver.c:3", "p", "unknown", *self.WITH)
            self.assert_answer("symver.c:4", "p", "not reached", *self.WITH)

    def test_assembly_asks_for_a_version_within_the_program(self):
        for _ in self.linked("symver_main.c", "symver.c", "-Wl,--version-script=symver.map"):
            self.assert_runs("b")
            self.assert_answer("symver_main.c:10", "p", "b, unknown, x")

    def test_a_library_s_own_uses_are_preempted_only_through_relocations(self):
        protected = ("-fvisibility=protected",)
        for linker in LINKERS:
            for flags, compiled, printed in (
                    ([], (), "mine"), (["-Wl,-Bsymbolic-functions"], (), "libv"),
                    (["-Wl,-Bsymbolic"], (), "libv"), ([], protected, "libv"),
                    ([], ("-fno-semantic-interposition",), "libv")):
                self.library("sym_lib.c", *flags, linker=linker, compiled=compiled)
                self.link("sym_main.c", "libs.so", linker=linker)
                self.assert_runs(printed)
                self.assert_answer("sym_main.c:7", "p", printed, *self.WITH)

    def test_a_variable_that_both_define_is_the_program_s(self):
        self.write("both.c", """
            int lost, *both = &lost;
            int read_it (void) { return *both; /*@both*/ }
            """)
        self.write("winner.c", """
            int won, *both = &won, read_it (void);
            int main (void) { return read_it (); }
            """)
        self.library("both.c")
        for _ in self.linked("winner.c", "libs.so"):
            self.assert_answer("@both", "both", "won", *self.WITH)

    def test_a_library_s_constructors_come_first(self):
        self.library("first.c")
        for _ in self.linked("second.c", "libs.so"):
            self.assert_answer("@order", "shared", "two", *self.WITH)

    def test_a_library_with_the_section_that_is_not_named_gets_a_note(self):
        (self.folder / "lib").mkdir()
        self.link("-shared", self.compile("get.c", "-fPIC"), "-Wl,-soname,libget.so.1",
                  output="lib/libget.so.1")
        self.link("usemock.c", "lib/libget.so.1", "-Wl,-rpath,$ORIGIN/lib")
        self.assert_answer("usemock.c:7", "p", "unknown", note="--with lib/libget.so.1 makes it")
        self.assert_answer("usemock.c:7", "p", "a", "--with", "lib/libget.so.1")
        self.link("usemock.c", "lib/libget.so.1")
        self.assert_answer("usemock.c:7", "p", "unknown")
        self.assertIn("--with lib/libget.so.1",
                      self.lfcpa("calls", "a.out", "--no-cache",
                                 env={"LD_LIBRARY_PATH": "lib"}).stderr)
        self.link("-shared", self.compile("get.c", "-fPIC", embed=False), output="libplain.so")
        self.link("usemock.c", "libplain.so")
        self.assert_answer("usemock.c:7", "p", "unknown")


class Stripping(LinkTest):
    def split(self, *flags):
        self.link("defsym.c", "provide.ld", *flags)
        self.execute("objcopy", "--only-keep-debug", "a.out", "a.debug")
        self.execute("objcopy", "--strip-all", "--add-gnu-debuglink=a.debug", "a.out")

    def test_the_symbols_come_from_the_separate_debug_file(self):
        for build_id in "sha1", "none":
            self.split(f"-Wl,--build-id={build_id}")
            self.assert_answer("defsym.c:10", "p", "b")
            self.link("dt_init.c", f"-Wl,--build-id={build_id}", output="a.debug")
            self.assert_answer("defsym.c:10", "p", OPEN, note="stripped")

    def test_the_section_can_come_from_there_too(self):
        self.split()
        self.execute("objcopy", "--remove-section=.lfcpa*", "a.out")
        self.assert_answer("defsym.c:10", "p", "b")

    def test_the_debug_file_is_not_the_program(self):
        self.split()
        self.assert_fails(["calls", "a.debug"], BAD_INPUT, "is a separate debug file")

    def test_llvm_strip_is_named_as_the_cause(self):
        self.link("dt_init.c")
        self.execute("llvm-strip", "a.out", "-o", "dropped")
        self.assert_fails(["calls", "dropped"], BAD_INPUT, "llvm-strip", "--keep-section=.lfcpa")
        self.execute("llvm-strip", "--keep-section=.lfcpa", "--keep-section=.lfcpa.marks", "a.out")
        self.assert_answer("dt_init.c:8", "p", "a")


class DamagedFiles(LinkTest):
    def test_any_damage_to_a_linked_file_is_read_or_refused(self):
        self.link("-shared", self.compile("symver.c", "-fPIC"), self.compile("wrap2.c", "-fPIC"),
                  "-Wl,--version-script=symver.map,--emit-relocs", linker="lld")
        whole = (self.folder / "a.out").read_bytes()
        chance = random.Random(1)
        statuses = set()
        for _ in range(150):
            damaged = bytearray(whole)
            for _ in range(6):
                damaged[chance.randrange(len(whole))] = chance.choice([0, 1, 8, 0x80, 0xff])
            (self.folder / "damaged").write_bytes(damaged)
            statuses.add(subprocess.run([LFCPA, "calls", "--no-cache", self.folder / "damaged"],
                                        timeout=300, capture_output=True).returncode)
        self.assertEqual(statuses, {0, BAD_INPUT})
