"""What the tests in this folder share. mk/system.mk says where the build is."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from bench.process import environment
from bench.sources import TOP

BUILD = Path(os.environ.get("LFCPA_BUILD", TOP / "build"))
PLUGIN = BUILD / "liblfcpa.so"
MAKE = ["make", "-s", "-C", TOP, f"BUILD={os.path.relpath(BUILD, TOP)}"]

PROBED = """#include <lfcpa/probe.h>
int a, b;
struct pair { int *first, *second; };
static int *second(struct pair *p) { return p->second; }
int main(void) {
  struct pair both = {&a, &b};
  int *x = second(&both);
  __lfcpa_show(x);
  return *x;
}
"""


class Scratch(unittest.TestCase):
    """Each test runs in an empty folder that holds main.c."""

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="lfcpa-test-"))
        self.addCleanup(shutil.rmtree, self.folder)
        (self.folder / "main.c").write_text(PROBED)

    def run_command(self, *words, succeeds=True, **variables):
        """Returns all that the command printed."""
        result = subprocess.run([str(word) for word in words], cwd=self.folder, text=True,
                                env=environment() | variables, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, timeout=1200)
        self.assertEqual(result.returncode == 0, succeeds, result.stdout)
        return result.stdout
