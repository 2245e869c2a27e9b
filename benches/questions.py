#!/usr/bin/env python3
"""Runs the questions of data/problems/families beside Singular, and those about formulas beside SymPy.

The peers time themselves. The tests compare our answers with the recorded ones.
"""

import argparse
import json
import os
import re
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from measure import repeat, run
from peers import script
from singular import fastest_decomposition, our_shapes
from table import Race, figure, header, row, summarise

QUESTIONS = Path(__file__).resolve().parent.parent / "data/problems/families"

SYMPY = """import sympy, time
symbols = {{name: sympy.Symbol(name) for name in {names}}}
equations = [sympy.sympify(text, symbols) for text in {polynomials}]
start = time.perf_counter()
found = sympy.solve(equations, [symbols[name] for name in {unknowns}], dict=True)
print(time.perf_counter() - start, len(found))"""

GROBCOV = """LIB "grobcov.lib"; ring R = (0, {parameters}), ({unknowns}), dp; ideal I = {polynomials};
system("--ticks-per-sec", 1000000); int start = rtimer; list found = grobcov(I);
print(string(rtimer - start) + "e-6 " + string(size(found))); quit;"""


@dataclass
class Question:
    option: str
    unknowns: list[str]
    parameters: list[str]
    polynomials: list[str]


def read(path: Path) -> Question:
    text = path.read_text()
    [option] = re.findall(r"# run: solve (\S+)", text)
    declaration, *equations = [line for line in text.splitlines() if not line.startswith("#")]
    unknowns = re.findall(r"\w+", declaration)[1:]
    parameters = sorted(set(re.findall(r"[A-Za-z]\w*", " ".join(equations))) - set(unknowns))
    return Question(option, unknowns, parameters, [re.sub("=(.*)", r"- (\1)", line) for line in equations])


def by_a_peer(question: Question, output: str, limit: float, directory: Path) -> tuple[str, float] | None:
    """Its name and its seconds; None if it does not end."""
    unknowns, parameters, polynomials = question.unknowns, question.parameters, question.polynomials
    if question.option == "--components":
        found = fastest_decomposition(unknowns, polynomials, limit, directory)
        if found and found.shapes != our_shapes(output):
            raise SystemExit("the components differ")
        return (found.method, found.seconds) if found else None

    if question.option == "--formulas":
        peer, ours = "SymPy", json.loads(output)["solutions"]
        program = SYMPY.format(names=unknowns + parameters, polynomials=polynomials, unknowns=unknowns)
        command = [sys.executable, script(directory, "peer.py", program)]
    else:
        peer, ours = "grobcov", json.loads(output)["cases"]
        lists = {"parameters": parameters, "unknowns": unknowns, "polynomials": polynomials}
        program = GROBCOV.format(**{key: ",".join(value) for key, value in lists.items()})
        command = ["Singular", "-q", "--no-warn", script(directory, "peer.sing", program)]
    printed = run(command, limit)[1].split()
    if printed and int(printed[-1]) != len(ours):
        raise SystemExit(f"{peer} has {printed[-1]} answers, and we have {len(ours)}")
    return (peer, float(printed[-2])) if printed else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("--limit", type=float, default=10, help="seconds for one run of a peer")
    arguments = parser.parse_args()
    header("<Question", "<Option", "Seconds", "<Peer", "Its seconds", "Ratio")
    races = []
    for path in sorted(QUESTIONS.glob("*.txt")):
        question = read(path)
        ours = repeat([arguments.rescomplex, "solve", question.option, str(path), "--format", "json"])
        started = time.perf_counter()
        with tempfile.TemporaryDirectory() as directory:
            found = by_a_peer(question, ours.output, arguments.limit, Path(directory))
        has_crashed = found is None and time.perf_counter() - started < arguments.limit
        peer, seconds = found or ("the peer" if has_crashed else None, arguments.limit)
        races.append(Race(path.stem, ours.seconds, peer, seconds, has_crashed))
        row(path.stem, f"`{question.option}`", figure(ours.seconds), *races[-1].cells())
    summarise("components, formulas and cases", races)


if __name__ == "__main__":
    main()
