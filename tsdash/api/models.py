"""The public functions that fit, compare and simulate models."""

from typing import Any, TypedDict, Unpack

import pandas as pd

from tsdash.api.inputs import series_and_regressors
from tsdash.base.errors import InputError, one_of
from tsdash.data.calendar import frequency
from tsdash.fitting import Fitter, family_of, grids, method_named, parse_model, parse_system
from tsdash.identification.event_search import UnderIdentifiedModel
from tsdash.identification.procedure import identifying
from tsdash.identification.settling import settling
from tsdash.identification.verdict import Identification
from tsdash.model.family import GridRequest
from tsdash.model.fit import Fit
from tsdash.model.method import DRAWS
from tsdash.model.preparation import Preparation
from tsdash.model.sample import prepare
from tsdash.model.spec import Spec
from tsdash.numerics.cores import workers
from tsdash.numerics.jobs import finish
from tsdash.select.auto import Auto
from tsdash.select.grid import Grid, fill_grid
from tsdash.select.recipe import Recipe
from tsdash.select.rivals import univariate_rivals
from tsdash.stats.criteria import CRITERIA
from tsdash.stats.differencing import Differencing


class SeriesOptions(TypedDict, total=False):
    """The keywords that `fit`, `grid` and `auto` share."""

    transform: Any  # "log", a lambda, "auto", "box-cox", "log-return", "percent-change"
    period: int | None  # of the season; by default the calendar's
    trend: int  # the degree of a polynomial in time
    dummies: bool  # one for each season
    fourier: int  # pairs of sines and cosines
    cycle: float | None  # their period, if it is not the season's
    regressors: Any  # other columns; rows past the end of the series are their future values
    window: int  # of a centred moving average to remove
    events: Any  # such as ["LS 1899", "AO 1913", "TC 2020-04"], or "auto" to find them
    seasons: Any  # lengths such as [7, 365.25], or "auto"; each gets Fourier terms
    country: str | None  # such as "US" or "DE-BY", for holidays, trading days and Easter
    special_days: Any  # one's own dates, as a list or as {name: dates}
    transfer: Any  # how regressors act, such as "price: delay 3 lags 1 decay"; or "auto"
    enters: Any  # in a GARCH-type model, such as {"vix": "variance", "LS 2008-09-15": "both"}


def identify(
    y: Any, period: int | None = None, transform: Any = None, **options: Any
) -> Identification:
    """Say how to difference a series, whether it has a trend, and which models to try.

    The result has `d`, `D`, `trend`, `drift`, `candidates` (model texts, best first) and `reason`.
    `options` are the `SeriesOptions`.
    """
    series, period, preparation, regressors = _inputs(y, period, transform=transform, **options)
    return finish(identifying(series, preparation, period, regressors)).verdict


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

    "VAR(2)", "VECM(2, rank=1)" and "DCC" take a DataFrame. They alone take differences as `d` and
    `D`; these and `transform` may be dicts by column.

    method: "ml", "css", "backcast", "least-squares", "yule-walker", "yule-walker-overidentified",
        "burg", "innovations", "hannan-rissanen" or "moments"; `m` is how many lags it draws on.
        For "SV", "mcmc" (the default, with `draws` and `seed`) or "quasi-ml".
    constant: "estimate" (the mean, or the drift after one difference), "none", or "sample"
        (subtract the sample mean and do not count it). By default it is estimated only when
        nothing is differenced.
    """
    estimator = method_named(method, m, draws, seed)
    if system := parse_system(model):
        family, spec = system
        return family.fit(
            y, spec, method, univariate_rivals, constant=constant, d=d, D=D, **options
        )
    if d or D:
        raise InputError("Only a VAR takes d and D: put them in the model, like ARIMA(1,1,0).")
    series, period, preparation, regressors = _inputs(y, **options)
    return Recipe(parse_model(model, period), preparation, constant, estimator).fit(
        series, regressors
    )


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
    """Fit a grid of models over two orders, and compare them by an information criterion.

    family: "arima", every p and q at the given P and Q; "seasonal", every P and Q at the given p
        and q; "garch", "igarch", "gjr" or "egarch", every number of lagged shocks and variances
        with the given `errors`; or "volatility", all four at orders (1,1) with all errors. For
        these last, p, q, P and Q are the orders of the mean.
    criterion: "aic", "aicc", "bic" or "hq", by which `best` is chosen.
    threads: by default one for each core. The results do not depend on it.
    """
    family = one_of("family", family, tuple(grids()))
    criterion = one_of("criterion", criterion, CRITERIA)
    series, period, preparation, regressors = _inputs(y, **options)
    differencing = Differencing(d, D, period)
    asked = GridRequest(differencing, p, q, P, Q, max_p, max_q, max_P, max_Q, errors)
    specs, axes = grids()[family](asked)
    settled = finish(settling(series, preparation, period, regressors, UnderIdentifiedModel(d, D)))
    sample = prepare(series, settled, differencing, regressors)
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
    """Choose and fit an ARIMA model: d, D and a trend as `identify` says, then the orders.

    A d or D that is given is kept. The result's `search` has the `decisions`, a `table` of what
    was tried, and the `reason`. `options` are the `SeriesOptions`.
    """
    criterion = one_of("criterion", criterion, CRITERIA)
    series, period, preparation, regressors = _inputs(y, period=period, **options)
    Differencing(0 if d is None else d, 0 if D is None else D, period)  # checks them
    return Auto(preparation, period, d, D, criterion).fit(series, regressors)


def simulate(
    model: str,
    params: Any = None,
    n: int = 500,
    *,
    seed: int = 0,
    sigma2: float = 1.0,
    errors: str | None = None,
) -> pd.Series:
    """Simulate n values of a model with known `params`: simulate("AR(1)", {"ar1": 0.7})."""
    spec = model if isinstance(model, Spec) else parse_model(model)
    return family_of(spec).simulate(spec, params, n, seed, sigma2, errors)


def _inputs(
    y: Any, period: int | None = None, regressors: Any = None, **options: Any
) -> tuple[pd.Series, int, Preparation, pd.DataFrame | None]:
    if unknown := options.keys() - SeriesOptions.__annotations__:
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    series, regressors = series_and_regressors(y, regressors)
    period = frequency(series.index)[1] if period is None else Differencing(period=period).period
    columns = () if regressors is None else tuple(regressors)
    return series, period, Preparation.of(columns=columns, **options), regressors
