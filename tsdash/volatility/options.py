"""Changes to a model's variance, as the page's controls make them."""

from dataclasses import replace
from typing import Any

from tsdash.arima.spec import mean_of
from tsdash.base.errors import one_of
from tsdash.model.spec import Spec
from tsdash.volatility.garch.spec import KINDS, OPTIONS, GarchSpec, garch_of, with_garch
from tsdash.volatility.stochastic.spec import StochasticSpec

VARIANCES = ("constant", *KINDS, "sv")
# What the controls show for a model that has no such option.
DEFAULT_OPTIONS = GarchSpec().options | {"variance": "constant"}


def with_variance_option(spec: Spec, name: str, value: Any) -> Spec:
    """`spec` with one of `garch.spec.OPTIONS` changed. Most make it a GARCH-type model."""
    garch = garch_of(spec)
    if name != "variance":
        return with_garch(spec, replace(garch, **{OPTIONS[name]: value}))
    kind = one_of(name, value, VARIANCES)
    if kind == "constant":
        return mean_of(spec) if spec.forecasts_variance else spec
    if kind == "sv":
        return StochasticSpec(differencing=spec.differencing)
    return with_garch(spec, replace(garch, kind=kind, q=max(garch.q, KINDS[kind].least_q)))
