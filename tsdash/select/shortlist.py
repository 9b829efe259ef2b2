"""Which fits may be ranked against each other."""

from collections.abc import Iterable

from tsdash.fitted import Fit


def comparable_groups(fits: Iterable[Fit]) -> list[list[Fit]]:
    """Group fits of one series by the observations that their likelihoods describe.

    Criteria can be ranked only within a group: under one transform and one differencing.
    """
    groups: dict[object, list[Fit]] = {}
    for fit in fits:
        key = (fit.sample.transform, tuple(fit.spec.differencing.lags), fit.nobs)
        groups.setdefault(key, []).append(fit)
    return list(groups.values())
