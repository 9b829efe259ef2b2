"""Maximum likelihood for ETS models, and the choice among them by AICC."""

import math
from dataclasses import replace

import numpy as np

from tsdash.arima.adjusted_fit import AdjustedEstimator
from tsdash.base.errors import InputError
from tsdash.ets.fit import EtsFit, Units, named
from tsdash.ets.recursion import Problem, one_step, parameters_at
from tsdash.ets.spec import EtsSpec
from tsdash.ets.starts import guessed_states, problem_for, starting_points
from tsdash.model.method import Method
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Progress
from tsdash.numerics.minimise import Descent, descend, refine
from tsdash.stats.criteria import aicc

_QUICK_STARTS, _QUICK_TOLERANCE = 2, 0.003
_WORTH_MORE_STARTS = 4.0  # behind the leader, in AICC


class EtsEstimator(AdjustedEstimator):
    """Fits ETS models to one sample, with the starting values as parameters."""

    def __init__(self, sample: Sample, constant: Constant) -> None:
        super().__init__(sample, constant)
        self._guesses: dict[tuple[str, str, bool], tuple[Floats, Floats]] = {}
        self._quick: dict[EtsSpec, tuple[Problem, Descent]] = {}
        self._fits: dict[EtsSpec, EtsFit] = {}

    def check(self, spec: EtsSpec, method: Method) -> None:
        if spec.is_multiplicative and not self._is_positive:
            raise InputError(
                f"{spec} multiplies, so it needs values above zero: write A in place of M.", "model"
            )
        simplest = next(spec.forms(spec.is_multiplicative))
        self._require(simplest, _needed(simplest))

    def fit(self, spec: EtsSpec, method: Method, progress: Progress) -> EtsFit:
        """The fit of the model, or of the one with the lowest AICC among those that it allows.

        Each gets a quick search, and those near the lead a thorough one.
        """
        # Under a transform, whether the values are positive would depend on their units.
        is_plain = self._sample.transform.power is None
        forms = list(spec.forms(spec.is_multiplicative or (is_plain and self._is_positive)))
        room, scores = self._nobs - len(self._sample.regressors.names), {}
        for done, form in enumerate(forms):
            if _needed(form) <= room:
                loglik = self._loglik(form, self._quickly(form)[1].value)
                scores[form] = aicc(loglik, form.estimated + 1, self._nobs)
            progress(done / len(forms))
        lowest = min(scores.values())
        if not math.isfinite(lowest):
            raise InputError(
                f"The forecasts of {spec} fall to zero here: write A in place of M.", "model"
            )
        near = [form for form in scores if scores[form] < lowest + _WORTH_MORE_STARTS]
        best = min((self._thoroughly(form, method) for form in near), key=lambda fit: fit.aicc)
        return best if best.spec == spec else replace(best, asked=spec)

    @property
    def _is_positive(self) -> bool:
        return bool(np.nanmin(self._adjustment.values) > 0)

    def _units(self, spec: EtsSpec) -> Units:
        return Units.of(self._adjustment.values, spec)

    def _loglik(self, spec: EtsSpec, value: float) -> float:
        scale = self._units(spec).scale
        return -self._nobs * (value + math.log(scale) + math.log(math.tau * math.e) / 2)

    def _quickly(self, spec: EtsSpec) -> tuple[Problem, Descent]:
        if spec not in self._quick:
            units, key = self._units(spec), (spec.error, spec.season, spec.is_multiplicative)
            values = (self._adjustment.values - units.centre) / units.scale
            if key not in self._guesses:
                self._guesses[key] = guessed_states(values, spec)
            problem = problem_for(spec, values, *self._guesses[key])
            starts = starting_points(spec)[:_QUICK_STARTS]
            self._quick[spec] = problem, self._lowest(problem, starts, None)
        return self._quick[spec]

    def _lowest(self, problem: Problem, starts: list[Floats], best: Descent | None) -> Descent:
        for start in starts:
            best = descend(problem, start, np.eye(len(start)), self._nobs, best, _QUICK_TOLERANCE)
        assert best
        return best

    def _thoroughly(self, spec: EtsSpec, method: Method) -> EtsFit:
        if spec not in self._fits:
            problem, best = self._quickly(spec)
            best = self._lowest(problem, starting_points(spec)[_QUICK_STARTS:], best)
            minimum = refine(problem, best, [], self._nobs, has_kinks=True)
            parameters, units = parameters_at(problem, minimum.point), self._units(spec)
            means = one_step(problem.form, parameters, problem.values)[0]
            errors = (problem.values - means) * (1 / means if spec.error == "M" else units.scale)
            fields = self._fields(spec, method, spec.estimated)
            fields.update(loglik=self._loglik(spec, minimum.value), converged=minimum.converged)
            self._fits[spec] = EtsFit(
                **fields,
                own=named(spec, units.to_user(parameters)),
                variance=float(np.nanmean(errors**2)),
                units=units,
                standardised=parameters,
            )
        return self._fits[spec]


def _needed(spec: EtsSpec) -> int:
    """The values that AICC needs, and two whole seasons."""
    return max(spec.estimated + 3, 2 * spec.seasons)
