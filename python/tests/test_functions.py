"""The five functions, against SymPy's own algorithms and known answers."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import Eq, Poly, Rational
from sympy.abc import a, b, c, s, t, x, y, z
from sympy.polys.subresultants_qq_zz import sylvester

import rescomplex
from rescomplex import InvalidInput, Note, TooLarge, discriminant, eliminate, implicitize, resultant, solve


def random_polynomial(rng, symbols):
    def coefficient():
        terms = (
            Rational(rng.randint(1, 9), rng.choice([1, 1, -1, 2])) * v for v in rng.sample([1, *symbols], 2)
        )
        return sum(terms)

    return sum(coefficient() * x**k for k in range(rng.randint(2, 3)))


@pytest.mark.parametrize("seed", range(25))
def test_resultants_are_sympys_own_expressions(seed):
    """`==` is structural, so this holds only if terms and factors are in SymPy's order."""
    rng = random.Random(seed)
    odd = [
        sympy.Dummy("a"),
        sympy.Symbol("a", positive=True),
        sympy.IndexedBase("p")[1, 2],
        sympy.Symbol("λ 1"),
    ]
    symbols = rng.sample([a, b, sympy.Symbol("I"), sympy.Symbol("c_10"), sympy.Symbol("sin"), *odd], 3)
    f, g = random_polynomial(rng, symbols), random_polynomial(rng, symbols)
    expected = sympy.expand(sylvester(f, g, x).det(method="berkowitz"))
    assert resultant([f, g], [x]) == expected
    assert sympy.expand(resultant([f, g], x, factor=True)) == expected


@pytest.mark.parametrize(
    "value",
    [
        0,
        1,
        -1,
        a,
        -a,
        a**3,
        a + 1,
        a**2 + a + b - 1,
        a / 2 - b / 2 + a * b + 1,
        7**900 * a - 2**64,
        (a + 1) / b,
    ],
)
def test_an_expression_comes_back_as_it_went(value):
    assert resultant([x, x + value], [x], dense=True) == value


def test_strings_give_strings(read):
    assert resultant(["x**2 - a", "x = b"], "x") == "-a + b^2"
    assert resultant(["x - a # a comment", "-x\n + b"], [x]) == "-a + b"
    assert resultant([3, "x^2 - a"], ["x"]) == "9"
    assert resultant(read("complexes/folium.txt"), factor=True) == "-27*(x^3 - 3*x*y + y^3)"
    assert resultant(["x - 2*y", "x + 10*y + 1"], "x", modulus=7) == "5*y + 1"


def test_numbers_are_exact_at_any_length():
    assert resultant([x - 0.1, x - a], x) == Rational(1, 10) - a
    assert resultant([x - 1 / 3, x - 1], x) == Rational("0.3333333333333333") - 1
    assert resultant([x - sympy.Float("1e-400", 30), x - 1], x) == Rational(1, 10**400) - 1
    for number in (Fraction(5, 2), Decimal("2.5"), 2.5, np.float32(2.5)):
        assert resultant([number, x**2 + 1], x) == Rational(25, 4)
    huge = 3**40_000
    assert resultant([x - huge, x**2 + a], x) == huge**2 + a


def test_other_forms_of_sympy():
    assert resultant((Eq(x**2, a), Poly(x - b, x)), "x") == b**2 - a
    assert resultant(sympy.Matrix([1 - a / x**2, x - b]), sympy.Tuple(x)) == b**2 - a
    assert resultant([x - y - a, x + y - b, x * y - 1], "x, y") == resultant(
        [x - y - a, x + y - b, x * y - 1], [x, y]
    )
    _, u, v = sympy.ring([x, a], sympy.QQ)
    assert resultant([u**2 - v / 2, u - 1], x) == 1 - a / 2
    residues = [Poly(x**2 - a, x, a, modulus=7), Poly(x - 3, x, modulus=7)]
    assert resultant(residues, x) == 6 * a + 2
    with pytest.raises(InvalidInput, match="modulo 7, not modulo 11"):
        resultant(residues, x, modulus=11)


def test_factors_stay_apart():
    assert resultant([x - a, 2 * x - 2 * b], x, factor=True) == sympy.factor(2 * a - 2 * b)
    assert resultant([x**2 - a**2, (x**2 - b**2) / c], x, factor=True) == (a - b) ** 2 * (a + b) ** 2 / c**2
    assert resultant([x - a, x - a], x, factor=True) == 0


