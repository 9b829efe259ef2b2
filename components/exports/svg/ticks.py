"""Round values along an axis, as many as there is room to label."""

import math
from itertools import count

import numpy as np

from .scale import Scale
from .text import width_of

Ticks = list[tuple[float, str]]  # values and their labels

_DAY = 86_400_000  # a date axis counts milliseconds
_MONTH = 30.4 * _DAY
_CLOCK_STEPS = (
    *((step, "%H:%M:%S.%f") for step in (1, 10, 100)),
    *((1000 * step, "%H:%M:%S") for step in (1, 5, 15, 30)),
    *((60_000 * step, "%d %b %H:%M") for step in (1, 5, 15, 30, 60, 180, 360, 720)),
    *((_DAY * step, "%d %b %Y") for step in (1, 2, 7, 14)),
)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def ticks(scale: Scale, is_upright: bool) -> Ticks:
    """The ticks that the axis asks for, or else the closest round ones whose labels keep apart."""
    axis = scale.axis
    if "tickvals" in axis:
        labels = axis.get("ticktext") or [_signed(f"{value:g}") for value in axis["tickvals"]]
        return list(zip(axis["tickvals"], labels, strict=True))
    least = 14 if "dtick" in axis else min(20 if is_upright else 45, scale.length / 5)
    for attempt in count():
        step = (scale.high - scale.low) * least / max(scale.length, 1) * 1.25**attempt
        found = _at_least(step, scale)
        if is_upright or len(found) < 2:
            break
        apart = np.diff(scale.pixels([value for value, _ in found]))
        widths = np.array([width_of(label) for _, label in found])
        if (apart > (widths[1:] + widths[:-1]) / 2 + 8).all():
            break
    return found


def _at_least(step: float, scale: Scale) -> Ticks:
    low, high, kind = scale.low, scale.high, scale.axis.get("type")
    if kind == "date":
        return _dates(low, high, step)
    if kind == "log":
        return [(10.0**n, _power(int(n))) for n in _multiples(low, high, math.ceil(step))]
    if unit := scale.axis.get("dtick"):
        step = _round(max(step, 1)) if unit == 1 else unit * math.ceil(step / unit)
    else:
        step = _round(step)
    return [(value, _number(value, step, max(-low, high))) for value in _multiples(low, high, step)]


def _round(step: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is no less than `step`."""
    power = 10.0 ** math.floor(math.log10(step))
    return next(n * power for n in (1, 2, 5, 10, 20) if n * power >= step)


def _multiples(low: float, high: float, step: float) -> list[float]:
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [n * step for n in range(first, last + 1)]


def _number(value: float, step: float, largest: float) -> str:
    place, exponent = (math.floor(math.log10(x) + 1e-9) for x in (step, largest))
    if not value:
        return "0"
    if -6 < exponent < 7:
        return _signed(f"{value:,.{max(-place, 0)}f}" if largest >= 1e4 else f"{value:.12g}")
    return _signed(f"{value / 10.0**exponent:.{max(exponent - place, 0)}f}×{_power(exponent)}")


def _power(exponent: int) -> str:
    if abs(exponent) < 4:
        return f"{10.0**exponent:g}"
    return f"10{str(exponent).translate(_SUPERSCRIPTS)}"


def _signed(text: str) -> str:
    return text.replace("-", "−")


def _dates(low: float, high: float, step: float) -> Ticks:
    for size, form in _CLOCK_STEPS:
        if size >= step:
            return [(at, _date(at, form)) for at in _multiples(low, high, size)]
    months = next((n for n in (1, 2, 3, 6) if n * _MONTH >= step), 0)
    months = months or 12 * int(_round(max(step / _MONTH / 12, 1)))
    # Counted from the year 0, so that a step of twenty years falls on 2000 and not on 1990.
    ends = np.array([low, high]).astype("datetime64[ms]").astype("datetime64[M]")
    first, last = ends.astype(np.int64) + 1970 * 12
    starts = np.array(_multiples(first, last, months), np.int64) - 1970 * 12
    times = starts.astype("datetime64[M]").astype("datetime64[ms]").astype(float)
    return [(at, _date(at, "%b %Y" if months < 12 else "%Y")) for at in times if at >= low]


def _date(milliseconds: float, form: str) -> str:
    time = np.datetime64(int(milliseconds), "ms")
    # Python formats no year outside 1 to 9999, and a forecast can run past that.
    year, month = divmod(int(time.astype("datetime64[M]").astype(int)), 12)
    if not 1 <= 1970 + year <= 9999:
        return f"{1970 + year}" if form == "%Y" else f"{1970 + year}-{month + 1:02}"
    return time.item().strftime(form)
