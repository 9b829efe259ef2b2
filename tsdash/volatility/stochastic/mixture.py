"""The distribution of ln v^2 as ten normals (Omori, Chib, Shephard and Nakajima 2007)."""

import numpy as np
from scipy import special

from tsdash.numerics.compiler import Floats, kernel_with_long_loops

WEIGHTS = np.array(
    [0.00609, 0.04775, 0.13057, 0.20674, 0.22715, 0.18842, 0.12047, 0.05591, 0.01575, 0.00115]
)
MEANS = np.array(
    [1.92677, 1.34744, 0.73504, 0.02266, -0.85173, -1.97278, -3.46788, -5.55246, -8.68384, -14.65]
)
VARIANCES = np.array(
    [0.11265, 0.17788, 0.26768, 0.40611, 0.62699, 0.98583, 1.57469, 2.54498, 4.16591, 7.33342]
)

_LOWEST, _SPACING, _ROWS = -30.0, 0.02, 2200
_POINTS = (_LOWEST + _SPACING * np.arange(_ROWS))[:, None]
# Given ln v^2 at each point, the probability of each component or an earlier one.
CUMULATIVE = special.softmax(
    np.log(WEIGHTS / np.sqrt(VARIANCES)) - (_POINTS - MEANS) ** 2 / (2 * VARIANCES), axis=1
).cumsum(axis=1)


@kernel_with_long_loops
def draw_components(
    logs: Floats,
    path: Floats,
    table: Floats,
    rng: np.random.Generator,
    targets: Floats,
    precisions: Floats,
) -> None:
    """Draw each value's mixture component, given the path of ln h.

    `targets` receives x_t less the component's mean, and `precisions` its precision, 0 at a gap.

    Interpolating in `table`, which is CUMULATIVE, saves ten exponentials for each value.
    """
    for t in range(logs.size):
        if np.isnan(logs[t]):
            targets[t] = precisions[t] = 0.0
            continue
        place = min(max((logs[t] - path[t] - _LOWEST) / _SPACING, 0.0), _ROWS - 1.001)
        row, draw, component = int(place), rng.random(), 0
        for k in range(MEANS.size - 1):
            component += draw > table[row, k] + (place - row) * (table[row + 1, k] - table[row, k])
        targets[t], precisions[t] = logs[t] - MEANS[component], 1 / VARIANCES[component]
