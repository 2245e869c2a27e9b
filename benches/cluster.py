"""Times jobs on a local Dask cluster beside the same number of threads, and the overhead of a task."""

import json
import os
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from distributed import Client, LocalCluster

import rescomplex


def curves(degree: int, constant: str) -> list[str]:
    forms = ["x + 2*y", "3*x - y", "x + y"]
    return [f"({form} + {k + 1}*{constant} + 1)^{degree} + x^{k} + 2*y" for k, form in enumerate(forms)]


JOBS: dict[str, tuple[Any, ...]] = {
    "one piece of three points": (["x^2 - a", "x^2 + x - 1"], "x"),
    "three curves of degree 6, one parameter": (curves(6, "t"), "x, y"),
    "three curves of degree 9, one parameter": (curves(9, "t"), "x, y"),
    "three curves of degree 18, integers": (curves(18, "5"), "x, y"),
    "generic degrees 7 and 7": (json.dumps([[[k] for k in range(8)]] * 2),),
}


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def tasks_run(client: Any) -> int:
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def main() -> None:
    cores = os.cpu_count()
    with (
        LocalCluster(
            cores, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        print("| Job | Tasks | Threads, s | Dask, s | Overhead for each task, ms |\n|---|--:|--:|--:|--:|")
        for name, arguments in JOBS.items():
            local = partial(rescomplex.resultant, *arguments)
            remote, before = partial(local, client=client), tasks_run(client)
            if remote() != local():
                raise SystemExit(f"{name}: the results differ")
            tasks = tasks_run(client) - before
            # In turns, so that a change in the machine's speed hits both alike.
            runs = [(seconds(local), seconds(remote)) for _ in range(5 if tasks > 1 else 51)]
            here, there = map(statistics.median, zip(*runs, strict=True))
            print(
                f"| {name} | {tasks} | {here:.3f} | {there:.3f} | {1000 * (there - here) / tasks:.1f} |",
                flush=True,
            )
        empty = seconds(lambda: client.gather([client.submit(abs, k) for k in range(500)]))
        print(f"\nAn empty task of Dask's, one of 500 at once: {1000 * empty / 500:.1f} ms")


if __name__ == "__main__":
    main()
