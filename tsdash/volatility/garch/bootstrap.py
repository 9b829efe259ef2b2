"""Bootstrap forecast paths of a GARCH-type model, which allow for estimation error."""

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.numerics.resampling import PATHS_PER_REFIT, REFITS, smoothed_resample
from tsdash.volatility.garch import optimiser
from tsdash.volatility.garch.coordinates import parameters_at
from tsdash.volatility.garch.likelihood import Problem, filtered
from tsdash.volatility.garch.recursion import NO_OFFSETS, first_state, simulate


def future_values(
    problem: Problem, point: Floats, steps: int, rng: np.random.Generator
) -> Work[Floats]:
    """Bootstrapped future paths of the standardised returns, one in each row.

    A series is drawn from the fitted model and the model is fitted again; that fit filters the real
    series and carries it on with resampled shocks.
    """
    values, layout = problem.values, problem.layout
    parameters = parameters_at(layout, point)
    means, variances = filtered(problem, parameters)[0].T
    residuals, start = (values - means) / np.sqrt(variances), first_state(layout, parameters, 1.0)
    paths = []
    for done in range(REFITS):
        shocks = smoothed_resample(residuals, (1, len(values)), rng)
        drawn = simulate(layout, parameters, start, shocks, NO_OFFSETS)[0]
        refitted = parameters
        if np.abs(drawn).max() < 1e6:  # an explosive draw cannot be fitted
            redrawn = Problem.of(np.where(np.isnan(values), np.nan, drawn[0]), layout)
            refitted = parameters_at(layout, optimiser.refit(redrawn, point))
        shocks = smoothed_resample(residuals, (PATHS_PER_REFIT, steps), rng)
        paths.append(
            simulate(layout, refitted, filtered(problem, refitted)[1], shocks, NO_OFFSETS)[0]
        )
        yield (done + 1) / REFITS
    return np.vstack(paths)
