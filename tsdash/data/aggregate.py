"""A file's series on its calendar, or on a coarser one."""

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import counted
from tsdash.data.calendar import (
    Uneven,
    days_per_week,
    frequency,
    on_calendar,
    with_all_working_days,
)
from tsdash.data.clock_changes import repeated_hours
from tsdash.data.dialect import CALENDARS, CHOICES, NONE, Dialect, Question
from tsdash.data.schedule import schedule_of
from tsdash.data.sessions import is_intraday

_FREQUENCIES = dict(zip(CALENDARS, ("Y", "Q", "M", "W", "D", "h"), strict=True))
_FULL_ENOUGH = 0.8  # the share of periods that have a value


def regularised(series: pd.Series, dialect: Dialect) -> tuple[pd.Series, list[str]]:
    """Sort a series onto a regular calendar, aggregating if asked; also return notes on how."""
    index, notes = series.index, []
    if len(index) > 1 and not index.is_monotonic_increasing:
        newest_first = index[0] > index[-1]
        notes.append("newest first" if newest_first else "sorted by date")
        series = series.iloc[:: -1 if newest_first else 1].sort_index(kind="stable")
    if not dialect.aggregate and (nights := repeated_hours(series.index)):
        series = series.groupby(level=0).mean()
        notes.append(f"the mean in {counted(nights, 'hour')} that a clock change repeats")
    try:
        regular = on_calendar(series)
        if schedule_of(regular.index) and (
            closed := series[series.isna()].index.difference(regular.index).size
        ):
            notes.append(f"{counted(closed, 'empty row')} at closed times left out")
        regular = _with_holidays(regular, dialect, notes)
    except Uneven as uneven:
        if is_intraday(index) and not (dialect.calendar or dialect.aggregate) and _is_ticks(series):
            return series, notes  # realized volatility needs no even calendar
        if not dialect.aggregate:
            raise _how(dialect.calendar, uneven.cause) from None
        return _evened(series, dialect, notes), notes
    if dialect.calendar and dialect.calendar != frequency(regular.index)[0]:
        return _coarser(regular, dialect, notes), notes
    return regular, notes


def _how(calendar: str | None, fault: str = "") -> Question:
    """The question of how to aggregate the values that share a period."""
    if calendar:
        return Question(
            f"Several values make each {calendar} one", "aggregate", CHOICES["aggregate"]
        )
    answers = {how: f"aggregate by {words}" for how, words in CHOICES["aggregate"].items()}
    return Question(fault, "aggregate", answers, "correct the dates")


def _is_ticks(series: pd.Series) -> bool:
    """Whether the times are irregular ticks, and not an even series with a few repeats."""
    try:
        return on_calendar(series[~series.index.duplicated()]).isna().mean() > 0.1
    except Uneven:
        return True


def _with_holidays(series: pd.Series, dialect: Dialect, notes: list[str]) -> pd.Series:
    schedule = schedule_of(series.index)
    if not schedule or schedule.days == 7:
        return series
    if strays := int((~schedule.is_open(series.index)).sum()):
        notes.append(f"{counted(strays, 'value')} outside the working week kept")
    weekdays = with_all_working_days(series)
    if dialect.holidays == NONE:
        return weekdays
    if dialect.holidays == "blank" and series.count() > 2:
        series = on_calendar(series.dropna())
        weekdays = with_all_working_days(series)
    if holidays := (len(weekdays) - len(series)) // len(schedule.clocks):
        notes.append(f"{counted(holidays, 'holiday')} skipped")
    return series


def _combined(series: pd.Series, keys: pd.Index, how: str) -> pd.Series:
    groups = series.set_axis(keys).groupby(level=0)
    return groups.sum(min_count=1) if how == "sum" else groups.agg(how)


