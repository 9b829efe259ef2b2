"""Shares the processor between visitors.

A request starts at once, and most are over in a moment. Work that needs longer queues for one of a
few places, holds it for a slice, and gives way meanwhile to fresh requests.
"""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

SLICE_SECONDS = 0.8
_SHORTEST_SLICE = 0.1
_LONGEST_YIELD = 0.1  # at each step of long work, so that it still moves on a busy server
_OVERDUE = 0.3  # seconds past the end of a slice


class Turn:
    """By itself, it never ends."""

    def carries_on(self) -> bool:
        """Asked between the steps of long work. It may wait."""
        return True

    @property
    def seconds_left(self) -> float | None:
        return None


class Turns:
    def __init__(self, places: int) -> None:
        self._places = places
        self._changed = threading.Condition()
        self._queue: deque[_SharedTurn] = deque()  # the first few have the places
        self._fresh: set[Turn] = set()

    @property
    def waiting(self) -> int:
        return len(self._queue)

    @contextmanager
    def taking(
        self,
        is_long: bool = False,
        is_patient: bool = False,
        is_gone: Callable[[], bool] = lambda: False,
    ) -> Iterator[Turn]:
        """When its slice is up, a turn ends; a patient one goes to the back of the queue."""
        turn = _SharedTurn(self, is_patient, is_gone)
        try:
            if is_long:
                self.queue(turn)
            else:
                with self._changed:
                    self._fresh.add(turn)
            yield turn
        finally:
            with self._changed:
                self._leave(turn)

    def queue(self, turn: "_SharedTurn") -> None:
        with self._changed:
            self._leave(turn)
            self._queue.append(turn)
            turn.deadline = math.inf
            while not self._has_place(turn) and not turn.is_gone():
                self._changed.wait(0.1)
            share = SLICE_SECONDS * min(self._places / len(self._queue), 1)
            turn.deadline = time.monotonic() + max(share, min(_SHORTEST_SLICE, SLICE_SECONDS))

    def _has_place(self, turn: "_SharedTurn") -> bool:
        """One step on a huge series can take many seconds. Meanwhile its place is lent once."""
        ahead, now = list(self._queue)[: self._queue.index(turn)], time.monotonic()
        overdue = sum(now > other.deadline + _OVERDUE for other in ahead)
        return len(ahead) < self._places + min(overdue, self._places)

    def give_way(self, turn: Turn) -> None:
        with self._changed:
            if turn not in self._fresh:
                self._changed.wait_for(lambda: not self._fresh, _LONGEST_YIELD)

    def _leave(self, turn: "_SharedTurn") -> None:
        self._fresh.discard(turn)
        if turn in self._queue:
            self._queue.remove(turn)
        self._changed.notify_all()


class _SharedTurn(Turn):
    def __init__(self, turns: Turns, is_patient: bool, is_gone: Callable[[], bool]) -> None:
        self._turns, self._is_patient, self.is_gone = turns, is_patient, is_gone
        self.deadline = time.monotonic() + SLICE_SECONDS

    def carries_on(self) -> bool:
        if time.monotonic() > self.deadline:
            if not self._is_patient:
                return False
            self._turns.queue(self)
        self._turns.give_way(self)
        return not self.is_gone()

    @property
    def seconds_left(self) -> float | None:
        return None if self._is_patient else max(self.deadline - time.monotonic(), 0)
