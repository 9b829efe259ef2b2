"""Whether one fit is a special case of another, so that their likelihoods can be tested."""

from typing import TYPE_CHECKING

import numpy as np

from tsdash.errors import InputError

if TYPE_CHECKING:
    from tsdash.fitted import Fit


def extra_terms(smaller: "Fit", larger: "Fit") -> list[str]:
    """The parameters of `larger` that `smaller` holds at zero; refuses fits that are not nested."""
    for fit in (smaller, larger):
        if fit.spec.variance or fit.method != "ml":
            raise InputError(
                "These tests need two ARIMA models fitted by maximum likelihood: "
                f"fit one in place of {fit.model}."
            )
    if not smaller.sample.has_same_values_as(larger.sample):
        raise InputError(
            "The two models describe different numbers: give them the same series, transform "
            "and differencing."
        )
    extra = [name for name in larger.params.index if name not in smaller.params.index]
    is_subset = len(larger.params) - len(smaller.params) == len(extra) > 0
    if not (is_subset and _share_their_terms(smaller, larger)):
        raise InputError(
            f"{smaller.model} is not {larger.model} with some coefficients at zero: "
            "compare them by a criterion."
        )
    return extra


def _share_their_terms(smaller: "Fit", larger: "Fit") -> bool:
    few, many = smaller.sample.regressors, larger.sample.regressors
    kinds = {smaller.constant.kind, larger.constant.kind}
    if "sample" in kinds and (len(kinds) > 1 or few.names != many.names):
        return False
    if (smaller.spec.P or smaller.spec.Q) and smaller.spec.differencing != larger.spec.differencing:
        return False
    shared = [many.names.index(name) for name in few.names]
    return np.array_equal(few.matrix(), many.matrix()[:, shared])
