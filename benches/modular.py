#!/usr/bin/env python3
"""Runs `solve` beside msolve modulo a prime of 31 bits, and compares the roots in the field.

Times are whole processes on two threads.
"""

import argparse
import ast
import json
import re
import tempfile
from pathlib import Path

import flint
from families import cyclic, eco, katsura, noon
from measure import beside_the_best
from peers import msolve_commands, script
from table import Race, figure, header, row, summarise

PRIME = 1073741827

CASES = {
    **{f"Katsura {n}": katsura(n) for n in (12, 13, 14)},
    **{f"cyclic {n}": cyclic(n) for n in (7, 8)},
    "Noon 7": noon(7),
    **{f"Eco {n}": eco(n) for n in (12, 13, 14)},
}

# The matrices of the largest cases are beyond our default limit, and msolve has none.
MATRIX_SIZE = "8GB"


def agree(ours: str, theirs: str) -> bool:
    """Whether both have as many roots, and the same ones in the field. On a curve, msolve lists none."""
    found = json.loads(ours)
    dimension, *rest = ast.literal_eval(theirs.strip().rstrip(":"))
    if dimension != 0:
        return bool(found["positive_dimensional"])
    _, _, _, names, _, (_, ((degree, eliminant), (_, denominator), numerators)) = rest[0]

    def polynomial(coefficients: list[int]) -> flint.nmod_poly:
        return flint.nmod_poly(coefficients, PRIME)

    points = []
    for root, _ in polynomial(eliminant).roots():
        values = [-polynomial(own[0][1])(root) / polynomial(denominator)(root) for own in numerators]
        by_name = dict(zip(names, [*values, root], strict=True))
        points.append([str(by_name[name]) for name in found["variables"]])
    return bool(
        degree == found["count"] and sorted(points) == sorted(own["point"] for own in found["solutions"])
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=Path)
    parser.add_argument("msolve", type=Path)
    parser.add_argument("--only", default="", help="a regular expression for the names of the cases")
    parser.add_argument("--limit", type=float, default=600, help="seconds for one run")
    arguments = parser.parse_args()
    header("<System modulo p", "Isolated roots", "Seconds", "msolve, s", "Ratio", "MB", "msolve, MB")
    races = []
    for name, polynomials in CASES.items():
        if not re.search(arguments.only, name):
            continue
        names = ",".join(f"x{index}" for index in range(len(polynomials)))
        with tempfile.TemporaryDirectory() as directory:
            file = script(Path(directory), "input.ms", f"{names}\n{PRIME}\n" + ",\n".join(polynomials) + "\n")
            options = ["--threads", "2", "--format", "json", "--max-matrix-size", MATRIX_SIZE]
            command = [str(arguments.rescomplex.resolve()), "solve", file, *options]
            settings = msolve_commands(arguments.msolve, file, "-P", "2")
            [ours], theirs = beside_the_best([command], settings, arguments.limit)
        if ours.has_failed or not (theirs.has_failed or agree(ours.output, theirs.output)):
            raise SystemExit(f"{name}: the roots differ")
        races.append(Race.beside(name, ours.seconds, "msolve", theirs, arguments.limit))
        count = f"{json.loads(ours.output)['count']:,}"
        megabytes = (f"{own.megabytes:.0f}" for own in (ours, theirs))
        row(name, count, figure(ours.seconds), *races[-1].cells()[1:], *megabytes)
    summarise("`solve` modulo a prime", races)


if __name__ == "__main__":
    main()
