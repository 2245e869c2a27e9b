#!/usr/bin/env python3
"""Times the construction of three complexes, in the library and in Macaulay2's ResultantComplexes."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import peers
from measure import run

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    subprocess.run(["cargo", "bench", "--quiet", "--bench", "stages", "--", "complex/"], cwd=ROOT, check=True)
    results = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "criterion"
    for name in ("sturmfels", "canny-emiris", "groh-3d"):
        ours = json.loads((results / f"complex_{name}/new/estimates.json").read_text())["median"][
            "point_estimate"
        ]
        system = json.loads((ROOT / f"data/reference/{name}.json").read_text())["input"]
        count = sum(len(support) for support in system["supports"])
        text = f"""needsPackage "ResultantComplexes"; needsPackage "Polyhedra"; A = QQ[c_1..c_{count}];
            {peers.vertex_lift(system["supports"], system["lift"])}
            displacement = {peers.braces(system["shift"])};
            print toString first elapsedTiming resultantComplex(A, supp, heights, displacement)"""
        with tempfile.TemporaryDirectory() as directory:
            command = [
                os.path.abspath(sys.argv[1]),
                "--script",
                peers.script(Path(directory), "peer.m2", text),
            ]
            theirs = float(run(command, 600)[1])
        print(f"{name}: {ours / 1e3:.0f} µs against {theirs:.2f} s, ratio {theirs * 1e9 / ours:.0f}")


if __name__ == "__main__":
    main()
