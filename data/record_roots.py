#!/usr/bin/env python3
"""Records Singular's isolated roots of seeded random degenerate systems in data/singular/roots.json.

For each minimal prime of dimension 0 it keeps the generators, the number of points and their
multiplicity. A system that Singular does not finish is left out, and counted.
"""

import random

from degenerate import DegenerateSystems, ask, record_all

COUNTS = {0: 200, 2: 50, 3: 50, 5: 50, 32003: 50}

# The multiplicity is the length of I + P^k once that no longer grows.
PROGRAM = """LIB "primdec.lib"; ring R = {modulus}, ({names}), dp; short = 0; option(redSB);
ideal I = std(ideal({polynomials})); dim(I);
if (dim(I) >= 0) {{
    list minimal = minAssGTZ(I); ideal P; ideal Q; int before;
    for (int k = 1; k <= size(minimal); k++) {{
        P = std(minimal[k]);
        if (dim(P) == 0) {{
            Q = P; before = 0;
            while (vdim(Q) > before) {{ before = vdim(Q); Q = std(I + Q * P); }}
            print(string(vdim(P)) + " " + string(before div vdim(P)) + " " + string(P));
        }}
    }}
}}"""


def record(source: random.Random, modulus: int) -> dict[str, object] | None:
    names = ["x", "y", "z", "w"][: source.choice([1, 2, 2, 2, 3, 3, 3, 4])]
    polynomials = DegenerateSystems(source, names).system(len(names))
    lines = ask(PROGRAM.format(modulus=modulus, names=",".join(names), polynomials=",".join(polynomials)))
    if lines is None:
        return None
    primes = [line.split() for line in lines[1:]]
    return {
        "modulus": modulus,
        "unknowns": names,
        "equations": polynomials,
        "dimension": int(lines[0]),
        "primes": [[int(degree), int(times), basis.split(",")] for degree, times, basis in primes],
    }


def cases(source: random.Random) -> list[dict[str, object] | None]:
    return [record(source, modulus) for modulus, count in COUNTS.items() for _ in range(count)]


if __name__ == "__main__":
    record_all("roots", cases)
