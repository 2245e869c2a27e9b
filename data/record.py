#!/usr/bin/env python3
"""Records what Macaulay2's package ResultantComplexes returns for the families in reference/.

Each file's "input" is read, and its other keys are written anew. To add a family, create a file
that has only "input", with a lift for every vertex and a shift.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# The package lifts only the vertices, in the order in which its own convex hull lists them.
PROGRAM = """
needsPackage "ResultantComplexes"; needsPackage "Polyhedra";
supp = SUPPORTS; heights = LIFT; displacement = SHIFT;
emit = (key, value) -> (stdio << key << " " << value << endl << flush);
corners = apply(supp, s -> lift(vertices convexHull transpose matrix s, ZZ));
places = apply(#supp, j -> apply(entries transpose corners#j, v -> position(supp#j, p -> p == v)));
lifted = apply(#supp, j -> (heights#j)_(places#j));
found = mixedSubdivision(corners, matrix {flatten lifted});
emit("cells", toString apply(found, cell -> apply(#supp, j -> sort (places#j)_(cell#j))));
A = QQ[c_1..c_(sum(supp, s -> #s))];
(C, mon, choice) = resultantComplex(A, supp, lifted, displacement);
emit("ranks", toString apply(#supp, i -> rank C_i));
emit("mon", toString applyTable(mon, part -> apply(part, m -> flatten entries m)));
emit("choice", toString drop(choice, 1));
emit("resultant", toString CayleyFormula(C, mon, choice));
"""


def to_macaulay2(value: object) -> str:
    return json.dumps(value).replace("[", "{").replace("]", "}").replace('"', "")


def record(system: dict[str, Any], macaulay2: str, seconds: float) -> dict[str, Any]:
    """Runs Macaulay2 on one input."""
    program = PROGRAM
    for key in ("supports", "lift", "shift"):
        program = program.replace(key.upper(), to_macaulay2(system[key]))
    with tempfile.NamedTemporaryFile("w", suffix=".m2") as script:
        script.write(program)
        script.flush()
        command = ["timeout", str(seconds), macaulay2, "--script", script.name]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    lines = dict(line.split(" ", 1) for line in run.stdout.splitlines() if " " in line)
    if run.returncode != 0:
        raise RuntimeError(f"Macaulay2 ended with status {run.returncode}: {run.stderr}")
    case = {"input": system}
    for key in ("ranks", "cells", "mon", "choice"):
        case[key] = json.loads(lines[key].replace("{", "[").replace("}", "]"))
    return {**case, "resultant": lines["resultant"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="default: all of reference/")
    parser.add_argument("--macaulay2", default="M2", help="the executable")
    parser.add_argument("--seconds", type=float, default=900, help="the time for one family")
    arguments = parser.parse_args()
    for path in arguments.files or sorted((Path(__file__).parent / "reference").glob("*.json")):
        case = record(json.loads(path.read_text())["input"], arguments.macaulay2, arguments.seconds)
        rows = (f' "{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in case.items())
        path.write_text("{\n" + ",\n".join(rows) + "\n}\n")
        print(path.name, case["ranks"], file=sys.stderr)


if __name__ == "__main__":
    main()
