"""What lies behind a resultant: ranks, matrices and parts."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from . import _core
from ._request import Format, LocalOptions, Options, Request

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._core import _Matrix


class FormulaMatrix(NamedTuple):
    """The resultant is `sign` · det M / det E, where E has the rows and columns `minor` of the `matrix` M.

    `monomials` has the exponent of each column.
    """

    matrix: Any
    minor: list[int]
    sign: int
    monomials: list[tuple[int, ...]]


class InitialForm(NamedTuple):
    """The least weight of a term of the resultant, the sum of those terms, and the cells that give it."""

    order: Fraction
    initial_part: Any
    cells: list[list[list[int]]]


def ranks(
    polynomials: Any,
    unknowns: Any = None,
    *,
    formula: str = "cayley",
    dense: bool = False,
    homogeneous: bool = False,
    lift: Any = None,
    shift: Any = None,
    **options: Unpack[LocalOptions],
) -> list[int]:
    """The ranks of the resultant complex, or with the `formula` "weyman" of the smallest Weyman complex.

    >>> conics = [[(i, j) for i in range(3) for j in range(3 - i)]] * 3
    >>> ranks(conics, formula="weyman")
    [6, 6]
    """
    request = Request(polynomials, unknowns, options, LocalOptions, dense, lift, shift, homogeneous)
    return request.send(_core.ranks, formula)


def weyman_matrix(
    polynomials: Any,
    unknowns: Any = None,
    *,
    dense: bool = False,
    homogeneous: bool = False,
    **options: Unpack[LocalOptions],
) -> Any:
    """One square matrix whose determinant is exactly the resultant, where a Weyman complex has two terms.

    It is a SymPy `Matrix`, or for strings a list of rows.

    >>> weyman_matrix(["x^2 - a", "x^2 - b*x + 1"], "x")
    [['-a*b', '-a - 1'], ['a + 1', 'b']]
    """
    request = Request(polynomials, unknowns, options, LocalOptions, dense, homogeneous=homogeneous)
    return filled(request, request.send(_core.weyman_matrix))


def formula_matrix(
    polynomials: Any,
    unknowns: Any = None,
    *,
    formula: str = "macaulay",
    dense: bool = False,
    homogeneous: bool = False,
    lift: Any = None,
    shift: Any = None,
    extra: Any = None,
    **options: Unpack[LocalOptions],
) -> FormulaMatrix:
    """The matrix of the `formula` "macaulay", "recursive" or "single-lifting", with its minor.

    >>> len(formula_matrix(["x^2 - a", "x - b"], "x").matrix)
    3
    """
    request = Request(polynomials, unknowns, options, LocalOptions, dense, lift, shift, homogeneous, extra)
    matrix, minor, sign, monomials = request.send(_core.formula_matrix, formula)
    return FormulaMatrix(filled(request, matrix), minor, sign, list(map(tuple, monomials)))


def filled(request: Request, matrix: _Matrix) -> Any:
    size, entries = matrix
    rows: list[list[Any]] = [["0" if request.wants_text else 0] * size for _ in range(size)]
    for row, column, value in entries:
        rows[row][column] = request.source.value(value)
    if request.wants_text:
        return rows
    from sympy import Matrix

    return Matrix(rows)


@overload
def initial_form(polynomials: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def initial_form(
    polynomials: Any,
    unknowns: Any = None,
    *,
    weights: Any = None,
    dense: bool = False,
    homogeneous: bool = False,
    **options: Unpack[Options],
) -> InitialForm: ...
def initial_form(
    polynomials: Any,
    unknowns: Any = None,
    *,
    weights: Any = None,
    dense: bool = False,
    homogeneous: bool = False,
    format: Format | None = None,
    **options: Any,
) -> Any:
    """The terms of least weight of the resultant, for `weights` that are written like a lift.

    >>> initial_form([[[0], [1], [2]]] * 2, weights=[[0, 0, 1], [0, 0, 1]]).order
    Fraction(1, 1)
    """
    request = Request(
        polynomials, unknowns, options, Options, dense, weights, None, homogeneous, format=format
    )
    answer = request.send(_core.initial_form)
    if isinstance(answer, str):
        return answer
    order, initial_part, cells = answer
    return InitialForm(Fraction(*order), request.source.value(initial_part), cells)


def product_formula(
    polynomials: Any,
    unknowns: Any = None,
    *,
    dense: bool = False,
    homogeneous: bool = False,
    format: Format | None = None,
    **options: Unpack[Options],
) -> Any:
    """The resultant of a system with zero coefficients, as a product of smaller resultants."""
    request = Request(polynomials, unknowns, options, dense=dense, homogeneous=homogeneous, format=format)
    return request.source.value(request.send(_core.product_formula))
