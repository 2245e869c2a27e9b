"""Lets a task reuse the memory that it frees.

Dask starts its workers with `MALLOC_TRIM_THRESHOLD_`, under which glibc hands each large block back to
the system at once. An elimination takes and frees such blocks all the time, and would spend a sixth of
its time on page faults.
"""

import ctypes
import os
import platform
from threading import Lock

# The parameters of `mallopt`, from malloc.h.
M_TRIM_THRESHOLD = -1
M_MMAP_THRESHOLD = -3

# Where glibc's threshold for mapping a block starts, and how far it rises by itself if no variable pins it.
FIRST_MMAP_THRESHOLD = 128 << 10
LAST_MMAP_THRESHOLD = 32 << 20


def pinned_thresholds() -> dict[int, int]:
    """Those that the environment has set; none if glibc adapts them itself, or is not the C library."""
    trim = os.environ.get("MALLOC_TRIM_THRESHOLD_", "")
    mmap = os.environ.get("MALLOC_MMAP_THRESHOLD_", str(FIRST_MMAP_THRESHOLD))
    if not (trim.isdecimal() and mmap.isdecimal() and platform.libc_ver()[0] == "glibc"):
        return {}
    return {M_TRIM_THRESHOLD: int(trim), M_MMAP_THRESHOLD: int(mmap)}


def set_thresholds(thresholds: dict[int, int]) -> None:
    for parameter, size in thresholds.items():
        ctypes.CDLL(None).mallopt(parameter, size)


class ReusingMemory:
    """Raises pinned thresholds while any thread is inside, and puts them back when the last one leaves."""

    def __init__(self) -> None:
        self.pinned = pinned_thresholds()
        self.inside = 0
        self.lock = Lock()

    def __enter__(self) -> None:
        with self.lock:
            self.inside += 1
            if self.pinned:
                set_thresholds(
                    {M_TRIM_THRESHOLD: 2 * LAST_MMAP_THRESHOLD, M_MMAP_THRESHOLD: LAST_MMAP_THRESHOLD}
                )

    def __exit__(self, *_exception: object) -> None:
        with self.lock:
            self.inside -= 1
            if self.inside == 0:
                set_thresholds(self.pinned)
