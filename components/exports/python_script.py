"""A Python script that makes the analysis again. A user's text enters it only through `ascii`."""

import math
import textwrap
from collections.abc import Iterable

import pandas as pd

from tsdash.data.calendar import label
from tsdash.errors import InputError
from tsdash.method import DRAWS
from tsdash.sample import default_constant

from ..analysis import FAN_LEVELS, Analysis
from ..lab_state import Lab
from ..pages.compare import seasonal_part
from ..pages.diagnose import error_kind

_OPENING = '''\
"""An analysis from the tsdash dashboard. Its data are at the end, so it runs anywhere."""

from math import nan

import pandas as pd

import tsdash


def main():
    y = series()  # or tsdash.read("another file.csv")
'''


def script(analysis: Analysis) -> str:
    if analysis.state.page == "lab":
        return _simulation(analysis.state.lab)
    if analysis.state.page == "batch":
        return _for_each_series(analysis)
    others: dict[str, pd.Series] = {}
    if analysis.state.page == "volatility":
        analysis.realized()
        lines = [
            f"found = tsdash.realized(y, {analysis.state.interval!a})",
            "print(found.volatility)",
            "return found",
        ]
    else:
        analysis = analysis.with_model()
        kept = [analysis.of_entry(entry) for entry in analysis.state.shortlist]
        for each in (analysis, *kept):
            others |= {} if each.others is None else dict(each.others.items())
        lines = ["others = regressors()"] * bool(others) + _steps(analysis, kept)
    parts = [_OPENING + textwrap.indent("\n".join(lines), "    "), _series(analysis.series)]
    if others:
        frame = pd.DataFrame(others)
        parts.append(frame_function("regressors", frame[frame.index >= analysis.series.index[0]]))
    return "\n\n\n".join([*parts, 'if __name__ == "__main__":\n    main()\n'])


def _for_each_series(analysis: Analysis) -> str:
    state, source = analysis.state, analysis.source
    file = f"{state.data}.csv" if source.example else source.title
    auto = call("tsdash.auto", "y", transform=str(state.transform), criterion=state.criterion)
    lines = [
        '"""Auto for each series of a file. `tsdash batch FILE` does it on every core."""',
        "\nimport tsdash\n",
        f"for name, y in {call('tsdash.read_table', ascii(file), **state.dialect.given)}.items():",
        "    y = y.loc[y.first_valid_index() : y.last_valid_index()]",
        "    try:",
        f"        fit = {auto}",
        f"        print(name, fit.model, fit.forecast({analysis.horizon}), sep='\\n')",
        "    except tsdash.InputError as error:",
        "        print(name, error)",
    ]
    return "\n".join(lines) + "\n"


def _simulation(lab: Lab) -> str:
    process = lab.made()
    options = {"sigma2": None if process.noise else process.sigma2, "errors": process.errors}
    lines = [
        '"""The process in the Lab\'s explorer."""',
        "\nimport tsdash\n",
        "process = "
        f"{call('tsdash.Process', ascii(process.model), ascii(process.params), **options)}",
        f"y = process.simulate({lab.T}, seed={lab.seed})",
        "print(y, process.impulse_response(20), sep='\\n')",
        *["print(process.acf(20), process.pacf(20), sep='\\n')"]
        * process.has_stationary_differences,
    ]
    return "\n".join(lines) + "\n"


def call(name: str, *arguments: str, **keywords: object) -> str:
    """Keywords that are None are left out."""
    given = [f"{key}={value!a}" for key, value in keywords.items() if value is not None]
    return f"{name}({', '.join([*arguments, *given])})"


def _modelling(name: str, analysis: Analysis, *arguments: str, **keywords: object) -> str:
    state, transform = analysis.state, analysis.state.transform
    terms = state.preparation.terms
    shared = {
        "transform": transform.power or (None if str(transform) == "none" else str(transform)),
        "period": state.differencing.period,
        "constant": None
        if state.constant_kind == default_constant(state.differencing)
        else state.constant,
        **{key: getattr(terms, key) or None for key in ("trend", "dummies", "fourier", "cycle")},
        "window": state.window or None,
    }
    columns = [f"regressors=others[{list(terms.columns)!a}]"] if terms.columns else []
    return call(name, "y", *arguments, *columns, **keywords, **shared)


def _fitting(analysis: Analysis) -> str:
    method = analysis.recipe.method
    name, draws = (
        (None if method.name == "ml" else method.name),
        (None if method.draws == DRAWS else method.draws),
    )
    return _modelling(
        "tsdash.fit",
        analysis,
        ascii(str(analysis.recipe.spec)),
        method=name,
        m=method.m,
        draws=draws,
    )


