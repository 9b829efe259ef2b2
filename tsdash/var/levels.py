"""A fitted VAR rewritten in its undifferenced series, for forecasting past recent gaps."""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.var.least_squares import Regression, fill_by_recursion

_RANK_CUT = 1e-9  # of the largest singular value


class FinalState(NamedTuple):
    """The last P rows of levels: their mean, and the loadings of independent errors at gaps."""

    mean: Floats
    errors: Floats


class LevelsForm:
    """The VAR in levels, x_t = inputs_t + B_1 x_(t-1) + ... + B_P x_(t-P) + u_t.

    x is as in `Sample.levels`.

    I - B(z) is I - A(z) with each column multiplied by its series' differencing.
    """

    def __init__(self, fitted: Regression, horizon: int) -> None:
        samples, count, lags = fitted.system.samples, fitted.count, fitted.lag_matrices
        lost, length = max(each.differencing.lost for each in samples), len(fitted.system.index)
        own = np.concatenate([np.eye(count)[None], -lags])
        whole = np.zeros((len(own) + lost, count, count))
        self._past = np.zeros((length + lost, count))
        for i, sample in enumerate(samples):
            for lag, weight in enumerate((1.0, *-sample.differencing.polynomial())):
                whole[lag : lag + len(own), :, i] += weight * own[:, :, i]
            used = length + sample.differencing.lost
            self._past[-used:, i] = sample.levels[-used:]
        fixed, origins = fitted.system.fixed_terms(horizon), [each.origin for each in samples]
        inputs = fixed @ fitted.coefficients[: fixed.shape[1]] - own.sum(axis=0) @ origins
        self._inputs = np.vstack([np.zeros((lost, count)), inputs[:length]])
        self._whole, self.reach = whole, len(whole) - 1
        self.future_inputs = inputs[length:]
        self.impact = np.linalg.cholesky(fitted.covariance).astype(float)

    def run(self, state: Floats, inputs: Floats) -> Floats:
        """Run the recursion on from the rows `state`, one step for each row of `inputs`."""
        values = np.vstack([state, np.full_like(inputs, np.nan)])
        fill_by_recursion(-self._whole[1:], values, np.vstack([state, inputs]))
        return values[self.reach :]

    def final_state(self) -> FinalState:
        """The last P rows, with gaps at their normal distribution given the values around them.

        The whitened shocks are linear in the missing values, M x + r, so x has the mean -M^+ r and
        the covariance (M'M)^-1.
        """
        first, reach = self._first_row(), self.reach
        stretch = self._past[first:]
        rows, columns = np.nonzero(np.isnan(stretch))
        is_recent, filled = rows >= len(stretch) - reach, np.nan_to_num(stretch)
        if not is_recent.any():
            return FinalState(filled[len(filled) - reach :], np.zeros((0, reach, filled.shape[1])))
        if stretch.size * len(rows) > limits.MAX_VAR_CELLS:
            raise _too_many_gaps()

        whiten, steps = linalg.inv(self.impact), len(stretch) - reach
        scales = np.linalg.norm(self.impact, axis=1)[columns]  # so that units are moot
        shocks = -self._inputs[first + reach :]
        derivatives = np.zeros((len(stretch) + reach, len(whiten), len(rows)))
        for lag, weights in enumerate(self._whole):
            shocks = shocks + filled[reach - lag :][:steps] @ weights.T
            derivatives[rows + lag, :, np.arange(len(rows))] = (
                whiten @ weights[:, columns] * scales
            ).T
        left, sizes, right = linalg.svd(derivatives[reach:][:steps].reshape(-1, len(rows)), False)
        kept = sizes > _RANK_CUT * sizes[0]
        if ((right[kept][:, is_recent] ** 2).sum(axis=0) < 1 - 1e-6).any():
            raise _too_many_gaps()
        root = right[kept] * scales / sizes[kept, None]
        filled[rows, columns] = -(shocks @ whiten.T).ravel() @ left[:, kept] @ root

        recent = np.linalg.qr(root[:, is_recent], mode="r")
        errors = np.zeros((len(recent), reach, len(whiten)))
        errors[:, rows[is_recent] - steps, columns[is_recent]] = recent
        return FinalState(filled[steps:], errors)

    def _first_row(self) -> int:
        """The first row needed to fill recent gaps: the start of the last P complete rows.

        Failing such a run, it is far enough back that earlier rows hardly matter.
        """
        earliest = max(len(self._past) - max(10 * self.reach, 200), 0)
        gaps = np.append(0, np.isnan(self._past[earliest:]).any(axis=1).cumsum())
        clean = np.flatnonzero(gaps[self.reach :] == gaps[: len(gaps) - self.reach])
        return earliest + int(clean.max(initial=0))


def _too_many_gaps() -> InputError:
    return InputError(
        "The series have too many gaps near their end to forecast: fill them, or end the range "
        "earlier."
    )
