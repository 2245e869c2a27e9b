"""The time and the peak memory of a process."""

import contextlib
import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

# A run of more seconds is not repeated.
LONG_RUN = 3


@dataclass
class Measurement:
    seconds: float
    megabytes: float
    output: str
    has_failed: bool


def run(command: list[str], limit: float) -> tuple[float, str]:
    """Runs a command in a scratch directory, and ends it and its children after `limit` seconds."""
    with tempfile.TemporaryDirectory() as directory, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.DEVNULL,
            cwd=directory,
            start_new_session=True,
        )

        def stop() -> None:
            # Only the child of GNU time is killed, so that it lives to report.
            with (
                contextlib.suppress(OSError),
                open(f"/proc/{process.pid}/task/{process.pid}/children") as file,
            ):
                for child in file.read().split() or [str(process.pid)]:
                    os.kill(int(child), signal.SIGKILL)

        timer = threading.Timer(limit, stop)
        timer.start()
        try:
            process.wait()
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        output.seek(0)
        return seconds, output.read()


def measure(command: list[str], limit: float) -> Measurement:
    """One run under GNU time, since a child of Python would inherit Python's own peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        seconds, output = run(["time", "--format=%M", f"--output={report.name}", *command], limit)
        # A line about the exit status comes first, if that is not 0.
        *status, kilobytes = report.read().splitlines() or ["killed", "0"]
        return Measurement(seconds, int(kilobytes) / 1000, output, bool(status))


def repeat(command: list[str], limit: float = 600) -> Measurement:
    """The median time of as many runs as take about a second. The command must succeed."""
    first = measure(command, limit)
    if first.has_failed:
        raise SystemExit(f"failed: {' '.join(command)}")
    if first.seconds < LONG_RUN:
        first.seconds = statistics.median(
            run(command, limit)[0] for _ in range(min(41, 3 + int(1 / first.seconds)))
        )
    return first


def in_turns(commands: list[list[str]], limit: float, least_rounds: int = 1) -> list[Measurement]:
    """The median time of each command, over as many rounds of all as take about three seconds."""
    measurements = [measure(command, limit) for command in commands]
    further = min(20, int(3 / sum(measurement.seconds for measurement in measurements)))
    further = max(further, least_rounds - 1)
    rounds = [[run(command, limit)[0] for command in commands] for _ in range(further)]
    for index, measurement in enumerate(measurements):
        measurement.seconds = statistics.median([measurement.seconds, *(times[index] for times in rounds)])
    return measurements


def beside_the_best(
    ours: list[list[str]], settings: list[list[str]], limit: float
) -> tuple[list[Measurement], Measurement]:
    """Our commands, and a peer at the fastest of its `settings`. A long run ends once another has won."""
    first: list[Measurement] = []
    for command in settings:
        known = min((own.seconds for own in first if not own.has_failed), default=None)
        first.append(measure(command, limit if known is None else max(known, LONG_RUN)))
    ranked = sorted(zip(first, settings, strict=True), key=lambda own: (own[0].has_failed, own[0].seconds))
    best, _ = ranked[0]
    if best.has_failed or best.seconds > LONG_RUN:
        return in_turns(ours, limit), best
    found = in_turns([*ours, *(command for own, command in ranked if not own.has_failed)], limit)
    return found[: len(ours)], min(found[len(ours) :], key=lambda own: own.seconds)