@pytest.mark.filterwarnings("ignore::rescomplex.Note")
def test_supports_and_formulas(sturmfels):
    found = resultant(sturmfels)
    assert len(found.args) == 20
    assert resultant({"supports": sturmfels}) == found
    assert (
        resultant([np.array(support) for support in sturmfels], formula="poisson", threads=1, seed=5) == found
    )


def test_a_long_result_goes_back_in():
    found = resultant([[[k] for k in range(8)]] * 2)
    assert len(found.args) == 145_330
    assert sympy.Add(*found.args[::97]).args == found.args[::97]
    assert resultant([x, x + found], x, dense=True) == found


def test_applications():
    assert eliminate([c * x**2 - a, c * x - b], x) == a * c - b**2
    with pytest.warns(Note, match="codimension two") as notes:
        assert eliminate([x - a, x - b, x - c], x) == 1
    assert notes[0].filename == __file__
    assert eliminate(["x = a", "x^2 = b"], "x") == "a^2 - b"
    assert implicitize([Eq(x, s * t), Eq(y, s), Eq(z, t**2)]) == x**2 - y**2 * z
    assert implicitize({x: a * t, y: t**2}, t) == a**2 * y - x**2
    assert implicitize({"x": "t^2", "y": "t^3"}) == implicitize(["x = t^2", "y = t^3"]) == "x^3 - y^2"
    quartic = a * x**4 + b * x**2 + c * x + 1
    assert discriminant(quartic, x) == sympy.discriminant(quartic, x)
    assert discriminant("x^2 + y^2 - r", ["x", "y"], dense=True, factor=True).lstrip("-") == "4*r"


def test_roots():
    roots = solve([x**3 - 2, (y - x) ** 2], [y, x], digits=50)
    assert [(root.is_real, root.multiplicity, list(root)) for root in roots] == [
        (is_real, 2, [y, x]) for is_real in (True, False, False)
    ]
    assert abs(roots[0][x] - sympy.cbrt(2).evalf(60)) < 1e-49
    assert all(abs(sympy.expand(root[y] ** 3 - 2)) < 1e-48 for root in roots)
    assert [complex(root["x"]) for root in solve(["x^2 - x + 5/2"])] == [0.5 - 1.5j, 0.5 + 1.5j]
    assert solve([x**2 + 1], real=True) == []
    with pytest.warns(Note, match="positive-dimensional"):
        assert solve(["x*(y - 1)", "x*(x - 2)"]) == [{"x": "2", "y": "1"}]
    assert solve([x**2 - 1, x**3 - x, sympy.Ne(x, 1)], exact=True) == [{x: -1}]


def test_exact_roots():
    equations = [(2 * x - 1) ** 2 * (x**2 + x + 1) * (x**3 - 2), y * x - 1]
    roots = solve(equations, exact=True)
    assert [(root.is_real, root.multiplicity) for root in roots] == [(True, 2), (True, 1), *[(False, 1)] * 4]
    assert roots[0] == {x: sympy.Rational(1, 2), y: 2}
    assert roots[1][x] == sympy.CRootOf(x**3 - 2, 0)
    assert roots[2][x] == -sympy.Rational(1, 2) - sympy.sqrt(3) * sympy.I / 2
    assert all(abs(equation.subs(root).evalf(30)) < 1e-25 for root in roots for equation in equations)
    assert solve(equations, exact=True, real=True) == roots[:2]
    assert solve(["x^2 = 8"], exact=True) == [{"x": "-2*sqrt(2)"}, {"x": "2*sqrt(2)"}]

    [real] = solve([x**7 - x - 1, y - x**2], exact=True, real=True)
    [decimal] = solve([x**7 - x - 1, y - x**2], real=True)
    assert abs(real[x].evalf(30) - decimal[x]) < 1e-15


