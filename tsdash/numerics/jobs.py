"""Interruptible jobs: generators that yield the share done and return their result."""

import threading
from collections.abc import Callable, Generator
from typing import Generic, TypeVar

Result = TypeVar("Result")
Work = Generator[float, None, Result]
# A callback that gets the share of the work done after each piece of it. It may raise to interrupt
# the work, which resumes from there when it is asked for again.
Progress = Callable[[float], None]


def ignore_progress(share: float) -> None:
    """A `Progress` callback that does nothing."""


class Job(Generic[Result]):
    """A thread-safe `Work` that can be interrupted and resumed, and that keeps its result."""

    def __init__(self, work: Work[Result]) -> None:
        self._work, self._lock = work, threading.Lock()
        self._results: list[Result] = []
        self._failure: Exception | None = None

    def result(self, progress: Progress = ignore_progress) -> Result:
        """Run the remaining work and return its result. `progress` may raise to interrupt it."""
        while (share := self._advance()) is not None:
            progress(share)
        if self._failure:
            raise self._failure.with_traceback(None)
        return self._results[0]

    def _advance(self) -> float | None:
        with self._lock:
            if self._results or self._failure:
                return None
            try:
                return next(self._work)
            except StopIteration as stop:
                self._results.append(stop.value)
            except Exception as failure:
                self._failure = failure
                raise
        return None


def finish(work: Work[Result]) -> Result:
    """Run `work` to its end and return its result."""
    return Job(work).result()


def part_of(work: Work[Result], index: int, count: int) -> Work[Result]:
    """Run `work`, rescaling its progress to the `index`-th of `count` equal parts."""
    while True:
        try:
            yield (index + next(work)) / count
        except StopIteration as stop:
            return stop.value
