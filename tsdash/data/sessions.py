"""Times of day that fall into trading sessions."""

import numpy as np
import pandas as pd

_MINUTES = 24 * 60
_SHORTEST_NIGHT = 120  # minutes


def is_intraday(index: pd.Index) -> bool:
    """Whether there are several days, most of them with several times."""
    if not isinstance(index, pd.DatetimeIndex) or index.hasnans or len(index) < 8:
        return False
    _, counts = np.unique(index.unique().normalize(), return_counts=True)
    return len(counts) > 1 and bool(np.median(counts) >= 4)


def session_days(index: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The date on which each time's session ends. Sessions part at midnight, unless the longest
    daily pause is at another time, as when the times are in UTC and the market is in Sydney."""
    index = index.tz_localize(None)
    minutes = np.unique(index.hour * 60 + index.minute)
    pauses = np.diff(minutes, append=minutes[0] + _MINUTES)
    if pauses.max() < _SHORTEST_NIGHT or pauses[-1] == pauses.max():
        return index.normalize()
    opening = int(minutes[pauses.argmax() + 1])
    return (index + pd.Timedelta(minutes=_MINUTES - opening)).normalize()
