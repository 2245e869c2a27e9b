#!/usr/bin/env python3
"""Records Singular's A-discriminants of seeded random supports in data/singular/discriminants.json.

Each is the primitive generator of the ideal of the coefficients with a singular point in the torus, and 1 if
that ideal has several generators. A support that Singular does not finish, or whose answer is long, is left
out, and counted.
"""

import itertools
import random

from degenerate import ask, record_all

# The number of unknowns, the highest exponent, and how many supports.
SHAPES = [(2, 2, 60), (2, 3, 120), (2, 4, 40), (3, 2, 80)]
LONGEST_ANSWER = 1500

PROGRAM = """ring R = 0, (u,{unknowns},{coefficients}), dp; short = 0;
poly f = {polynomial};
ideal J = eliminate(ideal(f, {derivatives}, u*{product} - 1), u*{product});
if (size(J) == 1) {{ print(string(cleardenom(J[1]))); }} else {{ print(1); }}"""


def record(source: random.Random, n: int, highest: int) -> dict[str, object] | None:
    unknowns = ["x", "y", "z"][:n]
    box = [point for point in itertools.product(range(highest + 1), repeat=n) if sum(point) <= highest + 1]
    points = source.sample(box, n + source.choice([2, 2, 3]))
    monomials = ["*".join(f"{x}^{e}" for x, e in zip(unknowns, point, strict=True)) for point in points]
    lines = ask(
        PROGRAM.format(
            unknowns=",".join(unknowns),
            coefficients=",".join(f"c{k}" for k in range(len(points))),
            polynomial="+".join(f"c{k}*{monomial}" for k, monomial in enumerate(monomials)),
            derivatives=",".join(f"diff(f,{x})" for x in unknowns),
            product="*".join(unknowns),
        )
    )
    if lines is None or len(lines[0]) > LONGEST_ANSWER:
        return None
    return {"points": points, "discriminant": lines[0]}


def cases(source: random.Random) -> list[dict[str, object] | None]:
    return [record(source, n, highest) for n, highest, count in SHAPES for _ in range(count)]


if __name__ == "__main__":
    record_all("discriminants", cases)
