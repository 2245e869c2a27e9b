#!/usr/bin/env python3
"""Runs large generic discriminants and resultants beside our own baseline, which prints nothing."""

import os
import re
import statistics
import sys
import tempfile
from pathlib import Path

from measure import measure, run
from peers import script
from table import Race, figure, header, row, summarise

CASES = [("discriminant", 10), ("discriminant", 11), ("discriminant", 12), ("resultant", 7), ("resultant", 8)]
LIMIT = 600

# The two take turns so many times, so that a change in the machine's speed hits both alike.
ROUNDS = 7


def monic(letter: str, degree: int) -> str:
    return f"x^{degree}" + "".join(f" + {letter}{k}*x^{degree - k}" for k in range(1, degree + 1))


def fingerprint(text: str) -> list[int]:
    """As the recurrence prints it."""
    signed = re.findall(r"([+-]) ?(\d*)", text if text[0] == "-" else "+" + text)
    coefficients = [int(sign + (digits or "1")) for sign, digits in signed]
    return [len(coefficients), sum(coefficients), sum(map(abs, coefficients))]


def main() -> None:
    program = os.path.abspath(sys.argv[1])
    recurrence = [sys.executable, str(Path(__file__).resolve().with_name("recurrence.py"))]
    header("<Monic, with indeterminates", "Terms", "Seconds", "MB", "Baseline, s", "Ratio")
    races = []
    for command, degree in CASES:
        name = f"{command} of degree {degree}"
        polynomials = [monic(letter, degree) for letter in ("ab" if command == "resultant" else "a")]
        with tempfile.TemporaryDirectory() as directory:
            file = script(Path(directory), "input.txt", "\n".join(["eliminate: x", *polynomials]))
            ours = [program, command, file]
            theirs = [*recurrence, command, str(degree)]
            first = measure(ours, LIMIT)
            rounds = [(run(ours, LIMIT)[0], run(theirs, LIMIT)[1].split()) for _ in range(ROUNDS)]

        _, (_, *expected) = rounds[0]
        if first.has_failed or fingerprint(first.output) != [int(word) for word in expected]:
            raise SystemExit(f"{name}: the answers differ")
        our_seconds = statistics.median(seconds for seconds, _ in rounds)
        their_seconds = statistics.median(float(report[0]) for _, report in rounds)
        races.append(Race(name, our_seconds, "our own baseline, no peer", their_seconds))
        terms = f"{int(expected[0]):,}"
        row(name, terms, figure(our_seconds), f"{first.megabytes:.0f}", *races[-1].cells()[1:])
    summarise("large generic polynomials", races)


if __name__ == "__main__":
    main()
