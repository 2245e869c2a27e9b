#!/usr/bin/env python3
"""Runs the benchmarks, and writes their tables into docs/speed.md and the README, and the picture.

A table stands between the comments `<!-- NAME -->` and `<!-- end -->`.
"""

import argparse
import os
import re
import subprocess
import sys
import sysconfig
from dataclasses import dataclass, field
from pathlib import Path

import criterion
from table import SUMMARY, line

ROOT = Path(__file__).resolve().parent.parent
SPEED = ROOT / "docs/speed.md"
SUMMARY_HEADER = [
    line("Job", "Cases", "Mean ratio", "Least ratio", "Worst case", "Beside"),
    "|---|--:|--:|--:|---|---|",
]

# Where pip puts Macaulay2 and msolve, beside the Python that runs this.
PEERS = Path(sysconfig.get_path("platlib")) / "sage_wheels/bin"
SOURCE_FLINT = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "source-flint"

WITH_PEERS = ["scripts/setup.sh", "peers"]
WITH_MACAULAY2 = ["scripts/setup.sh", "macaulay2", "peers"]
WITH_PACKAGE = ["make", "develop"]
WITH_SOURCE_FLINT = ["make", "build", "FLINT=source", f"CARGO_TARGET_DIR={SOURCE_FLINT}"]


@dataclass
class Benchmark:
    """A script's arguments, the commands that install what it needs, and its arguments for a picture."""

    arguments: list[str]
    preparations: list[list[str]] = field(default_factory=lambda: [WITH_PEERS])
    picture: list[str] = field(default_factory=list)


def benchmarks(program: str) -> dict[str, Benchmark]:
    msolve = str(PEERS / "msolve")
    macaulay2 = str(PEERS / "M2")
    return {
        "roots": Benchmark([program, msolve]),
        "modular": Benchmark([program, msolve]),
        "splitting": Benchmark([program]),
        "questions": Benchmark([program]),
        "volumes": Benchmark([program]),
        "paths": Benchmark([program]),
        "thousands": Benchmark([program]),
        "regions": Benchmark([program]),
        "landau": Benchmark([program]),
        "public": Benchmark([program, msolve]),
        "applications": Benchmark([program]),
        "eliminants": Benchmark([program, msolve]),
        "compare": Benchmark(
            ["--rescomplex", program, "--macaulay2", macaulay2, "--msolve", msolve],
            [WITH_MACAULAY2],
            picture=["--plot", str(ROOT / "docs/speed.png")],
        ),
        "generic": Benchmark([program]),
        "largest": Benchmark([program]),
        "primes": Benchmark([program]),
        "weyman": Benchmark([program]),
        "poses": Benchmark([], [WITH_PEERS, WITH_PACKAGE]),
        "growth": Benchmark([program]),
        "evaluation": Benchmark([], []),
        "kernels": Benchmark([], []),
        "complexes": Benchmark([macaulay2], [WITH_MACAULAY2]),
        "conversion": Benchmark([], [WITH_PACKAGE]),
        "cluster": Benchmark([], [WITH_PACKAGE]),
        "flints": Benchmark(
            [program, str(SOURCE_FLINT / "release/rescomplex")], [WITH_PEERS, WITH_SOURCE_FLINT]
        ),
        "stages": Benchmark([], []),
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


def record(name: str, lines: list[str]) -> None:
    replace(SPEED, name, [text for text in lines if not text.startswith(SUMMARY)])
    update_summary([text.removeprefix(SUMMARY) for text in lines if text.startswith(SUMMARY)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("tables", nargs="*", help="default: all")
    parser.add_argument(
        "--print",
        nargs=argparse.REMAINDER,
        help="write nothing; what follows goes to the last table's script",
    )
    arguments = parser.parse_args()
    known = benchmarks(arguments.rescomplex)
    if unknown := set(arguments.tables) - set(known):
        parser.error(f"there is no table {', '.join(unknown)}; there are {', '.join(known)}")
    left_out = {"stages"} if "SYMBOLICDATA" in os.environ else {"stages", "public"}
    names = arguments.tables or [name for name in known if name not in left_out]
    for name in names:
        benchmark = known[name]
        for command in benchmark.preparations:
            if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
                raise SystemExit(1)
        if name == "stages":
            # Criterion's own report, which is no table of the manual.
            criterion.bench(*arguments.print or [])
        elif arguments.print is None:
            record(name, output_of(name, benchmark.arguments + benchmark.picture))
        else:
            output_of(name, benchmark.arguments + (arguments.print if name == names[-1] else []))


if __name__ == "__main__":
    main()
