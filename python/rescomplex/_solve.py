"""The roots of a system."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _core
from ._errors import InvalidInput
from ._request import Format, LocalOptions, Options, Request, within
from ._root import Root, Roots

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def solve(equations: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def solve(
    equations: Any,
    unknowns: Any = None,
    *,
    digits: int = 16,
    real: bool = False,
    exact: bool = False,
    all: bool = False,
    degrees: bool = False,
    method: Literal["auto", "algebraic", "homotopy"] = "auto",
    tolerance: float | None = None,
    **options: Unpack[Options],
) -> Roots: ...
def solve(
    equations: Any,
    unknowns: Any = None,
    *,
    digits: int = 16,
    real: bool = False,
    exact: bool = False,
    all: bool = False,
    degrees: bool = False,
    method: Literal["auto", "algebraic", "homotopy"] = "auto",
    tolerance: float | None = None,
    format: Format | None = None,
    **options: Any,
) -> Any:
    """The isolated complex roots of any number of equations, certified to so many digits.

    `Ne(a, b)`, or the string `a != b`, leaves out the roots with a = b. Real roots come first, and with
    `real` alone. Values are SymPy numbers, or for strings text that `complex` reads. A `Note` says if
    there are also infinitely many roots.

    >>> [root] = solve(["x^2 + y^2 = 2", "x + y = 2"])
    >>> root, root.multiplicity
    ({'x': '1', 'y': '1'}, 2)

    With an inequality or an absolute value, only the real roots that satisfy it are listed. A symbol that
    is assumed to be real or to have a sign is so at each root. Angles are in radians, or in `degrees`.

    >>> solve(["2*sin(t) = 1", "0 < t < pi/2"], degrees=True)
    [{'t': '30'}]

    The `method` is chosen by itself. If "homotopy" is asked for, the list has the simple roots that
    could be proved. Its attribute `complete` says whether those are all, and a `Note` what is missing.

    >>> solve(["x^2 + y^2 = 5", "x*y = 2"], method="homotopy").complete
    True

    For rounded or measured data, `tolerance` gives the points at which each equation holds to that
    relative error. They are fitted in floating point, and not proved.

    >>> [root] = solve(["x^2 + y^2 = 25.001", "x + y = 7", "x - y = 1"], tolerance=1e-3, digits=3)
    >>> root, root.residual < 1e-4
    ({'x': '4', 'y': '3'}, True)

    With `exact` they are rationals, square roots, or expressions in a `CRootOf`.

    >>> from sympy.abc import x, y
    >>> solve([(2*x - 1) * (x**2 - 2), y - x**2], exact=True)
    [{x: 1/2, y: 1/4}, {x: -sqrt(2), y: 2}, {x: sqrt(2), y: 2}]

    With a `modulus` they are the roots in that field, and `all` adds its points on curves and surfaces.

    >>> solve([x**2 + y**2 - 1], modulus=3, all=True)
    [{x: 0, y: 1}, {x: 0, y: 2}, {x: 1, y: 0}, {x: 2, y: 0}]

    With a `ring` they are all roots modulo that number, and their multiplicity is given as 0.

    >>> solve([x**2 - 1], ring=8)
    [{x: 1}, {x: 3}, {x: 5}, {x: 7}]
    """
    request = Request(equations, unknowns, options, format=format)
    digits = within(digits, "digits", 1, 100_000)
    if exact or request.modulus or request.ring:
        request.warn_of_assumptions(are_real=bool(real))
    else:
        request.state_assumptions()
    if exact and all:
        raise InvalidInput("`exact` gives the isolated roots, so it cannot be used with `all`")
    if exact and (method != "auto" or tolerance is not None):
        raise InvalidInput("`method` and `tolerance` are for decimals, so they cannot be used with `exact`")
    if exact:
        from ._exact import exact_roots

        classes = request.send(_core.solve_exact, bool(real))
        if isinstance(classes, str):
            return classes
        return Roots(root for root in exact_roots(request, bool(real), *classes) if root.is_real or not real)

    wishes = {"digits": digits, "method": str(method), "tolerance": as_tolerance(tolerance)}
    answer = request.send(_core.solve, {**wishes, "degrees": bool(degrees), "real": bool(real)}, bool(all))
    if isinstance(answer, str):
        return answer
    names, points, complete = answer
    symbols = [request.source.symbol(name) for name in names]
    roots = Roots()
    roots.complete = complete
    for point, is_real, multiplicity, residual in points:
        values = (as_text(*x) if request.wants_text else as_sympy(x, digits, request) for x in point)
        root = Root(zip(symbols, values, strict=True))
        root.is_real = is_real
        root.multiplicity = multiplicity or 0
        root.residual = residual
        roots.append(root)
    return roots


def as_tolerance(tolerance: Any) -> float | None:
    try:
        return None if tolerance is None else float(tolerance)
    except (TypeError, ValueError, OverflowError):
        raise InvalidInput(f"`tolerance` is a number such as 1e-6, found {tolerance!r}") from None


def mixed_volume(
    polynomials: Any, unknowns: Any = None, *, affine: bool = False, **options: Unpack[LocalOptions]
) -> int:
    """The mixed volume of n polynomials or supports in n unknowns.

    It bounds the number of isolated roots that have no coordinate 0, and with `affine` that of all.

    >>> mixed_volume(["x*y + 2*x + y", "x^2*y + y - 3*x"], affine=True)
    3
    >>> mixed_volume([[(0, 0), (2, 0), (0, 2)], [(0, 0), (1, 1)]])
    4
    """
    request = Request(polynomials, unknowns, options, LocalOptions)
    return int(request.send(_core.mixed_volume, bool(affine)))


def as_text(real: str, imaginary: str = "0") -> str:
    return real if imaginary == "0" else f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}j"


def as_sympy(parts: list[str], digits: int, request: Request) -> Any:
    """One part is an element of a finite field, and two are the decimals of a complex number."""
    from sympy import I, Rational

    from ._names import expression

    if len(parts) == 1 and not parts[0].isdigit():
        return expression(parts[0], request.source.symbols or {})
    numbers = [Rational(*Decimal(part).as_integer_ratio()) for part in parts]
    if len(numbers) == 1:
        return numbers[0]
    real, imaginary = (number.evalf(digits) for number in numbers)
    return real + imaginary * I
