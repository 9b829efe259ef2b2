"""What the specifications of all models of the variance share."""

from dataclasses import dataclass
from typing import ClassVar

from tsdash.arima.spec import ArimaSpec


@dataclass(frozen=True)
class VolatilitySpec(ArimaSpec):
    """An ARIMA mean whose shocks have a changing variance."""

    takes_regressors: ClassVar[bool] = False
    forecasts_variance: ClassVar[bool] = True
    has_nested_tests: ClassVar[bool] = False
