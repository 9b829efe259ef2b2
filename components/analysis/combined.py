"""The combined forecast of an analysis, its record, and the way to each of its members."""

from dataclasses import replace

import numpy as np
import pandas as pd

from tsdash.combination.choice import Member
from tsdash.combination.patterns import FEWEST_FOR_VOLATILITY
from tsdash.combination.procedure import Procedure
from tsdash.combination.record import plan_for, recording
from tsdash.combination.result import Forecast
from tsdash.data.calendar import future_index, label
from tsdash.data.future_regressors import parse_future
from tsdash.data.series import as_series
from tsdash.fitting import parse_model
from tsdash.model.backtest import Backtest
from tsdash.model.events import AUTO
from tsdash.settings.declaration import Stage
from tsdash.settings.table import HOLD, SETTINGS

from ..figures.fan import FAN_LEVELS
from ..state.page import HOME
from .analysis import SEED, Analysis

# The last kernels to be compiled that a member may need: on any series, and on a long one.
_SMOOTHING, MEMBERS = (parse_model("ETS"),), (parse_model("GARCH(1,1)"),)


def procedure_of(analysis: Analysis) -> Procedure:
    """The settings of the combined forecast. The period is the calendar's, if there is one."""
    state = analysis.state
    period = analysis.undated_period
    return Procedure(
        analysis.horizon, FAN_LEVELS, period, state.country or None, state.floor, state.cap, SEED
    )


def regressors_of(analysis: Analysis) -> pd.DataFrame | None:
    """The regressors, with any future values that were typed in place of the file's."""
    table, typed = analysis.regressors, analysis.state.future
    if table is None or not typed:
        return table
    index = analysis.series.loc[: analysis.series.last_valid_index()].index
    past = table.reindex(index)
    if typed.lower() == HOLD:
        values = np.tile(past.iloc[-1], (analysis.horizon, 1))
    else:
        values = parse_future(typed, past.shape[1])
    return pd.concat([past, pd.DataFrame(values, future_index(index, len(values)), past.columns)])


def combined(analysis: Analysis) -> Forecast:
    """The combined forecast of the series."""
    state, procedure = analysis.state, procedure_of(analysis)
    return analysis.run(
        "Choosing and combining the models",
        (procedure, state.regressor, state.future),
        lambda: procedure.forecasting(as_series(analysis.series), regressors_of(analysis)),
        MEMBERS if len(analysis.series) >= FEWEST_FOR_VOLATILITY else _SMOOTHING,
    )


def record(analysis: Analysis) -> Backtest | None:
    """The same procedure's backtest on the series; None if that is too short."""
    forecast, procedure = combined(analysis), procedure_of(analysis)
    if not (plan := plan_for(len(forecast.history), analysis.horizon)):
        return None
    procedure = replace(procedure, horizon=plan.horizon)
    return analysis.run(
        "Trying the same procedure on the series' own past",
        (procedure, plan, analysis.state.regressor),
        lambda: recording(procedure, forecast.history, analysis.regressors, plan, forecast.season),
        (),
    )


def member_settings(analysis: Analysis, member: Member) -> dict[str, object]:
    """The change that opens a member in the Workbench, with the numbers that it has here."""
    recipe, history, series = member.recipe, combined(analysis).history, analysis.series
    terms, state = recipe.preparation.terms, analysis.state
    cleared = {
        name: SETTINGS[name].value.as_text(SETTINGS[name].default)
        for name in state.in_effect(Stage.PREPARE, Stage.ESTIMATE)
    }
    own: dict[str, object] = {
        "period": recipe.spec.differencing.period,
        "model": str(recipe.spec),
        "transform": str(recipe.preparation.transform),
        "constant": recipe.constant,
        "trend": terms.trend,
        "fourier": terms.fourier,
        "regressor": list(terms.columns),
        "future": state.future,
        "seasons": AUTO * bool(terms.harmonics or terms.effects),
        "country": state.country * bool(terms.effects or (terms.harmonics and terms.calendar)),
        "events": list(map(str, terms.events)),
        "horizon": analysis.horizon,
    }
    if len(history) < len(series):
        own |= {"start": label(history.index[0]), "end": label(history.index[-1])}
    cleared = {name: value for name, value in cleared.items() if name not in own}
    return {"decided": "", "clear-model": 1, **cleared, **own, "page": HOME, "step": "diagnose"}
