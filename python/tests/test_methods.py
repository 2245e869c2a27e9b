"""The methods of `solve`, and rounded data."""

import pytest
from sympy.abc import x, y

from rescomplex import InvalidInput, Note, solve


def test_both_methods_give_the_same_roots():
    equations = [x**3 + y - 2, y**3 - x * y - 5]
    found = solve(equations, method="homotopy")
    assert found.complete
    assert len(found) == 9
    assert found == solve(equations, method="algebraic")


def test_the_homotopy_says_what_is_missing():
    with pytest.warns(Note, match='1 multiple root; method="algebraic"'):
        found = solve([x**2 * (x - 1), y - x], method="homotopy")
    assert [[complex(root[x]), complex(root[y])] for root in found] == [[1, 1]]
    assert not found.complete


def test_rounded_data(read):
    beacons = read("data/problems/rounded/beacons.txt")
    with pytest.warns(Note, match="tolerance="):
        assert solve(beacons) == []
    [root] = solve(beacons, tolerance=1e-4, digits=4)
    assert root == {"x": "3.2", "y": "1.7"}
    assert 0 < root.residual < 1e-5


@pytest.mark.parametrize(
    "arguments",
    [
        {"method": "newton"},
        {"method": "homotopy", "modulus": 7},
        {"method": "homotopy", "exact": True},
        {"tolerance": 0},
        {"tolerance": "small"},
        {"tolerance": 1e-6, "ring": 8},
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InvalidInput, match=r"method|tolerance"):
        solve(["x^2 = 2"], **arguments)
