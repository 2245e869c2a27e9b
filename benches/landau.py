#!/usr/bin/env python3
"""Times `discriminant --principal` on graph polynomials, and compares its factors with the published ones."""

import argparse
import json
import os
from pathlib import Path

import sympy
from measure import measure
from table import figure, header, row

PROBLEMS = Path(__file__).resolve().parent.parent / "data/problems/landau"


def up_to_signs(texts: list[str]) -> set[frozenset[sympy.Expr]]:
    expressions = (sympy.sympify(text.replace("^", "**")) for text in texts)
    return {frozenset([own, sympy.expand(-own)]) for own in expressions}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("--limit", type=float, default=120, help="seconds for one run")
    arguments = parser.parse_args()
    header(
        "<Graph",
        "Euler characteristic",
        "Factors",
        "Published",
        "Of those missing",
        "<Known to be complete",
        "Seconds",
        "MB",
    )
    for file in sorted(PROBLEMS.glob("*.txt")):
        command = [
            arguments.rescomplex,
            "discriminant",
            "--principal",
            str(file),
            "--threads",
            "2",
            "--format",
            "json",
        ]
        run = measure(command, arguments.limit)
        if run.has_failed:
            row(file.stem, "", "", "", "", "no answer", f"> {figure(run.seconds)}", f"{run.megabytes:.0f}")
            continue
        found = json.loads(run.output)
        answer = json.loads(file.with_suffix(".answer").read_text())
        ours = up_to_signs([factor["text"] for factor in found["factors"]])
        published = up_to_signs(answer["factors"])
        is_short = found["complete"] and published - ours
        if found["euler"] != answer["euler"] or is_short or (answer["complete"] and ours - published):
            raise SystemExit(f"{file.stem}: the answer is not the published one")
        completeness = "yes" if found["complete"] else "no"
        counts = [found["euler"], len(ours), len(published), len(published - ours), completeness]
        row(file.stem, *counts, figure(run.seconds), f"{run.megabytes:.0f}")


if __name__ == "__main__":
    main()
