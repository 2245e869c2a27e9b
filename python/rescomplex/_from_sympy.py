"""SymPy expressions as text. SymPy's own printer is slow on long sums, and its names may clash."""

import numbers
import re
from decimal import Decimal
from typing import Any

import numpy as np
import sympy

from ._errors import InvalidInput
from ._names import FUNCTIONS, IMAGINARY_UNIT, PI, RESERVED
from ._numbers import digits, written

# The formats of NumPy, by the bits of their mantissas.
FLOATS: dict[int, Any] = {11: np.float16, 24: np.float32, 53: np.float64}

# SymPy's classes of functions, with the library's words.
WORDS: dict[Any, str] = {function: word for word, function in FUNCTIONS.items() if word != "sqrt"}
# With one of these, symbols are real unless they are said to be complex.
FOR_REAL_SYMBOLS = (sympy.Abs, sympy.conjugate, sympy.re, sympy.im)


def shortest_decimal(number: Any) -> Decimal:
    """The one that a `Float` was made from. SymPy prints 15 digits of a double, which may need 17."""
    with np.errstate(over="ignore"):
        own = FLOATS.get(number._prec, np.float64)(float(number))
    is_the_same = np.isfinite(own) and number == sympy.Float(float(own), precision=number._prec)
    return Decimal(str(own if is_the_same and number._prec in FLOATS else number))


