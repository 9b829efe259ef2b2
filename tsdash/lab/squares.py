"""The true autocorrelations of a process's squared shocks."""

import numpy as np

from tsdash.lab.process import Process
from tsdash.numerics.compiler import Floats


def acf_of_squared_shocks(process: Process, lags: int) -> Floats | None:
    """The ACF of e_t^2 from lag 1, for GARCH(1,1) or GJR(1,1); None if e has no fourth moment.

    With h_(t+1) = omega + c_t h_t and c = beta + (alpha + gamma 1(z < 0)) z^2, in units of E h,
    E h^2 = (1 - (E c)^2) / (1 - E c^2) and E e_t^2 e_(t+1)^2 = 1 - E c + E(c z^2) E h^2.
    Each further lag multiplies the autocorrelation by E c. Other equations also give None.
    """
    noise, options = process.noise, process.spec.options
    law, persistence = noise.distribution, noise.persistence
    if not (noise.is_stable and law.has_kurtosis):
        return None
    if not process.has_arch_term:
        return np.zeros(lags)
    if (
        options["variance"] == "egarch"
        or options["shocks"] != 1
        or options["variances"] not in (0, 1)
    ):
        return None
    alpha, gamma, beta = (process.params.get(name, 0.0) for name in ("alpha1", "gamma1", "beta1"))
    fourth, below = law.moment(4), law.moment(4, below=0.0)
    square = (
        beta * (2 * persistence - beta) + alpha**2 * fourth + gamma * (2 * alpha + gamma) * below
    )
    if square >= 1:
        return None
    h2 = (1 - persistence**2) / (1 - square)
    first = ((beta + alpha * fourth + gamma * below) * h2 - persistence) / (fourth * h2 - 1)
    return first * persistence ** np.arange(lags, dtype=float)
