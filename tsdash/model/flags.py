"""Reasons to distrust a fit."""

from dataclasses import dataclass

from tsdash.base.errors import InputError
from tsdash.model.spec import Spec

BOUNDARY_ROOT = "boundary root"
COMMON_FACTOR = "near-common factor"
ZERO_COEFFICIENT = "coefficient at zero"
NO_LONG_RUN_VARIANCE = "no long-run variance"
SHAPE_ON_BOUND = "shape on its bound"
REPEATED_VALUES = "repeated values"
NOT_CONVERGED = "not converged"
TOO_LITTLE_DATA = "too little data"
ODD_LAST_VALUE = "odd last value"
UNSTABLE = "unstable"

FEWEST_EFFECTIVE = 100  # draws of MCMC; with fewer, the chain has not converged
VALUES_PER_VOLATILITY_PARAMETER = 25  # with fewer, a variance model has too little data


@dataclass(frozen=True)
class Flag:
    """One reason to distrust a fit."""

    kind: str
    reason: str
    harmless: bool = False  # worth knowing, but no reason to pass the model over

    def __str__(self) -> str:
        return f"{self.kind}: {self.reason}"


class TooLittleDataError(InputError):
    """The series is too short for the model. A grid keeps the model's cell, with this flag."""

    def __init__(self, spec: Spec, needed: int, nobs: int) -> None:
        after = " after differencing" if spec.differencing.count else ""
        self.flag = Flag(TOO_LITTLE_DATA, f"it needs {needed} values{after} and has {nobs}")
        super().__init__(
            f"The series is too short for {spec}, which needs {needed} values{after} and has "
            f"{nobs}: choose a smaller model or bring more data.",
            "model",
        )

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return InputError, (str(self), self.about)
