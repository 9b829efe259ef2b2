"""The residual checks, in words."""

import numpy as np

from tsdash.base.words import listed, p_is
from tsdash.data.calendar import time_phrase
from tsdash.identification.clustering import events_behind_clustering
from tsdash.model.checks import MAIN_TESTS, ResidualChecks
from tsdash.model.fit import Fit
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.normality import skewness_and_kurtosis

_NAMED_OUTLIERS = 3
_SLIGHT = 0.06  # a correlation that only a long series can tell from zero


def mean_is_adequate(checks: ResidualChecks) -> bool:
    """Whether the residuals pass Ljung-Box's test, or fail it by too little to matter."""
    return bool(checks.ljung_box["pvalue"].iloc[-1] >= SIGNIFICANCE) or _is_slight(checks)


def _is_slight(checks: ResidualChecks) -> bool:
    return bool((np.abs(checks.residual_correlogram.acf) < _SLIGHT).all())


def verdict(fit: Fit, checks: ResidualChecks) -> str:
    """Summarise a fit's residual checks in a few sentences."""
    correlation, clustering, normality = checks.table(MAIN_TESTS)["pvalue"]
    has_variance = fit.spec.forecasts_variance
    subject = f"The {'standardised ' if has_variance else ''}residuals of {fit.model}"
    if np.isnan(correlation):
        parts = [f"{subject} cannot be tested for correlation on so few lags."]
    elif correlation < SIGNIFICANCE and _is_slight(checks):
        parts = [
            f"{subject} are detectably correlated (Ljung-Box {p_is(correlation)}), but by under "
            f"{_SLIGHT} at every lag, which hardly matters for forecasts."
        ]
    elif correlation < SIGNIFICANCE:
        lag = int(np.nanargmax(np.abs(checks.residual_correlogram.acf))) + 1
        parts = [
            f"{subject} are still correlated, most at lag {lag} (Ljung-Box {p_is(correlation)}): "
            f"{'its mean' if has_variance else 'the model'} misses some of the pattern."
        ]
    else:
        parts = [f"{subject} pass as white noise (Ljung-Box {p_is(correlation)})."]

    events = events_behind_clustering(fit) if clustering < SIGNIFICANCE else ()
    if events:
        parts.append(
            f"What looks like a changing variance (McLeod-Li {p_is(clustering)}) is "
            f"{listed(event.phrase for event in events)}."
        )
    elif clustering < SIGNIFICANCE:
        parts.append(
            f"Large ones {'still ' if has_variance else ''}come in clusters "
            f"(McLeod-Li {p_is(clustering)}), so their variance changes over time."
        )
    if has_variance and checks.bias_tests[3][2] < SIGNIFICANCE:
        parts.append(
            "Falls and rises move the variance differently "
            f"(Engle-Ng {p_is(checks.bias_tests[3][2])})."
        )
    distribution = checks.distribution.title
    for_errors = "" if distribution == "normal" else f" for a {distribution}"
    if normality < SIGNIFICANCE:
        skewness, kurtosis = skewness_and_kurtosis(checks.scores)
        tails = "heavy-tailed" if kurtosis > 3 else "light-tailed"
        shape = "skewed" if skewness**2 > (kurtosis - 3) ** 2 / 4 else tails
        parts.append(
            f"They are {shape}{for_errors} (Jarque-Bera {p_is(normality)}), so forecast limits are "
            "approximate."
        )
    if clustering >= SIGNIFICANCE and normality >= SIGNIFICANCE:
        left = (
            "No clustering is left" if has_variance else "There is no sign of a changing variance"
        )
        shape = distribution if distribution == "normal" else f"like a {distribution}"
        parts.append(f"{left}, and they look {shape}.")
    outliers = checks.outliers
    if len(outliers) and not events:
        named = listed(
            f"{time_phrase(at)} ({z:+.1f} sd)" for at, z in outliers.iloc[:_NAMED_OUTLIERS].items()
        )
        lead = "The outliers are" if len(outliers) > 1 else "The one outlier is"
        if len(outliers) > _NAMED_OUTLIERS:
            lead = f"The largest of {len(outliers)} outliers are"
        parts.append(f"{lead} at {named}.")
    return " ".join(parts)
