"""The record of an automatic search."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd


class Trial(NamedTuple):
    """One model that the automatic search tried, with its criteria."""

    model: str
    constant: str
    aic: float
    aicc: float
    bic: float
    hq: float
    flags: str


@dataclass(frozen=True)
class Search:
    """What `tsdash.auto` decided and tried on the way to its model."""

    criterion: str
    decisions: tuple[str, ...]  # a sentence on each choice made before the orders
    trials: tuple[Trial, ...]
    reason: str  # why the winner won
    rerun: Callable[[pd.Series, pd.DataFrame | None], Any]  # the same search, on other data

    @property
    def table(self) -> pd.DataFrame:
        """Every model that was tried, from the lowest criterion up."""
        return pd.DataFrame(self.trials).sort_values(self.criterion, ignore_index=True)
