"""What the correlograms say, in words, and the model that they suggest."""

from dataclasses import dataclass, replace

import numpy as np

from tsdash import limits
from tsdash.diagnose.portmanteau import ljung_box
from tsdash.errors import InputError
from tsdash.identify.correlogram import Correlogram, correlogram
from tsdash.identify.cutoffs import Pattern, find_patterns
from tsdash.identify.signs import decays_slowly, has_mean, season_persists
from tsdash.sample import Sample, prepare
from tsdash.spec import Differencing, Garch, Spec

_FEWEST_FOR_GARCH = 100


@dataclass(frozen=True)
class Reading:
    sentence: str
    spec: Spec  # with whatever further differencing the series turns out to need
    drift: bool = False
    next_differencing: Differencing | None = None  # the first step towards that, if any


def read_correlograms(sample: Sample) -> Reading:
    now = sample.differencing
    nobs = int(np.isfinite(sample.differences).sum())
    lags = min(max(20, 3 * now.period), nobs - nobs // 3)
    found = correlogram(sample.differences, lags)

    seasonal = not now.D and season_persists(found, now.period)
    if now.count < limits.MAX_DIFFERENCES and (seasonal or decays_slowly(found)):
        more = replace(now, D=1) if seasonal else replace(now, d=now.d + 1)
        sentence = (
            f"The ACF peaks at lags {now.period} and {2 * now.period} and hardly fades: the "
            "season repeats, so take a seasonal difference."
            if seasonal
            else "The ACF decays very slowly: the series trends or wanders, so difference it."
        )
        try:
            then = read_correlograms(prepare(sample.series, sample.transform, more))
        except InputError:
            pass  # differencing would leave too little, so read the series as it is
        else:
            return replace(then, sentence=sentence, next_differencing=more)
    return _read_orders(sample, found)


def _read_orders(sample: Sample, found: Correlogram) -> Reading:
    differencing = sample.differencing
    period = differencing.period
    regular, seasonal = find_patterns(sample.differences, found, period)
    spec = Spec(*regular, *seasonal, differencing)
    drift = differencing.count == 1 and has_mean(found, sample.differences)

    parts = [f"The {_describe(regular, 1)}"] if any(regular) else []
    if any(seasonal):
        lead = "at" if parts else "At"
        parts.append(f"{lead} multiples of {period} the {_describe(seasonal, period)}")
    if parts:
        sentence = f"{'; '.join(parts)}."
    elif ljung_box(found)["pvalue"].iloc[-1] < 0.01:
        sentence = "Neither the ACF nor the PACF starts with a clear spike; the rest are scattered."
    else:
        sentence = "Neither the ACF nor the PACF has more than chance spikes, like white noise."

    if _only_squares_correlate(sample, found):
        sentence = (
            "The ACF and the PACF are close to zero at every lag, but the squared values are "
            "strongly correlated: volatility clusters, which calls for GARCH."
        )
        spec = Spec(differencing=differencing, variance=Garch(1, 1))
    elif differencing.d and found.acf[0] < -0.47:
        sentence += " A first spike near −0.5 or below can mean one difference too many."
    return Reading(sentence, spec, drift)


def _describe(found: Pattern, period: int) -> str:
    if found.p and found.q:
        return "ACF and the PACF both decay without a clear cut-off"
    cut, other = ("PACF", "ACF") if found.p else ("ACF", "PACF")
    return f"{cut} cuts off after lag {max(found) * period} while the {other} decays"


def _only_squares_correlate(sample: Sample, found: Correlogram) -> bool:
    if (
        found.nobs < _FEWEST_FOR_GARCH
        or (np.abs(found.acf[:10]) > max(0.15, 1.5 * found.band)).any()
    ):
        return False
    squares = correlogram((sample.differences - np.nanmean(sample.differences)) ** 2, 10)
    return bool(ljung_box(squares)["pvalue"].iloc[-1] < 0.001)
