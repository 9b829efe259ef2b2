"""The members' weights, and the one forecast that they give."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsdash.combination.members import Candidate
from tsdash.model.calibration import Sources, sources_of
from tsdash.numerics.compiler import Floats

JUDGED_STEPS = 4
_LEAST_WEIGHT = 0.04
_USUAL_LENGTH = 150
_FURTHEST = 4.0  # from the members' median, in their typical standard deviation


def weights_of(candidates: Sequence[Candidate]) -> Floats:
    """Each share over the model's mean variance in the first steps; a tiny weight becomes 0.

    A long series tells the models apart more surely, so there the variance is raised to the power
    sqrt(T / 150).
    """
    variances = np.array([np.mean(x.moments.sd[:JUDGED_STEPS] ** 2) for x in candidates]) + 1e-300
    power = np.sqrt(max(len(candidates[0].fit.sample.history) / _USUAL_LENGTH, 1))
    weights = np.array([x.share for x in candidates]) * (variances.min() / variances) ** power
    weights[weights < _LEAST_WEIGHT * weights.sum()] = 0
    return weights / weights.sum()


class Combination(NamedTuple):
    """Members with weights above zero."""

    members: Sequence[Candidate]
    weights: Floats

    def sources(self, first: Candidate, floor: float, cap: float) -> Sources:
        """The weighted mean of the forecasts, with the sources of its error.

        A member that runs far from the others is held near them. The variance is the weighted
        geometric mean of the members', and the events are those of the `first` candidate.
        """
        weights, moments = self.weights, [each.moments for each in self.members]
        medians = np.array([each.median for each in moments]).clip(floor, cap)
        variance = np.exp(weights @ np.log([each.sd**2 + 1e-300 for each in moments]))
        middle = np.quantile(medians, 0.5, axis=0, weights=weights, method="inverted_cdf")
        reach = _FURTHEST * np.sqrt(variance)
        medians = medians.clip(middle - reach, middle + reach)
        centre, fit = weights @ medians, first.fit
        recent = float(weights @ [each.fit.recent_variance for each in self.members])
        disagreement = weights @ (medians - centre) ** 2
        return sources_of(fit.sample, fit.params, centre, variance, recent, disagreement)

    def correlations(self) -> Floats:
        """The weighted mean of the members' correlations between steps."""
        each = [member.moments.correlations() for member in self.members]
        return np.tensordot(self.weights, each, 1)
