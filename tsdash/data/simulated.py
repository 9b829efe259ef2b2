"""The intraday example, which is simulated."""

import numpy as np
import pandas as pd

_DAYS, _MINUTES = 500, 390
_ASSETS = {
    "alpha": (50.0, 0.012),
    "beta": (120.0, 0.009),
    "gamma": (30.0, 0.018),
}  # price, daily sd
_LOADINGS = np.array([0.8, 0.7, 0.4])  # on the shock that all share
_NOISE = 0.025  # of the daily sd, in each recorded price
_NIGHT = 0.5


def intraday_prices() -> pd.DataFrame:
    """Simulate the prices of the intraday example.

    Three stocks by the minute, 09:30 to 16:00. The log variance is an AR(1) from day to day and
    is highest at the open and the close; each recorded price has a little noise.
    """
    rng = np.random.RandomState(7)  # its stream is frozen, so links keep their numbers
    firsts, sds = np.array(list(_ASSETS.values())).T

    def shocks(*shape: int) -> np.ndarray:
        shared, own = rng.standard_normal((*shape, 1)), rng.standard_normal((*shape, len(_ASSETS)))
        return _LOADINGS * shared + np.sqrt(1 - _LOADINGS**2) * own

    log_variances = 0.22 * shocks(_DAYS)
    for day in range(1, _DAYS):
        log_variances[day] += 0.97 * log_variances[day - 1]
    daily = sds * np.exp(log_variances / 2)
    pattern = 1 + 1.5 * np.linspace(-1, 1, _MINUTES) ** 2
    weights = np.append(_NIGHT, np.sqrt(pattern / pattern.sum()))
    returns = shocks(_DAYS, _MINUTES + 1) * weights[:, None] * daily[:, None]
    logs = returns.reshape(-1, len(_ASSETS)).cumsum(axis=0)
    logs += _NOISE * sds * rng.standard_normal(logs.shape)
    days = pd.bdate_range("2023-01-02", periods=_DAYS).to_numpy()
    minutes = pd.timedelta_range("09:30:00", periods=_MINUTES + 1, freq="min").to_numpy()
    times = pd.DatetimeIndex(np.add.outer(days, minutes).ravel(), name="time")
    return pd.DataFrame((firsts * np.exp(logs)).round(4), times, list(_ASSETS))
