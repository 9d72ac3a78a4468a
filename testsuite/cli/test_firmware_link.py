"""Interrupt vectors, gathered tables and naked functions, in programs linked from `embed`."""

from harness import BAD_INPUT
from linking import LinkTest

BARE = ("-nostdlib", "-static", "-Wl,-e,reset")
STACK_NOTE = '.section .note.GNU-stack, "", %progbits\n'
ARM = "arm-linux-gnueabihf-"


class Interrupts(LinkTest):
    SOURCES = {
        "board.c": """
            void (*volatile next) (void);
            static void on_rx (void) {}
            void uart_isr (void) { next = on_rx; }
            int a, b, *own;
            int main (void)
            {
              own = &a, own = &b;
              next = 0;
              while (!next) continue;
              next (); /*@wait*/
              return *own;
            }
            void reset (void) { main (); }
            """,
        "vectors.c": """
            void reset (void), uart_isr (void);
            __attribute__ ((section (SECTION))) void (*const table[]) (void) = { reset, uart_isr };
            """,
        "attribute.c": """
            void uart_isr (void);
            __attribute__ ((interrupt)) void handler (void *frame) { uart_isr (); }
            """,
        "section.s": '.section .isr_vector, "a"\n.quad 0x20001000, reset, uart_isr\n' + STACK_NOTE,
        "text.s": ".text\n.balign 8\n.quad 0x20001000, reset, 0, uart_isr\n" + STACK_NOTE,
        "named.s": ".section .rodata\n.balign 8\n__Vectors: .quad uart_isr\n" + STACK_NOTE,
        "stub.s": '.section .vectors, "a"\n.quad reset, stub\n.text\nstub: jmp uart_isr\n'
                  + STACK_NOTE}

    def assert_interrupted(self):
        self.assert_answer("@wait", "next", "null, on_rx")
        self.assert_answer("@wait", "own", "b")

    def test_without_a_table_nothing_interrupts(self):
        self.link("board.c", *BARE)
        self.assert_answer("@wait", "next", "null")

    def test_the_user_names_a_handler(self):
        self.link("board.c", *BARE)
        self.assert_set("@wait", "next", "null")
        self.assert_set("@wait", "next", "null, on_rx", "--interrupt", "uart_isr")
        self.assert_answer("@wait", "next", "null", "--interrupt", "uart_irs",
                           note="'uart_irs' matches no function of the program; nearest: uart_isr")

    def test_a_table_in_c(self):
        for section in ".isr_vector", ".boot":
            for _ in self.linked("board.c", self.compile("vectors.c", f'-DSECTION="{section}"'),
                                 *BARE):
                self.assert_interrupted()

    def test_a_table_in_assembly(self):
        for table in "section.s", "text.s", "named.s":
            for _ in self.linked("board.c", table, *BARE):
                self.assert_interrupted()

    def test_a_table_in_assembly_makes_entry_points(self):
        for _ in self.linked("bm.c", "vec.s", *BARE):
            self.assert_answer("bm.c:2", "g", "a, b")

    def test_a_handler_in_assembly_can_call_anything_at_any_time(self):
        for flags in [], ["-s"]:
            self.link("board.c", "stub.s", *BARE, *flags)
            found, said = self.ask("@wait", "next")
            self.assertEqual(found, "null, on_rx, unknown")
            self.assertIn("stripped" if flags else "without embed: stub", said)

    def test_constants_in_the_code_s_section_are_no_vectors(self):
        self.write("drivers.c", """
            int port;
            static void start (int *p) { *p = 1; /*@start*/ }
            void (*const drivers[]) (int *) = { start, start };
            void reset (int which) { drivers[which] (&port); }
            """)
        self.write("flash.ld", "SECTIONS { .text 0x10000 : { *(.text*) *(.rodata*) } }")
        self.link(self.compile("drivers.c", "-fno-pie"), "-Tflash.ld", *BARE)
        self.assert_answer("@start", "p", "port")

    def test_the_interrupt_attribute(self):
        for _ in self.linked("board.c", self.compile("attribute.c", "-mgeneral-regs-only"), *BARE):
            self.assert_interrupted()

    def test_thumb_addresses_in_either_byte_order(self):
        self.execute("objcopy", "--dump-section", ".lfcpa=section", self.compile("board.c", "-m32"))
        functions = "".join(f".globl {name}\n.thumb_func\n{name}: bx lr\n.size {name}, 2\n"
                            for name in ("main", "reset", "uart_isr"))
        self.write("thumb.s", f'.thumb\n{functions}.section .isr_vector, "a"\n'
                              '.word 0, reset, uart_isr\n.section .lfcpa\n.incbin "section"\n')
        for order in "-EL", "-EB":
            self.execute(ARM + "as", order, "thumb.s", "-o", "thumb.o")
            self.execute(ARM + "ld", order, "-e", "reset", "thumb.o")
            self.assert_interrupted()


