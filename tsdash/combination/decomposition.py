"""What a combined forecast found in a series: its trend, seasons, holidays and events."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsdash.model.events import LS
from tsdash.model.fit import Fit
from tsdash.model.seasons import length_text
from tsdash.numerics.compiler import Floats
from tsdash.stats.smoothing import centred_average, interpolate_gaps, seasonal_pattern

TREND = "Trend"
_SPANS = 6  # the trend averages over this part of the series, or over a season if that is longer


class Component(NamedTuple):
    """One part of a series, in its original units: the trend itself, or what a part adds to it."""

    name: str
    values: pd.Series
    cycle: float = 0.0  # in steps, if it repeats


def components(fit: Fit, season: int) -> list[Component]:
    """The trend and the other parts of the series that `fit` describes.

    The regression terms are the fit's own. What they leave is split classically, into a fixed
    pattern of `season` steps (1 for none) and a moving average. Level shifts go to the trend.
    """
    sample, regressors = fit.sample, fit.sample.regressors
    terms = pd.DataFrame(regressors.matrix(), columns=regressors.names)
    effects = terms * fit.params.reindex(regressors.names, fill_value=0.0)
    parts: dict[str, Floats] = {}
    cycles: dict[str, float] = {}
    for name, (title, cycle) in regressors.groups.items():
        if name in effects:
            parts[title] = parts.get(title, 0) + effects[name].to_numpy()
            cycles[title] = cycle
    if "Regressors" in parts:  # their average effect belongs to the level
        parts["Regressors"] = parts["Regressors"] - parts["Regressors"].mean()
    shifts = effects[[str(event) for event in regressors.events if event.kind == LS]].sum(axis=1)
    rest = interpolate_gaps(sample.levels - sum(parts.values()) - shifts.to_numpy())
    if season > 1 and len(rest) >= 2 * season:
        title = f"Season of {length_text(season)}"
        pattern = np.resize(seasonal_pattern(rest, season, multiplies=False), len(rest))
        parts = {title: parts.pop(title, 0) + pattern} | parts
        rest, cycles[title] = rest - pattern, season
    window = max(len(rest) // _SPANS, season, 3)
    trend = _local_lines(rest, window) + shifts.to_numpy()

    def in_units(levels: Floats) -> pd.Series:
        return pd.Series(sample.transform.invert(levels, sample.reference), sample.series.index)

    base = in_units(trend)
    others = (Component(x, in_units(trend + parts[x]) - base, cycles[x]) for x in parts)
    return [Component(TREND, base), *others]


def _local_lines(values: Floats, window: int) -> Floats:
    """A moving average that carries on to both ends along the line of the nearest values."""
    window = min(window, len(values) - 1)
    smooth, t = centred_average(values, window), np.arange(len(values))
    for nearest in (t[: window + 1], t[-window - 1 :]):
        line = np.polyval(np.polyfit(nearest, values[nearest], 1), nearest)
        smooth[nearest] = np.where(np.isnan(smooth[nearest]), line, smooth[nearest])
    return smooth
