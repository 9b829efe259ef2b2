"""A fitted vector error-correction model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsdash.base.errors import InputError, one_of
from tsdash.base.words import listed, number
from tsdash.model.equation import sum_of
from tsdash.var import checks
from tsdash.var.error_correction import ErrorCorrection
from tsdash.var.fit import VarFit
from tsdash.var.least_squares import Regression
from tsdash.var.reduced_rank import CASES, TESTS, rank_tests
from tsdash.var.responses import Dynamics

_CLEAR_T = 1.96


@dataclass(frozen=True, eq=False, repr=False)
class VecmFit(VarFit):
    """A fitted VECM, from `tsdash.fit`. Responses and forecasts are of the levels."""

    regression: ErrorCorrection

    @property
    def rank(self) -> int:
        return self.regression.rank

    @property
    def beta(self) -> pd.DataFrame:
        """The cointegrating vectors, one in each column; the first rows are the identity."""
        fitted = self.regression
        return pd.DataFrame(fitted.estimates.beta, fitted.level_names, fitted.relation_names)

    @property
    def beta_stderr(self) -> pd.DataFrame:
        """The standard errors of `beta`; NaN in the rows that are fixed."""
        return pd.DataFrame(self.regression.beta_errors, self.beta.index, self.beta.columns)

    @property
    def alpha(self) -> pd.DataFrame:
        """The loadings: how each series, in a row, answers each equilibrium error."""
        fitted = self.regression
        return pd.DataFrame(
            fitted.reported[: self.rank].T, self.system.names, fitted.relation_names
        )

    @property
    def equilibrium_errors(self) -> pd.DataFrame:
        """beta' y_t over time, with any term that is inside the relations a step on."""
        system, beta = self.system, self.beta
        fixed = pd.DataFrame(system.fixed_terms(1)[1:], system.index, system.fixed_names)
        count = len(system.names)
        levels = np.hstack([system.values, fixed[beta.index[count:]].to_numpy(float)])
        return pd.DataFrame(levels @ beta.to_numpy(), system.index, beta.columns)

    @property
    def sigma2(self) -> pd.DataFrame:
        """The maximum-likelihood residual covariance, U'U / n, as `residual_covariance` is."""
        return self.residual_covariance

    @property
    def free_roots(self) -> np.ndarray:
        """The `roots` less the unit roots that the rank imposes."""
        imposed = np.argsort(np.abs(self.roots - 1))[: len(self.system.names) - self.rank]
        return np.delete(self.roots, imposed)

    @property
    def relations(self) -> list[str]:
        """A few sentences on each cointegrating relation, and on what restores it."""
        return [self._relation(j) for j in range(self.rank)]

    def _relation(self, j: int) -> str:
        names, vector = self.system.names, self.beta.iloc[:, j]
        rest = [
            (-value, "" if x == "const" else str(x)) for x, value in vector[self.rank :].items()
        ]
        if not self.regression.is_restricted:
            rest.append((self.equilibrium_errors.iloc[:, j].mean(), ""))
        errors = self.stderr.to_numpy().reshape(len(names), -1)[:, j]
        loadings = self.alpha.iloc[:, j]
        moves = [
            f"{name} {'falls' if loading < 0 else 'rises'} by {number(abs(loading), 2)}"
            for (name, loading), error in zip(loadings.items(), errors, strict=True)
            if abs(loading) > _CLEAR_T * error
        ]
        sentence = f"In the long run {names[j]} = {sum_of(rest, 3)}."
        if not moves:
            return f"{sentence} No series clearly moves to restore that."
        sentence += f" When {names[j]} is one unit above that, {listed(moves)} in the next step."
        left = 1 + float(vector.iloc[: len(names)].to_numpy() @ loadings.to_numpy())
        if self.rank == 1 and self.regression.order == 1 and 0.5 < left < 1:
            sentence += f" Half of a gap closes in {math.log(0.5) / math.log(left):.1f} steps."
        return sentence

    @property
    def deterministic(self) -> str:
        """Johansen's deterministic case, in words."""
        return CASES[self.regression.case]

    def cointegration(self, test: str = "trace") -> pd.DataFrame:
        """Johansen's "trace" or "maximum" test by rank, at this order and deterministic case."""
        fitted = self.regression
        return rank_tests(fitted.blocks, fitted.case, one_of("test", test, TESTS))

    def granger(self) -> pd.DataFrame:
        """Toda and Yamamoto's Granger tests, of the first p lags in a VAR(p + 1) of the levels."""
        order = self.regression.order
        longer = Regression(self.system, min(order + 1, self.system.highest_order))
        return checks.granger_tests(longer, order * (longer.order > order))

    def long_run_table(
        self, kind: str, order: Sequence[str] | None, drawn: Dynamics | None, level: float | None
    ) -> pd.DataFrame:
        raise InputError(
            "A VECM's responses settle at a lasting level, so they have no sum: read that level "
            "off the impulse responses.",
            "lasting responses",
        )


def as_vecm(fit: VarFit) -> VecmFit | None:
    """The fit if it is of a VECM, and else None."""
    return fit if isinstance(fit, VecmFit) else None
