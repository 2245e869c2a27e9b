"""Many points at once: tables of them, and their gaps."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import InvalidInput, Note, translated, warn
from ._numbers import as_array
from ._source import listed

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def read_table(
    path: str | os.PathLike[str], parameters: Iterable[Any], *, allow_missing: bool = False
) -> Any:
    """The points of a file that the command takes with `--at`, as an array of `Fraction`.

    It has a column for each of the `parameters`. With `allow_missing`, a row that has a gap is all None.
    """
    import numpy as np

    names = [str(parameter) for parameter in listed(parameters)]
    with translated(lambda line, column: f"{os.fspath(path)}, line {line}, column {column}: "):
        rows, notes = _core.read_table(Path(path).read_bytes(), names, bool(allow_missing))
    warn(notes, stacklevel=3)
    points = np.full((len(rows), len(names)), None, object)
    for index, row in enumerate(rows):
        if row is not None:
            points[index] = [Fraction(*value) for value in row]
    return points


def is_a_gap(value: Any) -> bool:
    """None, NaN, or what pandas and masked arrays have in place of a value."""
    return value is None or type(value).__name__ in ("NAType", "MaskedConstant") or bool(value != value)


def with_nan_for_masks(points: ArrayLike) -> ArrayLike:
    import numpy as np

    if not isinstance(points, np.ma.MaskedArray) or not np.ma.is_masked(points):
        return points
    unmasked = np.array(as_array(points.data), None if points.dtype.kind in "fc" else object)
    unmasked[points.mask] = np.nan
    return unmasked


@dataclass
class Gaps:
    """So many of the `points` are `missing`. The first has this `index`, and lacks this `name`."""

    points: int
    missing: int
    index: int
    name: Any

    def __str__(self) -> str:
        return (
            f"point {self.index + 1}: `{self.name}` is missing, or not a finite number; "
            "allow_missing=True marks such a point as missing, and answers the others"
        )

    def check(self, are_allowed: bool, stacklevel: int) -> None:
        if not are_allowed:
            raise InvalidInput(str(self))
        sentence = f"{self.missing} of {self.points} points lack a value, and are marked as missing"
        warnings.warn(sentence, Note, stacklevel=stacklevel + 1)


class Points:
    """Those of an array that have all their `coordinates`, one a row, and the `shape` that answers have."""

    def __init__(self, array: NDArray[Any], names: list[Any]) -> None:
        import numpy as np

        self.shape = array.shape[:-1]
        self.coordinates = array.reshape(int(np.prod(self.shape)), len(names))
        if array.dtype.kind == "O":
            gaps = np.frompyfunc(is_a_gap, 1, 1)(self.coordinates).astype(bool)
        else:
            gaps = np.isnan(self.coordinates) if array.dtype.kind in "fc" else np.zeros((), bool)

        self.gaps: Gaps | None = None
        if gaps.any():
            index, column = np.argwhere(gaps)[0]
            self._is_whole = ~gaps.any(axis=1)
            self.coordinates = self.coordinates[self._is_whole]
            self.gaps = Gaps(len(gaps), len(gaps) - len(self), int(index), names[column])

    def __len__(self) -> int:
        return len(self.coordinates)

    def in_place(self, answers: NDArray[Any], missing: Any) -> Any:
        """An answer for each of them, in the caller's shape and with this for a `missing` point."""
        import numpy as np

        if self.gaps is not None:
            kind = object if missing is None else answers.dtype
            whole = np.full((self.gaps.points, *answers.shape[1:]), missing, kind)
            whole[self._is_whole] = answers
            answers = whole
        return answers.reshape(self.shape + answers.shape[1:])
