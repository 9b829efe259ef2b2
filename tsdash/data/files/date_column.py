"""Parses a column of written dates, settling their day-month order, century and time zone."""

import re

import numpy as np
import pandas as pd

from tsdash.base.errors import quoted
from tsdash.data.dialect import CHOICES, Dialect, Question
from tsdash.data.files.date_formats import Day, clock_of, day_of, month_of, split_clock
from tsdash.data.findings import Findings

_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9:.]+)?")
_YEAR_AND_NUMBER = re.compile(r"(?:FY ?)?([0-9]{4})([-/:–])([0-9]{1,4})")
_LATEST_SHORT_YEAR = 2044
_DAY = 86_400_000_000  # microseconds


def days_from(
    years: np.ndarray, months: np.ndarray | int, days: np.ndarray | int = 1
) -> np.ndarray:
    """Dates from arrays of their parts; NaT where a part is NaN, or there is no such day."""
    years, months, days = np.broadcast_arrays(years, months, days)
    is_real = (years >= 1) & (years <= 9999) & (months >= 1) & (months <= 12) & (abs(days) < 32)
    year, month, day = (np.where(is_real, part, 1).astype(int) for part in (years, months, days))
    starts = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
    dates = starts.astype("datetime64[D]") + (day - 1)
    is_real &= dates.astype("datetime64[M]") == starts
    return np.where(is_real, dates, np.datetime64("NaT")).astype("datetime64[us]")


def parse_dates(cells: np.ndarray, dialect: Dialect, findings: Findings) -> np.ndarray:
    """Parse a column of written dates and times. A cell that is not one becomes NaT."""
    lengths = set(map(len, cells))
    if len(lengths) == 1 and _ISO.fullmatch(cells[0]) and min(lengths) < 30:
        dates = pd.to_datetime(cells, format="ISO8601", errors="coerce", utc=True, cache=False)
        return dates.tz_localize(None).as_unit("us").to_numpy()
    parts = [split_clock(cell) for cell in cells]
    day_codes, day_texts = pd.factorize(np.array([day for day, _ in parts], object))
    clock_codes, clock_texts = pd.factorize(np.array([clock for _, clock in parts], object))
    days = _days(respelt(list(day_texts)), dialect, findings)[day_codes]
    clocks = np.array([clock_of(text) or (None, None) for text in clock_texts], float)[clock_codes]
    local = days + seconds(clocks[:, 0])
    # In 00:00-01:00 the second time is the end of a range, and no offset from UTC.
    if len(set(clocks[:200, 1][~np.isnan(clocks[:200, 1])])) > 6 or np.isnan(clocks[:, 1]).all():
        return local
    return _one_zone(local, local - seconds(np.nan_to_num(clocks[:, 1])), findings)


def seconds(counts: np.ndarray) -> np.ndarray:
    """Numbers of seconds as timedeltas."""
    return np.round(counts * 1e6).astype("timedelta64[us]")


def respelt(texts: list[str]) -> list[str]:
    """Rewrite forms that only a whole column settles: 2009/10 as a fiscal year, 2009:4 as Q4."""
    found = [match for text in texts if (match := _YEAR_AND_NUMBER.fullmatch(text))]
    if len(found) < 2:
        return texts
    if all(int(m[3]) in (int(m[1]) + 1, (int(m[1]) + 1) % 100) for m in found):
        return [_YEAR_AND_NUMBER.sub(r"\1", text) for text in texts]
    if {m[3] for m in found} == set("1234") and len({m[1] for m in found}) > 1:
        return [_YEAR_AND_NUMBER.sub(r"\1Q\3", text) for text in texts]
    return texts


