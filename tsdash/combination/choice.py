"""What each way of forecasting gives: a fan, the models behind it, and what there is to say."""

from dataclasses import dataclass
from typing import NamedTuple

from tsdash.model.calibration import Sources
from tsdash.model.fans import Fan
from tsdash.model.fit import Fit
from tsdash.select.recipe import Recipe


class Member(NamedTuple):
    """One model of a forecast. A series that is too short or too exact has no fit."""

    recipe: Recipe
    weight: float
    fit: Fit | None = None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Choice:
    """A forecast before its floor and its cap are applied."""

    fan: Fan
    models: tuple[Member, ...]
    findings: tuple[str, ...] = ()  # sentences on the series
    method: tuple[str, ...] = ()  # on the members and the fan
    failures: tuple[str, ...] = ()  # on each model that could not be fitted
    warnings: tuple[str, ...] = ()  # reasons to distrust it
    leader: Fit | None = None  # the fit that describes the series: its terms and its events
    sources: Sources | None = None  # of its error, if the fan is calibrated
    season: int = 1  # the period, if the series shows a season of that length
    is_naive: bool = False  # then the mean is the last value, wherever the bounds cut the fan
