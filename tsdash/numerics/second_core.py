"""While this process compiles the kernel that it needs, another compiles those likely to follow.

They meet in the cache on disk. Numba compiles one function at a time in a process, so a thread
would gain nothing.
"""

import multiprocessing
import os
import threading
from contextlib import suppress
from functools import cache

from tsdash.base.child_process import start_child
from tsdash.numerics.cores import workers


@cache
def compile_elsewhere(function: str) -> threading.Thread | None:
    """Run a function of `tsdash.warmup` in another process, once, if there is a core for it.

    The thread ends with that process, which ends at the latest when this one does.
    """
    if workers("threads", None) == 1 or multiprocessing.parent_process():
        return None

    def run() -> None:
        with suppress(OSError), start_child("tsdash.warmup", function) as process:
            process.wait()

    thread = threading.Thread(target=run, name=function, daemon=True)
    thread.start()
    return thread


def end_with_parent() -> None:
    """Make the other process end as soon as the one that started it has."""

    def wait() -> None:
        os.read(0, 1)
        os._exit(0)

    threading.Thread(target=wait, daemon=True).start()
