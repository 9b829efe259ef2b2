"""Everything but the data that decides a fit, so that it can be made again on other data."""

from dataclasses import dataclass, field, replace

import pandas as pd

from tsdash.fitting import Fitter, family_of
from tsdash.model.fit import Fit
from tsdash.model.method import ML, Method
from tsdash.model.sample import Preparation, prepare
from tsdash.model.spec import Spec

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
        return cls(fit.spec, fit.sample.preparation, fit.constant.kind, fit.estimated_by)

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
        """The recipe with a shorter MCMC chain, which is enough for the many fits of a backtest."""
        return replace(
            self, method=replace(self.method, draws=min(self.method.draws, _REFIT_DRAWS))
        )

    def fit(self, series: pd.Series, regressors: pd.DataFrame | None = None) -> Fit:
        sample = prepare(series, self.preparation, self.spec.differencing, regressors)
        return Fitter(sample, self.constant).fit(self.spec, self.method)
