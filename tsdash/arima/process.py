"""An ARIMA process with known coefficients: its theory, and series drawn from it."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from tsdash.arima.autocovariance import arma_filter, autocovariances
from tsdash.arima.coefficients import Coefficients
from tsdash.arima.polynomials import multiply
from tsdash.arima.process_factors import LagPolynomial, cancelled
from tsdash.arima.spec import PARTS, ArimaSpec
from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted, whole_number
from tsdash.base.words import listed
from tsdash.model.equation import lag_terms, sum_of
from tsdash.model.noise import Noise
from tsdash.numerics.compiler import Floats
from tsdash.stats.correlogram import partial_autocorrelations

_SHAPES = {"normal": (), "t": ("nu",), "ged": ("nu",), "skewt": ("nu", "skew")}
_BURN_IN = 200  # at least; after it, the normal starting values leave no trace
ON_CIRCLE = 1e-7
_CLOSE = 0.01  # rounding parts equal roots, even fourfold ones, by less than this
_LONGEST_MEMORY = 2000
LARGEST_VALUE = 1e100


def parameter_names(spec: ArimaSpec, noise_type: type[Noise], errors: str) -> list[str]:
    """The parameters that a process must be given."""
    return [*spec.names, *noise_type.names(spec), *_SHAPES[errors]]


class ArimaProcess:
    """The process phi(B) (w - mean) = theta(B) e, for the differenced series w; R's MA sign.

    The theory and the simulation are those of what is left once common factors have cancelled.
    """

    def __init__(
        self,
        spec: ArimaSpec,
        noise_type: type[Noise],
        params: Any,
        sigma2: float,
        errors: str | None,
    ) -> None:
        self.spec: ArimaSpec
        self.spec, self.errors = noise_type.with_errors(spec, errors)
        differencing = spec.differencing
        constant = ("mean", "drift", "")[min(differencing.count, 2)]
        self.params = checked_params(
            params, parameter_names(self.spec, noise_type, self.errors), constant
        )
        self.noise: Noise = noise_type(
            self.spec, self.params, self.errors, checked_variance(sigma2)
        )
        self._centre: float = self.params.get(constant, 0.0) * max(differencing.lost, 1)
        self._coefficients: Coefficients = Coefficients(
            *(
                np.array(
                    [
                        sign * self.params.get(f"{name}{lag + 1}", 0.0)
                        for lag in range(getattr(self.spec, order))
                    ]
                )
                for (order, name), sign in zip(PARTS.items(), (1, -1, 1, -1), strict=True)
            )
        )
        polynomials = self._coefficients.multiplied_out(differencing.period)
        self._ar: Floats = polynomials[0]
        self._ma: Floats = polynomials[1]
        if max(len(self._ar) + differencing.lost, len(self._ma)) > _LONGEST_MEMORY:
            raise InputError(
                f"{self.spec} reaches too far back to simulate: lower its orders.", "model"
            )
        if self._has_common_factor:
            self._ar, self._ma = (each.coefficients() for each in self.reduced_polynomials)
        self._whole_ar: Floats = multiply(self._ar, differencing.polynomial(), 1)

    @property
    def model(self) -> str:
        return str(self.spec)

    @cached_property
    def inverse_roots(self) -> dict[str, np.ndarray]:
        """The inverse roots of the AR and MA polynomials, without the differences."""
        return self._coefficients.inverse_roots(self.spec.differencing.period)

    @cached_property
    def written_polynomials(self) -> tuple[LagPolynomial, LagPolynomial]:
        """phi(B) and theta(B), each with its seasonal factor."""
        (ar, ma, sar, sma), period = self._coefficients, self.spec.differencing.period
        return (
            LagPolynomial.of([(ar, 1), (sar, period)]),
            LagPolynomial.of([(ma, 1), (sma, period)]),
        )

    @cached_property
    def reduced_polynomials(self) -> tuple[LagPolynomial, LagPolynomial]:
        """phi(B) and theta(B) without their common factors."""
        return cancelled(*self.written_polynomials)

    @cached_property
    def _has_common_factor(self) -> bool:
        ar, ma = self.inverse_roots.values()
        if not (np.abs(ar[:, None] - ma) < _CLOSE).any():  # spares the exact arithmetic
            return False
        return self.reduced_polynomials[0].degree < self.written_polynomials[0].degree

    def _largest_root(self, name: str) -> float:
        """The largest modulus among the inverse "AR" or "MA" roots that do not cancel."""
        largest = np.abs(self.inverse_roots[name]).max(initial=0)
        if self._has_common_factor or abs(largest - 1) < _CLOSE:
            largest = np.abs(self.reduced_polynomials[name == "MA"].inverse_roots()).max(initial=0)
        return float(largest)

    def _is_inside(self, name: str) -> bool:
        return self._largest_root(name) < 1 - ON_CIRCLE

    @cached_property
    def has_stationary_differences(self) -> bool:
        return self._is_inside("AR") and bool(
            np.isfinite(autocovariances(self._ar, self._ma, 0)[0])
        )

    @property
    def is_stationary(self) -> bool:
        """Whether the series is weakly stationary, with a constant mean and a finite variance."""
        return not self.spec.differencing.count and math.isfinite(self.variance)

    @property
    def is_invertible(self) -> bool:
        return self._is_inside("MA")

    @property
    def is_explosive(self) -> bool:
        return self._largest_root("AR") > 1 + ON_CIRCLE

    @property
    def sigma2(self) -> float:
        """The variance of the shocks; NaN if it is not finite."""
        return self.noise.variance

    @property
    def mean(self) -> float:
        """The mean of the differenced series; NaN if that is not stationary."""
        return self._centre if self.has_stationary_differences else math.nan

    @property
    def variance(self) -> float:
        """The variance of the differenced series, sigma2 sum_j psi_j^2; NaN if there is none."""
        if not self.has_stationary_differences:
            return math.nan
        return float(self.sigma2 * autocovariances(self._ar, self._ma, 0)[0])

    @property
    def long_run_multiplier(self) -> float:
        """theta(1) / phi(1): the total effect of one shock on the differenced series."""
        if not self.has_stationary_differences:
            return math.nan
        return float((1 - self._ma.sum()) / (1 - self._ar.sum()))

    def acf(self, lags: int = 20) -> pd.Series:
        """The autocorrelations of the differenced series, from lag 1."""
        lags = whole_number("lags", lags, 1, limits.MAX_LAGS)
        if not self.has_stationary_differences:
            raise InputError(
                "The process is not stationary, so it has no autocorrelations: keep the AR roots "
                "outside the unit circle.",
                "params",
            )
        gamma = autocovariances(self._ar, self._ma, lags)
        return pd.Series(gamma[1:] / gamma[0], pd.RangeIndex(1, lags + 1, name="lag"), name="acf")

    def pacf(self, lags: int = 20) -> pd.Series:
        """The partial autocorrelations of the differenced series, from lag 1."""
        acf = self.acf(lags)
        return pd.Series(partial_autocorrelations(acf.to_numpy()), acf.index, name="pacf")

    def impulse_response(self, steps: int = 20) -> pd.Series:
        """The response psi_0 = 1, psi_1, ... of the undifferenced series to one unit shock."""
        return _weights(self._whole_ar, self._ma, steps, "psi")

    def pi_weights(self, steps: int = 20) -> pd.Series:
        """The weights pi_0 = 1, pi_1, ... in e_t = sum_j pi_j y_(t-j) (Brockwell and Davis)."""
        return _weights(self._ma, self._whole_ar, steps, "pi")

    def spectrum(self, frequencies: Floats) -> Floats:
        """The spectrum of the differenced series, on the scale of its periodogram.

        It is sigma2 |theta(z) / phi(z)|^2 at z = exp(-2 pi i f), for f in cycles a step.
        """
        if np.asarray(frequencies).dtype.kind not in "fiu":
            raise InputError("The frequencies must be numbers: give cycles a step, from 0 to 0.5.")
        z = np.exp(-2j * np.pi * np.asarray(frequencies, float))
        ar, ma = (np.polyval(np.append(1.0, -part)[::-1], z) for part in (self._ar, self._ma))
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.sigma2 * np.abs(ma / ar) ** 2

    def simulate(self, n: int = 500, seed: int = 0) -> pd.Series:
        """Simulate n values, indexed 1 to n. With the same seed, a longer series starts alike."""
        values = self.path(n, seed)
        if np.isnan(values).any():
            raise InputError(
                f"The process explodes past {LARGEST_VALUE:g} at step "
                f"{np.isnan(values).argmax() + 1:,}: simulate fewer values.",
                "n",
            )
        return pd.Series(values, pd.RangeIndex(1, len(values) + 1), name="y")

    def path(self, n: int, seed: int, *stream: int) -> Floats:
        """Simulate n values, NaN after an overflow. `stream` numbers further series of a seed.

        A stationary process starts from its own covariances, and then runs in; any other starts
        at rest. The shocks are quantiles of the same uniform draws whatever the parameters, and
        those of the burn-in are drawn backwards, so that the path moves smoothly with them.
        """
        draws = self._draws(n, seed, *stream)
        p, burn_in = len(self._ar), len(draws) - n
        with np.errstate(over="ignore", invalid="ignore"):
            shocks = self.noise.shocks(draws, burn_in)
            if not self.has_stationary_differences:
                shocks[:burn_in] = 0.0
            elif p and math.isfinite(self.sigma2):
                first = np.random.default_rng([seed, 2, *stream])
                shocks[:p] = self._first_shocks(first.standard_normal(p))
            differences = arma_filter(self._ar, self._ma, shocks)[burn_in:] + self._centre
            values = arma_filter(self.spec.differencing.polynomial(), np.zeros(0), differences)
        return np.where(np.logical_and.accumulate(np.abs(values) < LARGEST_VALUE), values, np.nan)

    def shocks_and_volatility(self, n: int, seed: int) -> tuple[Floats, Floats]:
        """The shocks e_t behind `path`, and their conditional standard deviations sqrt(h_t)."""
        draws = self._draws(n, seed)
        with np.errstate(over="ignore", invalid="ignore"):
            shocks = self.noise.shocks(draws, len(draws) - n)[-n:]
            shocks[~np.logical_and.accumulate(np.abs(shocks) < LARGEST_VALUE)] = np.nan
            return shocks, shocks / draws[-n:]

    def _draws(self, n: int, seed: int, *stream: int) -> Floats:
        """The unit-variance errors of the burn-in, and then of n values."""
        whole_number("n", n, 1, limits.MAX_ROWS)
        whole_number("seed", seed, 0, limits.MAX_SEED)
        later, earlier = (np.random.default_rng([seed, part, *stream]) for part in range(2))
        burn_in = _BURN_IN + len(self._ar) + len(self._ma) + self.noise.burn_in
        return self.noise.distribution.ppf(
            np.append(earlier.random(burn_in)[::-1], later.random(n)) + 2.0**-54
        )

    def _first_shocks(self, draws: Floats) -> Floats:
        """The p shocks that take the AR part from zero to its stationary covariances."""
        gamma = self.sigma2 * autocovariances(self._ar, np.zeros(0), len(draws) - 1)
        variances, directions = np.linalg.eigh(linalg.toeplitz(gamma))
        root = (directions * np.sqrt(np.maximum(variances, 0))) @ directions.T
        return arma_filter(np.zeros(0), self._ar, root @ draws)

    def shocks_of(self, values: Floats) -> Floats:
        """The one-step forecast errors of `values` under this process; the first are rough."""
        differences = self.spec.differencing.apply(values) - self._centre
        return np.append(
            np.zeros(self.spec.differencing.lost), arma_filter(self._ma, self._ar, differences)
        )

    def forecast_of(self, values: Floats, horizon: int) -> Floats:
        """The conditional mean of the next `horizon` values, given a long history."""
        path, shocks = (
            np.append(past, np.zeros(horizon)) for past in (values, self.shocks_of(values))
        )
        intercept = self._centre * (1 - self._ar.sum())
        for t in range(len(values), len(path)):
            ma_part = self._ma @ shocks[t - len(self._ma) : t][::-1]
            path[t] = intercept + self._whole_ar @ path[t - len(self._whole_ar) : t][::-1] - ma_part
        return path[len(values) :]

    def equation(self) -> tuple[str, ...]:
        """The process written as a recursion, in the plain text of `model.equation`."""
        ar, ma = self._coefficients.multiplied_out(self.spec.differencing.period)
        intercept = round(self._centre * (1 - ar.sum()), 12)
        terms = [
            (intercept, ""),
            *lag_terms(multiply(ar, self.spec.differencing.polynomial(), 1).round(12), "y"),
            (1.0, "e[t]"),
            *lag_terms(-ma, "e"),
        ]
        return f"y[t] = {sum_of(terms)}", *self.noise.equations()

    def __repr__(self) -> str:
        return f"<process {self.model}: {self.params}>"


def checked_variance(sigma2: Any) -> float:
    if not isinstance(sigma2, Real) or not 0 < float(sigma2) < LARGEST_VALUE:
        raise InputError(f"sigma2 cannot be {quoted(sigma2)}: give a variance above 0.", "sigma2")
    return float(sigma2)


def checked_params(params: Any, names: list[str], constant: str) -> dict[str, float]:
    """The parameters as floats. They must be just those named, with or without the constant."""
    if params is not None and not isinstance(params, Mapping | pd.Series):
        raise InputError('The params must be named: pass a dict such as {"ar1": 0.7}.', "params")
    given = {} if params is None else dict(params.items())
    wanted = listed(names) if names else "none"
    for name in (*given, *names):
        if name not in given or not (name in names or (constant and name == constant)):
            fault = "is not a parameter of the model" if name in given else "is missing"
            raise InputError(f"{quoted(name)} {fault}: give {wanted}.", "params")
        if not isinstance(given[name], Real) or not abs(given[name]) < LARGEST_VALUE:
            raise InputError(f"{name} cannot be {quoted(given[name])}: give a number.", "params")
    return {name: float(value) for name, value in given.items()}


def _weights(denominator: Floats, numerator: Floats, steps: int, name: str) -> pd.Series:
    impulse = np.zeros(whole_number("steps", steps, 1, limits.MAX_LAGS) + 1)
    impulse[0] = 1.0
    index = pd.RangeIndex(len(impulse), name="step")
    return pd.Series(arma_filter(denominator, numerator, impulse), index, name=name)
