"""The resultant, and what is built on it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from . import _core
from ._request import Options, Request, within

if TYPE_CHECKING:
    from sympy import Expr
    from typing_extensions import Unpack

Strings: TypeAlias = str | Sequence[str]


@overload
def resultant(
    polynomials: Strings,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    formula: str = "cayley",
    **options: Unpack[Options],
) -> str: ...
@overload
def resultant(
    polynomials: Iterable[Any],
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    formula: str = "cayley",
    **options: Unpack[Options],
) -> Expr: ...
def resultant(
    polynomials: Any,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    formula: str = "cayley",
    **options: Unpack[Options],
) -> Any:
    """The sparse resultant of n + 1 polynomials in n unknowns. All other symbols are parameters.

    `dense` gives the classical resultant of Sylvester and Macaulay, and `factor` a product of
    irreducible factors. `formula` names another way to the same value.

    >>> resultant(["x^2 - a^2", "3*x^2 - 3*b^2"], "x", factor=True)
    '9*(a + b)^2*(a - b)^2'
    >>> resultant([[[0], [1]], [[0], [1], [2]]])
    c_1**2*c_5 - c_1*c_2*c_4 + c_2**2*c_3
    """
    request = Request(polynomials, unknowns, options, dense=dense)
    return request.source.value(request.send(_core.resultant, formula, bool(factor)))


@overload
def eliminate(
    equations: Strings, unknowns: Any = None, *, factor: bool = False, **options: Unpack[Options]
) -> str: ...
@overload
def eliminate(
    equations: Iterable[Any], unknowns: Any = None, *, factor: bool = False, **options: Unpack[Options]
) -> Expr: ...
def eliminate(
    equations: Any, unknowns: Any = None, *, factor: bool = False, **options: Unpack[Options]
) -> Any:
    """The equation of the parameter values over which any number of equations have a common root.

    It has no extraneous or repeated factor. It is 0 if there are roots for almost all values, and 1
    if they lie on no hypersurface of their own. A `Note` says so, or that a factor is undecided.

    >>> eliminate(["c^2 + s^2 = 1", "x = 2*c", "y = s"], ["c", "s"])
    'x^2 + 4*y^2 - 4'
    """
    request = Request(equations, unknowns, options)
    return request.source.value(request.send(_core.eliminate, bool(factor)))


@overload
def implicitize(
    equations: Strings | Mapping[str, str],
    unknowns: Any = None,
    *,
    factor: bool = False,
    **options: Unpack[Options],
) -> str: ...
@overload
def implicitize(
    equations: Iterable[Any], unknowns: Any = None, *, factor: bool = False, **options: Unpack[Options]
) -> Expr: ...
def implicitize(
    equations: Any, unknowns: Any = None, *, factor: bool = False, **options: Unpack[Options]
) -> Any:
    """The implicit equation of a rational curve or hypersurface.

    The equations have the form `x = …`, or are a dictionary `{x: …}`. Unless `unknowns` says
    otherwise, all symbols on the right are eliminated.

    >>> from sympy.abc import t, x, y
    >>> implicitize({x: (1 - t**2) / (1 + t**2), y: 2 * t / (1 + t**2)})
    x**2 + y**2 - 1
    """
    if isinstance(equations, Mapping):
        is_text = any(isinstance(value, str) for value in equations.values())
        equations = [f"{x} = {value}" if is_text else equation(x, value) for x, value in equations.items()]
    request = Request(equations, unknowns, options)
    return request.source.value(request.send(_core.implicitize, bool(factor)))


def equation(left: Any, right: Any) -> Any:
    from sympy import Eq, Symbol

    return Eq(Symbol(left) if isinstance(left, str) else left, right, evaluate=False)


@overload
def discriminant(
    polynomial: Strings,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    **options: Unpack[Options],
) -> str: ...
@overload
def discriminant(
    polynomial: Expr,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    **options: Unpack[Options],
) -> Expr: ...
def discriminant(
    polynomial: Any,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The discriminant of one polynomial.

    In one unknown it is the classical one. In several it is the A-discriminant of the support, up to
    sign, or with `dense` the classical discriminant of the form.

    >>> discriminant("x^3 + p*x + q", "x")
    '-4*p^3 - 27*q^2'
    """
    request = Request(polynomial, unknowns, options)
    return request.source.value(request.send(_core.discriminant, bool(dense), bool(factor)))


class Root(dict[Any, Any]):
    """The value of each unknown at a root. `is_real` is decided exactly."""

    is_real: bool
    multiplicity: int


def solve(
    equations: Any, unknowns: Any = None, *, digits: int = 16, real: bool = False, **options: Unpack[Options]
) -> list[Root]:
    """The isolated complex roots of n equations in n unknowns, certified to so many digits.

    Real roots come first, and with `real` alone. Values are SymPy numbers, or for strings text that
    `complex` reads. A `Note` says if there are also infinitely many roots.

    >>> [root] = solve(["x^2 + y^2 = 2", "x + y = 2"])
    >>> root, root.multiplicity
    ({'x': '1', 'y': '1'}, 2)
    """
    request = Request(equations, unknowns, options)
    digits = within(digits, "digits", 1, 100_000)
    names, found = request.send(_core.solve, digits)
    symbols, roots = [request.source.symbol(name) for name in names], []
    for point, is_real, multiplicity in found:
        if is_real or not real:
            values = (as_text(*parts) if request.wants_text else as_sympy(parts, digits) for parts in point)
            root = Root(zip(symbols, values, strict=True))
            root.is_real, root.multiplicity = is_real, multiplicity
            roots.append(root)
    return roots


def as_text(real: str, imaginary: str) -> str:
    return real if imaginary == "0" else f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}j"


def as_sympy(parts: list[str], digits: int) -> Any:
    from sympy import I, Rational

    real, imaginary = (Rational(*Decimal(part).as_integer_ratio()).evalf(digits) for part in parts)
    return real + imaginary * I
