"""`embed` through real build tools and linkers, and what the command makes of their output."""

import shlex

from harness import EMBED, GCC, NOT_FOUND, CommandTest

FLAGS = shlex.join(["-O2", *EMBED])
SOURCES = {
    "main.c": """
        #include <stdio.h>
        int a, b, *shared = &a;
        int *pick (int *);
        int main (void)
        {
          int *x = pick (&b);
          printf ("%d\\n", *x + *shared); /*@use*/
          return 0;
        }
        """,
    "pick.c": """
        int *pick (int *p)
        {
          return p; /*@pick*/
        }
        """,
    "spare.c": """
        int outside (void);
        int spare (int *p) { return *p + outside (); /*@spare*/ }
        """,
    "Makefile": """
        made: main.o libparts.a
        \t$(CC) $(CFLAGS) $^ -o $@
        libparts.a: pick.o spare.o
        \t$(AR) rcs $@ $^
        """,
    "CMakeLists.txt": """
        cmake_minimum_required(VERSION 3.13)
        project(example C)
        add_library(parts STATIC pick.c spare.c)
        add_executable(made main.c)
        target_link_libraries(made parts)
        """}


class BuildTest(CommandTest):
    SOURCES = SOURCES

    def assert_whole(self, program):
        self.assert_set("@use", "x", "b", program=program)
        self.assert_set("@use", "shared", "a", program=program)
        self.assertEqual(self.lfcpa("calls", program).stderr, "")


class BuildTools(BuildTest):
    def test_parallel_make_links_only_the_archive_members_used(self):
        self.execute("make", "-j3", f"CC={GCC}", f"CFLAGS={FLAGS}")
        self.assertEqual(self.execute("./made").stdout, "0\n")
        self.assert_whole("made")
        self.assert_fails(["query", "made", "@spare", "p"], NOT_FOUND, "no source file")

    def test_cmake(self):
        self.execute("cmake", "-S.", "-Bout", env={"CC": GCC, "CFLAGS": FLAGS})
        self.execute("cmake", "--build", "out")
        self.assert_whole("out/made")

    def test_ccache_gives_back_the_section(self):
        env = {"CCACHE_DIR": str(self.folder / "cache"), "CCACHE_CONFIGPATH": "/dev/null"}
        for output in "miss.o", "hit.o":
            self.execute("ccache", GCC, "-O2", *EMBED, "-c", "pick.c", "-o", output, env=env)
        self.assertRegex(self.execute("ccache", "--print-stats", env=env).stdout, "_cache_hit\t1")
        self.build("cached", "main.c", "hit.o")
        self.assert_whole("cached")

    def test_builds_and_answers_repeat_byte_for_byte(self):
        results = []
        for folder in "here", "and/there":
            self.write(f"{folder}/main.c", SOURCES["main.c"])
            self.write(f"{folder}/pick.c", SOURCES["pick.c"])
            self.execute(GCC, "-O2", *EMBED, f"-ffile-prefix-map={self.folder / folder}=.",
                         "main.c", "pick.c", cwd=self.folder / folder)
            results.append([(self.folder / folder / "a.out").read_bytes(),
                            self.json("callgraph", f"{folder}/a.out")])
        self.assertEqual(*results)
        self.assert_set("main.c:7", "x", "b", program="here/a.out")


