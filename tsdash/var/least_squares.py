"""OLS for the VAR y_t = D x_t + A_1 y_(t-1) + ... + A_p y_(t-p) + u_t, equation by equation."""

import math
from typing import Any

import numpy as np
from scipy import linalg

from tsdash.base import limits
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError, quoted
from tsdash.base.words import counted, listed
from tsdash.numerics.compiler import Floats, kernel
from tsdash.stats import criteria
from tsdash.var.system import System

_DEPENDENT = 1e-7  # the share of a column that the others leave


class Regression:
    """The least-squares fit of a VAR(order) to a system.

    It keeps the QR factor of [fixed terms, lags, series], centred and scaled so that units do not
    matter. The factor's leading columns also give every lower order, on the same rows.
    """

    def __init__(self, system: System, order: int) -> None:
        if order > system.highest_order:
            raise InputError(
                f"{len(system.names)} series of {counted(len(system.rows_for(0)), 'row')} cannot "
                f"carry VAR({order}): use at most VAR({system.highest_order}), or fewer series.",
                "order",
            )
        self.system, self.order, self.rows = system, order, system.rows_for(order)
        self.nobs, self.count = len(self.rows), len(system.names)
        self.size = self.size_at(order)
        self._columns = design(system.fixed_terms(), system.values, self.rows, order)
        self._centres = self._columns.mean(axis=0) * system.options.has_constant
        self._centres[0] = 0.0
        centred = self._columns - self._centres
        self._scales = np.linalg.norm(centred, axis=0)
        self._scales[self._scales == 0] = 1.0
        self._factor: Any = np.linalg.qr(centred / self._scales, mode="r")
        self._check_rank()

    @property
    def model(self) -> str:
        return f"VAR({self.order})"

    def on(self, system: System) -> "Regression":
        """The same model, fitted to another system."""
        return Regression(system, self.order)

    @property
    def reported(self) -> Floats:
        """The estimates that go with `terms`, a row for each."""
        return self.coefficients

    @property
    def lag_parameters(self) -> int:
        """How many degrees of freedom the portmanteau test loses."""
        return self.count**2 * self.order

    def size_at(self, order: int) -> int:
        """The number of terms in one equation."""
        return len(self.system.fixed_names) + self.count * order

    def most_draws(self, steps: int) -> int:
        """The most bootstrap draws whose responses and companion matrices fit in memory."""
        room = limits.MAX_VAR_CELLS // (self.count**2 * max(steps + 1, self.order**2))
        return max(min(room, limits.MAX_VAR_DRAWS), 20)

    @property
    def terms(self) -> list[str]:
        lags = (f"{name}[t-{j + 1}]" for j in range(self.order) for name in self.system.names)
        return [*self.system.fixed_names, *lags]

    def _check_rank(self) -> None:
        dependent = np.flatnonzero(np.abs(np.diag(self._factor)) < _DEPENDENT)
        if not len(dependent):
            return
        at, system = dependent[0], self.system
        weights = linalg.solve_triangular(self._factor[:at, :at], self._factor[:at, at])
        owners = [*system.fixed_names, *system.names * (self.order + 1)]
        names = dict.fromkeys(owners[j] for j in [*np.flatnonzero(np.abs(weights) > 1e-4), at])
        if len(names) == 1:
            raise InputError(
                f"{quoted(owners[at])} follows an exact pattern over these rows: leave it out, or "
                "lower the order.",
                "collinear",
            )
        raise InputError(
            f"{listed(map(quoted, names))} are collinear, as one follows exactly from the rest: "
            "leave one out.",
            "collinear",
        )

    @cached_property
    def _inverse(self) -> Floats:
        """W with W W' = (X'X)^-1, for the terms X as they were given."""
        size = self.size
        inverse = np.linalg.inv(self._factor[:size, :size]) / self._scales[:size, None]
        inverse[:1] -= self._centres[:size] @ inverse
        return inverse

    @property
    def unscaled_covariance(self) -> Floats:
        """(X'X)^-1, for the regressors X that all equations share."""
        return self._inverse @ self._inverse.T

    @cached_property
    def coefficients(self) -> Floats:
        """The estimates, with a row for each term and a column for each equation."""
        size = self.size
        found = self._inverse @ (self._factor[:size, size:] * self._scales[size:])
        found[:1] += self._centres[size:]
        return found

    @property
    def lag_matrices(self) -> Floats:
        return lag_matrices(self.coefficients, self.order)

    @cached_property
    def residuals(self) -> Floats:
        return self._columns[:, self.size :] - self._columns[:, : self.size] @ self.coefficients

    def squares(self, order: int) -> Floats:
        """The residual cross-products U'U of the VAR of that order, on this fit's rows."""
        rest = self._factor[self.size_at(order) :, self.size :] * self._scales[self.size :]
        return rest.T @ rest

    @cached_property
    def covariance(self) -> Floats:
        """The residual covariance U'U / (n - m), for m terms in an equation."""
        return self.squares(self.order) / (self.nobs - self.size)

    def scores(self, order: int) -> dict[str, float]:
        """loglik, aic, aicc, bic, hq and fpe of the VAR of that order, on this fit's rows.

        With S = U'U / n: ln L = -n (K ln 2 pi + ln det S + K) / 2, and k = K m + K (K + 1) / 2.

        AICC = -2 ln L + 2 k n / (n - m - K - 1) (Bedrick and Tsai 1994), and
        FPE = det S ((n + m) / (n - m))^K.
        """
        n, m, count = self.nobs, self.size_at(order), self.count
        log_determinant = float(np.linalg.slogdet(self.squares(order) / n)[1])
        loglik = -n * (count * math.log(math.tau * math.e) + log_determinant) / 2
        k = count * m + count * (count + 1) // 2
        with np.errstate(over="ignore"):
            fpe = float(np.exp(log_determinant) * ((n + m) / (n - m)) ** count)
        return {
            "loglik": loglik,
            "aic": criteria.aic(loglik, k),
            "aicc": -2 * loglik + 2 * k * n / (n - m - count - 1),
            "bic": criteria.bic(loglik, k, n),
            "hq": criteria.hq(loglik, k, n),
            "fpe": fpe,
        }


def design(fixed: Floats, values: Floats, rows: np.ndarray, order: int) -> Floats:
    """The matrix [fixed terms, lags 1 to `order`, current values] at the given rows."""
    return np.hstack([fixed[rows], *(values[rows - j] for j in (*range(1, order + 1), 0))])


def lag_matrices(coefficients: Floats, order: int) -> Floats:
    """The matrices A_1 to A_p among the coefficients, each with an equation in a row."""
    count = coefficients.shape[1]
    lags = coefficients[len(coefficients) - order * count :].reshape(order, count, count)
    return np.ascontiguousarray(lags.transpose(0, 2, 1))


@kernel
def fill_by_recursion(lags: Floats, values: Floats, inputs: Floats) -> None:
    """Fill each NaN of `values`, from row p on, with its input + sum_j A_j y_(t-j)."""
    order, count = lags.shape[0], values.shape[1]
    for t in range(order, len(values)):
        for i in range(count):
            if math.isnan(values[t, i]):
                total = inputs[t, i]
                for lag in range(order):
                    for j in range(count):
                        total += lags[lag, i, j] * values[t - lag - 1, j]
                values[t, i] = total
