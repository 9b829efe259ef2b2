"""What a combined forecast found and did, in sentences."""

from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd
from scipy import special

from tsdash.base.words import counted, listed, number, without_end_zeros
from tsdash.combination.choice import Member
from tsdash.combination.patterns import Pattern
from tsdash.model.events import KINDS
from tsdash.model.fit import Fit
from tsdash.model.regressors import season_titles
from tsdash.numerics.compiler import Floats
from tsdash.stats.hypotheses import SIGNIFICANCE

_NAMED_EVENTS, _FEW_DISTINCT, _SHORT = 3, 5, 16
PRICES = (
    "The level moves as a random walk, as prices do, so no model is likely to beat the last value. "
    "The size of the moves can be forecast: the fan follows the recent volatility, by GARCH."
)
RETURNS = (
    "The values are nearly uncorrelated, as returns are, so their sign cannot be forecast. Their "
    "size can: the fan follows the recent volatility, by GARCH."
)
CLOSED = "The times that were always zero are forecast as zero."
DECAY = "The series has been dying away, so the forecast is kept from rising again."
FAN = "The fan allows for error in the estimates, for a wrong model and for a break."


def of_demand(mean: float) -> str:
    return (
        "Demand is intermittent, so a single step is often zero: plan by the mean, "
        f"{number(mean, 3)} a step, or by the total. It is Croston's, with the SBA correction."
    )


def of_pattern(pattern: Pattern) -> str:
    every = f"every {counted(pattern.lag, 'step').removeprefix('1 ')}"
    rule = "never changes" if pattern.lag == 1 else f"repeats {every}"
    if pattern.step:
        rule = f"changes by {without_end_zeros(number(pattern.step))} {every}"
    elif pattern.factor != 1:
        rule = f"is multiplied by {without_end_zeros(number(pattern.factor))} {every}"
    return f"The series {rule}, without any noise, so the forecast continues it and has no fan."


def of_series(fit: Fit, season: int) -> list[str]:
    """Sentences on the seasons, the calendar, the transform and the events of a fit.

    `season` is the period if the series shows it, and otherwise 1.
    """
    sample = fit.sample
    terms, period = sample.preparation.terms, sample.differencing.period
    cycles = {harmonic.cycle for harmonic in terms.harmonics}
    if (season > 1 or terms.fourier) and all(abs(cycle - period) > 0.5 for cycle in cycles):
        cycles.add(period)
    parts = _trend(sample.levels, period)
    parts += [f"{'a ' * (len(cycles) == 1)}{x} steps" for x in season_titles(sorted(cycles))]
    parts += ["calendar effects"] * bool(terms.effects)
    if sample.transform.power is not None and sample.series.nunique() > _FEW_DISTINCT:
        parts.append("swings that grow with the level")
    sentences = [f"The series has {listed(parts)}."] if parts else []
    if terms.columns:
        sentences.append(f"The future values of {listed(terms.columns)} are taken as certain.")
    events = sorted(sample.regressors.events, key=sample.regressors.events.__getitem__)
    if len(events) > _NAMED_EVENTS:
        kinds = Counter(event.kind for event in events)
        sentences.append(f"It allows for {listed(counted(kinds[x], KINDS[x]) for x in kinds)}.")
    elif events:
        sentences.append(f"It allows for {listed(event.phrase for event in events)}.")
    return sentences


def _trend(levels: Floats, period: int) -> list[str]:
    """A phrase, in a list, if the means of whole cycles rise or fall by more than chance."""
    cycles = levels[len(levels) % period :].reshape(-1, period)
    changes = pd.DataFrame(cycles).mean(axis=1).diff().dropna()
    if len(changes) < 2 or not changes.std():
        return []
    t = changes.mean() / changes.sem()
    is_clear = special.stdtr(len(changes) - 1, -abs(t)) < SIGNIFICANCE / 5
    return [f"a {'rising' if t > 0 else 'falling'} trend"] * bool(is_clear)


def of_members(members: Sequence[Member]) -> str:
    if len(members) == 1:
        return f"The forecast is that of {_name(members[0])}, which fits far the best."
    names = [f"{_name(x)} ({100 * x.weight:.0f} %)" for x in members]
    return f"The forecast combines {listed(names)}, weighted by how closely each fits."


def _name(member: Member) -> str:
    recipe = member.recipe
    slope = " with drift" * bool(recipe.spec.differencing.count and recipe.constant == "estimate")
    return f"{recipe.spec}{' around a trend' if recipe.preparation.terms.trend else slope}"


def of_failures(failures: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(f"{name} was left out, since {why}." for name, why in failures.items())


def doubts(leader: Fit) -> tuple[str, ...]:
    """Reasons to distrust any forecast of the series that `leader` describes."""
    sample, found = leader.sample, []
    count, period = sample.history.count(), sample.differencing.period
    if count < _SHORT:
        found.append(f"{count} values are few to judge by.")
    elif count < 2 * period:
        found.append(f"{count} values are too few to show a season of {period}.")
    if (sample.history.iloc[-3:] == 0).all() and (sample.history.iloc[:-6] != 0).all():
        found.append("the last values are zero, as none was before: blank any that are not real.")
    if last := sample.last_event:
        found.append(
            f"the last value ({last.time}) is out of line. It is taken as an outlier; only later "
            "values can tell whether it starts a shift."
        )
    return tuple(found)