class Writer:
    """Writes expressions, and gives each symbol a name of its own that the parser takes."""

    def __init__(self, symbols: dict[str, Any] | None = None) -> None:
        """`symbols` have their names already, and new ones are added to them."""
        self.symbols = {} if symbols is None else symbols
        # The field of the domains of Poly objects.
        self.modulus: int | None = None
        self.extension: str | None = None
        # Whether an inequality, an absolute value or a complex part has been written.
        self.asks_for_real_roots = False
        self._names = {symbol: name for name, symbol in self.symbols.items()}
        # By identity, since comparing expressions is slow. An entry keeps its expression alive.
        self._factors: dict[int, tuple[str, Any]] = {}

    def written(self, item: Any, subject: str) -> str:
        """Brackets around it make the terms come in descending order, whatever order SymPy keeps."""
        try:
            if isinstance(item, numbers.Real | Decimal) and not isinstance(item, sympy.Basic):
                return written(item, "it")
            if isinstance(item, sympy.polys.rings.PolyElement):
                item = sympy.Poly.from_dict(dict(item), *item.ring.symbols, domain=item.ring.domain)
            if isinstance(item, sympy.polys.fields.FracElement):
                self._take_field(item.field.domain)
                item = item.as_expr()
            if getattr(item, "is_Matrix", False):
                return f"{self._matrix(item)} = 0"
            if not isinstance(item, sympy.Basic):
                raise TypeError(f"{type(item).__name__} is no SymPy expression; pass it as a string")
            if isinstance(item, sympy.Poly):
                return f"({self._poly(item)})"
            if isinstance(item, sympy.And):
                return ", ".join(map(self._relation, item.args))
            if isinstance(item, sympy.Rel):
                return self._relation(item)
            # SymPy has decided an equation such as x = x.
            if item is sympy.true or item is sympy.false:
                return "0" if item else "1"
            return f"({self._sum(item)})"
        except (InvalidInput, TypeError) as error:
            raise type(error)(f"{subject}: {error}") from None

    def _relation(self, relation: Any) -> str:
        if not isinstance(relation, sympy.Rel):
            raise InvalidInput(f"`{relation}` is neither an equation nor an inequality")
        left, right = (self._matrix(side) if side.is_Matrix else self._factor(side) for side in relation.args)
        if relation.rel_op in ("==", "!="):
            return f"{left} {relation.rel_op} ({right})"
        self.asks_for_real_roots = True
        return f"({left}) {relation.rel_op} ({right})"

    def _matrix(self, matrix: Any) -> str:
        if not isinstance(matrix, sympy.MatrixBase):
            matrix = matrix.doit().as_explicit()
        if 0 in matrix.shape or matrix.has(sympy.MatrixSymbol):
            raise InvalidInput("a matrix must have entries, each an expression in symbols")
        return f"[{', '.join('[' + ', '.join(map(self._sum, row)) + ']' for row in matrix.tolist())}]"

    def unknown(self, given: Any) -> str:
        """The name of an unknown that is given as a symbol, or by the way it prints."""
        if isinstance(given, sympy.polys.rings.PolyElement | sympy.polys.fields.FracElement):
            given = given.as_expr()
        if not isinstance(given, str):
            if not getattr(given, "is_symbol", False):
                raise TypeError(f"an unknown must be a symbol or a name, not {given!r}")
            return self._name(given)
        names = []
        for label in (
            [given] if any(str(s) == given for s in self._names) else re.split(r"[,\s]+", given.strip())
        ):
            found = [symbol for symbol in self._names if str(symbol) == label]
            if len(found) > 1:
                raise InvalidInput(f"several symbols are named `{label}`; pass the unknown itself")
            names.append(self._name(found[0] if found else sympy.Symbol(label)))
        return ", ".join(names)

    def _name(self, symbol: Any) -> str:
        if symbol not in self._names:
            if not symbol.is_commutative:
                raise InvalidInput(f"`{symbol}` does not commute")
            name = re.sub(r"[^0-9A-Za-zΑ-Ρα-ωΣ-Ω]+", "_", str(symbol)).strip("_")
            name = name if name[:1].isalpha() else f"s{name}"
            while name in self.symbols or name.lower() in RESERVED:
                name += "'"
            self._names[symbol], self.symbols[name] = name, symbol
        return self._names[symbol]

    def _take_field(self, domain: Any) -> None:
        while domain.is_Composite or domain.is_FiniteExtension:
            if domain.is_FiniteExtension:
                self._take_extension(domain.modulus.as_expr())
            domain = domain.domain
        if not domain.is_FiniteField:
            return
        if not sympy.isprime(domain.mod):
            raise InvalidInput(
                f"it is over the integers modulo {digits(domain.mod)}, which are no field; "
                "for the field of a prime power, pass a polynomial over the integers and `modulus`, "
                "and for those residues `ring`"
            )
        if self.modulus not in (None, domain.mod):
            raise InvalidInput(f"it is modulo {domain.mod}, but an earlier one is modulo {self.modulus}")
        self.modulus = domain.mod

    def _take_extension(self, minimal: Any) -> None:
        text = f"({self._sum(minimal)})"
        if self.extension not in (None, text):
            raise InvalidInput("it is over a second extension; write all numbers in one")
        self.extension = text

    def _poly(self, poly: Any) -> str:
        self._take_field(poly.domain)
        # A generator may itself be a power, such as 1/a.
        names = [self._name(x) if x.is_symbol else f"({self._sum(x)})" for x in poly.gens]
        return " + ".join(
            "*".join([self._factor(c), *(f"{name}^{e}" for name, e in zip(names, row, strict=True) if e)])
            for row, c in poly.terms()
        )

    def _sum(self, expression: Any) -> str:
        return " + ".join(map(self._term, expression.args)) if expression.is_Add else self._term(expression)

    def _term(self, term: Any) -> str:
        if not term.is_Mul:
            return self._factor(term)
        known = self._factors
        return "*".join([known[id(f)][0] if id(f) in known else self._factor(f) for f in term.args])

    def _factor(self, factor: Any) -> str:
        text = self._spell(factor)
        self._factors[id(factor)] = text, factor
        return text

    def _spell(self, factor: Any) -> str:
        if not isinstance(factor, sympy.Expr) or factor.is_Matrix:
            raise InvalidInput(f"`{factor}` is neither an expression nor an equation")
        if factor.is_symbol:
            return self._name(factor)
        if factor.is_Rational:
            return digits(factor.p) if factor.q == 1 else f"{digits(factor.p)}/{digits(factor.q)}"
        if factor.is_Float:
            return written(shortest_decimal(factor), "a coefficient")
        if factor.is_Add or factor.is_Mul:
            return f"({self._sum(factor)})"
        if factor.is_Pow and factor.exp.is_Rational:
            base = self._name(factor.base) if factor.base.is_symbol else f"({self._sum(factor.base)})"
            exponent = self._factor(factor.exp)
            return f"{base}^{exponent}" if factor.exp.is_Integer else f"{base}^({exponent})"
        if factor is sympy.I:
            return IMAGINARY_UNIT
        if factor is sympy.pi:
            return PI
        if type(factor) in WORDS:
            self.asks_for_real_roots |= isinstance(factor, FOR_REAL_SYMBOLS)
            return f"{WORDS[type(factor)]}({self._sum(factor.args[0])})"
        if isinstance(factor, sympy.Derivative):
            orders = (f"{self._factor(x)}, {self._factor(order)}" for x, order in factor.variable_count)
            return f"diff({self._sum(factor.expr)}, {', '.join(orders)})"
        if isinstance(factor, sympy.Determinant | sympy.Trace):
            return f"{'trace' if isinstance(factor, sympy.Trace) else 'det'}({self._matrix(factor.arg)})"
        if isinstance(factor, sympy.AlgebraicNumber):
            return f"({self._sum(factor.as_expr())})"
        raise InvalidInput(
            f"`{factor}` is not a rational function of symbols, roots, sines, cosines and complex parts; "
            "put a symbol in its place"
        )
