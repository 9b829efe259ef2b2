"""The specification of the stochastic-volatility model."""

from dataclasses import dataclass

from tsdash.base.errors import InputError
from tsdash.volatility.spec import VolatilitySpec


@dataclass(frozen=True)
class StochasticSpec(VolatilitySpec):
    """Stochastic volatility: a constant mean, and a log variance that is a latent AR(1)."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if any(self.orders):
            raise InputError("SV takes a constant mean: drop the AR and MA terms.", "model")

    @property
    def variance_terms(self) -> int:
        return 2

    @property
    def options(self) -> dict[str, object]:
        return {"variance": "sv"}

    def __str__(self) -> str:
        return self.text_with("SV")
