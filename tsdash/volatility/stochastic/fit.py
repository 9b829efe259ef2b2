"""A fitted stochastic-volatility model."""

import math
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.model.equation import Equation
from tsdash.model.fit import Posterior
from tsdash.model.flags import FEWEST_EFFECTIVE, NOT_CONVERGED, Flag
from tsdash.model.prediction import percentages
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.numerics.resampling import latin_hypercube, path_count
from tsdash.stats.distributions import Distribution, NormalMixture
from tsdash.volatility.fit import ImpliedValue, ReturnForecast, VolatilityFit
from tsdash.volatility.returns import Returns
from tsdash.volatility.stochastic import quasi_likelihood
from tsdash.volatility.stochastic.chain import Chain, effective_size, log_squares, smoothed
from tsdash.volatility.stochastic.equation import stochastic_equation
from tsdash.volatility.stochastic.grid_filter import Filtered, GridFilter

_NAMES = ["mu", "phi", "sigma"]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StochasticFit(VolatilityFit):
    logs: Floats
    estimates: Floats  # of the standardised series
    chain: Chain
    grid: GridFilter  # at the estimates
    filtered: Filtered

    usual_refits: ClassVar[int] = 4  # each runs a chain

    @property
    def _units(self) -> Floats:
        return np.array([2 * math.log(self.returns.scale), 0, 0])

    @property
    def params(self) -> pd.Series:
        """The estimates of mu, phi and sigma; under MCMC, their posterior means."""
        return pd.Series(self.estimates + self._units, _NAMES, name="estimate")

    @property
    def draws(self) -> pd.DataFrame:
        """The posterior draws of mu, phi and sigma, for a fit by MCMC."""
        if self.method != "mcmc":
            raise InputError("Only MCMC makes draws: fit by that method.", "method")
        return pd.DataFrame(self.chain.draws[:, :3] + self._units, columns=_NAMES)

    @cached_property
    def effective_sizes(self) -> pd.Series:
        """How many independent draws the chain is worth, for each parameter."""
        return self.draws.apply(effective_size, raw=True)

    def smoothed_volatility(self, level: float = 90) -> pd.DataFrame:
        """The lower, median and upper quantiles of sqrt(h_t), given the whole series."""
        reach = percentages(level)[0] / 200
        logs = np.quantile(self.chain.paths, [0.5 - reach, 0.5, 0.5 + reach], axis=0).astype(float)
        rows = zip(np.exp(logs / 2), ("lower", "median", "upper"), strict=True)
        return pd.concat([self._on_calendar(*row) for row in rows], axis=1)

    def volatility_band(self) -> pd.DataFrame | None:
        return self.smoothed_volatility()

    @property
    def posterior(self) -> Posterior | None:
        return Posterior(self.draws, self.effective_sizes) if self.method == "mcmc" else None

    def coefficients(self, stderr: str | None = None) -> pd.DataFrame:
        """The table of estimates and standard errors; t and pvalue are NaN under MCMC."""
        table = super().coefficients(stderr)
        return table.assign(t=np.nan, pvalue=np.nan) if self.method == "mcmc" else table

    def intervals(self, level: float = 95, stderr: str | None = None) -> pd.DataFrame:
        """Equal-tailed credible intervals under MCMC, and otherwise Wald intervals."""
        if self.method != "mcmc":
            return super().intervals(level, stderr)
        reach = percentages(level)[0] / 200
        return self.draws.quantile([0.5 - reach, 0.5 + reach]).set_axis(["lower", "upper"]).T

    @property
    def standard_error_kinds(self) -> tuple[str, ...]:
        return ("posterior",) if self.method == "mcmc" else ("newey-west",)

    @cached_property
    def distribution(self) -> Distribution:
        """The standardised shocks' distribution: a mixture of normals, since h is latent."""
        return NormalMixture(self.filtered.spread)

    @property
    def persistence(self) -> float:
        return float(self.estimates[1])

    def equation(self) -> Equation:
        return stochastic_equation(self)

    def inverse_roots(self) -> dict[str, np.ndarray]:
        return {"variance": np.array([self.persistence + 0j])}

    @property
    def _one_step(self) -> Floats:
        return np.outer(self.filtered.variances, [0, 1])

    @property
    def _state(self) -> Floats:
        return self.filtered.probabilities

    def _filter_from(self, state: Floats, later: Floats) -> tuple[Floats, Floats]:
        found = self.grid.run(later, state)
        return np.outer(found.variances, [0, 1]), found.probabilities

    def _paths(self, steps: int, rng: np.random.Generator) -> Floats:
        count, draws = path_count(steps), self.chain.draws
        mu, phi, sigma, level = draws[np.linspace(0, len(draws) - 1, count, dtype=int)].T
        paths = np.empty((count, steps))
        for step in range(steps):
            level = mu + phi * (level - mu) + sigma * rng.standard_normal(count)
            paths[:, step] = np.exp(level / 2) * latin_hypercube(count, 1, rng)[:, 0]
        return paths

    def _forecast_returns(self, steps: int, rng: np.random.Generator) -> ReturnForecast:
        """Variance forecasts averaged over the draws; given one, E h = exp(m + v / 2)."""
        mu, phi, sigma, level = self.chain.draws.T
        variances, spread = np.empty(steps), 0 * sigma
        for step in range(steps):
            level, spread = mu + phi * (level - mu), phi**2 * spread + sigma**2
            variances[step] = np.exp(np.minimum(level + spread / 2, 200)).mean()
        return ReturnForecast(np.zeros(steps), variances, self._paths(steps, rng))

    def _updated(self, longer: Sample) -> "StochasticFit":
        """The parameters keep their draws, and the last ln h is drawn from the filter."""
        returns = Returns.of(longer, self.constant, self.returns.scale)
        logs, rng = log_squares(returns), np.random.default_rng(self.estimated_by.seed)
        filtered, draws = self.grid.run(returns.values, self.grid.prior), self.chain.draws.copy()
        draws[:, 3] = self.grid.draw(filtered.latest, len(draws), rng)
        chain = Chain(draws, smoothed(logs, self.estimates, rng).paths)
        return replace(
            self, sample=longer, returns=returns, logs=logs, chain=chain, filtered=filtered
        )

    def _bootstrap(self, horizon: int, future: Any, rng: np.random.Generator) -> Work[Floats]:
        raise InputError(
            "SV has no bootstrap, since MCMC already allows for estimation error: "
            "use the model's own intervals.",
            "intervals",
        )

    def _moments(self) -> tuple[ImpliedValue, ImpliedValue]:
        mu, phi, sigma = self.estimates
        spread = min(sigma**2 / (1 - phi**2), 500)
        return ImpliedValue(math.exp(mu + spread / 2)), ImpliedValue(3 * math.exp(spread))

    def _covariance(self, kind: str) -> Floats:
        if self.method == "mcmc":
            return np.cov(self.chain.draws[:, :3].T)
        return quasi_likelihood.covariance(self.logs, self.estimates)

    def _own_flags(self) -> list[Flag]:
        flags = self.returns.flags
        if self.method == "mcmc" and not self.effective_sizes.min() >= FEWEST_EFFECTIVE:
            worth = self.effective_sizes.min()
            reason = f"the chain is worth only {worth:.0f} independent draws, so take more"
            flags.append(Flag(NOT_CONVERGED, reason))
        return flags
