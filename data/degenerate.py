"""Seeded random degenerate systems, and a way to ask Singular about them."""

import argparse
import json
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

SECONDS = 10


def ask(program: str) -> list[str] | None:
    """The lines that a program prints; None if it takes too long, or Singular reports an error."""
    try:
        done = subprocess.run(
            ["Singular", "-q", "--no-warn"],
            input=program + "\nquit;",
            capture_output=True,
            text=True,
            timeout=SECONDS,
        )
    except subprocess.TimeoutExpired:
        return None
    lines = [line for line in done.stdout.splitlines() if line and not line.startswith("//")]
    return None if done.returncode or any("?" in line for line in lines) else lines


@dataclass
class DegenerateSystems:
    source: random.Random
    names: list[str]

    def polynomial(self, degree: int = 2) -> str:
        terms = []
        for _ in range(self.source.randint(2, 4)):
            factors = self.source.choices(self.names, k=self.source.randint(0, degree))
            terms.append("*".join([f"({self.source.choice([-3, -2, -1, 1, 1, 2, 3])})", *factors]))
        return f"({'+'.join([*terms, self.source.choice(self.names)])})"

    def system(self, count: int) -> list[str]:
        """About so many polynomials, with up to three faults of the kinds that users' systems have."""
        polynomials = [self.polynomial() for _ in range(count)]
        for _ in range(self.source.randint(0, 3)):
            index = self.source.randrange(len(polynomials))
            fault = self.source.choice(
                ["shared", "shared", "repeated", "repeated", "dependent", "surplus", "curve"]
            )
            if fault == "shared":
                factor = self.polynomial(self.source.randint(1, 2))
                for other in self.source.sample(
                    range(len(polynomials)), self.source.randint(1, len(polynomials))
                ):
                    polynomials[other] += f"*{factor}"
            elif fault == "repeated":
                polynomials[index] = (
                    f"({polynomials[index]})^2"
                    if index % 2
                    else f"{polynomials[index]}*{self.polynomial(1)}^2"
                )
            elif fault == "dependent":
                combination = "+".join(f"{self.polynomial(1)}*{other}" for other in polynomials[-2:])
                polynomials.append(f"({combination})")
            elif fault == "surplus":
                polynomials.append(f"{self.polynomial(1)}*{self.polynomial(1)}")
            else:
                factors = [self.polynomial(1), self.polynomial(1)]
                polynomials = [f"{other}*{self.source.choice(factors)}" for other in polynomials]
        return polynomials


def record_all(kind: str, cases: Callable[[random.Random], list[dict[str, object] | None]]) -> None:
    """The program of a recorder. A case is None if it is left out."""
    parser = argparse.ArgumentParser(description=f"Records {kind}.json.")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--into", type=Path, default=Path(__file__).parent / "singular")
    arguments = parser.parse_args()
    found = cases(random.Random(arguments.seed))
    lines = [json.dumps(case, separators=(",", ":")) for case in found if case]
    arguments.into.mkdir(parents=True, exist_ok=True)
    (arguments.into / f"{kind}.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
    print(f"{kind}: {len(lines)} recorded, {len(found) - len(lines)} left out")
