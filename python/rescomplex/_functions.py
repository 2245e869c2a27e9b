"""The resultant, and what is built on it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from . import _core
from ._errors import InvalidInput
from ._numbers import printed
from ._request import Format, Options, Request

if TYPE_CHECKING:
    from sympy import Expr
    from typing_extensions import Unpack

Strings: TypeAlias = str | Sequence[str]


@overload
def resultant(polynomials: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def resultant(
    polynomials: Strings,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    formula: str = "cayley",
    lift: Any = None,
    shift: Any = None,
    extra: Any = None,
    homogeneous: bool = False,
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
    lift: Any = None,
    shift: Any = None,
    extra: Any = None,
    homogeneous: bool = False,
    **options: Unpack[Options],
) -> Expr: ...
def resultant(
    polynomials: Any,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    formula: str = "cayley",
    lift: Any = None,
    shift: Any = None,
    extra: Any = None,
    homogeneous: bool = False,
    format: Format | None = None,
    **options: Any,
) -> Any:
    """The sparse resultant of n + 1 polynomials in n unknowns. All other symbols are parameters.

    `dense` gives the classical resultant of Sylvester and Macaulay, and `factor` a product of
    irreducible factors. `formula` names another way to the same value, and some formulas follow a
    `lift`, a `shift` and an `extra` polytope. With `homogeneous` the polynomials are n + 1 forms in n + 1
    unknowns.

    >>> resultant(["x^2 - a^2", "3*x^2 - 3*b^2"], "x", factor=True)
    '9*(a + b)^2*(a - b)^2'
    >>> resultant([[[0], [1]], [[0], [1], [2]]])
    c_1**2*c_5 - c_1*c_2*c_4 + c_2**2*c_3
    """
    request = Request(
        polynomials,
        unknowns,
        options,
        dense=dense,
        lift=lift,
        shift=shift,
        homogeneous=homogeneous,
        extra=extra,
        format=format,
    )
    return request.source.value(request.send(_core.resultant, formula, bool(factor)))


@overload
def eliminate(equations: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def eliminate(
    equations: Strings,
    unknowns: Any = None,
    *,
    factor: bool = False,
    homogeneous: bool = False,
    **options: Unpack[Options],
) -> str: ...
@overload
def eliminate(
    equations: Iterable[Any],
    unknowns: Any = None,
    *,
    factor: bool = False,
    homogeneous: bool = False,
    **options: Unpack[Options],
) -> Expr: ...
@overload
def eliminate(
    equations: Any,
    unknowns: Any = None,
    *,
    all: Literal[True],
    homogeneous: bool = False,
    **options: Unpack[Options],
) -> list[Any]: ...
def eliminate(
    equations: Any,
    unknowns: Any = None,
    *,
    factor: bool = False,
    all: bool = False,
    homogeneous: bool = False,
    format: Format | None = None,
    **options: Any,
) -> Any:
    """The equation of the parameter values over which any number of equations have a common root.

    It has no extraneous or repeated factor. It is 0 if there are roots for almost all values, and 1
    if they lie on no hypersurface of their own. A `Note` says so. With `homogeneous` the roots are
    those of forms in projective space.

    >>> eliminate(["c^2 + s^2 = 1", "x = 2*c", "y = s"], ["c", "s"])
    'x^2 + 4*y^2 - 4'

    With `all` it is the whole elimination ideal, as the list of its reduced Gröbner basis.

    >>> eliminate(["x - a", "x - b", "x - c"], "x", all=True)
    ['b - c', 'a - c']
    """
    check_all(all, factor)
    request = Request(equations, unknowns, options, homogeneous=homogeneous, format=format)
    request.warn_of_assumptions()
    if all:
        return generators(request, request.send(_core.ideal, False))
    return request.source.value(request.send(_core.eliminate, bool(factor)))


@overload
def implicitize(equations: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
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
@overload
def implicitize(
    equations: Any, unknowns: Any = None, *, all: Literal[True], **options: Unpack[Options]
) -> list[Any]: ...
def implicitize(
    equations: Any,
    unknowns: Any = None,
    *,
    factor: bool = False,
    all: bool = False,
    format: Format | None = None,
    **options: Any,
) -> Any:
    """The implicit equation of a rational curve or hypersurface.

    The equations have the form `x = …`, or are a dictionary `{x: …}`. Unless `unknowns` says
    otherwise, all symbols on the right are eliminated.

    >>> from sympy.abc import t, x, y
    >>> implicitize({x: (1 - t**2) / (1 + t**2), y: 2 * t / (1 + t**2)})
    x**2 + y**2 - 1

    With `all` it is a list of equations for an image of any dimension.

    >>> implicitize(["x = t^4", "y = t^3", "z = t^2"], all=True)
    ['-x + z^2', '-x*z + y^2']
    """
    check_all(all, factor)
    if isinstance(equations, Mapping):
        is_text = any(isinstance(value, str) for value in equations.values())
        equations = [
            f"{x} = {printed(value)}" if is_text else equation(x, value) for x, value in equations.items()
        ]
    request = Request(equations, unknowns, options, format=format)
    request.warn_of_assumptions()
    if all:
        return generators(request, request.send(_core.ideal, True))
    return request.source.value(request.send(_core.implicitize, bool(factor)))


def generators(request: Request, ideal: str | list[Any]) -> Any:
    return ideal if isinstance(ideal, str) else [request.source.value(value) for value in ideal]


def check_all(all: bool, factor: bool) -> None:
    if all and factor:
        raise InvalidInput("`all` gives a Gröbner basis, so it cannot be used with `factor`")


def equation(left: Any, right: Any) -> Any:
    from sympy import Eq, Symbol

    return Eq(Symbol(left) if isinstance(left, str) else left, right, evaluate=False)


@overload
def discriminant(polynomial: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def discriminant(
    polynomial: Strings,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    homogeneous: bool = False,
    **options: Unpack[Options],
) -> str: ...
@overload
def discriminant(
    polynomial: Expr | Iterable[Any],
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    homogeneous: bool = False,
    **options: Unpack[Options],
) -> Expr: ...
def discriminant(
    polynomial: Any,
    unknowns: Any = None,
    *,
    dense: bool = False,
    factor: bool = False,
    homogeneous: bool = False,
    format: Format | None = None,
    **options: Any,
) -> Any:
    """The discriminant of one polynomial, or of a square system.

    In one unknown it is the classical one. In several it is the A-discriminant of the support, up to
    sign, or with `dense` the classical discriminant of the form. With `homogeneous` it is that form.
    That of a system is the square-free polynomial that vanishes where two roots meet.

    >>> discriminant("x^3 + p*x + q", "x")
    '-4*p^3 - 27*q^2'
    """
    request = Request(polynomial, unknowns, options, homogeneous=homogeneous, format=format)
    return request.source.value(request.send(_core.discriminant, bool(dense), bool(factor)))
