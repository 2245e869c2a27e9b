"""SymPy's words for conditions, matrices and constants mean what the text does."""

import math

import pytest
from sympy import (
    Abs,
    And,
    Derivative,
    Determinant,
    Eq,
    Matrix,
    Or,
    Rational,
    Symbol,
    conjugate,
    cos,
    eye,
    im,
    pi,
    rad,
    re,
    sin,
    sqrt,
)
from sympy.abc import a, b, c, d, t, x, y, z

from rescomplex import Evaluator, Hint, InvalidInput, Note, discriminant, eliminate, resultant, solve


def values(roots, *symbols):
    return [complex(root[symbol]) for root in roots for symbol in symbols]


def test_relationals():
    assert values(solve([x**3 - x, x >= 0]), x) == [0, 1]
    assert values(solve([x**3 - x, And(x > -1, x < 1)]), x) == [0]
    assert values(solve([x**2 - 2, x >= sqrt(2)]), x) == pytest.approx([math.sqrt(2)])
    with pytest.warns(Hint, match="2 isolated roots, 2 real; none"):
        assert solve([x**2 - 2, x > sqrt(2)]) == []
    with pytest.raises(InvalidInput, match="only plain `solve`"):
        eliminate([x - a, x > 0], [x])
    with pytest.raises(InvalidInput, match="polynomial 2"):
        solve([x**2 - 1, Or(x > 0, x < -2)])


def test_assumptions():
    positive, real, nonzero = Symbol("p", positive=True), Symbol("r", real=True), Symbol("n", nonzero=True)
    assert values(solve([positive**3 - positive]), positive) == [1]
    assert values(solve([real**3 - 8]), real) == [2]
    assert values(solve([nonzero**4 - nonzero]), nonzero) == [1]
    # A symbol without assumptions stays complex, unless there is an inequality.
    assert values(solve([positive**2 - 1, y**2 + positive]), y) == [-1j, 1j]
    assert values(solve([positive**2 - 1, y**3 + positive, y < 5]), y) == [-1]


def test_absolute_values_and_complex_parts():
    assert values(solve([Abs(x - 1) - 2]), x) == [-1, 3]
    assert values(solve([z * conjugate(z) - 25, re(z) - 3, im(z) > 0]), z) == [3 + 4j]
    w = Symbol("w", complex=True)
    assert values(solve([w**2 + 5 * Abs(w) - 6]), w) == [-1, 1, -3j, -2j, 2j, 3j]
    assert eliminate([re(z) - t, im(z) - t**2], [t]) in (re(z) ** 2 - im(z), im(z) - re(z) ** 2)


def test_pi_and_degrees():
    assert values(solve([x * y - pi, x - 2]), y) == pytest.approx([math.pi / 2])
    assert values(solve([sin(t) - cos(rad(37)), t > 0], degrees=True), t) == [53, 127]
    assert solve([2 * x - pi], exact=True) == [{x: pi / 2}]
    assert resultant([x - pi, x - a], [x]) == pi - a
    assert resultant([x - cos(pi / 7), x - a], [x]) == cos(pi / 7) - a
    named = Symbol("pi")
    assert values(solve([named - 2 * pi]), named) == pytest.approx([2 * math.pi])


def test_matrices_and_derivatives():
    matrix = Matrix([[a, b], [c, d]])
    for equations in (Eq(matrix**3, Matrix([[4, 3], [-3, -2]])), [matrix**3 - Matrix([[4, 3], [-3, -2]])]):
        assert values(solve(equations, real=True), a, b, c, d) == [2, 1, -1, 0]
    assert values(solve([Derivative(x**3 - 3 * x, x), x > 0]), x) == [1]
    assert discriminant(Determinant(Matrix([[a, b], [b, a]]) - t * eye(2)), [t]) == 4 * b**2


def test_settings():
    assert values(solve([x**2 - a, x > 0], set={a: Rational(9, 4)}), x) == [1.5]
    assert solve("r := 1\n x = r*s", set={"r": 0.5, "s": "2^3"}) == [{"x": "4"}]
    assert resultant([x - a, x - b], [x], set={a: b + c}) == c
    with pytest.raises(InvalidInput, match="no line uses `b`"):
        solve([x - 1], set={b: 2})


def test_rings():
    assert [root[x] for root in solve([x**2 - x], ring=100)] == [0, 1, 25, 76]
    assert resultant([x**2 - a, x - 5], [x], ring="Z/12") == 11 * a + 1
    assert Evaluator([x**2 - a, x - 5], [x], ring=12)([3]) == 10
    with pytest.warns(Note, match="may not be complete"):
        assert solve([3 * x - 6], ring=(2**127 - 1) * (2**521 - 1)) == [{x: 2}]