def _steps(analysis: Analysis, kept: list[Analysis]) -> list[str]:
    state, fit = analysis.state, analysis.fit()
    lines = []
    if state.step == "compare":
        base = seasonal_part(analysis)
        orders = {"d": base.differencing.d, "P": base.P, "D": base.differencing.D, "Q": base.Q}
        grid = _modelling(
            "tsdash.grid",
            analysis,
            max_p=state.max_p,
            max_q=state.max_q,
            **orders,
            criterion=state.criterion,
        )
        lines += [f"grid = {grid}", "print(grid.table.to_string(), grid.reason, sep='\\n')", ""]
    lines += [
        f"fit = {_fitting(analysis)}",
        f"print({call('fit.coefficients', ascii(error_kind(fit, state.stderr)))})",
        'print("loglik", fit.loglik, "AIC", fit.aic, "AICC", fit.aicc, "BIC", fit.bic)',
        f"print({call('fit.diagnose', lags=state.lags)})",
    ]
    if state.hypothesis:
        wald = call("fit.wald", ascii(state.hypothesis), stderr=error_kind(fit, state.stderr))
        lines.append(f"print({wald})")
    if kept:
        lines += ["", "shortlist = [", *(f"    {_fitting(each)}," for each in kept), "]"]
        lines += [
            "for other in shortlist:",
            "    print(other.model, other.aic, other.aicc, other.bic)",
        ]
    return [*lines, "", *_forecasting(analysis, kept)]


def _forecasting(analysis: Analysis, kept: list[Analysis]) -> list[str]:
    state = analysis.state
    if state.window:
        return ["return fit, None  # a removed moving average cannot be forecast"]
    lines, future = [], analysis.future
    intervals = None if state.intervals == "gaussian" else state.intervals
    if state.view in ("backtest", "holdout"):
        is_kept = any(each.recipe == analysis.recipe for each in kept)
        fits = (
            "fit"
            if state.view == "holdout" or not kept
            else "shortlist"
            if is_kept
            else "[*shortlist, fit]"
        )
        origins = 1 if state.view == "holdout" else state.origins
        backtest = call(
            "tsdash.backtest",
            fits,
            horizon=analysis.horizon,
            origins=origins,
            intervals=intervals,
            known_regressors=bool(state.known) or None,
        )
        lines.append(f"print({backtest}.table.to_string())")
    if state.view == "risk":
        lines.append(f"print(fit.value_at_risk(horizon={analysis.horizon}))")
        lines.append(f"print(tsdash.backtest_risk(fit, level={state.level}).table)")
    try:
        analysis.sample.regressors.matrix(analysis.horizon, future)
    except InputError:
        return [*lines, "return fit, None  # a forecast needs the regressors' future values"]
    forecast = call(
        "fit.forecast",
        str(analysis.horizon),
        levels=FAN_LEVELS,
        future=None if future is None else future.tolist(),
        intervals=intervals,
        returns=analysis.shows_returns or None,
    )
    return [*lines, f"forecast = {forecast}", "print(forecast.to_string())", "return fit, forecast"]


def wrapped(items: Iterable[str], indent: int) -> str:
    """Items and commas, on lines of about 100 characters."""
    lines = [""]
    for item in items:
        if len(lines[-1]) + len(item) + indent > 98:
            lines.append("")
        lines[-1] += f"{item}, "
    return "\n".join(" " * indent + line.rstrip() for line in lines).removesuffix(",")


def numerals(values: Iterable[float], missing: str) -> Iterable[str]:
    return (missing if math.isnan(v) else repr(float(v)).removesuffix(".0") for v in values)


def _list(items: Iterable[str]) -> str:
    return f"[\n{wrapped(items, 8)},\n    ]"


def _index(index: pd.Index) -> str:
    first, count = label(index[0]), len(index)
    if isinstance(index, pd.PeriodIndex):
        if index.equals(pd.period_range(index[0], periods=count)):
            return call("pd.period_range", ascii(first), periods=count, freq=index.freqstr)
        return (
            f"pd.PeriodIndex({_list(ascii(label(date)) for date in index)}, freq={index.freqstr!a})"
        )
    if not isinstance(index, pd.DatetimeIndex):
        step = int(index[1] - index[0]) if count > 1 else 1
        return call("pd.RangeIndex", first, str(index[-1] + 1), str(step))
    if index.freq:
        return call("pd.date_range", ascii(first), periods=count, freq=index.freqstr)
    return f"pd.DatetimeIndex({_list(ascii(label(date)) for date in index)})"


def _series(series: pd.Series) -> str:
    return (
        f"def series():\n    values = {_list(numerals(series, 'nan'))}\n"
        f"    index = {_index(series.index)}\n"
        f"    return pd.Series(values, index, dtype=float, name={str(series.name)!a})"
    )


def frame_function(function: str, frame: pd.DataFrame) -> str:
    columns = (f"    columns[{name!a}] = {_list(numerals(frame[name], 'nan'))}\n" for name in frame)
    return (
        f"def {function}():\n    columns = {{}}\n{''.join(columns)}"
        f"    return pd.DataFrame(columns, {_index(frame.index)}, dtype=float)"
    )
