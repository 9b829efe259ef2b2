"""Runs a program within bounds of time and memory, on any system."""

import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress

import psutil

_POLL = 0.02  # seconds


class OverBound(Exception):
    """The program was stopped for taking too long, or too much memory."""


def run_bounded(
    command: Sequence[str], given: bytes, seconds: float, memory: int
) -> subprocess.CompletedProcess[bytes]:
    """Run a program on the input `given`. Only Linux can refuse it memory, so it is watched."""
    pipe, is_done, was_stopped = subprocess.PIPE, threading.Event(), threading.Event()

    def watch(own: psutil.Process) -> None:
        deadline = time.monotonic() + seconds
        while not is_done.wait(_POLL):
            with suppress(psutil.Error):
                # On Windows the python.exe of a virtual environment only starts the real one.
                family = [own, *(own.children(recursive=True) if psutil.WINDOWS else ())]
                used = sum(each.memory_info().rss for each in family)
                if used > memory or time.monotonic() > deadline:
                    was_stopped.set()
                    for each in reversed(family):
                        each.kill()

    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        try:
            with suppress(psutil.Error):  # it may have ended already
                threading.Thread(
                    target=watch, args=[psutil.Process(process.pid)], daemon=True
                ).start()
            output, errors = process.communicate(given)
        finally:
            is_done.set()
            process.kill()
    if was_stopped.is_set():
        raise OverBound
    return subprocess.CompletedProcess(command, process.returncode, output, errors)
