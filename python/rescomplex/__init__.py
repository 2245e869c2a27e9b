"""Exact sparse (toric) resultants: eliminate n unknowns from n + 1 polynomials.

>>> import rescomplex
>>> rescomplex.resultant(["x^2 - a", "x - b"], ["x"])
'-a + b^2'
>>> from sympy.abc import a, b, x
>>> rescomplex.resultant([x**2 - a, x - b], [x])
-a + b**2

Polynomials are a list of SymPy expressions or of strings, or one string in any form that the command
line reads, or a list of supports. Strings give strings, and all else gives SymPy expressions.

Every function takes the keywords of `Options`. Calls release the GIL, and Ctrl-C interrupts them.
"""

from ._complex import BasisElement, Block, Minor, ResultantComplex, Working
from ._core import VERSION
from ._errors import Error, Hint, InvalidInput, Note, TooLarge
from ._evaluator import Evaluator
from ._families import Case, Component, Formulas, SolvedForm, cases, components, formulas
from ._functions import discriminant, eliminate, implicitize, resultant, weyman_matrix
from ._regions import (
    PrincipalDiscriminant,
    Region,
    Regions,
    count_roots,
    draw_regions,
    principal_discriminant,
    regions,
)
from ._request import Options
from ._root import Root, Roots
from ._solve import mixed_volume, solve
from ._solver import FloatRoots, Solver

__version__ = VERSION

__all__ = [
    "BasisElement",
    "Block",
    "Case",
    "Component",
    "Error",
    "Evaluator",
    "FloatRoots",
    "Formulas",
    "Hint",
    "InvalidInput",
    "Minor",
    "Note",
    "Options",
    "ResultantComplex",
    "Root",
    "PrincipalDiscriminant",
    "Region",
    "Regions",
    "count_roots",
    "draw_regions",
    "principal_discriminant",
    "regions",
    "Roots",
    "SolvedForm",
    "Solver",
    "TooLarge",
    "Working",
    "cases",
    "components",
    "discriminant",
    "eliminate",
    "formulas",
    "implicitize",
    "mixed_volume",
    "resultant",
    "solve",
    "weyman_matrix",
]
