"""Ordinary least squares, and the lagged matrices that it is run on."""

import numpy as np

from tsdash.numerics.compiler import Floats


def lagged(values: Floats, lags: int) -> Floats:
    """The matrix of lags: column j holds x_(t-j-1), and NaN before the series starts."""
    padded = np.append(np.full(lags, np.nan), values)
    return np.lib.stride_tricks.sliding_window_view(padded, lags + 1)[:, :lags][:, ::-1]


def complete_rows(target: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """`target` and `columns` without the rows in which either has a missing value."""
    complete = np.isfinite(target) & np.isfinite(columns).all(axis=1)
    return target[complete], columns[complete]


def least_squares(target: Floats, columns: Floats) -> tuple[Floats, Floats]:
    """OLS of `target` on `columns`: the coefficients, and the residuals of the complete rows."""
    target, columns = complete_rows(target, columns)
    sizes = np.linalg.norm(columns, axis=0)
    sizes[sizes == 0] = 1
    coefficients = np.linalg.lstsq(columns / sizes, target, rcond=1e-12)[0] / sizes
    return coefficients, target - columns @ coefficients
