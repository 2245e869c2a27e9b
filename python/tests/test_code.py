"""Results as C and as NumPy code. Both are run, and compared with exact values."""

import keyword
import random
import re
import subprocess
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
import sympy
from sympy.abc import a, b, c, x, y

import rescomplex
from rescomplex import InvalidInput, discriminant, eliminate, formulas, resultant, solve

STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-O1"]


@pytest.fixture
def in_c(tmp_path):
    """Compiles the code alone, and then with some statements that print numbers."""

    def run(code, statements):
        (tmp_path / "result.c").write_text(code)
        (tmp_path / "main.c").write_text(
            '#include "result.c"\n#include <complex.h>\n#include <stdio.h>\n'
            '#define SHOW(z) printf("%.17g %.17g\\n", creal(z), cimag(z));\n'
            f"int main(void) {{ {statements} return 0; }}\n"
        )
        for command in [[*STRICT, "-c", "result.c"], ["main.c", "-o", "main", "-lm"]]:
            subprocess.run(["cc", *command], cwd=tmp_path, check=True)
        printed = subprocess.run([tmp_path / "main"], capture_output=True, text=True, check=True).stdout
        return [complex(*map(float, line.split())) for line in printed.splitlines()]

    return run


@pytest.fixture
def values(in_c):
    """For each language, those of the function `result` at some points, and its scale."""

    def run(call, points):
        calls = "".join(f"SHOW(result({', '.join(map(repr, point))}))" for point in points)
        *from_c, scale = in_c(call(format="c"), calls + "SHOW(result_scale)")
        module = in_python(call(format="numpy"))
        from_numpy = np.broadcast_to(module["result"](*np.array(points).T), len(points))
        return [(from_c, int(scale.real)), (list(from_numpy), module["result_scale"])]

    return run


@pytest.fixture
def roots(in_c):
    """For each language, the array that the function `result` gives at a point."""

    def run(call, point, columns):
        code = call(format="c")
        kind = re.search(r"void result\(.*?(double(?: complex)?) values", code)[1]
        shown = f"for (int i = 0; i < result_count; i++) for (int j = 0; j < {columns}; j++) SHOW(v[i][j])"
        arguments = ", ".join([*map(repr, point), "v"])
        from_c = in_c(code, f"{kind} v[result_count][{columns}]; result({arguments}); {shown}")
        return [np.reshape(from_c, (-1, columns)), in_python(call(format="numpy"))["result"](*point)]

    return run


def in_python(code):
    module = {}
    exec(code, module)
    return module


def at(expression, symbols, point):
    return expression.xreplace(dict(zip(symbols, map(sympy.Rational, point), strict=True)))


def assert_close(found, scale, exact, size=None):
    error = abs(sympy.N(sympy.sympify(complex(found)) * sympy.Integer(2) ** scale - exact, 30))
    assert error <= 1e-12 * sympy.N(abs(exact) if size is None else size)


@pytest.mark.parametrize("digits", [1, 30, 200, 400, 5000])
def test_random_polynomials_and_fractions(values, digits):
    source = random.Random(digits)

    def polynomial():
        def coefficient():
            return source.choice([-1, 1]) * source.randint(1, 10 ** source.choice([0, 1, digits]))

        powers = (sympy.prod(name ** source.choice([0, 0, 1, 2, 7]) for name in (a, b, c)) for _ in range(12))
        return a * b * c + sum(coefficient() * power for power in powers)

    for below in [1, 3, 10**digits + 1, a**2 + b**2 + 10**digits]:
        above = polynomial()
        points = [[source.randint(-300, 300) / 64 for _ in range(3)] for _ in range(5)]
        size = sum(abs(term) for term in sympy.Add.make_args(above)) / below
        for found, scale in values(partial(resultant, [x + 1, x + 1 + above / below], [x]), points):
            for value, point in zip(found, points, strict=True):
                assert_close(value, scale, at(above / below, (a, b, c), point), at(size, (a, b, c), point))


def test_nothing_is_lost_between_a_huge_and_a_tiny_term(in_c):
    def code(format):
        return resultant(["x + 1", "x + 10^400*a^4 + 2"], "x", format=format)

    assert in_c(code("c"), "SHOW(wide_double(result_wide(1e-100), 0))") == pytest.approx([2])
    mantissas, exponents = in_python(code("numpy"))["result_wide"]([1e-100, 0, 1e300])
    assert np.log10(mantissas) + np.log10(2) * exponents == pytest.approx([np.log10(2), 0, 1600])


@pytest.mark.parametrize("factor", [False, True])
@pytest.mark.parametrize(
    "equations",
    [
        [x**3 + a * x + b, (x - a) * (x**2 - b / 3)],
        [x - sympy.sqrt(2) * a - sympy.I, x**2 - sympy.cbrt(3) * b],
        [x - a - 10**400 * sympy.I, x - sympy.sqrt(2) * b],
    ],
)
def test_factors_and_algebraic_numbers(values, equations, factor):
    points = [[0.5, -1.25], [-3.0, 2.0]]
    exact = sympy.resultant(*equations, x)
    for found, scale in values(lambda **how: resultant(equations, [x], factor=factor, **how), points):
        for value, point in zip(found, points, strict=True):
            assert_close(value, scale, at(exact, (a, b), point))


def test_a_sine_is_computed_from_its_angle(values):
    equations = [x - sympy.cos(a), x**2 - b * sympy.sin(a)]
    exact = eliminate(equations, [x])
    for [value], scale in values(lambda **how: eliminate(equations, [x], **how), [[0.75, 3.0]]):
        assert_close(value, scale, at(exact, (a, b), [0.75, 3.0]))


