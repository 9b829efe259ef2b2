"""Step 2, under More: lag plots, the extended ACF and the periodogram."""

from typing import Any

import numpy as np
from dash import html

from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits, words
from tsdash.stats.correlogram import correlogram
from tsdash.stats.extended_acf import extended_acf
from tsdash.stats.periodogram import periodogram

from ...analysis.analysis import Analysis
from ...figures.patterns import lag_figure, periodogram_figure
from ...ui.widgets import action, beside, card, headline, marked, muted, panel, plot, table, term
from .identify import prepared_plot

_LAG_PLOTS = 8


def lag_plots(analysis: Analysis) -> html.Div:
    """Scatter plots of the prepared series against its own lags."""
    values, period = analysis.sample.prepared.to_numpy(), analysis.state.differencing.period
    acf = correlogram(analysis.sample.adjusted, max(_LAG_PLOTS, period)).acf
    wanted = [*range(1, _LAG_PLOTS), max(_LAG_PLOTS, period)]
    shown = {lag: acf[lag - 1] for lag in wanted if lag <= len(acf)}
    closest = max(shown, key=lambda lag: np.nan_to_num(abs(shown[lag])))
    sentence = (
        f"Each value against an earlier one. The tie is closest at lag {closest} (r = "
        f"{words.decimals(shown[closest], 2)}); a curved cloud is a pattern that the ACF misses."
    )
    plots = [
        plot(f"Lag {lag}", lag_figure(values, lag), f"lag{lag}", f"r = {words.decimals(r, 2)}")
        for lag, r in shown.items()
    ]
    return panel(headline(sentence), html.Div(plots, className="scatter-grid pictures"))


def extended(analysis: Analysis) -> html.Div:
    """The extended ACF table, and the ARMA orders that it suggests."""
    found = extended_acf(analysis.sample.adjusted)
    head = headline("No triangle of o's stands out: the series may have a season, or long memory.")
    triangle = np.zeros(found.values.shape, bool)
    if found.corner:
        spec = ArimaSpec(*found.corner, differencing=analysis.state.differencing)
        triangle = found.triangle(*found.corner)
        period, marks = spec.differencing.period, found.significant
        seasonal = ""
        if 1 < period <= marks.shape[1] and marks[:, period - 1].mean() > 0.5:
            seasonal = (
                f" The x's down column {period - 1} are lag {period}, so add a seasonal term."
            )
        head = headline(
            f"The triangle of o's has its corner at p = {spec.p}, q = {spec.q}: try "
            f"{spec}.{seasonal}",
            action(f"Fit {spec}", {"model": str(spec), "step": "diagnose"}, "button primary"),
        )

    def grid(texts: Any, marks: np.ndarray, name: str) -> html.Div:
        rows = [(f"p = {p}", *map(marked, row, marks[p])) for p, row in enumerate(texts)]
        return table(["q =", *range(marks.shape[1])], rows, name)

    symbols = grid(np.where(found.significant, "x", "o").tolist(), triangle, "eacf")
    numbers = [[words.decimals(value, 2) for value in row] for row in found.values]
    key = muted("x: beyond two standard errors. Bold: the triangle that the model implies.")
    values = grid(numbers, found.significant, "eacf-values")
    return panel(
        head,
        beside(card(term("Extended ACF"), symbols, key, name="dense"), prepared_plot(analysis)),
        card("Its values", values, name="dense", aside="bold: beyond two standard errors"),
    )


def spectrum(analysis: Analysis) -> html.Div:
    """The periodogram and its strongest cycle."""
    found, state = periodogram(analysis.sample.adjusted), analysis.state
    cycle, buttons = found.cycle, []
    sentence = "No cycle stands out in the periodogram."
    if cycle:
        sentence = f"The strongest cycle repeats every {cycle:.4g} steps."
        if cycle == state.differencing.period:
            sentence += " That is the period already set."
        elif cycle == int(cycle) <= limits.MAX_PERIOD:
            buttons.append(
                action(f"Set the period to {cycle}", {"period": cycle}, "button primary")
            )
        if not (state.fourier or state.differencing.D):
            change: dict[str, object] = {"fourier": 1, "cycle": f"{cycle:.4g}"}
            buttons.append(action("Fit it with Fourier terms", change))
    if state.differencing.D:
        sentence += " The seasonal difference has removed the season: set D to 0 to see it."
    picture = plot(term("Periodogram"), periodogram_figure(found), "periodogram")
    return panel(headline(sentence, *buttons), picture, prepared_plot(analysis))
