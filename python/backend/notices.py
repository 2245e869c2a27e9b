"""Writes COPYING.bundled: the licence notices of all that a wheel contains beside our own code."""

import json
import subprocess
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

Crate = dict[str, Any]

LIBRARIES = """\
This package contains the following software beside rescomplex.

FLINT, copyright its authors (https://flintlib.org)
GMP, copyright Free Software Foundation, Inc. (https://gmplib.org)
MPFR, copyright Free Software Foundation, Inc. (https://www.mpfr.org)

Each is used under the GNU Lesser General Public License, version 3 or later: see COPYING.LESSER and
COPYING. Each is unchanged, and its source is at the address beside it. Those that the directory
rescomplex.libs or rescomplex.dylibs holds are shared libraries, which you may replace. If FLINT is not
among them, it is linked statically, and building rescomplex from its source links it anew. A GMP or an
MPFR that is not among them is the system's own.

The standard library of Rust, copyright The Rust Project Developers (https://www.rust-lang.org), is used
under the Apache License 2.0, whose text is among those below.

These crates are linked:
"""

RULE = "=" * 100


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--manifest-path", str(ROOT / "python/Cargo.toml")]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def linked_crates() -> list[Crate]:
    """Those from the registry, without what only runs while building."""
    tree = cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    known = json.loads(cargo("metadata", "--format-version", "1"))["packages"]
    return [crate for crate in known if crate["source"] and (crate["name"], f"v{crate['version']}") in linked]


def licence_texts(crate: Crate) -> list[str]:
    files = sorted(path for path in Path(crate["manifest_path"]).parent.iterdir() if path.is_file())
    beginnings = ("LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE")
    return [path.read_text("utf-8").strip() for path in files if path.name.upper().startswith(beginnings)]


def write() -> None:
    """Crates that share a text stand above it together."""
    lines = [LIBRARIES]
    users = defaultdict(list)
    for crate in linked_crates():
        authors = ", ".join(crate["authors"]) or "its authors"
        lines.append(f"{crate['name']} {crate['version']}: {crate['license']}, by {authors}")
        for text in licence_texts(crate):
            users[text].append(crate["name"])
    for text, names in users.items():
        lines += ["", RULE, ", ".join(names), RULE, "", text]
    (ROOT / "COPYING.bundled").write_text("\n".join(lines) + "\n", "utf-8")


if __name__ == "__main__":
    write()
