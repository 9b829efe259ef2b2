"""Keeps the weekdays of a business-daily series in step, where they differ from each other."""

import numpy as np
import pandas as pd
from scipy import special

from tsdash.data.schedule import Schedule, schedule_of

_LEVEL, _LEAST_SHARE, _FEWEST_WEEKS = 1e-4, 0.1, 3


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
    """Whether the weekday explains a tenth of the ranks of the departures from a week's mean.

    F = (R² / (k - 1)) / ((1 - R²) / (n - k)) for k weekdays must also have p < 0.0001.
    """
    k = schedule.days
    level = series.interpolate().rolling(k, center=True).mean()
    ranks = (series - level).dropna().rank()
    n = len(ranks)
    if n < _FEWEST_WEEKS * k or ranks.nunique() < 2:
        return False
    share = min(ranks.groupby(ranks.index.day_of_week).transform("mean").var() / ranks.var(), 0.999)
    pvalue = special.fdtrc(k - 1, n - k, share / (k - 1) / ((1 - share) / (n - k)))
    return bool(share >= _LEAST_SHARE and np.less(pvalue, _LEVEL))
