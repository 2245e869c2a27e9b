#!/usr/bin/env python3
"""Times `mixed-volume` beside `gfan _mixedvolume`, as whole processes with two threads each."""

import argparse
import itertools
import os
import random
import tempfile
from pathlib import Path

from measure import in_turns
from peers import script
from table import Race, figure, header, row, summarise

# A monomial is the list of its unknowns, each as often as it occurs.
Supports = list[list[list[int]]]


def cyclic(n: int) -> Supports:
    sums = [[[(i + j) % n for j in range(k)] for i in range(n)] for k in range(1, n)]
    return [*sums, [list(range(n)), []]]


def noon(n: int) -> Supports:
    return [[[i, j, j] for j in range(n) if j != i] + [[i], []] for i in range(n)]


def eco(n: int) -> Supports:
    products = [[[k, n - 1], [], *([i, i + k + 1, n - 1] for i in range(n - k - 2))] for k in range(n - 1)]
    return [*products, [[i] for i in range(n - 1)] + [[]]]


def katsura(n: int) -> Supports:
    sums = [[[m], *([abs(i), abs(m - i)] for i in range(1 - n, n) if abs(m - i) < n)] for m in range(n - 1)]
    return [*sums, [[i] for i in range(n)] + [[]]]


def game(players: int, free: int) -> Supports:
    """Each player has so many `free` probabilities, and as many equations that are linear in each other's."""

    def support(player: int) -> list[list[int]]:
        choices = [
            [[], *([other * free + k] for k in range(free))] for other in range(players) if other != player
        ]
        return [list(itertools.chain(*choice)) for choice in itertools.product(*choices)]

    return [support(player) for player in range(players) for _ in range(free)]


def sparse(n: int, terms: int) -> Supports:
    draw = random.Random(n)
    return [[[], *(draw.choices(range(n), k=draw.randint(1, 4)) for _ in range(terms))] for _ in range(n)]


CASES = {
    "cyclic 10": cyclic(10),
    "cyclic 12": cyclic(12),
    "Noon 12": noon(12),
    "Noon 16": noon(16),
    "Eco 13": eco(13),
    "Eco 17": eco(17),
    "Katsura 12": katsura(12),
    "Katsura 16": katsura(16),
    "5 players, 10 unknowns": game(5, 2),
    "3 players, 15 unknowns": game(3, 5),
    "random, 10 unknowns": sparse(10, 7),
    "random, 14 unknowns": sparse(14, 5),
    "random, 17 unknowns": sparse(17, 3),
}


def polynomials(supports: Supports) -> list[str]:
    """No name begins another, as gfan requires."""

    def monomial(unknowns: list[int]) -> str:
        return "*".join(f"x{own:02}^{unknowns.count(own)}" for own in sorted(set(unknowns))) or "1"

    return ["+".join(dict.fromkeys(map(monomial, support))) for support in supports]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rescomplex", type=os.path.abspath)
    parser.add_argument("--limit", type=float, default=120, help="seconds for one run")
    arguments = parser.parse_args()
    header("<Supports", "Mixed volume", "Seconds", "<Peer", "Its seconds", "Ratio")
    races = []
    for name, supports in CASES.items():
        unknowns = ",".join(f"x{own:02}" for own in range(len(supports)))
        with tempfile.TemporaryDirectory() as directory:
            own = script(Path(directory), "ours.txt", "\n".join(polynomials(supports)))
            other = script(Path(directory), "gfan.txt", f"Q[{unknowns}]{{{','.join(polynomials(supports))}}}")
            commands = [
                ["sh", "-c", 'exec "$0" mixed-volume --threads 2 < "$1"', arguments.rescomplex, own],
                ["sh", "-c", 'exec gfan _mixedvolume -j2 < "$0"', other],
            ]
            ours, theirs = in_turns(commands, arguments.limit)
        if ours.has_failed or (not theirs.has_failed and ours.output.split() != theirs.output.split()):
            raise SystemExit(f"{name}: we have {ours.output}, and gfan has {theirs.output}")
        races.append(Race.beside(name, ours.seconds, "gfan", theirs, arguments.limit))
        row(name, f"{int(ours.output):,}", figure(ours.seconds), *races[-1].cells())
    summarise("`mixed-volume`", races)


if __name__ == "__main__":
    main()
