#!/usr/bin/env python3
"""The multiply-adds a second of each hot kernel on one core, beside the same arithmetic in registers."""

from criterion import estimates
from table import figure, header, row

KERNELS = {
    "factor": "elimination of a matrix of size 128 in each lane, for the complex",
    "product": "product of matrices of size 512, for the border and dense algebra",
    "krylov": "688 rows of 2,048 entries times four vectors, for block Wiedemann",
    "sparse": "sums of 20 out of 384 rows of 64 entries, for F4",
}
NARROW = ["krylov", "sparse"]
BITS = [23, 31, 48]


def main() -> None:
    seconds = estimates("kernel")
    header("<Billions of multiply-adds a second, and share of the peak", *(f"{bits} bits" for bits in BITS))
    row("the peak: in registers alone", *(figure(1e-9 / seconds[f"peak-{bits}"], 2) for bits in BITS))
    narrow_peaks = {bits: seconds.get(f"narrow-peak-{bits}") for bits in BITS}
    row("the peak for half words", *(figure(1e-9 / own, 2) if own else "" for own in narrow_peaks.values()))
    for name, label in KERNELS.items():
        cells = []
        for bits in BITS:
            own = seconds.get(f"{name}-{bits}")
            narrow_peak = narrow_peaks[bits] if name in NARROW else None
            peak = narrow_peak or seconds[f"peak-{bits}"]
            cells.append(f"{figure(1e-9 / own, 2)}, {peak / own:.0%}" if own else "")
        row(label, *cells)


if __name__ == "__main__":
    main()
