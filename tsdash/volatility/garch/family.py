"""The GARCH family: its model text, estimator, grids and repairs."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from tsdash.model.checks import ResidualChecks
from tsdash.model.family import Estimator, run_kernels
from tsdash.model.noise import Noise
from tsdash.model.repair import Repair
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.model.text import orders_of, whole_order
from tsdash.volatility.family import VolatilityFamily, beyond_base_r
from tsdash.volatility.garch.estimator import GarchEstimator
from tsdash.volatility.garch.fit import GarchFit
from tsdash.volatility.garch.grids import kinds_grid, orders_grid
from tsdash.volatility.garch.noise import GarchNoise
from tsdash.volatility.garch.r_code import garch_in_r
from tsdash.volatility.garch.repairs import garch_repair
from tsdash.volatility.garch.spec import IN_MEAN, KINDS, Garch, GarchSpec
from tsdash.volatility.garch.text import FORMS, Parts, mean_from, parts_of, refuse_ending


class GarchFamily(VolatilityFamily[GarchSpec]):
    spec_type = GarchSpec
    forms = FORMS
    grids: ClassVar = {
        **{kind: partial(orders_grid, kind) for kind in KINDS},
        "volatility": kinds_grid,
    }

    def parse(self, text: str, period: int) -> Spec | None:
        parts = parts_of(text)
        if not parts or parts.is_stochastic:
            return None
        *before, last = parts.terms
        if last["name"] in FORMS and not last["seasonal"]:
            garch = _garch_from(last, parts)
            mean = mean_from(before, text, period)
            return GarchSpec(
                *mean.orders, differencing=mean.differencing, zeros=mean.zeros, garch=garch
            )
        if not (before or parts.in_mean or parts.errors or last["name"] in FORMS):
            return None
        # It looks like this family's, but has no variance: a mistake, or a mean ending in "normal".
        refuse_ending(parts, text)
        return mean_from(parts.terms, text, period)

    def estimator(self, sample: Sample, constant: Constant) -> Estimator:
        return GarchEstimator(sample, constant)

    def noise_type(self, spec: GarchSpec) -> type[Noise]:
        return GarchNoise if spec.garch.in_mean == "none" else super().noise_type(spec)

    def repair(self, fit: GarchFit, checks: ResidualChecks, fault: str) -> Repair | None:
        return garch_repair(fit, checks, fault)

    def r_code(self, fit: GarchFit, horizon: int, lags: int) -> list[str]:
        if fit.sample.preparation.terms:
            return beyond_base_r("rugarch")
        return garch_in_r(fit, horizon)

    def warm_up(self, fit: Callable[..., Any]) -> None:
        run_kernels(fit("AR(1)-ARCH(1)", constant="sample"))
        self.simulate(GarchSpec(garch=Garch(1)), {"omega": 1, "alpha1": 0.5}, 500, 0, 1.0, None)


def _garch_from(term: re.Match[str], parts: Parts) -> Garch:
    orders = orders_of(term, FORMS)
    kind = "garch" if term["name"] == "ARCH" else term["name"]
    in_mean = next(name for name, text in IN_MEAN.items() if text == parts.in_mean)
    p, q = whole_order(orders["p"]), whole_order(orders.get("q", "0"))
    return Garch(p, q, kind, parts.errors or "normal", in_mean)
