#!/usr/bin/env python3
"""Times `regions` beside QEPCAD on open cells only, as whole processes."""

import argparse
import json
import os
import random
import re
import tempfile
from pathlib import Path

import sympy
from measure import in_turns
from peers import script
from table import Race, figure, header, row, summarise

PROBLEMS = Path(__file__).resolve().parent.parent / "data/problems/regions"

# QEPCAD stops once its memory is full, and starts slower the more it has. The least that suffices counts.
MEMORIES = [2_000_000, 200_000_000]


def seeded(unknowns: int, degree: int, parameters: int) -> str:
    """Dense polynomials with small coefficients, of which some have a parameter added, and positive roots."""
    source = random.Random(f"{unknowns} {degree} {parameters}")
    names = sympy.symbols(f"x:{unknowns}")
    monomials = sorted(sympy.itermonomials(names, degree), key=str)
    polynomials = [
        sum(source.choice([-1, 1]) * source.randint(1, 9) * own for own in monomials) for _ in names
    ]
    for index, monomial in enumerate(source.sample(monomials, parameters)):
        polynomials[index % unknowns] += sympy.Symbol(f"a{index}") * monomial
    lines = [f"eliminate: {', '.join(map(str, names))}", *(f"{own} = 0" for own in polynomials), "x0 > 0"]
    return "\n".join(lines).replace("**", "^")


def cases() -> dict[str, str]:
    sizes = [
        (1, 5, 1),
        (1, 12, 1),
        (1, 5, 2),
        (1, 8, 2),
        (1, 4, 3),
        (1, 5, 3),
        (2, 2, 1),
        (2, 3, 1),
        (2, 2, 2),
    ]
    return {
        **{file.stem: file.read_text() for file in sorted(PROBLEMS.glob("*.txt"))},
        **{
            f"{n} of degree {degree}, {k} parameter{'s' * (k > 1)}": seeded(n, degree, k)
            for n, degree, k in sizes
        },
    }


def for_qepcad(text: str) -> str | None:
    """Asks for the open cells on which all polynomials have one sign. None with angles."""
    first, *lines = (line for line in text.splitlines() if not line.startswith("#"))
    unknowns = [name.strip() for name in first.split(":")[1].split(",")]
    if "sin(" in text:
        return None
    conditions = []
    names: set[str] = set()
    for statement in ",".join(lines).split(","):
        parts = re.split(r"(<=?|>=?|=)", statement.replace("^", "**"))
        for left, relation, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            difference = sympy.together(sympy.sympify(f"({left}) - ({right})", rational=True))
            numerator = sympy.expand(sympy.numer(difference))
            names |= set(map(str, numerator.free_symbols))
            spelled = str(numerator).replace("**", "^").replace("*", " ")
            conditions.append(f"{spelled} {'/=' if relation == '=' else relation[0]} 0")
    variables = sorted(names - set(unknowns)) + unknowns
    formula = " /\\ ".join(conditions)
    steps = "measure-zero-error\ngo\ngo\ngo\nd-fpc-stat\nquit\n"
    return f"[]\n({','.join(variables)})\n{len(variables)}\n[{formula}].\n{steps}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("--limit", type=float, default=20, help="seconds for one run")
    arguments = parser.parse_args()
    header("<Problem", "Samples", "<Counts", "Seconds", "<Peer", "Its seconds", "Ratio")
    races = []
    for name, text in cases().items():
        with tempfile.TemporaryDirectory() as directory:
            own = script(Path(directory), "ours.txt", text)
            commands = [
                ["sh", "-c", 'exec "$0" regions --threads 2 --format json < "$1"', arguments.rescomplex, own]
            ]
            if (translated := for_qepcad(text)) is None:
                [ours] = in_turns(commands, arguments.limit)
                theirs = None
            else:
                other = script(Path(directory), "qepcad.txt", translated)
                for memory in MEMORIES:
                    peer = ["sh", "-c", f'exec qepcad +N{memory} < "$0"', other]
                    ours, theirs = in_turns([*commands, peer], arguments.limit)
                    if "Too few cells" not in theirs.output:
                        break
        if ours.has_failed:
            row(
                name,
                "",
                "refused" if ours.seconds < arguments.limit else "no answer",
                figure(ours.seconds),
                "",
                "",
                "",
            )
            continue
        regions = json.loads(ours.output)["regions"]
        counts = ", ".join(map(str, sorted({region["count"] for region in regions})))
        cells = ["", "", ""]
        if theirs:
            theirs.has_failed = "Before Solution" not in theirs.output
            races.append(Race.beside(name, ours.seconds, "QEPCAD", theirs, arguments.limit))
            cells = races[-1].cells()
        row(name, f"{len(regions):,}", counts, figure(ours.seconds), *cells)
    summarise("`regions`", races)


if __name__ == "__main__":
    main()
