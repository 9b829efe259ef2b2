"""The score (Lagrange multiplier) statistic of a smaller model within a larger one."""

import numpy as np
import pandas as pd

from tsdash.arima.coefficients import Coefficients, signs
from tsdash.arima.design import Design
from tsdash.arima.surface import Surface
from tsdash.fitted import Fit
from tsdash.spec import Spec


def score_statistic(design: Design, spec: Spec, names: pd.Index, smaller: Fit) -> float:
    """The larger model's score at the smaller one's estimates; `names` are its parameters."""
    problem = design.problem(spec)
    free = np.isnan(problem.fixed)
    arma, terms = np.split(smaller.params.reindex(names, fill_value=0.0).to_numpy(), [free.sum()])
    values = problem.fixed.copy()
    values[free] = arma * signs(spec.orders)[free]
    coefficients = Coefficients.split(values, spec.orders)
    offset, matrix = design.reporting
    shifts = (
        np.linalg.solve(matrix, terms - offset) - design.first_pass if design.joint else terms[:0]
    )
    surface, sigma2 = Surface(problem), smaller.sigma2 / design.scale**2
    with np.errstate(invalid="ignore"):
        return surface.score_statistic(
            surface.vector(coefficients.point(problem), coefficients, shifts, sigma2)
        )
