"""The shocks of a process with known coefficients."""

import math
from collections.abc import Mapping
from typing import Any

from tsdash.base.errors import one_of
from tsdash.base.words import number
from tsdash.numerics.compiler import Floats
from tsdash.stats.distributions import ERRORS, distribution_named


class Noise:
    """Independent shocks with variance sigma2. A model of the variance has a subclass."""

    is_constant = True  # in variance
    is_stable = True  # whether the variance returns to a long-run level
    persistence = 0.0

    def __init__(self, spec: Any, params: Mapping[str, float], errors: str, sigma2: float) -> None:
        self.errors, self._sigma2 = errors, sigma2
        self.distribution = distribution_named(errors, params)

    @staticmethod
    def with_errors(spec: Any, errors: str | None) -> tuple[Any, str]:
        """The model and the name of its error distribution; `errors` overrules the model's."""
        return spec, one_of("errors", errors or "normal", tuple(ERRORS))

    @staticmethod
    def names(spec: Any) -> list[str]:
        """The names of the variance parameters that a process must be given."""
        return []

    @property
    def variance(self) -> float:
        """The long-run variance; NaN if it is not finite."""
        return self._sigma2

    @property
    def burn_in(self) -> int:
        """How many steps the variance needs to forget its starting value."""
        return 0

    def shocks(self, draws: Floats, burn_in: int) -> Floats:
        """Turn unit-variance draws into shocks. The caller drops the first `burn_in`."""
        return math.sqrt(self._sigma2) * draws

    def equations(self) -> tuple[str, ...]:
        """The equations of the shocks, in the plain text of `model.equation`."""
        name = "N" if self.errors == "normal" else self.distribution.title
        return (f"e[t] ~ {name}(0, {number(self._sigma2)})",)
