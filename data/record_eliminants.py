#!/usr/bin/env python3
"""Records Singular's eliminations of seeded random degenerate systems in data/singular/eliminants.json.

It keeps the reduced basis of the elimination ideal, and the square-free part of its greatest common
divisor. A system that Singular does not finish, or whose answer is long, is left out, and counted.
"""

import random

from degenerate import DegenerateSystems, ask, record_all

COUNTS = {0: 120, 2: 80, 3: 80, 5: 80, 32003: 60}
LONGEST_ANSWER = 3000

PROGRAM = """ring R = {modulus}, ({unknowns},{parameters}), dp; option(redSB);
ideal J = eliminate(std(ideal({polynomials})), {product});
ring S = {modulus}, ({parameters}), dp; short = 0;
ideal J = std(imap(R, J)); poly g = 0;
for (int k = 1; k <= ncols(J); k++) {{ g = gcd(g, J[k]); }}
if (g != 0) {{
    ideal parts = factorize(g, 1); g = 1;
    for (k = 1; k <= ncols(parts); k++) {{ g = g * parts[k]; }}
}}
print(string(g)); print(string(J));"""


def record(source: random.Random, modulus: int) -> dict[str, object] | None:
    unknowns = ["x", "y", "z"][: source.choice([1, 1, 2, 2, 2, 3])]
    parameters = ["a", "b", "c"][: source.choice([1, 2, 2, 2, 3])]
    systems = DegenerateSystems(source, unknowns + unknowns + parameters)
    polynomials = systems.system(len(unknowns) + source.choice([1, 1, 1, 2]))
    lines = ask(
        PROGRAM.format(
            modulus=modulus,
            unknowns=",".join(unknowns),
            parameters=",".join(parameters),
            polynomials=",".join(polynomials),
            product="*".join(unknowns),
        )
    )
    if lines is None or sum(map(len, lines)) > LONGEST_ANSWER:
        return None
    return {
        "modulus": modulus,
        "unknowns": unknowns,
        "equations": polynomials,
        "eliminant": lines[0],
        "basis": [polynomial for polynomial in lines[1].split(",") if polynomial != "0"],
    }


def cases(source: random.Random) -> list[dict[str, object] | None]:
    return [record(source, modulus) for modulus, count in COUNTS.items() for _ in range(count)]


if __name__ == "__main__":
    record_all("eliminants", cases)
