"""The Lab's part of the state, and how a setting changes it."""

import math
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from tsdash import limits
from tsdash.errors import InputError, one_of, quoted
from tsdash.lab.quiz import LEVELS
from tsdash.model_text import parse_model
from tsdash.process import Process, parameter_names
from tsdash.spec import ERRORS, Garch, Spec

from .settings import integer

MOST_ROUNDS = 50
HIGHEST_ORDERS = {"p": 4, "q": 4, "P": 1, "Q": 1}
PERIODS = (4, 7, 12)
NOISES = ("garch", "gjr", "egarch")
EXPERIMENTS = ("orders", "estimators", "bands", "portmanteau", "coverage")
TRUTHS = {
    "AR(1)": {"ar1": 0.7},
    "AR(2)": {"ar1": 0.5, "ar2": 0.3},
    "MA(1)": {"ma1": 0.6},
    "ARMA(1,1)": {"ar1": 0.7, "ma1": 0.4},
}
SHOWS = ("series", "differences", "squares")
LENGTHS = (20, 5000)


class Slider(NamedTuple):
    low: float
    high: float
    usual: float
    step: float = 0.01


SLIDERS = {
    **{f"ar{lag}": Slider(-2, 2, usual) for lag, usual in enumerate((0.7, -0.3, 0.2, -0.2), 1)},
    **{f"ma{lag}": Slider(-2, 2, usual) for lag, usual in enumerate((0.6, 0.4, 0.3, 0.2), 1)},
    "sar1": Slider(-1.1, 1.1, 0.6),
    "sma1": Slider(-1.1, 1.1, -0.6),
    "omega": Slider(0.01, 1, 0.05),
    "alpha1": Slider(0, 1, 0.12),
    "gamma1": Slider(-0.5, 0.5, 0.08),
    "beta1": Slider(0, 1, 0.8),
    "nu": Slider(0.5, 30, 5, 0.1),
    "skew": Slider(-0.9, 0.9, -0.3),
    "mean": Slider(-10, 10, 0, 0.1),
    "drift": Slider(-1, 1, 0),
    "sigma": Slider(0.1, 5, 1, 0.1),
}


@dataclass(frozen=True)
class Lab:
    process: Spec = field(default_factory=lambda: Spec(p=1))
    law: str = "normal"
    values: tuple[tuple[str, float], ...] = ()  # of the sliders that were set
    T: int = 500
    seed: int = 1
    difficulty: str = "easy"
    guesses: tuple[str, ...] = ()
    round: int = 1  # one more than the guesses, until its own is made
    show: str = "series"
    experiment: str = "orders"
    truth: str = "AR(2)"
    phi: float = 0.95
    size: int = 0  # of each simulated series; 0 for the experiment's own
    replications: int = 0  # likewise

    @property
    def sliders(self) -> dict[str, Slider]:
        """Those of its process; a few have a range that depends on it."""
        spec = self.process
        level = ("mean", "drift")[spec.differencing.count :][:1]
        names = [*parameter_names(spec, self.law), *level, *["sigma"] * (not spec.variance)]
        narrowed = {
            "nu": Slider(0.5, 4, 1.2, 0.1) if self.law == "ged" else Slider(2.1, 30, 5, 0.1)
        }
        if spec.garch.family == "gjr":
            narrowed["gamma1"] = SLIDERS["gamma1"]._replace(low=0)
        if spec.p == 1:
            narrowed["ar1"] = Slider(-1.2, 1.2, 0.7)
        return {name: narrowed.get(name, SLIDERS[name]) for name in names}

    @property
    def coefficients(self) -> dict[str, float]:
        given = dict(self.values)
        return {
            name: given[name]
            if slider.low <= given.get(name, math.nan) <= slider.high
            else slider.usual
            for name, slider in self.sliders.items()
        }

    def made(self) -> Process:
        params = self.coefficients
        sigma = params.pop("sigma", 1.0)
        return Process(self.process, params, sigma2=sigma**2, errors=self.law)

    def of_process(self) -> list[tuple[str, object]]:
        """The parameters that decide the simulated series."""
        law = [("law", self.law)] * (self.law != "normal")
        values = [(name, f"{value:g}") for name, value in self.coefficients.items()]
        return [("process", self.process), *law, *values, ("T", self.T), ("seed", self.seed)]

    def parameters(self, open_panel: str | None) -> list[tuple[str, object]]:
        """What is not the default, and all that the open panel depends on."""
        blank = Lab()
        pairs = {
            name: getattr(self, name)
            for name in _PLAIN
            if getattr(self, name) != getattr(blank, name)
        }
        pairs |= {name: f"{value:g}" for name, value in self.values}
        if self.guesses:
            pairs["guesses"] = ";".join(self.guesses)
        if open_panel is not None:
            pairs |= dict(self.of_process()) if not open_panel else {"seed": self.seed}
        return [(name, pairs[name]) for name in LAB_PARAMETERS if name in pairs]


