#!/usr/bin/env python3
"""Runs `solve` beside msolve, and `solve --components` beside Singular, on the systems of SymbolicData.

The variable SYMBOLICDATA names its folder XMLResources/IntPS. Each program gets one thread and one run.
"""

import argparse
import json
import os
import re
import statistics
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import flint
from measure import measure
from peers import MSOLVE_SETTINGS, script
from roots import agree, msolve_boxes, our_real_roots
from singular import fastest_decomposition, our_shapes
from table import figure, header, row

# Below this, the start of a process is much of our time.
SECONDS_OF_A_HARD_CASE = 0.1


@dataclass
class Outcome:
    """The seconds of each side, or None if it gave no answer within the limit."""

    name: str
    ours: float | None
    theirs: float | None
    differs: bool
    is_infinite: bool = True


@dataclass
class System:
    name: str
    unknowns: list[str]
    polynomials: list[str]

    def solve(
        self, options: list[str], settings: argparse.Namespace, folder: Path
    ) -> tuple[float | None, str]:
        text = "\n".join([f"eliminate: {','.join(self.unknowns)}", *self.polynomials])
        command = [settings.rescomplex, "solve", script(folder, "input.txt", text), *options]
        return timed([*command, "--threads", "1", "--format", "json"], settings.limit)


def timed(command: list[str], limit: float) -> tuple[float | None, str]:
    found = measure(command, limit)
    return (None if found.has_failed else found.seconds), found.output


def read(path: Path) -> System:
    """With plain names and collected terms, which all peers read."""
    root = ElementTree.parse(path).getroot()
    names = {name.strip(): f"x{index}" for index, name in enumerate(root.findtext("vars", "").split(","))}
    ring = flint.fmpz_mpoly_ctx.get(tuple(names.values()), "degrevlex")
    texts = ["".join((element.text or "").split()) for element in root.iter("poly")]
    renamed = [re.sub(r"[A-Za-z_]\w*", lambda found: names[found[0]], text) for text in texts]
    polynomials = [str(flint.fmpz_mpoly(text, ring)).replace(" ", "") for text in renamed]
    return System(path.stem, list(names.values()), polynomials)


def same_roots(ours: str, theirs: str) -> bool:
    """msolve's answer starts with -1 if there is no root, and with 1 if there are infinitely many."""
    found = json.loads(ours)
    if found["positive_dimensional"] or theirs.startswith("[1"):
        return found["positive_dimensional"] and theirs.startswith("[1")
    if theirs.startswith("[-1"):
        return not found["solutions"]
    return agree(our_real_roots(ours), msolve_boxes(theirs))


def roots(system: System, settings: argparse.Namespace) -> Outcome:
    with tempfile.TemporaryDirectory() as directory:
        ours, our_text = system.solve([], settings, Path(directory))
        text = f"{','.join(system.unknowns)}\n0\n" + ",\n".join(system.polynomials) + "\n"
        file = script(Path(directory), "input.ms", text)
        theirs, their_text = timed(
            [settings.msolve, "-t", "1", *MSOLVE_SETTINGS[0], "-f", file], settings.limit
        )
    differs = bool(ours and theirs) and not same_roots(our_text, their_text)
    is_infinite = json.loads(our_text)["positive_dimensional"] if ours else their_text.startswith("[1")
    return Outcome(system.name, ours, theirs, differs, is_infinite)


def components(system: System, settings: argparse.Namespace) -> Outcome:
    with tempfile.TemporaryDirectory() as directory:
        ours, text = system.solve(["--components"], settings, Path(directory))
        found = fastest_decomposition(system.unknowns, system.polynomials, settings.limit, Path(directory))
    if found is None:
        return Outcome(system.name, ours, None, differs=False)
    return Outcome(system.name, ours, found.seconds, bool(ours) and our_shapes(text) != found.shapes)


def report(job: str, peer: str, outcomes: list[Outcome], limit: float) -> None:
    """The mean is over all that are hard for the peer. A case that we lose counts with the limit."""
    for outcome in outcomes:
        print(job, outcome, file=sys.stderr)
    hard = [own for own in outcomes if (own.theirs or 0) > SECONDS_OF_A_HARD_CASE]
    ratios = [(own.theirs or 0) / (own.ours or limit) for own in hard]
    row(
        job,
        len(outcomes),
        sum(own.ours is not None for own in outcomes),
        peer,
        sum(own.theirs is not None for own in outcomes),
        len(hard),
        figure(statistics.geometric_mean(ratios), 2) if hard else "",
        ", ".join(own.name for own in outcomes if own.theirs is not None and own.ours is None),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("msolve", type=os.path.abspath)
    parser.add_argument("--only", default="", help="a regular expression for the names of the systems")
    parser.add_argument("--limit", type=float, default=3, help="seconds for one run")
    settings = parser.parse_args()
    if "SYMBOLICDATA" not in os.environ:
        parser.error("the variable SYMBOLICDATA must name the folder of the systems")
    paths = sorted(Path(os.environ["SYMBOLICDATA"]).glob("*.xml"))
    systems = [read(path) for path in paths if re.search(settings.only, path.stem)]

    header("<Job", "Systems", "Answered", "<Peer", "By the peer", "Hard", "Mean ratio", "<Only by the peer")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        solved = list(pool.map(lambda system: roots(system, settings), systems))
        report("`solve`", "msolve", solved, settings.limit)
        infinite = [system for system, outcome in zip(systems, solved, strict=True) if outcome.is_infinite]
        decomposed = list(pool.map(lambda system: components(system, settings), infinite))
        report("`--components`", "Singular", decomposed, settings.limit)
    if differing := [outcome.name for outcome in solved + decomposed if outcome.differs]:
        raise SystemExit(f"the answers differ for {', '.join(differing)}")


if __name__ == "__main__":
    main()
