"""Pictures, which a notebook shows."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._request import Options, Request

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Picture(str):
    """The text of an SVG file."""

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        """A notebook keeps this beside the picture."""
        printer.text("<Picture>")


def draw(
    equations: Any,
    unknowns: Any = None,
    *,
    kind: Literal["curve", "roots", "regions", "complex"] | None = None,
    window: Iterable[float] | None = None,
    dense: bool = False,
    lift: Any = None,
    shift: Any = None,
    **options: Unpack[Options],
) -> Picture:
    """A plane curve, the roots or the regions of some equations, or the resultant complex.

    By default it is the complex of n + 1 polynomials in n named unknowns, the curve of one equation in two
    names, and otherwise the roots. The `window` is (left, right, bottom, top).

    >>> draw("x^3 + y^3 = 3*x*y").startswith("<svg")
    True
    """
    request = Request(equations, unknowns, options, dense=dense, lift=lift, shift=shift)
    if kind in ("roots", "regions"):
        request.state_assumptions()
    return Picture(request.send(_core.draw, kind, spelled(window)))


def draw_regions(
    equations: Any, unknowns: Any = None, *, window: Iterable[float] | None = None, **options: Unpack[Options]
) -> Picture:
    """The real roots against one parameter, or the plane of two, coloured by the count.

    The `window` is (left, right, bottom, top). The option `set` gives further parameters their values.

    >>> draw_regions(["x^3 + p*x + q"], "x").startswith("<svg")
    True
    """
    request = Request(equations, unknowns, options)
    request.state_assumptions()
    return Picture(request.send(_core.draw, "regions", spelled(window)))


def spelled(window: Iterable[float] | None) -> str | None:
    return None if window is None else ",".join(map(str, window))
