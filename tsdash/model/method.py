"""An estimation method, with its options. Each family declares its own methods."""

from dataclasses import dataclass

from tsdash.base import limits
from tsdash.base.errors import InputError, whole_number

DRAWS = 40_000


@dataclass(frozen=True)
class Method:
    """An estimation method: what it can do, and the options chosen for it."""

    name: str
    description: str
    scope: str = ""  # the models that it can fit, in words, such as "plain AR"
    takes_m: bool = False
    takes_gaps: bool = False
    takes_draws: bool = False
    maximises: bool = False  # a likelihood, which gives a choice of standard errors
    m: int | None = None  # how many lags it draws on; None for its default
    draws: int = DRAWS  # of MCMC
    seed: int = 0

    def __post_init__(self) -> None:
        whole_number("draws", self.draws, limits.MIN_DRAWS, limits.MAX_DRAWS)
        whole_number("seed", self.seed, 0, limits.MAX_SEED)
        if self.m is not None:
            whole_number("m", self.m, 1, limits.MAX_METHOD_LAGS)
            if not self.takes_m:
                raise InputError(f"The method {self.name} takes no m: leave it out.", "m")

    @property
    def title(self) -> str:
        return self.description + (f", m = {self.m}" if self.m else "")


# The default. For a family that has no such method, it stands for the family's first.
ML = Method("ml", "exact maximum likelihood", takes_gaps=True, maximises=True)
UNFITTED = Method("rule", "a fixed rule", "NAIVE, SNAIVE, DRIFT or CROSTON", takes_gaps=True)
