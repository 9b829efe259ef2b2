"""The identification quiz: a series from a hidden process, and how a guessed model forecasts."""

import itertools
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.arima.grids import arima_specs
from tsdash.arima.polynomials import from_angles
from tsdash.arima.spec import PARTS, ArimaSpec, as_arima
from tsdash.base.caching import cached_property
from tsdash.fitting import Fitter, parse_model
from tsdash.identification.description import Description
from tsdash.identification.verdict import Identification, Identifier
from tsdash.lab.legibility.rule import is_legible
from tsdash.lab.marking import Mark, mark_answer
from tsdash.lab.process import Process
from tsdash.model.fit import Fit
from tsdash.model.preparation import Preparation
from tsdash.model.sample import Sample, prepare
from tsdash.numerics.compiler import Floats
from tsdash.numerics.jobs import finish
from tsdash.stats.bands import half_widths
from tsdash.stats.correlogram import correlogram
from tsdash.stats.differencing import Differencing

PERIOD, HORIZON, LATER = 12, 12, 1000  # the last counts the values kept to judge forecasts by
_HIGHEST_ORDER = 3


class Level(NamedTuple):
    """A difficulty of the quiz: the models that it draws from, and how plainly they show."""

    models: tuple[str, ...]
    length: int
    weakest: float  # the least size of a coefficient, or of a partial autocorrelation
    hint: str
    period: int = 1

    @property
    def lags(self) -> int:
        return max(20, 3 * self.period)


LEVELS = {
    "easy": Level(
        ("ARMA(0,0)", "AR(1)", "AR(2)", "MA(1)"),
        500,
        0.55,
        "See which of the two cuts off, and after which lag.",
    ),
    "medium": Level(
        ("AR(1)", "AR(2)", "AR(3)", "MA(1)", "MA(2)", "ARMA(1,1)", "ARIMA(0,1,0)"),
        300,
        0.45,
        "Both may decay, or the ACF may hardly fade at all.",
    ),
    "hard": Level(
        (
            *("AR(3)", "MA(3)", "ARMA(1,1)", "ARIMA(1,1,0)", "ARIMA(0,1,1)"),
            *("ARIMA(1,0,0)(1,0,0)[12]", "ARIMA(0,0,1)(0,0,1)[12]", "GARCH(1,1)"),
        ),
        240,
        0.35,
        "Look at the differences and the squares too.",
        PERIOD,
    ),
}


class ForecastResult(NamedTuple):
    """A model's forecasts from the end of the puzzle's sample, and their error."""

    path: Floats  # the next HORIZON values
    rmse: float  # one step ahead, over the LATER values


