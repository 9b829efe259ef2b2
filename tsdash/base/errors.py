"""The one exception that bad input raises, and the one warning that doubtful input gives."""

import inspect
import math
import warnings
from numbers import Integral, Real

from tsdash.base.words import listed

OWN_FAULT = "This failed through a fault in tsdash: go back, or try another model."


class InputError(ValueError):
    """Bad input. The message is one sentence that names the cause and the remedy."""

    def __init__(self, message: str, about: str = "") -> None:
        super().__init__(message)
        self.about = about  # the setting at fault, so that the page can answer beside it


def quoted(text: object, longest: int = 40) -> str:
    """A user's text in quotes, shortened and put on one line for an error message."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text)[:200]).split())
    return f'"{line[:longest]}…"' if len(line) > longest else f'"{line}"'


def whole_number(name: str, value: object, low: int, high: int) -> int:
    """Return `value` as an int; raise `InputError` unless it is whole and within the bounds."""
    if type(value) is int and low <= value <= high:  # the usual case, without the slow test below
        return value
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(
            f"{name} must be a whole number from {low} to {high:,}, not {quoted(value)}.", name
        )
    return int(value)


def one_of(name: str, value: object, choices: tuple[str, ...]) -> str:
    """Return `value` in lower case; raise `InputError` unless it is among the choices."""
    if not isinstance(value, str) or value.lower() not in choices:
        raise InputError(f"{name} cannot be {quoted(value)}: use {listed(choices, 'or')}.", name)
    return value.lower()


def real_number(name: str, value: object) -> float:
    """`value` as a float; raises `InputError` unless it is a finite number."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} cannot be {quoted(value)}: give a number.", name)
    return float(value)


class InputWarning(UserWarning):
    """Input that was taken, but perhaps not as it was meant. The message says how to settle it."""


def warn(message: str) -> None:
    """Issue an `InputWarning` at the line of the program that called tsdash."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "tsdash":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
