"""Solutions as components, formulas and cases."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, overload

from . import _core
from ._request import Format, Options, Request
from ._root import Root

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._core import _Solved


@dataclass(frozen=True)
class SolvedForm:
    """Solutions as `values` for some unknowns, `equations` that vanish, and `free` unknowns."""

    values: dict[Any, Any]
    equations: list[Any]
    free: list[Any]


@dataclass(frozen=True)
class Component:
    """An irreducible part of the solutions. The `equations` generate its prime ideal.

    `solved` gives its points at which no denominator vanishes, and the others are their limits.
    """

    dimension: int
    degree: int
    equations: list[Any]
    solved: SolvedForm
    text: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Case:
    """The values of the parameters at which all of `zero` vanish and none of `nonzero`, with their solutions.

    `dimension` is -1 if there is no root, and `solved` is then None. `count` is the number of distinct
    roots, or None if they are infinitely many.
    """

    zero: list[Any]
    nonzero: list[Any]
    dimension: int
    count: int | None
    solved: SolvedForm | None
    text: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self.text


class Formulas(list[Root]):
    """Roots as formulas. They hold wherever no polynomial of `nonzero` vanishes."""

    nonzero: list[Any]


@overload
def components(equations: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def components(equations: Any, unknowns: Any = None, **options: Unpack[Options]) -> list[Component]: ...
def components(equations: Any, unknowns: Any = None, *, format: Format | None = None, **options: Any) -> Any:
    """The irreducible components of the solutions, by descending dimension.

    With parameters they are those for general values.

    >>> for component in components(["x*(x - 1)", "x*(y - 2)"]):
    ...     print(component)
    x = 0, y free  (dimension 1, degree 1)
    x = 1, y = 2  (dimension 0, degree 1)
    """
    request = Request(equations, unknowns, options, format=format)
    request.warn_of_assumptions()
    answer = request.send(_core.components)
    if isinstance(answer, str):
        return answer
    return [
        Component(dimension, degree, polynomials(request, generators), solved_form(request, solved), text)
        for dimension, degree, generators, solved, text in answer
    ]


@overload
def cases(equations: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def cases(equations: Any, unknowns: Any = None, **options: Unpack[Options]) -> list[Case]: ...
def cases(equations: Any, unknowns: Any = None, *, format: Format | None = None, **options: Any) -> Any:
    """The solutions for all values of the parameters, in disjoint cases. The general one is the first.

    >>> for case in cases(["a*x = b"], "x"):
    ...     print(case)
    if a != 0: x = b/a
    if a = 0 and b != 0: no root
    if a = 0 and b = 0: x free  (dimension 1)
    """
    request = Request(equations, unknowns, options, format=format)
    request.warn_of_assumptions()
    answer = request.send(_core.cases)
    if isinstance(answer, str):
        return answer
    found = []
    for zero, nonzero, dimension, count, solved, text in answer:
        form = None if solved is None else solved_form(request, solved)
        found.append(
            Case(polynomials(request, zero), polynomials(request, nonzero), dimension, count, form, text)
        )
    return found


@overload
def formulas(equations: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def formulas(equations: Any, unknowns: Any = None, **options: Unpack[Options]) -> Formulas: ...
def formulas(equations: Any, unknowns: Any = None, *, format: Format | None = None, **options: Any) -> Any:
    """The isolated roots as formulas in the parameters: rational, or with square roots and pure n-th roots.

    Roots that have none follow as with `solve(…, exact=True)`. `is_real` is false for a formula, since
    that may depend on the parameters.

    >>> from sympy.abc import a, b, x
    >>> roots = formulas([a * x**2 - b**2], [x])
    >>> roots, roots.nonzero
    ([{x: -b*sqrt(1/a)}, {x: b*sqrt(1/a)}], [a])
    """
    request = Request(equations, unknowns, options, format=format)
    request.warn_of_assumptions()
    answer = request.send(_core.formulas)
    if isinstance(answer, str):
        return answer
    points, nonzero, (names, generator, is_modular, classes) = answer
    found = Formulas()
    for point, multiplicity in points:
        root = Root(zip(map(request.source.symbol, names), (formula(request, x) for x in point), strict=True))
        root.is_real, root.multiplicity = False, multiplicity
        found.append(root)
    if classes:
        from ._exact import exact_roots

        found += exact_roots(request, False, names, generator, is_modular, classes)
    found.nonzero = polynomials(request, nonzero)
    return found


def formula(request: Request, text: str) -> Any:
    if request.wants_text:
        return text
    from ._names import expression

    return expression(text, request.source.symbols or {})


def polynomials(request: Request, values: list[Any]) -> list[Any]:
    return [request.source.value(value) for value in values]


def solved_form(request: Request, solved: _Solved) -> SolvedForm:
    values, equations, free = solved
    symbol = request.source.symbol
    formulas = {symbol(name): formula(request, text) for name, text in values}
    return SolvedForm(formulas, polynomials(request, equations), [symbol(name) for name in free])
