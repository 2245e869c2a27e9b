"""Where a system changes: the regions of its real parameters, and its Landau singularities."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, overload

from . import _core
from ._errors import translated
from ._numbers import written
from ._parameters import Parameters
from ._request import Format, LocalOptions, Options, Request
from ._tables import Gaps, is_a_gap

if TYPE_CHECKING:
    from typing_extensions import Unpack


MOST_DRAWN_PARAMETERS = 2


@dataclass(frozen=True)
class Region:
    """A `sample` of the parameters, and the `count` of real roots in the open region around it.

    With one parameter, `interval` has its ends, which may be infinite. Otherwise it is None.
    """

    sample: dict[Any, Fraction]
    count: int
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class Regions:
    """The open regions off the irreducible polynomials of the `boundary`, each with at least one sample.

    With one or two parameters, a notebook shows their picture.
    """

    parameters: list[Any]
    boundary: list[Any]
    regions: list[Region]
    text: str = field(repr=False, compare=False)
    _request: Request | None = field(default=None, repr=False, compare=False)

    @property
    def counts(self) -> list[int]:
        """The numbers of roots that occur."""
        return sorted({region.count for region in self.regions})

    def __str__(self) -> str:
        return self.text

    def _repr_svg_(self) -> str | None:
        if self._request is None or len(self.parameters) > MOST_DRAWN_PARAMETERS:
            return None
        with translated():
            picture, _ = _core.draw(self._request, "regions", None)
        return picture


@overload
def regions(equations: Any, unknowns: Any = None, *, format: Format, **options: Any) -> str: ...
@overload
def regions(equations: Any, unknowns: Any = None, **options: Unpack[Options]) -> Regions: ...
def regions(equations: Any, unknowns: Any = None, *, format: Format | None = None, **options: Any) -> Any:
    """For real parameters, how many real roots satisfy the inequalities, and where.

    A symbol that is assumed to have a sign has it, whether it is an unknown or a parameter.

    >>> print(regions(["x^3 - 3*x = a", "x > 0"], "x"))
    counts: 0, 1, 2
    a < -2: 0 roots, as at a = -3
    -2 < a < 0: 2 roots, as at a = -1
    a > 0: 1 root, as at a = 1
    boundary: a
    boundary: a + 2
    """
    request = Request(equations, unknowns, options, format=format)
    request.state_assumptions()
    answer = request.send(_core.regions)
    if isinstance(answer, str):
        return answer
    names, boundary, cells, text = answer
    parameters = [request.source.symbol(name) for name in names]
    found = []
    for sample, count, low, high in cells:
        ends = (float("-inf") if low is None else low, float("inf") if high is None else high)
        point = dict(zip(parameters, (Fraction(*value) for value in sample), strict=True))
        found.append(Region(point, count, ends if len(names) == 1 else None))
    factors = [request.source.value(factor) for factor in boundary]
    return Regions(parameters, factors, found, text.rstrip(), request.kept_for_later())


def count_roots(
    equations: Any,
    unknowns: Any = None,
    *,
    at: Iterable[Iterable[Any]],
    parameters: Iterable[Any] | None = None,
    allow_missing: bool = False,
    **options: Unpack[LocalOptions],
) -> list[Any]:
    """The exact number of real roots that satisfy the inequalities, `at` each point of the `parameters`.

    A float stands for the decimal that it prints as. A count is None where the complex roots are
    infinitely many. A point with a NaN or None is refused; with `allow_missing` its count is NaN.

    >>> count_roots(["a*x^2 = b"], "x", at=[(1, 4), (0.5, 0), (0, 0)])
    [2, 1, None]
    """
    request = Request(equations, unknowns, options, LocalOptions)
    request.state_assumptions()
    counter = request.send(_core.counter)
    order = Parameters(request, counter.parameters, parameters)
    points = [order.of_a_point(point) for point in at]
    missing = [index for index, point in enumerate(points) if any(map(is_a_gap, point))]
    if missing:
        name = order.own[list(map(is_a_gap, points[missing[0]])).index(True)]
        Gaps(len(points), len(missing), missing[0], name).check(allow_missing, stacklevel=2)
    whole = [point for point in points if not any(map(is_a_gap, point))]
    with translated():
        counts: list[Any] = counter.counts(
            [[written(x, "each coordinate") for x in point] for point in whole]
        )
    for index in missing:
        counts.insert(index, float("nan"))
    return counts


@dataclass(frozen=True)
class PrincipalDiscriminant:
    """The irreducible `factors` on which the Euler characteristic drops from its general size `euler`.

    `eulers` has its size on each. `exponents` are those in the principal A-determinant, or None if the
    coefficients are so special that this is 0. The list is `complete` if no factor can be missing.
    """

    factors: list[Any]
    exponents: list[int | None]
    eulers: list[int]
    euler: int
    complete: bool


@overload
def principal_discriminant(
    polynomial: Any, unknowns: Any = None, *, format: Format, **options: Any
) -> str: ...
@overload
def principal_discriminant(
    polynomial: Any, unknowns: Any = None, **options: Unpack[Options]
) -> PrincipalDiscriminant: ...
def principal_discriminant(
    polynomial: Any, unknowns: Any = None, *, format: Format | None = None, **options: Any
) -> Any:
    """The factors of the principal A-determinant, or for a graph polynomial the Landau singularities.

    >>> principal_discriminant("a*x^2 + b*x + c", "x").factors
    ['a', 'c', '4*a*c - b^2']
    """
    request = Request(polynomial, unknowns, options, format=format)
    answer = request.send(_core.principal_discriminant)
    if isinstance(answer, str):
        return answer
    factors, euler, complete = answer
    return PrincipalDiscriminant(
        [request.source.value(factor) for factor, _, _ in factors],
        [exponent for _, exponent, _ in factors],
        [own for _, _, own in factors],
        euler,
        complete,
    )
