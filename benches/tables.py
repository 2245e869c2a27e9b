#!/usr/bin/env python3
"""Runs the benchmarks, and writes their tables into docs/speed.md and the README, and the picture.

A table stands between the comments `<!-- NAME -->` and `<!-- end -->`.
"""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path

from table import SUMMARY, line

ROOT = Path(__file__).resolve().parent.parent
SPEED = ROOT / "docs/speed.md"
SUMMARY_HEADER = [
    line("Job", "Cases", "Mean ratio", "Least ratio", "Worst case", "Fastest peer there"),
    "|---|--:|--:|--:|---|---|",
]


def benchmarks(program: str, peers: Path) -> dict[str, list[str]]:
    """The arguments of each script."""
    msolve = str(peers / "msolve")
    macaulay2 = str(peers / "M2")
    picture = str(ROOT / "docs/speed.png")
    return {
        "roots": [program, msolve],
        "applications": [program],
        "eliminants": [program, msolve],
        "compare": ["--rescomplex", program, "--macaulay2", macaulay2, "--msolve", msolve, "--plot", picture],
        "generic": [program],
        "largest": [program],
        "primes": [program],
        "weyman": [program],
        "poses": [],
        "growth": [program],
        "evaluation": [],
        "complexes": [macaulay2],
        "conversion": [],
        "cluster": [],
    }


def block(name: str) -> re.Pattern[str]:
    return re.compile(rf"<!-- {name} -->\n(.*?)<!-- end -->", re.DOTALL)


def replace(page: Path, name: str, lines: list[str]) -> None:
    table = "\n".join([f"<!-- {name} -->", "", *lines, "", "<!-- end -->"])
    text, count = block(name).subn(lambda _: table, page.read_text())
    if count != 1:
        raise SystemExit(f"{page} has {count} places for the table `{name}`")
    page.write_text(text)


def update_summary(new_rows: list[str]) -> None:
    """The rows of the benchmarks that did not run stay."""
    [old] = block("summary").findall(SPEED.read_text())
    rows = old.strip().splitlines()[len(SUMMARY_HEADER) :] + new_rows
    by_job = {row.split("|")[1]: row for row in rows}
    for page in (SPEED, ROOT / "README.md"):
        replace(page, "summary", [*SUMMARY_HEADER, *by_job.values()])


def output_of(name: str, arguments: list[str]) -> list[str]:
    command = [sys.executable, str(ROOT / f"benches/{name}.py"), *arguments]
    lines = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as script:
        for text in script.stdout or []:
            print(text, end="", flush=True)
            lines.append(text.rstrip())
    if script.returncode:
        raise SystemExit(f"{name} has failed, or an answer differs; its table stays as it was")
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("peers", type=Path, help="the directory of M2 and msolve")
    parser.add_argument("tables", nargs="*", help="default: all")
    arguments = parser.parse_args()
    known = benchmarks(arguments.rescomplex, arguments.peers.resolve())
    if unknown := set(arguments.tables) - set(known):
        parser.error(f"there is no table {', '.join(unknown)}; there are {', '.join(known)}")
    for name in arguments.tables or known:
        lines = output_of(name, known[name])
        replace(SPEED, name, [text for text in lines if not text.startswith(SUMMARY)])
        update_summary([text.removeprefix(SUMMARY) for text in lines if text.startswith(SUMMARY)])


if __name__ == "__main__":
    main()
