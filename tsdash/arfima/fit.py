"""A fitted ARFIMA model."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.arfima.likelihood import Whitened, arfima_autocovariances, levinson
from tsdash.arfima.spec import ArfimaSpec
from tsdash.arima.coefficients import Coefficients
from tsdash.arima.roots import root_flags
from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.base.words import listed, number
from tsdash.model.equation import Equation, differences, factor, sum_of, symbol
from tsdash.model.fit import Fit
from tsdash.model.flags import BOUNDARY_ROOT, Flag
from tsdash.model.prediction import Prediction
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.covariance import LIKELIHOOD_KINDS, covariance_of
from tsdash.numerics.finite_differences import jacobian, observed_information

LARGEST_D = 0.499
_NEAR_BOUND = 0.48
_NONE = np.zeros(0)


def regression_rows(
    sample: Sample, constant: Constant, horizon: int = 0, future: Any = None
) -> Floats:
    """The differences less any fixed constant, NaN beyond the sample; then each regressor's.

    Raises `InputError` for a series that the exact likelihood cannot take.
    """
    if np.isnan(sample.differences).any():
        raise InputError(
            "ARFIMA needs a series without gaps: fill them, or narrow the range.", "model"
        )
    if len(sample.differences) > limits.MAX_ARFIMA_OBSERVATIONS:
        raise InputError(
            f"ARFIMA takes at most {limits.MAX_ARFIMA_OBSERVATIONS:,} values: narrow the range.",
            "model",
        )
    own = np.append(sample.differences - constant.fixed, np.full(horizon, np.nan))
    columns = sample.differencing.apply(sample.regressors.matrix(horizon, future))
    return np.ascontiguousarray(
        np.vstack([own, *[np.ones(len(own))] * constant.is_estimated, columns.T])
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ArfimaFit(Fit):
    spec: ArfimaSpec
    point: Floats  # d, and then the AR and the MA polynomial as the c of 1 - c_1 B - ...
    slopes: Floats  # of the `regression_rows`
    variance: float

    def _split(self, point: Floats) -> tuple[float, Floats, Floats]:
        ar, ma = np.split(point[1 : self.spec.mean_terms], [self.spec.p])
        return float(point[0]), ar, ma

    @cached_property
    def _rows(self) -> Floats:
        return regression_rows(self.sample, self.constant)

    @cached_property
    def _whitened(self) -> Whitened:
        return Whitened.of(*self._split(self.point), self._rows)

    @property
    def _mean(self) -> float:
        """Of the differences, less the regression terms."""
        shift = self.slopes[0] if self.constant.is_estimated else 0.0
        return float(self.constant.fixed + self.sample.origin + shift)

    @property
    def params(self) -> pd.Series:
        d, ar, ma = self._split(self.point)
        mean = [self._mean / self.constant.steps] * len(self.constant.names)
        values = [d, *ar, *-ma, *mean, *self.slopes[int(self.constant.is_estimated) :]]
        names = self.spec.names + self.constant.names + self.sample.regressors.names
        return pd.Series(values, names, name="estimate")

    @property
    def sigma2(self) -> float:
        return self.variance

    @property
    def residuals(self) -> pd.Series:
        """The one-step prediction errors, each rescaled to variance sigma2."""
        return pd.Series(self._whitened.shocks(self.slopes), self.sample.index, name="residual")

    def conditional_loglik(self, first: int) -> float:
        """The log-likelihood of the values from position `first` on, given the earlier ones."""
        return float(self._whitened.logliks(self.slopes, first - self.spec.differencing.lost).sum())

    @property
    def standard_error_kinds(self) -> tuple[str, ...]:
        return LIKELIHOOD_KINDS

    def _covariance(self, kind: str) -> Floats:
        size, rows = len(self.point), self._whitened.rows[1:]
        units = np.append(np.ones(size), np.sqrt(self.variance / (rows**2).mean(axis=1)))
        centre = np.append(self.point, self.slopes)

        def logliks(move: Floats) -> Floats:
            moved = centre + units * move
            is_same = not move[:size].any()
            whitened = self._whitened if is_same else Whitened.of(*self._split(moved), self._rows)
            return whitened.logliks(moved[size:])

        with np.errstate(all="ignore"):
            information, steps = observed_information(
                lambda moves: np.array([logliks(x).sum() for x in moves]), 0 * centre, self.nobs
            )
            found = covariance_of(kind, information, lambda: jacobian(logliks, 0 * centre, steps))
        units[1 + self.spec.p : size] *= -1
        found = found * np.outer(units, units)
        if self.constant.kind == "sample":  # it was not estimated with the rest
            found = np.insert(np.insert(found, size, np.nan, axis=0), size, np.nan, axis=1)
        return found

    @property
    def _arma(self) -> Coefficients:
        return Coefficients(*self._split(self.point)[1:], _NONE, _NONE)

    def inverse_roots(self) -> dict[str, np.ndarray]:
        return self._arma.inverse_roots(1)

    def _autocorrelations(self, lags: int) -> Floats:
        gamma = arfima_autocovariances(*self._split(self.point), lags)
        return gamma[1:] / gamma[0]

    def _own_flags(self) -> list[Flag]:
        d, whole, flags = self.point[0], self.spec.differencing.d, []
        if d > _NEAR_BOUND and whole < limits.MAX_DIFFERENCES:
            wanted = replace(self.spec, differencing=replace(self.spec.differencing, d=whole + 1))
            flags.append(Flag(BOUNDARY_ROOT, f"d is at the edge of stationarity, so try {wanted}"))
        elif d < -_NEAR_BOUND:
            flags.append(
                Flag(BOUNDARY_ROOT, "d is at its lower bound, as after a difference too many")
            )
        return flags + root_flags(self._arma, self.spec.differencing, self.nobs)

    def equation(self) -> Equation:
        (d, ar, ma), (y, definition) = self._split(self.point), symbol(self.sample)
        slopes = self.params[self.sample.regressors.names]
        lines = []
        if len(slopes):
            terms = [(slope, f"x{j}[t]") for j, slope in enumerate(slopes, 1)]
            lines, y = [f"{y}[t] = {sum_of([*terms, (1.0, 'u[t]')])}"], "u"
        series = f"{differences(self.spec.differencing)} {y}[t]".lstrip()
        centred = sum_of([(1.0, series), (-self._mean * bool(self.constant.names), "")])
        lines.append(f"{factor(ar)}(1 - B)^{d:.4f} ({centred}) = {f'{factor(ma)} e[t]'.lstrip()}")
        note = f"The terms x are {listed(slopes.index)}. " if len(slopes) else ""
        note += f"B shifts a series one step back. The Hurst exponent is d + 1/2 = {d + 0.5:.2f}."
        note += " MA coefficients have R's sign, as in 1 + ma1 B." * bool(ma.size)
        return Equation((*lines, f"e[t] ~ N(0, {number(self.variance)})", *definition), "", note)

    def _predict(self, horizon: int, future: Any, rng: np.random.Generator) -> Prediction:
        """The exact projection on all past values, with the estimates taken as true."""
        rows = regression_rows(self.sample, self.constant, horizon, future)
        explained = self.slopes @ rows[1:]
        errors, weights = (rows[0] - explained)[None], np.zeros((horizon, horizon))
        gamma = arfima_autocovariances(*self._split(self.point), rows.shape[1])
        variances = levinson(np.ascontiguousarray(gamma), errors, weights)[1][-horizon:]
        ahead = (self.constant.fixed + explained + errors[0])[-horizon:]
        # Each forecast's error is its own shock plus the weighted errors of those before it.
        steps, earlier = np.tril_indices(horizon, -1)
        recursion = np.eye(horizon)
        recursion[steps, earlier] = -weights[steps, steps - 1 - earlier]
        loadings = linalg.solve_triangular(recursion, np.eye(horizon), lower=True)
        for lost in reversed(range(self.spec.differencing.d)):
            last = np.diff(self.sample.levels[-lost - 1 :], lost)[-1]
            ahead, loadings = last + ahead.cumsum(), loadings.cumsum(axis=0)
        spread = np.sqrt(self.variance * loadings**2 @ variances)
        return Prediction(ahead, spread, loadings[:, 0], np.sqrt(self.variance * variances))
