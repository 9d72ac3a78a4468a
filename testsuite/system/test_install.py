"""`make install`, `make uninstall` and `make deb`.

The tests that install for real do so in a private mount namespace, where the system's folders are
overlays that vanish with it. They are skipped where the kernel does not allow one.
"""

import re
import shlex
import subprocess
import unittest

from support import BUILD, MAKE, TOP, Scratch

OVERLAYS = """
mkdir layers && mount -t tmpfs tmpfs layers
for folder in usr etc var; do
  mkdir layers/$folder layers/$folder.work
  mount -t overlay overlay /$folder \\
    -o lowerdir=/$folder,upperdir=$PWD/layers/$folder,workdir=$PWD/layers/$folder.work
done
"""
# The tests must not find an lfcpa that the user has installed. One under /usr is removed from the
# overlay; any other is in no overlay, and is only covered.
FORGET_INSTALLED = """
export PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
unset LD_LIBRARY_PATH CPATH C_INCLUDE_PATH MANPATH
dpkg --purge --no-triggers lfcpa 2>/dev/null
own=$(dirname "$(gcc -print-file-name=plugin)")
for file in $(ldconfig -p | sed -n 's/.*liblfcpa.so .*=> //p') $own/plugin/liblfcpa.so \\
    $own/lfcpa.specs /usr/bin/lfcpa /usr/local/bin/lfcpa /usr/local/include/lfcpa/* \\
    /usr/local/share/man/man1/lfcpa.1; do
  case $(realpath -qe $file) in
  "") ;;
  /usr/*) rm $(realpath $file) ;;
  *) mount --bind /dev/null $file ;;
  esac
done
"""
HIDE_CHECKOUT = "".join(f"mount -t tmpfs tmpfs {shlex.quote(str(path))}\n" for path in (BUILD, TOP))
USE = """
gcc -fplugin=liblfcpa.so -c main.c
gcc -fplugin=liblfcpa -specs=lfcpa.specs -fdump-ipa-lfcpa -c main.c
test -s main.c.*i.lfcpa
gcc -O2 -flto -fplugin=liblfcpa main.c
rm main.o
make main CFLAGS="-O2 -fplugin=liblfcpa.so -fplugin-arg-liblfcpa-embed" >/dev/null 2>&1
lfcpa query main main.c:9 x >answer
man -w lfcpa
"""
GONE = """
for name in liblfcpa.so liblfcpa; do
  if gcc -fplugin=$name -c main.c 2>/dev/null; then echo "$name still loads"; exit 1; fi
done
"""


def make(*words):
    return shlex.join(map(str, [*MAKE, *words])) + "\n"


def files_under(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def build_package(test):
    test.run_command(*MAKE, "deb")
    return max(BUILD.glob("lfcpa_*.deb"), key=lambda path: path.stat().st_mtime)


class Staged(Scratch):
    def test_destdir_gets_every_file_and_uninstall_takes_them_back(self):
        root = self.folder / "staging area"
        where = [f"DESTDIR={root}", "PREFIX=/opt/x"]
        self.run_command(*MAKE, "install", *where)
        files = files_under(root)
        plugin_folder = self.run_command("gcc", "-print-file-name=plugin").strip()
        for name in ["bin/lfcpa", "lib/liblfcpa.so", "include/lfcpa/probe.h",
                     "share/lfcpa/lfcpa.specs", "share/man/man1/lfcpa.1"]:
            self.assertIn(f"opt/x/{name}", files)
        self.assertIn(f"{plugin_folder[1:]}/liblfcpa.so", files)
        self.assertTrue([name for name in files if name.endswith(".schema.json")], files)

        (root / "opt/x/share/lfcpa/notes").write_text("not ours")
        self.run_command(*MAKE, "uninstall", *where)
        self.assertEqual(files_under(root), ["opt/x/share/lfcpa/notes"])

    def test_private_prefix_works_through_the_loader_path(self):
        prefix = self.folder / "prefix"
        said = self.run_command(*MAKE, "install", f"PREFIX={prefix}", "GCC_DIR=", "LDCONFIG=true")
        self.assertIn("LD_LIBRARY_PATH", said)
        notes = self.run_command("gcc", "-fplugin=liblfcpa.so", f"-I{prefix}/include", "-c",
                                 "main.c", LD_LIBRARY_PATH=f"{prefix}/lib")
        self.assertIn("note: lfcpa: {b}", notes)

    def test_specs_file_gives_both_dump_flags(self):
        def dump(flag):
            self.run_command("gcc", f"-fplugin={BUILD}/liblfcpa.so", f"-specs={BUILD}/lfcpa.specs",
                             flag, f"-I{TOP}/include", "-c", "main.c")
            return next(self.folder.glob("main.c.*i.lfcpa")).read_text()

        plain = dump("-fdump-ipa-lfcpa")
        self.assertIn("main", plain)
        self.assertNotIn("Aout", plain)
        self.assertIn("Aout", dump("-fdump-ipa-lfcpa-details"))


class Package(Scratch):
    def test_depends_on_its_very_gcc_and_on_the_libraries(self):
        depends = self.run_command("dpkg-deb", "-f", build_package(self), "Depends")
        gcc = "gcc-" + self.run_command("gcc", "-dumpversion").strip()
        version = self.run_command("dpkg-query", "-W", "-f", "${Version}", gcc)
        # From Debian 13 the driver is in a package that is named for its target too.
        self.assertRegex(depends, rf"^{gcc}(-[-\w]+)? \(= {re.escape(version)}\)")
        self.assertIn("libelf1", depends)


class Installed(Scratch):
    def setUp(self):
        super().setUp()
        trial = subprocess.run(["unshare", "-m", "sh", "-ec", OVERLAYS], cwd=self.folder,
                               capture_output=True, text=True)
        if trial.returncode != 0:
            raise unittest.SkipTest(f"no private overlay of the system: {trial.stderr}")
        (self.folder / "layers").rmdir()

    def in_private_system(self, script, before=""):
        output = self.run_command("unshare", "-m", "sh", "-exc",
                                  OVERLAYS + before + FORGET_INSTALLED + GONE + script)
        self.assertEqual(output.count("note: lfcpa: {b}"), 3, output)
        self.assertIn("{b}", (self.folder / "answer").read_text())

    def test_install_works_without_the_checkout(self):
        use = shlex.join(["unshare", "-m", "sh", "-exc", HIDE_CHECKOUT + USE])
        self.in_private_system(make("install") + use + "\n" + make("uninstall") + GONE)

    def test_package_works_without_the_checkout_whatever_was_installed(self):
        package = shlex.quote(str(build_package(self)))
        self.in_private_system(f"dpkg -i --no-triggers {package}\n"
                               f"{HIDE_CHECKOUT}{USE}dpkg -r --no-triggers lfcpa\n{GONE}",
                               before=make("install"))
