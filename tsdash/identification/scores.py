"""Quick fits of one series under each differencing, and scores that compare across them."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.arima.fit import ArimaFit, as_arima_fit
from tsdash.arima.likelihood import Orders
from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.fitting import Fitter
from tsdash.model.flags import TOO_LITTLE_DATA
from tsdash.model.sample import ExactPatternError, Sample, prepare
from tsdash.stats.criteria import NEAR_TIE
from tsdash.stats.differencing import Differencing

_SLOPE_SD = 4.0  # the prior sd of a trend's slope or a drift, in shocks
_NO_NOISE = 1e-5  # of the variance
_FLAGGED = 4.0
_CANCELS = 4.0  # an MA polynomial under this, over T, at B = 1 has undone the difference


class Form(NamedTuple):
    """How a model treats the level and the season of a series."""

    d: int
    D: int
    has_slope: bool = False  # a linear trend; after one difference, a drift

    @property
    def has_trend(self) -> bool:
        return self.has_slope and not self.d + self.D

    @property
    def constant(self) -> str:
        return "estimate" if self.has_slope or not self.d + self.D else "none"


class Scored(NamedTuple):
    """A fit with its score: the lower, the more probable the model."""

    score: float
    form: Form
    fit: ArimaFit


class QuickFits:
    """The ARIMA fits of one undifferenced sample under any form. Each is made once."""

    def __init__(self, plain: Sample) -> None:
        self.plain, self.period = plain, plain.differencing.period
        self.nobs = int(np.isfinite(plain.levels).sum())
        self.exact_pattern: InputError | None = None  # if some differencing leaves nothing
        # The size of a model that leaves no noise. A search for a larger one would only wander.
        self._enough: dict[Form, int] = {}
        self._fitters: dict[Form, Fitter | None] = {}
        self._fits: dict[tuple[Form, Orders], Scored | None] = {}

    @property
    def has_own_trend(self) -> bool:
        """Whether the sample has a trend among its terms, which then is the drift as well."""
        return bool(self.plain.preparation.terms.trend)

    @property
    def has_seasonal_orders(self) -> bool:
        """Whether seasonal ARMA terms can be told: the period is whole, short and seen thrice."""
        cycles = (harmonic.cycle for harmonic in self.plain.preparation.terms.harmonics)
        is_rounded = any(0 < abs(cycle - self.period) < 0.5 for cycle in cycles)
        fits_in = 1 < self.period <= limits.LONG_PERIOD and self.nobs >= 3 * self.period
        return fits_in and not is_rounded

    def sample(self, form: Form) -> Sample:
        """The sample under a form. Raises `InputError` if it is too short or has nothing left."""
        plain = self.plain
        preparation = plain.preparation.with_terms(trend=1) if form.has_trend else plain.preparation
        differencing = Differencing(form.d, form.D, self.period)
        if preparation is plain.preparation and differencing == plain.differencing:
            return plain
        return prepare(plain.history, preparation, differencing, plain.regressors.table)

    def fitter(self, form: Form) -> Fitter | None:
        if form not in self._fitters:
            try:
                made = Fitter(self.sample(form), form.constant)
            except InputError as error:
                made = None
                if isinstance(error, ExactPatternError) and self.nobs > 2 * limits.MIN_OBSERVATIONS:
                    self.exact_pattern = self.exact_pattern or error
            self._fitters.setdefault(form, made)
        return self._fitters[form]

    def scored(self, form: Form, orders: Orders) -> Scored | None:
        """One model's fit and score; None if the sample cannot support it."""
        if (form, orders) not in self._fits:
            self._fits[form, orders] = self._scored(form, orders)
        return self._fits[form, orders]

    def _scored(self, form: Form, orders: Orders) -> Scored | None:
        if sum(orders) > self._enough.get(form, math.inf) or not (fitter := self.fitter(form)):
            return None
        try:
            spec = ArimaSpec(*orders, differencing=fitter.sample.differencing)
            fit = as_arima_fit(fitter.fit(spec))
            is_too_large = any(flag.kind == TOO_LITTLE_DATA for flag in fit.raised_flags)
            if is_too_large and any(orders):
                return None
            score = _score(fit, form, self.nobs)
            if fit.sigma2 < _NO_NOISE * fit.design.scale**2:
                self._enough[form] = sum(orders)
        except (InputError, np.linalg.LinAlgError):
            return None
        return Scored(score, form, fit) if math.isfinite(score) else None


def forms_at(fits: QuickFits, D: int, given: int | None) -> list[Form]:
    """The forms with this D that the sample may take; only those of one d, if it is given."""
    most = 1 if fits.has_own_trend else limits.MAX_DIFFERENCES  # two differences erase a line
    ds = range(max(most - D, 0) + 1) if given is None else [given]
    return [
        Form(d, D, has_slope)
        for d in ds
        for has_slope in (False, True)[: 1 + (d + D < 2 and not fits.has_own_trend)]
    ]


def _score(fit: ArimaFit, form: Form, nobs: int) -> float:
    """-2 ln of the marginal likelihood of all values but the first, which any d describes alike.

    The mean and the slope are integrated out, which gives the restricted likelihood. A slope has a
    flat prior as high as N(0, (4 sigma)^2) at 0, and so has the first change under a second
    difference. Each ARMA coefficient costs ln T, as in BIC. Mixed and flagged models cost more.
    """
    if not fit.sigma2 > 0:
        return math.nan
    count, spec = form.d + form.D, fit.spec
    terms = fit.constant.names + ["trend"] * ("trend" in fit.sample.regressors.names)
    slopes = len(terms) - (count == 0) + (count == 2)
    restricted = -2 * fit.loglik + (fit.log_information(terms) if terms else 0)
    restricted += (count - 1) * math.log(math.tau * fit.sigma2) + 2 * slopes * math.log(_SLOPE_SD)
    mixed = bool(spec.p and spec.q) + bool(spec.P and spec.Q)
    is_flagged = any(not flag.harmless for flag in fit.raised_flags)
    return restricted + spec.size * math.log(nobs) + NEAR_TIE * mixed + _FLAGGED * is_flagged


def belongs_to_another_d(fit: ArimaFit) -> bool:
    """Whether an MA root undoes the last difference, or an AR root is itself one: TRAMO's check."""
    found = fit.estimate.coefficients
    is_undone = (
        fit.spec.differencing.d and found.ma.size and 1 - found.ma.sum() < _CANCELS / fit.nobs
    )
    return bool(is_undone or 1 - found.ar.sum() < 0.5 / fit.nobs)


def pooled(scores: list[float]) -> float:
    """The score of several models together: -2 ln sum exp(-score / 2)."""
    return -2 * float(np.logaddexp.reduce(np.array(scores) / -2))
