"""The base class of fitted volatility models: variance forecasts, moments and Value at Risk."""

import math
from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from tsdash.arima.autocovariance import arma_filter, autocorrelations
from tsdash.arima.polynomials import multiply
from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, whole_number
from tsdash.model.fit import Fit
from tsdash.model.flags import VALUES_PER_VOLATILITY_PARAMETER
from tsdash.model.prediction import Prediction, percentages
from tsdash.numerics.compiler import Floats
from tsdash.volatility.returns import Returns


class ReturnForecast(NamedTuple):
    """Forecasts of the standardised returns after the last observed one."""

    means: Floats
    variances: Floats  # of their shocks
    paths: Floats | None  # in rows; None if the forecasts can be taken as normal
    is_skewed: bool = False


class ImpliedValue(NamedTuple):
    """A quantity that the model implies, or the reason why it does not exist."""

    value: float  # NaN if it does not exist
    reason: str = ""  # why not


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class VolatilityFit(Fit):
    """A fitted model whose shocks have a changing conditional variance."""

    returns: Returns

    _values_per_parameter = VALUES_PER_VOLATILITY_PARAMETER
    usual_refits: ClassVar[int] = 20  # in a backtest of its Value at Risk

    @property
    @abstractmethod
    def persistence(self) -> float:
        """The share of a shock to the variance, or to its log, that is left a step later."""

    @property
    def half_life(self) -> float:
        """The steps in which a shock to the variance halves: ln(1/2) / ln(persistence)."""
        return self.properties["half_life"].value

    @property
    def long_run_variance(self) -> float:
        """The unconditional variance of the shocks; NaN if it is not finite."""
        return self.properties["long_run_variance"].value

    @property
    def kurtosis(self) -> float:
        """The unconditional kurtosis of the shocks (normal: 3); NaN if it is not finite."""
        return self.properties["kurtosis"].value

    @cached_property
    def properties(self) -> dict[str, ImpliedValue]:
        """half_life, long_run_variance and kurtosis, each with the reason if there is none."""
        names, persistence = ("half_life", "long_run_variance", "kurtosis"), self.persistence
        if not abs(persistence) < 1:
            return dict.fromkeys(
                names, ImpliedValue(math.nan, "shocks to the variance never die out")
            )
        half_life = ImpliedValue(math.nan, "the variance has no memory to halve")
        if persistence > 0:
            half_life = ImpliedValue(math.log(0.5) / math.log(persistence))
        variance, kurtosis = self._moments()
        variance = variance._replace(value=variance.value * self.returns.scale**2)
        return dict(zip(names, (half_life, variance, kurtosis), strict=True))

    @property
    def residuals(self) -> pd.Series:
        return self._on_calendar(self.returns.values - self._one_step[:, 0], "residual")

    @property
    def volatility(self) -> pd.Series:
        return self._on_calendar(np.sqrt(self._one_step[:, 1]), "volatility")

    def volatility_band(self) -> pd.DataFrame | None:
        """The smoothed volatility's lower, median and upper; None unless it is latent."""
        return None

    def news_impact_curve(self, shocks: Floats) -> pd.Series:
        """The next variance after each shock, for a model that `has_news_impact`."""
        raise InputError(f"{self.model} has no news impact curve: choose a GARCH-type model.")

    def one_step_ahead(self, later: Floats) -> tuple[Floats, Floats]:
        """The one-step mean and standard deviation of each of the returns after the sample.

        Each is conditional on the returns before it. The estimates are not updated.
        """
        returns = self.returns
        values = np.append(np.full(returns.trailing, np.nan), later - returns.centre)
        record, _ = self._filter_from(self._state, values / returns.scale)
        means, variances = record[returns.trailing :].T
        return returns.centre + returns.scale * means, returns.scale * np.sqrt(variances)

    def period_variances(self, periods: Iterable[Floats]) -> Floats:
        """Forecast the total variance of each of the consecutive periods after the sample.

        Each forecast is made before its period begins, and sums over the period's observed returns.
        """
        returns, sums = self.returns, []
        _, state = self._filter_from(self._state, np.full(returns.trailing, np.nan))
        for period in periods:
            sums.append(self._variances_ahead(state, len(period)) @ np.isfinite(period))
            _, state = self._filter_from(state, (period - returns.centre) / returns.scale)
        return np.array(sums) * returns.scale**2

    def _variances_ahead(self, state: Floats, steps: int) -> Floats:
        return self._filter_from(state, np.full(steps, np.nan))[0][:, 1]

    def value_at_risk(
        self, levels: Iterable[float] = (95, 99), horizon: int = 1, seed: int = 0
    ) -> pd.DataFrame:
        """Value at Risk and expected shortfall of the sum of the next `horizon` returns.

        The columns var and es are positive losses.

        The loss exceeds var with probability 100 - level percent, and then averages es. They are
        exact for one step, and simulated beyond.
        """
        levels, returns = percentages(levels), self.returns
        horizon = whole_number("horizon", horizon, 1, limits.MAX_HORIZON)
        rng = np.random.default_rng(whole_number("seed", seed, 0, limits.MAX_SEED))
        shares = [1 - level / 100 for level in levels]
        if horizon + returns.trailing == 1:
            mean, sd = self.one_step_ahead(np.full(1, np.nan))
            tails = mean + sd * np.array([self.distribution.tail(share) for share in shares])
        else:
            paths = self._paths(horizon + returns.trailing, rng)[:, -horizon:]
            sums = np.sort((returns.centre + returns.scale * paths).sum(axis=1))
            counts = [max(round(share * len(sums)), 1) for share in shares]
            tails = np.array([(sums[count - 1], sums[:count].mean()) for count in counts])
        return pd.DataFrame(-tails.reshape(-1, 2), pd.Index(levels, name="level"), ["var", "es"])

    def _on_calendar(self, values: Floats, name: str) -> pd.Series:
        padded = np.append(values * self.returns.scale, np.full(self.returns.trailing, np.nan))
        return pd.Series(padded, self.sample.index, name=name)

    def _predict(self, horizon: int, future: Any, rng: np.random.Generator) -> Prediction:
        """Forecast the levels, whose variance k steps on is sum_j psi_j^2 h_(n+k-j)."""
        self.sample.regressors.matrix(horizon, future)  # refuses any future values
        returns, steps = self.returns, horizon + self.returns.trailing
        forecast, (ar, ma) = self._forecast_returns(steps, rng), self._polynomials
        psi = arma_filter(
            multiply(ar, self.spec.differencing.polynomial(), 1), ma, np.eye(1, steps)[0]
        )
        variances = forecast.variances * returns.scale**2
        ahead = np.sqrt(variances[-horizon:])
        return Prediction(
            centre=returns.levels(forecast.means)[-horizon:],
            spread=np.sqrt(np.convolve(psi**2, variances)[:steps][-horizon:]),
            psi=psi[:horizon],
            shock_sd=ahead,
            columns={"variance": ahead**2, "volatility": ahead},
            simulated=None if forecast.paths is None else self._levels(forecast.paths, horizon),
            is_skewed=forecast.is_skewed,
        )

    def _autocorrelations(self, lags: int) -> Floats:
        return autocorrelations(*self._polynomials, lags)

    def _levels(self, paths: Floats, horizon: int) -> Floats:
        """Turn paths of standardised returns into levels, clipping any that has overflowed."""
        return self.returns.levels(np.clip(np.nan_to_num(paths), -1e100, 1e100))[:, -horizon:]

    @property
    def _polynomials(self) -> tuple[Floats, Floats]:
        return np.zeros(0), np.zeros(0)

    @property
    @abstractmethod
    def _one_step(self) -> Floats:
        """The mean and the variance of each standardised value given the past, in two columns."""

    @property
    @abstractmethod
    def _state(self) -> Floats:
        """The filter's state after the last value."""

    @abstractmethod
    def _filter_from(self, state: Floats, later: Floats) -> tuple[Floats, Floats]:
        """Filter `later` from `state`: their one-step means and variances, and the new state."""

    @abstractmethod
    def _paths(self, steps: int, rng: np.random.Generator) -> Floats:
        """Simulated future paths of the standardised returns, one in each row."""

    @abstractmethod
    def _forecast_returns(self, steps: int, rng: np.random.Generator) -> ReturnForecast: ...

    @abstractmethod
    def _moments(self) -> tuple[ImpliedValue, ImpliedValue]:
        """The standardised long-run variance and the kurtosis, given persistence below 1."""


def as_volatility_fit(fit: object) -> VolatilityFit:
    """Return `fit` as a `VolatilityFit`; raise `InputError` if it is not one."""
    if not isinstance(fit, VolatilityFit):
        raise InputError(
            "This needs a model of the variance: choose one, such as GARCH(1,1) t.", "variance"
        )
    return fit
