"""Monte Carlo experiments. Each gives a table with a row for every replication."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsdash.arima.grids import arima_specs
from tsdash.arima.spec import ArimaSpec, as_arima
from tsdash.base import limits
from tsdash.base.errors import whole_number
from tsdash.fitting import Fitter, method_named
from tsdash.lab.process import Process
from tsdash.model.preparation import Preparation
from tsdash.model.sample import prepare
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.stats.correlogram import correlogram
from tsdash.stats.portmanteau import box_pierce, ljung_box

CRITERIA = ("aic", "aicc", "bic")
ESTIMATORS = ("yule-walker", "burg", "least-squares", "ml")
BAND_LAGS, TEST_LAGS, HORIZON, HIGHEST_ORDER = 20, 10, 12, 2
CORRELATIONS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5)
NORMAL_95 = 1.959963984540054

Rows = Iterable[dict[str, Any]]


def replicated(replications: int, rows_of: Callable[[int], Rows]) -> Work[pd.DataFrame]:
    """The rows of every replication, in one table."""
    whole_number("replications", replications, 1, limits.MAX_ROWS)
    rows: list[dict[str, Any]] = []
    for replication in range(replications):
        rows += rows_of(replication)
        yield (replication + 1) / replications
    return pd.DataFrame(rows)


def _fitter(values: Floats, spec: ArimaSpec) -> Fitter:
    return Fitter(prepare(pd.Series(values), Preparation(), spec.differencing))


def order_selection(
    process: Process, lengths: Sequence[int], replications: int, seed: int
) -> Work[pd.DataFrame]:
    """How each criterion's pick on a 3 x 3 grid compares with the true orders.

    A pick is "true", "smaller", "larger" or "other".
    """
    truth = process.spec
    specs = list(arima_specs(truth, HIGHEST_ORDER, HIGHEST_ORDER).values())

    def verdict(spec: ArimaSpec) -> str:
        excess = spec.p + spec.q - truth.p - truth.q
        return (
            "true"
            if spec == truth
            else "larger"
            if excess > 0
            else "smaller"
            if excess
            else "other"
        )

    def rows_of(replication: int) -> Rows:
        values = process.path(max(lengths), seed, replication)
        for length in lengths:
            fits = list(map(_fitter(values[:length], truth).fit, specs))
            for name in CRITERIA:
                best = fits[int(np.argmin([getattr(fit, name) for fit in fits]))]
                yield {"T": length, "criterion": name, "pick": verdict(as_arima(best.spec))}

    return replicated(replications, rows_of)


def estimates(phi: float, length: int, replications: int, seed: int) -> Work[pd.DataFrame]:
    """Estimates of phi in an AR(1) with an unknown mean, by each of the ESTIMATORS."""
    process = Process("AR(1)", {"ar1": phi})

    def rows_of(replication: int) -> Rows:
        values = process.path(length, seed, replication)
        fitter = _fitter(values, process.spec)
        row = {
            name: fitter.fit(process.spec, method_named(name)).params["ar1"]
            for name in ESTIMATORS
            if name != "least-squares"
        }
        # The plain regression, which unlike a fit may pass 1.
        yield row | {"least-squares": np.polyfit(values[:-1], values[1:], 1)[0]}

    return replicated(replications, rows_of)


def band_crossings(length: int, replications: int, seed: int) -> Work[pd.DataFrame]:
    """For white noise, whether |r_k| > 2 / sqrt(T), in a column for each lag."""
    process = Process("ARMA(0,0)")

    def rows_of(replication: int) -> Rows:
        found = correlogram(process.path(length, seed, replication), BAND_LAGS)
        yield dict(zip(found.lags, np.abs(found.acf) > found.band, strict=True))

    return replicated(replications, rows_of)


def portmanteau_pvalues(length: int, replications: int, seed: int) -> Work[pd.DataFrame]:
    """Box-Pierce and Ljung-Box p-values at TEST_LAGS lags, for an AR(1) at each of CORRELATIONS."""
    processes = {phi: Process("AR(1)", {"ar1": phi}) for phi in CORRELATIONS}

    def rows_of(replication: int) -> Rows:
        for phi, process in processes.items():
            found = correlogram(process.path(length, seed, replication), TEST_LAGS)
            tests = {"Box-Pierce": box_pierce(found), "Ljung-Box": ljung_box(found)}
            yield {"ar1": phi, **{name: test["pvalue"].iloc[-1] for name, test in tests.items()}}

    return replicated(replications, rows_of)


def coverage(process: Process, length: int, replications: int, seed: int) -> Work[pd.DataFrame]:
    """Whether each later value is in its 95 % interval, with estimated and with true parameters."""
    psi = process.impulse_response(HORIZON - 1).to_numpy()
    half_widths = NORMAL_95 * np.sqrt(process.sigma2 * np.cumsum(psi**2))

    def rows_of(replication: int) -> Rows:
        past, later = np.split(process.path(length + HORIZON, seed, replication), [length])
        fan = _fitter(past, process.spec).fit(process.spec).forecast(HORIZON, (95,))
        estimated = (fan["lower_95"].to_numpy() <= later) & (later <= fan["upper_95"].to_numpy())
        known = np.abs(later - process.forecast_of(past, HORIZON)) <= half_widths
        for step in range(HORIZON):
            yield {"step": step + 1, "estimated": estimated[step], "known": known[step]}

    return replicated(replications, rows_of)