class Linking(BuildTest):
    def test_the_section_survives_the_linker_s_options(self):
        collect = ["-ffunction-sections", "-Wl,--gc-sections", "spare.c"]
        for flags in ["-s"], collect, [*collect, "-s"], ["-no-pie"], ["-O0", "-g"], ["-flto"]:
            with self.subTest(flags):
                self.build("linked", "main.c", "pick.c", *flags)
                self.assert_whole("linked")

    def test_the_dynamic_symbols_are_what_outside_code_can_call(self):
        self.build("closed", "main.c", "pick.c")
        self.assert_set("@pick", "p", "b", program="closed")
        self.build("open", "main.c", "pick.c", "-rdynamic")
        self.assert_set("@pick", "p", "b, unknown", program="open")

    def test_a_shared_library_is_entered_by_its_exports(self):
        self.write("exports", "{ global: pick; local: *; };")
        self.build("libparts.so", "-shared", "-fPIC", "pick.c", "spare.c",
                   "-Wl,--version-script=exports")
        self.assert_set("@pick", "p", "unknown", program="libparts.so")
        self.assert_set("@spare", "p", "", program="libparts.so")

    def test_a_shared_library_can_join_the_program(self):
        hidden = '__attribute__ ((visibility ("hidden"))) int'
        self.write("library.c", f"""
            {hidden} c, *shared = &c;
            int *pick (int *p) {{ return *shared ? p : shared; }}
            """)
        self.build("libpick.so", "-shared", "-fPIC", "library.c")
        self.build("dynamic", "main.c", "libpick.so")
        self.assert_set("@use", "x", "unknown", program="dynamic")
        self.assert_set("@use", "x", "b, c", "--with", "libpick.so", program="dynamic")
        self.assert_set("@use", "shared", "a", "--with", "libpick.so", program="dynamic")

    def test_objects_and_archives_are_open(self):
        for name in "main", "pick":
            self.build(f"{name}.o", "-c", f"{name}.c")
        self.assert_set("@pick", "p", "unknown", program="pick.o")
        self.execute("cp", "pick.o", "a-member-with-a-long-name.o")
        self.execute("ar", "rcs", "fat.a", "main.o", "a-member-with-a-long-name.o", "Makefile")
        self.execute("ar", "rcsT", "thin.a", "main.o", "pick.o")
        self.execute("ld", "-r", "main.o", "pick.o", "-o", "both.o")
        for program in "fat.a", "thin.a", "both.o":
            self.assert_set("@pick", "p", "b, unknown", program=program)
            self.assert_set("@pick", "p", "b", "--closed", program=program)

    def test_wrapped_symbols_are_followed(self):
        self.write("wrap.c", """
            extern int a;
            int *__real_pick (int *);
            int *__wrap_pick (int *p) { return __real_pick (&a); }
            """)
        self.build("wrapped", "main.c", "pick.c", "wrap.c", "-Wl,--wrap=pick")
        self.assert_set("@use", "x", "a", program="wrapped")

    def test_firmware_starts_at_its_entry_point_and_its_vectors(self):
        self.write("firmware.c", """
            int a, *state;
            void tick (void) { *state = 1; /*@tick*/ }
            void reset (void) { state = &a; /*@reset*/ for (;;); }
            void (*const vectors[]) (void) __attribute__ ((section (".vectors"))) = {tick};
            """)
        self.build("firmware", "firmware.c", "-m32", "-static", "-nostdlib", "-Wl,-e,reset")
        for line in "@tick", "@reset":
            self.assertTrue(self.json("query", "firmware", line, "state")["answers"][0]["reached"])

    def test_a_table_in_a_named_section_is_entered_even_when_stripped(self):
        self.write("table.c", """
            int a, *state = &a;
            void handler (void) { *state = 1; /*@handler*/ }
            void (*entry) (void) __attribute__ ((section ("table"))) = handler;
            extern void (*__start_table[]) (void);
            int main (void) { __start_table[0] (); return 0; }
            """)
        self.build("table", "table.c", "-s", "-Wl,-z,start-stop-visibility=hidden")
        self.assert_set("@handler", "state", "a", program="table")

    def test_any_class_and_byte_order(self):
        self.build("native", "main.c", "pick.c")
        self.execute("objcopy", "--dump-section", ".lfcpa=section", "native")
        for target in "elf32-little", "elf32-big", "elf64-big":
            self.execute("objcopy", "-Ibinary", f"-O{target}", "--strip-all",
                         "--rename-section", ".data=.lfcpa", "section", target)
            self.assert_set("@use", "x", "b", "--closed", program=target)
        self.write("arm.s", """
            .globl main, extra
            .type main, %function
            .type extra, %function
            main: bx lr
            extra: bx lr
            .section .lfcpa, ""
            .incbin "section"
            """)
        self.execute("arm-linux-gnueabihf-as", "-EB", "arm.s", "-o", "arm.o")
        self.execute("arm-linux-gnueabihf-ld", "-EB", "-e", "main", "arm.o", "-o", "arm")
        self.assertEqual(self.json("calls", "arm")["program"]["symbols_without_embed"], ["extra"])


class Gaps(BuildTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.build("pick.o", "-c", "pick.c", embed=False)

    def test_a_unit_without_embed_is_the_outside_world(self):
        self.build("mixed", "main.c", "pick.o")
        self.assertRegex(self.lfcpa("calls", "mixed").stderr,
                         r"1 of 2 functions \(\d+% of the code\) built without embed, "
                         r"in 1 of 2 units \(pick.c\): pick\n")
        self.assert_set("@use", "x", "unknown", program="mixed")
        self.assert_set("@use", "shared", "a, unknown", program="mixed")
        self.assert_set("@use", "shared", "a", "--closed", program="mixed")

    def test_a_gap_shows_in_a_stripped_program(self):
        self.build("stripped", "main.c", "pick.o", "-s")
        self.assertIn("without embed, at least: pick\n", self.lfcpa("calls", "stripped").stderr)
        self.assert_set("@use", "shared", "a, unknown", program="stripped")

    def test_a_constructor_that_nothing_names_is_a_gap(self):
        self.write("early.c", """
            extern int b, *shared;
            __attribute__ ((constructor)) static void early (void) { shared = &b; }
            """)
        self.build("early.o", "-c", "early.c", embed=False)
        for flags in [], ["-s"]:
            self.build("early", "main.c", "pick.c", "early.o", *flags)
            self.assert_set("@use", "shared", "a, unknown", program="early")

    def test_a_weak_definition_that_lost_to_such_a_unit_is_not_believed(self):
        self.write("weak.c", "extern int a; __attribute__ ((weak)) int *pick (int *p) {return &a;}")
        self.build("overridden", "main.c", "weak.c", "pick.o")
        self.assertIn("unknown", self.json("query", "overridden", "@use", "x")["answers"][0]
                      ["pointees"])

    def test_an_archive_names_its_members_without(self):
        self.build("main.o", "-c", "main.c")
        self.execute("ar", "rcs", "mixed.a", "main.o", "pick.o")
        self.assertEqual(self.json("calls", "mixed.a")["program"]["files_without_embed"],
                         ["mixed.a(pick.o)"])

    def test_the_compiler_s_helpers_and_clones_are_no_gap(self):
        self.write("helpers.cc", """
            #include <cstdlib>
            #include <map>
            #include <string>
            struct A { virtual ~A () {} virtual int f () { return 1; } };
            struct B { virtual int g () { return 2; } };
            struct C : A, B { int g () override { throw 3; } };
            static std::map<std::string, int> table;
            thread_local std::string name = "x";
            int main (int argc, char **argv)
            {
              std::atexit ([] { table.clear (); });
              table[*argv + name] = (__int128) argc * argc / (argc + 1);
              return (new C)->f ();
            }
            """)
        for flags in ["-O2"], ["-O0", "-s"]:
            self.build("helpers", "helpers.cc", *flags)
            self.assertEqual(self.json("calls", "helpers")["program"]["symbols_without_embed"], [])
