"""The second step of Engle's (2002) DCC: the correlations of the standardised residuals z.

Q_t = (1 - a - b) S + a z_(t-1) z_(t-1)' + b Q_(t-1), where S is the mean of z z' and Q_1 = S.
R_t is Q_t scaled to a unit diagonal. At a gap, z z' is taken as S.
"""

import numpy as np
import scipy  # loads its slow optimize on first use

from tsdash.numerics.allocation import zeros
from tsdash.numerics.compiler import Floats, kernel
from tsdash.numerics.finite_differences import inverse_or_nan, observed_information

_STARTS = ((0.02, 0.97), (0.05, 0.9), (0.1, 0.7), (0.005, 0.99), (0.1, 0.1))
_MOST_PERSISTENCE, _ON_BOUND = 0.9999, 1e-6


@kernel
def _filter(z: Floats, target: Floats, a: float, b: float, record: Floats) -> float:
    """The sum of ln det R_t + z_t' R_t^-1 z_t - z_t' z_t. Puts Q_t in `record`, if it fits."""
    count = z.shape[1]
    q, root, solved, total = target.copy(), zeros((count, count)), zeros(count), 0.0
    for t in range(len(z) + 1):
        for i in range(count * (len(record) > 0)):
            for j in range(i + 1):
                record[t, i, j] = record[t, j, i] = q[i, j]
        if t == len(z):
            break
        is_known, determinant = not np.isnan(z[t, 0]), 1.0
        for i in range(count * is_known):  # Cholesky's factor of Q, row by row
            rest = z[t, i] * np.sqrt(q[i, i])
            for j in range(i + 1):
                entry = q[i, j]
                for k in range(j):
                    entry -= root[i, k] * root[j, k]
                root[i, j] = np.sqrt(entry) if i == j else entry / root[j, j]
                rest -= root[i, j] * solved[j] * (j < i)
            solved[i] = rest / root[i, i]
            determinant *= root[i, i] ** 2 / q[i, i]
            total += solved[i] ** 2 - z[t, i] ** 2
        total += np.log(determinant)
        for i in range(count):
            for j in range(i + 1):
                news = z[t, i] * z[t, j] if is_known else target[i, j]
                q[i, j] = (1 - a - b) * target[i, j] + a * news + b * q[i, j]
    return total


class Correlations:
    """The maximum of the correlation part of the likelihood. Rows of `z` are whole or all NaN."""

    def __init__(self, z: Floats) -> None:
        self._z = np.ascontiguousarray(z)
        known = z[~np.isnan(z[:, 0])]
        self.nobs, self.target = len(known), known.T @ known / len(known)
        a, b = max(_STARTS, key=self._loglik)
        found = scipy.optimize.minimize(
            lambda point: -self._loglik(_pair(point)),
            [a + b, a / (a + b)],
            method="L-BFGS-B",
            jac="3-point",
            bounds=[(0, _MOST_PERSISTENCE), (0, 1)],
            options={"ftol": 1e-13},
        )
        self.a, self.b = _pair(found.x) if found.x.prod() > _ON_BOUND else (0.0, 0.0)
        self.loglik = self._loglik((self.a, self.b))
        self.constant_loglik = self._loglik((0.0, 0.0))

    def _loglik(self, pair: tuple[float, float]) -> float:
        a, b = map(float, pair)
        return -_filter(self._z, self.target, a, b, np.empty((0, 0, 0))) / 2

    @property
    def stderr(self) -> Floats:
        """Of a and b, from the Hessian, with the first step taken as known; NaN on a bound."""
        if min(self.a, self.b, _MOST_PERSISTENCE - self.a - self.b) < _ON_BOUND:
            return np.full(2, np.nan)
        information = observed_information(
            lambda rows: np.array([self._loglik(row) for row in rows]),
            np.array([self.a, self.b]),
            self.nobs,
        )[0]
        return np.sqrt(np.diag(inverse_or_nan(information)))

    def matrices(self, horizon: int = 0) -> Floats:
        """R_t over the sample and `horizon` more steps, where Q returns to S at the rate a + b."""
        record = np.empty((len(self._z) + 1, *self.target.shape))
        _filter(self._z, self.target, self.a, self.b, record)
        fading = (self.a + self.b) ** np.arange(horizon)[:, None, None]
        q = np.vstack([record[:-1], self.target + fading * (record[-1] - self.target)])
        sizes = np.sqrt(np.einsum("tii->ti", q))
        return q / sizes[:, :, None] / sizes[:, None, :]


def _pair(point: Floats) -> tuple[float, float]:
    persistence, share = point
    return float(persistence * share), float(persistence * (1 - share))
