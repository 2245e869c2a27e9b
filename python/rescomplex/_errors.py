"""The package's exceptions, and its warnings."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._core import CoreError


class Error(Exception):
    """The base of this package's exceptions. Raised itself, it says that an algorithm gave up."""


class InvalidInput(Error, ValueError):
    """The input is malformed, or has no mathematical meaning."""


class TooLarge(Error):
    """The job is over a limit. `limit` is the key of `limits=` that raises it, or None for a fixed one."""

    limit: str | None = None


class Note(UserWarning):
    """A remark on a result that is nevertheless right."""


class Hint(UserWarning):
    """A guess that another call was meant, as when a resultant is 0.

    It is no `Note`, so a program that turns those into errors still gets such a result.
    """


def warn(notes: list[tuple[str, str]], stacklevel: int) -> None:
    """Each of the compiled part's notes has the name of its class."""
    for kind, sentence in notes:
        warnings.warn(sentence, Hint if kind == "Hint" else Note, stacklevel=stacklevel)


@contextmanager
def translated(name_place: Callable[[int, int], str] | None = None) -> Iterator[None]:
    """Gives errors of the compiled part their class. `name_place` puts a line and column into words."""
    try:
        yield
    except CoreError as error:
        kind, cause, place, limit = error.args
        where = name_place(*place) if place and name_place else ""
        message = where + cause
        if kind != "too large":
            raise (InvalidInput if kind == "invalid" else Error)(message) from None
        refusal = TooLarge(message + (f"; limits={{{limit!r}: …}} raises it" if limit else ""))
        refusal.limit = limit
        raise refusal from None
