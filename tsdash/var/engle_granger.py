"""Engle and Granger's two-step test of cointegration."""

import math

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.stats.unit_root_pvalues import MOST_ENGLE_GRANGER_SERIES, engle_granger_pvalue
from tsdash.var.system import System

_FEWEST_ROWS, _MOST_LAGS = 20, 40


def engle_granger(system: System) -> pd.DataFrame:
    """The statistic, its lags and the pvalue, with each series in turn explained by the others.

    The statistic is the t of the last level in a Dickey-Fuller regression of the residuals, with no
    constant and with the lags that AIC picks up to 12 (n / 100)^(1/4), or 40. The first step
    has a constant, and a linear trend if the system has a trend.
    """
    values, count = system.values, len(system.names)
    rows, has_trend = system.rows_for(0), bool(system.options.terms.trend)
    if count > MOST_ENGLE_GRANGER_SERIES or len(system.rows_for(1)) < _FEWEST_ROWS:
        raise InputError(
            f"Engle and Granger's test takes up to {MOST_ENGLE_GRANGER_SERIES} series of at least "
            f"{_FEWEST_ROWS} rows: use Johansen's."
        )
    scaled = (values - values[rows].mean(axis=0)) / values[rows].std(axis=0)
    fixed = np.vander(np.linspace(-1, 1, len(values)), 1 + has_trend)
    most = min(math.ceil(12 * (len(rows) / 100) ** 0.25), len(rows) // 2 - 2, _MOST_LAGS)
    while len(system.rows_for(most + 1)) < 2 * most + 3:  # gaps leave few long runs
        most -= 1
    found = []
    for j in range(count):
        terms = np.hstack([fixed, np.delete(scaled, j, axis=1)])
        errors = scaled[:, j] - terms @ np.linalg.lstsq(terms[rows], scaled[rows, j])[0]
        lags = _lags_by_aic(_columns(errors, system.rows_for(most + 1), most))
        statistic = _t_of_level(_columns(errors, system.rows_for(lags + 1), lags))
        found.append((statistic, lags, engle_granger_pvalue(statistic, has_trend, count)))
    index = pd.Index(system.names, name="explained")
    return pd.DataFrame(found, index, ["statistic", "lags", "pvalue"])


def _columns(errors: Floats, rows: np.ndarray, lags: int) -> Floats:
    """The last level, the lagged changes, and the change that they explain."""
    changes = np.diff(errors, prepend=np.nan)
    lagged = (changes[rows - k] for k in range(1, lags + 1))
    return np.array([errors[rows - 1], *lagged, changes[rows]]).T


def _lags_by_aic(columns: Floats) -> int:
    """One QR factor holds the residual sum of squares at every number of lags."""
    last = np.asarray(np.linalg.qr(columns, mode="r"))[:, -1]
    left = np.cumsum(last[::-1] ** 2)[::-1][1:]
    return int(np.argmin(len(columns) * np.log(left + 1e-300) + 2 * np.arange(len(left))))


def _t_of_level(columns: Floats) -> float:
    count = columns.shape[1] - 1
    ordered = columns[:, [*range(1, count), 0, count]]
    (own, cross), (_, rest) = np.asarray(np.linalg.qr(ordered, mode="r"))[-2:, -2:]
    return math.copysign(1, own) * cross / max(abs(rest), 1e-300) * math.sqrt(len(columns) - count)
