"""Rolling-origin backtests: forecasts from earlier origins, scored against the actual values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, whole_number
from tsdash.base.words import counted, p_is
from tsdash.data.calendar import label
from tsdash.model.fit import Fit
from tsdash.model.preparation import Preparation
from tsdash.numerics.jobs import Work, part_of
from tsdash.stats import naive
from tsdash.stats.accuracy import diebold_mariano, naive_scale
from tsdash.stats.differencing import Differencing
from tsdash.stats.hypotheses import SIGNIFICANCE

FitFunction = Callable[[pd.Series, pd.DataFrame | None], Fit]
Forecaster = Callable[[pd.Series], Work[pd.DataFrame]]  # from the past to a forecast table
LEVELS = (80, 95)
_USUAL_ORIGINS = 40
_POOR_COVERAGE = 0.85


@dataclass(frozen=True)
class BacktestPlan:
    """The settings of a rolling-origin backtest."""

    horizon: int
    origins: int | None = None  # by default 40, as far as half of the series stays before them
    intervals: str = "gaussian"
    known_regressors: bool = False  # otherwise they stay at their value at the origin
    seed: int = 0
    spacing: int = 1  # the steps between origins

    def lengths(self, series: pd.Series) -> range:
        """The length of the training series at each origin. The last leaves one horizon."""
        horizon = whole_number("horizon", self.horizon, 1, limits.MAX_HORIZON)
        last = len(series) - horizon
        if last < limits.MIN_OBSERVATIONS:
            raise InputError(
                f"Holding back {counted(horizon, 'value')} of {len(series)} leaves too few to fit: "
                "shorten the horizon.",
                "horizon",
            )
        count = int(np.clip(last - len(series) // 2 + 1, 1, _USUAL_ORIGINS))
        if self.origins is not None:
            most = min(limits.MAX_ORIGINS, last - limits.MIN_OBSERVATIONS + 1)
            count = whole_number("origins", self.origins, 1, most)
        return range(last - (count - 1) * self.spacing, last + 1, self.spacing)

    def forecasting(
        self,
        fitting: FitFunction,
        regressors: pd.DataFrame | None,
        past: pd.Series,
        levels: tuple[int, ...] = LEVELS,
    ) -> Work[pd.DataFrame]:
        """Fit a model to `past` and return its forecast table over the horizon.

        The fit sees nothing after the end of `past`, unless the regressors are known.
        """
        if regressors is not None and not self.known_regressors:
            regressors = regressors.loc[: past.index[-1]]
        fit = fitting(past, regressors)
        steps = self.horizon + len(past) - len(fit.sample.history)  # it may end before a gap
        latest, future = fit.sample.regressors.latest, None
        if latest.size and not self.known_regressors:
            future = np.tile(latest, (steps, 1))
        table = yield from fit.forecasting(steps, levels, future, self.intervals, self.seed)
        return table.iloc[-self.horizon :]


class Rivals(Protocol):
    """A function that gives the univariate forecasters that a VAR is backtested against."""

    def __call__(
        self,
        series: pd.Series,
        preparation: Preparation,
        differencing: Differencing,
        order: int,
        constant: str,
        plan: BacktestPlan,
    ) -> Work[dict[str, Forecaster]]: ...


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """The result of `tsdash.backtest`. Errors are of the median forecast, in original units."""

    forecasts: pd.DataFrame  # a row for each model, origin and step
    failures: Mapping[str, str]  # the models that were left out, and why

    @cached_property
    def _scores(self) -> pd.DataFrame:
        rows = self.forecasts.dropna(subset="actual")
        errors = rows["actual"] - rows["median"]
        scores = {"rmse": errors**2, "mae": errors.abs(), "mase": errors.abs() / rows["scale"]}
        for level in LEVELS:
            inside = rows["actual"].between(rows[f"lower_{level}"], rows[f"upper_{level}"])
            scores[f"coverage_{level}"] = inside
        return (
            rows[["model", "origin", "step"]]
            .assign(**scores)
            .set_index(["model", "origin", "step"])
        )

    def _means(self, *by: str) -> pd.DataFrame:
        means = self._scores.groupby(list(by), sort=False).mean()
        return means.assign(rmse=np.sqrt(means["rmse"]))

    @cached_property
    def table(self) -> pd.DataFrame:
        """Each model's accuracy over all steps, from the lowest mae up.

        The columns are rmse, mae, mase, coverage_80, coverage_95, and Diebold and Mariano's test of
        each model's mae against the first's.
        """
        means = self._means("model").sort_values("mae", kind="stable")
        losses = self._means("model", "origin")["mae"].unstack("model")
        horizon = int(self.forecasts["step"].max())
        return means.join(_tests(losses, means.index[0], horizon))

    @cached_property
    def by_horizon(self) -> pd.DataFrame:
        """`table` for each model and step ahead; the tests are against the overall leader."""
        leader, losses = self.table.index[0], self._scores["mae"].unstack("model")
        tests = {step: _tests(part, leader, step) for step, part in losses.groupby("step")}
        joined = self._means("model", "step").join(pd.concat(tests, names=["step"]).swaplevel())
        return joined.sort_index().loc[self.table.index]

    @property
    def is_overconfident(self) -> bool:
        """Whether the leader's 95 % intervals missed far more than they should."""
        return bool(self.table["coverage_95"].iloc[0] < _POOR_COVERAGE)

    @property
    def reason(self) -> str:
        """A sentence on which model led, and whether by more than chance."""
        (first, best), (second, runner_up) = list(self.table.iterrows())[:2]
        origins = counted(self.forecasts["origin"].nunique(), "origin")
        if not runner_up["mae"] > best["mae"]:
            return f"Over {origins}, “{first}” and “{second}” forecast equally well."
        pvalue, lead = runner_up["dm_pvalue"], 1 - best["mae"] / runner_up["mae"]
        test = "with too few origins to test that"
        if not np.isnan(pvalue):
            chance = "more than chance" if pvalue < SIGNIFICANCE else "which may be chance"
            test = f"{chance} (Diebold-Mariano {p_is(pvalue)})"
        first_step = self.by_horizon.loc[second].iloc[0]
        if (
            not pvalue < SIGNIFICANCE
            and first_step["dm_pvalue"] < SIGNIFICANCE
            and first_step["dm_statistic"] > 0
        ):
            test += f", though one step ahead its lead is clear ({p_is(first_step['dm_pvalue'])})"
        return (
            f"Over {origins}, “{first}” has the lowest error: {100 * lead:.1f} % below "
            f"“{second}”, {test}. Its 95 % intervals held {100 * best['coverage_95']:.0f} % of "
            f"the values{', so they are too narrow' * self.is_overconfident}."
        )

    def __repr__(self) -> str:
        return f"<backtest: {self.reason}>"


