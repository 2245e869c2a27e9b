"""Seeded random inputs of a given size."""

import itertools
import json
import random
from collections.abc import Callable

PRIME = 536870923


def dense(unknowns: int, degree: int, bits: int, modulus: int = 0, parameter: bool = False) -> str:
    """One more dense polynomial than unknowns; with a parameter, it counts towards the degree."""
    names = [f"x{i}" for i in range(unknowns)]
    symbols, source = names + ["t"] * parameter, random.Random(degree)
    exponents = [e for e in itertools.product(range(degree + 1), repeat=len(symbols)) if sum(e) <= degree]
    monomials = ["".join(f"*{x}^{k}" for x, k in zip(symbols, e, strict=True) if k) for e in exponents]
    header = f"eliminate: {', '.join(names)}\n" + (f"modulus: {modulus}\n" if modulus else "")
    return header + "\n".join(
        " ".join(f"{source.choice('+-')} {1 + source.getrandbits(bits)}{monomial}" for monomial in monomials)
        for _ in range(unknowns + 1)
    )


def sylvester(degree: int) -> str:
    return json.dumps({"supports": [[[k] for k in range(degree + 1)]] * 2})


UNIVARIATE: dict[str, Callable[[], str]] = {
    "univariate-degree-1000": lambda: dense(1, 1000, 10),
    "univariate-long-coefficients": lambda: dense(1, 10, 20_000),
    "univariate-modular": lambda: dense(1, 20_000, 28, PRIME),
}
