"""Engle and Granger's two-step test of cointegration."""

import math

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.stats.unit_root_pvalues import MOST_ENGLE_GRANGER_SERIES, engle_granger_pvalue
from tsdash.var.system import System

_FEWEST_ROWS = 20


def engle_granger(system: System) -> pd.DataFrame:
    """The statistic, its lags and the pvalue, with each series in turn explained by the others.

    The statistic is the t of the last level in a Dickey-Fuller regression of the residuals, with no
    constant and with the lags that AIC picks up to 12 (n / 100)^(1/4). The first step has a
    constant, and a linear trend if the system has a trend.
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
    most = min(math.ceil(12 * (len(rows) / 100) ** 0.25), len(rows) // 2 - 2)
    while len(system.rows_for(most + 1)) < 2 * most + 3:  # gaps leave few long runs
        most -= 1
    found = []
    for j in range(count):
        terms = np.hstack([fixed, np.delete(scaled, j, axis=1)])
        errors = scaled[:, j] - terms @ np.linalg.lstsq(terms[rows], scaled[rows, j])[0]
        common = system.rows_for(most + 1)
        lags = int(np.argmin([_regression(errors, common, k)[1] for k in range(most + 1)]))
        statistic = _regression(errors, system.rows_for(lags + 1), lags)[0]
        found.append((statistic, lags, engle_granger_pvalue(statistic, has_trend, count)))
    index = pd.Index(system.names, name="explained")
    return pd.DataFrame(found, index, ["statistic", "lags", "pvalue"])


def _regression(errors: Floats, rows: np.ndarray, lags: int) -> tuple[float, float]:
    """The t of the last level, and the AIC."""
    changes = np.diff(errors, prepend=np.nan)
    columns = [*(changes[rows - k] for k in range(1, lags + 1)), errors[rows - 1], changes[rows]]
    factor = np.asarray(np.linalg.qr(np.column_stack(columns), mode="r"))
    (own, cross), (_, rest) = factor[-2:, -2:]
    rest = max(abs(rest), 1e-300)
    t = math.copysign(1, own) * cross / rest * math.sqrt(len(rows) - lags - 1)
    return float(t), 2 * len(rows) * math.log(rest) + 2 * lags
