"""The table of model families, and the way from a model's text to its fit."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

from tsdash.arfima.family import ArfimaFamily
from tsdash.arima.family import ArimaFamily
from tsdash.base.errors import InputError, one_of, quoted
from tsdash.croston.family import CrostonFamily
from tsdash.dcc.family import DccFamily
from tsdash.ets.family import EtsFamily
from tsdash.model.family import (
    Estimator,
    Family,
    GridModels,
    GridRequest,
    SeriesFamily,
    SystemFamily,
)
from tsdash.model.fit import Fit
from tsdash.model.method import DRAWS, ML, Method
from tsdash.model.sample import Constant, Sample
from tsdash.model.spec import Spec
from tsdash.model.text import HOW_TO_WRITE, TERM, orders_of, squeezed
from tsdash.model.transfer_fitting import fitting_decays
from tsdash.naive.family import NaiveFamily
from tsdash.numerics.jobs import Job, Progress, ignore_progress
from tsdash.theta.family import ThetaFamily
from tsdash.var.family import VarFamily
from tsdash.volatility.garch.family import GarchFamily
from tsdash.volatility.stochastic.family import StochasticFamily

# Their kernels are compiled in this order.
FAMILIES: list[Family[Any]] = [
    ArimaFamily(),
    VarFamily(),
    NaiveFamily(),
    CrostonFamily(),
    ThetaFamily(),
    EtsFamily(),
    ArfimaFamily(),
    GarchFamily(),
    StochasticFamily(),
    DccFamily(),
]


def series_families() -> list[SeriesFamily[Any]]:
    """The families that model one series."""
    return [family for family in FAMILIES if isinstance(family, SeriesFamily)]


def family_of(spec: Spec) -> SeriesFamily[Any]:
    found = next(family for family in FAMILIES if family.spec_type is type(spec))
    return cast("SeriesFamily[Any]", found)


def parse_system(text: object) -> tuple[SystemFamily[Any], Spec] | None:
    """The family and the model, if the text names a model of several series."""
    for family in FAMILIES if isinstance(text, str) else ():
        if isinstance(family, SystemFamily) and (spec := family.parse(str(text), 1)):
            return family, spec
    return None


def parse_model(text: object, period: int = 1) -> Spec:
    """The model of one series that `text` names. `period` serves where the text gives none."""
    try:
        return _parse(text, period)
    except InputError as error:
        raise InputError(str(error), "model") from None


def _parse(text: object, period: int) -> Spec:
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"No model was given as text: {HOW_TO_WRITE}.")
    if parse_system(text):
        raise InputError(f"{quoted(text)} is a model of several series: here, {HOW_TO_WRITE}.")
    if re.search(r"\d\s+\d", text):
        raise InputError(f"{quoted(text)} lacks a comma between two orders: {HOW_TO_WRITE}.")
    for family in series_families():
        if spec := family.parse(text, period):
            return spec
    if term := TERM.fullmatch(squeezed(text)):  # names the nearest model, if the name is misspelt
        orders_of(term, {name: f.forms[name] for f in series_families() for name in f.forms})
    raise InputError(f"{quoted(text)} cannot be read as a model: {HOW_TO_WRITE}.")


def methods() -> dict[str, Method]:
    """The estimation methods of all families, by name."""
    return {method.name: method for family in series_families() for method in family.methods}


def method_named(name: object, m: int | None = None, draws: int = DRAWS, seed: int = 0) -> Method:
    known = methods()
    return replace(known[one_of("method", name, tuple(known))], m=m, draws=draws, seed=seed)


def method_for(spec: Spec, method: Method) -> Method | None:
    """The method as it applies to the model, "ml" being the family's default; None if it cannot."""
    family = family_of(spec)
    if method.name == ML.name:
        own = family.methods[0]
        return own if own is method else replace(own, draws=method.draws, seed=method.seed)
    return method if any(own.name == method.name for own in family.methods_for(spec)) else None


def grids() -> dict[str, Callable[[GridRequest], GridModels]]:
    """The grids of all families, by the `family` of `tsdash.grid`."""
    return {name: grid for family in series_families() for name, grid in family.grids.items()}


class Fitter:
    """Fits any model of one series to one sample, and keeps what it has solved."""

    def __init__(self, sample: Sample, constant: str | None = None) -> None:
        self.sample = sample
        self.constant = Constant.of(sample, constant)
        self._estimators: dict[type[Spec], Estimator] = {}
        self._with_decays: dict[Spec, Job[Fit]] = {}

    def check(self, spec: Spec, method: Method = ML) -> Method:
        """Raise now what `fit` is sure to refuse. Returns the method as it applies to the model."""
        if not (applied := method_for(spec, method)):
            raise InputError(
                f"The method {method.name} fits only {method.scope} models, not {spec}: "
                "use maximum likelihood.",
                "method",
            )
        regressors = self.sample.regressors
        if regressors.decays and not (spec.has_nested_tests and applied.name == ML.name):
            raise InputError(
                "A decaying response needs an ARIMA model fitted by maximum likelihood: choose "
                "one, or use lags alone.",
                "transfer",
            )
        if regressors.names and not spec.takes_regressors:
            raise InputError(
                f"{family_of(spec).title(spec)} takes no regression terms: drop the trend, the "
                "seasonal terms, the holidays, the events and the regressors.",
                "model",
            )
        self._estimator(spec).check(spec, applied)
        return applied

    def fit(self, spec: Spec, method: Method = ML, progress: Progress = ignore_progress) -> Fit:
        assert spec.differencing == self.sample.differencing
        applied = self.check(spec, method)
        if not self.sample.regressors.decays:
            return self._estimator(spec).fit(spec, applied, progress)

        def fit_to(sample: Sample) -> Fit:
            return (
                family_of(spec).estimator(sample, self.constant).fit(spec, applied, ignore_progress)
            )

        if spec not in self._with_decays:
            self._with_decays[spec] = Job(fitting_decays(self.sample, fit_to))
        return self._with_decays[spec].result(progress)

    def _estimator(self, spec: Spec) -> Estimator:
        if type(spec) not in self._estimators:  # of two threads, the first to finish wins
            made = family_of(spec).estimator(self.sample, self.constant)
            self._estimators.setdefault(type(spec), made)
        return self._estimators[type(spec)]
