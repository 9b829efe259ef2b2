"""One series' result, as plain data that can cross processes and go into a journal."""

import logging
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, whole_number
from tsdash.base.words import capitalised, listed, p_is
from tsdash.combination.procedure import Procedure
from tsdash.combination.result import Forecast
from tsdash.data.calendar import frequency, label
from tsdash.data.series import as_series
from tsdash.data.table import Table
from tsdash.diagnose.verdict import mean_is_adequate
from tsdash.identification.events import gross_events
from tsdash.model.events import AO
from tsdash.model.fit import Fit
from tsdash.model.preparation import Preparation
from tsdash.model.transform import Transform
from tsdash.numerics.jobs import Work, finish
from tsdash.select.auto import Auto
from tsdash.select.recipe import Recipe
from tsdash.stats.criteria import CRITERIA
from tsdash.stats.differencing import Differencing

Outcome = dict[str, Any]  # the keys of `tables.COLUMNS`, and "forecast" by column
STATUSES = FAILED, DOUBTFUL, SOUND = "failed", "doubtful", "sound"
_FEW_VALUES = 20


class Task(NamedTuple):
    """One series of a batch."""

    name: str
    series: pd.Series | str  # or why it could not be read


class Plan(NamedTuple):
    """The settings that all series of a batch share. Its repr is part of the journal's keys."""

    horizon: int = 12
    transform: str | None = None
    criterion: str = "aicc"
    period: int | None = None  # by default, each series' calendar's
    combined: bool = False  # by `tsdash.forecast`, in place of Auto's one model

    def __repr__(self) -> str:
        """Without `combined` while it is off, so that the keys of earlier journals still match."""
        shown = self._fields if self.combined else self._fields[:-1]
        return f"Plan({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    def check(self) -> None:
        """Raise `InputError` for a bad setting, once, before it can fail in every row."""
        whole_number("horizon", self.horizon, 1, limits.MAX_HORIZON)
        one_of("criterion", self.criterion, CRITERIA)
        if Transform.parse(self.transform) != Transform() and self.combined:
            raise InputError(
                "The combined forecast chooses each series' transform itself: leave it out.",
                "transform",
            )
        Differencing(period=1 if self.period is None else self.period)


def task_for(table: Table, name: str) -> Task:
    """The task for one column, without the blanks before the series starts and after it ends."""
    try:
        series = table.series(name)
    except InputError as error:
        return Task(name, str(error))
    return Task(name, series.loc[series.first_valid_index() : series.last_valid_index()])


def assessing(task: Task, plan: Plan) -> Work[Outcome]:
    """Choose, check and forecast a model for one series. A failure is returned, not raised."""
    try:
        if isinstance(task.series, str):
            raise InputError(task.series)
        series = as_series(task.series)
        period = plan.period or frequency(series.index)[1]
        if plan.combined:
            procedure = Procedure(plan.horizon, period=period)
            return _of_combination(task.name, (yield from procedure.forecasting(series, None)))
        auto = Auto(Preparation(Transform.parse(plan.transform)), period, criterion=plan.criterion)
        return _described(task.name, (yield from auto.searching(series, None)), plan.horizon)
    except InputError as error:
        return failure(task.name, str(error))
    except Exception:
        logging.getLogger("tsdash").exception("A series of a batch failed")
        return failure(task.name, "It failed through a fault in tsdash: try it in the Workbench.")


def assess_all(tasks: Sequence[Task], plan: Plan) -> list[Outcome]:
    return [finish(assessing(task, plan)) for task in tasks]


def failure(name: str, reason: str) -> Outcome:
    return {"series": name, "status": FAILED, "reason": reason}


def _described(name: str, fit: Fit, horizon: int) -> Outcome:
    checks, forecast = fit.checks(), fit.forecast(horizon)
    pvalue = float(checks.table(["ljung_box"])["pvalue"].iloc[0])
    flags = [flag.reason for flag in fit.raised_flags if not flag.harmless]
    if not mean_is_adequate(checks) and not math.isnan(pvalue):
        flags.insert(0, f"the residuals are still correlated (Ljung-Box {p_is(pvalue)})")
    if gross := gross_events(fit):
        flags.append(f"the model leaves out {listed(event.phrase for event in gross)}")
    if fit.nobs < _FEW_VALUES:
        flags.append(f"only {fit.nobs} values are left to judge by")
    found = _outcome(name, fit.sample.history, forecast, "; ".join(flags))
    return found | {
        "model": Recipe.of(fit).title,
        "ljung_box_pvalue": pvalue,
        "outliers": len(checks.outliers),
    }


def _of_combination(name: str, forecast: Forecast) -> Outcome:
    doubts = "; ".join(warning.removesuffix(".") for warning in forecast.warnings)
    found = _outcome(name, forecast.history, forecast.table, doubts)
    events = forecast.leader.sample.regressors.events if forecast.leader else {}
    return found | {
        "model": " + ".join(forecast.members["model"]),
        "reason": " ".join([found["reason"], *forecast.findings]).strip(),
        "ljung_box_pvalue": math.nan,
        "outliers": sum(event.kind == AO for event in events),
    }


def _outcome(name: str, history: pd.Series, forecast: pd.DataFrame, doubts: str) -> Outcome:
    return {
        "series": name,
        "status": DOUBTFUL if doubts else SOUND,
        "reason": doubts and f"{capitalised(doubts)}.",
        "values": int(history.count()),
        "last": float(history.iloc[-1]),
        "forecast": {"time": list(map(label, forecast.index)), **forecast.to_dict("list")},
    }
