"""Events: additive outliers, level shifts and temporary changes, as regression terms."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import day_spans, label
from tsdash.numerics.compiler import Floats

AUTO = "auto"
AO, LS, TC = "AO", "LS", "TC"
KINDS = {AO: "outlier", LS: "level shift", TC: "temporary change"}
DECAY = 0.7
_TEXT = re.compile(r"(AO|LS|TC)\s*(-?\d[\dQT:/+. -]{0,40})", re.IGNORECASE | re.ASCII)


class Event(NamedTuple):
    """An event of one kind, at a date written year first or at a step's number."""

    kind: str
    time: str

    @classmethod
    def at(cls, kind: str, index: pd.Index, position: int) -> "Event":
        """The event at one position of an index."""
        time = index[position]
        has_hours = isinstance(index, pd.DatetimeIndex) and not index.is_normalized
        return cls(kind, str(time) if has_hours else label(time).partition("/")[0])

    def __str__(self) -> str:
        return f"{self.kind} {self.time}"

    @property
    def phrase(self) -> str:
        """The event for a sentence, such as "a level shift at 1899"."""
        return f"{'an' if self.kind == AO else 'a'} {KINDS[self.kind]} at {self.time}"

    def position(self, index: pd.Index) -> int:
        """Where it falls in the index. A lasting event starts on the first value that it can."""
        found, after = self._matches(index), 0
        if not len(found) and isinstance(index, pd.DatetimeIndex):
            after = int((index.tz_localize(None) < pd.Period(self.time).start_time).sum())
        if 0 < after < len(index):  # such as a Saturday, in a series of weekdays
            if self.kind != AO:
                return after
            raise InputError(
                f"The outlier {quoted(self)} falls between two values: use "
                f"{label(index[after - 1])} or {label(index[after])}.",
                "events",
            )
        if not len(found):
            raise InputError(
                f"The event {quoted(self)} is at no time of the series, which runs from "
                f"{label(index[0])} to {label(index[-1])}: correct its date, or remove it.",
                "events",
            )
        if len(found) > 1 and self.kind == AO:
            raise InputError(
                f"The outlier {quoted(self)} could be any of {len(found)} values: write it like "
                f"{Event.at(AO, index, found[0])}.",
                "events",
            )
        return int(found[0])

    def _matches(self, index: pd.Index) -> np.ndarray:
        try:
            if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
                return np.flatnonzero(index == int(self.time))
            if self.time[:4].isdigit():  # year first, so that day and month cannot be mistaken
                return _overlapping(self.time, index)
        except (ValueError, OverflowError):
            pass
        raise InputError(
            f"The time of the event {quoted(self)} cannot be read: write it like "
            f"{Event.at(self.kind, index, len(index) // 2)}.",
            "events",
        )


def _overlapping(text: str, index: pd.Index) -> np.ndarray:
    """The positions of the values that a year, a month, a day or a moment takes in."""
    span = pd.Period(text)
    if span.freqstr == "D" and isinstance(index, pd.DatetimeIndex) and index.is_normalized:
        day = span.start_time.tz_localize(index.tz)
        if day in index:  # the usual case, and much quicker than the rest
            return np.array([index.get_loc(day)])
    if isinstance(index, pd.PeriodIndex) and span.freq == index.freq:
        return np.flatnonzero(index == span)
    if isinstance(index, pd.PeriodIndex):
        first, last = index.start_time, index.end_time
    elif index.is_normalized:
        first, last = day_spans(index)
    elif index.tz and ":" in text and (moment := pd.Timestamp(text)).tz:
        return np.flatnonzero(index == moment)  # the clock shows one hour twice each autumn
    else:
        first = last = index.tz_localize(None)
    return np.flatnonzero((last >= span.start_time) & (first <= span.end_time))


def parse_events(given: Any) -> tuple[tuple[Event, ...], bool]:
    """The events in a text, a list or a table like `Fit.events`, and whether "auto" is there."""
    if isinstance(given, pd.DataFrame) and {"kind", "time"} <= set(given):
        given = list(zip(given["kind"], given["time"], strict=True))
    entries = given if isinstance(given, list | tuple) else [] if given is None else [given]
    joined = (" ".join(map(str, x)) if isinstance(x, tuple | list) else str(x) for x in entries)
    texts = [part.strip() for entry in joined for part in re.split("[,;\n]", entry)]
    events = []
    for text in texts:
        if found := _TEXT.fullmatch(text):
            events.append(Event(found[1].upper(), found[2].upper()))
        elif text.lower() not in (AUTO, ""):
            raise InputError(
                f"{quoted(text)} is not an event: write AO, LS or TC and a date, like LS 1899, "
                "or write auto.",
                "events",
            )
    if len(events) > limits.MAX_EVENTS:
        raise InputError(f"There are over {limits.MAX_EVENTS} events: remove some.", "events")
    return tuple(dict.fromkeys(events)), AUTO in map(str.lower, texts)


def event_path(kind: str, position: int, length: int) -> Floats:
    """The regressor of an event at step s: 0 before s, and then 1 at s alone for an outlier, 1 for
    a level shift, and 0.7^(t - s) for a temporary change."""
    path = np.zeros(length)
    if kind == TC:
        reach = min(length - position, 200)  # by then under 1e-30, and subnormal numbers are slow
        path[position : position + reach] = DECAY ** np.arange(reach)
    else:
        path[position : position + 1 if kind == AO else length] = 1
    return path


def events_table(
    index: pd.Index, positions: Mapping[Event, int], coefficients: pd.DataFrame | None
) -> pd.DataFrame:
    """The events by time: kind, time, size, stderr and t. `coefficients` has a row for each."""
    events, names = sorted(positions, key=positions.__getitem__), ["estimate", "stderr", "t"]
    found = pd.DataFrame(0.0, [], names)
    if coefficients is not None:
        found = coefficients.loc[list(map(str, events)), names]
    columns = {"kind": pd.Series([event.kind for event in events], dtype=str)}
    columns["time"] = pd.Series(index[[positions[event] for event in events]])
    numbers = found.rename(columns={"estimate": "size"}).reset_index(drop=True)
    return pd.DataFrame(columns).join(numbers)
