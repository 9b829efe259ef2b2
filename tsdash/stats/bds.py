"""The test of Brock, Dechert and Scheinkman, which sees dependence of any kind."""

import math

import numpy as np
import scipy  # loads its slow spatial on first use
from scipy import special

from tsdash.numerics.compiler import Floats

_DISTANCE = 1.5  # standard deviations
_LATEST = 20_000  # values; counting the pairs takes more than linear time


def bds(values: Floats) -> tuple[float, float, float]:
    """The BDS test in dimension 2: its statistic, NaN for the df, and its two-sided p-value.

    sqrt(n) (C_2 - C_1^2) / (2 |K - C^2|) is standard normal under independence.

    C_m is the share of pairs of m-histories that lie within the distance of each other, and K the
    share of triples in which one value is that close to both others.
    """
    values = values[-_LATEST:]
    n, distance = len(values), _DISTANCE * values.std(ddof=1)
    ordered = np.sort(values)
    near = (
        np.searchsorted(ordered, values + distance)
        - np.searchsorted(ordered, values - distance, "right")
        - 1.0
    )
    close, triples = near.sum() / (n * (n - 1)), near @ (near - 1) / (n * (n - 1) * (n - 2))
    if not abs(triples - close**2) > 1e-12:
        return math.nan, math.nan, math.nan
    tree, pairs = (
        scipy.spatial.KDTree(np.column_stack([values[:-1], values[1:]])),
        (n - 1) * (n - 2),
    )
    histories = (tree.count_neighbors(tree, distance, p=np.inf) - (n - 1)) / pairs
    single = (near.sum() - 2 * near[0]) / pairs
    statistic = math.sqrt(n - 1) * (histories - single**2) / (2 * abs(triples - close**2))
    return statistic, math.nan, float(2 * special.ndtr(-abs(statistic)))
