"""Step 4, under More: the properties of a variance model, and its MCMC diagnostics."""

import math
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from tsdash.base import limits, words
from tsdash.base.errors import InputError
from tsdash.model.flags import FEWEST_EFFECTIVE
from tsdash.volatility.fit import VolatilityFit, as_volatility_fit

from ...analysis.analysis import Analysis
from ...figures.volatility import news_impact_figure, paths_figure, posterior_figure, trace_figure
from ...ui.widgets import action, beside, card, headline, muted, panel, plot, prose, table, term

_PROPERTIES = {
    "half_life": "Half-life",
    "long_run_variance": "Long-run variance",
    "kurtosis": "Implied kurtosis",
}


def view(analysis: Analysis) -> html.Div:
    """The conditional volatility, the model's implied properties and its news impact curve."""
    fit = as_volatility_fit(analysis.fit())
    sizes = fit.sample.prepared.abs().rename("absolute return")
    paths, band = {"given the past": fit.volatility}, fit.volatility_band()
    if band is not None:
        paths = {"median, given the whole series": band["median"]}
    path = paths_figure(paths, "standard deviation", sizes, band)
    rows: list[Any] = [(term("Persistence"), f"{fit.persistence:.4f}", "")]
    for name, (value, reason) in fit.properties.items():
        rows.append(
            (term(_PROPERTIES[name]), words.number(value), prose(reason and f"none: {reason}"))
        )
    facts = card(
        f"What {fit.model} implies", table(["", "Value", ""], rows, "implied"), name="implied"
    )
    risk = action("Value at Risk", {"step": "forecast", "view": "risk"}, "button primary")
    return panel(
        headline(_sentence(fit), risk),
        plot(term("Conditional volatility", "volatility"), path, "volatility"),
        beside(facts, _news_impact(analysis, fit)),
    )


def _sentence(fit: VolatilityFit) -> str:
    sentence = f"Volatility was last {words.number(fit.volatility.dropna().iloc[-1], 3)}"
    if math.isnan(fit.long_run_variance):
        reason = fit.properties["long_run_variance"].reason
        sentence += f", and has no long-run level: {reason}."
    else:
        sentence += f", against {words.number(fit.long_run_variance**0.5, 3)} in the long run."
    if not math.isnan(fit.half_life):
        sentence += f" Half of a shock to it is gone after {words.number(fit.half_life, 2)} steps."
    return sentence


def _news_impact(analysis: Analysis, fit: VolatilityFit) -> html.Section:
    fits = [fit]
    for entry in analysis.state.shortlist:
        with suppress(InputError):  # Compare says what is wrong with it
            kept = analysis.of_entry(entry)
            if kept.recipe.spec.has_news_impact and kept.sample.has_same_values_as(fit.sample):
                fits.append(as_volatility_fit(kept.fit()))
    shocks = np.linspace(-4, 4, 81) * fit.sigma2**0.5
    curves: dict[str, pd.Series] = {
        each.model: each.news_impact_curve(shocks) for each in fits if each.spec.has_news_impact
    }
    if not curves:
        note = muted(
            "SV has none, since its variance has shocks of its own. Keep a GARCH model to see one."
        )
        return card(term("News impact"), note, name="news")
    drawing = news_impact_figure(curves, "today's shock", "tomorrow's variance")
    return plot(term("News impact"), drawing, "news", "with the shortlist's GARCH-type models")


def chain(analysis: Analysis) -> html.Div:
    """The trace plot, effective sample size and posterior of each parameter."""
    fit = analysis.fit()
    if not fit.posterior:
        raise InputError("Only SV fitted by MCMC has a chain to show: choose that model.", "sv")
    (draws, sizes), intervals = fit.posterior, fit.intervals()
    enough = sizes.min() >= FEWEST_EFFECTIVE
    sentence = (
        f"The {len(draws):,} draws are worth at least {sizes.min():,.0f} independent "
        "ones, which is "
        f"{'enough' if enough else 'too few'} for the posterior means. A good trace is a flat band."
    )
    more = min(4 * len(draws), limits.MAX_DRAWS)
    buttons = [] if enough else [action(f"Take {more:,} draws", {"draws": more}, "button primary")]
    traces = [
        plot(
            f"Trace of {name}",
            trace_figure(draws[name]),
            f"trace-{name}",
            term(f"effective size {sizes[name]:,.0f}", "Effective size"),
        )
        for name in draws
    ]
    posteriors = [
        plot(
            f"Posterior of {name}",
            posterior_figure(draws[name]),
            f"posterior-{name}",
            f"95 %: {words.number(low)} to {words.number(high)}",
        )
        for name, low, high in intervals.itertuples()
    ]
    return panel(headline(sentence, *buttons), beside(*traces), beside(*posteriors))
