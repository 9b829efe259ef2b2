"""A sample as the filters need it: standardised, with its regression terms as columns beside it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsdash.arima.kalman import DiffuseStart, diffuse_start
from tsdash.arima.likelihood import EXACT, Orders, Problem
from tsdash.arima.spec import HIGHEST_ORDERS, PARTS, ArimaSpec
from tsdash.base.caching import cached_property
from tsdash.base.errors import InputError
from tsdash.model.projection import Projection
from tsdash.model.sample import Constant, Sample
from tsdash.numerics.compiler import Floats

_FREE = np.full(sum(HIGHEST_ORDERS.values()), np.nan)


@dataclass(frozen=True, eq=False)
class Design:
    """The standardised series and the regression terms of a regression with ARIMA errors.

    The terms are the constant, unless it is "none", and then the regressors. Their ordinary
    least-squares fit is removed first. If they are `joint` with the ARMA part, the likelihood then
    estimates corrections to their coefficients, which are called shifts.
    """

    sample: Sample
    constant: Constant
    joint: bool
    projection: Projection
    scale: float
    start: DiffuseStart
    standardised: Floats  # the levels less the fixed constant, over `scale`

    @classmethod
    def of(cls, sample: Sample, constant: Constant, joint: bool) -> "Design":
        differencing = sample.differencing
        start = diffuse_start(differencing.polynomial(), ~np.isnan(sample.levels))
        if len(start.times) < differencing.lost:
            raise InputError(
                "One season is missing in nearly every cycle, so it cannot be differenced: "
                "set D to 0.",
                "D",
            )
        fixed, paths = _paths(sample, constant)
        present = ~np.isnan(sample.differences)
        projection = Projection(
            paths, constant.names + sample.regressors.names, differencing, present
        )
        scale = float(np.nanstd(projection.residuals(sample.differences - constant.fixed)))
        return cls(
            sample, constant, joint, projection, scale, start, (sample.levels - fixed) / scale
        )

    def redrawn(self, standardised: Floats) -> "Design":
        """The same design for another standardised series, which is given the same gaps."""
        return replace(self, standardised=standardised + 0 * self.standardised)

    @cached_property
    def ols_coefficients(self) -> Floats:
        """The ordinary least-squares coefficients of the projection's columns."""
        return self.projection.coefficients(self.sample.differencing.apply(self.standardised))

    def paths(self, horizon: int, future: Any) -> tuple[Floats, Floats]:
        """The fixed constant's path and the projection's columns, extended by `horizon` steps."""
        fixed, paths = _paths(self.sample, self.constant, horizon, future)
        return fixed, paths @ self.projection.basis

    def regression(self, shifts: Floats) -> Floats:
        """The coefficients of the projection's columns: OLS, plus `shifts` if they are joint."""
        return self.ols_coefficients + shifts if self.joint else self.ols_coefficients

    @cached_property
    def to_user_units(self) -> tuple[Floats, Floats]:
        """The offset a and matrix M that take regression coefficients b to user units, a + M b."""
        matrix = self.projection.basis * self.scale
        offset = np.zeros(len(matrix))
        if self.constant.names:
            offset[0] = (self.constant.fixed + self.sample.origin) / self.constant.steps
            matrix[0] /= self.constant.steps
        return offset, matrix

    @cached_property
    def white_noise(self) -> Problem:
        """The likelihood problem of ARMA(0,0) errors, from which every other is derived."""
        differencing, terms = self.sample.differencing, self.projection.columns
        levels = self.standardised - terms @ self.ols_coefficients
        observed = ~np.isnan(levels)
        first, last = np.flatnonzero(observed)[[0, -1]]
        has_gaps = not observed[first:last].all()
        columns = np.column_stack([levels, terms] if self.joint else [levels])
        if not has_gaps:
            columns = differencing.apply(columns[first : last + 1])
        nobs = int(observed.sum()) - differencing.lost
        columns, period = np.ascontiguousarray(columns), int(differencing.period)
        return Problem(
            columns,
            self.start if has_gaps else None,
            nobs,
            period,
            (0, 0, 0, 0),
            np.zeros(0),
            EXACT,
        )

    def full_problem(self, orders: Orders) -> Problem:
        """The likelihood problem of a model with no fixed coefficient."""
        return self.white_noise._replace(orders=orders, fixed=_FREE[: sum(orders)])

    def problem(self, spec: ArimaSpec) -> Problem:
        """The likelihood problem of one model on this design."""
        if not spec.zeros:
            return self.full_problem(spec.orders)
        fixed = [
            0.0 if f"{name}{lag + 1}" in spec.zeros else np.nan
            for name, order in zip(PARTS.values(), spec.orders, strict=True)
            for lag in range(order)
        ]
        return self.white_noise._replace(orders=spec.orders, fixed=np.array(fixed, float))


def _paths(
    sample: Sample, constant: Constant, horizon: int = 0, future: Any = None
) -> tuple[Floats, Floats]:
    terms = sample.regressors.matrix(horizon, future)
    path = np.ones(len(terms))  # its differences are all 1: flat for a mean, a ramp for a drift
    if sample.differencing.count:
        path = (np.arange(len(terms)) - len(sample.levels) / 2) / constant.steps
    return constant.fixed * path, np.column_stack([path, terms]) if constant.names else terms
