"""Estimates the decays of transfer functions, by Gauss-Newton steps round any regression model."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tsdash.model.fit import Fit
from tsdash.model.sample import Sample
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work

_STARTS = (0.2, 0.6, 0.9)
_LARGEST_DECAY, _TOLERANCE, _MOST_STEPS = 0.995, 1e-5, 25


def fitting_decays(sample: Sample, fit_to: Callable[[Sample], Fit]) -> Work[Fit]:
    """The fit at the decays of highest likelihood. Its sample has them among its terms."""
    transfers = sample.preparation.terms.transfers
    decaying = [each for each in transfers if each.has_decay]

    def at(decays: Floats, weighted_as: Fit | None = None) -> Fit:
        moved = {
            each: each._replace(
                decay=float(decay),
                weights=tuple(weighted_as.params[each.weight_names]) if weighted_as else (),
            )
            for each, decay in zip(decaying, decays, strict=True)
        }
        return fit_to(sample.with_terms(transfers=tuple(moved.get(x, x) for x in transfers)))

    starts = [np.full(len(decaying), start) for start in _STARTS]
    plain, decays = max(((at(x), x) for x in starts), key=lambda pair: pair[0].loglik)
    for number in range(_MOST_STEPS):
        yield number / _MOST_STEPS
        linearised = at(decays, plain)
        step = linearised.params[[each.decay_name for each in decaying]].to_numpy() - decays
        if np.abs(step).max() < _TOLERANCE:
            return linearised
        # Halve the step until it gains, since far from the maximum it can overshoot.
        for share in 0.5 ** np.arange(8):
            trial = np.clip(decays + share * step, -_LARGEST_DECAY, _LARGEST_DECAY)
            if (better := at(trial)).loglik > plain.loglik:
                plain, decays = better, trial
                break
        else:
            return replace(linearised, converged=linearised.loglik - plain.loglik < 0.01)
    return replace(linearised, converged=False)
