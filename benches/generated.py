"""Seeded random inputs of a given size."""

import itertools
import json
import random
import sys
from collections.abc import Callable

# Some coefficients have more digits than Python writes by default.
sys.set_int_max_str_digits(0)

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


def with_parameters(unknowns: int, degree: int, parameters: int) -> str:
    """Dense polynomials whose coefficients are linear in the parameters."""
    source = random.Random(degree)
    exponents = [e for e in itertools.product(range(degree + 1), repeat=unknowns) if sum(e) <= degree]

    def term(exponent: tuple[int, ...]) -> str:
        coefficient = "".join(f"{source.randint(-9, 9):+}*t{k}" for k in range(parameters))
        return f"({source.randint(1, 9)}{coefficient})" + "".join(
            f"*x{i}^{k}" for i, k in enumerate(exponent)
        )

    header = f"eliminate: {', '.join(f'x{i}' for i in range(unknowns))}\n"
    return header + "\n".join(" + ".join(map(term, exponents)) for _ in range(unknowns + 1))


def patch(degree: int) -> str:
    """A polynomial surface of this degree in each of its two parameters."""
    source = random.Random(degree)
    monomials = [f"s^{i}*t^{j}" for i in range(degree + 1) for j in range(degree + 1)]
    sides = (" ".join(f"{source.choice('+-')} {source.randint(1, 99)}*{m}" for m in monomials) for _ in "xyz")
    return "eliminate: s, t\n" + "\n".join(f"{x} = {side}" for x, side in zip("xyz", sides, strict=True))


def sylvester(degree: int) -> str:
    return json.dumps({"supports": [[[k] for k in range(degree + 1)]] * 2})


UNIVARIATE: dict[str, Callable[[], str]] = {
    "univariate-degree-1000": lambda: dense(1, 1000, 10),
    "univariate-long-coefficients": lambda: dense(1, 10, 20_000),
    "univariate-modular": lambda: dense(1, 20_000, 28, PRIME),
}
