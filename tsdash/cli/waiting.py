"""A notice on the terminal while a slow command works."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click


@contextmanager
def notice_if_slow() -> Iterator[None]:
    notice = "Working. The first run also compiles the engine, which takes 10 to 30 seconds."
    timer = threading.Timer(3, click.echo, [notice], {"err": True})
    if sys.stderr.isatty():
        timer.start()
    try:
        yield
    finally:
        timer.cancel()
