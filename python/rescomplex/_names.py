"""From the names of the library's variables to what they mean in SymPy."""

import re
from collections.abc import Mapping
from typing import Any

import sympy

# No symbol is given this name, so it is always the imaginary unit.
IMAGINARY_UNIT = "\N{DOUBLE-STRUCK ITALIC SMALL I}"
# Nor this one, which the library takes for the number in every case, and prints as `pi`.
PI = "\N{DOUBLE-STRUCK SMALL PI}"
FUNCTIONS = {
    "sqrt": sympy.sqrt,
    "sin": sympy.sin,
    "cos": sympy.cos,
    "tan": sympy.tan,
    "abs": sympy.Abs,
    "conj": sympy.conjugate,
    "re": sympy.re,
    "im": sympy.im,
}
# The words that are written for the library. A symbol of such a name gets another.
RESERVED = {*FUNCTIONS, "pi", "diff", "det", "trace", "and", "or"}

NAME = re.compile(r"[^\W\d][\w']*")


def meaning(name: str, symbols: Mapping[str, Any]) -> Any:
    """`symbols` are the caller's own, by their names."""
    if name in symbols:
        return symbols[name]
    if name in (IMAGINARY_UNIT, "I", "ii"):
        return sympy.I
    if "^" in name or name.startswith(tuple(f"{function}(" for function in FUNCTIONS)):
        return expression(name, {"pi": sympy.pi, **symbols})
    return sympy.Symbol(name)


def expression(text: str, symbols: Mapping[str, Any]) -> Any:
    """Reads what the library has printed. Names are looked up here, and never reach Python's parser."""
    values: dict[str, Any] = {}

    def placeholder(match: re.Match[str]) -> str:
        name, key = match[0], f"v{len(values)}"
        is_call = text.startswith("(", match.end())
        values[key] = FUNCTIONS[name] if is_call and name in FUNCTIONS else meaning(name, symbols)
        return key

    return sympy.parse_expr(NAME.sub(placeholder, text).replace("^", "**"), values)
