"""How the combined forecast did on a series' own past."""

from dataclasses import replace

import pandas as pd

from tsdash.combination.procedure import FEWEST_FOR_MODELS, Procedure
from tsdash.model.backtest import LEVELS, Backtest, BacktestPlan, backtesting
from tsdash.numerics.jobs import Work

NAME = "this forecast"
_ORIGINS, _ORIGINS_IF_LONG, _LONG = 8, 4, 600
_HELD_BACK = 3  # at most a third of the series


def plan_for(length: int, horizon: int) -> BacktestPlan | None:
    """Origins spread over the series' latest part; None if it is too short to hold any back."""
    room = min(length // _HELD_BACK, length - FEWEST_FOR_MODELS)
    if room < 2:
        return None
    horizon = min(horizon, max(room // 2, 1))
    origins = min(_ORIGINS if length < _LONG else _ORIGINS_IF_LONG, room - horizon + 1)
    spacing = min((room - horizon) // max(origins - 1, 1), horizon + 1)
    return BacktestPlan(horizon, origins, spacing=max(spacing, 1))


def recording(
    procedure: Procedure,
    series: pd.Series,
    regressors: pd.DataFrame | None,
    plan: BacktestPlan,
    season: int,
) -> Work[Backtest]:
    """Backtest the whole procedure, with every choice made again at each origin.

    The regressors' real values are taken as known.
    """

    def forecasting(past: pd.Series) -> Work[pd.DataFrame]:
        missing = len(past) - len(past.loc[: past.last_valid_index()])
        earlier = replace(procedure, horizon=plan.horizon + missing, levels=LEVELS)
        return (yield from earlier.forecasting(past, regressors)).table.iloc[missing:]

    return backtesting(series, {NAME: forecasting}, season, plan)
