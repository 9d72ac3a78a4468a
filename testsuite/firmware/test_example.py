"""examples/firmware, and what is special to Arm, against the stack that is used under QEMU."""

import os
import re
import shutil
from pathlib import Path

from harness import GCC, LFCPA, CommandTest
from test_manual import COMMAND

TOP = Path(__file__).resolve().parents[2]
MAKE = ["make", "-s", f"CC={GCC}", f"PLUGIN={os.environ['LFCPA_PLUGIN']}", f"LFCPA={LFCPA}"]


class Example(CommandTest):
    SOURCES = {
        "arm.c": """
            #include "board.h"
            #include <stdarg.h>
            volatile int sink;
            uint32_t main_stack[256];
            __attribute__ ((noipa)) int variadic (int n, ...)
            {
              va_list list;
              va_start (list, n);
              volatile int words[2] = { va_arg (list, int), n };
              return words[0];
            }
            __attribute__ ((noipa)) void choose (int n)
            {
              switch (n)
                {
                case 0: sink = 7; break;
                case 1: sink += 2; break;
                case 2: sink ^= 9; break;
                case 3: sink -= sink; break;
                case 4: sink |= 3; break;
                case 5: sink <<= 1; break;
                }
            }
            int main (void) { return variadic (1, 2, 3, 4) + 1; }
            void reset (void)
            {
              const uintptr_t top = stack_pointer ();
              paint (main_stack, top);
              main ();
              REGISTER (0x40004008) = 1;
              REGISTER (0x40004000) = used (main_stack, top);
              REGISTER (0xe000ed0c) = 0x05fa0004;
            }
            __attribute__ ((used, section (".isr_vector"))) const void *const vectors[]
              = { main_stack + COUNT (main_stack), reset };
            #ifdef __ARM_ARCH_6M__
            __attribute__ ((used)) unsigned long long divide (unsigned long long a, unsigned b)
            {
              choose (b);
              return a / b;
            }
            #endif
            """}

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()
        shutil.copytree(TOP / "examples" / "firmware", cls.folder, dirs_exist_ok=True)

    def run_firmware(self, *variables: str) -> str:
        return str(self.execute("timeout", "60", *MAKE, "-B", *variables, "run", input="").stdout)

    def stacks(self, program: str = "firmware.elf") -> dict[str, dict]:
        return {stack["name"]: stack for stack in self.json("stack", program)["stacks"]}

    def test_each_bound_is_at_least_the_mark_and_at_most_30_percent_more(self) -> None:
        for flags in "-Os", "-O0", "-O2", "-O2 -mlong-calls", "-Os -flto":
            said = self.run_firmware(f"OPTIMIZE={flags}")
            self.assertIn("thermometer reads 21\n", said)
            marks = {name: int(n) for name, n in re.findall(r"(\w+) used (\d+) bytes", said)}
            stacks = self.stacks()
            self.assertEqual(len(marks), 7)
            self.assertLessEqual({name for name in stacks if stacks[name]["kind"] != "entry"},
                                 marks.keys())
            for name, mark in marks.items():
                with self.subTest(flags=flags, stack=name):
                    self.assertEqual(stacks[name]["causes"], [])
                    self.assertLessEqual(mark, stacks[name]["bytes"])
                    self.assertLessEqual(stacks[name]["bytes"], 1.3 * mark)

    def test_the_example_fits_its_stacks_and_every_call_is_resolved(self) -> None:
        self.execute(*MAKE, "-B", "check")
        calls = self.json("calls", "firmware.elf")["calls"]
        self.assertEqual([call["status"] for call in calls], ["resolved"] * 6)
        self.assertEqual({name: stack["kind"] for name, stack in self.stacks().items()},
                         {"main": "main", "reset": "reset", "logger": "task", "sampler": "task",
                          "timer_handler": "handler", "tick_handler": "handler",
                          "switch_handler": "handler", "schedule": "entry"})

    def test_the_manual_shows_what_the_commands_print(self) -> None:
        if self.execute(GCC, "-dumpversion").stdout.split(".")[0].strip() != "12":
            self.skipTest("the frames in the manual are those of GCC 12")
        self.execute(*MAKE, "-B")
        steps = list(re.finditer(COMMAND, (TOP / "docs" / "firmware.md").read_text(), re.MULTILINE))
        self.assertEqual(len(steps), 3)
        for step in steps:
            said = self.lfcpa(*step["command"].split()[1:]).stdout.splitlines()
            for line in step["output"].splitlines():
                self.assertIn(line[4:], [*said, "..."])

    def test_the_arguments_that_a_variadic_function_pushes_count(self) -> None:
        said = self.run_firmware("SOURCES=arm.c")
        self.assertIn(self.stacks()["main"]["bytes"] - ord(said), (0, 4))

    def test_the_helpers_of_a_cortex_m0(self) -> None:
        self.execute(*MAKE, "-B", "SOURCES=arm.c",
                     "OPTIMIZE=-Os -mcpu=cortex-m0 -Wl,--unresolved-symbols=ignore-all")
        divide = self.stacks()["divide"]
        self.assertEqual([cause["function"] for cause in divide["causes"]], ["__aeabi_uldivmod"])
        self.assertRegex(divide["path"][-1]["function"], "^__gnu_thumb1_case_")