def _tests(losses: pd.DataFrame, leader: str, horizon: int) -> pd.DataFrame:
    """Diebold-Mariano tests against `leader`; `losses` has origins in rows, models in columns."""
    tests = [
        diebold_mariano((losses[name] - losses[leader]).to_numpy(), horizon) for name in losses
    ]
    return pd.DataFrame(tests, losses.columns, ["dm_statistic", "dm_pvalue"])


def backtesting(
    series: pd.Series,
    forecasters: Mapping[str, Forecaster],
    period: int,
    plan: BacktestPlan,
) -> Work[Backtest]:
    """Backtest the forecasters beside naive ones, refitting each at every origin.

    One that fails at any origin is left out, so that all are scored on the same values.
    """
    series = series.loc[: series.last_valid_index()]
    lengths, values = plan.lengths(series), series.to_numpy()
    tables: dict[str, list[pd.DataFrame]] = {}
    failures: dict[str, str] = {}
    for number, (name, forecaster) in enumerate(forecasters.items()):
        found = tables[name] = []
        for done, length in enumerate(lengths, start=number * len(lengths)):
            work = forecaster(series.iloc[:length])
            try:
                found.append((yield from part_of(work, done, len(forecasters) * len(lengths))))
            except InputError as error:
                failures[name] = f"With the data up to {label(series.index[length - 1])}: {error}"
                del tables[name]
                break
            yield (done + 1) / (len(forecasters) * len(lengths))
    if not tables:
        raise InputError(next(iter(failures.values())), "origins")
    for name, lag in {"naive": 1, "seasonal naive": period}.items():
        if name == "naive" or (lag > 1 and naive.can_forecast(values[: lengths[0]], lag)):
            tables[name] = [naive.forecast(values[:n], lag, plan.horizon, LEVELS) for n in lengths]

    times = np.add.outer(lengths, np.arange(plan.horizon)).ravel()
    shared = {
        "origin": series.index[np.repeat(lengths, plan.horizon) - 1],
        "step": np.tile(np.arange(1, plan.horizon + 1), len(lengths)),
        "time": series.index[times],
        "actual": values[times],
        "scale": np.repeat([naive_scale(values[:n], period) for n in lengths], plan.horizon),
    }
    columns = ["median", *(f"{side}_{level}" for level in LEVELS for side in ("lower", "upper"))]
    parts = [
        pd.DataFrame({"model": name, **shared}).join(pd.concat(found, ignore_index=True)[columns])
        for name, found in tables.items()
    ]
    return Backtest(pd.concat(parts, ignore_index=True), failures)
