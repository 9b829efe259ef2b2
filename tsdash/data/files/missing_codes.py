"""Numbers such as −999 or −200, which many archives write for a missing value."""

from collections.abc import Collection

import numpy as np

# The key in a Series' `attrs` that says that its code has been raised with the user.
SETTLED = "code_settled"
_NINES = (9.99, 99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999)
_FEWEST_OTHERS = 5


def missing_code(values: np.ndarray, known_codes: Collection[float] = ()) -> float | None:
    """The number that seems to stand for a missing value, or None. It is never zero.

    It is the least or the greatest value. `known_codes` are those that the file names, or that its
    other columns have.
    """
    known = values[~np.isnan(values)]
    for extreme in (known.min(), known.max()) if known.size else ():
        is_extreme = known == extreme
        repeats = np.count_nonzero(is_extreme) > 1
        if extreme and (repeats or abs(extreme) in _NINES or extreme in known_codes):
            others = known[~is_extreme]
            if others.size >= _FEWEST_OTHERS and _stands_apart(extreme, others, known_codes):
                return float(extreme)
    return None


def _stands_apart(extreme: float, others: np.ndarray, known_codes: Collection[float]) -> bool:
    gap, span = np.abs(others - extreme).min(), np.ptp(others)
    is_lone_negative = extreme < 0 <= others.min()
    if extreme in known_codes:
        return bool(is_lone_negative or gap > span / 10)
    if abs(extreme) in _NINES:
        return bool(is_lone_negative or gap > span)
    is_round = round(extreme, int(extreme < 0)) == extreme
    if not is_round or (gap <= span and not is_lone_negative):
        return False
    if len(np.unique(others[:2000])) < _FEWEST_OTHERS:  # a dummy, or a rate that seldom moves
        return False
    low, middle, high = np.percentile(others, [25, 50, 75])
    if is_lone_negative:
        return bool(gap > (high - low) / 2 or not extreme % 100 or (extreme == -1 and middle >= 20))
    return bool(gap > (span if extreme < 0 else 3 * span))
