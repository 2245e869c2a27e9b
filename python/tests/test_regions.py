"""Regions, counts, and principal discriminants."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy.abc import a, b, p, q, x, y

import rescomplex
from rescomplex import InvalidInput


def test_the_cubic():
    found = rescomplex.regions([x**3 + p * x + q], [x])
    assert (found.parameters, found.boundary, found.counts) == ([p, q], [4 * p**3 + 27 * q**2], [1, 3])
    for region in found.regions:
        assert region.count == sympy.Poly((x**3 + p * x + q).subs(region.sample), x).count_roots()
        assert region.interval is None


def test_signs_come_from_assumptions():
    root, rate = sympy.symbols("root rate", positive=True)
    found = rescomplex.regions([root**2 - 2 * root + rate], [root])
    assert [(region.interval, region.count) for region in found.regions] == [((0, 1), 2), ((1, np.inf), 0)]


def test_counts_at_points():
    points = [(Fraction(1, 4), 1), (0.25, 1.5), np.array([1.0, 1.0])]
    assert rescomplex.count_roots([x**2 + a * x + b], [x], at=points, parameters=[b, a]) == [1, 2, 0]
    assert rescomplex.count_roots(["x^2 = a"], "x", at=[-1, 0, 1]) == [0, 1, 2]
    with pytest.raises(InvalidInput, match="must hold"):
        rescomplex.count_roots([x**2 + a * x + b], [x], at=[(1,)])


def test_pictures_and_refusals():
    assert "3 roots" in rescomplex.draw_regions([x**3 + p * x + q], [x], set={p: -3}, window=(-4, 4, -3, 3))
    with pytest.raises(InvalidInput, match="infinitely many"):
        rescomplex.regions([x + y - a], [x, y])


def test_discriminants(read):
    assert rescomplex.discriminant([x**2 + y**2 - 1, y - a], [x, y]) == a**2 - 1
    sunrise = rescomplex.principal_discriminant(read("data/problems/landau/sunrise.txt"))
    assert (sunrise.factors[:4], sunrise.euler, sunrise.complete) == (["m1", "m2", "m3", "s"], 7, True)
