"""Numbers such as −999 or −200, which many archives write for a missing value."""

from collections.abc import Collection
from itertools import product

import numpy as np

from tsdash.base.words import listed

# The key in a Series' `attrs` that says that its code has been raised with the user.
SETTLED = "code_settled"
_NINES: tuple[float, ...] = (
    9.99,
    99,
    99.9,
    99.99,
    999,
    999.9,
    999.99,
    9999,
    9999.9,
    9999.99,
    99999,
    999999,
)
_NINES += (997, 998, 9997, 9998)  # surveys count down from the nines
_FEWEST_OTHERS, _MOST_CODES = 5, 3


def missing_codes(values: np.ndarray, known_codes: Collection[float] = ()) -> list[float]:
    """The numbers that seem to stand for a missing value. Zero never does.

    They are the least or the greatest few. `known_codes` are those that the file names, or that
    its other columns have.
    """
    known = values[~np.isnan(values)]
    lows, highs = (_suspects(known, sign, known_codes) for sign in (-1, 1))
    # The largest set first, since one code hides another.
    for low, high in sorted(product(range(len(lows) + 1), range(len(highs) + 1)), key=sum)[:0:-1]:
        codes = lows[:low] + highs[:high]
        others = known[~np.isin(known, codes)]
        if others.size >= _FEWEST_OTHERS and all(
            _stands_apart(x, others, known_codes) for x in codes
        ):
            return sorted(codes)
    return []


def _suspects(known: np.ndarray, sign: int, known_codes: Collection[float]) -> list[float]:
    """The values from one end inwards, for as long as they look like codes."""
    found: list[float] = []
    while known.size and len(found) < _MOST_CODES:
        extreme = float(known.max() if sign > 0 else known.min())
        rest = known[known != extreme]
        is_repeated = known.size - rest.size > 1 and round(extreme, int(extreme < 0)) == extreme
        if not (extreme and (is_repeated or abs(extreme) in _NINES or extreme in known_codes)):
            break
        found, known = [*found, extreme], rest
    return found


def _stands_apart(extreme: float, others: np.ndarray, known_codes: Collection[float]) -> bool:
    gap, span = np.abs(others - extreme).min(), np.ptp(others)
    is_lone_negative = extreme < 0 <= others.min()
    if extreme in known_codes:
        return bool(is_lone_negative or gap > span / 10)
    if abs(extreme) in _NINES:
        return bool(is_lone_negative or gap > span)
    if gap <= span and not is_lone_negative:
        return False
    if len(np.unique(others[:2000])) < _FEWEST_OTHERS:  # a dummy, or a rate that seldom moves
        return False
    low, middle, high = np.percentile(others, [25, 50, 75])
    if is_lone_negative:
        return bool(gap > (high - low) / 2 or not extreme % 100 or (extreme == -1 and middle >= 20))
    return bool(gap > (span if extreme < 0 else 3 * span))


def far_from_the_rest(codes: list[float]) -> str:
    """The start of a sentence on suspected codes."""
    numbers = listed(f"{code:g}" for code in codes)
    return f"{numbers} {'lie' if codes[1:] else 'lies'} far from the other values"
