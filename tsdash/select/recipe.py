"""Everything but the data that decides a fit, so that it can be made again on other data."""

from dataclasses import dataclass, field, replace

import pandas as pd

from tsdash.arima.spec import mean_of
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import listed
from tsdash.fitting import Fitter, family_of
from tsdash.identification.event_search import under_model
from tsdash.identification.settling import settling
from tsdash.model.fit import Fit
from tsdash.model.method import ML, Method
from tsdash.model.preparation import Preparation
from tsdash.model.sample import prepare
from tsdash.model.spec import Spec
from tsdash.numerics.jobs import Work, finish

_REFIT_DRAWS = 3000


@dataclass(frozen=True)
class Recipe:
    """A model with its preparation, constant and method, ready to be fitted to any series."""

    spec: Spec
    preparation: Preparation = field(default_factory=Preparation)
    constant: str | None = None
    method: Method = ML

    @classmethod
    def of(cls, fit: Fit) -> "Recipe":
        """The recipe of a fit. What its data decided is left to the data again, unless Auto did."""
        settled = fit.sample.preparation
        preparation = settled if fit.search else settled.asked or settled
        return cls(fit.asked or fit.spec, preparation, fit.constant.kind, fit.estimated_by)

    @property
    def title(self) -> str:
        """The model text, and whatever else is not the default."""
        differenced, default = bool(self.spec.differencing.count), family_of(self.spec).methods[0]
        constants = {"sample": "sample mean", "estimate": "drift" * differenced}
        constants["none"] = "" if differenced else "zero mean"
        parts = [str(self.spec), *self.preparation.titles, constants.get(self.constant or "", "")]
        parts.append("" if self.method.name in ("ml", default.name) else self.method.title)
        return ", ".join(filter(None, parts))

    @property
    def for_refits(self) -> "Recipe":
        """The recipe for the many fits of a backtest.

        A term that the earlier data cannot support is dropped, and an MCMC chain is shorter.
        """
        method = replace(self.method, draws=min(self.method.draws, _REFIT_DRAWS))
        return replace(self, preparation=replace(self.preparation, is_refit=True), method=method)

    def settling(self, series: pd.Series, regressors: pd.DataFrame | None) -> Work[Preparation]:
        """The preparation with its open choices made; events are sought under this model."""
        if self.preparation.finds_events and not self.spec.takes_regressors:
            raise InputError(
                f"{self.spec} takes no events: look for them under an ARIMA model.", "events"
            )
        search = under_model(mean_of(self.spec), self.constant)
        return settling(series, self.preparation, self.spec.differencing.period, regressors, search)

    def fit(self, series: pd.Series, regressors: pd.DataFrame | None = None) -> Fit:
        check_enters(self.spec, self.preparation)
        settled = finish(self.settling(series, regressors))
        sample = prepare(series, settled, self.spec.differencing, regressors)
        return Fitter(sample, self.constant).fit(self.spec, self.method)


def check_enters(spec: Spec, preparation: Preparation) -> None:
    """Raise `InputError` for terms in the variance that the model or the preparation lacks."""
    terms = preparation.terms
    if terms.enters and not spec.has_news_impact:
        raise InputError(
            f"{spec} has no variance equation for terms to enter: choose a GARCH-type model.",
            "enters",
        )
    known = terms.may_enter_variance
    for name in (name for name, _ in terms.enters if name not in known):
        choices = f"choose {listed(map(quoted, known[:8]), 'or')}" if known else "add it first"
        raise InputError(
            f"{quoted(name)} is no plain regressor or event here: {choices}.", "enters"
        )
