"""`make GCC=...`: the plugin in two versions of GCC and in a 32-bit cross compiler.

mk/system.mk has built the plugin for each, in the folder that is named after the compiler.
"""

import os

from support import BUILD, MAKE, TOP, Scratch

OWN, OTHER, ARM = os.environ["LFCPA_COMPILERS"].split()


class Compilers(Scratch):
    def plugin(self, gcc):
        return TOP / self.run_command(*MAKE, f"GCC={gcc}", "plugin-path").strip()

    def compile(self, gcc, *flags, plugin=None, succeeds=True):
        return self.run_command(gcc, f"-fplugin={plugin or self.plugin(gcc)}", f"-I{TOP}/include",
                                "main.c", *flags, succeeds=succeeds)

    def test_each_gives_the_same_set_alone_and_at_the_link(self):
        for gcc in OTHER, OWN, ARM:
            for flags in ["-c"], ["-c", "-O2"], ["-flto"]:
                with self.subTest(gcc=gcc, flags=flags):
                    self.assertEqual(self.compile(gcc, *flags).count("note: lfcpa: {b}"), 1)

    def test_the_host_command_reads_what_each_embeds(self):
        for gcc in OTHER, ARM:
            with self.subTest(gcc=gcc):
                self.compile(gcc, "-fplugin-arg-liblfcpa-embed", "-o", "program")
                answer = self.run_command(BUILD / "lfcpa", "query", "program", "main.c:9",
                                          "both.second")
                self.assertIn("{b}", answer)
        self.assertIn("ELF32", self.run_command("readelf", "-h", "program"))

    def test_a_plugin_for_another_version_is_refused_with_both_versions(self):
        for built, used in (OTHER, OWN), (OWN, OTHER):
            with self.subTest(built=built):
                said = self.compile(used, "-c", plugin=self.plugin(built), succeeds=False)
                for gcc in built, used:
                    self.assertIn(self.run_command(gcc, "-dumpfullversion").strip(), said)

    def test_a_plugin_for_another_target_is_refused(self):
        said = self.compile(OWN, "-c", plugin=self.plugin(ARM), succeeds=False)
        self.assertIn("arm-linux-gnueabihf", said)

    def test_changing_gcc_replaces_the_plugin_and_compiles_nothing_twice(self):
        plan = self.run_command(*MAKE, "-n", f"GCC={OTHER}")
        self.assertIn(f"{self.plugin(OTHER).parent.name}/liblfcpa.so", plan)
        self.assertNotIn(" -c ", plan)
