"""The public function that forecasts a series in one call."""

from collections.abc import Iterable
from typing import Any

from tsdash.api.inputs import series_and_regressors
from tsdash.combination.procedure import Procedure
from tsdash.combination.result import Forecast
from tsdash.model.prediction import percentages
from tsdash.numerics.jobs import finish


def forecast(
    y: Any,
    horizon: int = 12,
    levels: Iterable[float] = (80, 95),
    period: int | None = None,
    country: str | None = None,
    regressors: Any = None,
    floor: float | str | None = "auto",
    cap: float | None = None,
    seed: int = 0,
) -> Forecast:
    """Forecast any series: choose its transform, seasons and events, and combine several models.

    The intervals are calibrated, to hold their stated share of real outcomes.

    levels: in percent.
    period: of the season; by default the calendar's.
    country: such as "US" or "DE-BY", for its holidays.
    regressors: other columns, with rows past the end of the series for their future values.
    floor, cap: what no quantile or path may pass. "auto" is zero if no value was negative.
    seed: for the paths and the totals.
    """
    procedure = Procedure(horizon, tuple(percentages(levels)), period, country, floor, cap, seed)
    return finish(procedure.forecasting(*series_and_regressors(y, regressors)))
