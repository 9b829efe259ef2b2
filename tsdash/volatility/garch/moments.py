"""What the variance equations share in working out their long-run variance and kurtosis."""

import math

import numpy as np

from tsdash.arima.autocovariance import arma_filter
from tsdash.numerics.compiler import Floats
from tsdash.volatility.fit import ImpliedValue

TERMS = 200_000
HEAVY_ERRORS = ImpliedValue(math.nan, "the errors' tails are too heavy for it to be finite")


def responses(variance_ar: Floats, *weights: Floats, terms: int) -> Floats:
    """The impulse responses of h, or ln h, to one unit of each kind of news, in rows."""
    padding = np.zeros(terms)
    return np.array(
        [arma_filter(variance_ar, np.zeros(0), np.append(each, padding)) for each in weights]
    )
