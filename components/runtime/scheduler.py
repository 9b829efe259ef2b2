"""Shares the processor between visitors.

Most requests finish quickly, and are served in the order of arrival: Python threads that compute
side by side slow each other more than they gain. Longer work joins a round-robin queue: a few jobs
run at a time, each for one time slice, and they pause to let new requests through.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import takewhile

SLICE_SECONDS = 0.8
_SHORTEST_SLICE = 0.1
_LONGEST_YIELD = 0.1  # at each step of long work, so that it still moves on a busy server
_HEAD_START = 0.15  # seconds that a new request has to itself, before the next may start
_LONGEST_WAIT = 1.5  # of a new request, after which it starts whatever else runs
_OVERDUE = 0.3  # seconds past the end of a slice


class Slot:
    """A request's permission to compute. This base class has no time limit."""

    def may_continue(self) -> bool:
        """Whether long work may take another step. It can block, to let others go first."""
        return True

    @property
    def seconds_left(self) -> float | None:
        return None


class Scheduler:
    """Lets `places` long jobs compute at once, each for a time slice, in round-robin order."""

    def __init__(self, places: int) -> None:
        self._places = places
        self._changed = threading.Condition()
        self._queue: deque[_SharedSlot] = deque()  # the first `places` of them are running
        self._fresh: dict[Slot, float] = {}  # in the order of arrival, with when each started

    @property
    def waiting(self) -> int:
        """The number of long jobs that are running or queued."""
        return len(self._queue)

    @contextmanager
    def slot(
        self,
        is_continuing: bool = False,
        waits_for_end: bool = False,
        is_disconnected: Callable[[], bool] = lambda: False,
    ) -> Iterator[Slot]:
        """A slot for one request, which ends with its time slice or when the client disconnects.

        is_continuing: the request carries on long work, so it queues at once.
        waits_for_end: after each slice the slot queues again, until the work is done.
        """
        slot = _SharedSlot(self, waits_for_end, is_disconnected)
        try:
            if is_continuing:
                self.queue(slot)
            else:
                self._admit(slot)
            yield slot
        finally:
            with self._changed:
                self._leave(slot)

    def _admit(self, slot: "_SharedSlot") -> None:
        """Block until each earlier new request has ended or has had its head start."""
        with self._changed:
            self._fresh[slot], latest = math.inf, time.monotonic() + _LONGEST_WAIT
            while True:
                earlier = takewhile(lambda other: other is not slot, self._fresh)
                started = max((self._fresh[other] for other in earlier), default=-math.inf)
                if (left := min(started + _HEAD_START, latest) - time.monotonic()) <= 0:
                    break
                self._changed.wait(left)
            self._fresh[slot] = time.monotonic()
            slot.deadline = time.monotonic() + SLICE_SECONDS
            self._changed.notify_all()

    def queue(self, slot: "_SharedSlot") -> None:
        """Send a slot to the back of the queue, and block until its next time slice starts."""
        with self._changed:
            self._leave(slot)
            self._queue.append(slot)
            slot.deadline = math.inf
            while not self._has_place(slot) and not slot.is_disconnected():
                self._changed.wait(0.1)
            share = SLICE_SECONDS * min(self._places / len(self._queue), 1)
            slot.deadline = time.monotonic() + max(share, min(_SHORTEST_SLICE, SLICE_SECONDS))

    def _has_place(self, slot: "_SharedSlot") -> bool:
        """Whether a queued slot may run.

        One step on a huge series can take many seconds, so each overdue job lets one more job run.
        """
        ahead, now = list(self._queue)[: self._queue.index(slot)], time.monotonic()
        overdue = sum(now > other.deadline + _OVERDUE for other in ahead)
        return len(ahead) < self._places + min(overdue, self._places)

    def give_way(self, slot: Slot) -> None:
        """Pause a long job briefly while any new request is being served."""
        with self._changed:
            if slot not in self._fresh:
                self._changed.wait_for(lambda: not self._fresh, _LONGEST_YIELD)

    def _leave(self, slot: "_SharedSlot") -> None:
        self._fresh.pop(slot, None)
        if slot in self._queue:
            self._queue.remove(slot)
        self._changed.notify_all()


class _SharedSlot(Slot):
    def __init__(
        self, scheduler: Scheduler, waits_for_end: bool, is_disconnected: Callable[[], bool]
    ) -> None:
        self._scheduler, self._waits_for_end, self.is_disconnected = (
            scheduler,
            waits_for_end,
            is_disconnected,
        )
        self.deadline = time.monotonic() + SLICE_SECONDS

    def may_continue(self) -> bool:
        if time.monotonic() > self.deadline:
            if not self._waits_for_end:
                return False
            self._scheduler.queue(self)
        self._scheduler.give_way(self)
        return not self.is_disconnected()

    @property
    def seconds_left(self) -> float | None:
        return None if self._waits_for_end else max(self.deadline - time.monotonic(), 0)
