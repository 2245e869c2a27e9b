"""From what the caller has to the text that the library reads."""

from __future__ import annotations

import json
import numbers
import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from ._errors import InvalidInput
from ._numbers import printed, written

if TYPE_CHECKING:
    from ._core import _Value


@dataclass
class Source:
    """An input as text, with what it takes to give results and errors in the caller's terms."""

    text: str
    unknowns: list[str] | None = None
    # The SymPy symbol behind each name; None if results are to be strings.
    symbols: dict[str, Any] | None = None
    # The line on which each polynomial of a list starts.
    starts: list[int] = field(default_factory=list)
    # That of the domain of SymPy's Poly objects.
    modulus: int | None = None
    extension: str | None = None
    # Whether SymPy's expressions have an inequality, an absolute value or a complex part.
    asks_for_real_roots: bool = False

    def name_place(self, line: int, column: int) -> str:
        if not self.starts:
            return f"line {line}, column {column}: " if self.symbols is None else ""
        index = max(bisect_right(self.starts, line), 1)
        if self.symbols is not None:
            return f"polynomial {index}: "
        below = line - self.starts[index - 1]
        return f"polynomial {index}, {f'line {below + 1}, ' if below > 0 else ''}column {column}: "

    def symbol(self, name: str) -> Any:
        """What a library's variable stands for: a symbol, a number, a radical, a sine or a cosine."""
        if self.symbols is None:
            return name
        from ._names import meaning

        return meaning(name, self.symbols)

    def own_symbols(self) -> dict[str, Any]:
        """Those of the caller, by their names."""
        return {name: symbol for name, symbol in (self.symbols or {}).items() if symbol.is_symbol}

    def settings(self, values: Mapping[Any, Any]) -> list[str]:
        """Each as `name=value`."""
        if not isinstance(values, Mapping):
            raise TypeError("`set` must be a dictionary such as {'a': 2}")

        def value_of(name: Any, value: Any) -> str:
            if isinstance(value, str):
                return value
            if isinstance(value, numbers.Real | Decimal) or self.symbols is None:
                return written(value, f"the value of `{name}`")
            return writer.written(value, f"the value of `{name}`")

        if self.symbols is None:
            return [f"{name}={value_of(name, value)}" for name, value in values.items()]
        from ._from_sympy import Writer

        writer = Writer(self.symbols)
        return [f"{writer.unknown(name)}={value_of(name, value)}" for name, value in values.items()]

    def value(self, value: _Value) -> Any:
        if isinstance(value, str):
            return value
        from ._to_sympy import product

        names, is_factored, constant, powers = value
        return product([self.symbol(name) for name in names], is_factored, constant, powers)


def is_list(value: object) -> bool:
    """Whether this is a collection. The polynomials of Sage and of SymPy's rings are iterable too."""
    if getattr(value, "is_Matrix", False):
        return True
    is_scalar = isinstance(value, str | bytes) or hasattr(value, "variables") or hasattr(value, "ring")
    return isinstance(value, Iterable) and not is_scalar


def listed(value: Any) -> list[Any]:
    return list(value) if is_list(value) else [value]


def read(polynomials: Any, unknowns: Any, extension: Any = None) -> Source:
    source = read_polynomials(polynomials, unknowns)
    if extension is not None and source.extension is not None:
        raise InvalidInput("the domain of the polynomials is an extension already; leave out `extension`")
    if isinstance(extension, str):
        source.extension = extension
    elif extension is not None:
        from ._from_sympy import Writer

        source.extension = Writer(source.symbols).written(extension, "the extension")
    return source


