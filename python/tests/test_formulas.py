"""Groh's minors and the Weyman matrix, against SymPy's determinants."""

import pytest
import sympy
from sympy.abc import a, x, y

import rescomplex
from rescomplex import InvalidInput, resultant, weyman_matrix

CONICS = [x**2 + 2 * y**2 + x * y - a, 3 * x**2 - y**2 + y + 1, x**2 + y**2 + a * x - 5]


def test_the_formulas_agree():
    assert (
        resultant(CONICS, [x, y], formula="minors")
        == resultant(CONICS, [x, y], formula="weyman")
        == resultant(CONICS, [x, y])
    )


def test_the_weyman_matrix_has_the_resultant_as_its_determinant():
    matrix = weyman_matrix(CONICS, [x, y])
    assert matrix.rows <= 6
    assert sympy.expand(matrix.det(method="berkowitz")) == resultant(CONICS, [x, y])


def test_other_supports_have_no_weyman_matrix(sturmfels):
    with pytest.raises(InvalidInput, match="normal fan"):
        weyman_matrix(sturmfels)


def test_a_matrix_over_its_minor_is_the_resultant():
    lines = [[(0, 0), (1, 0), (0, 1)]] * 2 + [[(0, 0), (1, 0), (0, 1), (1, 1)]]
    for formula in ["macaulay", "recursive"]:
        matrix, minor, sign, monomials = rescomplex.formula_matrix(lines, formula=formula)
        quotient = sympy.cancel(sign * matrix.det() / matrix.extract(minor, minor).det())
        assert quotient.expand() == rescomplex.resultant(lines) and len(monomials) == matrix.rows


def test_parts_ranks_and_exports(read, sturmfels):
    quadrics = [[[0], [1], [2]]] * 2
    weights = [[0, 0, 1], [0, 0, 1]]
    t = sympy.Symbol("t")
    weighted = rescomplex.resultant(quadrics).subs({own: t * own for own in sympy.symbols("c_3 c_6")})
    initial = rescomplex.initial_form(quadrics, weights=weights)
    assert initial.order == 1 and initial.initial_part.expand() == weighted.expand().coeff(t, 1)

    zeros = read("complexes/zero-coefficients.json")
    assert rescomplex.product_formula(zeros) == rescomplex.resultant(zeros, factor=True)
    assert rescomplex.ranks(sturmfels, shift=[0, "2/3"]) == [23, 27, 4]
    complex = rescomplex.ResultantComplex(sturmfels, kernel="portable")
    assert rescomplex.ResultantComplex(complex.export()).facets == complex.facets != []
