"""The roots of one system at many values of its parameters, in floating point."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._errors import Hint, InvalidInput, translated
from ._parameters import Parameters
from ._request import LocalOptions, Request

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray
    from typing_extensions import Unpack


class FloatRoots(NamedTuple):
    """The roots at an array of points. Each array begins with the axes that the points had before their last.

    points: complex, with an axis for the roots and one for the unknowns. Real roots come first, and a root
        that was not found is `nan`.
    residuals: for each root, the largest value of an equation relative to the sizes of its terms.
    real: for each root, whether it is real.
    ok: whether all roots were found. If not, the parameters are special or ill-conditioned.
    """

    points: NDArray[Any]
    residuals: NDArray[Any]
    real: NDArray[Any]
    ok: NDArray[Any]


class Solver:
    """Is set up once, and then takes little time for each point.

    It learns an elimination template, or follows paths where no template is small and stable.
    For general values of the `parameters`, the roots must be finitely many and simple.

    >>> solver = Solver(["x^2 + y^2 = 25", "(x - a)^2 + y^2 = b"], ["x", "y"])
    >>> found = solver([[6, 25], [0, 25]])
    >>> found.ok, found.points[0].real.round(9).tolist()
    (array([ True, False]), [[3.0, -4.0], [3.0, 4.0]])
    """

    def __init__(
        self,
        equations: Any,
        unknowns: Any = None,
        *,
        parameters: Iterable[Any] | None = None,
        **options: Unpack[LocalOptions],
    ) -> None:
        self._request = request = Request(equations, unknowns, options, LocalOptions)
        request.warn_of_assumptions()
        self._core = request.send(_core.solver)
        self._parameters = Parameters(request, self._core.parameters, parameters)

    @property
    def parameters(self) -> list[Any]:
        """The parameters, in the order of a point's coordinates."""
        return list(self._parameters.given)

    @property
    def unknowns(self) -> list[Any]:
        """The unknowns, in the order of a root's coordinates."""
        return [self._request.source.symbol(name) for name in self._core.variables]

    def __call__(self, points: ArrayLike, *, allow_missing: bool = False) -> FloatRoots:
        """The roots at real points, which have the parameters along their last axis.

        A point with a NaN or None has no root, and is not `ok`; a `Hint` names it. With `allow_missing` a
        masked one is treated so too, and a `Note` counts them.
        """
        import numpy as np

        given = self._parameters.checked(points, True) if allow_missing else self._parameters.arranged(points)
        if given.gaps and not allow_missing:
            warnings.warn(str(given.gaps), Hint, stacklevel=2)
        if np.iscomplexobj(given.coordinates):
            raise InvalidInput("the values of the parameters must be real")
        with translated():
            found = self._core.solve(given.coordinates.astype(np.float64).tobytes(), len(given))
        records = np.frombuffer(found, np.complex128)
        records = records.reshape(len(given), self._core.root_count, len(self._core.variables) + 1)
        records = given.in_place(records, complex(np.nan, np.nan))
        roots, residuals = records[..., :-1].copy(), records[..., -1].real.copy()
        return FloatRoots(
            roots, residuals, (roots.imag == 0).all(axis=-1), np.asarray(np.isfinite(residuals).all(axis=-1))
        )

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the input, and the solver is set up again where it is loaded."""
        return {**self.__dict__, "_core": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        with translated():
            self._core, _ = _core.solver(self._request)

    def __repr__(self) -> str:
        return f"<Solver for {self._core.root_count} roots in {self.unknowns}>"
