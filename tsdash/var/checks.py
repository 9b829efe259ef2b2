"""Tests of a fitted VAR, after Lütkepohl (2005), sections 3.6, 4.4 and 4.5."""

import numpy as np
import pandas as pd
from scipy import linalg, special

from tsdash.stats.hypotheses import chi_squared_tests
from tsdash.var.least_squares import Regression

ALL_OTHERS = "all others"


def residual_tests(fitted: Regression, lags: int) -> pd.DataFrame:
    """Multivariate portmanteau and normality tests, on the Cholesky-whitened residuals w.

    Portmanteau: n^2 sum_j |C_j|^2 / (n - j) over the autocovariances of w, with K^2 (h - p) degrees
    of freedom. Normality: n |mean w^3|^2 / 6 + n |mean w^4 - 3|^2 / 24, with K for each part.
    """
    n, count = fitted.nobs, fitted.count
    centred = fitted.residuals - fitted.residuals.mean(axis=0)
    white = linalg.solve_triangular(
        np.linalg.cholesky(centred.T @ centred / n), centred.T, lower=True
    ).T
    spaced = np.zeros((len(fitted.system.values), count))  # gaps keep their place
    spaced[fitted.rows] = white
    present = np.isin(np.arange(len(spaced)), fitted.rows)
    portmanteau = sum(
        ((spaced[j:].T @ spaced[:-j]) ** 2).sum() / max((present[j:] & present[:-j]).sum(), 1)
        for j in range(1, lags + 1)
    )
    skewness = n * ((white**3).mean(axis=0) ** 2).sum() / 6
    kurtosis = n * (((white**4).mean(axis=0) - 3) ** 2).sum() / 24
    statistics = {"portmanteau": portmanteau, "normality": skewness + kurtosis}
    statistics |= {"skewness": skewness, "kurtosis": kurtosis}
    table = chi_squared_tests(
        statistics, [max(count**2 * lags - fitted.lag_parameters, 0), 2 * count, count, count]
    )
    return table.assign(pvalue=table["pvalue"].where(table["df"] > 0))


def granger_tests(fitted: Regression, lags: int | None = None) -> pd.DataFrame:
    """Granger-causality F tests, for each cause and effect, of all lags or of the first few.

    F is Wald's statistic that all lags of the cause are zero, over the number of restrictions. Its
    denominator has K (n - m) degrees of freedom, for K series, n rows and m terms in an equation.
    """
    names, count, rows = fitted.system.names, fitted.count, {}
    for j, cause in enumerate(names):
        terms = np.arange(fitted.size_at(0) + j, fitted.size, count)[:lags]
        others = [i for i in range(count) if i != j]
        effects = {names[i]: [i] for i in others} | ({ALL_OTHERS: others} if count > 2 else {})
        for effect, equations in effects.items():
            block = fitted.coefficients[np.ix_(terms, np.array(equations))]
            left = np.linalg.solve(fitted.unscaled_covariance[np.ix_(terms, terms)], block)
            right = np.linalg.solve(fitted.covariance[np.ix_(equations, equations)], block.T).T
            f = (left * right).sum() / block.size if block.size else np.nan
            pvalue = special.fdtrc(block.size, count * (fitted.nobs - fitted.size), f)
            rows[cause, effect] = f, block.size, pvalue
    index = pd.MultiIndex.from_tuples(rows, names=["cause", "effect"])
    return pd.DataFrame(rows.values(), index, ["statistic", "df", "pvalue"])
