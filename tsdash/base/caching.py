"""A property that is computed once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class cached_property(Generic[Value]):
    """A property that is computed once for each instance, without a lock.

    Before Python 3.12, `functools.cached_property` has one lock for all instances, so one visitor's
    long computation would hold up every other's.
    """

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        name = self._compute.__name__
        return vars(instance).setdefault(name, self._compute(instance))  # the first to finish wins
