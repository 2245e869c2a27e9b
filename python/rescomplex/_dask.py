"""Carries the tasks of a job to Dask, which places them, and repeats those of a worker that dies."""

from collections.abc import Generator
from functools import lru_cache
from threading import Lock
from typing import Any
from uuid import uuid4

from ._allocator import ReusingMemory
from ._core import Worker
from ._errors import translated

_building = Lock()
_reusing_memory = ReusingMemory()


@lru_cache(maxsize=4)
def worker(job: bytes) -> Worker:
    return Worker(job)


def answer(job: bytes, task: bytes) -> bytes:
    """Runs on a worker, whose threads share one complex for each job."""
    with translated(), _reusing_memory:
        with _building:
            prepared = worker(job)
        return prepared.answer(task)


class Cluster:
    """What the compiled part calls."""

    def __init__(self, client: Any) -> None:
        if not hasattr(client, "nthreads"):
            raise TypeError(f"`client` must be a Dask Client, not {type(client).__name__}")
        if client.asynchronous:
            raise TypeError("`client` must be a Dask Client that is not asynchronous")
        self.client = client

    def count(self) -> int:
        return sum(self.client.nthreads().values())

    def answers(self, job: bytes, tasks: list[bytes]) -> Generator[tuple[int, bytes], None, None]:
        """Each index with its answer, as they arrive. Closing the generator cancels the rest."""
        from distributed import as_completed

        # Each task carries the job: as a dependency, it would draw them all to the worker that has it.
        waiting = {}
        try:
            for index, task in enumerate(tasks):
                waiting[self.client.submit(answer, job, task, key=f"rescomplex-{uuid4().hex}")] = index
            for finished in as_completed(waiting, loop=self.client.loop).batches():
                for future, result in zip(finished, self.client.gather(finished), strict=True):
                    yield waiting.pop(future), result
        finally:
            if waiting and self.client.status == "running":
                self.client.cancel(list(waiting))
