"""Processes of known truth, for the tests and the study of identification."""

from typing import NamedTuple

import numpy as np
from scipy import signal

from tests.support import noise
from tsdash.arima.spec import ArimaSpec
from tsdash.stats.differencing import Differencing


class Truth(NamedTuple):
    """A seasonal ARIMA with standard normal shocks and R's signs, simulated by scipy."""

    ar: tuple = ()
    ma: tuple = ()
    d: int = 0
    sar: float = 0
    sma: float = 0
    D: int = 0
    period: int = 1
    slope: float = 0

    @property
    def model(self):
        orders = len(self.ar), len(self.ma), int(bool(self.sar)), int(bool(self.sma))
        return str(ArimaSpec(*orders, differencing=Differencing(self.d, self.D, self.period)))

    @property
    def title(self):
        values = ", ".join(f"{x:g}" for x in (*self.ar, *self.ma, self.sar, self.sma) if x)
        return " ".join(
            filter(None, [self.model, values, f"slope {self.slope}" * bool(self.slope)])
        )

    def simulate(self, length, seed):
        def seasonal(value):
            return np.r_[1, np.zeros(self.period - 1), value]

        ar = np.convolve(np.r_[1, -np.array(self.ar, float)], seasonal(-self.sar))
        ma = np.convolve(np.r_[1, self.ma], seasonal(self.sma))
        y = signal.lfilter(ma, ar, noise(length + 600, seed))[600:]
        for factor in [seasonal(-1)] * self.D + [[1, -1]] * self.d:
            y = signal.lfilter([1], factor, y)
        return y + self.slope * np.arange(length)


AR2 = Truth((0.5, 0.3))
AIRLINE = Truth(ma=(-0.4,), d=1, sma=-0.6, D=1, period=12)
TEN = (
    Truth((0.9,)),
    AR2,
    Truth(ma=(0.6, 0.4)),
    Truth((1.2, -0.6), (0.5,)),
    Truth((0.5,), slope=0.1),
    Truth(d=1),
    Truth(ma=(-0.5,), d=1),
    Truth(ma=(-0.8,), d=1),
    AIRLINE,
    Truth(sar=0.7, period=12),
)
WITH_EVENTS = (Truth(), Truth((0.6,)), Truth(d=1), Truth(ma=(-0.5,), d=1), AIRLINE)


def event_effect(kind, position, length):
    t = np.arange(length)
    return (t >= position) * {"AO": 0.0, "TC": 0.7, "LS": 1.0}[kind] ** np.maximum(t - position, 0)
