"""A GARCH-type model's estimates in the user's units, and their covariance."""

import math

import numpy as np

from tsdash.arima.coefficients import signs
from tsdash.base.caching import cached_property
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import covariance_of
from tsdash.numerics.finite_differences import observed_information
from tsdash.volatility.garch import layout as kinds
from tsdash.volatility.garch.coordinates import GED_REACH, LARGEST_SKEW, T_BOUNDS, positions
from tsdash.volatility.garch.likelihood import Problem, block_logliks, logliks
from tsdash.volatility.returns import Returns

_ZERO = 1e-7  # a standardised coefficient this close to its bound sits on it


class GarchInference:
    """A GARCH-type fit's estimates and covariance matrix, in the user's units.

    Derivatives are taken in the free parameters. One that is on its bound is held there.
    """

    def __init__(self, problem: Problem, parameters: Floats, returns: Returns) -> None:
        self._problem, self._parameters, self._returns = problem, parameters, returns
        self._layout = layout = problem.layout
        self._omega, self._gammas, self._betas, self._shapes = positions(layout)
        self.on_bound = self._on_bound()
        # A move in each free parameter, as a row; some move a parameter that is tied to them.
        moves, free = np.eye(len(parameters)), ~self.on_bound
        if layout.is_integrated:
            lags = slice(self._omega + 1, self._shapes)
            largest = lags.start + int(np.argmax(parameters[lags]))
            moves[lags, largest], free[largest] = -1, False
        if not layout.is_log:
            for gamma in np.flatnonzero(self.on_bound[self._gammas : self._betas]) + self._gammas:
                moves[gamma - layout.shocks, gamma] = -1
        self.moves = moves[free]

    def _on_bound(self) -> np.ndarray:
        layout, values, shapes = self._layout, self._parameters.copy(), self._shapes
        on_bound = np.zeros(len(values), bool)
        if not layout.is_log:
            if layout.has_gammas:
                values[self._gammas : self._betas] += values[self._omega + 1 : self._gammas]
            on_bound[self._omega : shapes] = values[self._omega : shapes] < _ZERO
        if layout.errors == kinds.GED:
            on_bound[shapes] = abs(math.log(values[shapes] / 2)) > GED_REACH - 1e-4
        elif layout.errors != kinds.NORMAL:
            on_bound[shapes] = not 1e-4 < values[shapes] < T_BOUNDS[1] - 1e-5
        if layout.errors == kinds.SKEWED:
            on_bound[-1] = abs(values[-1]) > LARGEST_SKEW - 1e-5
        return on_bound

    @cached_property
    def estimates(self) -> Floats:
        values = self._units @ self._parameters
        if self._layout.is_log:
            values[self._omega] += 2 * math.log(self._returns.scale)
        else:
            lags = values[self._omega + 1 : self._shapes]
            lags[np.abs(lags) < _ZERO] = 0.0
        if self._layout.means:
            values[0] += self._returns.centre / self._returns.constant.steps
        if self._layout.errors in (kinds.STUDENT, kinds.SKEWED):
            values[self._shapes] = 1 / self._parameters[self._shapes]
        return values

    @cached_property
    def _units(self) -> Floats:
        """The Jacobian of `estimates` with respect to the standardised parameters."""
        layout, scale, omega = self._layout, self._returns.scale, self._omega
        derivatives = np.eye(len(self._parameters))
        arma = np.arange(layout.means, layout.means + sum(layout[1:5]))
        derivatives[arma, arma] = signs((layout.p, layout.q, layout.P, layout.Q))
        if layout.means:
            derivatives[0, 0] = scale / self._returns.constant.steps
        if layout.in_mean == kinds.VARIANCE:
            derivatives[omega - 1, omega - 1] = 1 / scale
        if layout.is_log:
            derivatives[omega, self._betas : self._shapes] = -2 * math.log(scale)
        else:
            derivatives[omega, omega] = scale**2
        if layout.errors in (kinds.STUDENT, kinds.SKEWED):
            derivatives[self._shapes, self._shapes] = -(self._parameters[self._shapes] ** -2)
        return derivatives

    @property
    def derivatives(self) -> Floats:
        """Of the `estimates`, with a column for each of the `moves`."""
        return self._units @ self.moves.T

    def covariance(self, kind: str) -> Floats:
        derivatives = self.derivatives
        with np.errstate(invalid="ignore"):
            covariance = (
                derivatives
                @ covariance_of(kind, self._information[0], self._scores)
                @ derivatives.T
            )
        held = self.on_bound | ~derivatives.any(axis=1)
        return np.where(held | held[:, None], np.nan, covariance)

    @cached_property
    def _information(self) -> tuple[Floats, Floats]:
        layout, problem, shortest = self._layout, self._problem, 0.0
        if layout.has_kinks:  # step over many of them
            shortest = self.moves[:, : self._omega].any(axis=1) / math.sqrt(problem.nobs)
        return observed_information(
            lambda moves: logliks(problem, self._parameters + moves @ self.moves),
            np.zeros(len(self.moves)),
            problem.nobs,
            shortest,
        )

    def _scores(self) -> Floats:
        steps = self._information[1][:, None]
        ahead, behind = (
            block_logliks(self._problem, self._parameters + side * steps * self.moves, 1)
            for side in (1, -1)
        )
        return ((ahead - behind) / (2 * steps)).T[~np.isnan(self._problem.values)]
