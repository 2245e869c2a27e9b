"""The order of the parameters in the caller's arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._errors import InvalidInput
from ._numbers import as_array
from ._source import listed
from ._tables import Points, with_nan_for_masks

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._request import Request


class Parameters:
    """The library's `own` order, and the order that the caller has `given`, if any."""

    def __init__(self, request: Request, names: list[str], given: Iterable[Any] | None) -> None:
        self.own = [request.source.symbol(name) for name in names]
        self.given = list(self.own) if given is None else listed(given)
        self._columns = [self._column(parameter) for parameter in self.own]

    def _column(self, parameter: Any) -> int:
        found = [k for k, given in enumerate(self.given) if given == parameter]
        found = found or [k for k, given in enumerate(self.given) if str(given) == str(parameter)]
        if len(found) != 1:
            raise InvalidInput(f"`parameters` must have `{parameter}` once, not {len(found)} times")
        return found[0]

    def of_a_point(self, point: Iterable[Any]) -> list[Any]:
        """Its coordinates in the library's order."""
        values = list(point) if isinstance(point, Iterable) and not isinstance(point, str) else [point]
        if len(values) != len(self.given):
            names = ", ".join(map(str, self.given))
            raise InvalidInput(f"a point must hold ({names}), but one has {len(values)} values")
        return [values[column] for column in self._columns]

    def checked(self, points: ArrayLike, allow_missing: bool) -> Points:
        """As `arranged`, but gaps are refused unless they are allowed."""
        given = self.arranged(with_nan_for_masks(points) if allow_missing else points)
        if given.gaps:
            given.gaps.check(allow_missing, stacklevel=3)
        return given

    def arranged(self, points: ArrayLike) -> Points:
        """With their coordinates in the library's order."""
        array = as_array(points)
        if array.shape[-1:] != (len(self.given),):
            names = ", ".join(map(str, self.given))
            raise InvalidInput(f"the last axis must hold ({names}), but the shape is {array.shape}")
        return Points(array.take(self._columns, axis=-1), self.own)
