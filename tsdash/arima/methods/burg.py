"""Burg's algorithm (Brockwell and Davis 5.1.2)."""

import numpy as np

from tsdash.arima.methods.preliminary import Preliminary, Sizes, Solution
from tsdash.arima.methods.yule_walker import yule_walker
from tsdash.numerics.compiler import Floats


def _burg(values: Floats, sizes: Sizes) -> Solution:
    """Burg's estimates of an AR(p).

    Each partial autocorrelation is 2 f'b / (f'f + b'b), for the forward and backward errors
    f and b of the order below. sigma^2 is the mean square of the last errors of both kinds.
    """
    forward, backward, phi = values, values, np.zeros(0)
    for _ in range(sizes.p):
        forward, backward = forward[1:], backward[:-1]
        partial = 2 * forward @ backward / (forward @ forward + backward @ backward)
        forward, backward = forward - partial * backward, backward - partial * forward
        phi = np.append(phi - partial * phi[::-1], partial)
    return Solution(phi, float(np.mean(forward**2 + backward**2) / 2))


# In large samples it has the distribution of Yule-Walker.
BURG = Preliminary(yule_walker, _burg)
