#!/usr/bin/env python3
"""Runs eliminate, implicitize and discriminant beside Singular, and checks the answers.

Times are whole processes. The last row is the slowest of many small random systems.
"""

import argparse
import os
import random
import re
import tempfile
from pathlib import Path

from measure import measure, repeat, run
from peers import script
from table import Race, figure, header, row, summarise

ROOT = Path(__file__).resolve().parent.parent
CHECK_LIMIT = 600
# The generator of the square-free hypersurface part of an ideal.
HYPERSURFACE = """proc hypersurface(ideal J) {
    poly g = 0; for (int k = 1; k <= ncols(J); k++) { g = gcd(g, J[k]); }
    if (g == 0) { return(g); }
    ideal parts = factorize(g, 1); g = 1; for (k = 1; k <= ncols(parts); k++) { g = g * parts[k]; }
    return(g);
}"""


def lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line and line[0] != "#" and ":" not in line]


def symbols(text: str) -> list[str]:
    return sorted(set(re.findall(r"[A-Za-z]\w*", " ".join(lines(text)))))


def singular_script(kind: str, text: str, ours: str) -> str:
    """A script that computes the same, and prints whether it is `ours` up to a constant."""
    names, polynomials = (
        symbols(text),
        [line.replace("=", "-(") + ")" * line.count("=") for line in lines(text)],
    )
    declared = re.search(r"eliminate:(.*)", text)
    unknowns = declared[1].replace(",", " ").split() if declared else [n for n in names if n not in "xyz"]
    if kind == "implicitize" and (below := sorted(set(re.findall(r"/(\(.*\))", text)))):
        polynomials = [re.sub(r"(\w+) = (.*)/(\(.*\))", r"\1*\3 - \2", line) for line in lines(text)]
        polynomials.append(f"inverse*{'*'.join(below)} - 1")
        unknowns.append("inverse")
    call = f"hypersurface(eliminate(F, {'*'.join(unknowns)}))"
    if kind == "discriminant":
        call = "resultant(F[1], diff(F[1], x), x) / coef(F[1], x)[2, 1]"
    ring = f"ring ground = 0, ({','.join(sorted({*names, *unknowns}))}), dp;"
    return f"""{HYPERSURFACE} {ring} ideal F = {",".join(polynomials)}; poly found = {call};
        poly ours = {ours}; simplify(found, 1) == simplify(ours, 1); quit;"""


def problems() -> list[tuple[str, str, str]]:
    """The command, the name and the text of those that are polynomials over the rationals."""
    kinds = ("eliminate", "implicitize")
    files = [(kind, path) for kind in kinds for path in sorted((ROOT / "data/problems" / kind).glob("*.txt"))]
    files.append(("eliminate", ROOT / "data/problems/heron4d.txt"))
    found = [(kind, path.stem, path.read_text()) for kind, path in files]
    found = [problem for problem in found if not re.search(r"modulus|sin\(", problem[2])]
    for degree in (7, 10):
        polynomial = "+".join(f"a{k}*x^{k}" for k in range(degree + 1))
        found.append(("discriminant", f"degree-{degree}", f"eliminate: x\n{polynomial}"))
    return found


def random_system(source: random.Random) -> str:
    def term() -> str:
        factors = source.choices(["x", "y", "x", "y", "a", "b", "1"], k=source.randint(1, 3))
        return f"({source.choice([-2, -1, 1, 2])})*" + "*".join(factors)

    count = source.choice([2, 3, 3, 3, 3, 4])
    return "eliminate: x, y\n" + "\n".join(
        "+".join(term() for _ in range(source.randint(2, 3))) for _ in range(count)
    )


def is_confirmed(kind: str, text: str, ours: str, directory: Path) -> bool:
    check = script(directory, "check", singular_script(kind, text, ours))
    return run(["Singular", "-q", check], CHECK_LIMIT)[1].strip() == "1"


def race(program: str, kind: str, name: str, text: str, directory: Path, limit: float) -> Race:
    ours = repeat([program, kind, script(directory, "input", text)])
    without_check = singular_script(kind, text, "0").split("poly ours")[0] + "1; quit;"
    command = ["Singular", "-q", script(directory, "timed", without_check)]
    if (first := measure(command, limit)).has_failed:
        return Race.beside(name, ours.seconds, "Singular", first, limit)
    if not is_confirmed(kind, text, ours.output, directory):
        raise SystemExit(f"{name}: the answers differ")
    return Race(name, ours.seconds, "Singular", repeat(command).seconds)


def slowest_of_random_systems(program: str, count: int, directory: Path) -> float:
    source = random.Random(0)
    times = []
    for text in (random_system(source) for _ in range(count)):
        seconds, equation = run([program, "eliminate", script(directory, "input", text)], CHECK_LIMIT)
        if not is_confirmed("eliminate", text, equation, directory):
            raise SystemExit(f"{equation!r} differs from Singular's answer for\n{text}")
        times.append(seconds)
    return max(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("--limit", type=float, default=10, help="seconds for Singular on one case")
    parser.add_argument("--random", type=int, default=300, help="the number of random systems")
    arguments = parser.parse_args()
    header("<Command", "<Problem", "Seconds", "Singular, s", "Ratio")
    races = []
    with tempfile.TemporaryDirectory() as scratch:
        directory = Path(scratch)
        for kind, name, text in problems():
            races.append(race(arguments.rescomplex, kind, name, text, directory, arguments.limit))
            row(kind, name, figure(races[-1].ours), *races[-1].cells()[1:])
        slowest = slowest_of_random_systems(arguments.rescomplex, arguments.random, directory)
    row("eliminate", f"the slowest of {arguments.random} small random systems", figure(slowest), "", "")
    summarise("`eliminate`, `implicitize`, `discriminant`", races)


if __name__ == "__main__":
    main()
