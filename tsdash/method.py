"""The estimation methods: their names, and which models each can fit."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from tsdash import limits
from tsdash.errors import InputError, one_of, whole_number
from tsdash.spec import Spec, StochasticVolatility


class Scope(NamedTuple):
    title: str
    models: str  # "AR", "MA" or "ARMA" without a season or fixed zeros; "ARIMA"; "SV"; "all"
    source: str = ""  # "file:name" in `arima/estimators/`, of a `Preliminary` or a sum of squares
    takes_m: bool = False
    takes_gaps: bool = False
    searches: bool = False  # on a likelihood, which gives a choice of standard errors


METHODS = {
    "ml": Scope("exact maximum likelihood", "all", takes_gaps=True, searches=True),
    "css": Scope("conditional sum of squares", "ARIMA", "least_squares:conditional", searches=True),
    "backcast": Scope(
        "least squares with backcasting",
        "ARIMA",
        "least_squares:backcast",
        takes_gaps=True,
        searches=True,
    ),
    "least-squares": Scope("least squares", "AR", "least_squares:conditional", searches=True),
    "yule-walker": Scope("Yule-Walker", "AR", "yule_walker:YULE_WALKER"),
    "yule-walker-overidentified": Scope(
        "over-identified Yule-Walker", "AR", "yule_walker:OVERIDENTIFIED", takes_m=True
    ),
    "burg": Scope("Burg", "AR", "burg:BURG"),
    "innovations": Scope("innovations", "ARMA", "innovations:INNOVATIONS", takes_m=True),
    "hannan-rissanen": Scope(
        "Hannan-Rissanen", "ARMA", "hannan_rissanen:HANNAN_RISSANEN", takes_m=True
    ),
    "moments": Scope("method of moments", "MA", "moments:MOMENTS"),
    "mcmc": Scope("MCMC", "SV", takes_gaps=True),
    "quasi-ml": Scope("quasi-maximum likelihood", "SV", takes_gaps=True),
}
DRAWS = 40_000


@dataclass(frozen=True)
class Method:
    name: str = "ml"
    m: int | None = None  # how many lags it draws on; None for its default
    draws: int = DRAWS  # of MCMC
    seed: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", one_of("method", self.name, tuple(METHODS)))
        whole_number("draws", self.draws, limits.MIN_DRAWS, limits.MAX_DRAWS)
        whole_number("seed", self.seed, 0, limits.MAX_SEED)
        if self.m is not None:
            whole_number("m", self.m, 1, limits.MAX_METHOD_LAGS)
            if not self.scope.takes_m:
                raise InputError(f"The method {self.name} takes no m: leave it out.", "m")

    @property
    def scope(self) -> Scope:
        return METHODS[self.name]

    @property
    def title(self) -> str:
        return self.scope.title + (f", m = {self.m}" if self.m else "")

    def suits(self, spec: Spec) -> bool:
        plain = not (spec.variance or spec.P or spec.Q or spec.zeros)
        return {
            "all": True,
            "SV": isinstance(spec.variance, StochasticVolatility),
            "ARIMA": not spec.variance,
            "ARMA": plain,
            "AR": plain and not spec.q,
            "MA": plain and not spec.p,
        }[self.scope.models]

    def applied_to(self, spec: Spec) -> "Method":
        """SV has no likelihood to maximise in closed form, so its default is MCMC."""
        is_sv = isinstance(spec.variance, StochasticVolatility)
        return replace(self, name="mcmc") if is_sv and self.name == "ml" else self

    def check(self, spec: Spec) -> None:
        if not self.suits(spec):
            plain = "" if self.scope.models in ("ARIMA", "SV") else "plain "
            raise InputError(
                f"The method {self.name} fits only {plain}{self.scope.models} models, "
                f"not {spec}: use maximum likelihood.",
                "method",
            )


ML = Method()