@pytest.mark.parametrize("name", ["I", "i", "ii", "pi"])
def test_a_name_of_the_user_is_not_taken_for_a_number(values, name):
    angle = f"parameters: {name}\nx - cos({name})\nx^2 - 2*sin({name})"
    for [value], _ in values(lambda **how: eliminate(angle, "x", **how), [[0.5]]):
        assert abs(value) == pytest.approx(abs(np.cos(0.5) ** 2 - 2 * np.sin(0.5)))
    assert "mathrm{i}" not in eliminate(angle, "x", format="latex")
    generator = f"extension: {name}^2 - 3\nx - {name} - 1\nx^2 - 2"
    for [value], _ in values(lambda **how: resultant(generator, "x", **how), [[3**0.5]]):
        assert value == pytest.approx((3**0.5 + 1) ** 2 - 2)


@pytest.mark.parametrize("unit", ["I", "ii", "ⅈ", "ⅉ"])
def test_each_spelling_of_the_imaginary_unit_is_computed(values, unit):
    for [value], _ in values(lambda **how: resultant([f"x - a - {unit}", "x^2 - 2"], "x", **how), [[3.0]]):
        assert value == pytest.approx((3 + 1j) ** 2 - 2)


def test_subexpressions_are_shared_and_few_are_alive(values):
    names = sympy.symbols("k0:7")
    polynomial = x**7 + sum(name * x**power for power, name in enumerate(names))
    code = discriminant(polynomial, [x], format="numpy")
    text = discriminant(str(polynomial), "x")
    assert code.count(" * ") < text.count("*") / 2
    assert len(set(re.findall(r"\bt\d+", code))) < 300
    point = [1.5, -2.0, 0.25, 3.0, -1.0, 2.0, 0.5]
    for [value], scale in values(lambda **how: discriminant(polynomial, [x], **how), [point]):
        assert_close(value, scale, sympy.discriminant(at(polynomial, names, point), x))


@pytest.mark.parametrize(
    "equations",
    [
        [a * x**2 + b * x + 1, y - x],
        [x**3 - a, y**2 + b * x],
        [x**4 + a * x**2 + b, y * x - 1],
        [x**2 - 10**400 * a * y**2, 10**200 * y - b],
    ],
)
@pytest.mark.parametrize("point", [[2.0, 0.5], [-3.0, -7.0]])
def test_formulas_give_every_root(roots, equations, point):
    exact = solve([at(own, (a, b), point) for own in equations], [x, y])
    for found in roots(lambda **how: formulas(equations, [x, y], **how), point, 2):
        assert len(found) == len(exact)
        for root in exact:
            assert np.abs(found / np.array([root[x], root[y]], complex) - 1).max(axis=1).min() < 1e-13


def test_numbers_and_empty_answers(roots, in_c):
    for found in roots(lambda **how: solve(["x^2 + 4", "y = 1/4"], **how), [], 2):
        assert found.tolist() == [[-2j, 0.25], [2j, 0.25]]
    for found in roots(lambda **how: solve(["(x^2 + 4)*(x - 3)"], real=True, **how), [], 1):
        assert found.tolist() == [[3]]
    assert in_c(solve(["x = 1", "x = 2"], format="c"), "SHOW(result_count)") == [0]
    assert in_python(solve(["x = 1", "x = 2"], format="numpy"))["result"]().shape == (0, 1)
    constant = in_python(resultant(["x + a", "x + a + 2"], "x", format="numpy"))
    assert constant["result"]([1, 2, 3]).tolist() == [2, 2, 2]
    with pytest.raises(InvalidInput, match="modulus"):
        solve(["x^2 = 2"], modulus=7, format="c")
    with pytest.raises(InvalidInput, match='`format` is one of .*"numpy"'):
        solve(["x"], format="fortran")


def test_lists_classes_components_and_cases(in_c):
    for call, statement, expected in [
        (lambda **how: eliminate(["x - a", "x - b", "x - c"], "x", all=True, **how), "result_2(5, 0, 2)", 3),
        (lambda **how: rescomplex.regions(["x^2 = a + 1"], "x", **how), "result_1(2)", 3),
        (lambda **how: solve(["x^5 = x + 1"], exact=True, **how), "result_class_1_minimal(2)", 29),
        (lambda **how: rescomplex.components(["x^2 + y^2 = 1"], **how), "result_1_equation_1(2, 0)", 3),
        (lambda **how: rescomplex.cases(["a*x = b"], "x", **how), "result_1_nonzero_1(3, 0)", 3),
    ]:
        assert in_c(call(format="c"), f"SHOW({statement})") == [expected]
        assert eval(statement, in_python(call(format="numpy"))) == expected


def test_no_name_does_harm(values):
    words = (
        "int double complex linux errno NAN M_PI I np sqrt pow values result result_wide t1 tt1 wide doubles"
    )
    odd = "α alpha x[1] x(1) x_1 x1 f' é 速度 int_"
    names = [
        *words.split(),
        *odd.split(),
        *(word for word in keyword.kwlist if word not in ("and", "or", "int")),
    ]
    for weight in ["1", "10^400"]:
        text = f"parameters: {', '.join(names)}\nq + 1\nq + 1 + {weight}*({' + '.join(names)})^2"
        point = [Fraction(index + 1, 8) for index in range(len(names))]
        for [value], scale in values(partial(resultant, text, "q"), [list(map(float, point))]):
            assert_close(value, scale, sympy.sympify(weight) * sympy.Rational(sum(point)) ** 2)
