#!/usr/bin/env python3
"""Runs the resultant of dense equations in one parameter beside msolve, modulo primes of 9 to 30 bits.

Times are whole processes on two threads, taken in turns so that both meet the same load.
"""

import argparse
import json
import re
import sys
import tempfile
from pathlib import Path

from families import dense_modulo
from measure import beside_the_best
from peers import msolve_commands, msolve_eliminant, script
from table import Race, figure, header, row, summarise

# The number of equations, and their degree.
SHAPES = [(3, 8), (3, 14), (3, 20), (4, 5), (4, 9), (5, 3), (5, 5), (6, 3), (7, 2), (8, 2), (10, 2)]
PRIMES = [257, 65521, 536870923]


def is_multiple(output: str, eliminant: list[int], prime: int) -> bool:
    """Whether our answer is msolve's, up to a constant."""
    ours = {term["exponents"][0]: int(term["coefficient"]) for term in json.loads(output)["terms"]}
    factor = ours[max(ours)] * pow(eliminant[-1], -1, prime)
    return ours == {k: c * factor % prime for k, c in enumerate(eliminant) if c}


def race(count: int, degree: int, prime: int, arguments: argparse.Namespace) -> tuple[Race, float]:
    """With our peak memory."""
    name = f"{count} of degree {degree} modulo {prime}"
    names = ",".join(f"x{index}" for index in range(count))
    text = f"{names}\n{prime}\n" + ",\n".join(dense_modulo(count, degree, prime)) + "\n"
    with tempfile.TemporaryDirectory() as directory:
        file = script(Path(directory), "input.ms", text)
        command = [str(arguments.rescomplex.resolve()), file, "--threads", "2", "--format", "json"]
        settings = msolve_commands(arguments.msolve, file, "-P", "2")
        [ours], theirs = beside_the_best([command], settings, arguments.limit)
    eliminant = msolve_eliminant(theirs.output, count)
    # In a small field the last variable may not tell the roots apart, and msolve then takes another.
    if eliminant is None or len(eliminant) <= degree**count:
        print(f"{name}: msolve has another polynomial, so only the times are compared", file=sys.stderr)
    elif not is_multiple(ours.output, eliminant, prime):
        raise SystemExit(f"{name}: the polynomials differ")
    return Race.beside(name, ours.seconds, "msolve", theirs, arguments.limit), ours.megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=Path)
    parser.add_argument("msolve", type=Path)
    parser.add_argument("--only", default="", help="a regular expression for the names of the rows")
    parser.add_argument("--limit", type=float, default=300, help="seconds for one run")
    arguments = parser.parse_args()
    columns = (title for prime in PRIMES for title in (f"Modulo {prime}, s", "Ratio"))
    header("<Equations", "Degree", *columns, "MB")
    races: list[Race] = []
    for count, degree in SHAPES:
        name = f"{count} of degree {degree}"
        if not re.search(arguments.only, name):
            continue
        new, megabytes = zip(*(race(count, degree, prime, arguments) for prime in PRIMES), strict=True)
        cells = (cell for one in new for cell in (figure(one.ours), one.cells()[2] or "crashes"))
        row(name, degree**count, *cells, f"{max(megabytes):.0f}")
        races += new
    summarise("resultant, one parameter modulo p", races)


if __name__ == "__main__":
    main()
