"""The order of the parameters in the caller's arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._errors import InvalidInput
from ._source import listed

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._request import Request


class Parameters:
    """The library's `names`, and the order that the caller has `given`, if any."""

    def __init__(self, request: Request, names: list[str], given: Iterable[Any] | None) -> None:
        own = [request.source.symbol(name) for name in names]
        self.given = own if given is None else listed(given)
        self._columns = [self._column(parameter) for parameter in own]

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

    def arranged(self, array: NDArray[Any]) -> tuple[NDArray[Any], tuple[int, ...]]:
        """The coordinates in the library's order, and the shape without them."""
        if array.shape[-1:] != (len(self.given),):
            names = ", ".join(map(str, self.given))
            raise InvalidInput(f"the last axis must hold ({names}), but the shape is {array.shape}")
        return array.take(self._columns, axis=-1), array.shape[:-1]
