"""Keeps the weekdays of a business-daily series in step, where they differ from each other."""

import pandas as pd
from scipy import special

from tsdash.data.schedule import Schedule, schedule_of

_LEVEL, _FEWEST_WEEKS = 1e-4, 3


def with_weekdays_in_step(series: pd.Series) -> pd.Series:
    """The series on every working day and no other, if it has a weekday pattern; else as it is.

    A seasonal model counts steps, so each skipped holiday would move the pattern by a day.
    """
    schedule = schedule_of(series.index)
    if not (schedule and schedule.is_daily):
        return series
    days = schedule.spanning(series.index)
    if len(days) == len(series) and days.equals(series.index):
        return series
    even = series.reindex(days)
    return even if _has_pattern(even, schedule) else series


def _has_pattern(series: pd.Series, schedule: Schedule) -> bool:
    """Whether the weekday explains the departures from a centred week's mean.

    It must explain half of their variance, or a tenth of that of their ranks, with p < 0.0001 for
    F = (R² / (k - 1)) / ((1 - R²) / (n - k)) on k weekdays.
    """
    k = schedule.days
    departures = (series - series.interpolate().rolling(k, center=True).mean()).dropna()
    n = len(departures)
    if n < _FEWEST_WEEKS * k or departures.nunique() < 2:
        return False
    for values, least in ((departures, 0.5), (departures.rank(), 0.1)):
        means = values.groupby(values.index.day_of_week).transform("mean")
        share = min(means.var() / values.var(), 0.999)
        ratio = share / (k - 1) / ((1 - share) / (n - k))
        if share >= least and special.fdtrc(k - 1, n - k, ratio) < _LEVEL:
            return True
    return False
