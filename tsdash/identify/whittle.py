"""Whittle's approximate likelihood: quick enough to score many models while a control moves."""

import math

import numpy as np

from tsdash.numerics.compiler import Floats

Factor = tuple[int, int, int]  # -1 for AR or 1 for MA, the order, and the step between its lags

_MOST_FREQUENCIES = 1500


class Whittle:
    def __init__(self, values: Floats) -> None:
        observed = np.flatnonzero(~np.isnan(values))
        self._nobs = len(observed)
        # Bridging a gap disturbs a smooth series far less than putting the mean there would.
        filled = np.interp(np.arange(observed[0], observed[-1] + 1), observed, values[observed])
        size = 2 * len(filled)
        power = np.abs(np.fft.rfft((filled - filled.mean()) / filled.std(), size)[1:]) ** 2
        frequencies = math.tau * np.arange(1, len(power) + 1) / size
        merged = math.ceil(len(power) / _MOST_FREQUENCIES)
        self._power, self._frequencies = (
            array[: len(array) // merged * merged].reshape(-1, merged).mean(axis=1)
            for array in (power, frequencies)
        )

    def deviance(self, factors: list[Factor]) -> float:
        """T (ln mean(I / g) + mean(ln g)) at its minimum, found by Fisher scoring.

        I is the periodogram, and g the model's spectrum: the product of its MA factors' squared
        moduli over that of its AR factors'.
        """
        factors = [factor for factor in factors if factor[1]]
        waves = [
            np.exp(1j * step * np.outer(self._frequencies, np.arange(1, order + 1)))
            for _, order, step in factors
        ]
        ends = np.cumsum([order for _, order, _ in factors], dtype=int)

        def evaluate(coefficients: Floats) -> tuple[float, Floats, Floats]:
            log_spectrum = np.zeros_like(self._power)
            slopes = [np.ones((len(log_spectrum), 1))]
            for (sign, order, _), wave, end in zip(factors, waves, ends, strict=True):
                response = 1 + wave @ coefficients[end - order : end]
                log_spectrum += 2 * sign * np.log(np.abs(response) + 1e-150)
                slopes.append(2 * sign * (wave / (response[:, None] + 1e-150)).real)
            ratio = self._power * np.exp(-log_spectrum)
            value = self._nobs * (math.log(ratio.mean()) + log_spectrum.mean())
            return value, ratio / ratio.mean() - 1, np.hstack(slopes)

        coefficients = np.zeros(ends[-1] if factors else 0)
        value, misfit, slopes = evaluate(coefficients)
        for _ in range(30):
            move = np.linalg.lstsq(slopes.T @ slopes, slopes.T @ misfit, rcond=1e-8)[0][1:]
            for length in (1, 0.3, 0.1, 0.03):
                trial = evaluate(coefficients + length * move)
                if trial[0] < value - 0.01:
                    break
            else:
                break
            coefficients += length * move
            value, misfit, slopes = trial
        return value
