"""The analysis as an R script, as nearly as R allows. It holds no text from the user."""

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError
from tsdash.data.calendar import frequency
from tsdash.fitting import family_of
from tsdash.model.sample import Sample
from tsdash.model.transform import LOG_RETURN, PERCENT_CHANGE

from ..analysis.analysis import Analysis
from .python_script import numerals, wrapped


def script(analysis: Analysis) -> str:
    """An R script that prepares the series, and fits, checks and forecasts the model."""
    analysis = analysis.with_model()
    fit = analysis.fit()
    sample, lags = fit.sample, fit.checks(analysis.state.lags).lags
    steps = family_of(fit.spec).r_code(fit, _horizon(analysis), lags)
    lines = [
        f"# {fit.model}, from the tsdash dashboard, where its log-likelihood is {fit.loglik:.4f}.",
        "# R searches from one start, and can stop at a lower maximum.",
        "main <- function() {",
        *(
            f"  {line}"
            for line in (
                "y <- series()",
                *_preparation(sample),
                f"acf(w, {lags}, na.action = na.pass)",
                f"pacf(w, {lags}, na.action = na.pass)",
                *steps,
            )
        ),
        "}",
        "",
        f"series <- function() ts({vector(sample.history)}, {_calendar(sample)})",
    ]
    if sample.preparation.terms.columns:
        columns = ", ".join(f"x{j} = {vector(x)}" for j, x in enumerate(_regressors(analysis), 1))
        if sample.regressors.decays:
            lines.append(
                "# The decays stay at tsdash's estimates: these columns are filtered by them."
            )
        lines.append(f"regressors <- function() cbind({columns})")
    return "\n".join([*lines, "", "result <- main()", ""])


def vector(values: np.ndarray | pd.Series) -> str:
    """Numbers as an R vector, with NA for missing values."""
    return f"c(\n{wrapped(numerals(values, 'NA'), 2)}\n)"


def _calendar(sample: Sample) -> str:
    index, period = sample.history.index, sample.differencing.period
    if isinstance(index, pd.PeriodIndex) and frequency(index)[1] == period:
        season = (index[0].start_time.month - 1) * period // 12 + 1
        return f"start = c({index[0].year}, {season}), frequency = {period}"
    return f"frequency = {period}"


def _preparation(sample: Sample) -> list[str]:
    """Lines of R that define z, the transformed series, and w, its differences."""
    power, window = sample.transform.power, sample.preparation.window
    named = {LOG_RETURN: "diff(log(y))", PERCENT_CHANGE: "100 * diff(y) / stats::lag(y, -1)"}
    box_cox = f"(y^{power} - 1) / {power}" if power else "y" if power is None else "log(y)"
    lines = [f"z <- {named.get(sample.transform.name, box_cox)}"]
    if window:
        weights = f"rep(1, {window})" if window % 2 else f"c(0.5, rep(1, {window - 1}), 0.5)"
        lines.append(f"z <- z - stats::filter(z, {weights} / {window})")
    differences = "z"
    for lag in sample.differencing.lags:
        differences = f"diff({differences}, {lag})"
    return [*lines, f"w <- {differences}"]


def _horizon(analysis: Analysis) -> int:
    """The forecast horizon, or 0 if no forecast is possible."""
    try:
        analysis.sample.regressors.matrix(analysis.horizon, analysis.future)
    except InputError:
        return 0
    return 0 if analysis.state.window else analysis.horizon


def _regressors(analysis: Analysis) -> list[np.ndarray]:
    """The columns that come from the user's regressors, with their delays and decays."""
    regressors, horizon = analysis.fit().sample.regressors, _horizon(analysis)
    skipped = {*regressors.own_columns(horizon), *regressors.decays}
    columns = zip(regressors.names, regressors.matrix(horizon, analysis.future).T, strict=True)
    return [values for name, values in columns if name not in skipped]