def _days(texts: list[str], dialect: Dialect, findings: Findings) -> np.ndarray:
    found = [day_of(text) or Day(None, None, None) for text in texts]
    parts = np.array([[date or (np.nan,) * 3 for date in day] for day in found], float)
    readings = {
        order: days_from(_with_century(parts[:, at, 0], dialect), *parts[:, at, 1:].T)
        for at, order in enumerate(CHOICES["dates"])
    }
    order = "day-first"
    if ambiguous := [text for text, day in zip(texts, found, strict=True) if len(set(day)) > 1]:
        findings.decided["dates"] = ""
        order = dialect.dates or _order(readings, texts, ambiguous[0])
        findings.decide("dates", order)
    dates = readings[order]
    if (parts[:, :, 0] < 100).any() and not np.isnat(dates).all():
        _check_has_years(texts)
        first = np.nanmin(dates).astype("datetime64[Y]").astype(int) + 1970
        findings.decide("century", first // 100 * 100, f"two-digit years from {first}")
    return dates


def _with_century(years: np.ndarray, dialect: Dialect) -> np.ndarray:
    """Add the century to two-digit years: 99 runs on into 00, as late as is plausible."""
    short = years < 100
    if not short.any():
        return years
    running = np.unwrap(years[short], period=100)
    shift = (_LATEST_SHORT_YEAR - running.max()) // 100
    if dialect.century is not None:
        shift = dialect.century // 100 - running.min() // 100
    full = years.copy()
    full[short] = running + 100 * shift
    return full


def _check_has_years(texts: list[str]) -> None:
    """Raise `Question` if Jan-20, Jan-21, Jan-22 turn out to be days without a year."""
    months = [month_of(m[1]) for text in texts if (m := re.fullmatch(r"(\w+)\W+\d\d", text))]
    if len(set(months)) > 1 and np.mean(np.diff(np.array(months, float)) == 0) > 0.5:
        raise Question(
            f"Dates such as {quoted(texts[0])} have no year",
            "time",
            {"none": "take the rows as equal steps"},
            "add it",
        )


def _order(readings: dict[str, np.ndarray], texts: list[str], example: str) -> str:
    """Decide whether the dates are day first, month first or year first, or raise `Question`.

    01/02/2024 is settled by a day above 12, by one order giving the same day of each month in
    several years, or by dots, which only go with the day first.
    """
    counts = {order: int((~np.isnat(dates)).sum()) for order, dates in readings.items()}
    known = {order: pd.DatetimeIndex(dates).dropna() for order, dates in readings.items()}
    best = [order for order, count in counts.items() if count == max(counts.values())]

    def is_sorted(order: str) -> bool:
        return known[order].is_monotonic_increasing or known[order].is_monotonic_decreasing

    if "year-first" in best:
        others = best[:-1]
        if not others or (is_sorted("year-first") and not any(map(is_sorted, others))):
            return "year-first"
        best = others
    if len(best) == 1 or known[best[0]].equals(known[best[1]]) or "." in example:
        return best[0]
    monthly = [o for o in best if known[o].day.nunique() == 1 and known[o].year.nunique() > 1]
    if len(monthly) == 1:
        return monthly[0]
    differ = (readings[best[0]] != readings[best[1]]) & ~np.isnat(readings[best[0]])
    raise Question(
        f"Dates such as {quoted(texts[int(differ.argmax())])} could be day first or month first",
        "dates",
        {order: CHOICES["dates"][order] for order in best},
    )


def _one_zone(local: np.ndarray, universal: np.ndarray, findings: Findings) -> np.ndarray:
    """Choose UTC, which runs evenly through clock changes, or local time, which suits days."""
    known = ~np.isnat(local)
    ticks = [np.unique(times[known]).astype(np.int64) for times in (local, universal)]
    steps = [np.gcd.reduce(np.diff(each)) for each in ticks]
    if len(ticks[0]) == len(ticks[1]) and (steps[0] > steps[1] or not (ticks[0] % _DAY).any()):
        findings.tell("local times")
        return local
    findings.tell("times in UTC")
    if len(np.unique((local - universal)[known])) > 1:
        findings.local_times = np.array([universal[known], local[known]])
    return universal
