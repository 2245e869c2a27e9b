"""What the caller has given is kept, refused or warned of, and never dropped."""

import warnings

import numpy as np
import pytest
from sympy import GF, QQ, Float, I, Ne, Poly, Rational, Symbol, sqrt, symbols
from sympy.abc import a, g, p, x, y
from sympy.polys.agca.extensions import FiniteExtension

import rescomplex
from rescomplex import Evaluator, Hint, InvalidInput, Solver, eliminate, resultant, solve

LONG = 10**5000


@pytest.mark.parametrize("decided", [x != 1, x == 1, np.True_])
def test_booleans_are_refused(decided):
    for others in ([x**2 - 1], ["x^2 - 1"]):
        with pytest.raises(InvalidInput, match=r"polynomial 2 is .*Eq\(a, b\) or Ne\(a, b\)"):
            solve([*others, decided])


def test_an_excluded_parameter_stays_so():
    assert eliminate([p * (x - 1), x - a, Ne(p, 0)], [x]) == a - 1
    assert Solver([x**2 - p - 1, Ne(p, 0)], [x])([[0.0], [3.0]]).ok.tolist() == [False, True]


def test_assumptions_are_not_ignored_in_silence():
    positive, real = Symbol("u", positive=True), Symbol("v", real=True)
    for call in (
        lambda: solve([positive**2 - 1], real=True, exact=True),
        lambda: solve([real**2 + 1], exact=True),
        lambda: solve([Symbol("u", integer=True) ** 2 - 2]),
        lambda: eliminate([x - positive, x - 1, Ne(positive, 0)], [x]),
        lambda: rescomplex.implicitize({x: real, y: real**2}),
        lambda: Solver([real**2 - a], [real]),
    ):
        with pytest.warns(Hint, match="assumptions on `[uv]` are ignored"):
            call()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert solve([real**3 - 1], real=True, exact=True) == [{real: 1}]
        assert len(solve([symbols("w", complex=True) ** 2 + 1, x])) == 2


@pytest.mark.parametrize(
    "equations",
    [
        [x**3 - sqrt(2)],
        [x**3 + sqrt(2)],
        [x**4 - sqrt(2) * x - 1, y - x**2],
        [x**3 - 3 * x + sqrt(2)],
        [x**4 + sqrt(2)],
        [(x**3 - sqrt(3)) * (x - I), y - x],
    ],
)
def test_real_exact_roots_over_algebraic_numbers(equations):
    expected = [complex(root[x]) for root in solve(equations, real=True)]
    found = solve(equations, exact=True, real=True)
    assert all(root.is_real for root in found)
    assert sorted(complex(root[x].evalf()).real for root in found) == pytest.approx(expected)


def test_the_domain_of_a_poly():
    with pytest.raises(InvalidInput, match="modulo 9, which are no field"):
        resultant([Poly(x**2 + a, x, a, modulus=9), x + 2], [x])
    four = FiniteExtension(Poly(g**2 + g + 1, g, domain=GF(2)))
    assert resultant([Poly(x - g, x, domain=four), Poly(x**2, x, domain=four) + 1], [x]) == g
    gaussian = FiniteExtension(Poly(g**2 + 1, g, domain=QQ))
    assert resultant([Poly(x - g, x, domain=gaussian), Poly(x**2 + 3, x, domain=gaussian)], [x]) == 2


def test_numbers_of_any_length():
    digits = "1" + "0" * 5000
    assert resultant([x - LONG, x - a], [x]) == LONG - a
    assert resultant([Poly(x - LONG, x), x - Rational(1, LONG)], [x]) == LONG - Rational(1, LONG)
    assert resultant({"supports": [[[1], [0]]] * 2, "coefficients": [[1, -LONG], [1, a * LONG]]}) == LONG * (
        a + 1
    )
    assert solve([x - LONG], exact=True) == [{x: LONG}]
    assert solve([x - LONG])[0][x] == Float("1e5000", 16)
    assert solve([x**2 - 2 * LONG], exact=True)[1][x] == sqrt(2) * 10**2500
    assert digits in solve([f"x - {digits}"], exact=True)[0]["x"]
    assert solve([x - sqrt(2) * LONG], exact=True) == [{x: sqrt(2) * LONG}]
    assert rescomplex.implicitize({x: LONG * a, y: a}) == x - LONG * y
    assert rescomplex.discriminant(x**2 - LONG, [x]) == 4 * LONG
    assert Evaluator([x - a, x - 1], [x])([LONG]) == LONG - 1
    assert rescomplex.ResultantComplex([x - LONG, x - a], [x]).determinant() == LONG - a
    assert solve([x - LONG], modulus=7) == [{x: LONG % 7}]


def test_short_floats_are_the_decimals_that_they_print_as():
    assert resultant([x - np.float32(0.1234567), x - a], [x]) == Rational(1234567, 10**7) - a
    value = Evaluator([x - a, x - 1], [x])
    for points in (np.array([[0.1]], np.float32), [[np.float32(0.1)]], [np.array([0.1], np.float16), [0.1]]):
        assert value(points)[0] == 0.1 - 1
        assert value.exact(points)[0] == Rational(-9, 10)
        assert Solver([x - a], [x])(points).points[0, 0, 0] == pytest.approx(0.1, rel=1e-15)
    assert value(np.array([[0.1 + 0.2j]], np.complex64))[0] == 0.1 + 0.2j - 1
