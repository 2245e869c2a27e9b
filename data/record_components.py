#!/usr/bin/env python3
"""Records Singular's minimal primes of seeded random degenerate systems in data/singular/components.json.

For each prime it keeps the dimension, the degree and the generators. Some systems exclude the zeros of a
polynomial. A system that Singular does not finish is left out, and counted.
"""

import random

from degenerate import DegenerateSystems, ask, record_all

COUNTS = {0: 200, 2: 50, 3: 50, 5: 50, 32003: 50}
SHARE_WITH_AN_EXCLUSION = 0.25

PROGRAM = """LIB "primdec.lib"; ring R = {modulus}, ({names}), dp; short = 0; option(redSB);
ideal I = std(ideal({polynomials}));
if (dim(I) >= 0) {{
    list minimal = minAssGTZ(I); ideal P;
    for (int k = 1; k <= size(minimal); k++) {{
        P = std(minimal[k]);
        if (reduce({excluded}, P) != 0) {{ print(string(dim(P)) + " " + string(mult(P)) + " " + string(P)); }}
    }}
}}"""


def record(source: random.Random, modulus: int) -> dict[str, object] | None:
    names = ["x", "y", "z", "w"][: source.choice([2, 2, 3, 3, 3, 4, 4])]
    systems = DegenerateSystems(source, names)
    polynomials = systems.system(source.randint(1, len(names)))
    excluded = "1"
    if source.random() < SHARE_WITH_AN_EXCLUSION:
        # A factor of an equation takes components away, which a random polynomial hardly ever does.
        excluded = systems.polynomial(1)
        polynomials[0] += f"*{excluded}"
    program = PROGRAM.format(
        modulus=modulus,
        names=",".join(names),
        polynomials=",".join(polynomials),
        excluded=f"poly({excluded})",
    )
    lines = ask(program)
    if lines is None:
        return None
    # Modulo 2, Singular can list a prime twice.
    primes = [line.split() for line in dict.fromkeys(lines)]
    return {
        "modulus": modulus,
        "unknowns": names,
        "equations": polynomials,
        "excluded": excluded,
        "primes": [[int(dimension), int(degree), basis.split(",")] for dimension, degree, basis in primes],
    }


def cases(source: random.Random) -> list[dict[str, object] | None]:
    return [record(source, modulus) for modulus, count in COUNTS.items() for _ in range(count)]


if __name__ == "__main__":
    record_all("components", cases)
