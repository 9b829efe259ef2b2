"""The score (LM) test of one ARIMA model within another, and the check that it is nested."""

import numpy as np
import pandas as pd

from tsdash.arima.coefficients import Coefficients, signs
from tsdash.arima.design import Design
from tsdash.arima.inference import FullLikelihood
from tsdash.arima.spec import ArimaSpec, as_arima
from tsdash.model.fit import Fit


def score_statistic(design: Design, spec: ArimaSpec, names: pd.Index, smaller: Fit) -> float:
    """The score statistic of `spec`, whose parameters are `names`, at the fit `smaller`."""
    problem = design.problem(spec)
    free = np.isnan(problem.fixed)
    arma, terms = np.split(smaller.params.reindex(names, fill_value=0.0).to_numpy(), [free.sum()])
    values = problem.fixed.copy()
    values[free] = arma * signs(spec.orders)[free]
    coefficients = Coefficients.split(values, spec.orders)
    offset, matrix = design.to_user_units
    shifts = (
        np.linalg.solve(matrix, terms - offset) - design.ols_coefficients
        if design.joint
        else terms[:0]
    )
    likelihood, sigma2 = FullLikelihood(problem), smaller.sigma2 / design.scale**2
    with np.errstate(invalid="ignore"):
        return likelihood.score_statistic(
            likelihood.vector(coefficients.point(problem), coefficients, shifts, sigma2)
        )


def share_their_terms(smaller: Fit, larger: Fit) -> bool:
    """Whether two ARIMA fits have the same season, constant and regression terms in common."""
    few, many = smaller.sample.regressors, larger.sample.regressors
    kinds = {smaller.constant.kind, larger.constant.kind}
    if "sample" in kinds and (len(kinds) > 1 or few.names != many.names):
        return False
    spec = as_arima(smaller.spec)
    if (spec.P or spec.Q) and spec.differencing != larger.spec.differencing:
        return False
    shared = [many.names.index(name) for name in few.names]
    return np.array_equal(few.matrix(), many.matrix()[:, shared])
