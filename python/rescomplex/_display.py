"""What a call shows while it runs: a progress bar, and with `verbose` its log."""

from __future__ import annotations

import sys
import time
import warnings
from typing import Any

# A shorter call is over before anyone waits for it.
PATIENCE = 0.3

WITH_A_TOTAL = "{desc} {bar} {percentage:.0f}%, {remaining} left"
WITHOUT_A_TOTAL = "{desc}, {elapsed}"

Step = tuple[str, int, int]


def is_watched() -> bool:
    """Whether standard error is a terminal or belongs to a notebook."""
    is_a_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_a_notebook or bool(getattr(sys.stderr, "isatty", bool)())


class Display:
    """The compiled part calls it, on the caller's thread."""

    def __init__(self, has_a_bar: bool) -> None:
        self._has_a_bar = has_a_bar
        self._reset()

    def _reset(self) -> None:
        self._started: float | None = None
        self._step: Step = ("working", 0, 1)
        self._bar: Any = None

    def show(self, lines: list[str], step: Step | None) -> None:
        """`step` is the stage, the steps done and those in all, if that has changed."""
        self._print(lines)
        self._started = self._started or time.monotonic()
        if step is not None:
            if step[::2] != self._step[::2]:
                self._close()
            self._step = step
        if self._has_a_bar and time.monotonic() - self._started >= PATIENCE:
            self._draw()

    def end(self, lines: list[str]) -> None:
        self._print(lines)
        self._close()
        self._reset()

    def _print(self, lines: list[str]) -> None:
        if lines:
            self._close()
            print(*lines, sep="\n", file=sys.stderr, flush=True)

    def _draw(self) -> None:
        stage, done, total = self._step
        if self._bar is None:
            with warnings.catch_warnings():
                # In a notebook without widgets it warns, and then draws with text.
                warnings.simplefilter("ignore")
                from tqdm.auto import tqdm

            layout = WITH_A_TOTAL if total > 1 else WITHOUT_A_TOTAL
            self._bar = tqdm(
                desc=stage, initial=done, total=total, bar_format=layout, leave=False, miniters=0
            )
        self._bar.update(done - self._bar.n)

    def _close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
