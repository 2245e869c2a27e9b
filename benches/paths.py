#!/usr/bin/env python3
"""Times `solve` on hundreds of roots beside PHCpack's black box, as whole processes with two threads each."""

import argparse
import json
import os
import re
import tempfile
from pathlib import Path

from families import cyclic, dense, eco, game, katsura, network, noon
from measure import measure, repeat
from peers import script
from table import Race, figure, header, row, summarise

CASES = {
    "Katsura 9": katsura(9),
    "Katsura 10": katsura(10),
    "cyclic 7": cyclic(7),
    "Eco 10": eco(10),
    "Eco 11": eco(11),
    "Noon 6": noon(6),
    "6 players, 2 strategies": game(6, 2),
    "4 players, 3 strategies": game(4, 3),
    "6 buses": network(6),
    "7 buses": network(7),
    "2 of degree 20": dense(2, 20),
    "3 of degree 8": dense(3, 8),
    "4 of degree 5": dense(4, 5),
    "6 of degree 3": dense(6, 3),
    "8 of degree 2": dense(8, 2),
}

# PHCpack appends the roots to its input, after their number.
BLACK_BOX = 'cp "$0" in && phc -b -t2 -0 in out && cat in'


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("--limit", type=float, default=120, help="seconds for one run")
    arguments = parser.parse_args()
    header("<System", "Roots", "Seconds", "Roots of the peer", "<Peer", "Its seconds", "Ratio")
    races = []
    for name, polynomials in CASES.items():
        with tempfile.TemporaryDirectory() as directory:
            file = script(Path(directory), "input", f"{len(polynomials)}\n" + ";\n".join([*polynomials, ""]))
            ours = repeat([arguments.rescomplex, "solve", file, "--threads", "2", "--format", "json"])
            theirs = measure(["sh", "-c", BLACK_BOX, file], arguments.limit)
        found = json.loads(ours.output)
        if not found["complete"]:
            raise SystemExit(f"{name}: the list is not complete")
        their_count = re.search(r"THE SOLUTIONS :\s*(\d+)", theirs.output)
        races.append(Race.beside(name, ours.seconds, "PHCpack", theirs, arguments.limit))
        counts = [len(found["solutions"]), figure(ours.seconds), their_count[1] if their_count else ""]
        row(name, *counts, *races[-1].cells())
    summarise("`solve`, 250 to 1,000 roots", races)


if __name__ == "__main__":
    main()
