"""The functions behind `tsdash.__all__`."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypedDict, Unpack

import pandas as pd

from tsdash import limits
from tsdash.data.calendar import frequency
from tsdash.data.dialect import Dialect, FileOptions
from tsdash.data.series import as_columns, as_series, beside
from tsdash.data.sessions import is_intraday
from tsdash.data.table import read_file
from tsdash.errors import InputError, one_of, whole_number
from tsdash.fitted import Fit
from tsdash.fitter import Fitter
from tsdash.identify.transform import Transform
from tsdash.method import DRAWS, Method
from tsdash.model_text import parse_model, var_order
from tsdash.numerics.cores import workers
from tsdash.numerics.work import finish
from tsdash.process import Process
from tsdash.recipe import Recipe
from tsdash.regressors import Terms
from tsdash.sample import Preparation, prepare
from tsdash.select.auto import Auto
from tsdash.select.backtest import Backtest, Plan, backtesting
from tsdash.select.criteria import CRITERIA
from tsdash.select.grid import Grid, arima_specs, family_specs, fill_grid, garch_specs
from tsdash.select.risk import RiskBacktest, backtesting_risk
from tsdash.spec import FAMILIES, Differencing, Garch, Spec
from tsdash.var.fit import VarFit
from tsdash.var.inputs import system_of
from tsdash.var.least_squares import Regression
from tsdash.volatility.realized import Realized, measure
from tsdash.words import distinct

GRIDS = ("arima", "seasonal", *FAMILIES, "volatility")


class SeriesOptions(TypedDict, total=False):
    """The keywords that `fit`, `grid` and `auto` share."""

    transform: Any  # "log", a lambda, "box-cox", "log-return", "percent-change"
    period: int | None  # of the season; by default the calendar's
    trend: int  # the degree of a polynomial in time
    dummies: bool  # one for each season
    fourier: int  # pairs of sines and cosines
    cycle: float | None  # their period, if it is not the season's
    regressors: Any  # other columns; rows past the end of the series are their future values
    window: int  # of a centred moving average to remove


def read(
    path: str | os.PathLike[str], column: str | None = None, **options: Unpack[FileOptions]
) -> pd.Series:
    """One series of a text file or a workbook, on its calendar. Name it if there are several.

    The `options` overrule what the reader would decide, or answer what it has to ask: sheet,
    encoding, separator, decimal, header, last_row, layout, time, id, dates, century, holidays,
    strays and codes. `calendar` and `aggregate` ("sum", "mean" or "last") make the series coarser.
    """
    return read_file(path, Dialect(**options), column).series(column)


def read_table(path: str | os.PathLike[str], **options: Unpack[FileOptions]) -> pd.DataFrame:
    """Every series of a file, on one calendar. The `options` are those of `read`.

    A table of years against months keeps its columns, unless layout is "seasons".
    """
    dialect = Dialect(**options)
    table = read_file(path, dialect)
    if table.findings.decided["layout"] == "seasons" and not dialect.layout:
        table = read_file(path, replace(dialect, layout="columns"))
    return table.together(table.columns)


def fit(
    y: Any,
    model: str,
    *,
    method: str = "ml",
    m: int | None = None,
    draws: int = DRAWS,
    seed: int = 0,
    constant: str | None = None,
    d: Any = 0,
    D: Any = 0,
    **options: Unpack[SeriesOptions],
) -> Any:
    """Fit `model`, such as "ARMA(1,1)" or "GARCH(1,1)", to a Series, array or list: a `Fit`.

    "VAR(2)" takes a DataFrame and gives a `VarFit`. It alone takes its differences as `d` and `D`;
    these and `transform` may be dicts by column.

    method: "ml", "css", "backcast", "least-squares", "yule-walker", "yule-walker-overidentified",
        "burg", "innovations", "hannan-rissanen" or "moments"; `m` is how many lags it draws on.
        For "SV", "mcmc" (the default, with `draws` and `seed`) or "quasi-ml".
    constant: "estimate" (the mean, or the drift after one difference), "none", or "sample"
        (subtract the sample mean and do not count it). By default it is estimated only when
        nothing is differenced.
    """
    estimator = Method(method, m, draws, seed)
    if (order := var_order(model)) is not None:
        one_of("method", method, ("ml", "least-squares"))
        return VarFit(Regression(system_of(y, constant, d, D, **options), order))
    if d or D:
        raise InputError("Only a VAR takes d and D: put them in the model, like ARIMA(1,1,0).")
    series, period, preparation, others = _inputs(y, **options)
    return Recipe(parse_model(model, period), preparation, constant, estimator).fit(series, others)


def grid(
    y: Any,
    max_p: int = 5,
    max_q: int = 5,
    d: int = 0,
    *,
    P: int = 0,
    D: int = 0,
    Q: int = 0,
    family: str = "arima",
    p: int = 0,
    q: int = 0,
    max_P: int = 2,
    max_Q: int = 2,
    errors: str = "normal",
    criterion: str = "aicc",
    constant: str | None = None,
    threads: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Grid:
    """Fit every pair of orders, and compare.

    family: "arima", every p and q at the given P and Q; "seasonal", every P and Q at the given p
        and q; "garch", "igarch", "gjr" or "egarch", every number of lagged shocks and variances
        with the given `errors`; or "volatility", all four at orders (1,1) with every law. For
        these last, p, q, P and Q are the orders of the mean.
    criterion: "aic", "aicc", "bic" or "hq", by which `best` is chosen.
    threads: by default one for each core. The results do not depend on it.
    """
    family, criterion = one_of("family", family, GRIDS), one_of("criterion", criterion, CRITERIA)
    unused = {"arima": p or q or errors != "normal", "seasonal": P or Q or errors != "normal"}
    if unused.get(family):
        names = "p, q" if family == "arima" else "P, Q"
        raise InputError(
            f"A grid of the family {family} takes no {names} or errors: leave them out."
        )
    series, period, preparation, others = _inputs(y, **options)
    base = Spec(p, q, P, Q, Differencing(d, D, period))
    axes: Sequence[str] = "pq"
    if family == "seasonal":
        max_P = whole_number("max_P", max_P, 0, limits.MAX_SEASONAL_ORDER)
        max_Q = whole_number("max_Q", max_Q, 0, limits.MAX_SEASONAL_ORDER)
        specs, axes = arima_specs(base, max_P, max_Q, "PQ"), "PQ"
    elif family == "volatility":
        specs, axes = family_specs(base), ("family", "errors")
    else:
        max_p = whole_number("max_p", max_p, int(family != "arima"), limits.MAX_GRID_ORDER)
        least_q = FAMILIES[family].least_q if family in FAMILIES else 0
        max_q = whole_number("max_q", max_q, least_q, limits.MAX_GRID_ORDER)
        if family == "arima":
            specs = arima_specs(base, max_p, max_q)
        else:
            specs = garch_specs(replace(base, variance=Garch(1, 1, family, errors)), max_p, max_q)
    sample = prepare(series, preparation, base.differencing, others)
    return fill_grid(
        Fitter(sample, constant),
        specs,
        criterion,
        axes,
        threads=min(workers("threads", threads), len(specs)),
    )


def auto(
    y: Any,
    period: int | None = None,
    *,
    d: int | None = None,
    D: int | None = None,
    criterion: str = "aicc",
    **options: Any,
) -> Fit:
    """Choose d and D unless they are given, then the constant and the orders.

    The result's `search` has the `decisions`, a `table` of what was tried, and the `reason`.
    `options` are the `SeriesOptions`.
    """
    criterion = one_of("criterion", criterion, CRITERIA)
    series, period, preparation, others = _inputs(y, period=period, **options)
    Differencing(0 if d is None else d, 0 if D is None else D, period)  # checks them
    return Auto(preparation, period, d, D, criterion).fit(series, others)


def backtest(
    fits: Fit | Iterable[Fit],
    horizon: int = 12,
    origins: int | None = None,
    *,
    intervals: str = "gaussian",
    known_regressors: bool = False,
    seed: int = 0,
) -> Backtest:
    """Make each fit again at earlier origins, and score its forecasts beside naive ones.

    A suggested lambda is chosen anew at each origin, and so is a model that came from `auto`.
    origins: how many, a step apart; 1 holds out the last `horizon` values.
    known_regressors: use their real values after an origin, in place of their last known ones.
    """
    given = list(fits) if isinstance(fits, Iterable) else [fits]
    if any(isinstance(entry, VarFit) for entry in given):
        raise InputError("A VAR has a backtest for each of its series: call its backtest method.")
    if not given or not all(isinstance(entry, Fit) for entry in given):
        raise InputError("A backtest needs fits: pass results of tsdash.fit or tsdash.auto.")
    series = given[0].sample.history
    if not all(entry.sample.history.dropna().equals(series.dropna()) for entry in given):
        raise InputError("The fits are of different series: backtest one series at a time.")
    recipes = [Recipe.of(entry) for entry in given]
    names = distinct(
        ", ".join(["Auto", *recipe.preparation.titles]) if entry.search else recipe.title
        for entry, recipe in zip(given, recipes, strict=True)
    )
    plan = Plan(horizon, origins, intervals, bool(known_regressors), seed)
    forecasters = {
        name: partial(
            plan.forecasting,
            entry.search.again if entry.search else recipe.for_refits.fit,
            entry.sample.regressors.others,
        )
        for name, entry, recipe in zip(names, given, recipes, strict=True)
    }
    period = max(entry.spec.differencing.period for entry in given)
    return finish(backtesting(series, forecasters, period, plan))


def backtest_risk(
    fit: Fit, level: float = 99, days: int | None = None, refit_every: int | None = None
) -> RiskBacktest:
    """Test a volatility model's one-step Value at Risk on the last `days` returns, out of sample.

    By default these are 1,000, or half of the series; the model is fitted again 20 times (SV, 4).
    """
    return finish(backtesting_risk(fit, level, days, refit_every))


def realized(prices: Any, interval: str = "5min", *, returns: bool | None = None) -> Realized:
    """Daily realized variance from intraday prices, or monthly from daily values.

    prices: a Series, or a DataFrame with a column for each asset.
    interval: at which intraday prices are sampled, such as "30s", "5min" or "1h".
    returns: whether daily values are returns already; by default, if any is negative.
    """
    frame = as_columns(prices)
    if is_intraday(frame.index):
        return measure(frame.sort_index(kind="stable"), interval, returns)
    return measure(
        pd.DataFrame({name: as_series(frame[name]) for name in frame}), interval, returns
    )


def simulate(
    model: str,
    params: Any = None,
    n: int = 500,
    *,
    seed: int = 0,
    sigma2: float = 1.0,
    errors: str | None = None,
) -> pd.Series:
    """n values of a `Process`, such as simulate("AR(1)", {"ar1": 0.7}), from its stationary law."""
    return Process(model, params, sigma2=sigma2, errors=errors).simulate(n, seed)


def _inputs(
    y: Any,
    transform: str | float | None = None,
    period: int | None = None,
    trend: int = 0,
    dummies: bool = False,
    fourier: int = 0,
    cycle: float | None = None,
    regressors: Any = None,
    window: int = 0,
) -> tuple[pd.Series, int, Preparation, pd.DataFrame | None]:
    series = as_series(y)
    period = frequency(series.index)[1] if period is None else Differencing(period=period).period
    others = None if regressors is None else beside(regressors, y)
    terms = Terms(trend, bool(dummies), fourier, cycle, () if others is None else tuple(others))
    return series, period, Preparation(Transform.parse(transform), window, terms), others
