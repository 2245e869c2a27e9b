"""The roots of a system."""

from typing import Any


class Root(dict[Any, Any]):
    """The value of each unknown at a root.

    `is_real` is decided exactly, and is false with a modulus. `multiplicity` is that of an isolated root,
    and 0 for a point on a curve or surface. Where SymPy has no numbers for exact roots, one `Root` stands
    for all conjugates: its values are then expressions in a `generator`, which is any root of `minimal`.
    With a tolerance, `residual` is the largest value of an equation relative to the sizes of its terms.
    """

    is_real: bool
    multiplicity: int
    generator: Any = None
    minimal: Any = None
    residual: float | None = None


class Roots(list[Root]):
    """A list of roots. It is `complete` if it is known to hold every isolated root that was asked for."""

    complete: bool = True
