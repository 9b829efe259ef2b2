"""The definition of the Workbench page: its panels, report and tables."""

from collections.abc import Callable, Collection

import pandas as pd

from tsdash.base.errors import InputError
from tsdash.fitting import family_of
from tsdash.model.spec import Spec

from ...analysis.analysis import Analysis
from ...analysis.changes import MODEL_OPTIONS
from ...exports.tables import from_panels
from ...state.page import HOME, Page, Panel, Report
from . import (
    auto,
    backtest,
    compare,
    criteria,
    data,
    diagnose,
    estimators,
    forecast,
    identify,
    inference,
    nested,
    patterns,
    residual_tests,
    risk,
    transfer,
    unit_roots,
    variance,
)

_CORRELOGRAM = ("bands", "lags")


def _has_variance(model: Spec | None) -> bool:
    return bool(model and model.forecasts_variance)


def _has_chain(model: Spec | None) -> bool:
    return bool(model and any(method.takes_draws for method in family_of(model).methods))


def _with_stderr(*controls: str) -> Callable[[Analysis], list[str]]:
    return lambda analysis: [*controls, *["stderr"] * analysis.state.applied_method.maximises]


def _forecast_controls(analysis: Analysis) -> list[str]:
    state = analysis.state
    optional = ["returns"] * state.transform.takes_changes + ["future"] * bool(state.regressor)
    return ["intervals", "horizon", *optional]


def _backtest_controls(*controls: str) -> Callable[[Analysis], list[str]]:
    def shown(analysis: Analysis) -> list[str]:
        state = analysis.state
        has_regressors = state.regressor or any("regressor=" in entry for entry in state.shortlist)
        return ["intervals", "horizon", *controls, *["known"] * bool(has_regressors)]

    return shown


_PANELS = (
    Panel(data.view, "data"),
    Panel(identify.view, "identify", "", "Correlograms", _CORRELOGRAM),
    Panel(identify.lag_table, "identify", "table", "Lag table", _CORRELOGRAM),
    Panel(patterns.lag_plots, "identify", "scatter", "Lag plots"),
    Panel(patterns.extended, "identify", "eacf", "Extended ACF"),
    Panel(patterns.spectrum, "identify", "periodogram", "Periodogram"),
    Panel(unit_roots.view, "identify", "unit-roots", "Unit roots"),
    Panel(identify.squares, "identify", "squares", "Squares", _CORRELOGRAM),
    Panel(transfer.view, "identify", "transfer", "Transfer function"),
    Panel(identify.suggestions, "identify", "suggestions", "Suggestions"),
    Panel(
        identify.theory,
        "identify",
        "theory",
        "Model against sample",
        _CORRELOGRAM,
        needs_model=True,
    ),
    Panel(compare.view, "compare", "", "Grids", ("criterion", "size")),
    Panel(compare.seasonal, "compare", "seasonal", "Seasonal grid", ("criterion",)),
    Panel(compare.garch_orders, "compare", "garch", "GARCH grid", ("criterion",)),
    Panel(compare.families, "compare", "families", "Variance families", ("criterion",)),
    Panel(criteria.view, "compare", "criteria", "Criteria", ("criterion", "size", "convention")),
    Panel(nested.overfit, "compare", "overfit", "Overfit", ("criterion",), needs_model=True),
    Panel(nested.tests, "compare", "nested", "Nested tests", ("criterion",), needs_model=True),
    Panel(auto.view, "compare", "auto", "Auto", ("criterion",)),
    Panel(diagnose.view, "diagnose", "", "Overview", _with_stderr("lags"), needs_model=True),
    Panel(residual_tests.view, "diagnose", "tests", "All tests", ("lags",), needs_model=True),
    Panel(
        inference.view,
        "diagnose",
        "inference",
        "Intervals and Wald tests",
        _with_stderr("hypothesis"),
        needs_model=True,
    ),
    Panel(estimators.view, "diagnose", "estimators", "Estimators", ("m",), needs_model=True),
    Panel(
        estimators.innovations,
        "diagnose",
        "innovations",
        "MA(m) table",
        ("m",),
        suits=lambda model: not _has_variance(model),
    ),
    Panel(
        variance.view, "diagnose", "variance", "Volatility", needs_model=True, suits=_has_variance
    ),
    Panel(variance.chain, "diagnose", "mcmc", "MCMC", needs_model=True, suits=_has_chain),
    Panel(forecast.view, "forecast", "", "Fan", _forecast_controls, needs_model=True),
    Panel(
        backtest.holdout,
        "forecast",
        "holdout",
        "Hold out",
        _backtest_controls(),
        needs_model=True,
        horizon=backtest.usual_horizon,
    ),
    Panel(
        backtest.view,
        "forecast",
        "backtest",
        "Backtest",
        _backtest_controls("origins"),
        needs_model=True,
        horizon=backtest.usual_horizon,
    ),
    Panel(
        risk.view,
        "forecast",
        "risk",
        "Value at Risk",
        ("level", "horizon"),
        needs_model=True,
        suits=_has_variance,
        horizon=lambda _: 10,
    ),
)


def _check(analysis: Analysis, changed: Collection[str]) -> None:
    """Raise `InputError` if the series cannot be prepared, or a changed model cannot be fitted."""
    fitter, state = analysis.fitter, analysis.state
    if state.model and {"model", "method", "events", *MODEL_OPTIONS}.intersection(changed):
        try:
            fitter.check(state.model, state.estimator())
        except InputError as error:
            if error.about != "long period":  # the error view shows that one, with its remedy
                raise


def _report(analysis: Analysis) -> Report:
    state, chosen = analysis.state, analysis.with_model()
    chosen.fit()  # no report without its model
    sections = {
        "Data": [("data", "")],
        "Identification": [("identify", ""), ("identify", "unit-roots")]
        + [("identify", "transfer")] * bool(state.preparation.terms.transfers),
        "Comparison": [("compare", "auto")] * ("model" in chosen.state.decided) + [("compare", "")],
        "Model and diagnostics": [("diagnose", ""), ("diagnose", "tests")],
        "Forecast": [("forecast", "")],
    }
    was_suggested = not (state.model or state.auto)
    return Report(
        chosen, chosen.column, sections, model=chosen.recipe.title, was_suggested=was_suggested
    )


def _residuals(analysis: Analysis) -> pd.DataFrame:
    fit = analysis.with_model().fit()
    return pd.concat([fit.residuals, fit.volatility], axis="columns").rename_axis("time")


_TABLES = {
    "lags": ("identify", "table"),
    "arima-grid": ("compare", ""),
    "coefficients": ("diagnose", ""),
    "all-tests": ("diagnose", "tests"),
    "forecast": ("forecast", ""),
}
WORKBENCH = Page(
    HOME,
    "Workbench",
    _PANELS,
    shows=("series", "column", "steps", "workbench"),
    check=_check,
    report=_report,
    tables={
        "series": lambda analysis: analysis.series.to_frame().rename_axis("time"),
        **from_panels(HOME, _TABLES),
        "residuals": _residuals,
    },
)
