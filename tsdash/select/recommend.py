"""Which of several fits of the same observations to recommend, and why."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter

from tsdash.model.fit import Fit
from tsdash.model.flags import TOO_LITTLE_DATA
from tsdash.stats.criteria import NEAR_TIE

# A lead that maxima on the boundary seldom gain by chance.
DECISIVE = 10.0
SHADE_LIMITS = (NEAR_TIE, 6, DECISIVE)  # where a grid's cells grow paler


@dataclass(frozen=True)
class Recommendation:
    """The recommended fit, and the reason for it."""

    fit: Fit
    reason: str
    leader: Fit  # the lowest of those that could be picked


def contenders(fits: Sequence[Fit]) -> list[Fit]:
    """The fits that have enough data to be chosen; if there are none, the smallest."""
    enough = [fit for fit in fits if all(flag.kind != TOO_LITTLE_DATA for flag in fit.raised_flags)]
    return enough or [min(fits, key=lambda fit: fit.nparams)]


def winner(fits: Sequence[Fit], criterion: str) -> Fit:
    """The contender with the lowest criterion, whether or not it is flagged."""
    return min(contenders(fits), key=lambda fit: getattr(fit, criterion))


def recommend(
    fits: Sequence[Fit], criterion: str, title: Callable[[Fit], str] = attrgetter("model")
) -> Recommendation:
    """Recommend the smallest unflagged model within NEAR_TIE of the lowest unflagged one.

    A flagged model takes part only if it leads every unflagged one by more than DECISIVE, and by
    BIC as well: in long, heavy-tailed series chance alone can give a large lead in AIC.
    """
    name = criterion.upper()

    def score(fit: Fit) -> float:
        return float(getattr(fit, criterion))

    def faults(fit: Fit) -> str:
        return ", ".join(dict.fromkeys(flag.kind for flag in fit.raised_flags if not flag.harmless))

    candidates = contenders(fits)
    lowest = min(candidates, key=score)
    sound = [fit for fit in candidates if not faults(fit)]
    sound_score = min(map(score, sound), default=math.inf)
    sound_bic = min((fit.bic for fit in sound), default=math.inf)
    decisive = [
        fit for fit in candidates if min(sound_score - score(fit), sound_bic - fit.bic) > DECISIVE
    ]
    pool = decisive or sound
    leader = min(pool, key=score)
    tied = [fit for fit in pool if score(fit) <= score(leader) + NEAR_TIE]
    best = min(tied, key=lambda fit: (fit.nparams, score(fit)))

    among = "" if leader is lowest else " of the unflagged models"
    if any(flag.kind == TOO_LITTLE_DATA for flag in best.raised_flags):
        return Recommendation(
            best, f"There is too little data for any of these; {title(best)} is the smallest.", best
        )
    if not sound:
        return Recommendation(
            best, f"Every model is flagged; {title(best)} is the best of them.", leader
        )
    if best is leader:
        reason = f"{title(best)} has the lowest {name}{among}."
    else:
        reason = (
            f"{title(best)} is the pick: it has fewer terms than {title(leader)}, which has the "
            f"lowest {name}{among}, and is only {score(best) - score(leader):.1f} behind."
        )
    if faults(best):
        lead = sound_score - score(best)
        reason += f" It is flagged ({faults(best)}) but leads every unflagged model by {lead:.0f}."
    elif leader is not lowest:
        lead = score(leader) - score(lowest)
        reason += f" {title(lowest)} is {lead:.1f} lower, but flagged ({faults(lowest)})."
    return Recommendation(best, reason, leader)


def across_families(arima: Recommendation, garch: Recommendation, criterion: str) -> Recommendation:
    """Choose between the ARIMA and GARCH picks. GARCH, with no ARMA mean, must lead decisively."""
    lead = getattr(arima.fit, criterion) - getattr(garch.fit, criterion)
    if lead <= DECISIVE or arima.fit.nobs != garch.fit.nobs:
        return arima
    return Recommendation(
        garch.fit,
        f"{garch.fit.model} is {lead:,.0f} lower in {criterion.upper()} than {arima.fit.model}, "
        "the pick of the ARIMA grid: the changing variance matters more than the mean.",
        garch.leader,
    )