class Tables(LinkTest):
    SOURCES = {
        "entry.c": """
            static void run (int *p) { *p = 1; /*@run*/ }
            static void (*const entry) (int *) __attribute__ ((used, section ("inits"))) = run;
            """,
        "other.c": """
            void other (int *p) {}
            void (*const second) (int *) __attribute__ ((section ("inits"))) = other;
            """,
        "walk.c": """
            extern void (*const FIRST[]) (int *), (*const LAST[]) (int *);
            int a;
            int main (void)
            {
              for (void (*const *i) (int *) = FIRST; i < LAST; i++)
                (*i) (&a); /*@walk*/
              return 0;
            }
            """,
        "more.s": '.section inits, "aw"\n.quad spare\n' + STACK_NOTE,
        "spare.c": "void spare (int *p) { *p = 2; /*@spare*/ }",
        "table.ld": """
            SECTIONS { .tables : { QUAD (7) inits_begin = .; KEEP (*(inits)) PADDING
                                   inits_end = .; QUAD (7) } } INSERT AFTER .data;
            """}

    def walk(self, first="__start_inits", last="__stop_inits"):
        return self.compile("walk.c", f"-DFIRST={first}", f"-DLAST={last}")

    def test_a_section_holds_just_its_entries(self):
        for flags in [], ["-s"]:
            for _ in self.linked(self.walk(), "entry.c", "other.c", *flags,
                                 "-Wl,--version-script=" + self.hide_all()):
                self.assert_answer("@walk", "*i", "other, run")
                self.assert_answer("@run", "p", "a")

    def hide_all(self):
        self.write("hide.map", "{ local: *; };")
        return "hide.map"

    def test_the_bounds_come_from_a_linker_script(self):
        script = self.SOURCES["table.ld"]
        for padding, expected in ("", "other, run"), ("QUAD (0)", "null, other, run"):
            self.write("table.ld", script.replace("PADDING", padding))
            for _ in self.linked(self.walk("inits_begin", "inits_end"), "entry.c", "other.c",
                                 "-Ttable.ld", linkers=("bfd", "lld")):
                self.assert_answer("@walk", "*i", expected)
                self.assert_answer("@run", "p", "a")

    def test_an_entry_without_embed_leaves_the_table_unknown(self):
        for _ in self.linked(self.walk(), "entry.c", "spare.c", "more.s"):
            self.assert_answer("@walk", "*i", "unknown")
            self.assert_answer("@run", "p", "unknown")
            self.assert_answer("@spare", "p", "unknown")

    def test_without_the_marks_the_table_is_unknown(self):
        self.link(self.walk(), "entry.c")
        self.execute("objcopy", "--remove-section=.lfcpa.marks", "a.out")
        self.assert_answer("@walk", "*i", "unknown")
        self.assert_answer("@run", "p", "unknown")

    def test_damaged_or_newer_marks_are_refused(self):
        self.link(self.walk(), "entry.c")
        self.execute("objcopy", "--dump-section", ".lfcpa.marks=marks", "a.out")
        marks = (self.folder / "marks").read_bytes()
        for changed, cause in ((marks[:-3], "is truncated"),
                               (marks.replace(b"marks 1", b"marks 2"), "has version 2"),
                               (marks.replace(b"section ", b"section 9999"), "does not exist"),
                               (marks.replace(b"section", b"sect"), "has no meaning")):
            (self.folder / "changed").write_bytes(changed)
            self.execute("objcopy", "--update-section", ".lfcpa.marks=changed", "a.out", "bad")
            self.assert_fails(["calls", "bad"], BAD_INPUT, "bad: the .lfcpa.marks section", cause)


class ContextSwitch(LinkTest):
    SOURCES = {
        "kernel.c": """
            struct task { void **stack; struct queue *waiting_on; } worker;
            struct queue { void (*handle) (void); } q;
            __attribute__ ((used)) struct task *volatile current = &worker;
            static void *stack[8];
            int argument, *chosen;
            void on_item (void) {}
            void schedule (void) { chosen = &argument; /*@schedule*/ }
            static void work (int *p) { *p = 1; /*@work*/ }
            void switch_task (void);
            int main (void)
            {
              stack[7] = work, stack[6] = &argument, worker.stack = &stack[6];
              q.handle = on_item, current->waiting_on = &q;
              switch_task ();
              q.handle (); /*@handle*/
              return 0;
            }
            """,
        "port.c": r"""
            __attribute__ ((naked)) void switch_task (void)
            {
              __asm__ ("mov current(%rip), %rax; mov %rsp, (%rax)\n"
                       "call schedule\n"
                       "mov current(%rip), %rax; mov (%rax), %rsp; pop %rdi; ret");
            }
            """}

    def test_a_naked_switch_opens_only_what_it_names(self):
        for _ in self.linked("kernel.c", "port.c"):
            self.assert_answer("@handle", "q.handle", "null, on_item")
            self.assert_answer("@schedule", "chosen", "argument, null")
            self.assert_answer("@work", "p", "argument, null, work")

    def test_the_marks_come_through_link_time_optimization(self):
        self.build("a.out", "-flto", "kernel.c", "port.c", "-Wl,-u,schedule")
        self.assert_answer("@handle", "q.handle", "null, on_item")
        self.assert_answer("@schedule", "chosen", "argument, null")
