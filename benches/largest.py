#!/usr/bin/env python3
"""Runs very large discriminants within the default limits. Their text is gigabytes, and is not kept."""

import itertools
import os
import shlex
import sys
import tempfile
from pathlib import Path

from measure import measure
from peers import script
from table import figure, header, row

LIMIT = 600


def with_indeterminates(exponents: list[tuple[int, ...]]) -> str:
    """An input file with an indeterminate for each of these monomials."""
    unknowns = [f"x{index}" for index in range(len(exponents[0]))]
    terms = []
    for number, exponent in enumerate(exponents):
        powers = [f"{unknown}^{power}" for unknown, power in zip(unknowns, exponent, strict=True)]
        terms.append("*".join([f"a{number}", *powers]))
    return f"eliminate: {', '.join(unknowns)}\n" + " + ".join(terms)


CASES: dict[str, list[tuple[int, ...]]] = {
    "degree 13 in one unknown": [(power,) for power in range(14)],
    "multilinear in four unknowns, the hyperdeterminant": list(itertools.product(range(2), repeat=4)),
    "the plane quartic": [(i, j) for i in range(5) for j in range(5 - i)],
}


def main() -> None:
    program = os.path.abspath(sys.argv[1])
    header("<Discriminant, with indeterminates", "Terms", "Seconds", "MB")
    for name, exponents in CASES.items():
        with tempfile.TemporaryDirectory() as directory:
            file = script(Path(directory), "input.txt", with_indeterminates(exponents))
            command = shlex.join([program, "discriminant", file])
            timed = measure(["sh", "-c", f"exec {command} > /dev/null"], LIMIT)
            if timed.has_failed:
                raise SystemExit(f"failed: {name}")
            # Each term but the first follows a sign between two spaces.
            spaces = measure(["sh", "-c", f"{command} | tr -cd ' ' | wc -c"], LIMIT)
        terms = int(spaces.output) // 2 + 1
        row(name, f"{terms:,}", figure(timed.seconds), f"{timed.megabytes:.0f}")


if __name__ == "__main__":
    main()
