"""The plugin on real input: each file of zlib, and stb_image as a whole program."""

import tempfile
import unittest
from pathlib import Path

from bench.measure import fields_of
from bench.programs import compile_unit, load, zlib_files
from support import PLUGIN

DUMP = [f"-fplugin={PLUGIN}", "-fplugin-arg-liblfcpa-dump", "-fplugin-arg-liblfcpa-stats"]


class RealInput(unittest.TestCase):
    def analyse(self, unit, *flags):
        """Checks that only the statistics are printed and the code is unchanged; gives the dump."""
        with tempfile.TemporaryDirectory() as name:
            plain, ours = Path(name) / "plain.s", Path(name) / "ours.s"
            compile_unit(unit, plain, flags, "-S")
            said = compile_unit(unit, ours, [*flags, *DUMP], "-S").stderr
            self.assertEqual(len(said.splitlines()), 1, said)
            self.assertGreater(fields_of("lfcpa", said)["functions"], 0)
            self.assertTrue(plain.read_bytes() == ours.read_bytes(), "the assembly changed")
            (dump,) = Path(name).glob("*i.lfcpa")
            return dump.read_text()

    def check_zlib(self, level):
        self.assertGreaterEqual(len(zlib_files()), 15)
        for unit in zlib_files():
            with self.subTest(file=unit.source.name):
                self.assertIn(unit.source.name, self.analyse(unit, level))

    def test_zlib_unoptimized(self):
        self.check_zlib("-O0")

    def test_zlib_optimized(self):
        self.check_zlib("-O2")

    def test_stb_image_names_the_heap_sites_of_its_buffers(self):
        dump = self.analyse(load("stb_image").units[0], "-fwhole-program")
        self.assertRegex(dump, r"heap@stb_image\.h:\d+")
