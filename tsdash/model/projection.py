"""Ordinary least squares of a differenced series on differenced regression terms."""

from collections.abc import Sequence

import numpy as np

from tsdash.base.errors import InputError, quoted
from tsdash.numerics.compiler import Floats
from tsdash.stats.differencing import Differencing


class Projection:
    """The least-squares projection of a differenced series on differenced regression terms.

    It works on `columns` = paths @ `basis`, whose differences are uncorrelated and have mean square
    1, so that neither the terms' units nor their collinearity cost any digits.
    """

    def __init__(
        self, paths: Floats, names: Sequence[str], differencing: Differencing, present: np.ndarray
    ) -> None:
        """`paths` holds the undifferenced terms; `present` marks the observed differences."""
        self.basis = _orthonormal_basis(differencing.apply(paths)[present], paths, names)
        self.columns = paths @ self.basis
        self._differences = differencing.apply(self.columns)
        # The coefficients are weights.T @ differences.
        self.weights = self._differences * present[:, None] / present.sum()

    def coefficients(self, differences: Floats) -> Floats:
        return self.weights.T @ np.nan_to_num(differences)

    def residuals(self, differences: Floats) -> Floats:
        left = differences - self._differences @ self.coefficients(differences)
        if np.nanstd(left) <= 1e-10 * np.nanstd(differences):
            raise InputError(
                "Nothing varies once the regression terms are removed: they fit exactly, "
                "so drop one.",
                "regressors",
            )
        return left


def _orthonormal_basis(differences: Floats, paths: Floats, names: Sequence[str]) -> Floats:
    if not names:
        return np.zeros((0, 0))
    if len(differences) < len(names) + 2:
        raise InputError(
            f"The series is too short for {len(names)} regression terms: use fewer.", "regressors"
        )
    triangle = np.linalg.qr(differences, mode="r")
    rounding = 1e-11 * np.linalg.norm(paths, axis=0)
    for j in np.flatnonzero(np.abs(np.diag(triangle)) <= rounding).tolist():
        cause = "repeats what the constant and the other terms already hold: drop one of them"
        if np.linalg.norm(differences[:, j]) <= rounding[j]:
            cause = "is zero after differencing: drop it, or lower d or D"
        raise InputError(f"The term {quoted(names[j])} {cause}.", "regressors")
    return np.linalg.inv(triangle) * np.sqrt(len(differences))


def redundant(differences: Floats, paths: Floats, optional: Sequence[int]) -> list[int]:
    """The `optional` columns whose differences repeat a constant, the others or earlier ones."""
    count = differences.shape[1]
    order = [*(j for j in range(count) if j not in optional), *optional]
    basis = np.empty((count + 1, len(differences)))
    basis[0], rank, found = len(differences) ** -0.5, 1, []
    for j in order:
        left = differences[:, j]
        for _ in range(2):  # Gram-Schmidt needs a second pass to keep its digits
            left = left - (basis[:rank] @ left) @ basis[:rank]
        size = np.linalg.norm(left)
        if size > 1e-7 * np.linalg.norm(paths[:, j]):
            basis[rank], rank = left / size, rank + 1
        elif j in optional:
            found.append(j)
    return found
