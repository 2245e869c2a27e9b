"""The assumptions of SymPy's symbols, as lines of an input."""

from collections.abc import Mapping
from typing import Any

from sympy import Symbol

# Each assumption that a line can state, with the end of that line. The strongest come first.
CONDITIONS = {
    "positive": "> 0",
    "negative": "< 0",
    "nonnegative": ">= 0",
    "nonpositive": "<= 0",
    "nonzero": "!= 0",
}


def follows_from(symbol: Any, assumption: str) -> bool:
    """Whether all that is assumed of a symbol does."""
    return bool(symbol.assumptions0.items() <= Symbol("x", **{assumption: True}).assumptions0.items())


def complex_header(symbols: Mapping[str, Any]) -> list[str]:
    """For an input in which symbols are real unless they are listed."""
    names = [name for name, symbol in symbols.items() if symbol.is_complex and not symbol.is_real]
    return [f"complex: {', '.join(names)}"] if names else []


def conditions(symbols: Mapping[str, Any], are_real: bool) -> list[str]:
    """What is assumed of each. If they `are_real` already, no header says that only some are."""
    lines = []
    for name, symbol in symbols.items():
        ends = [end for assumption, end in CONDITIONS.items() if getattr(symbol, f"is_{assumption}")]
        lines += [f"({name}) {end}" for end in ends[:1]]
    real = [name for name, symbol in symbols.items() if symbol.is_real]
    return lines + ([f"real: {', '.join(real)}"] if real and not are_real else [])


def unstated(symbols: Mapping[str, Any], stated: list[str]) -> list[Any]:
    """The symbols of which more is assumed than follows from one of the `stated` assumptions."""
    return [symbol for symbol in symbols.values() if not any(follows_from(symbol, own) for own in stated)]
