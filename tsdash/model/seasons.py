"""Seasons of any length, as sines and cosines."""

import re
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import frequency
from tsdash.data.schedule import schedule_of
from tsdash.numerics.compiler import Floats

YEAR = 365.25
_YEARS = {"daily": YEAR, "weekly": YEAR / 7, "fortnightly": YEAR / 14}


class Harmonic(NamedTuple):
    """The pair sin(2 pi k t / cycle) and cos(2 pi k t / cycle)."""

    cycle: float
    k: int

    def waves(self, t: Floats) -> dict[str, Floats]:
        """Its sine and cosine by name. At two steps a wave the sine is zero, and is left out."""
        angles = 2 * np.pi * (self.k * t % self.cycle) / self.cycle
        sine = {"sin": np.sin(angles)} if 2 * self.k != self.cycle else {}
        return sine | {"cos": np.cos(angles)}

    def name(self, wave: str) -> str:
        return f"{wave}{self.k}[{length_text(self.cycle)}]"


def length_text(cycle: float) -> str:
    """A season's length to two decimals at most."""
    return f"{round(cycle, 2):.10g}"


def parse_seasons(given: Any) -> tuple[float, ...] | str:
    """The lengths in a number, a list or a text, from the shortest up; or "auto"."""
    entries = list(given) if isinstance(given, list | tuple | np.ndarray) else [given]
    words = [
        word
        for entry in entries
        for word in (re.split(r"[,;\s]+", entry.lower()) if isinstance(entry, str) else [entry])
        if word not in ("", None)
    ]
    if words == ["auto"]:
        return "auto"
    lengths = sorted({_length(word) for word in words})
    if len(lengths) > limits.MAX_SEASONS:
        raise InputError(f"There are over {limits.MAX_SEASONS} seasons: give fewer.", "seasons")
    return tuple(lengths)


def _length(word: object) -> float:
    is_number = isinstance(word, Real) or re.fullmatch(r"\d{1,9}(\.\d*)?", str(word), re.ASCII)
    if not is_number or not 2 <= float(word) <= limits.MAX_OBSERVATIONS:  # type: ignore[arg-type]
        raise InputError(
            f"A season cannot be {quoted(word)}: give lengths of 2 steps or more, like 7 and "
            "365.25, or write auto.",
            "seasons",
        )
    return float(word)  # type: ignore[arg-type]


def exact_cycle(index: pd.Index, period: int) -> float:
    """The period, or the length of the year that it is rounded from: 52.18 for 52 weeks."""
    year = _YEARS.get(frequency(index)[0], period)
    return year if abs(year - period) < 0.5 else period


def calendar_steps(index: pd.Index) -> Floats:
    """Time in steps from 1, by the calendar and the local clock.

    So a weekday without a row still counts, and a daily peak keeps its hour when clocks change.
    """
    if schedule := schedule_of(index):
        steps = schedule.steps(index)
        return 1.0 + steps - steps[0]
    if getattr(index, "tz", None) and not index.is_normalized and frequency(index)[0] != "intraday":
        step, local = index[1] - index[0], index.tz_localize(None)
        if step < pd.Timedelta(hours=23):
            return 1.0 + ((local - local[0]) / step).to_numpy()
    return np.arange(1.0, len(index) + 1)
