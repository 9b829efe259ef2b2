"""GARCH-type shocks with known coefficients."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from tsdash.arima.polynomials import inverse_roots
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.model.noise import Noise
from tsdash.numerics.compiler import Floats
from tsdash.volatility.garch import recursion
from tsdash.volatility.garch.equation import variance_lines
from tsdash.volatility.garch.layout import NORMAL, ParameterLayout, names
from tsdash.volatility.garch.spec import KINDS, Garch, GarchSpec
from tsdash.volatility.garch.variances import equation_of, variance_ar

_LONGEST_BURN_IN = 20_000


def _layout(garch: Garch) -> ParameterLayout:
    """The layout of the variance equation alone; the distribution enters only through the draws."""
    return ParameterLayout.of(GarchSpec(garch=garch), estimates_mean=False)._replace(errors=NORMAL)


class GarchNoise(Noise):
    """Shocks e_t = sqrt(h_t) v_t, where h_t follows a variance equation and sigma2 is unused."""

    is_constant = False

    def __init__(
        self, spec: GarchSpec, params: Mapping[str, float], errors: str, sigma2: float
    ) -> None:
        super().__init__(spec, params, errors, sigma2)
        garch = spec.garch
        self._layout, self._kind, self._params = _layout(garch), garch.kind, params
        self._vector = np.array([params[name] for name in names(self._layout)])
        self._equation = equation_of(garch.kind)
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
        self._variance_ar = variance_ar(garch.kind, self._weights, self.distribution)
        self.persistence = float(self._variance_ar.sum())
        if KINDS[garch.kind].is_integrated and abs(self.persistence - 1) > 1e-6:
            raise InputError(
                f"The alphas and betas sum to {self.persistence:g}: make that 1, or use GARCH.",
                "params",
            )
        self._decay = float(np.abs(inverse_roots(self._variance_ar)).max())
        self.is_stable = self._decay < 1 - 1e-9

    @staticmethod
    def with_errors(spec: GarchSpec, errors: str | None) -> tuple[GarchSpec, str]:
        garch = replace(spec.garch, errors=errors or spec.garch.errors)
        return replace(spec, garch=garch), garch.errors

    @staticmethod
    def names(spec: GarchSpec) -> list[str]:
        return list(names(_layout(spec.garch)))

    def equations(self) -> tuple[str, ...]:
        return variance_lines(self._kind, self.errors, pd.Series(self._params))

    @property
    def variance(self) -> float:
        return self._long_run_variance

    @cached_property
    def _long_run_variance(self) -> float:
        if not self.is_stable:
            return math.nan
        if not self._layout.is_log:
            return self._omega / (1 - self.persistence)
        variance, _ = self._equation.moments(
            self._omega, self._weights, self.distribution, 2 * self.burn_in
        )
        return variance.value

    @property
    def burn_in(self) -> int:
        """The steps after which the starting variance has a millionth of its effect left."""
        if not self.is_stable:
            return 0
        return min(math.ceil(math.log(1e-6) / math.log(max(self._decay, 0.5))), _LONGEST_BURN_IN)

    def shocks(self, draws: Floats, burn_in: int) -> Floats:
        """e = sqrt(h) draws. Without a long-run level, h starts afresh after the burn-in."""
        skipped = 0 if self.is_stable else burn_in
        level = self._omega / (1 - self.persistence) if self.is_stable else 20 * self._omega
        first = float(np.exp(level * self.is_stable)) if self._layout.is_log else level
        state = recursion.first_state(self._layout, self._vector, first)
        shocks = recursion.simulate(
            self._layout, self._vector, state, draws[None, skipped:], recursion.NO_OFFSETS
        )
        return np.append(np.zeros(skipped), shocks[0][0])
