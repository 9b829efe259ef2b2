"""Chooses among candidate regression terms by AICC, with the errors' ARMA part held fixed."""

import copy
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from tsdash.arima.added_terms import generalised_regression
from tsdash.arima.fit import ArimaFit
from tsdash.base import limits
from tsdash.numerics.compiler import Floats

_ROOM_FOR_EVENTS = 25
_MOST_CELLS = 3_000_000  # of the design, so that a long series stays quick to fit


class Selection:
    """A choice among candidates, each of one or more columns, for the model of `base`."""

    def __init__(
        self, base: ArimaFit, errors_of: ArimaFit, candidates: Mapping[Any, Sequence[Floats]]
    ) -> None:
        ends = np.cumsum([len(columns) for columns in candidates.values()])
        self._columns = {
            key: range(end - len(candidates[key]), end)
            for key, end in zip(candidates, ends, strict=True)
        }
        paths = np.column_stack([column for each in candidates.values() for column in each])
        self._regression = generalised_regression(base.design, errors_of, paths)
        self.nobs, self._fixed = base.nobs, base.nparams
        self._most = min(limits.MAX_REGRESSORS - _ROOM_FOR_EVENTS, _MOST_CELLS // base.nobs)
        self.chosen: tuple[Any, ...] = ()

    def adding(self, keys: Iterable[Hashable]) -> "Selection":
        """The selection with these candidates too, but for any that add nothing new."""
        larger = copy.copy(self)
        for key in keys:
            regression = larger._regression.with_terms(self._columns[key])
            if regression.entered != larger._regression.entered:
                larger._regression, larger.chosen = regression, (*larger.chosen, key)
        return larger

    @property
    def size(self) -> int:
        return len(self._regression.entered)

    @property
    def aicc(self) -> float:
        """n ln S + 2kn / (n - k - 1), AICC less a constant; infinite for too many terms."""
        k, n = self._fixed + self.size, self.nobs
        if self.size and (k > self._most or 3 * k > n):
            return math.inf
        return n * math.log(self._regression.residual_sum) + 2 * k * n / max(n - k - 1, 1)

    @property
    def bic(self) -> float:
        """`aicc` with BIC's higher charge for each chosen column."""
        return self.aicc + (math.log(self.nobs) - 2) * self.size
