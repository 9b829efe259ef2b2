"""The periodogram, and the period that it suggests."""

import math
from dataclasses import dataclass

import numpy as np

from tsdash.numerics.compiler import Floats
from tsdash.stats.smoothing import interpolate_gaps

_FALSE_ALARMS = 0.01
_FEWEST_CYCLES = 2.5
_PADDING = 8


@dataclass(frozen=True, eq=False)
class Periodogram:
    """A periodogram, and the cycle that it suggests."""

    frequencies: Floats  # in cycles per step
    power: Floats
    cycle: float | None  # the length of the strongest cycle, if one stands out

    @property
    def smoothed(self) -> Floats:
        """The power, smoothed by a triangular average over about sqrt(T) frequencies."""
        reach = max(math.isqrt(len(self.power)) // 2, 1)
        weights = np.bartlett(2 * reach + 3)[1:-1]
        return np.convolve(np.pad(self.power, reach, "reflect"), weights / weights.sum(), "valid")


def periodogram(values: Floats) -> Periodogram:
    """The periodogram I(f) = |sum_t x_t exp(-2 pi i f t)|^2 / T at f = j / T.

    A linear trend is removed first, as in R. Gaps are interpolated linearly.
    """
    filled = interpolate_gaps(values)
    filled = filled[~np.isnan(filled)]
    t = np.linspace(-1, 1, len(filled))
    left = filled - filled.mean() - t * (t @ filled) / (t @ t)
    power = np.abs(np.fft.rfft(left)[1:]) ** 2 / len(left)
    is_line = left.std() <= 1e-9 * filled.std()
    cycle = None if is_line else _strongest_cycle(left / left.std())
    return Periodogram(np.arange(1, len(power) + 1) / len(left), power, cycle)


def _strongest_cycle(values: Floats) -> float | None:
    """The highest peak that an AR(1) background would seldom raise by chance.

    A season that is no sine wave has peaks at multiples of its frequency, so the answer is the
    longest cycle with a peak of its own of which that one is a harmonic.
    """
    length = len(values)
    size = _PADDING * length
    frequencies = np.fft.rfftfreq(size)
    # The taper keeps a strong peak from leaking into false ones beside it.
    edge = np.minimum(np.arange(length), np.arange(length)[::-1]) + 0.5
    taper = np.sin(np.pi / 2 * np.minimum(edge / (0.1 * length), 1)) ** 2
    power = np.abs(np.fft.rfft(values * taper, size)) ** 2
    r = values[1:] @ values[:-1] / length
    ratios = power * (1 + r**2 - 2 * r * np.cos(2 * np.pi * frequencies))
    threshold = np.median(ratios) / math.log(2) * math.log(length / _FALSE_ALARMS)
    is_top = (power >= np.roll(power, 1)) & (power >= np.append(power[1:], 0))
    peaks = np.flatnonzero(is_top & (ratios > threshold) & (frequencies * length > _FEWEST_CYCLES))
    if not peaks.size:
        return None
    highest = frequencies[peaks[np.argmax(power[peaks])]]
    harmonics = [
        k for k in range(1, 7) if (np.abs(frequencies[peaks] - highest / k) < 0.3 / length).any()
    ]
    cycle = max(harmonics) / highest
    return round(cycle) if abs(1 / round(cycle) - 1 / cycle) < 0.25 / length else float(cycle)
