"""Python's numbers as exact text."""

from __future__ import annotations

import numbers
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ._errors import InvalidInput

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def digits(integer: int) -> str:
    """Unlike `str`, this takes more than 4,300 digits."""
    return str(integer) if integer.bit_length() < 2000 else format(Decimal(integer), "f")


def written(number: object, subject: str) -> str:
    """An integer or a fraction. A float stands for the shortest decimal that gives it, so 0.1 is 1/10."""
    if isinstance(number, numbers.Integral):
        return digits(int(number))
    if isinstance(number, numbers.Rational):
        # In Sage these two are methods.
        above, below = (x() if callable(x) else x for x in (number.numerator, number.denominator))
        return f"{digits(int(above))}/{digits(int(below))}"
    if isinstance(number, numbers.Real | Decimal):
        decimal = Decimal(str(number))
        if not decimal.is_finite():
            raise InvalidInput(f"{subject} is {number}, which is not finite")
        return "/".join(map(digits, decimal.as_integer_ratio()))
    raise TypeError(f"{subject} must be a real number, not {type(number).__name__}")


def printed(value: object) -> str:
    """As `str`, also for a SymPy expression or an integer with more than 4,300 digits."""
    if isinstance(value, int):
        return digits(value)
    try:
        return str(value)
    except ValueError:
        from sympy import Rational, Symbol, sympify

        expression = sympify(value)
        names = {number: Symbol(f"({written(number, 'it')})") for number in expression.atoms(Rational)}
        return str(
            expression.xreplace({number: name for number, name in names.items() if len(name.name) > 99})
        )


def as_array(points: ArrayLike) -> NDArray[Any]:
    """An array that has lost nothing. A short float becomes the decimal that it prints as."""
    import numpy as np

    array = np.asarray(points)
    if array.dtype.kind not in "fc":
        return array
    wide = np.float64 if array.dtype.kind == "f" else np.complex128
    if array.dtype.itemsize < np.dtype(wide).itemsize:
        return array.astype(str).astype(wide)
    if isinstance(points, list | tuple):
        # NumPy turns a list of integers into floats if some need 64 bits and others a sign.
        objects = np.asarray(points, object)
        if all(isinstance(x, int | np.integer) for x in objects.flat):
            return objects
        if has_short_floats(points):
            return np.array([as_array(item) for item in points], wide)
    return array


def has_short_floats(points: object) -> bool:
    if isinstance(points, list | tuple):
        return any(map(has_short_floats, points))
    return not isinstance(points, float) and getattr(getattr(points, "dtype", None), "char", "") in (
        "e",
        "f",
        "F",
    )