def test_roots_modulo_a_prime():
    with pytest.warns(Note, match="2 isolated roots outside the field; exact=True"):
        assert solve([(x - 3) * (x**2 + 1)], modulus=7) == [{x: 3}]
    single, pair = solve([(x - 3) * (x**2 + 1)], modulus=7, exact=True)
    assert (single, single.minimal) == ({x: 3}, None)
    assert (pair, pair.minimal) == ({x: pair.generator}, pair.generator**2 + 1)
    points = solve(["x*(x - 1)", "x*y"], modulus=2, all=True)
    assert [(*root.values(), root.multiplicity) for root in points] == [
        ("0", "0", 0),
        ("0", "1", 0),
        ("1", "0", 1),
    ]
    assert solve([x - 2**100], modulus=2**127 - 1) == [{x: 2**100}]


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: resultant(["x - 1", "x^^2"], "x"), InvalidInput, "^polynomial 2, column 3: "),
        (lambda: resultant(["x\n - 1", "x +\n $"], "x"), InvalidInput, "^polynomial 2, line 2, column 2: "),
        (lambda: resultant("eliminate: x\nx\nx + )"), InvalidInput, "^line 3, column 5: "),
        (lambda: resultant(["x", " "], "x"), InvalidInput, "polynomial 2 is empty"),
        (lambda: resultant([x - a, x - b]), InvalidInput, "pass `unknowns`"),
        (lambda: resultant([], [x]), InvalidInput, "no polynomials"),
        (lambda: resultant([x, x, x], [x]), InvalidInput, "needs 2 polynomials, found 3"),
        (lambda: resultant([x, x - sympy.exp(a)], x), InvalidInput, r"^polynomial 2: `exp\(a\)`"),
        (lambda: solve([x - sympy.sin(x)]), InvalidInput, "angle"),
        (lambda: resultant([x, x + sympy.oo], x), InvalidInput, "polynomial 2"),
        (lambda: resultant([x, float("nan")], x), InvalidInput, "not finite"),
        (lambda: resultant([x > 1, x], x), InvalidInput, "polynomial 1: only plain `solve`"),
        (lambda: resultant([x, 1 / (x + 1)], x), InvalidInput, "^polynomial 2: .*denominator"),
        (lambda: resultant([x, sympy.Symbol("A", commutative=False)], x), InvalidInput, "commute"),
        (lambda: resultant([x, sympy.Symbol("x", real=True)], "x"), InvalidInput, "several symbols"),
        (lambda: resultant([x, "x"], x), TypeError, "polynomial 1 is not a string"),
        (lambda: resultant([x, None], x), TypeError, "polynomial 2: NoneType"),
        (lambda: resultant({x, x + 1}, x), TypeError, "order"),
        (lambda: resultant([x, x], x + 1), TypeError, "must be a symbol"),
        (lambda: resultant([[x, x]], x), TypeError, "flat list"),
        (lambda: resultant([[[0], [0]], [[1]]]), InvalidInput, "^point 2 of support 1.*repeated"),
        (lambda: resultant([x, x], x, modulus=6), InvalidInput, "not a prime"),
        (lambda: resultant([x, x], x, modulus=7.0), TypeError, "integer"),
        (lambda: resultant([x, x], x, threads=0), InvalidInput, "threads"),
        (lambda: resultant([x, x], x, formula="x"), InvalidInput, "single-lifting"),
        (lambda: resultant([x, x], x, limits={"size": 1}), InvalidInput, "matrix_size"),
        (lambda: resultant([x, x], x, limits=5), TypeError, "dictionary"),
        (lambda: resultant([x, x], x, modulo=7), TypeError, "modulo"),
        (lambda: resultant([x, x], x, client="tcp://"), TypeError, "Dask Client"),
        (lambda: resultant([x, x], x, checkpoint=__file__), OSError, "checkpoint"),
        (lambda: solve([x - a], x), InvalidInput, "`a` is a parameter"),
        (lambda: solve([x], digits=0), InvalidInput, "digits"),
        (lambda: solve([x], all=True), InvalidInput, "needs a modulus"),
        (lambda: solve([x], real=True, modulus=5), InvalidInput, "`real`"),
        (lambda: solve([x + y], all=True, modulus=5, limits={"points": 4}), TooLarge, "points"),
    ],
)
def test_errors(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_a_limit_names_its_keyword():
    with pytest.raises(TooLarge, match="limits={'rank': …} raises it") as refusal:
        resultant([x**9 - a, x**8 - b], x, limits={"rank": 10})
    assert refusal.value.limit == "rank"
    assert isinstance(refusal.value, rescomplex.Error)
    assert resultant([x**9 - a, x**8 - b], x, limits={"rank": float("inf")}) == a**8 - b**9
