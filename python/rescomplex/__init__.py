"""Exact roots, eliminants, discriminants and sparse (toric) resultants of polynomial systems.

>>> import rescomplex
>>> rescomplex.resultant(["x^2 - a", "x - b"], ["x"])
'-a + b^2'
>>> from sympy.abc import a, b, x
>>> rescomplex.resultant([x**2 - a, x - b], [x])
-a + b**2

Polynomials are a list of SymPy expressions or of strings, or one string in any form that the command
line reads, or a list of supports. Strings give strings, and all else gives SymPy expressions. With a
`format`, such as "latex", "c" or "numpy", a result is the text that the command writes.

Every function takes the keywords of `Options`. Calls release the GIL, and Ctrl-C interrupts them.
"""

from ._complex import BasisElement, Block, Facet, Minor, ResultantComplex, Working
from ._core import VERSION
from ._errors import Error, Hint, InvalidInput, Note, TooLarge
from ._evaluator import Evaluator
from ._families import Case, Component, Formulas, SolvedForm, cases, components, formulas
from ._functions import discriminant, eliminate, implicitize, resultant
from ._pictures import Picture, draw, draw_regions
from ._regions import (
    PrincipalDiscriminant,
    Region,
    Regions,
    count_roots,
    principal_discriminant,
    regions,
)
from ._request import Options
from ._root import Root, Roots
from ._solve import mixed_volume, solve
from ._solver import FloatRoots, Solver
from ._structure import (
    FormulaMatrix,
    InitialForm,
    formula_matrix,
    initial_form,
    product_formula,
    ranks,
    weyman_matrix,
)
from ._tables import read_table

__version__ = VERSION

__all__ = [
    "BasisElement",
    "Block",
    "Case",
    "Component",
    "Error",
    "Evaluator",
    "Facet",
    "FloatRoots",
    "FormulaMatrix",
    "Formulas",
    "Hint",
    "InitialForm",
    "InvalidInput",
    "Minor",
    "Note",
    "Options",
    "Picture",
    "PrincipalDiscriminant",
    "Region",
    "Regions",
    "ResultantComplex",
    "Root",
    "Roots",
    "SolvedForm",
    "Solver",
    "TooLarge",
    "Working",
    "cases",
    "components",
    "count_roots",
    "discriminant",
    "draw",
    "draw_regions",
    "eliminate",
    "formula_matrix",
    "formulas",
    "implicitize",
    "initial_form",
    "mixed_volume",
    "principal_discriminant",
    "product_formula",
    "ranks",
    "read_table",
    "regions",
    "resultant",
    "solve",
    "weyman_matrix",
]
