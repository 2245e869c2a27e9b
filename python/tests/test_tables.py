"""Tables from files, and arrays with gaps."""

import math
from fractions import Fraction

import numpy as np
import pytest

from rescomplex import Evaluator, Hint, InvalidInput, Note, Solver, count_roots, read_table, solve

GAPS = [
    np.array([[1.0, 4.0], [2.0, np.nan], [2.0, 2.0]]),
    [[1, 4], [2, None], [2, 2]],
    np.ma.array([[1, 4], [2, 9], [2, 2]], mask=[[0, 0], [0, 1], [0, 0]]),
]


def test_a_table_that_numpy_has_saved(tmp_path):
    path = tmp_path / "points.txt"
    np.savetxt(path, [[1.5, 2], [np.nan, 3]], header="b a")
    with pytest.raises(InvalidInput, match=r"points.txt, line 3, column 1: column `b`.*allow_missing=True"):
        read_table(path, ["a", "b"])
    with pytest.warns(Note, match="1 of 2 rows"):
        points = read_table(path, ["a", "b"], allow_missing=True)
    assert points.tolist() == [[2, Fraction(3, 2)], [None, None]]


@pytest.mark.parametrize("points", GAPS)
def test_a_missing_point_keeps_its_place(points):
    with pytest.warns(Note, match="1 of 3 points"):
        first, second, third = Evaluator(["a*x - b", "x - 1"], "x")(points, allow_missing=True)
    assert (first, third) == (3, 0) and (second is None or math.isnan(second))
    with pytest.warns(Note, match="1 of 3 points"):
        found = Solver(["a*x = b"], "x")(points, allow_missing=True)
    assert found.ok.tolist() == [True, False, True] and found.points[::2].ravel().tolist() == [4, 1]
    with pytest.warns(Note, match="1 of 3 points"):
        first, second, third = count_roots(["a*x^2 = b"], "x", at=points, allow_missing=True)
    assert (first, third) == (2, 2) and math.isnan(second)


@pytest.mark.parametrize("points", GAPS[:2])
def test_by_default_the_gap_is_named(points):
    message = "point 2: `b` is missing.*allow_missing=True"
    with pytest.raises(InvalidInput, match=message):
        Evaluator(["a*x - b", "x - 1"], "x")(points)
    with pytest.raises(InvalidInput, match=message):
        count_roots(["a*x^2 = b"], "x", at=points)
    with pytest.warns(Hint, match=message):
        assert Solver(["a*x = b"], "x")(points).ok.tolist() == [True, False, True]


def test_hints_on_bare_answers(read):
    with pytest.warns(Hint, match="`eliminate`"):
        Evaluator(read("data/problems/three-circles.txt"))
    with pytest.warns(Hint, match="digits=26"):
        solve(["(x - 3)*(x - 3 - 1/10^25)"])
