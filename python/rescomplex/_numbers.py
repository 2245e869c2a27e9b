"""Python's numbers as exact text."""

import numbers
from decimal import Decimal

from ._errors import InvalidInput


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