def read_polynomials(polynomials: Any, unknowns: Any) -> Source:
    if isinstance(unknowns, set | frozenset):
        raise TypeError("the unknowns must be a list, since their order decides the sign")
    chosen = None if unknowns is None else listed(unknowns)
    names = None if chosen is None else [str(unknown) for unknown in chosen]
    if isinstance(polynomials, str):
        return Source(polynomials, names)
    if isinstance(polynomials, Mapping):
        return Source(json.dumps(for_json(polynomials)), names, declared(polynomials))
    if isinstance(polynomials, set | frozenset):
        raise TypeError("the polynomials must be a list, since their order decides the sign")
    items = listed(polynomials)
    refuse_truth_values(items)
    if items and all(is_list(item) and not getattr(item, "is_Matrix", False) for item in items):
        return Source(supports(items), names, symbols={})
    if not any(isinstance(item, str) for item in items):
        return read_sympy(items, chosen)
    lines = [line(item, index) for index, item in enumerate(items, 1)]
    # A header keeps a first polynomial such as `2` from being taken for that of another format.
    return Source(joined("version: 1", lines), names, None, starts(lines))


def read_sympy(items: list[Any], unknowns: list[Any] | None) -> Source:
    from sympy import pi

    from ._assumptions import complex_header
    from ._from_sympy import Writer

    writer = Writer()
    lines = [writer.written(item, f"polynomial {index}") for index, item in enumerate(items, 1)]
    names = None if unknowns is None else [writer.unknown(unknown) for unknown in unknowns]
    # Declared names are never taken for functions or the imaginary unit.
    header = f"parameters: {', '.join(writer.symbols)}" if writer.symbols else "version: 1"
    footer = complex_header(writer.symbols) if writer.asks_for_real_roots else []
    text = joined(header, lines + footer)
    symbols = {**writer.symbols, "pi": pi}
    return Source(
        text, names, symbols, starts(lines), writer.modulus, writer.extension, writer.asks_for_real_roots
    )


def refuse_truth_values(items: list[Any]) -> None:
    for index, item in enumerate(items, 1):
        if isinstance(item, bool) or getattr(getattr(item, "dtype", None), "kind", "") == "b":
            raise InvalidInput(
                f"polynomial {index} is {item}: Python has decided `==` or `!=` at once; "
                "write Eq(a, b) or Ne(a, b), or a string"
            )


def for_json(value: Any) -> Any:
    """With each number that JSON could not write, or not exactly, as text."""
    if isinstance(value, Mapping):
        return {key: for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [for_json(item) for item in value]
    if isinstance(value, numbers.Rational) and not (isinstance(value, int) and value.bit_length() < 64):
        return written(value, "a number")
    if value is None or isinstance(value, str | int | float):
        return value
    return printed(value)


def declared(keys: Mapping[str, Any]) -> dict[str, Any]:
    """A declared parameter is a symbol even if its name is `I`."""
    from sympy import Symbol

    return {str(name): Symbol(str(name)) for name in listed(keys.get("parameters", []))}


def line(item: object, index: int) -> str:
    if isinstance(item, numbers.Real | Decimal):
        return written(item, f"polynomial {index}")
    if not isinstance(item, str):
        raise TypeError(f"polynomial {index} is not a string, but others are")
    if not item.strip():
        raise InvalidInput(f"polynomial {index} is empty")
    return item


def joined(header: str, lines: list[str]) -> str:
    return header + "\n" + "\n;\n".join(lines)


def starts(lines: list[str]) -> list[int]:
    breaks = (len(re.findall(r"\r\n?|\n", line + "\n")) + 1 for line in lines[:-1])
    return list(accumulate(breaks, initial=2))


def supports(items: list[Any]) -> str:
    def coordinates(j: int, k: int, point: Any) -> list[str]:
        subject = f"point {k} of support {j}"
        if not is_list(point):
            raise TypeError(f"{subject} must be a list of exponents; polynomials come in one flat list")
        return [written(x, f"each exponent of {subject}") for x in point]

    points = [[coordinates(j, k, p) for k, p in enumerate(item, 1)] for j, item in enumerate(items, 1)]
    return json.dumps({"supports": points})