def _evened(series: pd.Series, dialect: Dialect, notes: list[str]) -> pd.Series:
    """Aggregate repeated dates; if they are still uneven, use the finest calendar they fill."""
    how, calendar = str(dialect.aggregate), dialect.calendar
    if not calendar:
        try:
            combined = on_calendar(_combined(series, series.index, how))
        except Uneven as uneven:
            if not isinstance(series.index, pd.DatetimeIndex):
                raise Question(
                    uneven.cause, "time", {NONE: "take the rows as equal steps"}
                ) from None
            calendar = _finest_calendar(series.index)
        else:
            notes.append(f"the {CHOICES['aggregate'][how]} at each repeated date")
            return _with_holidays(combined, dialect, notes)
    periods = _periods(series.index, calendar)
    notes.append(f"{calendar} {CHOICES['aggregate'][how]}s")
    return _dated(_combined(series, periods, how), calendar)


def _finest_calendar(index: pd.DatetimeIndex) -> str:
    for calendar in reversed(CALENDARS):
        ticks = _periods(index, calendar).asi8
        length = ticks[-1] - ticks[0] + 1
        if calendar == "daily":
            length *= days_per_week(index.normalize().unique()) / 7
        if len(np.unique(ticks)) >= _FULL_ENOUGH * length:
            break
    return calendar


def _periods(index: pd.Index, calendar: str) -> pd.PeriodIndex:
    if not isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        raise InputError(
            "A series without dates has no calendar to change: leave it out.", "calendar"
        )
    starts = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
    return starts.to_period(_FREQUENCIES[calendar])


def _dated(series: pd.Series, calendar: str) -> pd.Series:
    """Reindex a series of periods on the calendar's usual index. A week is dated by its Monday."""
    first, last = series.index[[0, -1]]
    if last.ordinal - first.ordinal > limits.MAX_ROWS:
        raise InputError(
            f"The dates span too many {calendar} steps: choose a coarser calendar.", "calendar"
        )
    full = series.reindex(pd.period_range(first, last, name=series.index.name))
    if calendar in ("yearly", "quarterly", "monthly"):
        return full
    is_business = calendar == "daily" and schedule_of(series.index.to_timestamp())
    try:
        return on_calendar((series if is_business else full).to_timestamp())
    except Uneven:
        return on_calendar(full.to_timestamp())


def _coarser(series: pd.Series, dialect: Dialect, notes: list[str]) -> pd.Series:
    """Aggregate to a coarser calendar. A sum over an incomplete period is missing or left out."""
    calendar, index = str(dialect.calendar), series.index
    periods, own = _periods(index, calendar), frequency(index)[0]
    if periods.is_unique:
        raise InputError(
            f"The series is {own}, so it cannot be made {calendar}: choose a coarser calendar.",
            "calendar",
        )
    if not dialect.aggregate:
        raise _how(calendar)
    combined = _combined(series, periods, dialect.aggregate)
    notes.append(f"{calendar} {CHOICES['aggregate'][dialect.aggregate]}s of {own} values")
    if dialect.aggregate == "sum":
        combined = combined.mask(_combined(series.isna(), periods, "any"))
        beyond = _periods(pd.Index(_just_outside(index, calendar)), calendar)
        partial = combined.index.isin(beyond)
        if partial.any() and not partial.all():
            notes.append(f"{counted(int(partial.sum()), 'incomplete period')} left out")
            combined = combined[~partial]
    return _dated(combined, calendar)


def _just_outside(index: pd.Index, calendar: str) -> list[object]:
    """The times before and after the index, which show whether its end periods are whole."""
    schedule = schedule_of(index)
    if not schedule:
        step = index[1] - index[0]
        return [index[0] - step, index[-1] + step]
    if not schedule.is_daily:
        return [schedule.before(index), schedule.after(index, 1)[0]]
    # A period may start or end with a holiday or two.
    days = pd.offsets.CustomBusinessDay(
        2 if calendar == "weekly" else 3, weekmask=schedule.weekmask
    )
    return [index[0] - days, index[-1] + days]
