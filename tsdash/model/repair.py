"""A change that may mend a failed residual check, and the repairs that suit any family."""

from dataclasses import dataclass, replace

import numpy as np

from tsdash.base import limits
from tsdash.model.checks import ResidualChecks
from tsdash.model.fit import Fit
from tsdash.model.flags import VALUES_PER_VOLATILITY_PARAMETER
from tsdash.model.spec import Spec
from tsdash.model.transform import Transform
from tsdash.stats.normality import skewness_and_kurtosis


@dataclass(frozen=True)
class Repair:
    """A suggested change to a model: its label, and the keywords that it sets."""

    text: str
    changes: dict[str, object]  # by the names of `tsdash.fit` and `Fit.forecast`

    @classmethod
    def with_model(cls, text: str, model: Spec | str) -> "Repair":
        return cls(text, {"model": str(model)})


BOOTSTRAP = Repair("Bootstrap the intervals", {"intervals": "bootstrap"})
LOGS = Repair("Take logs", {"transform": "log"})


def for_trend(fit: Fit) -> Repair | None:
    """Suggest a drift or one more difference, for residuals that trend."""
    differencing = fit.spec.differencing
    if differencing.count == 1 and fit.constant.kind == "none":
        return Repair("Add a drift", {"constant": "estimate"})
    if differencing.count >= limits.MAX_DIFFERENCES:
        return None
    more = replace(differencing, d=differencing.d + 1)
    return Repair.with_model("Take a difference", replace(fit.spec, differencing=more))


def logs_for_clustering(fit: Fit) -> Repair | None:
    """Suggest logs, if the size of the residuals grows with the level of the series."""
    return LOGS if _logs_may_help(fit) and _spread_grows_with_level(fit) else None


def logs_for_shape(fit: Fit, checks: ResidualChecks) -> Repair | None:
    """Suggest logs, if the residuals are skewed to the right or grow with the level."""
    is_skewed = skewness_and_kurtosis(checks.scores)[0] > 0.5
    return LOGS if is_skewed and _logs_may_help(fit) else logs_for_clustering(fit)


def has_data_for(fit: Fit, variance_terms: int) -> bool:
    """Whether the model, with this many more terms in its variance, would have enough data."""
    return fit.nobs >= VALUES_PER_VOLATILITY_PARAMETER * (fit.nparams + variance_terms)


def _logs_may_help(fit: Fit) -> bool:
    """Whether the series is untransformed, positive, and wide enough for logs to matter."""
    history = fit.sample.history
    return fit.sample.transform == Transform() and 0 < 1.5 * history.min() < history.max()


def _spread_grows_with_level(fit: Fit) -> bool:
    levels = fit.sample.series.shift().reindex(fit.residuals.index)
    return bool(fit.residuals.abs().rank().corr(levels.rank()) > 1.645 / np.sqrt(fit.nobs))
