"""Tests that autocorrelations are jointly zero."""

import numpy as np
import pandas as pd
from scipy import special

from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import Correlogram


def ljung_box(correlogram: Correlogram, fitted: int = 0) -> pd.DataFrame:
    """The Ljung-Box test up to each lag h: Q = n (n + 2) sum_(k<=h) r_k^2 / (n - k).

    Q is chi-squared with h - `fitted` degrees of freedom, and has no p-value unless they are
    positive. With gaps, r_k rests on m_k pairs and its weight is (n + 2)(m_k + k)^2 / (n m_k),
    which is the same when m_k = n - k. On squared residuals this is McLeod and Li's test.
    """
    return _portmanteau(correlogram, correlogram.acf, _ljung_box_weights(correlogram), fitted)


def box_pierce(correlogram: Correlogram, fitted: int = 0) -> pd.DataFrame:
    """The Box-Pierce test up to each lag h: Q = n sum_(k<=h) r_k^2, with h - `fitted` df."""
    shrinkage = (correlogram.nobs - correlogram.lags) / (correlogram.nobs + 2)
    weights = _ljung_box_weights(correlogram) * shrinkage
    return _portmanteau(correlogram, correlogram.acf, weights, fitted)


def monti(correlogram: Correlogram, fitted: int = 0) -> pd.DataFrame:
    """Monti's test up to each lag: the Ljung-Box statistic of the partial autocorrelations."""
    return _portmanteau(correlogram, correlogram.pacf, _ljung_box_weights(correlogram), fitted)


def _ljung_box_weights(correlogram: Correlogram) -> Floats:
    n, pairs = correlogram.nobs, correlogram.pairs
    return (n + 2) / n * (pairs + correlogram.lags) ** 2 / np.maximum(pairs, 1)


def _portmanteau(
    correlogram: Correlogram, values: Floats, weights: Floats, fitted: int
) -> pd.DataFrame:
    statistic = np.nancumsum(weights * values**2)
    df = np.cumsum(~np.isnan(values)) - fitted
    pvalue = np.where(df > 0, special.chdtrc(np.maximum(df, 1), statistic), np.nan)
    return pd.DataFrame({"statistic": statistic, "df": df, "pvalue": pvalue}, correlogram.lags)
