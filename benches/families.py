"""The classical families of square systems, as expanded polynomials that msolve reads too."""

import itertools
import random
from collections import Counter
from collections.abc import Iterable

# A coefficient, and the indices of the unknowns that it multiplies.
Term = tuple[int, Iterable[int]]


def polynomial(terms: Iterable[Term]) -> str:
    """Like terms are collected, since msolve misreads a monomial that occurs twice."""
    collected: Counter[tuple[int, ...]] = Counter()
    for coefficient, factors in terms:
        collected[tuple(sorted(factors))] += coefficient
    text = ""
    for factors, coefficient in collected.items():
        if coefficient:
            powers = "".join(f"*x{index}^{exponent}" for index, exponent in Counter(factors).items())
            text += f"{coefficient:+}{powers}"
    return text.lstrip("+")


def katsura(n: int) -> list[str]:
    indices = range(1 - n, n)
    linear = polynomial([*((1, [abs(i)]) for i in indices), (-1, [])])
    quadrics = (
        polynomial([*((1, [abs(i), abs(m - i)]) for i in indices if abs(m - i) < n), (-1, [m])])
        for m in range(n - 1)
    )
    return [linear, *quadrics]


def cyclic(n: int) -> list[str]:
    sums = (polynomial((1, [(i + j) % n for j in range(k)]) for i in range(n)) for k in range(1, n))
    return [*sums, polynomial([(1, range(n)), (-1, [])])]


def eco(n: int) -> list[str]:
    last = n - 1
    rows = (
        polynomial([(1, [k, last]), *((1, [i, i + k + 1, last]) for i in range(last - k - 1)), (-k - 1, [])])
        for k in range(last)
    )
    return [*rows, polynomial([*((1, [i]) for i in range(last)), (1, [])])]


def noon(n: int) -> list[str]:
    return [
        polynomial([*((10, [i, j, j]) for j in range(n) if j != i), (-11, [i]), (10, [])]) for i in range(n)
    ]


def monomials(n: int, degree: int) -> list[tuple[int, ...]]:
    return [m for k in range(degree + 1) for m in itertools.combinations_with_replacement(range(n), k)]


def dense(n: int, degree: int) -> list[str]:
    """Every monomial up to the degree, with seeded coefficients of 8 bits."""
    source = random.Random(100 * n + degree)
    return [
        polynomial((source.choice([-1, 1]) * source.randint(1, 256), m) for m in monomials(n, degree))
        for _ in range(n)
    ]


def dense_modulo(n: int, degree: int, prime: int) -> list[str]:
    """Every monomial up to the degree, with a seeded residue, which may be zero."""
    source = random.Random(100 * n + degree + prime)
    return [polynomial((source.randrange(prime), m) for m in monomials(n, degree)) for _ in range(n)]


def game(players: int, strategies: int) -> list[str]:
    """The totally mixed equilibria, with seeded payoffs. The unknowns are ratios of probabilities."""
    source = random.Random(100 * players + strategies)
    free = strategies - 1

    def equation(player: int) -> str:
        others = (other for other in range(players) if other != player)
        choices = [[(), *((other * free + k,) for k in range(free))] for other in others]
        products = (sum(choice, ()) for choice in itertools.product(*choices))
        return polynomial((source.choice([-1, 1]) * source.randint(1, 2000), own) for own in products)

    return [equation(player) for player in range(players) for _ in range(free)]


def network(buses: int) -> list[str]:
    """The power flow in a seeded complete network without losses, in the cosines and sines of its angles."""
    source = random.Random(buses)
    lines = {frozenset(pair): source.randint(1, 2000) for pair in itertools.combinations(range(buses), 2)}
    last = buses - 1
    equations = []
    for bus in range(last):
        cosine, sine = 2 * bus, 2 * bus + 1
        flows: list[Term] = [(lines[frozenset((bus, last))], [sine]), (source.randint(-2000, 2000), [])]
        for other in (other for other in range(last) if other != bus):
            weight = lines[frozenset((bus, other))]
            flows += [(weight, [sine, 2 * other]), (-weight, [cosine, 2 * other + 1])]
        equations += [polynomial(flows), polynomial([(1, [cosine] * 2), (1, [sine] * 2), (-1, [])])]
    return equations


def tangent_conics() -> list[str]:
    """Steiner's 3,264 conics that touch five seeded ones."""
    source = random.Random(3264)
    equations = []
    for conic in range(5):
        x, y = 5 + 2 * conic, 6 + 2 * conic
        shapes = [[x, x], [x, y], [y, y], [x], [y], []]
        sought = [(1, [k, *shape]) for k, shape in enumerate(shapes[:5])] + [(1, [])]
        given = [(source.choice([-1, 1]) * source.randint(1, 256), shape) for shape in shapes]
        jacobian = [
            (sign * a * b, [*first, *second])
            for sign, one, other in [(1, x, y), (-1, y, x)]
            for a, first in derivative(sought, one)
            for b, second in derivative(given, other)
        ]
        equations += [polynomial(sought), polynomial(given), polynomial(jacobian)]
    return equations


def derivative(terms: list[tuple[int, list[int]]], unknown: int) -> list[tuple[int, list[int]]]:
    return [
        (coefficient, factors[:place] + factors[place + 1 :])
        for coefficient, factors in terms
        for place, factor in enumerate(factors)
        if factor == unknown
    ]


# The number of unknowns and the degree, for 64 to 1000 roots.
DENSE = [
    (2, 8),
    (2, 20),
    (2, 31),
    (3, 4),
    (3, 8),
    (3, 10),
    (4, 3),
    (4, 5),
    (5, 3),
    (6, 2),
    (6, 3),
    (7, 2),
    (8, 2),
]


def systems() -> dict[str, list[str]]:
    """Every member of the four families that has 64 to 1000 roots, and the dense systems."""
    return {
        **{f"katsura-{n}": katsura(n) for n in range(7, 11)},
        **{f"cyclic-{n}": cyclic(n) for n in range(5, 8)},
        **{f"eco-{n}": eco(n) for n in range(8, 12)},
        **{f"noon-{n}": noon(n) for n in range(4, 7)},
        **{f"dense-{n}-of-degree-{degree}": dense(n, degree) for n, degree in DENSE},
    }
