"""The residual checks, in words."""

from dataclasses import dataclass

import numpy as np

from tsdash.diagnose.checks import ResidualChecks
from tsdash.diagnose.normality import skewness_and_kurtosis
from tsdash.fitted import Fit
from tsdash.words import p_value

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Verdict:
    sentence: str
    mean_is_adequate: bool
    needs_garch: bool


def verdict(fit: Fit, checks: ResidualChecks) -> Verdict:
    correlation, clustering, normality = checks.table()["pvalue"]
    is_garch = fit.spec.variance is not None
    subject = f"The {'standardised ' if is_garch else ''}residuals of {fit.model}"
    if np.isnan(correlation):
        parts = [f"{subject} cannot be tested for correlation on so few lags."]
    elif correlation < SIGNIFICANCE:
        lag = int(np.nanargmax(np.abs(checks.of_levels.acf))) + 1
        parts = [
            f"{subject} are still correlated, most at lag {lag} (Ljung-Box {_p(correlation)}): "
            f"{'its constant mean' if is_garch else 'the model'} misses some of the pattern."
        ]
    else:
        parts = [f"{subject} pass as white noise (Ljung-Box {_p(correlation)})."]

    if clustering < SIGNIFICANCE:
        parts.append(
            f"Large ones {'still ' if is_garch else ''}come in clusters "
            f"(McLeod-Li {_p(clustering)}), so their variance changes over time."
        )
    if normality < SIGNIFICANCE:
        skewness, kurtosis = skewness_and_kurtosis(checks.observed)
        tails = "heavy-tailed" if kurtosis > 3 else "light-tailed"
        shape = "skewed" if skewness**2 > (kurtosis - 3) ** 2 / 4 else tails
        parts.append(
            f"They are {shape} (Jarque-Bera {_p(normality)}), so forecast limits are approximate."
        )
    if clustering >= SIGNIFICANCE and normality >= SIGNIFICANCE:
        parts.append("There is no sign of a changing variance, and they look normal.")
    return Verdict(
        " ".join(parts),
        mean_is_adequate=correlation >= SIGNIFICANCE,
        needs_garch=clustering < SIGNIFICANCE and not is_garch,
    )


def _p(value: float) -> str:
    text = p_value(value)
    return f"p {text}" if text.startswith("<") else f"p = {text}"
