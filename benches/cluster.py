"""Times jobs on a local Dask cluster beside the same number of threads."""

import os
import statistics
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster
from families import katsura
from generated import dense, sylvester, with_parameters
from table import figure, header, row

import rescomplex

INPUTS = Path(__file__).resolve().parent / "inputs"

# The machine is shared, and a single run may take half as long again.
RUNS = 5


def resultant(*arguments: Any) -> Callable[..., object]:
    return partial(rescomplex.resultant, *arguments)


JOBS: dict[str, Callable[..., object]] = {
    "one piece of three points": resultant(["x^2 - a", "x^2 + x - 1"], "x"),
    "three curves of degree 17, integers": resultant(dense(2, 17, 10)),
    "three curves of degree 11, one parameter, integers": resultant(dense(2, 11, 10, parameter=True)),
    "three curves of degree 8, two parameters, integers": resultant(with_parameters(2, 8, 2)),
    "three quartics, three parameters, integers": resultant(with_parameters(2, 4, 3)),
    "three cubics, five parameters, integers": resultant(with_parameters(2, 3, 5)),
    "indeterminates on Groh's supports in five unknowns": resultant(
        (INPUTS / "generic-groh-5d.json").read_text()
    ),
    "indeterminates, degrees 8 and 8": resultant(sylvester(8)),
    "`solve`, katsura-10 over Q": partial(rescomplex.solve, katsura(10)),
}


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def tasks_run(client: Any) -> int:
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def main() -> None:
    warnings.simplefilter("ignore", rescomplex.Note)
    cores = os.cpu_count()
    with (
        LocalCluster(
            cores, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        header("<Job", "Tasks", "Threads, s", "Dask, s", "Dask over threads")
        for name, local in JOBS.items():
            remote = partial(local, client=client)
            before = tasks_run(client)
            if remote() != local():
                raise SystemExit(f"{name}: the results differ")
            tasks = tasks_run(client) - before
            # In turns, so that a change in the machine's speed hits both alike.
            runs = [(seconds(local), seconds(remote)) for _ in range(RUNS)]
            here, there = map(statistics.median, zip(*runs, strict=True))
            row(name, tasks, figure(here), figure(there), figure(there / here, 3))


if __name__ == "__main__":
    main()
