"""Singular's minimal primes, as a peer of `solve --components`."""

import json
from dataclasses import dataclass
from pathlib import Path

from measure import run
from peers import script

METHODS = ["minAssGTZ", "minAssChar"]

# Its start and the loading of its library are not charged, and take less than this.
SECONDS_TO_START = 0.3

PROGRAM = """LIB "primdec.lib"; ring R = 0, ({names}), dp; ideal I = {polynomials};
system("--ticks-per-sec", 1000000); int start = rtimer; list found = {method}(I); print(rtimer - start);
ideal P;
for (int k = 1; k <= size(found); k++) {{ P = std(found[k]); print(string(dim(P)) + " " + string(mult(P))); }}
print("end"); quit;"""

# The dimension and the degree of each component, in ascending order.
Shapes = list[tuple[int, int]]


@dataclass
class Decomposition:
    method: str
    seconds: float
    shapes: Shapes


def our_shapes(output: str) -> Shapes:
    return sorted((part["dimension"], part["degree"]) for part in json.loads(output)["components"])


def fastest_decomposition(
    names: list[str], polynomials: list[str], limit: float, directory: Path
) -> Decomposition | None:
    """None if no method ends within the limit."""
    best = None
    for method in METHODS:
        program = PROGRAM.format(names=",".join(names), polynomials=",".join(polynomials), method=method)
        command = ["Singular", "-q", "--no-warn", script(directory, "primes.sing", program)]
        _, output = run(command, limit + SECONDS_TO_START)
        lines = [line for line in output.splitlines() if not line.startswith("//")]
        if lines[-1:] != ["end"] or "?" in output or int(lines[0]) / 1e6 > limit:
            continue
        shapes = sorted((int(dimension), int(degree)) for dimension, degree in map(str.split, lines[1:-1]))
        best = Decomposition(method, int(lines[0]) / 1e6, shapes)
        limit = best.seconds
    return best
