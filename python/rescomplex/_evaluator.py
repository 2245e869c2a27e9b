"""The resultant as a function of NumPy arrays."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _core
from ._errors import translated
from ._numbers import as_array, written
from ._parameters import Parameters
from ._request import LocalOptions, Request, whole, within
from ._tables import with_nan_for_masks

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack


class Evaluator:
    """The resultant as a function of the parameters, built once and never expanded.

    A point has one value for each of `parameters`, which are in natural order unless given. An array
    of points has them along its last axis, and the values have the shape of the other axes. A point with a
    NaN or None is refused. With `allow_missing` its value is NaN, or None among exact ones, and so is that of
    a masked one.

    >>> import numpy as np
    >>> evaluator = Evaluator(["a*x^2 - 2", "x - b"], "x")
    >>> evaluator(np.array([[3.0, 0.5], [1.0, 2.0]]))
    array([-1.25,  2.  ])
    >>> evaluator.modular([[3, 5], [0, 1]], 101)
    array([73, 99])
    """

    def __init__(
        self,
        polynomials: Any,
        unknowns: Any = None,
        *,
        parameters: Iterable[Any] | None = None,
        dense: bool = False,
        homogeneous: bool = False,
        **options: Unpack[LocalOptions],
    ) -> None:
        request = Request(polynomials, unknowns, options, LocalOptions, dense, homogeneous=homogeneous)
        self._request, self._core = request, request.send(_core.evaluator)
        self._parameters = Parameters(request, self._core.parameters, parameters)

    @property
    def parameters(self) -> list[Any]:
        """The parameters, in the order of a point's coordinates."""
        return list(self._parameters.given)

    def __call__(self, points: ArrayLike, *, allow_missing: bool = False) -> Any:
        """The values: in floating point for floats and complex numbers, and otherwise exactly."""
        import numpy as np

        array = as_array(with_nan_for_masks(points) if allow_missing else points)
        if array.dtype.kind in "fc":
            mantissas, exponents = self.scaled(array, allow_missing=allow_missing)
            values, shifts = np.array(mantissas, ndmin=1), np.clip(exponents, -5000, 5000).astype(np.intc)
            # By parts, since a product with an infinite power would have no defined imaginary part.
            for part in (values.real, values.imag) if array.dtype.kind == "c" else (values,):
                np.ldexp(part, shifts, out=part)
            return values.reshape(array.shape[:-1])[()]
        if array.dtype.kind in "iu" and self._core.prime:
            return self.modular(array, self._core.prime)
        return self.exact(array, allow_missing=allow_missing)

    def scaled(self, points: ArrayLike, *, allow_missing: bool = False) -> tuple[Any, Any]:
        """Floating-point values as mantissa · 2^exponent, since resultants soon leave the range of floats.

        The relative error grows with the condition of the matrices, and so without bound near a zero.
        """
        import numpy as np

        given = self._parameters.checked(points, allow_missing)
        is_complex = np.iscomplexobj(given.coordinates)
        kind, method = (np.complex128, self._core.complex) if is_complex else (np.float64, self._core.real)
        with translated():
            found = method(given.coordinates.astype(kind).tobytes(), len(given))
        values = np.frombuffer(found, [("mantissa", kind), ("exponent", np.int64)])
        mantissas = given.in_place(values["mantissa"].copy(), np.nan)
        return mantissas[()], given.in_place(values["exponent"].copy(), 0)[()]

    def exact(self, points: ArrayLike, *, allow_missing: bool = False) -> Any:
        """The exact values, as `int` or `Fraction`; residues if the system has a modulus."""
        import numpy as np

        given = self._parameters.checked(points, allow_missing)
        entries = [x if isinstance(x, str) else written(x, "a value") for x in given.coordinates.flat]
        with translated():
            values = self._core.exact(entries, len(given))
        numbers = (above if below == 1 else Fraction(above, below) for above, below in values)
        return given.in_place(np.fromiter(numbers, object), None)[()]

    def modular(self, points: ArrayLike, prime: int, *, allow_missing: bool = False) -> Any:
        """The values at integer points modulo a prime below 2^63. Primes below 2^48 are the fastest."""
        import numpy as np

        given = self._parameters.checked(points, allow_missing)
        array = given.coordinates
        prime = within(prime, "prime", 2, 2**63 - 1)
        if array.dtype.kind in "iu":
            residues = array.astype(np.int64 if array.dtype.kind == "i" else np.uint64, copy=False) % prime
        else:
            residues = np.array([whole(x, "a value") % prime for x in array.flat], np.int64)
        with translated():
            found = self._core.modular(residues.tobytes(), len(given), prime)
        return given.in_place(np.frombuffer(found, np.int64).copy(), None)[()]

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the input, and the evaluator is built again where it is loaded."""
        return {**self.__dict__, "_core": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        with translated():
            self._core, _ = _core.evaluator(self._request)

    def __repr__(self) -> str:
        return f"<Evaluator of {self.parameters}>"
