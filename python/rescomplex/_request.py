"""One call of the compiled part: its options, its errors and its notes."""

from __future__ import annotations

import copy
import numbers
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

from . import _source
from ._display import Display, is_watched
from ._errors import Hint, InvalidInput, translated, warn
from ._numbers import digits, written

T = TypeVar("T")

# With one of these, a function gives the text that the command writes.
Format: TypeAlias = Literal["text", "json", "m2", "latex", "c", "numpy"]


class LocalOptions(TypedDict, total=False):
    modulus: int | None
    extension: Any
    ring: int | str | None
    set: Mapping[Any, Any] | None
    threads: int | None
    seed: int
    kernel: Literal["avx512", "avx2", "portable"] | None
    limits: Mapping[str, float] | None
    progress: bool | None
    verbose: bool


class Options(LocalOptions, total=False):
    """The keywords of every function. Only the first four change a result.

    modulus: a prime or a power of one, to compute in the field of that size.
    extension: an irreducible polynomial in one symbol, which then stands for a root of it.
    ring: any number N above 1, or text such as "Z/2^32", to compute in the integers modulo N.
    set: values for parameters, or in place of definitions, such as `{"a": 2}`.
    threads: how many to use; all cores by default.
    seed: of the random choices.
    kernel: the vector instructions to use; the best available by default.
    progress: whether long work shows a bar. By default it does in a terminal and in a notebook.
    verbose: prints the input as it was understood, the routes, the sizes and the times, to standard error.
    limits: sizes beyond which a job is refused, such as `{"rank": 5e6}`.
    checkpoint: a directory that keeps finished pieces, so that a job that is run again resumes.
    client: a Dask `Client`, whose workers take the independent pieces of the job.
    """

    checkpoint: str | os.PathLike[str] | None
    client: Any


class Request:
    """The compiled part reads the attributes."""

    def __init__(
        self,
        polynomials: Any,
        unknowns: Any,
        options: Mapping[str, Any],
        known: type = Options,
        dense: bool = False,
        lift: Any = None,
        shift: Any = None,
        homogeneous: bool = False,
        extra: Any = None,
        format: Format | None = None,
    ) -> None:
        for keyword in options.keys() - known.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {keyword!r}")
        given = {keyword: value for keyword, value in options.items() if value is not None}
        self.source = source = _source.read(polynomials, unknowns, given.get("extension"))
        self.text, self.unknowns, self.wants_text = source.text, source.unknowns, source.symbols is None

        modulus = whole(given["modulus"], "modulus") if "modulus" in given else source.modulus
        if source.modulus and (not modulus or modulus % source.modulus):
            raise InvalidInput(f"the polynomials are modulo {source.modulus}, not modulo {modulus}")
        self.modulus = None if modulus is None else digits(modulus)
        self.extension = source.extension
        ring = given.get("ring")
        self.ring = ring if ring is None or isinstance(ring, str) else f"Z/{digits(whole(ring, 'ring'))}"
        self.set = source.settings(given["set"]) if "set" in given else []
        self.homogeneous = bool(homogeneous)
        self.dense = bool(dense)
        self.lift = rows(lift, "lift")
        self.extra = rows(extra, "extra polytope")
        self.format = format
        self.shift = shift if shift is None or isinstance(shift, str) else row(shift, "shift")
        self.threads = within(given["threads"], "threads", 1, 1024) if "threads" in given else 0
        self.seed = within(given.get("seed", 0), "seed", 0, 2**64 - 1)
        if not isinstance(given.get("limits", {}), Mapping):
            raise TypeError("`limits` must be a dictionary such as {'rank': 5e6}")
        self.limits = {name: size(value, name) for name, value in given.get("limits", {}).items()}
        self.checkpoint = os.fspath(given["checkpoint"]) if "checkpoint" in given else None
        self.kernel = given.get("kernel")
        self.verbose = bool(given.get("verbose"))
        has_a_bar = bool(given.get("progress", is_watched()))
        self.display = Display(has_a_bar) if has_a_bar or self.verbose else None
        self.cluster = None
        if "client" in given:
            from ._dask import Cluster

            self.cluster = Cluster(given["client"])

    def state_assumptions(self) -> None:
        """For the call that can keep to signs. It warns of all other assumptions."""
        if not (symbols := self.source.own_symbols()):
            return
        from ._assumptions import CONDITIONS, conditions, unstated

        self.text = "\n;\n".join([self.text, *conditions(symbols, self.source.asks_for_real_roots)])
        if others := unstated(symbols, ["real", *CONDITIONS]):
            sentence = f"the assumptions on {quoted(others)} are ignored, but for a sign and being real"
            warnings.warn(sentence, Hint, stacklevel=3)

    def warn_of_assumptions(self, are_real: bool = False) -> None:
        """For the other calls whose answer depends on where the symbols range."""
        if not (symbols := self.source.own_symbols()):
            return
        from ._assumptions import unstated

        if others := unstated(symbols, ["real" if are_real else "complex"]):
            sentence = (
                f"the assumptions on {quoted(others)} are ignored: each symbol ranges over all complex "
                "numbers, and an Eq or Ne that SymPy has decided by them is lost"
            )
            warnings.warn(sentence, Hint, stacklevel=3)

    def kept_for_later(self) -> Request:
        """The same input, for a call that the user does not see and that needs no cluster."""
        kept = copy.copy(self)
        kept.cluster = None
        kept.checkpoint = None
        kept.display = None
        kept.verbose = False
        return kept

    def send(self, function: Callable[..., tuple[T, list[tuple[str, str]]]], *arguments: object) -> T:
        with translated(self.source.name_place):
            result, notes = function(self, *arguments)
        warn(notes, stacklevel=4)
        return result


def quoted(symbols: list[Any]) -> str:
    return ", ".join(f"`{symbol}`" for symbol in symbols)


def whole(value: object, name: str) -> int:
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"`{name}` must be an integer, not {type(value).__name__}")
    return int(value)


def within(value: object, name: str, least: int, most: int) -> int:
    if not least <= (integer := whole(value, name)) <= most:
        raise InvalidInput(f"`{name}` must be between {least} and {most}, not {integer}")
    return integer


def size(value: float, name: str) -> int:
    if not isinstance(value, numbers.Real) or not value >= 0:
        raise InvalidInput(f"the limit {name!r} must be a size such as 5e6, not {value!r}")
    return int(min(value, 2**64 - 1))


def rows(values: Any, name: str) -> str | None:
    if values is None or isinstance(values, str):
        return values
    return ";".join(row(own, name) for own in values)


def row(values: Iterable[object], name: str) -> str:
    if not _source.is_list(values):
        raise TypeError(f"expected a list of numbers in the {name}, found {values!r}")
    subject = f"each entry of the {name}"
    return ",".join("null" if x is None else x if isinstance(x, str) else written(x, subject) for x in values)
