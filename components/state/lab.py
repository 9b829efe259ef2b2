"""The Lab's part of the state, and how a setting changes it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from tsdash.arima.process import parameter_names
from tsdash.arima.spec import ArimaSpec, as_arima
from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, quoted
from tsdash.fitting import family_of, parse_model
from tsdash.lab.process import Process
from tsdash.lab.quiz import LEVELS
from tsdash.settings.declaration import declared, setting
from tsdash.settings.values import Choice, Text, Whole, integer
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.spec import Garch, with_garch

MOST_ROUNDS = 50
HIGHEST_ORDERS = {"p": 4, "q": 4, "P": 1, "Q": 1}
PERIODS = (4, 7, 12)
NOISES = ("garch", "gjr", "egarch")
EXPERIMENTS = (
    "orders",
    "estimators",
    "bands",
    "portmanteau",
    "coverage",
    "dickey-fuller",
    "spurious",
    "outlier",
    "selection",
)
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


def with_each_noise(spec: ArimaSpec) -> dict[str, ArimaSpec]:
    """The mean model of `spec` with each variance model that the explorer offers, by title."""
    garch = {kind.upper(): with_garch(spec, Garch(1, 1, kind)) for kind in NOISES}
    return {"constant": spec.mean, **garch}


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


def _process(text: object) -> ArimaSpec:
    """The model that `text` names; raises `InputError` if the explorer has no sliders for it."""
    spec = as_arima(parse_model(text))
    differencing = spec.differencing
    is_small = all(getattr(spec, order) <= most for order, most in HIGHEST_ORDERS.items())
    is_plain = spec in with_each_noise(spec).values() and not spec.zeros
    if not (is_small and is_plain and differencing.D <= 1 and differencing.period <= 24):
        raise InputError(
            f"The explorer cannot show {spec}: keep p and q to 4, seasonal orders to 1, the period "
            "to 24, and the noise to a plain GARCH, GJR or EGARCH(1,1)."
        )
    return spec if spec.is_seasonal else replace(spec, differencing=replace(differencing, period=1))


def _count(name: str, low: int, high: int) -> Text:
    """The value type of a count: a whole number in the bounds, or 0 for the default."""
    return Text(lambda given: 0 if str(given) == "0" else integer(name, given, low, high))


def _choice_of(names: Iterable[str]) -> Choice:
    return Choice({name: name for name in names})


@dataclass(frozen=True)
class Lab:
    """The settings of the process explorer, the quiz and the experiments."""

    process: ArimaSpec = setting(ArimaSpec(p=1), Text(_process))
    law: str = setting("normal", Choice(ERRORS))  # the errors' distribution, as links name it
    values: tuple[tuple[str, float], ...] = ()  # of the sliders that were set
    T: int = setting(500, Whole(*LENGTHS))
    seed: int = setting(1, Whole(0, limits.MAX_SEED))
    difficulty: str = setting("easy", _choice_of(LEVELS))
    guesses: tuple[str, ...] = ()
    round: int = 1  # the open puzzle; it is unanswered while this exceeds len(guesses)
    show: str = setting("series", _choice_of(SHOWS))
    experiment: str = setting("orders", _choice_of(EXPERIMENTS))
    truth: str = setting("AR(2)", Text(lambda given: _model_among("truth", given, tuple(TRUTHS))))
    phi: float = setting(0.95, Text(lambda given: _real("phi", given, -0.999, 0.999)))
    jump: float = setting(5.0, Text(lambda given: _real("jump", given, 0, 50)))  # in std. devs.
    size: int = setting(0, _count("size", 25, 1000))  # of each simulated series
    replications: int = setting(0, _count("replications", 20, 5000))

    @property
    def sliders(self) -> dict[str, Slider]:
        """The slider of each parameter of the process. Some ranges depend on the process."""
        spec = self.process
        level = ("mean", "drift")[spec.differencing.count :][:1]
        noise = family_of(spec).noise_type(spec)
        names = [*parameter_names(spec, noise, self.law), *level, *["sigma"] * noise.is_constant]
        narrowed = {
            "nu": Slider(0.5, 4, 1.2, 0.1) if self.law == "ged" else Slider(2.1, 30, 5, 0.1)
        }
        if spec.options.get("variance") == "gjr":
            narrowed["gamma1"] = SLIDERS["gamma1"]._replace(low=0)
        if spec.p == 1:
            narrowed["ar1"] = Slider(-1.2, 1.2, 0.7)
        return {name: narrowed.get(name, SLIDERS[name]) for name in names}

    @property
    def coefficients(self) -> dict[str, float]:
        """Each parameter's value: the one that was set if it is in range, or else the default."""
        given = dict(self.values)
        return {
            name: given[name]
            if slider.low <= given.get(name, math.nan) <= slider.high
            else slider.usual
            for name, slider in self.sliders.items()
        }

    def to_process(self) -> Process:
        """The explorer's process, with its coefficients and error distribution."""
        params = self.coefficients
        sigma = params.pop("sigma", 1.0)
        return Process(self.process, params, sigma2=sigma**2, errors=self.law)

    def process_parameters(self) -> list[tuple[str, object]]:
        """The link parameters that determine the simulated series."""
        errors = [("law", self.law)] * (self.law != "normal")
        values = [(name, f"{value:g}") for name, value in self.coefficients.items()]
        return [("process", self.process), *errors, *values, ("T", self.T), ("seed", self.seed)]

    def parameters(self, open_panel: str | None) -> list[tuple[str, object]]:
        """The link parameters: those not at their defaults, and all that `open_panel` needs.

        `open_panel` is "" for the explorer, and None on any page but the Lab.
        """
        defaults = Lab()
        pairs = {
            name: getattr(self, name)
            for name in (*_SETTINGS, "round")
            if getattr(self, name) != getattr(defaults, name)
        }
        pairs |= {name: f"{value:g}" for name, value in self.values}
        if self.guesses:
            pairs["guesses"] = ";".join(self.guesses)
        if open_panel is not None:
            pairs |= dict(self.process_parameters()) if not open_panel else {"seed": self.seed}
        return [(name, pairs[name]) for name in LAB_PARAMETERS if name in pairs]


_SETTINGS = declared(Lab)
# In the order in which they are read from a link.
LAB_PARAMETERS = (*_SETTINGS, *SLIDERS, "guesses", "round")


def lab_after(lab: Lab, name: str, value: Any) -> Lab:
    """The Lab's state with one link parameter changed, and those that depend on it reset."""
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
    if name == "round":
        return replace(lab, round=integer(name, value, 1, min(len(lab.guesses) + 1, MOST_ROUNDS)))
    if name in ("difficulty", "seed"):  # these select another set of puzzles
        lab = replace(lab, guesses=(), round=1, show="series")
    changed = replace(lab, **{name: _SETTINGS[name].read(value)})
    if name == "experiment":
        return replace(changed, size=0, replications=0)
    in_range = [
        (key, value) for key, value in changed.values if changed.coefficients.get(key) == value
    ]
    return replace(changed, values=tuple(in_range)) if name in ("process", "law") else changed
