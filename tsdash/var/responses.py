"""Impulse responses of a VAR. Arrays may have a leading axis of bootstrap draws."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import Work
from tsdash.var.error_correction import ErrorCorrection
from tsdash.var.least_squares import Regression, design, fill_by_recursion, lag_matrices

KINDS = ("orthogonal", "generalized", "plain")
_FEW_ROWS, _MOST_TRIES = 5, 20  # for each column of the design; for each draw


class Dynamics(NamedTuple):
    """A VAR's lag matrices and shock covariance, which determine its impulse responses."""

    lags: Floats  # [lag, response, source]
    covariance: Floats

    @property
    def inverse_roots(self) -> np.ndarray:
        """The eigenvalues of the companion matrix."""
        *draws, order, count, _ = self.lags.shape
        companion = np.tile(np.eye(order * count, k=-count), (*draws, 1, 1))
        if order:
            companion[..., :count, :] = np.moveaxis(self.lags, -3, -2).reshape(*draws, count, -1)
        return np.linalg.eigvals(companion).astype(complex)

    @property
    def is_stable(self) -> np.ndarray:
        return np.asarray((np.abs(self.inverse_roots) < 1).all(axis=-1))

    def impact(self, kind: str, order: Sequence[int]) -> Floats:
        """The impact matrix: column j is the effect of shock j at step 0.

        Plain: one unit of u_j alone. Orthogonal: the Cholesky factor of the covariance S, with the
        series in `order`. Generalized (Pesaran and Shin 1998): S e_j / sqrt(S_jj).
        """
        covariance = self.covariance
        if kind == "plain":
            return np.broadcast_to(np.eye(len(order)), covariance.shape)
        if kind == "generalized":
            return covariance / np.sqrt(np.einsum("...jj->...j", covariance))[..., None, :]
        back = np.argsort(order)
        root = np.linalg.cholesky(covariance[..., order, :][..., order]).astype(float)
        return root[..., back, :][..., back]

    def responses(self, steps: int, kind: str, order: Sequence[int]) -> Floats:
        """The responses R_h = A_1 R_(h-1) + ... + A_p R_(h-p), as [step, response, shock]."""
        found = np.zeros((steps + 1, *self.covariance.shape))
        found[0] = self.impact(kind, order)
        with np.errstate(over="ignore", invalid="ignore"):
            for step in range(1, steps + 1):
                for lag in range(min(step, self.lags.shape[-3])):
                    found[step] += self.lags[..., lag, :, :] @ found[step - lag - 1]
        return np.moveaxis(found, 0, -3)

    def long_run(self, kind: str, order: Sequence[int]) -> Floats:
        """The sum of all responses, (I - A_1 - ... - A_p)^-1 times the impact; NaN if unstable."""
        is_stable = self.is_stable[..., None, None]
        rest = np.eye(len(order)) - is_stable * self.lags.sum(axis=-3)
        return np.where(is_stable, np.linalg.solve(rest, self.impact(kind, order)), np.nan)

    def decomposition(self, steps: int, kind: str, order: Sequence[int]) -> Floats:
        """The forecast-error variance decomposition, as [step, response, shock] from step 1.

        Each share is the sum of the squared responses over the variance of the forecast error.
        """
        own, whole = (
            (self.responses(steps - 1, each, order) ** 2).cumsum(axis=0)
            for each in (kind, "orthogonal")
        )
        return own / whole.sum(axis=-1, keepdims=True)


def resampling(fitted: Regression, draws: int, seed: int) -> Work[Dynamics]:
    """Draws of the dynamics by a residual bootstrap.

    Rows of residuals, drawn with replacement and scaled by sqrt(n / (n - m)), drive the fitted
    model on from its first values, and the model is refitted.
    """
    system, order, size, nobs = fitted.system, fitted.order, fitted.size, fitted.nobs
    rng, rows, lags = np.random.default_rng(seed), fitted.rows, fitted.lag_matrices
    first, fixed = rows[0] - order, system.fixed_terms()
    path = (fixed @ fitted.coefficients[: fixed.shape[1]])[first:]
    # An orthonormal basis, and series in units of their shocks, keep the normal equations sound.
    basis = np.linalg.qr(fixed[first:])[0]
    centre = np.nanmean(system.values, axis=0) * system.options.has_constant
    scale = np.sqrt(np.diag(fitted.covariance))
    shocks = (fitted.residuals - fitted.residuals.mean(axis=0)) * np.sqrt(nobs / (nobs - size))
    found = Dynamics(np.empty((draws, *lags.shape)), np.empty((draws, len(scale), len(scale))))
    draw = 0
    for _ in range(_MOST_TRIES * draws):
        values = np.full_like(path, np.nan)
        values[:order] = system.values[first : rows[0]]
        fill_by_recursion(lags, values, path + shocks[rng.integers(nobs, size=len(path))])
        columns = design(basis, (values - centre) / scale, rows - first, order)
        if nobs < _FEW_ROWS * columns.shape[1] and _is_singular(columns):
            continue
        if isinstance(fitted, ErrorCorrection):  # each draw keeps the rank
            refit = fitted.refitted(fixed[first:], values, rows - first)
            found.lags[draw], found.covariance[draw] = refit
        else:
            terms, targets = columns[:, :size], columns[:, size:]
            coefficients = np.linalg.solve(terms.T @ terms, terms.T @ targets).astype(float)
            errors = (targets - terms @ coefficients) * scale
            found.lags[draw] = lag_matrices(coefficients, order) * scale[:, None] / scale
            found.covariance[draw] = errors.T @ errors / (nobs - size)
        draw += 1
        yield draw / draws
        if draw == draws:
            return found
    raise InputError(f"{nobs} rows are too few to bootstrap: lower the order, or leave bands out.")


def _is_singular(columns: Floats) -> bool:
    """Whether a drawn design is singular, as when a short sample repeats a few residuals."""
    sizes = np.linalg.svd(columns / np.linalg.norm(columns, axis=0), compute_uv=False)
    return bool(sizes[-1] < 1e-6 * sizes[0])
