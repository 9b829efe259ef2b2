"""Numbers such as −999, which many archives write for a missing value."""

import numpy as np

_NINES = (9.99, 99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999)
_FEWEST_OTHERS = 5


def missing_code(values: np.ndarray) -> float | None:
    """The column's missing-value code, or None: an extreme of nines, far from the other values."""
    known = values[~np.isnan(values)]
    for extreme in (known.min(), known.max()) if known.size else ():
        if abs(extreme) in _NINES:
            others = known[known != extreme]
            if others.size >= _FEWEST_OTHERS and np.abs(others - extreme).min() > np.ptp(others):
                return float(extreme)
    return None
