"""Runs a batch's tasks in local processes or on Dask, yielding outcomes in any order."""

import importlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from importlib import metadata

from tsdash.arima.family import ArimaFamily
from tsdash.base.errors import InputError, quoted
from tsdash.batch.outcome import Outcome, Plan, Task, assess_all, failure
from tsdash.warmup import compile_family

_CHUNK = 8
_MOST_ON_WINDOWS = 61  # processes that one can wait for there
# Less work than this is done before processes could start. A series counts as 150 more values.
_WORTH_PROCESSES = 20_000
_DIED = "The process that fitted it died: try it alone, with more memory."


def _chunks(tasks: Sequence[Task], size: int = _CHUNK) -> list[Sequence[Task]]:
    return [tasks[first : first + size] for first in range(0, len(tasks), size)]


def locally(tasks: Sequence[Task], plan: Plan, workers: int) -> Iterator[list[Outcome]]:
    """Yield the outcomes from a pool of processes, or from this one if the batch is small."""
    if workers == 1 or sum(len(task.series) + 150 for task in tasks) < _WORTH_PROCESSES:
        yield from (assess_all([task], plan) for task in tasks)
        return
    compile_family(ArimaFamily())  # once and onto the disk, and not in every worker
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    left = {task.name: task for task in tasks}
    while left:
        try:
            for outcomes in _in_processes(
                _chunks(list(left.values()), min(_CHUNK, len(left) // (4 * workers) + 1)),
                plan,
                workers,
            ):
                yield outcomes
                for outcome in outcomes:
                    del left[outcome["series"]]
        except BrokenProcessPool:
            # The first that is left may have killed its worker: alone, it can spoil no other.
            suspects = [left.pop(name) for name in list(left)[: _CHUNK * workers]]
            yield from _one_by_one(suspects, plan)


def _one_by_one(tasks: list[Task], plan: Plan) -> Iterator[list[Outcome]]:
    while tasks:
        try:
            for outcomes in _in_processes(_chunks(tasks, 1), plan, 1):
                tasks = [task for task in tasks if task.name != outcomes[0]["series"]]
                yield outcomes
        except BrokenProcessPool:
            yield [failure(tasks.pop(0).name, _DIED)]


def _in_processes(
    chunks: list[Sequence[Task]], plan: Plan, workers: int
) -> Iterator[list[Outcome]]:
    workers = min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        for future in as_completed([pool.submit(assess_all, chunk, plan) for chunk in chunks]):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Make a worker ignore Ctrl+C, and exit when its parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def on_cluster(tasks: Sequence[Task], plan: Plan, address: str) -> Iterator[list[Outcome]]:
    """Yield the outcomes from a Dask cluster, which reassigns the work of a lost worker."""
    try:
        distributed = importlib.import_module("distributed")
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install tsdash with its extra, [cluster]."
        ) from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {quoted(address)}: check the address."
        ) from None
    with client:
        if not client.nthreads():
            raise InputError("The scheduler has no workers: start some with dask worker.")
        own, found = (
            metadata.version("tsdash"),
            client.run(metadata.version, "tsdash", on_error="return"),
        )
        if any(version != own for version in found.values()):
            raise InputError(f"A worker lacks tsdash {own}: install the same version on each.")
        # In a partial call, so that Dask does not look inside the tasks for tasks of its own.
        chunks = {
            client.submit(partial(assess_all, chunk, plan), pure=False): chunk
            for chunk in _chunks(tasks)
        }
        for future in distributed.as_completed(chunks, loop=client.loop):
            try:
                yield future.result()
            except distributed.KilledWorker:
                yield [failure(task.name, _DIED) for task in chunks[future]]
            except CancelledError:
                raise InputError(
                    "The scheduler was lost: run this again, and it resumes."
                ) from None
