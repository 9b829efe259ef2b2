"""A Python script that reproduces the analysis. A user's text enters it only through `ascii`."""

import math
import textwrap
from collections.abc import Iterable
from typing import Any

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.data.calendar import label
from tsdash.settings.declaration import Stage

from ..analysis.analysis import Analysis
from ..figures.fan import FAN_LEVELS

_HEADER = '''\
"""An analysis from the tsdash dashboard. Its data are at the end, so it runs anywhere."""

import sys
from math import nan

import pandas as pd

import tsdash


def main():
    y = series()  # or tsdash.read("another file.csv")
'''
_FOOTER = """\
if __name__ == "__main__":
    if hasattr(sys.stdout, "reconfigure"):  # not every console has every symbol
        sys.stdout.reconfigure(errors="replace")
    main()
"""


def script(analysis: Analysis) -> str:
    """A Python script that runs the Workbench's steps on the chosen model and the shortlist."""
    analysis = analysis.with_model()
    kept = [analysis.of_entry(entry) for entry in analysis.state.shortlist]
    columns: dict[str, pd.Series] = {}
    for each in (analysis, *kept):
        columns |= {} if each.regressors is None else dict(each.regressors.items())
    lines = ["columns = regressors()"] * bool(columns) + _steps(analysis, kept)
    frame, functions = pd.DataFrame(columns), []
    if columns:
        functions.append(
            frame_function("regressors", frame[frame.index >= analysis.series.index[0]])
        )
    return script_on(analysis.series, lines, *functions)


def script_on(series: pd.Series, lines: list[str], *functions: str) -> str:
    """A whole script that runs `lines` with the series as y."""
    parts = [_HEADER + textwrap.indent("\n".join(lines), "    "), _series(series), *functions]
    return "\n\n\n".join([*parts, _FOOTER])


def call(name: str, *arguments: str, **keywords: object) -> str:
    """The text of a call. Keywords that are None are left out."""
    given = [f"{key}={value!a}" for key, value in keywords.items() if value is not None]
    return f"{name}({', '.join([*arguments, *given])})"


def _model_call(name: str, analysis: Analysis, *arguments: str, **keywords: object) -> str:
    """The text of a call on y, with every setting that prepares the series."""
    state = analysis.state
    shared: dict[str, Any] = state.keywords(Stage.PREPARE) | {"period": state.differencing.period}
    columns = list(shared.pop("columns", ()))
    regressors = [f"regressors=columns[{columns!a}]"] if columns else []
    return call(name, "y", *arguments, *regressors, **keywords, **shared)


def _fit_call(analysis: Analysis) -> str:
    options = analysis.state.keywords(Stage.ESTIMATE)
    return _model_call("tsdash.fit", analysis, ascii(str(analysis.recipe.spec)), **options)


def _steps(analysis: Analysis, kept: list[Analysis]) -> list[str]:
    state, fit = analysis.state, analysis.fit()
    lines, checking = [], state.keywords(Stage.CHECK) | {"stderr": None}
    if state.step == "compare":
        base = analysis.arima_base
        orders = {"d": base.differencing.d, "P": base.P, "D": base.differencing.D, "Q": base.Q}
        grid = _model_call(
            "tsdash.grid",
            analysis,
            **state.keywords(Stage.GRID),
            **orders,
            constant=state.keywords(Stage.ESTIMATE).get("constant"),
        )
        lines += [f"grid = {grid}", "print(grid.table.to_string(), grid.reason, sep='\\n')", ""]
    lines += [
        f"fit = {_fit_call(analysis)}",
        f"print({call('fit.coefficients', ascii(analysis.error_kind(fit)))})",
        'print("loglik", fit.loglik, "AIC", fit.aic, "AICC", fit.aicc, "BIC", fit.bic)',
        f"print({call('fit.diagnose', **checking)})",
    ]
    if state.hypothesis:
        wald = call("fit.wald", ascii(state.hypothesis), stderr=analysis.error_kind(fit))
        lines.append(f"print({wald})")
    if kept:
        lines += ["", "shortlist = [", *(f"    {_fit_call(each)}," for each in kept), "]"]
        lines += [
            "for other in shortlist:",
            "    print(other.model, other.aic, other.aicc, other.bic)",
        ]
    return [*lines, "", *_forecast_lines(analysis, kept)]


def _forecast_lines(analysis: Analysis, kept: list[Analysis]) -> list[str]:
    state = analysis.state
    if state.window:
        return ["return fit, None  # a removed moving average cannot be forecast"]
    lines, future = [], analysis.future
    ahead = state.keywords(Stage.FORECAST) | {"horizon": None}
    if state.view in ("backtest", "holdout"):
        refit = analysis.for_backtest
        own = "fit" if refit.recipe == analysis.recipe else _fit_call(refit)
        fits = (
            "shortlist" if any(x.recipe == refit.recipe for x in kept) else f"[*shortlist, {own}]"
        )
        fits = own if state.view == "holdout" or not kept else fits
        options = state.keywords(Stage.BACKTEST) | (
            {"origins": 1} if state.view == "holdout" else {}
        )
        backtest = call(
            "tsdash.backtest",
            fits,
            horizon=analysis.horizon,
            intervals=ahead.get("intervals"),
            **options,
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
        **ahead,
    )
    return [*lines, f"forecast = {forecast}", "print(forecast.to_string())", "return fit, forecast"]


def wrapped(items: Iterable[str], indent: int) -> str:
    """The items joined by commas, on indented lines of at most about 100 characters."""
    lines = [""]
    for item in items:
        if len(lines[-1]) + len(item) + indent > 98:
            lines.append("")
        lines[-1] += f"{item}, "
    return "\n".join(" " * indent + line.rstrip() for line in lines).removesuffix(",")


def numerals(values: Iterable[float], missing: str) -> Iterable[str]:
    """Numbers as source code at full precision, with `missing` for NaN."""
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
    """The source of a function, named `function`, that returns `frame`."""
    columns = (f"    columns[{name!a}] = {_list(numerals(frame[name], 'nan'))}\n" for name in frame)
    return (
        f"def {function}():\n    columns = {{}}\n{''.join(columns)}"
        f"    return pd.DataFrame(columns, {_index(frame.index)}, dtype=float)"
    )
