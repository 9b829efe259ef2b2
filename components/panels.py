"""Every panel, by its step or page."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html

from .analysis import Analysis
from .lab import experiments, explorer, quiz, tours
from .pages import (
    auto,
    backtest,
    batch,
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
    unit_roots,
    variance,
    volatility,
)
from .state import State
from .var import diagnose as var_diagnose
from .var import forecast as var_forecast
from .var import identify as var_identify
from .var import responses
from .var.side import side as var_side


class Panel(NamedTuple):
    view: Callable[[Analysis], html.Div]
    fields: tuple[str, ...] = ()  # the settings above it
    needs_model: bool = False
    side: Callable[[Analysis], html.Div] | None = None  # its own part of the sidebar


# By step, and by the name in `settings.PANEL_TITLES`.
PANELS = {
    ("data", ""): Panel(data.view),
    ("identify", ""): Panel(identify.view, ("bands", "lags")),
    ("identify", "table"): Panel(identify.lag_table, ("bands", "lags")),
    ("identify", "scatter"): Panel(patterns.lag_plots),
    ("identify", "eacf"): Panel(patterns.extended),
    ("identify", "periodogram"): Panel(patterns.spectrum),
    ("identify", "unit-roots"): Panel(unit_roots.view),
    ("identify", "squares"): Panel(identify.squares, ("bands", "lags")),
    ("identify", "suggestions"): Panel(identify.suggestions),
    ("identify", "theory"): Panel(identify.theory, ("bands", "lags"), needs_model=True),
    ("compare", ""): Panel(compare.view, ("criterion", "size")),
    ("compare", "seasonal"): Panel(compare.seasonal, ("criterion",)),
    ("compare", "families"): Panel(compare.families, ("criterion",)),
    ("compare", "criteria"): Panel(criteria.view, ("criterion", "size", "convention")),
    ("compare", "overfit"): Panel(nested.overfit, ("criterion",), needs_model=True),
    ("compare", "nested"): Panel(nested.tests, ("criterion",), needs_model=True),
    ("compare", "auto"): Panel(auto.view, ("criterion",)),
    ("diagnose", ""): Panel(diagnose.view, ("lags",), needs_model=True),
    ("diagnose", "tests"): Panel(residual_tests.view, ("lags",), needs_model=True),
    ("diagnose", "inference"): Panel(inference.view, ("hypothesis",), needs_model=True),
    ("diagnose", "estimators"): Panel(estimators.view, needs_model=True),
    ("diagnose", "innovations"): Panel(estimators.innovations),
    ("diagnose", "variance"): Panel(variance.view, needs_model=True),
    ("diagnose", "mcmc"): Panel(variance.chain, needs_model=True),
    ("forecast", ""): Panel(forecast.view, ("intervals", "horizon"), needs_model=True),
    ("forecast", "holdout"): Panel(backtest.holdout, ("intervals", "horizon"), needs_model=True),
    ("forecast", "backtest"): Panel(
        backtest.view, ("intervals", "horizon", "origins"), needs_model=True
    ),
    ("forecast", "risk"): Panel(risk.view, ("level", "horizon"), needs_model=True),
    ("volatility", ""): Panel(volatility.view),
    ("volatility", "realized"): Panel(volatility.realized),
    ("volatility", "shapes"): Panel(volatility.shapes),
    ("volatility", "covariance"): Panel(volatility.covariance),
    ("lab", ""): Panel(explorer.view, side=explorer.side),
    ("lab", "quiz"): Panel(quiz.view, side=quiz.side),
    ("lab", "experiments"): Panel(experiments.view, side=experiments.side),
    ("lab", "tours"): Panel(tours.view, side=tours.side),
    ("batch", ""): Panel(batch.view, ("criterion", "horizon"), side=batch.side),
    ("var-data", ""): Panel(var_identify.data, side=var_side),
    ("var-identify", ""): Panel(var_identify.identify, ("lags",), side=var_side),
    ("var-compare", ""): Panel(var_identify.compare, ("criterion",), side=var_side),
    ("var-diagnose", ""): Panel(var_diagnose.view, ("lags",), side=var_side),
    ("var-diagnose", "residuals"): Panel(var_diagnose.residuals, ("lags",), side=var_side),
    ("var-diagnose", "responses"): Panel(responses.responses, side=var_side),
    ("var-diagnose", "long-run"): Panel(responses.long_run, side=var_side),
    ("var-diagnose", "decomposition"): Panel(responses.decomposition, side=var_side),
    ("var-forecast", ""): Panel(var_forecast.view, ("horizon",), side=var_side),
    ("var-forecast", "backtest"): Panel(
        var_forecast.backtest, ("horizon", "origins"), side=var_side
    ),
}


def panel_for(state: State) -> Panel:
    return PANELS[state.section, state.view]
