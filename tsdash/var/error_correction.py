"""Johansen's maximum-likelihood estimates of a vector error-correction model.

dy_t = alpha beta' y_(t-1) + D x_t + G_1 dy_(t-1) + ... + G_(p-1) dy_(t-p+1) + u_t is the VAR(p)
whose long-run matrix has the given rank. The first `rank` rows of beta are the identity.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import linalg

from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.numerics.compiler import Floats
from tsdash.stats import criteria
from tsdash.var.least_squares import Regression, lag_matrices
from tsdash.var.reduced_rank import Blocks, case_of, restricted_place
from tsdash.var.system import System


class Estimates(NamedTuple):
    beta: Floats  # a column for each relation
    terms: Floats  # the equilibrium errors, and then the given terms, in columns
    coefficients: Floats  # a row for each of those, and a column for each equation
    residuals: Floats


def _estimates(blocks: Blocks, rank: int) -> Estimates:
    vectors = blocks.canonical()[1][:, :rank]
    beta = np.asarray(np.linalg.solve(vectors[:rank].T, vectors.T).T, float)
    beta[:rank] = np.eye(rank)
    terms = np.hstack([blocks.levels @ beta, blocks.given])
    sizes = np.linalg.norm(terms, axis=0)
    coefficients = np.linalg.lstsq(terms / sizes, blocks.changes, rcond=1e-14)[0] / sizes[:, None]
    return Estimates(beta, terms, coefficients, blocks.changes - terms @ coefficients)


class ErrorCorrection(Regression):
    """A VECM. As a `Regression` it is the VAR in levels, which gives responses and forecasts."""

    def __init__(self, system: System, order: int, rank: int, is_restricted: bool = False) -> None:
        if rank >= len(system.names):
            raise InputError(
                f"{len(system.names)} series have at most rank {len(system.names) - 1}: lower it, "
                "or fit a VAR if all are stationary.",
                "rank",
            )
        if order > system.highest_order:
            raise InputError(
                f"These series are too short for {vecm_text(order, rank, is_restricted)}: use an "
                f"order of at most {system.highest_order}, or fewer series.",
                "order",
            )
        self._inside = restricted_place(system, is_restricted)
        super().__init__(system, order)
        self.rank, self.is_restricted = rank, is_restricted
        self.case = case_of(system, is_restricted)
        self.blocks = Blocks.of(system.fixed_terms(), system.values, self.rows, order, self._inside)
        self.estimates = _estimates(self.blocks, rank)

    @property
    def model(self) -> str:
        return vecm_text(self.order, self.rank, self.is_restricted)

    def on(self, system: System) -> "ErrorCorrection":
        return ErrorCorrection(system, self.order, self.rank, self.is_restricted)

    @property
    def level_names(self) -> list[str]:
        """The names of the rows of beta."""
        inside = [] if self._inside is None else [self.system.fixed_names[self._inside]]
        return [*self.system.names, *inside]

    @property
    def relation_names(self) -> list[str]:
        return [f"ec{j + 1}" for j in range(self.rank)]

    @property
    def terms(self) -> list[str]:
        fixed = [x for at, x in enumerate(self.system.fixed_names) if at != self._inside]
        lags = (f"Δ{name}[t-{j}]" for j in range(1, self.order) for name in self.system.names)
        return [*(f"{name}[t-1]" for name in self.relation_names), *fixed, *lags]

    @property
    def reported(self) -> Floats:
        return self.estimates.coefficients

    @property
    def lag_parameters(self) -> int:
        return self.count * (self.count * (self.order - 1) + self.rank)

    @property
    def unscaled_covariance(self) -> Floats:
        """(X'X)^-1 for the `terms`. Beta converges so fast that it counts as known."""
        return _inverse_products(self.estimates.terms)

    @property
    def beta_errors(self) -> Floats:
        """The standard errors of beta: its free rows have the covariance (R'R)^-1 x (a'S^-1 a)^-1.

        R is what the given terms leave of the levels in those rows (Lütkepohl 2005, section 7.2).
        """
        rank, alpha = self.rank, self.estimates.coefficients[: self.rank].T
        rows = np.diag(_inverse_products(self.blocks.partialled(self.blocks.levels[:, rank:])))
        columns = np.diag(np.linalg.inv(alpha.T @ np.linalg.solve(self.covariance, alpha)))
        return np.vstack([np.full((rank, rank), np.nan), np.sqrt(np.outer(rows, columns))])

    @cached_property
    def coefficients(self) -> Floats:
        return self._in_levels(self.estimates)

    def _in_levels(self, found: Estimates) -> Floats:
        """The coefficients of the VAR: A_j = G_j - G_(j-1), with G_0 = -(I + alpha beta')."""
        count, rank = self.count, self.rank
        long_run = found.beta @ found.coefficients[:rank]
        first_lag = len(found.coefficients) - count * (self.order - 1)
        fixed, lagged = found.coefficients[rank:first_lag], found.coefficients[first_lag:]
        if self._inside is not None:
            fixed = np.insert(fixed, self._inside, long_run[count], axis=0)
        steps = np.vstack([-np.eye(count) - long_run[:count], lagged, np.zeros((count, count))])
        return np.vstack([fixed, steps[count:] - steps[:-count]])

    @cached_property
    def residuals(self) -> Floats:
        return self.estimates.residuals

    @cached_property
    def covariance(self) -> Floats:
        """The maximum-likelihood residual covariance, U'U / n."""
        return self.residuals.T @ self.residuals / self.nobs

    def scores(self, order: int) -> dict[str, float]:
        """loglik and the criteria, where k counts alpha, beta's free rows, the rest and S."""
        n, count = self.nobs, self.count
        log_determinant = float(np.linalg.slogdet(self.covariance)[1])
        loglik = -n * (count * math.log(math.tau * math.e) + log_determinant) / 2
        k = self.reported.size + self.estimates.beta[self.rank :].size + count * (count + 1) // 2
        return {
            "loglik": loglik,
            "aic": criteria.aic(loglik, k),
            "aicc": -2 * loglik + 2 * k * n / (n - len(self.reported) - count - 1),
            "bic": criteria.bic(loglik, k, n),
            "hq": criteria.hq(loglik, k, n),
            "fpe": math.nan,
        }

    def refitted(self, fixed: Floats, values: Floats, rows: np.ndarray) -> tuple[Floats, Floats]:
        """The lag matrices and the residual covariance of the same model of other values."""
        found = _estimates(Blocks.of(fixed, values, rows, self.order, self._inside), self.rank)
        covariance = found.residuals.T @ found.residuals / len(rows)
        return lag_matrices(self._in_levels(found), self.order), covariance


def vecm_text(order: int, rank: int, is_restricted: bool) -> str:
    return f"VECM({order}, rank={rank}{', restricted' * is_restricted})"


def _inverse_products(columns: Floats) -> Floats:
    inverse = linalg.inv(np.linalg.qr(columns, mode="r")) if columns.size else np.zeros((0, 0))
    return inverse @ inverse.T
