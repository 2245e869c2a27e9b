"""The results of `stages.rs`."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import TextIO

ROOT = Path(__file__).resolve().parent.parent


def bench(*arguments: str, output: TextIO = sys.stdout, home: str | None = None) -> None:
    """Runs Criterion, which keeps its results in `home`, or else in the target directory."""
    features = os.environ.get("FEATURES", "").split()
    cargo = [str(ROOT / "scripts/with-flint.sh"), "cargo"]
    command = [*cargo, "bench", "--quiet", "--locked", *features, "--bench", "stages", "--", *arguments]
    environment = {**os.environ, "CRITERION_HOME": home} if home else None
    subprocess.run(command, cwd=ROOT, stdout=output, env=environment, check=True)


def estimates(group: str) -> dict[str, float]:
    """Runs a group of benchmarks, and gives the median seconds of each for one of its elements."""
    seconds = {}
    with tempfile.TemporaryDirectory() as home:
        bench(f"{group}/", output=sys.stderr, home=home)
        for results in Path(home).rglob("new"):
            elements = json.loads((results / "benchmark.json").read_text())["throughput"] or {"Elements": 1}
            nanoseconds = json.loads((results / "estimates.json").read_text())["median"]["point_estimate"]
            seconds[results.parent.name.removeprefix(f"{group}_")] = nanoseconds / 1e9 / elements["Elements"]
    return seconds
