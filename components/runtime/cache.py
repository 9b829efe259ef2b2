"""One cache for all that the server computes, bounded in bytes."""

import gc
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from types import FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

Value = TypeVar("Value")
_CODE = (type, ModuleType)
_REMEASURE_FACTOR = 30  # the wait between two measurements of an entry, over the time one takes
_STEADY_SECONDS = 20  # the least such wait, for an entry that is small or has not grown
_SMALL = 500_000  # bytes


@dataclass(eq=False)
class _Entry:
    lock: threading.Lock = field(default_factory=threading.Lock)
    values: list[Any] = field(default_factory=list)  # empty until it is made
    size: int = 0
    next_measure: float = 0.0


class Cache:
    """A least-recently-used cache. Concurrent requests for one key share one computation.

    Values such as fitters grow with use, so sizes are measured in `trim`, not on insertion.
    """

    def __init__(self, most_bytes: float, owner: object = None) -> None:
        self._most_bytes, self._owner, self.size = most_bytes, owner, 0
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._used: dict[Hashable, _Entry] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """The value at `key`, computed by `make` if it is absent."""
        with self._lock:
            entry = self._entries.get(key) or self._entries.setdefault(key, _Entry())
            self._entries.move_to_end(key)
        try:
            with entry.lock:
                if not entry.values:
                    entry.values.append(make())
        finally:
            with self._lock:
                self._used[key] = entry
        return entry.values[0]

    def trim(self, keep: int = 8) -> None:
        """Measure the entries used since the last call, and evict until the cache fits.

        The `keep` most recent entries stay whatever their size, so that running work is not lost.
        """
        with self._lock:
            now = time.monotonic()
            due = [key for key, entry in self._used.items() if entry.next_measure <= now]
            entries = {key: self._used.pop(key) for key in due}
        for key, entry in entries.items():
            start = time.thread_time()
            size = bytes_in([key, entry.values], (self, self._owner))
            wait = _REMEASURE_FACTOR * (time.thread_time() - start)
            least = _STEADY_SECONDS if size == entry.size or size < _SMALL else 0
            entry.next_measure = time.monotonic() + max(wait, least)
            with self._lock:
                if self._entries.get(key) is entry:
                    self.size, entry.size = self.size + size - entry.size, size
        with self._lock:
            while self.size > self._most_bytes and len(self._entries) > keep:
                self._drop(next(iter(self._entries)))

    def forget(self, matches: Callable[[Any], bool]) -> None:
        """Evict every entry whose key `matches`."""
        with self._lock:
            for key in list(filter(matches, self._entries)):
                self._drop(key)

    def _drop(self, key: Hashable) -> None:
        self.size -= self._entries.pop(key).size
        self._used.pop(key, None)


def bytes_in(value: object, apart_from: tuple[object, ...] = ()) -> int:
    """The approximate size of a value and all that it refers to, except code and `apart_from`.

    An object that two values share is counted in both.
    """
    seen, stack, total = set(map(id, apart_from)), [value], 0
    while stack:
        part = stack.pop()
        if id(part) in seen or isinstance(part, _CODE):
            continue
        seen.add(id(part))
        if isinstance(part, np.ndarray):
            total += sys.getsizeof(part) + 60 * part.size * part.dtype.hasobject
            stack.append(part.base)
        elif isinstance(part, FunctionType):
            stack.append(part.__closure__)
        else:
            total += sys.getsizeof(part) if type(part).__module__ == "builtins" else 64
            stack += gc.get_referents(part)
    return total
