"""Debian's source packages, for the programs whose source no binary package installs.

They come from the archives that the machine's apt already uses. The list of sources and the
indices are private, so the machine's own configuration stays as it is, and root is not needed.
"""

import tempfile
from pathlib import Path

from .process import Failure, run
from .sources import made_once


def apt(folder: Path) -> list[str]:
    """apt-get with its state in `folder`."""
    settings = {"Dir::Etc::SourceList": folder / "sources.list", "Dir::Etc::SourceParts": "-",
                "Dir::State::Lists": folder / "lists", "Dir::Cache": folder / "cache"}
    return ["apt-get", "-q", *(f"-o{name}={value}" for name, value in settings.items())]


def index_sources(folder: Path) -> None:
    """Without the security archive, whose versions change between point releases."""
    lines = run(["apt-get", "indextargets", "--format", "deb-src $(REPO_URI) $(RELEASE) main",
                 "Created-By: Packages", "Label: Debian", "Component: main"]).stdout.decode()
    if not lines.strip():
        raise Failure("apt knows no Debian archive to take sources from: run apt-get update")
    (folder / "sources.list").write_text("\n".join(sorted(set(lines.splitlines()))) + "\n")
    (folder / "lists" / "partial").mkdir(parents=True)
    (folder / "cache").mkdir()
    run([*apt(folder), "--error-on=any", "update"])


def source_package(name: str) -> Path:
    """The top of the package's source tree, with Debian's patches applied."""
    def download(folder: Path) -> None:
        # A fresh index each time: an old one names files that the archive has dropped.
        with tempfile.TemporaryDirectory() as index:
            index_sources(Path(index))
            run([*apt(Path(index)), "source", "--only-source", "--download-only", name], folder)
        run(["dpkg-source", "--extract", *folder.glob("*.dsc"), "tree"], folder)

    return made_once(f"{name}-source", download) / "tree"
