"""Realized volatility: sums of squared returns within each day, or within each month."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted
from tsdash.data.calendar import frequency
from tsdash.data.series import place
from tsdash.data.sessions import is_intraday, session_days
from tsdash.numerics.compiler import Floats

_SECONDS = {"s": 1, "min": 60, "h": 3600}
_SIGNATURE_MINUTES = (1 / 60, 1 / 12, 1 / 4, 1 / 2, 1, 2, 3, 5, 10, 15, 20, 30, 60, 120)
_STEPS_A_MONTH = 21


@dataclass(frozen=True, eq=False, repr=False)
class Realized:
    """The result of `tsdash.realized`. A period is a day for intraday prices, or else a month."""

    steps: pd.DataFrame  # the log returns that are summed, by the period that each belongs to
    daily: pd.DataFrame  # log returns; for intraday prices, from the open to the close
    periods: pd.Index  # of each daily return
    prices: pd.DataFrame | None = None  # if intraday
    overnight: pd.DataFrame | None = None  # from the last close to the open, if intraday

    @property
    def unit(self) -> str:
        return "month" if self.prices is None else "day"

    @cached_property
    def variance(self) -> pd.DataFrame:
        """The realized variance RV = sum r^2 over each period, for each asset."""
        return _sums(self.steps**2)

    @property
    def volatility(self) -> pd.DataFrame:
        return np.sqrt(self.variance)

    @cached_property
    def returns(self) -> pd.DataFrame:
        """The log return over each period, for each asset."""
        return _sums(self.steps)

    @property
    def standardized(self) -> pd.DataFrame:
        """Each period's return over its realized volatility."""
        return self.returns / self.volatility.where(self.variance > 0)

    @cached_property
    def covariance(self) -> pd.DataFrame:
        """The realized covariance sum r r', with a row for each period and asset."""
        rows = {
            name: _sums(self.steps.mul(column.to_numpy(), axis=0))
            for name, column in self.steps.items()
        }
        stacked = pd.concat(rows, names=["asset"]).swaplevel()
        return stacked.reindex(
            pd.MultiIndex.from_product([self.variance.index, list(rows)], names=stacked.index.names)
        )

    @property
    def correlation(self) -> pd.DataFrame:
        sds = self.volatility.where(self.variance > 0).to_numpy()
        return self.covariance / (sds[:, :, None] * sds[:, None]).reshape(self.covariance.shape)

    @cached_property
    def mean_covariance(self) -> pd.DataFrame:
        return self.covariance.groupby("asset", sort=False).mean()

    @property
    def mean_correlation(self) -> pd.DataFrame:
        """The correlation matrix of the average realized covariance."""
        average = self.mean_covariance
        sds = np.sqrt(np.diag(average))
        return average / np.where(sds * sds[:, None] > 0, sds * sds[:, None], np.nan)

    @property
    def overnight_share(self) -> pd.Series:
        """The share of each asset's close-to-close variance that arises overnight."""
        nights = 0 if self.overnight is None else (self.overnight**2).mean()
        return nights / (nights + self.variance.mean())

    @cached_property
    def signature(self) -> pd.DataFrame:
        """The volatility signature: the root of the mean RV by sampling interval, in minutes."""
        if self.prices is None:
            raise InputError("A signature plot needs intraday prices: bring some.")
        times, minute = self.prices.index.unique().to_series(), pd.Timedelta(minutes=1)
        spacing = times.diff().median() / minute
        session = times.groupby(session_days(times.index)).agg(np.ptp).median() / minute
        usable = [m for m in _SIGNATURE_MINUTES if spacing < m <= session / 3]
        rows = {
            m: _sums(_sampled(self.prices, round(60 * m) or 1) ** 2).mean() ** 0.5
            for m in [spacing, *usable]
        }
        return pd.DataFrame(rows).T.rename_axis("minutes")

    def __repr__(self) -> str:
        return f"<realized volatility of {len(self.variance):,} {self.unit}s>"


def measure(
    frame: pd.DataFrame, interval: object = "5min", are_returns: bool | None = None
) -> Realized:
    """The realized measures of the columns of `frame`, which must be in time order.

    By default the columns are taken as returns if any value is negative, and else as prices.
    """
    seconds = interval_seconds(interval)
    are_returns = bool((frame < 0).any(axis=None)) if are_returns is None else are_returns
    if is_intraday(frame.index):
        if are_returns:
            raise InputError("Intraday values must be prices, not returns: bring the prices.")
        logs = _logs(frame).groupby(session_days(frame.index))
        opens, closes = logs.first(), logs.last()
        steps = _sampled(frame, seconds)
        daily = _sums(steps)
        return Realized(steps, daily, daily.index, frame, opens - closes.shift())
    calendar = frequency(frame.index)[0]
    if calendar not in ("daily", "business-daily", "undated"):
        raise InputError(
            f"Realized volatility needs daily or intraday values, and these are {calendar}: "
            "choose another series.",
            "realized",
        )
    daily = frame if are_returns else _logs(frame).ffill().diff().where(frame.notna()).iloc[1:]
    months = pd.Index(np.arange(len(daily)) // _STEPS_A_MONTH + 1, name="month")
    if calendar != "undated":
        months = (
            daily.index.tz_localize(None).to_period("M")
            if isinstance(daily.index, pd.DatetimeIndex)
            else daily.index.asfreq("M")
        )
    counts = months.value_counts()
    if len(counts) < 3:
        raise InputError("Monthly volatility needs three months of values: bring more.", "realized")
    stubs = [month for month in months[[0, -1]] if counts[month] < 0.75 * counts.median()]
    whole = ~months.isin(stubs)  # a part month at either end would look calm
    months = months[whole].rename("month")
    return Realized(daily[whole].set_axis(months), daily[whole], months)


def interval_seconds(interval: object) -> int:
    found = re.fullmatch(r"([1-9][0-9]{0,4}) ?(s|min|h)", str(interval).strip().lower())
    if not found:
        raise InputError(
            f"The interval cannot be {quoted(interval)}: write it like 30s, 5min or 1h.", "interval"
        )
    return int(found[1]) * _SECONDS[found[2]]


def _logs(prices: pd.DataFrame) -> pd.DataFrame:
    for row, column in np.argwhere(prices.to_numpy() <= 0):
        raise InputError(
            f"A price must be above zero, but {quoted(prices.columns[column])} is "
            f"{prices.iat[row, column]:g} at {place(prices.index, row)}: correct it or "
            "leave it blank.",
            "realized",
        )
    return np.log(prices)


def _sampled(prices: pd.DataFrame, seconds: int) -> pd.DataFrame:
    """Intraday log returns at an interval of `seconds`, by previous-tick sampling.

    The open and the close are always sampled, and no return spans a night.
    """
    days = session_days(prices.index).rename("day")
    logs = _logs(prices).set_axis(days).groupby("day").ffill().groupby("day").bfill()
    times = pd.Series(prices.index, days)
    elapsed: Floats = (
        (times - times.groupby("day").transform("first")).dt.total_seconds().to_numpy()
    )
    slots, opens = np.ceil(elapsed / seconds), np.append(True, days[1:] != days[:-1])
    kept = opens | np.append(opens[1:] | (slots[1:] != slots[:-1]), True)
    return logs[kept].groupby("day").diff()


def _sums(steps: pd.DataFrame) -> pd.DataFrame:
    return steps.groupby(level=0).sum(min_count=1)