_PLAIN = [entry.name for entry in fields(Lab) if entry.name not in ("values", "guesses")]
_CHOICES = {
    "law": tuple(ERRORS),
    "difficulty": tuple(LEVELS),
    "show": SHOWS,
    "experiment": EXPERIMENTS,
}
_BOUNDS = {"T": LENGTHS, "seed": (0, limits.MAX_SEED), "size": (0, 1000), "replications": (0, 5000)}
# In the order in which a link's are read.
LAB_PARAMETERS = (*(name for name in _PLAIN if name != "round"), *SLIDERS, "guesses", "round")


def lab_after(lab: Lab, name: str, value: Any) -> Lab:
    if name in SLIDERS:
        slider = lab.sliders.get(name, SLIDERS[name])
        values = dict(lab.values) | {name: _real(name, value, slider.low, slider.high)}
        return replace(lab, values=tuple(sorted(values.items())))
    if name == "guesses":
        models = LEVELS[lab.difficulty].models
        guesses = tuple(
            _model_among(name, text, models) for text in str(value).split(";")[:MOST_ROUNDS] if text
        )
        return replace(lab, guesses=guesses, round=max(len(guesses), 1))
    if name in ("difficulty", "seed"):  # other puzzles
        lab = replace(lab, guesses=(), round=1, show="series")
    changed = replace(lab, **{name: _checked(lab, name, value)})
    if name == "experiment":
        return replace(changed, size=0, replications=0)
    fitting = [
        (key, value) for key, value in changed.values if changed.coefficients.get(key) == value
    ]
    return replace(changed, values=tuple(fitting)) if name in ("process", "law") else changed


def _checked(lab: Lab, name: str, value: Any) -> Any:
    if name in _CHOICES:
        return one_of(name, value, _CHOICES[name])
    if name == "round":
        return integer(name, value, 1, min(len(lab.guesses) + 1, MOST_ROUNDS))
    if name == "size" and str(value) != "0":
        return integer(name, value, 25, _BOUNDS[name][1])
    if name == "replications" and str(value) != "0":
        return integer(name, value, 20, _BOUNDS[name][1])
    if name in _BOUNDS:
        return integer(name, value, *_BOUNDS[name])
    if name == "phi":
        return _real(name, value, -0.999, 0.999)
    return _model_among(name, value, tuple(TRUTHS)) if name == "truth" else _process(value)


def _model_among(name: str, text: object, models: tuple[str, ...]) -> str:
    one_of(name, text, tuple(model.lower() for model in models))
    return str(text).upper()


def _real(name: str, value: Any, low: float, high: float) -> float:
    try:
        number = round(float(value), 4) + 0.0
    except (TypeError, ValueError):
        number = math.nan
    if not low <= number <= high:
        raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {quoted(value)}.")
    return number


def _process(text: object) -> Spec:
    spec = parse_model(text)
    differencing, garch = spec.differencing, spec.variance
    is_small = all(getattr(spec, order) <= most for order, most in HIGHEST_ORDERS.items())
    is_plain = garch in (None, *(Garch(1, 1, family) for family in NOISES)) and not spec.zeros
    if not (is_small and is_plain and differencing.D <= 1 and differencing.period <= 24):
        raise InputError(
            f"The explorer cannot show {spec}: keep p and q to 4, seasonal orders to 1, the period "
            "to 24, and the noise to a plain GARCH, GJR or EGARCH(1,1)."
        )
    return spec if spec.is_seasonal else replace(spec, differencing=replace(differencing, period=1))
