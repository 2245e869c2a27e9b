#!/usr/bin/env python3
"""Runs rescomplex and every installed peer on the same inputs, checks the answers, and prints time,
ratio and peak memory. `make speed` installs the peers and runs this.

Our time is the whole process, the median of several runs. A peer that can time itself is charged
for its computation alone, without start-up, reading or printing.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import flint
import peers
from generated import UNIVARIATE
from measure import in_turns, measure, repeat
from table import Race, figure, header, row, summarise

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Run:
    case: str
    peer: str
    seconds: float | None
    megabytes: float
    verdict: str


def load(path: Path, program: str) -> peers.Case:
    command = [program, "info", str(path), "--format", "json", "--quiet"]
    data = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    names = iter(f"c_{k}" for k in range(1, 10**6))
    coefficients = data.get("coefficients") or [[next(names) for _ in row] for row in data["supports"]]
    is_generic = "coefficients" not in data
    parameters = [name for row in coefficients for name in row] if is_generic else data["parameters"]
    return peers.Case(
        path.stem,
        path,
        data["supports"],
        coefficients,
        parameters,
        data.get("modulus", 0),
        data["lift"],
        data["shift"],
        is_generic,
    )


def polynomial(case: peers.Case, text: str) -> Any:
    """Reads an expanded polynomial with FLINT's types; over the rationals unless there is a modulus."""
    index, terms = {name: i for i, name in enumerate(case.names)}, {}
    for term in re.findall(r"[+-]?[^+-]+", re.sub(r"[\s()]", "", text).replace("+-", "-")):
        exponents, value = [0] * (len(index) + 1), Fraction(-1 if term[0] == "-" else 1)
        for factor in term.lstrip("+-").split("*"):
            name, _, power = factor.partition("^")
            if name in index:
                exponents[index[name]] += int(power or 1)
            else:
                value *= Fraction(factor)
        terms[tuple(exponents)] = value
    names = [*case.names, "unused"]
    if case.modulus:
        context = flint.nmod_mpoly_ctx if case.modulus < 2**64 else flint.fmpz_mod_mpoly_ctx
        ring = context.get(names, modulus=case.modulus)
        return ring.from_dict({key: int(value) % case.modulus for key, value in terms.items()})
    rationals = {key: flint.fmpq(value.numerator, value.denominator) for key, value in terms.items()}
    return flint.fmpq_mpoly_ctx.get(names).from_dict(rationals)


def verdict(ours: Any, theirs: Any, is_exact: bool) -> str:
    """Whether a peer's answer is ours, or differs from it only as that peer's method makes it."""
    if ours in (theirs, -theirs):
        return "agrees"
    if is_exact:
        return "DIFFERS"
    if theirs == 0:
        return "no answer: 0"
    if theirs.is_constant():
        return "no answer: a constant"
    if theirs % ours == 0:
        return "agrees up to a constant" if ours % theirs == 0 else "a multiple"
    # Elimination drops multiplicities and factors at infinity, and may add roots with a zero coordinate.
    return "DIFFERS" if ours.gcd(theirs).is_constant() else "shares factors"


def run_peer(case: peers.Case, task: peers.Task, ours: Any, limit: float) -> Run:
    run = measure(task.command, limit + 3)
    try:
        lines = task.printed() if task.printed else run.output
        printed = dict(re.findall(r"^(seconds|answer) (.*)$", lines, re.MULTILINE))
        seconds = float(printed.get("seconds", run.seconds))
        theirs = polynomial(case, printed["answer"])
    except (KeyError, IndexError, OSError, ValueError):
        return Run(case.name, task.peer, None, run.megabytes, "fails" if run.seconds < limit else "too slow")
    outcome = verdict(ours, theirs, task.is_exact)
    return Run(case.name, task.peer, None if "no answer" in outcome else seconds, run.megabytes, outcome)


def race(name: str, ours: float, runs: list[Run], limit: float) -> Race:
    """Beside the fastest peer that has an answer. All of them are shown on standard error."""
    for run in runs:
        print(f"{name}: {run.peer}, {run.seconds}, {run.verdict}", file=sys.stderr)
        if run.verdict == "DIFFERS":
            raise SystemExit(f"{name}: the answers differ")
    finished = [(run.seconds, run.peer) for run in runs if run.seconds]
    if runs and not finished and all(run.verdict != "too slow" for run in runs):
        return Race(name, ours, ", ".join(dict.fromkeys(run.peer for run in runs)), limit, has_crashed=True)
    seconds, peer = min(finished) if finished else (limit, None)
    return Race(name, ours, peer, seconds)


