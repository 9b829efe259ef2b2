"""The DCC family: its model text and its two-step estimator."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from tsdash.base.errors import InputError, one_of, quoted
from tsdash.dcc.correlations import Correlations
from tsdash.dcc.fit import DccFit
from tsdash.model.backtest import Rivals
from tsdash.model.family import SystemFamily
from tsdash.model.fit import Fit
from tsdash.model.method import ML
from tsdash.model.sample import Constant
from tsdash.model.spec import Spec
from tsdash.model.text import squeezed
from tsdash.numerics.jobs import Work, finish, ignore_progress
from tsdash.var.inputs import system_of
from tsdash.var.least_squares import Regression
from tsdash.var.system import System, naming
from tsdash.volatility.garch.estimator import GarchEstimator
from tsdash.volatility.garch.spec import Garch, GarchSpec

_MOST_AUTOCORRELATION = 0.9


@dataclass(frozen=True)
class DccSpec(Spec):
    takes_regressors: ClassVar[bool] = False
    forecasts_variance: ClassVar[bool] = True

    def __str__(self) -> str:
        return "DCC"


class DccFamily(SystemFamily[DccSpec]):
    spec_type = DccSpec

    def parse(self, text: str, period: int) -> Spec | None:
        if not squeezed(text).startswith("DCC"):
            return None
        if squeezed(text) not in ("DCC", "DCC(1,1)", "DCC-GARCH", "DCC-GARCH(1,1)"):
            raise InputError(f"{quoted(text)} cannot be read: write DCC, with no orders.", "model")
        return DccSpec()

    def fit(self, data: Any, spec: DccSpec, method: str, rivals: Rivals, **options: Any) -> DccFit:
        one_of("method", method, (ML.name,))
        return finish(fitting_dcc(system_of(data, **options)))

    def warm_up(self, fit: Callable[..., Any]) -> None:
        fit("DCC")


def fitting_dcc(system: System) -> Work[DccFit]:
    """Fit GARCH(1,1) to each series, and then the correlations of their standardised residuals."""
    if system.options.terms:
        raise InputError("DCC takes no trend or seasonal terms: leave them out.", "trend")
    if wandering := [x for x in system.names if system.frame[x].autocorr() > _MOST_AUTOCORRELATION]:
        raise InputError(
            f"{quoted(wandering[0])} wanders like a price, and DCC is for returns: use the "
            "transform log-return, or a difference.",
            "prices",
        )
    Regression(system, 0)  # names any series that repeats the others
    marginals: dict[str, Fit] = {}
    for name, sample in zip(system.names, system.samples, strict=True):
        spec = GarchSpec(garch=Garch(1, 1), differencing=sample.differencing)
        has_mean = system.options.has_constant and sample.differencing.count < 2
        with naming(name):
            estimator = GarchEstimator(
                sample, Constant.of(sample, "estimate" if has_mean else "none")
            )
            estimator.check(spec, ML)
            marginals[name] = estimator.fit(spec, ML, ignore_progress)
        yield len(marginals) / (len(system.names) + 1)
    count = len(system.index)
    z = np.column_stack([(x.residuals / x.volatility).iloc[-count:] for x in marginals.values()])
    z[np.isnan(z).any(axis=1)] = np.nan
    return DccFit(system, marginals, Correlations(z))
