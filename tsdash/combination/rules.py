"""The forecasts of series that no model can be fitted to."""

from functools import partial

import numpy as np
import pandas as pd

from tsdash.base import limits
from tsdash.combination import findings
from tsdash.combination.choice import Choice, Member
from tsdash.combination.patterns import Pattern
from tsdash.fitting import parse_model
from tsdash.model.fans import StudentFan, certain
from tsdash.model.preparation import Preparation
from tsdash.model.transform import Transform
from tsdash.numerics.compiler import Floats
from tsdash.select.recipe import Recipe
from tsdash.stats import naive

_NAIVE = (Member(Recipe(parse_model("NAIVE")), 1.0),)
_GUESSED_STEP = 0.25  # the sd of a step over the value, where one value is all there is


def last_value(history: pd.Series, horizon: int, cause: str) -> Choice:
    """The naive forecast, with the fan of a random walk whose drift and variance are unsure."""
    values, steps = history.to_numpy(), np.arange(1.0, horizon + 1)
    count, last = history.count(), values[-1]
    changes = naive.scaled_changes(values, 1) if count > 1 else _GUESSED_STEP * last
    df = max(count - 1, 3)
    sd = np.sqrt(np.nanmean(changes**2) * steps * (1 + steps / count) * df / (df - 2))
    fan = StudentFan(last + 0 * sd, sd, 0 * sd, df, partial(np.minimum.outer, steps, steps))
    warning = f"{cause}, so this is the naive forecast: the last value, with a rough fan."
    return Choice(fan=fan, models=_NAIVE, warnings=(warning,), is_naive=True)


def continued(values: Floats, pattern: Pattern, horizon: int) -> Choice:
    """An exact pattern, carried on."""
    is_flat = not pattern.step and pattern.factor == 1
    text = "SNAIVE" if pattern.lag > 1 else "NAIVE" if is_flat else "DRIFT"
    preparation = Preparation(Transform(None if pattern.factor == 1 else 0.0))
    recipe = Recipe(parse_model(text, min(pattern.lag, limits.MAX_PERIOD)), preparation)
    return Choice(
        fan=certain(pattern.continued(values, horizon)),
        models=(Member(recipe, 1.0),),
        findings=(findings.of_pattern(pattern),),
    )


def stopped(zeros: int, horizon: int) -> Choice:
    """Zeros, after a long run of them."""
    warning = f"the last {zeros:,} values are zero, so it is taken to have stopped for good."
    return Choice(fan=certain(np.zeros(horizon)), models=_NAIVE, warnings=(warning,))
