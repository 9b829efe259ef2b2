"""Lag orders, compared on one common sample."""

from dataclasses import dataclass

import pandas as pd

from tsdash.base import limits
from tsdash.base.errors import InputError, whole_number
from tsdash.base.words import counted, listed
from tsdash.stats.criteria import CRITERIA, NEAR_TIE
from tsdash.var.least_squares import Regression
from tsdash.var.system import System

USUAL_HIGHEST = 8


@dataclass(frozen=True, eq=False)
class OrderSelection:
    """The information criteria of each VAR order, on one common sample."""

    table: pd.DataFrame  # loglik and the criteria, by order
    nobs: int
    cap: str  # why it stops short of the order asked for; or empty

    @property
    def winners(self) -> dict[str, int]:
        """The order at which each criterion is lowest."""
        return {name: int(self.table[name].idxmin()) for name in (*CRITERIA, "fpe")}

    def best(self, criterion: str) -> int:
        """The lowest order within 2 units of the winner."""
        scores = self.table[criterion]
        return int((scores <= scores.min() + NEAR_TIE).idxmax())

    def reason(self, criterion: str) -> str:
        picks: dict[int, list[str]] = {}
        for name, order in self.winners.items():
            picks.setdefault(order, []).append(name.upper())
        votes = (
            f"{listed(names)} pick{'s' * (len(names) == 1)} VAR({order})"
            for order, names in picks.items()
        )
        sentence, best = f"{'; '.join(votes)}.", self.best(criterion)
        if best != self.winners[criterion]:
            sentence += (
                f" VAR({best}) is within 2 units by {criterion.upper()} and smaller, so it is "
                "recommended."
            )
        elif not best:
            sentence += " The past does not help to predict these series."
        return f"{sentence} {self.cap}".strip()


def compare_orders(system: System, highest: int = USUAL_HIGHEST) -> OrderSelection:
    """Score every order from 0 to `highest` on the same rows; fewer if the data are too short."""
    order, cap = min(whole_number("max_p", highest, 0, limits.MAX_ORDER), system.highest_order), ""
    if order < highest:
        cap = (
            f"The order is capped at {order}: {len(system.names)} series of "
            f"{counted(len(system.rows_for(0)), 'row')} carry no more."
        )
    while True:
        try:
            fitted = Regression(system, order)
        except InputError:
            if not order:
                raise
            order -= 1
            cap = (
                f"The order is capped at {order}: beyond it, the series follow exactly from their "
                "lags."
            )
        else:
            table = pd.DataFrame(map(fitted.scores, range(order + 1))).rename_axis("p")
            return OrderSelection(table, fitted.nobs, cap)
