"""The members' weights, and the one forecast that they give."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsdash.combination.members import Candidate
from tsdash.model.calibration import Sources, sources_of
from tsdash.model.fit import Fit
from tsdash.numerics.compiler import Floats

_LEAST_WEIGHT = 0.04
_USUAL_LENGTH = 100
_MOST_POWER = 3
_FURTHEST = 4.0  # from the members' median, in their typical standard deviation


def _weights(candidates: Sequence[Candidate], steps: int) -> Floats:
    """Each share over the model's variance; a tiny weight becomes 0.

    That is its mean variance over the first steps, times its recent squared residuals over all. A
    long series tells the models apart more surely, so there it is raised to sqrt(T / 100), up to 3.
    """
    variances = 1e-300 + np.array(
        [np.mean(x.moments.sd[:steps] ** 2) * x.fit.recent_variance for x in candidates]
    )
    power = np.clip(np.sqrt(len(candidates[0].fit.sample.history) / _USUAL_LENGTH), 1, _MOST_POWER)
    weights = np.array([x.share for x in candidates]) * (variances.min() / variances) ** power
    weights[weights < _LEAST_WEIGHT * weights.sum()] = 0
    return weights / weights.sum()


class Combination(NamedTuple):
    """Members with weights above zero."""

    members: Sequence[Candidate]
    weights: Floats

    @classmethod
    def of(cls, candidates: Sequence[Candidate], steps: int) -> "Combination":
        """The candidates that earn a weight over this many steps, the heaviest first."""
        weights = _weights(candidates, steps)
        kept = [at for at in np.argsort(-weights, kind="stable") if weights[at]]
        return cls([candidates[at] for at in kept], weights[kept])

    def sources(self, leader: Fit) -> Sources:
        """The weighted mean of the forecasts, with the sources of its error.

        A member that runs far from the others is held near them. The variance is the weighted
        geometric mean of the members', and the events are the `leader`'s.
        """
        weights, moments = self.weights, [each.moments for each in self.members]
        medians = np.array([each.median for each in moments])
        medians = medians.clip(0) if leader.sample.history.min() >= 0 else medians
        variance = np.exp(weights @ np.log([each.sd**2 + 1e-300 for each in moments]))
        middle = np.quantile(medians, 0.5, axis=0, weights=weights, method="inverted_cdf")
        reach = _FURTHEST * np.sqrt(variance)
        medians = medians.clip(middle - reach, middle + reach)
        centre = weights @ medians
        recent = float(weights @ [each.fit.recent_variance for each in self.members])
        disagreement = weights @ (medians - centre) ** 2
        return sources_of(leader.sample, leader.params, centre, variance, recent, disagreement)

    def correlations(self) -> Floats:
        """The weighted mean of the members' correlations between steps."""
        each = [member.moments.correlations() for member in self.members]
        return np.tensordot(self.weights, each, 1)
