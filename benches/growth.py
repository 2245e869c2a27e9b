#!/usr/bin/env python3
"""Shows how time and memory grow with the size of the matrix and with the number of terms."""

import sys
import tempfile
from pathlib import Path

from generated import PRIME, dense, sylvester
from measure import repeat, run

SERIES = {
    **{f"four surfaces of degree {d}, modulo p": dense(3, d, 28, PRIME) for d in (5, 7, 9, 11)},
    **{f"three curves of degree {d}, integers": dense(2, d, 10) for d in (8, 12, 18)},
    **{f"three curves of degree {d}, one parameter": dense(2, d, 28, PRIME, True) for d in (10, 14)},
    **{f"generic degrees {d} and {d}": sylvester(d) for d in (6, 7, 8)},
}


def main() -> None:
    program = str(Path(sys.argv[1]).resolve())
    print(
        "| Input | Rank of C_0 | Terms | Printed MB | Seconds | One thread | Peak MB |\n|---"
        + "|--:" * 6
        + "|"
    )
    for name, text in SERIES.items():
        with tempfile.NamedTemporaryFile("w") as file:
            Path(file.name).write_text(text)
            rank = run([program, "--ranks", file.name], 600)[1].split()[0]
            both, one = repeat([program, file.name]), repeat([program, file.name, "--threads", "1"])
        size = f"{1 + both.output.count(' ') // 2} | {len(both.output) / 1e6:.2f}"
        print(f"| {name} | {rank} | {size} | {both.seconds:.3f} | {one.seconds:.3f} | {both.megabytes:.0f} |")


if __name__ == "__main__":
    main()
