"""Components, formulas and cases."""

import pytest
import sympy
from sympy.abc import a, b, c, x, y, z

from rescomplex import InvalidInput, Note, cases, components, formulas


def test_components_have_ideals_and_solved_forms():
    plane, line = components([x * y, x * (z - y - 1)])
    assert (plane.dimension, plane.degree, plane.equations) == (2, 1, [x])
    assert (plane.solved.values, plane.solved.free) == ({x: 0}, [y, z])
    assert (line.dimension, line.solved.values, line.solved.free) == (1, {y: 0, z: 1}, [x])


def test_components_depend_on_the_field():
    assert [part.degree for part in components([x**2 + y**2])] == [2]
    assert [part.degree for part in components([x**2 + y**2], modulus=5)] == [1, 1]
    assert [part.equations for part in components(["x^2 + y^2"], modulus=2)] == [["x + y"]]
    assert components([x, x - 1]) == []


@pytest.mark.parametrize(
    ("equations", "unknowns", "count", "nonzero"),
    [
        ([a * x**2 + b * x + c], [x], 2, [a]),
        ([x**2 + y**2 - a, x * y - 1], [x, y], 4, []),
        ([x**3 - a], [x], 3, []),
        ([x**2 + sympy.sqrt(2) * x + 1], [x], 2, []),
    ],
)
def test_formulas_satisfy_their_equations(equations, unknowns, count, nonzero):
    roots = formulas(equations, unknowns)
    assert (len(roots), roots.nonzero) == (count, nonzero)
    for root in roots:
        assert all(sympy.simplify(equation.subs(root)) == 0 for equation in equations)


def test_roots_without_a_formula_are_exact():
    with pytest.warns(Note, match="no formula was found for 5 roots"):
        roots = formulas([(x - 1) * (x**5 - x - 1)])
    assert len(roots) == 6
    assert roots[0] == {x: 1}
    assert all(root[x].has(sympy.CRootOf) for root in roots[1:])


def test_each_value_lies_in_one_case():
    found = cases([a * x**2 + b * x + c], [x])
    for values, dimension, count in [
        ((1, 0, -1), 0, 2),
        ((1, 2, 1), 0, 1),
        ((0, 1, 1), 0, 1),
        ((0, 0, 1), -1, 0),
        ((0, 0, 0), 1, None),
    ]:
        point = dict(zip((a, b, c), values, strict=True))
        [case] = [
            case
            for case in found
            if all(f.subs(point) == 0 for f in case.zero) and all(f.subs(point) != 0 for f in case.nonzero)
        ]
        assert (case.dimension, case.count) == (dimension, count)


@pytest.mark.parametrize("function", [components, formulas, cases])
def test_bad_input_is_refused(function):
    with pytest.raises(InvalidInput):
        function("x^2 +* 1")
