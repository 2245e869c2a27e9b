"""Our own baseline: generic discriminants and resultants by Kimura's recurrence, on FLINT and one core.

A translation of x changes neither. That gives the coefficient of each power of the constant term
from the one before.
"""

import sys
import time
from typing import Any

import flint


def extended(start: Any, polynomials: list[list[Any]], degree: int) -> Any:
    """From the part without the last coefficient of the first polynomial, in which it has this degree."""
    *_, before_last, last = polynomials[0]
    flow = [
        (coefficients[j], (len(coefficients) - j) * coefficients[j - 1])
        for coefficients in polynomials
        for j in range(1, len(coefficients))
        if coefficients[j] != last
    ]
    total = part = start
    for k in range(1, degree + 1):
        moved = sum((speed * part.derivative(str(variable)) for variable, speed in flow), 0 * part)
        part = -moved / (k * before_last)
        total = total + part * last**k
    return total


def monic(ring: Any, letter: str) -> list[Any]:
    return [ring.constant(1), *(variable for variable in ring.gens() if str(variable)[0] == letter)]


def discriminant(degree: int) -> Any:
    ring = flint.fmpz_mpoly_ctx.get([f"a{k}" for k in range(1, degree + 1)])
    a = monic(ring, "a")
    found = ring.constant(1)
    for n in range(2, degree + 1):
        found = extended(a[n - 1] ** 2 * found, [a[: n + 1]], n - 1)
    return found


def resultant(degree: int) -> Any:
    ring = flint.fmpz_mpoly_ctx.get([f"{letter}{k}" for letter in "ab" for k in range(1, degree + 1)])
    a = monic(ring, "a")
    b = monic(ring, "b")
    found = ring.constant(1)
    for m in range(1, degree + 1):
        found = extended(b[degree] * found, [a[: m + 1], b], degree)
    return found


def main() -> None:
    """Prints the seconds, the number of terms, and the sums of the coefficients and of their sizes."""
    start = time.perf_counter()
    found = {"discriminant": discriminant, "resultant": resultant}[sys.argv[1]](int(sys.argv[2]))
    seconds = time.perf_counter() - start
    coefficients = found.coeffs()
    print(seconds, len(coefficients), sum(coefficients), sum(map(abs, coefficients)))


if __name__ == "__main__":
    main()
