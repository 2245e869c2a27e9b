"""The complex and the evaluator."""

import json
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.sparse
import sympy
from sympy.abc import a, b, x, y

from rescomplex import Evaluator, InvalidInput, Note, ResultantComplex, resultant


@pytest.mark.parametrize("name", ["sturmfels", "groh-3d"])
@pytest.mark.filterwarnings("ignore::rescomplex.Note")
def test_the_complex_is_the_recorded_one(read, name):
    case = json.loads(read(f"data/reference/{name}.json"))
    given = case["input"]
    complex = ResultantComplex(given["supports"], lift=given["lift"], shift=given["shift"])
    assert complex.ranks == case["ranks"]
    assert sorted(complex.cells) == sorted(case["cells"])
    assert complex.shift == [Fraction(x) for x in given["shift"]]
    assert complex.lift == given["lift"]
    for i in range(1, len(complex.ranks)):
        pairs = zip(sum(case["mon"][i], []), sum(case["choice"][i - 1], []), strict=True)
        expected = sorted(tuple(exponent) for exponent, chosen in pairs if chosen)
        assert sorted(complex.bases[i][k].exponent for k in complex.admissible[i]) == expected

    values = np.arange(2, 2 + len(complex.coefficients)) ** 2 % 11 + 1
    maps = complex.differentials_at(values)
    assert all(scipy.sparse.issparse(d) for d in maps)
    assert all((d @ e).count_nonzero() == 0 for d, e in zip(maps, maps[1:], strict=False))
    cayley = sympy.Integer(complex.sign)
    for i, (d, (rows, columns)) in enumerate(zip(maps, complex.minors, strict=True)):
        cayley *= sympy.Matrix(d.toarray()[np.ix_(rows, columns)]).to_DM().to_dense().det() ** sympy.Integer(
            (-1) ** i
        )
    assert cayley == complex.determinant().subs(dict(zip(complex.coefficients, values, strict=True))) != 0


def test_the_complex_of_polynomials():
    complex = ResultantComplex([1 + x + a * x**2, b / 2 - x], x, lift=[[0, None, 0.5], [0, 0]])
    assert complex.supports == [[(2,), (1,), (0,)], [(1,), (0,)]]
    assert complex.coefficients == [a, 1, 1, -1, b / 2]
    assert (complex.degrees, complex.essential, complex.multiplicity) == ([1, 2], [0, 1], 1)
    assert complex.determinant() == a * b**2 / 4 + b / 2 + 1
    assert complex.differentials[0].toarray().tolist() == [[3, 5, 0], [2, 4, 5], [1, 0, 4]]
    assert ElementTree.fromstring(complex._repr_svg_()).tag.endswith("svg")
    assert ResultantComplex(["1 + x", "b - x"], "x").coefficients == ["1", "1", "b", "-1"]
    with pytest.warns(Note, match="on a wall"):
        ResultantComplex([1 + x, b - x], x, shift=[0])
    with pytest.raises(InvalidInput, match="expected 5 coefficients"):
        complex.differentials_at([1, 2])
    with pytest.raises(InvalidInput, match="has 3 points but 1 lift value"):
        ResultantComplex([1 + x + x**2, b - x], x, lift=[[0], [0, 0]])


SYSTEM = [x**2 + y**2 - a, x * y - 1 / (b + 3), x + 2 * y - b]


def test_every_kind_of_array():
    evaluator, expanded = Evaluator(SYSTEM, [x, y]), resultant(SYSTEM, [x, y])
    function, rng = sympy.lambdify([a, b], expanded), np.random.default_rng(1)
    assert evaluator.parameters == [a, b]
    real = rng.normal(size=(4, 50, 2))
    for points in (real, real + 1j * real[::-1], np.asfortranarray(real)[:, ::3], real.astype(">f4")):
        exact = points.astype(str).astype(np.result_type(points.dtype.type, float))
        np.testing.assert_allclose(evaluator(points), function(exact[..., 0], exact[..., 1]), 1e-8)
    assert evaluator([1.0, 2.0]) == pytest.approx(function(1.0, 2.0))
    assert evaluator(np.empty((0, 2))).shape == evaluator(np.empty((0, 2), int)).shape == (0,)

    points = [[1, 2], [-7, 0], [2**63, -1], [Fraction(1, 3), 10**30]]
    expected = [expanded.subs({a: p, b: q}) for p, q in points]
    assert list(evaluator(points)) == expected
    assert list(evaluator(points[:3])) == expected[:3]
    for prime in (101, 2**61 - 1):
        residues = [value.p * pow(value.q, -1, prime) % prime for value in expected[:3]]
        assert evaluator.modular(points[:3], prime).tolist() == residues
        assert evaluator.modular(np.array(points[:2], np.int8), prime).tolist() == residues[:2]
        assert Evaluator(SYSTEM, [x, y], modulus=prime)(points[:2]).tolist() == residues[:2]


def test_many_residues_and_the_order_of_parameters():
    evaluator = Evaluator(["a*x^2 - 2", "x - b"], "x", parameters=["b", "unused", "a"])
    points = np.random.default_rng(2).integers(-1000, 1000, (100_000, 3))
    assert np.array_equal(evaluator.modular(points, 65537), (points[:, 2] * points[:, 0] ** 2 - 2) % 65537)
    assert pickle.loads(pickle.dumps(evaluator))([5, 0, 3]) == 73
    assert Evaluator(["x - 1", "x + 1"], "x")(np.empty((3, 0))).tolist() == [2, 2, 2]


def test_values_beyond_floats():
    evaluator = Evaluator([x**200 - 1, x - a], x)
    assert evaluator.scaled([2.0**20]) == (1.0, 4000)
    with pytest.warns(RuntimeWarning, match="overflow"):
        assert evaluator([[1e9], [0.0]]).tolist() == [np.inf, -1]


def test_bad_points():
    evaluator = Evaluator(SYSTEM, [x, y])
    points = np.ones((5000, 2), int)
    points[3000, 1] = -3
    for call in (evaluator, lambda p: evaluator.modular(p, 101), lambda p: evaluator(p.astype(float))):
        with pytest.raises(InvalidInput, match="^point 3001: the denominator"):
            call(points)
        with pytest.raises(InvalidInput, match=r"hold \(a, b\), but the shape is \(2, 5000\)"):
            call(points.T)
    with pytest.raises(InvalidInput, match="point 1: .*not a finite"):
        evaluator([np.nan, 1])
    with pytest.raises(InvalidInput, match="not a prime"):
        evaluator.modular([1, 1], 100)
    with pytest.raises(TypeError, match="integer"):
        evaluator.modular([1.5, 1], 101)
    with pytest.raises(InvalidInput, match="`b` once"):
        Evaluator(SYSTEM, [x, y], parameters=[a])
