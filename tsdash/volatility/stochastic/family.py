"""The stochastic-volatility family: its model text, estimator and repairs."""

from collections.abc import Callable
from typing import Any

from tsdash.model.checks import CORRELATION, ResidualChecks
from tsdash.model.family import Estimator
from tsdash.model.method import Method
from tsdash.model.repair import Repair
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.volatility.family import VolatilityFamily, beyond_base_r
from tsdash.volatility.garch.spec import Garch, GarchSpec
from tsdash.volatility.garch.text import mean_from, parts_of, refuse_ending
from tsdash.volatility.stochastic.estimator import StochasticEstimator
from tsdash.volatility.stochastic.fit import StochasticFit
from tsdash.volatility.stochastic.spec import StochasticSpec

_RIVAL = Garch(1, 1, "gjr", "skewt")


class StochasticFamily(VolatilityFamily[StochasticSpec]):
    spec_type = StochasticSpec
    methods = (
        Method("mcmc", "MCMC", "SV", takes_gaps=True, takes_draws=True),
        Method("quasi-ml", "quasi-maximum likelihood", "SV", takes_gaps=True),
    )

    def parse(self, text: str, period: int) -> Spec | None:
        parts = parts_of(text)
        if not (parts and parts.is_stochastic):
            return None
        refuse_ending(parts, text)
        mean = mean_from(parts.terms, text, period)
        return StochasticSpec(*mean.orders, differencing=mean.differencing)

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return StochasticEstimator(sample, constant)

    def repair(self, fit: StochasticFit, checks: ResidualChecks, fault: str) -> Repair | None:
        """Suggest a flexible GARCH-type model for every fault, since SV has no terms to add."""
        p, differencing = int(fault == CORRELATION), fit.spec.differencing
        return Repair.with_model(
            f"Try {_RIVAL}", GarchSpec(p, differencing=differencing, garch=_RIVAL)
        )

    def r_code(self, fit: StochasticFit, horizon: int, lags: int) -> list[str]:
        return beyond_base_r("stochvol")

    def warm_up(self, fit: Callable[..., Any]) -> None:
        fit("SV", draws=200)
        fit("SV", method="quasi-ml")
