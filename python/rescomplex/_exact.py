"""Classes of conjugate roots as SymPy's numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sympy import Add, CRootOf, I, Mul, Poly, Pow, PurePoly, Rational, Symbol, expand, im, re, sqrt

from ._names import meaning
from ._numbers import printed
from ._root import Root
from ._to_sympy import product

if TYPE_CHECKING:
    from ._core import _Class, _Product
    from ._request import Request

FIRST_DIGITS = 15


def exact_roots(
    request: Request,
    only_real: bool,
    names: list[str],
    generator_name: str,
    is_modular: bool,
    classes: list[_Class],
) -> list[Root]:
    """The real roots first, and otherwise class by class."""
    generator = Symbol(generator_name)

    def symbol(name: str) -> Any:
        if name == generator_name:
            return generator
        return meaning(name, {}) if request.wants_text else request.source.symbol(name)

    def expression(value: _Product) -> Any:
        return product([symbol(name) for name in value[0]], *value[1:])

    def shown(value: Any) -> Any:
        return printed(value) if request.wants_text else value

    def root(values: list[Any], multiplicity: int, is_real: bool) -> Root:
        found = Root(zip(map(request.source.symbol, names), map(shown, values), strict=True))
        found.is_real, found.multiplicity = is_real, multiplicity
        return found

    roots = []
    for minimal, below, numerators, multiplicity, real_count in classes:
        polynomial = PurePoly(expression(minimal), generator)
        coordinates = [expression(above) / expression(below) for above in numerators]
        has_numbers = polynomial.degree() == 1 or (
            not is_modular and (polynomial.degree() == 2 or polynomial.domain.is_ZZ)
        )
        if not has_numbers and only_real:
            points = real_points(polynomial, generator, coordinates, real_count or 0)
            roots += [root(values, multiplicity, True) for values in points]
            continue
        if not has_numbers:
            roots.append(root(coordinates, multiplicity, False))
            roots[-1].generator, roots[-1].minimal = shown(generator), shown(polynomial.as_expr())
            continue
        for index, values in enumerate(conjugates(polynomial, generator, coordinates)):
            roots.append(root(values, multiplicity, index < (real_count or 0)))
    return sorted(roots, key=lambda found: not found.is_real)


def conjugates(polynomial: Any, generator: Any, coordinates: list[Any]) -> list[list[Any]]:
    """The coordinates at each root of an irreducible polynomial, in SymPy's order: the real ones first."""
    if polynomial.degree() == 1:
        return [coordinates]
    if polynomial.degree() == 2:
        a, b, c = polynomial.all_coeffs()
        values = [(-b + sign * sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (-1, 1)]
        return [[expand(x.subs(generator, value)) for x in coordinates] for value in values]
    # The public constructor would factor the polynomial again for each root.
    values = [CRootOf._new(polynomial, index) for index in range(polynomial.degree())]
    return [[put(x, generator, value) for x in coordinates] for value in values]


def real_points(polynomial: Any, generator: Any, coordinates: list[Any], count: int) -> list[list[Any]]:
    """The coordinates at those roots of a polynomial with algebraic coefficients where all of them are real.

    A `CRootOf` needs rational coefficients, so the roots are among those of the norm. Exactly `count` of
    these fit, and the digits are raised until all others are seen not to.
    """
    if count == 0:
        return []
    # The generator is a sum of coordinates and numbers. Without its imaginary constant it is real there, and
    # SymPy isolates real roots far sooner than complex ones.
    leading, second = polynomial.all_coeffs()[:2]
    shifted = generator + I * im(-second / (leading * polynomial.degree()))
    own = expand(polynomial.as_expr(shifted) / leading)
    coordinates = [x.subs(generator, shifted) for x in coordinates]
    norm = Poly(own, generator, extension=True).lift().sqf_part()
    candidates = norm.all_roots(radicals=False) if own.has(I) else norm.real_roots(radicals=False)
    digits = FIRST_DIGITS
    while len(candidates) > count:
        candidates = [value for value in candidates if may_fit(own, coordinates, {generator: value}, digits)]
        digits *= 2
    return [[put(x, generator, value) for x in coordinates] for value in candidates]


def may_fit(polynomial: Any, coordinates: list[Any], root: dict[Any, Any], digits: int) -> bool:
    """Whether the polynomial and the imaginary parts shrink as the root gets more digits, as 0 does."""

    def defects(digits: int) -> list[Any]:
        near = {symbol: value.evalf(digits) for symbol, value in root.items()}
        exact = {symbol: Rational(re(value)) + I * Rational(im(value)) for symbol, value in near.items()}
        parts = [abs(polynomial.subs(exact).evalf(maxn=4 * digits))]
        return parts + [abs(im(x.subs(exact).evalf(digits, maxn=4 * digits))) for x in coordinates]

    return all(fine <= rough / 2 for rough, fine in zip(defects(digits), defects(2 * digits), strict=True))


def put(expression: Any, generator: Any, value: Any) -> Any:
    """A substitution that asks nothing about the value, since to answer SymPy would isolate all roots."""
    if expression == generator:
        return value
    if not isinstance(expression, Add | Mul | Pow):
        return expression
    return expression.func(*(put(part, generator, value) for part in expression.args), evaluate=False)
