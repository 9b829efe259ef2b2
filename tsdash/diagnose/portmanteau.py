"""Tests that autocorrelations are jointly zero."""

import numpy as np
import pandas as pd
from scipy import special

from tsdash.identify.correlogram import Correlogram


def ljung_box(correlogram: Correlogram, fitted: int = 0) -> pd.DataFrame:
    """statistic, df and pvalue for each lag h: Q = n (n + 2) sum_(k<=h) r_k^2 / (n - k).

    Q is chi-squared with h - `fitted` degrees of freedom, and has no p-value unless they are
    positive. With gaps, r_k rests on m_k pairs and its weight is (n + 2)(m_k + k)^2 / (n m_k),
    which is the same when m_k = n - k. On squared residuals this is McLeod and Li's test.
    """
    n, pairs, lags = correlogram.nobs, correlogram.pairs, correlogram.lags
    exists = ~np.isnan(correlogram.acf)
    weights = (n + 2) / n * (pairs + lags) ** 2 / np.maximum(pairs, 1)
    statistic = np.nancumsum(weights * correlogram.acf**2)
    df = np.cumsum(exists) - fitted
    pvalue = np.where(df > 0, special.chdtrc(np.maximum(df, 1), statistic), np.nan)
    return pd.DataFrame({"statistic": statistic, "df": df, "pvalue": pvalue}, index=lags)
