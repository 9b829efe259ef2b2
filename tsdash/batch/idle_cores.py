"""Processes of the lowest priority, which work on a server's batches where a core is idle."""

import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress

from tsdash.base.child_process import give_way, start_child
from tsdash.batch.outcome import Outcome, Plan, Task, assess_all

_IDLE_SECONDS = 10  # after which a process ends, and frees its memory
_Order = tuple[Sequence[Task], Plan, Callable[[list[Outcome]], None]]


class IdleCores:
    """Up to `count` processes, started when there is work. Nobody ever waits for them."""

    def __init__(self, count: int) -> None:
        self._count, self._running = count, 0
        self._orders: queue.Queue[_Order] = queue.Queue()
        self._lock = threading.Lock()

    @property
    def wants_work(self) -> bool:
        """Whether a process could find nothing to do when it is next free."""
        return self._orders.qsize() < self._count

    def offer(
        self, tasks: Sequence[Task], plan: Plan, receive: Callable[[list[Outcome]], None]
    ) -> None:
        """Have the tasks assessed and given to `receive`, unless their process fails."""
        with self._lock:
            self._orders.put((tasks, plan, receive))
            if self._running < self._count:
                self._running += 1
                threading.Thread(target=self._run, name="idle core", daemon=True).start()

    def _run(self) -> None:
        is_sound = False
        with (
            suppress(OSError, EOFError, pickle.PickleError),
            start_child(__name__, "assess_for_parent") as process,
        ):
            self._feed(process)
            is_sound = True
        with self._lock:
            self._running -= 1
            if not self._running:  # an order that came just too late would block the next
                self._orders = queue.Queue()
            self._count -= not is_sound  # so that one that cannot work is not started for ever

    def _feed(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdin
        assert process.stdout
        with suppress(queue.Empty):
            while True:
                tasks, plan, receive = self._orders.get(timeout=_IDLE_SECONDS)
                pickle.dump((tasks, plan), process.stdin)
                process.stdin.flush()
                receive(pickle.load(process.stdout))


def assess_for_parent() -> None:
    """Answer each order on the standard input, until that ends."""
    give_way()
    orders, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError):
        while True:
            pickle.dump(assess_all(*pickle.load(orders)), answers)
            answers.flush()
