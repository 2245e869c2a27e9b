#!/usr/bin/env python3
"""Runs the command with a FLINT that was already built, beside one with a FLINT from source."""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

import families
from generated import PRIME, UNIVARIATE, dense, patch
from growth import generic
from measure import in_turns
from peers import script
from table import figure, header, row

ROOT = Path(__file__).resolve().parent.parent
LIMIT = 600
ROUNDS = 5

# A case gets a row of its own if it loses this much.
NOTABLE_RATIO = 1.1


def cases() -> dict[str, tuple[list[str], str]]:
    """The words before the file, and its text: some of each table of the manual."""
    found: dict[str, tuple[list[str], str]] = {}
    for path in sorted((ROOT / "benches/inputs").iterdir()):
        found[path.stem] = [], path.read_text()
    for name, text in UNIVARIATE.items():
        found[name] = [], text()
    systems = families.systems()
    for name in ("katsura-7", "katsura-10", "cyclic-7", "eco-10", "noon-5", "dense-2-of-degree-31"):
        found[f"`solve`, {name}"] = ["solve"], "\n".join(systems[name])
    found["`solve --exact`, katsura-9"] = ["solve", "--exact"], "\n".join(systems["katsura-9"])
    found["`solve` modulo p, 2,744 roots"] = ["solve", f"--modulus={PRIME}"], "\n".join(families.dense(3, 14))
    for name in ("eliminate/bricard", "eliminate/kk5", "heron4d"):
        found[f"`eliminate`, {Path(name).name}"] = (
            ["eliminate"],
            (ROOT / f"data/problems/{name}.txt").read_text(),
        )
    found["`eliminate`, degree 729"] = ["eliminate"], dense(2, 9, 8, 0, True)
    found["`implicitize`, biquartic patch"] = ["implicitize"], patch(4)
    found["`discriminant`, degree 11"] = ["discriminant"], generic(11)
    for label, prime in {"2^29 + 11": PRIME, "2^61 − 1": 2**61 - 1, "2^255 − 19": 2**255 - 19}.items():
        found[f"one parameter modulo {label}"] = [], dense(2, 10, prime.bit_length() - 1, prime, True)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prebuilt", type=os.path.abspath)
    parser.add_argument("compiled", type=os.path.abspath)
    arguments = parser.parse_args()
    header("<Case", "Prebuilt, s", "Compiled, s", "Prebuilt over compiled")
    others = []
    for name, (words, text) in cases().items():
        with tempfile.TemporaryDirectory() as directory:
            file = script(Path(directory), "input", text)
            commands = [[program, *words, file] for program in (arguments.prebuilt, arguments.compiled)]
            prebuilt, compiled = in_turns(commands, LIMIT, least_rounds=ROUNDS)
        if prebuilt.has_failed or compiled.has_failed or prebuilt.output != compiled.output:
            raise SystemExit(f"{name}: a run has failed, or the answers differ")
        ratio = prebuilt.seconds / compiled.seconds
        if ratio > NOTABLE_RATIO:
            row(name, figure(prebuilt.seconds), figure(compiled.seconds), figure(ratio, 2))
        else:
            others.append(ratio)
    if others:
        row(f"the other {len(others)}, in the mean", "", "", figure(statistics.geometric_mean(others), 2))


if __name__ == "__main__":
    main()
