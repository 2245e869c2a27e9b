#!/usr/bin/env python3
"""Times large problems that splitting makes small."""

import argparse
import os
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import repeat
from peers import script
from table import figure, header, row

PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53]


def chain(length: int) -> list[str]:
    return [f"x{k + 1} = 2*x{k} + 1" for k in range(length)]


def product_of_planes(count: int, source: random.Random) -> str:
    planes = (" + ".join(f"{source.randint(1, 99)}*{name}" for name in "xyz1") for _ in range(count))
    return "*".join(f"({plane})" for plane in planes)


def cyclic_sum(length: int, size: int) -> str:
    return " + ".join("*".join(f"x{(start + k) % size}" for k in range(length)) for start in range(size))


def cipher(rounds: int) -> list[str]:
    steps = [f"s{k + 1} = (s{k} + {k + 1})^3" for k in range(rounds)]
    return ["modulus: 2^64 - 2^32 + 1", *steps, f"s{rounds} = 5"]


def problems() -> Iterator[tuple[str, str, list[str]]]:
    """The command, the name and the lines of each."""
    source = random.Random(1)
    inner = ", ".join(f"x{k}" for k in range(1, 200))
    yield "resultant", "x^40000 - a, x^39999 - b", ["eliminate: x", "x^40000 - a", "x^39999 - b"]
    yield "solve", "x^70, y^70", ["x^70", "y^70"]
    yield "solve", "x^100000 - 2 modulo 65521", ["modulus: 65521", "x^100000 - 2"]
    yield "solve", "x^2 = 4 with 100 exclusions", ["x^2 = 4", *(f"x != {k}" for k in range(100))]
    yield "solve", "12 bits modulo 2", ["modulus: 2", *(f"x{k}^2 - x{k}" for k in range(12))]
    yield "solve", "10 independent quadratics", [f"x{k}^2 + x{k} = {k + 3}" for k in range(10)]
    yield "solve", "3 products of 8 planes", [product_of_planes(8, source) for _ in range(3)]
    yield "solve", "a chain of 2,000 linear equations", [*chain(1999), "x0 = 1"]
    yield "eliminate", "a chain of 200", [f"eliminate: {inner}", *chain(200)]
    yield "solve", "a sum of 16 square roots", ["x^2 = " + " + ".join(f"sqrt({p})" for p in PRIMES)]
    yield "solve", "7 rounds of a cipher, a line for each", cipher(7)
    yield "solve", "cyclic 8 without its last equation", [cyclic_sum(length, 8) for length in range(1, 8)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    arguments = parser.parse_args()
    header("<Command", "<Problem", "Seconds")
    for command, name, lines in problems():
        with tempfile.TemporaryDirectory() as directory:
            file = script(Path(directory), "input.txt", "\n".join(lines))
            row(command, name, figure(repeat([arguments.rescomplex, command, file]).seconds))


if __name__ == "__main__":
    main()
