"""Future shocks that carry the uncertainty of the estimates (Pascual, Romo and Ruiz 2006)."""

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.numerics.minimise import lowest_minimum
from tsdash.numerics.resampling import PATHS_PER_REFIT, REFITS, resample
from tsdash.numerics.work import Work
from tsdash.volatility.garch import garch_shocks
from tsdash.volatility.likelihood import Problem, mean_and_variances, parameters_at


def future_values(
    problem: Problem, point: Floats, horizon: int, rng: np.random.Generator
) -> Work[Floats]:
    """Paths of the standardised values, in rows.

    A series is drawn from the fitted model and the model is fitted again; that fit filters the real
    series and carries it on with resampled shocks.
    """
    values, parameters = problem.values, parameters_at(point, problem.means)
    mean, variances = mean_and_variances(problem, parameters)
    residuals = (values - mean) / np.sqrt(variances)
    start = np.where(np.abs(point) < 0.01, 0.01, point)  # a search never leaves an exact zero
    paths = []
    for done in range(REFITS):
        drawn = _carried_on(problem, parameters, resample(residuals, (1, len(values)), rng))[0]
        redrawn = problem._replace(values=drawn + 0 * values)
        again = parameters_at(
            lowest_minimum(redrawn, [], [start], problem.nobs).point, problem.means
        )
        paths.append(
            _carried_on(problem, again, resample(residuals, (PATHS_PER_REFIT, horizon), rng))
        )
        yield (done + 1) / REFITS
    return np.vstack(paths)


def _carried_on(problem: Problem, parameters: Floats, draws: Floats) -> Floats:
    mean, variances = mean_and_variances(problem, parameters)
    squares = np.where(np.isnan(problem.values), variances, (problem.values - mean) ** 2)
    omega, lags = parameters[problem.means], parameters[problem.means + 1 :]
    return mean + garch_shocks(
        omega, lags[: problem.p], lags[problem.p :], squares, variances, draws
    )
