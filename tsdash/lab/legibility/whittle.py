"""Whittle's approximate likelihood: quick enough to score many models on many draws."""

import math

import numpy as np

from tsdash.numerics.compiler import Floats

Factor = tuple[int, int, int]  # -1 for AR or 1 for MA, the order, and the step between its lags

_MOST_FREQUENCIES = 1500


class Whittle:
    """Whittle's likelihood of ARMA models for one series, from its periodogram."""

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
        self._waves: dict[int, Floats] = {}

    def _wave(self, lag: int) -> Floats:
        """cos(lag w) and sin(lag w) at each frequency w, in two rows."""
        if lag not in self._waves:
            angles = lag * self._frequencies
            self._waves[lag] = np.array([np.cos(angles), np.sin(angles)])
        return self._waves[lag]

    def deviance(self, factors: list[Factor]) -> float:
        """The minimum of Whittle's deviance T (ln mean(I / g) + mean(ln g)), by Fisher scoring.

        I is the periodogram, and g the model's spectrum: the product of its MA factors' squared
        moduli over that of its AR factors'.
        """
        factors = [factor for factor in factors if factor[1]]
        waves = [
            np.array([self._wave(step * lag) for lag in range(1, order + 1)])
            for _, order, step in factors
        ]
        ends = np.cumsum([order for _, order, _ in factors], dtype=int)
        size = len(self._power)

        def evaluate(coefficients: Floats) -> tuple[float, Floats, list[Floats]]:
            """The deviance, I / g over its mean, and d ln g / d response for each factor."""
            spectrum, factor_derivatives = np.ones(size), []
            for (sign, order, _), wave, end in zip(factors, waves, ends, strict=True):
                response = (coefficients[end - order : end] @ wave.reshape(order, -1)).reshape(
                    2, -1
                )
                response[0] += 1
                square = response[0] ** 2 + response[1] ** 2 + 1e-60
                spectrum = spectrum * square if sign > 0 else spectrum / square
                factor_derivatives.append(response * (2 * sign / square))
            ratio = self._power / spectrum
            level = ratio.sum() / size
            value = self._nobs * (math.log(level) + np.log(spectrum).sum() / size)
            return value, ratio / level, factor_derivatives

        coefficients = np.zeros(ends[-1] if factors else 0)
        value, ratio, factor_derivatives = evaluate(coefficients)
        for _ in range(30):
            rows = (
                np.einsum("lkf,kf->lf", *pair)
                for pair in zip(waves, factor_derivatives, strict=True)
            )
            derivatives = np.vstack([np.ones(size), *rows])  # of ln g; the first is in its scale
            move = np.linalg.lstsq(
                derivatives @ derivatives.T, derivatives @ (ratio - 1), rcond=1e-8
            )[0][1:]
            for length in (1, 0.3, 0.1, 0.03):
                trial = evaluate(coefficients + length * move)
                if trial[0] < value - 0.01:
                    break
            else:
                break
            coefficients += length * move
            value, ratio, factor_derivatives = trial
        return value
