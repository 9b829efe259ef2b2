"""Which fits may be ranked against each other."""

from collections.abc import Iterable

from tsdash.fitted import Fit


def comparable_groups(fits: Iterable[Fit]) -> list[list[Fit]]:
    """Group fits of one series by the observations that their likelihoods describe.

    Criteria can be ranked only within a group: under one transform and one differencing.
    """
    groups: list[list[Fit]] = []
    for fit in fits:
        for group in groups:
            if group[0].nobs == fit.nobs and group[0].sample.has_same_values_as(fit.sample):
                group.append(fit)
                break
        else:
            groups.append([fit])
    return groups
