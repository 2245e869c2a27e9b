"""The Markdown that the benchmarks print, which `tables.py` puts into the docs."""

import statistics
from dataclasses import dataclass

from measure import Measurement

# A line that starts with this is a row of the summary.
SUMMARY = "summary: "


@dataclass
class Race:
    """One case, beside its fastest peer. If none finished, `theirs` is the limit, and so a lower bound.

    A peer that `has_crashed`, or has ended without an answer, gives no ratio.
    """

    case: str
    ours: float
    peer: str | None
    theirs: float
    has_crashed: bool = False

    @classmethod
    def beside(cls, case: str, ours: float, peer: str, theirs: Measurement, limit: float) -> "Race":
        if theirs.seconds >= limit:
            return cls(case, ours, None, limit)
        return cls(case, ours, peer, theirs.seconds, theirs.has_failed)

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours

    def cells(self) -> list[str]:
        """The fastest peer, its time, and the ratio."""
        if self.has_crashed:
            return [str(self.peer), "crashes", ""]
        over = "" if self.peer else "> "
        return [self.peer or "none", over + figure(self.theirs), over + figure(self.ratio, 2)]


def figure(value: float, digits: int = 3) -> str:
    """So many significant digits, without a power of ten."""
    return f"{float(f'{value:.{digits}g}'):,.10f}".rstrip("0").rstrip(".")


def line(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def row(*cells: object) -> None:
    print(line(*cells), flush=True)


def header(*titles: str) -> None:
    """A title that starts with `<` is that of a column of words."""
    row(*(title.lstrip("<") for title in titles))
    print("|" + "".join("---|" if title.startswith("<") else "--:|" for title in titles))


def summarise(job: str, races: list[Race]) -> None:
    rated = [race for race in races if not race.has_crashed]
    if not rated:
        return
    worst = min(rated, key=lambda race: race.ratio)
    mean = statistics.geometric_mean(race.ratio for race in rated)
    bound = "" if all(race.peer for race in rated) else "> "
    crashes = f", and {len(races) - len(rated)} crashes" if len(rated) < len(races) else ""
    peer, _, ratio = worst.cells()
    print(SUMMARY + line(job, f"{len(rated)}{crashes}", bound + figure(mean, 2), ratio, worst.case, peer))
