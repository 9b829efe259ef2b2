"""The functions behind `tsdash.__all__`."""

import os
from typing import Any

import pandas as pd

from tsdash import limits
from tsdash.data.calendar import frequency
from tsdash.data.series import as_series
from tsdash.data.table import file_content, parse_table
from tsdash.errors import InputError, one_of, whole_number
from tsdash.fitted import Fit
from tsdash.fitter import Fitter
from tsdash.identify.transform import Transform
from tsdash.model_text import parse_model
from tsdash.sample import prepare
from tsdash.select.criteria import CRITERIA
from tsdash.select.grid import Grid, arima_specs, fill_grid, garch_specs
from tsdash.spec import Differencing, Spec

FAMILIES = ("arima", "garch")
METHODS = ("ml",)


def read(path: str | os.PathLike[str], column: str | None = None) -> pd.Series:
    """One column of a CSV file, on its calendar. Name the column if there are several."""
    return parse_table(file_content(path)).series(column)


def read_table(path: str | os.PathLike[str]) -> pd.DataFrame:
    """Every column of numbers in a CSV file, on its calendar."""
    table = parse_table(file_content(path))
    if table.faults:
        raise InputError(next(iter(table.faults.values())), "column")
    return table.frame


def fit(
    y: Any,
    model: str,
    *,
    method: str = "ml",
    transform: str | float | None = None,
    constant: str | None = None,
) -> Fit:
    """Fit `model`, such as "ARMA(1,1)" or "GARCH(1,1)", to a Series, array or list.

    method: "ml", maximum likelihood.
    transform: None, "log" or a Box-Cox lambda.
    constant: "estimate" (the mean, or the drift after one difference), "none", or "sample"
        (subtract the sample mean and do not count it). By default it is estimated only when
        nothing is differenced.
    """
    one_of("method", method, METHODS)
    series = as_series(y)
    spec = parse_model(model, frequency(series.index)[1])
    sample = prepare(series, Transform.parse(transform), spec.differencing)
    return Fitter(sample, constant).fit(spec)


def grid(
    y: Any,
    max_p: int = 5,
    max_q: int = 5,
    d: int = 0,
    *,
    P: int = 0,
    D: int = 0,
    Q: int = 0,
    period: int | None = None,
    family: str = "arima",
    criterion: str = "aicc",
    transform: str | float | None = None,
    constant: str | None = None,
) -> Grid:
    """Fit every order up to (max_p, max_q), and compare.

    P, D, Q, period: a seasonal part that all models share; the period defaults to the calendar's.
    family: "arima", or "garch" for p lagged shocks (from 1) and q lagged variances.
    criterion: "aic", "aicc" or "bic", by which `best` is chosen.
    transform, constant: as for `fit`.
    """
    is_garch = one_of("family", family, FAMILIES) == "garch"
    criterion = one_of("criterion", criterion, CRITERIA)
    max_p = whole_number("max_p", max_p, int(is_garch), limits.MAX_GRID_ORDER)
    max_q = whole_number("max_q", max_q, 0, limits.MAX_GRID_ORDER)
    if is_garch and (P or Q):
        raise InputError("A GARCH grid has no seasonal AR or MA terms: leave P and Q at 0.")
    series = as_series(y)
    period = frequency(series.index)[1] if period is None else period
    base = Spec(P=P, Q=Q, differencing=Differencing(d, D, period))
    sample = prepare(series, Transform.parse(transform), base.differencing)
    specs = (garch_specs if is_garch else arima_specs)(base, max_p, max_q)
    return fill_grid(Fitter(sample, constant), specs, criterion)
