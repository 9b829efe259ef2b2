"""Box-Jenkins identification: the models that the correlograms suggest, and why in words."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.base.words import listed
from tsdash.identification.cutoffs import Pattern, Ranked, rank_patterns
from tsdash.model.sample import Sample
from tsdash.stats.correlogram import Correlogram, correlogram
from tsdash.stats.differencing import Differencing
from tsdash.stats.heuristics import FEWEST_FOR_GARCH, decays_slowly, has_mean, season_persists
from tsdash.stats.portmanteau import ljung_box
from tsdash.volatility.garch.spec import GarchSpec

_MOST_SUGGESTIONS = 6
_FAR_BEHIND = 12


class Suggestion(NamedTuple):
    """A model that the correlograms suggest, and the reason."""

    spec: ArimaSpec
    reason: str
    behind: float  # its approximate BIC less the best ARIMA suggestion's; NaN for GARCH


@dataclass(frozen=True)
class CorrelogramReading:
    """What a sample's ACF and PACF show, as a sentence and as suggested models."""

    sentence: str
    # The best first, with whatever further differencing the series turns out to need.
    suggestions: tuple[Suggestion, ...]
    drift: bool = False
    next_differencing: Differencing | None = None  # the first step towards that, if any

    @property
    def spec(self) -> ArimaSpec:
        return self.suggestions[0].spec


def read_correlograms(sample: Sample) -> CorrelogramReading:
    """Suggest models from the ACF and PACF, after any further differencing that they call for."""
    current = sample.differencing
    nobs = int(np.isfinite(sample.adjusted).sum())
    lags = min(max(20, 3 * current.period), nobs - nobs // 3)
    found = correlogram(sample.adjusted, lags)

    seasonal = not current.D and season_persists(found, current.period)
    if current.count < limits.MAX_DIFFERENCES and (seasonal or decays_slowly(found)):
        more = replace(current, D=1) if seasonal else replace(current, d=current.d + 1)
        sentence = (
            f"The ACF peaks at lags {current.period} and {2 * current.period} and hardly fades: "
            "the season repeats, so take a seasonal difference."
            if seasonal
            else "The ACF decays very slowly: the series trends or wanders, so difference it."
        )
        try:
            then = read_correlograms(sample.differenced(more))
        except InputError:
            pass  # differencing would leave too little, so read the series as it is
        else:
            return replace(then, sentence=sentence, next_differencing=more)
    return _read_orders(sample, found)


def _read_orders(sample: Sample, found: Correlogram) -> CorrelogramReading:
    differencing = sample.differencing
    period = differencing.period if differencing.period <= limits.LONG_PERIOD else 1
    ranking = rank_patterns(sample.adjusted, found, period)[:_MOST_SUGGESTIONS]
    suggestions = [
        Suggestion(
            ArimaSpec(*ranked.regular, *ranked.seasonal, differencing=differencing),
            _reason(ranked, differencing.period, is_best=ranked is ranking[0]),
            ranked.score - ranking[0].score,
        )
        for ranked in ranking
        if ranked.score < ranking[0].score + _FAR_BEHIND
    ]
    sentence = suggestions[0].reason
    if not any(suggestions[0].spec.orders) and ljung_box(found)["pvalue"].iloc[-1] < 0.01:
        sentence = "Neither the ACF nor the PACF starts with a clear spike; the rest are scattered."
    sentence += _later_spikes(ranking[0], found, period)
    if differencing.d and found.acf[0] < -0.47:
        sentence += " A first spike near −0.5 or below can mean one difference too many."

    if found.nobs >= FEWEST_FOR_GARCH and not sample.regressors.names and _clusters(sample):
        garch = GarchSpec(differencing=differencing)
        reason = "squared values are strongly correlated: volatility clusters"
        if (np.abs(found.acf[:10]) > max(0.15, 1.5 * found.band)).any():
            reason = f"The {reason}, unless that only echoes the correlation of the values."
            suggestions.append(Suggestion(garch, reason, np.nan))
        else:
            sentence = (
                f"The ACF and the PACF are small at every lag, but the {reason}, "
                "which calls for GARCH."
            )
            suggestions.insert(0, Suggestion(garch, sentence, np.nan))
    drift = differencing.count == 1 and has_mean(found, sample.prepared.to_numpy())
    return CorrelogramReading(sentence, tuple(suggestions), drift)


def _reason(ranked: Ranked, period: int, is_best: bool) -> str:
    parts = [f"The {_describe(ranked.regular, 1)}"] if any(ranked.regular) else []
    if any(ranked.seasonal):
        lead = "at" if parts else "At"
        parts.append(f"{lead} multiples of {period} the {_describe(ranked.seasonal, period)}")
    noise = "Neither the ACF nor the PACF has more than chance spikes, like white noise"
    text = "; ".join(parts) or noise
    return f"{text}." if is_best else f"Or: {text[0].lower()}{text[1:]}."


def _describe(found: Pattern, period: int) -> str:
    if found.p and found.q:
        return "ACF and the PACF both decay without a clear cut-off"
    cut, other = ("PACF", "ACF") if found.p else ("ACF", "PACF")
    return f"{cut} cuts off after lag {max(found) * period} while the {other} decays"


def _later_spikes(ranked: Ranked, found: Correlogram, period: int) -> str:
    """A sentence on any spikes beyond the cut-off, so that the text does not deny the plot."""
    pattern = ranked.regular
    if bool(pattern.p) == bool(pattern.q):
        return ""
    is_later = found.lags > max(pattern)
    for season in range(1, max(ranked.seasonal) + 1):  # a seasonal term echoes the regular ones
        is_later &= np.abs(found.lags - season * period) > max(pattern)
    heights = is_later * np.abs(found.pacf if pattern.p else found.acf) / found.band
    lags = found.lags[heights > 1.3][:3]
    if not len(lags):
        return " The other spikes are slight." * bool((heights > 1).any())
    spikes = "Later spikes, at lags" if len(lags) > 1 else "A later spike, at lag"
    return f" {spikes} {listed(lags.tolist())}, may be chance or call for a larger model."


def correlogram_of_squares(sample: Sample, lags: int) -> Correlogram:
    return correlogram(((sample.adjusted - np.nanmean(sample.adjusted)) / sample.scale) ** 2, lags)


def _clusters(sample: Sample) -> bool:
    return bool(ljung_box(correlogram_of_squares(sample, 10))["pvalue"].iloc[-1] < 0.001)