def tasks(case: peers.Case, directory: Path, arguments: argparse.Namespace) -> list[peers.Task]:
    found = [
        *peers.singular(case, directory),
        *peers.flint(case, directory),
        *peers.pari(case, directory),
        *peers.giac(case, directory),
        *peers.drsolve(case, directory),
    ]
    found += peers.macaulay2(case, directory, arguments.macaulay2) if arguments.macaulay2 else []
    found += peers.msolve(case, directory, arguments.msolve) if arguments.msolve else []
    return found


def kind(case: peers.Case) -> str:
    if case.is_generic:
        return "indeterminates"
    return "parameters" if case.parameters else "numbers"


def compare(case: peers.Case, arguments: argparse.Namespace) -> tuple[Race, list[Run]]:
    """Prints a row, and gives our run first."""
    own = repeat([arguments.rescomplex, str(case.path), "--quiet"])
    # This reads the system, and then ends at once, since its table of points is empty.
    [reading] = in_turns(
        [[arguments.rescomplex, "evaluate", str(case.path), "--at", os.devnull]], arguments.limit
    )
    ours = polynomial(case, case.rename(own.output))
    with tempfile.TemporaryDirectory() as directory:
        runs = [
            run_peer(case, task, ours, arguments.limit) for task in tasks(case, Path(directory), arguments)
        ]
    result = race(case.name, own.seconds, runs, arguments.limit)
    coefficients = kind(case) + (" modulo p" if case.modulus else "")
    row(
        case.name,
        coefficients,
        f"{len(ours):,}",
        figure(own.seconds),
        figure(reading.seconds),
        f"{own.megabytes:.0f}",
        *result.cells(),
    )
    return result, [Run(case.name, "rescomplex", own.seconds, own.megabytes, ""), *runs]


def plot(runs: list[Run], path: Path, limit: float) -> None:
    from matplotlib import pyplot

    cases = list(dict.fromkeys(run.case for run in runs))
    picture, axes = pyplot.subplots(figsize=(8, 1.4 + 0.3 * len(cases)), layout="constrained")
    shown = dict.fromkeys(run.peer for run in runs)
    for peer, marker in zip(shown, "o|s^vDPX<>*h", strict=False):
        finished = [run for run in runs if run.peer == peer and run.seconds]
        positions = [cases.index(run.case) for run in finished]
        color = "black" if peer.startswith("rescomplex") else None
        axes.scatter([run.seconds for run in finished], positions, label=peer, marker=marker, color=color)
    axes.set(xscale="log", xlabel=f"seconds; peers that fail or take over {limit:g} s are not shown")
    axes.set_yticks(range(len(cases)), cases)
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    picture.legend(loc="outside upper center", ncols=5, fontsize=8)
    picture.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="default: benches/inputs, bicubic and bricard")
    parser.add_argument("--rescomplex", default="rescomplex", help="the executable")
    parser.add_argument("--macaulay2", help="the executable")
    parser.add_argument("--msolve", type=os.path.abspath, help="the executable")
    parser.add_argument("--limit", type=float, default=5, help="seconds for one peer on one case")
    parser.add_argument("--plot", type=Path, help="also draw the times here")
    arguments = parser.parse_args()
    arguments.rescomplex = os.path.abspath(shutil.which(arguments.rescomplex) or arguments.rescomplex)
    arguments.macaulay2 = arguments.macaulay2 and os.path.abspath(shutil.which(arguments.macaulay2) or "")
    classics = [ROOT / f"data/problems/eliminate/{name}.txt" for name in ("bicubic", "bricard")]
    scratch = tempfile.TemporaryDirectory()
    made = [
        Path(peers.script(Path(scratch.name), f"{name}.txt", text())) for name, text in UNIVARIATE.items()
    ]
    usual = sorted((ROOT / "benches/inputs").iterdir()) + classics + made

    header(
        "<Case",
        "<Coefficients",
        "Terms",
        "Seconds",
        "Start and reading",
        "MB",
        "<Fastest peer",
        "Its seconds",
        "Ratio",
    )
    races: dict[str, list[Race]] = {}
    runs: list[Run] = []
    for path in [file.resolve() for file in arguments.files] or usual:
        case = load(path, arguments.rescomplex)
        result, new = compare(case, arguments)
        races.setdefault(kind(case), []).append(result)
        runs += new
    for coefficients, results in races.items():
        summarise(f"resultant, {coefficients}", results)
    if arguments.plot:
        plot(runs, arguments.plot, arguments.limit)


if __name__ == "__main__":
    main()
