"""What the families of models of the variance share."""

from typing import Any, TypeVar

import pandas as pd

from tsdash.arima.process import ArimaProcess
from tsdash.base.errors import InputError
from tsdash.model.family import SeriesFamily
from tsdash.model.noise import Noise
from tsdash.volatility.spec import VolatilitySpec

Specification = TypeVar("Specification", bound=VolatilitySpec)


class VolatilityFamily(SeriesFamily[Specification]):
    """The base class of the GARCH and stochastic-volatility families."""

    def title(self, spec: Specification) -> str:
        return "A model of the variance"

    def simulate(
        self, spec: Specification, params: Any, n: int, seed: int, sigma2: float, errors: str | None
    ) -> pd.Series:
        return ArimaProcess(spec, self.noise_type(spec), params, sigma2, errors).simulate(n, seed)

    def noise_type(self, spec: Specification) -> type[Noise]:
        raise InputError(
            f"{spec} cannot be simulated: use a GARCH-type variance without -M.", "model"
        )


def beyond_base_r(package: str) -> list[str]:
    """Lines of R that point to `package`, for a model that the exported script cannot fit."""
    return [
        f"# Neither base R nor fGarch fits this model to this series: see the package {package}.",
        "list(w = w)",
    ]