@dataclass(frozen=True, eq=False)
class Puzzle:
    """One question of the quiz: a hidden process, and a series drawn from it."""

    process: Process
    level: Level
    values: Floats  # the sample, and then the later values

    @cached_property
    def series(self) -> pd.Series:
        length = self.level.length
        return pd.Series(self.values[:length], pd.RangeIndex(1, length + 1), name="y")

    def sample(self, d: int) -> Sample:
        return prepare(self.series, Preparation(), Differencing(d, 0, PERIOD))

    @cached_property
    def _fitters(self) -> list[Fitter]:
        return [Fitter(self.sample(d)) for d in (0, 1)]

    def fit(self, model: str) -> Fit:
        spec = parse_model(model, PERIOD)
        return self._fitters[spec.differencing.d].fit(spec)

    @cached_property
    def verdict(self) -> Identification:
        """The identification that the Workbench gives for the same series."""
        plain = prepare(self.series, Preparation(), Differencing(period=self.level.period))
        return finish(Identifier(plain).identifying())

    @cached_property
    def _marks(self) -> dict[str, Mark]:
        return {}

    def mark(self, guess: str) -> Mark:
        """The mark of `mark_answer`, with credit also for the model that identification finds."""
        if guess not in self._marks:  # every view of the quiz counts the whole score again
            mark = mark_answer(self.series, self.process.model, guess)
            if not mark.is_right and guess == self.verdict.candidates[0]:
                mark = Mark(True, False, "It is the model that the Workbench finds in this sample.")
            self._marks[guess] = mark
        return self._marks[guess]

    def accepts(self, guess: str) -> bool:
        return self.mark(guess).is_right

    @property
    def reasoning(self) -> str:
        """How the correlograms that come with the answer show the true model."""
        spec = self.process.spec
        if spec.forecasts_variance:
            return "The values are hardly correlated, but their squares are: volatility clusters."
        found = correlogram(self.sample(spec.differencing.d).adjusted, self.level.lags)
        shown = Description(found, half_widths(found, "two"), PERIOD).of_orders(spec)
        return "The series wanders, so read its differences. " * spec.differencing.d + shown

    @cached_property
    def picks(self) -> dict[str, str]:
        """The models that AIC and BIC pick at the true d, among p, q <= 3 and the level's own."""
        differencing = self.process.spec.differencing
        grid = arima_specs(ArimaSpec(differencing=differencing), _HIGHEST_ORDER, _HIGHEST_ORDER)
        models = [*map(str, grid.values()), *self.level.models]
        fits = [self.fit(m) for m in models if parse_model(m).differencing.d == differencing.d]
        return {
            name: min(fits, key=lambda fit: getattr(fit, name)).model for name in ("aic", "bic")
        }

    def outcome(self, model: str | None = None) -> ForecastResult:
        """The forecasts of `model` fitted to the sample; by default, of the true process."""
        process, length = self.process, self.level.length
        if model:
            process = Process(parse_model(model, PERIOD), self.fit(model).params)
        errors = process.shocks_of(self.values)[length:]
        return ForecastResult(
            process.forecast_of(self.values[:length], HORIZON), float(np.sqrt(np.mean(errors**2)))
        )


def true_model(difficulty: str, seed: int, number: int) -> str:
    """The model text of puzzle `number`, from 1. The models come in a shuffled order."""
    models = LEVELS[difficulty].models
    # The last card is never dealt, as it could be known by elimination.
    lap, place = divmod(number - 1, len(models) - 1)
    return models[np.random.default_rng([seed, lap]).random(len(models)).argsort()[place]]


@lru_cache(256)
def puzzle(difficulty: str, seed: int, number: int) -> Puzzle:
    """Draw puzzles until the correlograms clearly suggest the true model, and return that one."""
    level, spec = (
        LEVELS[difficulty],
        as_arima(parse_model(true_model(difficulty, seed, number), PERIOD)),
    )
    for attempt in itertools.count():
        rng = np.random.default_rng([seed, number, attempt])
        process = Process(spec, _coefficients(spec, level.weakest, rng))
        found = Puzzle(process, level, process.path(level.length + LATER, seed, number, attempt))
        is_proper = process.has_stationary_differences and process.is_invertible
        if is_proper and is_legible(found.sample(0), spec):
            break
    return found


def _coefficients(spec: ArimaSpec, weakest: float, rng: np.random.Generator) -> dict[str, float]:
    """Random coefficients, drawn as partial autocorrelations to be stationary and invertible."""
    if spec.forecasts_variance:
        alpha = round(0.2 + 0.1 * rng.random(), 2)
        return {"omega": 0.1, "alpha1": alpha, "beta1": round(0.92 - alpha, 2)}
    params: dict[str, float] = {}
    for order, name in PARTS.items():
        sizes, signs = rng.random((2, getattr(spec, order)))
        partials = (weakest + (0.85 - weakest) * sizes) * np.sign(signs - 0.4)
        values = from_angles(np.arcsin(partials)) * (-1 if name.endswith("ma") else 1)
        params |= {f"{name}{lag}": round(float(value), 2) for lag, value in enumerate(values, 1)}
    return params
