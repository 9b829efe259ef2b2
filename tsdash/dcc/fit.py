"""A fitted DCC model."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import special

from tsdash.base import limits
from tsdash.base.display import Displayed
from tsdash.base.errors import whole_number
from tsdash.base.words import decimals, listed
from tsdash.data.calendar import future_index, time_phrase
from tsdash.dcc.correlations import Correlations
from tsdash.model.family import SystemFit
from tsdash.model.fit import Fit
from tsdash.numerics.compiler import Floats
from tsdash.stats import criteria
from tsdash.var.system import System

# What varying correlations must add to 2 ln L. At a = 0, b has no meaning, so no chi-squared holds.
_CLEAR_GAIN = 6.0


@dataclass(frozen=True, eq=False, repr=False)
class DccFit(SystemFit, Displayed):
    """GARCH(1,1) for each series with dynamic correlations, from `tsdash.fit`."""

    system: System
    marginals: dict[str, Fit]  # each series' own model
    second_step: Correlations

    model = "DCC"

    @property
    def nobs(self) -> int:
        return self.second_step.nobs

    @property
    def params(self) -> pd.Series:
        """The estimates by series and term, and then a and b under "correlation"."""
        own = pd.Series([self.second_step.a, self.second_step.b], ["a", "b"])
        return self._stacked([fit.params for fit in self.marginals.values()], own, "estimate")

    @property
    def stderr(self) -> pd.Series:
        """The standard errors. Those of a and b take the GARCH estimates as known."""
        own = pd.Series(self.second_step.stderr, ["a", "b"])
        return self._stacked([fit.stderr for fit in self.marginals.values()], own, "stderr")

    def _stacked(self, parts: list[pd.Series], own: pd.Series, name: str) -> pd.Series:
        keys = [*self.marginals, "correlation"]
        return pd.concat([*parts, own], keys=keys, names=["equation", "term"]).rename(name)

    def coefficients(self) -> pd.DataFrame:
        """A table of each estimate, its stderr, t, and the two-sided normal pvalue."""
        table = pd.DataFrame({"estimate": self.params, "stderr": self.stderr})
        t = table["estimate"] / table["stderr"]
        return table.assign(t=t, pvalue=2 * special.ndtr(-t.abs()))

    @property
    def volatility(self) -> pd.DataFrame:
        """Each series' standard deviation, given the past."""
        found = {name: fit.volatility for name, fit in self.marginals.items()}
        return pd.DataFrame(found).loc[self.system.index]

    @property
    def residuals(self) -> pd.DataFrame:
        found = {name: fit.residuals for name, fit in self.marginals.items()}
        return pd.DataFrame(found).loc[self.system.index]

    @property
    def loglik(self) -> float:
        """The joint Gaussian log-likelihood of the complete rows."""
        variances = self.volatility**2
        terms = (np.log(math.tau * variances) + self.residuals**2 / variances).dropna()
        return float(-terms.sum(axis=None) / 2 + self.second_step.loglik)

    @property
    def aic(self) -> float:
        return criteria.aic(self.loglik, self._nparams)

    @property
    def bic(self) -> float:
        return criteria.bic(self.loglik, self._nparams, self.nobs)

    @property
    def _nparams(self) -> int:
        return len(self.params) + math.comb(len(self.marginals), 2)

    @property
    def flags(self) -> list[str]:
        """Reasons to distrust each series' own model."""
        return [f"{flag} (in {name})" for name, fit in self.marginals.items() for flag in fit.flags]

    @property
    def notes(self) -> list[str]:
        return self.system.notes

    @property
    def correlations(self) -> pd.DataFrame:
        """The correlation of each pair of series at each time, given the past."""
        return self._by_pair(self.second_step.matrices(), self.system.index)

    def forecast_correlations(self, horizon: int = 12) -> pd.DataFrame:
        """The correlations to come, by Engle and Sheppard's approximation."""
        horizon = whole_number("horizon", horizon, 1, limits.MAX_HORIZON)
        ahead = self.second_step.matrices(horizon)[-horizon:]
        return self._by_pair(ahead, future_index(self.system.index, horizon))

    def _by_pair(self, matrices: Floats, index: pd.Index) -> pd.DataFrame:
        pairs = pd.MultiIndex.from_tuples(
            combinations(self.marginals, 2), names=["first", "second"]
        )
        rows, columns = np.triu_indices(len(self.marginals), 1)
        return pd.DataFrame(matrices[:, rows, columns], index, pairs)

    def forecast(self, horizon: int = 12, levels: Iterable[float] = (80, 95)) -> pd.DataFrame:
        """Each series' forecast with its variance and volatility, in columns under its name."""
        given = tuple(levels) if isinstance(levels, Iterable) else levels
        tables = {name: fit.forecast(horizon, given) for name, fit in self.marginals.items()}
        return pd.concat(tables, axis="columns")

    @property
    def reason(self) -> str:
        """Whether the correlations change, and which changes most."""
        step, paths = self.second_step, self.correlations
        gain = 2 * (step.loglik - step.constant_loglik)
        if gain < _CLEAR_GAIN:
            pair = paths.mean().abs().idxmax()
            return (
                "The correlations do not clearly change over time. The strongest is that of "
                f"{listed(pair)}, at {decimals(paths[pair].mean(), 2)}."
            )
        pair = (paths.max() - paths.min()).idxmax()
        path = paths[pair]
        ends = (
            f"{decimals(path[at], 2)} ({time_phrase(at)})" for at in (path.idxmin(), path.idxmax())
        )
        return (
            f"The correlations change over time (likelihood ratio {gain:.1f} against constant "
            f"ones). That of {listed(pair)} runs from {' to '.join(ends)}, and is now "
            f"{decimals(path.iloc[-1], 2)}."
        )

    def __repr__(self) -> str:
        return f"<DCC of {listed(self.marginals)} on {self.nobs} rows: loglik {self.loglik:.3f}>"
