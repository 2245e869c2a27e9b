"""A real cluster of worker processes, on loopback."""

import functools
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from sympy.abc import a, b, x

import rescomplex

# A few seconds of work, in one round of several tasks for each worker.
LONG = ["(x + 2*y + 3^20)^12 + x", "(3*x - y + 5^14)^12 + y + 2", "(x + y - 7^11)^12 + 1"], "x, y"


@pytest.fixture
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "processes": True}
    with (
        LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", **settings) as cluster,
        Client(cluster) as client,
    ):
        yield client


def finished(client):
    """The number of tasks that each worker has run."""
    return client.run(lambda dask_worker: dask_worker.state.executed_count)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return found


@pytest.mark.filterwarnings("ignore::rescomplex.Note")
def test_every_function_sends_its_pieces(client, read):
    calls = [
        (rescomplex.resultant, [x**2 - a, x**2 + x - b], [x]),
        (rescomplex.resultant, read("benches/inputs/numeric-dense-2d.txt")),
        (rescomplex.resultant, read("benches/inputs/generic-dense-2-2-2.json")),
        (rescomplex.resultant, read("benches/inputs/parametric-sparse-2d.txt")),
        (rescomplex.eliminate, read("data/problems/eliminate/bricard.txt")),
        (rescomplex.implicitize, read("data/problems/torus.txt")),
        (rescomplex.discriminant, "a*x^4 + b*x^3 + c*x + d", "x"),
        (rescomplex.solve, read("data/problems/solve/cyclohexane.txt")),
        (functools.partial(rescomplex.solve, method="homotopy"), ["x^3 + y = 2", "y^3 - x*y = 5"]),
    ]
    for function, *arguments in calls:
        before = sum(finished(client).values())
        assert function(*arguments, client=client) == function(*arguments)
        assert sum(finished(client).values()) > before, arguments


def test_a_worker_is_killed_on_the_way(client):
    def busy():
        states = client.run(
            lambda dask_worker: (
                os.getpid(),
                dask_worker.state.executed_count,
                dask_worker.state.executing_count,
            )
        )
        return [pid for pid, done, running in states.values() if done and running]

    with ThreadPoolExecutor(1) as thread:
        job = thread.submit(rescomplex.resultant, *LONG, client=client)
        victim = wait_until(busy)[0]
        os.kill(victim, signal.SIGKILL)
        assert not job.done()
        assert job.result(300) == rescomplex.resultant(*LONG)
    events = [event for _, event in client.get_events("all") if event["action"] == "remove-worker"]
    assert len(events) == 1 and events[0]["processing-tasks"]


def test_ctrl_c_takes_the_tasks_back_and_the_checkpoint_resumes(client, tmp_path):
    def interrupt():
        wait_until(lambda: (tmp_path / "pieces").exists() and (tmp_path / "pieces").stat().st_size)
        os.kill(os.getpid(), signal.SIGINT)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        rescomplex.resultant(*LONG, client=client, checkpoint=tmp_path)
    signal.signal(signal.SIGINT, handler)
    wait_until(lambda: not client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)))
    assert rescomplex.resultant(*LONG, client=client, checkpoint=tmp_path) == rescomplex.resultant(*LONG)


def test_a_failure_on_a_worker_is_raised(client):
    def spoil():
        from rescomplex import _core, _dask

        _dask.worker = lambda job: _core.Worker(job[1:])

    client.run(spoil)
    with pytest.raises(rescomplex.InvalidInput, match="another release"):
        rescomplex.resultant(*LONG, client=client)


COUNTING_FAULTS = """
import resource
from rescomplex._allocator import ReusingMemory

def faults():
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    for _ in range(100):
        bytearray(1 << 20)
    return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before

reusing = ReusingMemory()
before = faults()
with reusing:
    with reusing:
        pass
    inside = faults()
# More than the heap has kept.
held = [bytearray(1 << 20) for _ in range(10)]
print(before, inside, faults())
"""


def test_a_task_reuses_memory_and_leaves_the_settings_of_dask_as_they_were():
    environment = {**os.environ, "MALLOC_TRIM_THRESHOLD_": "65536"}
    output = subprocess.check_output([sys.executable, "-c", COUNTING_FAULTS], env=environment)
    before, inside, after = map(int, output.split())
    assert 10 * inside < min(before, after)
