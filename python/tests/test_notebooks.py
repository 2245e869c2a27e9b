"""What a call shows: progress, its log, and pictures."""

import io
import pickle
import sys
from xml.etree import ElementTree

import pytest

import rescomplex
from rescomplex import InvalidInput, _display

CYCLIC = [" + ".join("*".join(f"x{(i + j) % 7}" for j in range(k)) for i in range(7)) for k in range(1, 7)]
CYCLIC.append("x0*x1*x2*x3*x4*x5*x6 = 1")


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize(
    ("stream", "progress", "is_shown"),
    [
        (Terminal, None, True),
        (Notebook, None, True),
        (io.StringIO, None, False),
        (Terminal, False, False),
        (io.StringIO, True, True),
    ],
)
def test_long_work_shows_a_bar_where_it_is_watched(monkeypatch, stream, progress, is_shown):
    monkeypatch.setattr(_display, "PATIENCE", 0)
    monkeypatch.setattr(sys, "stderr", stream())
    assert len(rescomplex.solve(CYCLIC, threads=1, progress=progress)) == 924
    shown = sys.stderr.getvalue()
    assert ("% " in shown or "%," in shown) == is_shown
    assert not shown.split("\r")[-1].strip()


def test_short_work_shows_none(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(_display, "PATIENCE", 1000)
    solver = pickle.loads(pickle.dumps(rescomplex.Solver(["x^2 = a"], "x")))
    assert solver([4.0]).ok and not sys.stderr.getvalue()


def test_verbose_tells_the_input_the_routes_and_the_times(capsys):
    assert rescomplex.resultant(["x^2 - a", "x - b"], "x", verbose=True) == "-a + b^2"
    printed = capsys.readouterr()
    assert not printed.out
    assert {line.split(":")[0] for line in printed.err.splitlines()} == {"input", "route", "size", "time"}


def test_pictures_show_themselves(tmp_path, sturmfels):
    pictures = [
        rescomplex.draw("x^3 + y^3 = 3*x*y", window=(-2, 2, -2, 2)),
        rescomplex.draw(["x^2 + y^2 = 1", "y = x^2"]),
        rescomplex.draw(["x = t^2", "y = t^3"], "t", kind="curve"),
        rescomplex.draw(sturmfels),
        rescomplex.draw_regions(["x^3 + p*x + q"], "x"),
        rescomplex.regions(["x^3 - 3*x = a"], "x"),
    ]
    texts = [picture._repr_svg_() for picture in pictures]
    assert len(set(texts)) == len(texts)
    assert all(ElementTree.fromstring(text).tag.endswith("svg") for text in texts)
    assert texts[3] == rescomplex.ResultantComplex(sturmfels).svg()
    assert rescomplex.regions(["a*x^2 + b*x + c"], "x")._repr_svg_() is None
    pictures[0].save(tmp_path / "folium.svg")
    assert (tmp_path / "folium.svg").read_text(encoding="utf-8") == pictures[0]
    with pytest.raises(InvalidInput, match="`kind` is one of"):
        rescomplex.draw("x*y", kind="surface")
