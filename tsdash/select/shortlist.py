"""Which fits may be ranked against each other."""

from collections.abc import Iterable

from tsdash.model.fit import Fit


def comparable_groups(fits: Iterable[Fit]) -> list[list[Fit]]:
    """Group fits of one series by the observations that their likelihoods describe.

    Criteria can be ranked only within a group: under one transform and one differencing. A
    model without a likelihood is a group of its own.
    """
    groups: list[list[Fit]] = []
    for fit in fits:
        for group in groups if fit.spec.has_likelihood else ():
            if _are_comparable(group[0], fit):
                group.append(fit)
                break
        else:
            groups.append([fit])
    return groups


def _are_comparable(one: Fit, other: Fit) -> bool:
    is_alike = one.spec.has_likelihood and one.nobs == other.nobs
    return is_alike and one.sample.has_same_values_as(other.sample)
