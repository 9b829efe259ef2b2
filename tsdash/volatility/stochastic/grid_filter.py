"""The exact filter, by numerical integration over a grid of values of ln h."""

import math
from typing import NamedTuple

import numpy as np

from tsdash.numerics.compiler import Floats

_REACH = 7  # stationary standard deviations


class Filtered(NamedTuple):
    """The output of `GridFilter.run`."""

    loglik: float
    variances: Floats  # E(h_t | the past)
    spread: float  # the typical standard deviation of ln h_t given the past
    probabilities: Floats  # the probability of each point, for the next value
    latest: Floats  # and for the last one


class GridFilter:
    """A filter for the latent ln h, discretised as a Markov chain on a grid."""

    def __init__(self, mu: float, phi: float, sigma: float) -> None:
        """Lay out points about a sigma apart, which is enough for a normal transition density."""
        sd = sigma / math.sqrt(1 - phi**2)
        reach = min(_REACH * sd, 25)
        points = np.linspace(-reach, reach, int(np.clip(2 * reach / min(sigma, 0.5), 41, 401)))
        width = max(sigma, 0.6 * (points[1] - points[0]))
        moves = np.exp(-(((points - phi * points[:, None]) / width) ** 2) / 2)
        self._moves, self._logs = moves / moves.sum(axis=1, keepdims=True), mu + points
        self.prior = np.exp(-((points / sd) ** 2) / 2)
        self.prior /= self.prior.sum()

    def run(self, values: Floats, probabilities: Floats) -> Filtered:
        """Filter the returns `values`, starting from these probabilities of the grid's points."""
        logs = self._logs
        precisions, powers = np.exp(-logs), np.array([np.exp(logs), logs, logs**2])
        loglik, moments = 0.0, np.empty((len(values), 3))
        latest = probabilities
        for t, value in enumerate(values.tolist()):
            moments[t] = powers @ probabilities
            if not math.isnan(value):
                joint = np.log(probabilities + 1e-300) - (logs + value * value * precisions) / 2
                highest = joint.max()
                probabilities = np.exp(joint - highest)
                total = probabilities.sum()
                loglik += highest + math.log(total / math.sqrt(math.tau))
                probabilities /= total
            latest, probabilities = probabilities, probabilities @ self._moves
        spread = (
            math.sqrt(max(np.median(moments[:, 2] - moments[:, 1] ** 2), 0)) if len(values) else 0.0
        )
        return Filtered(loglik, moments[:, 0], spread, probabilities, latest)

    def draw(self, probabilities: Floats, count: int, rng: np.random.Generator) -> Floats:
        """Draws of ln h, with these probabilities of the grid's points."""
        return rng.choice(self._logs, count, p=probabilities)
