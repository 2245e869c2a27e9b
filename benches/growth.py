#!/usr/bin/env python3
"""Shows how time and memory grow with ten times the size, and what a second core gains."""

import os
import random
import sys
import tempfile
from pathlib import Path

import families
from generated import PRIME, dense, patch, sylvester
from measure import Measurement, in_turns, repeat
from peers import script
from table import figure, header, row


def square(degree: int) -> str:
    return "\n".join(families.dense(3, degree))


def generic(degree: int) -> str:
    return "eliminate: x\n" + " + ".join(f"a{k}*x^{k}" for k in range(degree + 1))


def points(count: int) -> str:
    source = random.Random(0)
    return "x,y\n" + "".join(f"{source.random():.6f},{source.random():.6f}\n" for _ in range(count))


LIMIT = 600

# The machine is shared, so one run on each number of threads would tell little of their ratio.
ROUNDS = 3

ARM = str(Path(__file__).resolve().parent.parent / "data/problems/floating/arm.txt")
FOLIUM = str(Path(__file__).resolve().parent.parent / "complexes/folium.txt")

# What grows, the words before the file, and the input at each size.
SERIES: list[tuple[str, list[str], dict[str, str]]] = [
    ("`solve`, 3 equations over Q", ["solve"], {"125 roots": square(5), "1,331 roots": square(11)}),
    (
        "`solve`, 3 equations modulo p",
        ["solve", "--modulus", str(PRIME)],
        {"729 roots": square(9), "6,859 roots": square(19)},
    ),
    (
        "`solve --float`, an arm",
        ["solve", ARM, "--float", "--at"],
        {"10^5 rows": points(10**5), "10^6 rows": points(10**6)},
    ),
    (
        "`eliminate`, 3 curves, one parameter over Q",
        ["eliminate"],
        {"degree 64": dense(2, 4, 8, 0, True), "degree 729": dense(2, 9, 8, 0, True)},
    ),
    (
        "`implicitize`, a patch over Q",
        ["implicitize"],
        {"bicubic": patch(3), "biquintic, 17 times the terms": patch(5)},
    ),
    (
        "`discriminant`, indeterminates",
        ["discriminant"],
        {"degree 10": generic(10), "degree 12, 29 times the terms": generic(12)},
    ),
    ("resultant, indeterminates", [], {"145,330 terms": sylvester(7), "1,524,326 terms": sylvester(8)}),
    ("resultant, 3 curves, integers", [], {"rank 153": dense(2, 6, 10), "rank 1,596": dense(2, 19, 10)}),
    (
        "resultant, 3 curves, residues",
        [],
        {"rank 1,770": dense(2, 20, 28, PRIME), "rank 17,766": dense(2, 63, 28, PRIME)},
    ),
    (
        "resultant, 4 surfaces, residues",
        [],
        {"rank 3,276": dense(3, 7, 28, PRIME), "rank 34,220": dense(3, 15, 28, PRIME)},
    ),
    (
        "resultant, 3 curves, one parameter modulo p",
        [],
        {"degree 1,000": dense(2, 10, 28, PRIME, True), "degree 10,648": dense(2, 22, 28, PRIME, True)},
    ),
    (
        "`evaluate --float`, the folium",
        ["evaluate", FOLIUM, "--float", "--at"],
        {"10^5 rows": points(10**5), "10^6 rows": points(10**6)},
    ),
    ("`info`, 4 surfaces", ["info"], {"rank 1,140": dense(3, 5, 8), "rank 13,244": dense(3, 11, 8)}),
    ("`complex`, 3 curves", ["complex"], {"rank 276": dense(2, 8, 8), "rank 2,775": dense(2, 25, 8)}),
]


def cells(measurement: Measurement) -> list[str]:
    return [figure(measurement.seconds), f"{measurement.megabytes:.0f}"]


def main() -> None:
    program = os.path.abspath(sys.argv[1])
    header("<Job", "<Usual", "s", "MB", "<Ten times", "s", "MB", "Gain of the second core")
    for name, words, inputs in SERIES:
        (usual_size, usual_text), (large_size, large_text) = inputs.items()
        with tempfile.TemporaryDirectory() as directory:
            usual = repeat([program, *words, script(Path(directory), "usual", usual_text)])
            command = [program, *words, script(Path(directory), "large", large_text)]
            large, alone = in_turns([command, [*command, "--threads", "1"]], LIMIT, least_rounds=ROUNDS)
        if large.has_failed or alone.has_failed:
            raise SystemExit(f"failed: {name}")
        gain = figure(alone.seconds / large.seconds, 2)
        row(name, usual_size, *cells(usual), large_size, *cells(large), gain)


if __name__ == "__main__":
    main()
