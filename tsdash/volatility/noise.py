"""GARCH-type shocks with known coefficients."""

import math
from collections.abc import Mapping

import numpy as np

from tsdash.arima.polynomials import inverse_roots
from tsdash.errors import InputError
from tsdash.laws import Law
from tsdash.lazy import cached_property
from tsdash.numerics.compiler import Floats
from tsdash.spec import FAMILIES, Garch, Spec
from tsdash.volatility import recursion
from tsdash.volatility.equations import equation_of, memory
from tsdash.volatility.layout import NORMAL, Layout, names

_LONGEST_RUN_IN = 20_000


def _layout(garch: Garch) -> Layout:
    """The law only shapes the draws, which the recursion is given."""
    return Layout.of(Spec(variance=garch), estimates_mean=False)._replace(errors=NORMAL)


def noise_names(garch: Garch) -> list[str]:
    return list(names(_layout(garch)))


class Noise:
    def __init__(self, garch: Garch, params: Mapping[str, float], law: Law) -> None:
        self._layout, self._law = _layout(garch), law
        self._vector = np.array([params[name] for name in names(self._layout)])
        self._equation = equation_of(garch.family)
        self._weights = recursion.lag_weights(self._layout, self._vector)[recursion.ALPHA :]
        alpha, gamma, beta = self._weights
        self._omega = params["omega"]
        if not self._layout.is_log and (
            self._omega <= 0 or min(*alpha, *(alpha + gamma), *beta) < 0
        ):
            raise InputError(
                "The variance could turn negative: keep omega above 0, and each alpha, beta and "
                "alpha + gamma at 0 or more.",
                "params",
            )
        self._memory = memory(garch.family, self._weights, law)
        self.persistence = float(self._memory.sum())
        if FAMILIES[garch.family].is_integrated and abs(self.persistence - 1) > 1e-6:
            raise InputError(
                f"The alphas and betas sum to {self.persistence:g}: make that 1, or use GARCH.",
                "params",
            )
        self._decay = float(np.abs(inverse_roots(self._memory)).max())
        self.is_stable = self._decay < 1 - 1e-9

    @cached_property
    def variance(self) -> float:
        """In the long run; NaN if it is not finite."""
        if not self.is_stable:
            return math.nan
        if not self._layout.is_log:
            return self._omega / (1 - self.persistence)
        variance, _ = self._equation.moments(self._omega, self._weights, self._law, 2 * self.run_in)
        return variance.value

    @property
    def run_in(self) -> int:
        """Steps after which a millionth of the first variance is left."""
        if not self.is_stable:
            return 0
        return min(math.ceil(math.log(1e-6) / math.log(max(self._decay, 0.5))), _LONGEST_RUN_IN)

    def shocks(self, draws: Floats, run_in: int) -> Floats:
        """e = sqrt(h) draws. Without a long-run level, h starts afresh after the run-in."""
        skipped = 0 if self.is_stable else run_in
        level = self._omega / (1 - self.persistence) if self.is_stable else 20 * self._omega
        first = float(np.exp(level * self.is_stable)) if self._layout.is_log else level
        state = recursion.first_state(self._layout, self._vector, first)
        shocks = recursion.simulate(self._layout, self._vector, state, draws[None, skipped:])[0][0]
        return np.append(np.zeros(skipped), shocks)
