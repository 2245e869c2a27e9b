#!/usr/bin/env python3
"""Runs `solve` beside msolve over the rationals, and compares the real roots themselves.

Times are whole processes on two threads, taken in turns so that both meet the same load.
"""

import argparse
import ast
import json
import re
import tempfile
from fractions import Fraction
from pathlib import Path

from families import systems
from measure import beside_the_best
from peers import msolve_commands, script
from table import Race, figure, header, row, summarise

# Our roots have 16 digits, and msolve's intervals are far narrower.
TOLERANCE = Fraction(1, 10**15)

Point = list[Fraction]
Box = list[list[Fraction]]


def our_real_roots(output: str) -> list[Point]:
    solutions = json.loads(output, parse_float=Fraction, parse_int=Fraction)["solutions"]
    return [[real for real, _ in root["point"]] for root in solutions if root["real"]]


def msolve_boxes(output: str) -> list[Box]:
    with_powers = re.sub(r" / 2(?!\^)", " / 2^1", output)
    quoted = re.sub(r"(-?\d+)(?: / 2\^(\d+))?", lambda found: f"({found[1]},{found[2] or 0})", with_powers)
    boxes = ast.literal_eval(quoted.strip().rstrip(":"))[1][1]
    return [[[Fraction(above, 2**power) for above, power in side] for side in box] for box in boxes]


def lies_in(point: Point, box: Box) -> bool:
    """A box may have one more side, for a variable that msolve has added."""
    sides = zip(point, box[: len(point)], strict=True)
    return all(low - TOLERANCE * abs(x) <= x <= high + TOLERANCE * abs(x) for x, (low, high) in sides)


def agree(points: list[Point], boxes: list[Box]) -> bool:
    """Whether each point lies in a box of its own, and no box is left."""
    left = list(boxes)
    for point in points:
        box = next((box for box in left if lies_in(point, box)), None)
        if box is None:
            return False
        left.remove(box)
    return not left


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=Path)
    parser.add_argument("msolve", type=Path)
    parser.add_argument("--only", default="", help="a regular expression for the names of the cases")
    parser.add_argument("--limit", type=float, default=300, help="seconds for one run")
    arguments = parser.parse_args()
    header(
        "<System over Q",
        "Roots",
        "Real",
        "`--real`, s",
        "All roots, s",
        "msolve, s",
        "Ratio",
        "MB",
        "msolve, MB",
    )
    races = []
    for name, polynomials in systems().items():
        if not re.search(arguments.only, name):
            continue
        names = ",".join(f"x{index}" for index in range(len(polynomials)))
        with tempfile.TemporaryDirectory() as directory:
            file = script(Path(directory), "input.ms", f"{names}\n0\n" + ",\n".join(polynomials) + "\n")
            solve = [str(arguments.rescomplex.resolve()), "solve", file, "--threads", "2", "--format", "json"]
            settings = msolve_commands(arguments.msolve, file)
            (real, every), theirs = beside_the_best([[*solve, "--real"], solve], settings, arguments.limit)
        points = our_real_roots(real.output)
        agrees = theirs.has_failed or agree(points, msolve_boxes(theirs.output))
        if not agrees or points != our_real_roots(every.output):
            raise SystemExit(f"{name}: the roots differ")
        races.append(Race.beside(name, real.seconds, "msolve", theirs, arguments.limit))
        row(
            name,
            len(json.loads(every.output)["solutions"]),
            len(points),
            *(figure(run.seconds) for run in (real, every)),
            *races[-1].cells()[1:],
            f"{max(real.megabytes, every.megabytes):.0f}",
            f"{theirs.megabytes:.0f}",
        )
    summarise("`solve --real`", races)


if __name__ == "__main__":
    main()
