#!/usr/bin/env python3
"""Times `solve` on thousands of roots, and `solve --float` on robots, as whole processes with two threads."""

import argparse
import json
import os
import random
import re
import tempfile
from pathlib import Path
from typing import Any

from families import eco, game, katsura, network, noon, tangent_conics
from measure import measure
from peers import script
from table import figure, header, row

ROBOTS = Path(__file__).resolve().parent.parent / "data/problems/floating"
ROWS = 200

# The polynomials, and further arguments.
CASES = {
    "Katsura 14": (katsura(14), []),
    "Noon 8": (noon(8), []),
    "Eco 14": (eco(14), []),
    "5 players, 3 strategies": (game(5, 3), []),
    "8 buses": (network(8), []),
    "Steiner's conics, `--method homotopy`": (tangent_conics(), ["--method", "homotopy"]),
}

# The file, the parameters, and the range of their values.
TABLES = {
    "a platform": ("platform.txt", "L1,L2,L3,L4,L5,L6", (0.5, 2.5)),
    "an arm of six joints": ("six-joints.txt", "u1,u2,u3,p1,p2,p3", (-1, 1)),
}

# The command tells on standard error how many paths it follows.
WITH_ITS_LOG = ["sh", "-c", 'exec "$@" --threads 2 --format json --verbose 2>&1', "sh"]


def answer_and_log(output: str) -> tuple[dict[str, Any], str]:
    [answer] = (line for line in output.splitlines() if line.startswith("{"))
    return json.loads(answer), output.replace(answer, "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("--limit", type=float, default=300, help="seconds for one run")
    arguments = parser.parse_args()
    header("<System", "Paths", "Roots", "<Complete", "Seconds", "Paths a second", "MB")
    with tempfile.TemporaryDirectory() as directory:
        for name, (polynomials, further) in CASES.items():
            file = script(Path(directory), "input", "\n".join(polynomials))
            run = measure([*WITH_ITS_LOG, arguments.rescomplex, "solve", file, *further], arguments.limit)
            found, log = answer_and_log(run.output)
            paths = int(re.findall(r"there are (\d+) paths", log)[0])
            counts = [f"{paths:,}", f"{len(found['solutions']):,}", "yes" if found["complete"] else "unknown"]
            row(name, *counts, figure(run.seconds), figure(paths / run.seconds, 2), f"{run.megabytes:.0f}")

        for name, (file, parameters, (least, most)) in TABLES.items():
            source = random.Random(name)
            rows = (
                ",".join(str(source.uniform(least, most)) for _ in parameters.split(",")) for _ in range(ROWS)
            )
            table = script(Path(directory), "rows.csv", "\n".join([parameters, *rows]))
            solve = [arguments.rescomplex, "solve", str(ROBOTS / file), "--float", "--at", table]
            run = measure([*WITH_ITS_LOG, *solve], arguments.limit)
            found = answer_and_log(run.output)[0]["rows"]
            paths = ROWS * max(len(own["solutions"]) for own in found)
            counts = [f"{paths:,}", f"{sum(len(own['solutions']) for own in found):,}"]
            whole = f"{sum(own['ok'] for own in found)} rows"
            speed = [figure(run.seconds), figure(paths / run.seconds, 2), f"{run.megabytes:.0f}"]
            row(f"`--float`, {name}, {ROWS} rows", *counts, whole, *speed)


if __name__ == "__main__":
    main()
