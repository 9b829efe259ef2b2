"""Step 2: the prepared series and its correlograms."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.identification.description import Description
from tsdash.identification.reading import Reading, as_text
from tsdash.identification.verdict import Candidate
from tsdash.model.sample import Sample
from tsdash.model.transform import LOG_RETURN, Transform
from tsdash.stats.bands import BANDS, half_widths
from tsdash.stats.correlogram import Correlogram, correlogram, correlogram_of_squares, default_lags
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.portmanteau import ljung_box
from tsdash.volatility.garch.spec import GarchSpec

from ...analysis.analysis import Analysis, Unfinished
from ...figures.correlogram import correlogram_figure, shared_y_limit
from ...ui.widgets import (
    action,
    beside,
    card,
    headline,
    marked,
    muted,
    panel,
    plot,
    table,
    term,
)
from .events import event_controls, time_plot


def view(analysis: Analysis) -> html.Div:
    """The prepared series, its ACF and PACF, and the suggested next step."""
    found = _correlogram(analysis)
    plots = [prepared_plot(analysis, event_controls(analysis)), *_plots(analysis, found)]
    try:
        head = _headline(analysis, found)
    except Unfinished as unfinished:
        waiting = headline("Fitting small models, to read these correlograms with you.")
        unfinished.so_far = lambda: html.Div([waiting, *plots], className="view identify")
        raise
    return html.Div([head, *plots], className="view identify")


def _headline(analysis: Analysis, found: Correlogram) -> html.Div:
    reading = analysis.reading
    if offer := returns_button(analysis, "button primary"):
        sentence = "The series is positive and wanders like a price, so model its log returns."
        return headline(sentence, *offer, *difference_button(reading, "button"))
    sentence = _sentence(analysis, found) + capped_note(_lags(analysis), len(found.acf))
    if analysis.wants_logs:
        sentence = f"The swings grow with the level, so take logs first. {sentence}"
        return headline(sentence, logs_button("button primary"), *_next_steps(analysis, "button"))
    state, verdict = analysis.state, analysis.reading.verdict
    if state.regressor and not state.transfer:
        delay = action("Look for a delay", {"view": "transfer"})
        return headline(sentence, delay, *_next_steps(analysis))
    if model := verdict.long_memory:
        fit = action(f"Fit {model}", {"model": model, "step": "diagnose"}, "button primary")
        sentence += f" {verdict.memory_finding}"
        return headline(sentence, *_next_steps(analysis, "button")[-1:], fit)
    return headline(sentence, *_next_steps(analysis))


def _sentence(analysis: Analysis, found: Correlogram) -> str:
    state = analysis.state
    bands = half_widths(found, state.bands)
    return analysis.reading.sentence(Description(found, bands, state.differencing.period))


def lag_table(analysis: Analysis) -> html.Div:
    """The ACF, the PACF and the Ljung-Box test at each lag, as a table."""
    found = _correlogram(analysis)
    tests, bands = ljung_box(found), half_widths(found, analysis.state.bands)
    outside = np.abs([found.acf, found.pacf]) > bands
    rows = [
        (
            lag,
            marked(words.decimals(found.acf[lag - 1]), outside[0, lag - 1]),
            marked(words.decimals(found.pacf[lag - 1]), outside[1, lag - 1]),
            f"{statistic:,.2f}",
            words.p_value(pvalue),
        )
        for lag, statistic, _, pvalue in tests.itertuples()
    ]
    pvalue = tests["pvalue"].iloc[-1]
    sentence = (
        f"Of {len(rows)} lags, {outside[0].sum()} are outside the band in the ACF and "
        f"{outside[1].sum()} in the PACF. Together the autocorrelations are "
        f"{'more' if pvalue < SIGNIFICANCE else 'no more'} than chance "
        f"(Ljung-Box {words.p_is(pvalue)})."
    )
    head = ["Lag", term("ACF"), term("PACF"), term("Q"), term("p", "Q p")]
    exact = tests.assign(acf=found.acf, pacf=found.pacf)[["acf", "pacf", "statistic", "pvalue"]]
    numbers = card(
        "By lag",
        table(head, rows, "lags", exact.rename_axis("lag")),
        name="lags",
        aside="bold: outside the band",
    )
    return panel(headline(sentence), beside(numbers, _plots(analysis, found)[0]))


def squares(analysis: Analysis) -> html.Div:
    """The correlograms of the squared series, and the McLeod-Li test."""
    sample = analysis.sample
    found = correlogram_of_squares(sample.adjusted, _lags(analysis))
    pvalue = ljung_box(found)["pvalue"].iloc[-1]
    test = f"(McLeod-Li {words.p_is(pvalue)})"
    head = headline(f"The squares are uncorrelated {test}: there is no hint of GARCH.")
    if pvalue < SIGNIFICANCE and analysis.reading.kept.suspects:
        finding = analysis.reading.kept.variance_finding
        head = headline(f"The squares are correlated {test}. {finding}", *_event_button(analysis))
    elif pvalue < SIGNIFICANCE:
        garch = GarchSpec(differencing=sample.differencing)
        head = headline(
            f"The squares are correlated {test}, a hint of GARCH. Correlated values have "
            "correlated squares too, so check again on a model's residuals.",
            action(f"Fit {garch}", {"model": str(garch), "step": "diagnose"}, "button primary"),
        )
    path = (sample.prepared - sample.prepared.mean()) ** 2
    over_time = time_plot(analysis, "Squared deviations from the mean", path, "square")
    return panel(head, over_time, beside(*_plots(analysis, found, " of the squares")))


def suggestions(analysis: Analysis) -> html.Div:
    """The identification's candidates, ranked, and its reasons."""
    reading = analysis.reading
    rows = [
        (_fit_button(reading, each, "link", ""), words.decimals(each.behind, 1))
        for each in reading.kept.ranked
    ]
    ranked = table(["Model", term("Behind")], rows, "suggestions")
    sentence = f"The best candidate is {reading.best.title}. Click any model to fit it."
    return panel(
        headline(sentence, *_next_steps(analysis)),
        beside(
            card("Candidates", ranked, name="suggestions"),
            card("Why", html.P(reading.kept.reason), name="reasons"),
        ),
        beside(*_plots(analysis, _correlogram(analysis))),
    )


def theory(analysis: Analysis) -> html.Div:
    """The fitted model's ACF and PACF, over the sample's."""
    fit, found = analysis.fit(), _correlogram(analysis)
    implied = fit.correlations(len(found.acf))
    gaps = np.nan_to_num(np.abs(implied["acf"].to_numpy() - found.acf))
    sentence = (
        f"The diamonds are what the fitted {fit.model} implies, and the bars what the sample "
        f"shows. In the ACF they differ most at lag {gaps.argmax() + 1}, by {gaps.max():.2f}."
    )
    check = action("Check the residuals", {"step": "diagnose"}, "button primary")
    note = muted("Sample autocorrelations err together, so a whole stretch can stray by chance.")
    plots = beside(*_plots(analysis, found, implied=implied))
    return panel(headline(sentence, check), plots, note, prepared_plot(analysis))


def prepared_plot(analysis: Analysis, aside: Any = None) -> html.Section:
    """A time plot of the series after its transform and differencing."""
    sample = analysis.sample
    is_changed = sample.differencing.count or sample.transform != Transform()
    label = "transformed" if is_changed else "remainder" if sample.titles else sample.series.name
    title = ", ".join([analysis.title, *preparation(sample)])
    return time_plot(analysis, title, sample.prepared, label, aside)


def _lags(analysis: Analysis) -> int:
    state = analysis.state
    return state.lags or default_lags(analysis.sample.prepared.count(), state.differencing.period)


def _correlogram(analysis: Analysis) -> Correlogram:
    return correlogram(analysis.sample.adjusted, _lags(analysis))


def _plots(
    analysis: Analysis, found: Correlogram, of: str = "", implied: pd.DataFrame | None = None
) -> list[html.Section]:
    kind, period = analysis.state.bands, analysis.state.differencing.period
    bands = half_widths(found, kind)
    models = [None, None] if implied is None else list(implied.to_numpy().T)
    drawn = [found.acf, found.pacf, bands[0], *(part for part in models if part is not None)]
    y_limit = shared_y_limit(bands[1][0], *drawn)
    plots = []
    for name, label, values, band, model in (
        ("ACF", "autocorrelation", found.acf, bands[0], models[0]),
        ("PACF", "partial correlation", found.pacf, bands[1], models[1]),
    ):
        title = BANDS["95" if kind == "bartlett" else kind]
        size = f"band {title} = ±{band[0]:.3f}" if band[0] == band[-1] else "Bartlett's 95 % band"
        aside = term(f"{size}, T = {found.nobs:,}", "band" if kind == "two" else "Bands")
        drawing = correlogram_figure(values, band, label, period, y_limit, model)
        plots.append(plot(term(name + of, name), drawing, name.lower(), aside))
    return plots


def capped_note(wanted: int, shown: int) -> str:
    """A sentence saying that fewer lags are shown than were wanted; empty if all are."""
    if shown >= wanted:
        return ""
    return f" The series is too short for {wanted} lags, so they stop at {shown}."


def preparation(sample: Sample) -> list[str]:
    """A phrase for each step that prepared the series, such as "differenced at lag 12"."""
    differencing, terms = sample.differencing, sample.preparation.terms.titles
    steps = [title for title in sample.titles if title not in terms]
    steps += [f"less {words.listed(terms)}"] if terms else []
    for count, lag in ((differencing.d, 1), (differencing.D, differencing.period)):
        if count:
            twice, at_lag = " twice" * (count - 1), f" at lag {lag}" * (lag > 1)
            steps.append(f"differenced{twice}{at_lag}")
    return steps


def returns_button(analysis: Analysis, kind: str) -> list[html.Button]:
    """A button that takes log returns, in a list that is empty unless the series is prices."""
    if not analysis.has_untouched_prices:
        return []
    return [action("Take log returns", {"transform": LOG_RETURN, "step": "identify"}, kind)]


def logs_button(kind: str) -> html.Button:
    return action("Take logs", {"transform": "log"}, kind)


def difference_button(reading: Reading, kind: str) -> list[html.Button]:
    """A button for the next difference that the series needs, in a list that is empty if none."""
    more = reading.next_differencing
    if not more:
        return []
    if more.D == reading.current.D:
        return [action("Difference it", {"d": more.d}, kind)]
    return [action(f"Difference at lag {more.period}", {"D": more.D}, kind)]


def verdict_button(reading: Reading, kind: str) -> html.Button:
    """A button that sets the differencing that the identification chose."""
    verdict = reading.verdict
    return action(f"Use {as_text(verdict.differencing)}", {"d": verdict.d, "D": verdict.D}, kind)


def _fit_button(
    reading: Reading, candidate: Candidate, kind: str, verb: str = "Fit "
) -> html.Button:
    change = reading.settings_for(candidate) | {"step": "diagnose"}
    return action(f"{verb}{candidate.title}", change, kind)


def _event_button(analysis: Analysis) -> list[html.Button]:
    suspects = list(map(str, analysis.reading.kept.suspects))
    change: dict[str, object] = {"events": [*analysis.state.events, *suspects]}
    return [action(f"Add {words.counted(len(suspects), 'event')}", change)] if suspects else []


def _next_steps(analysis: Analysis, kind: str = "button primary") -> list[html.Button]:
    """The step towards the verdict, if any is left; then its model, and that of a close rival."""
    reading = analysis.reading
    kept, steps = reading.kept, difference_button(reading, kind)
    if not steps and kept.fourier:
        steps = [action("Use Fourier terms", {"fourier": kept.fourier}, kind)]
    elif not steps and kept.form.has_trend:
        steps = [action("Add a linear trend", {"trend": 1}, kind)]
    elif not steps and reading.is_overdifferenced:
        steps = [verdict_button(reading, kind)]
    best = _fit_button(reading, reading.best, "button" if steps else kind)
    other = kept.rival if kept is reading.verdict else reading.verdict.arima[0]
    is_open = (
        reading.verdict.rival and not reading.is_overdifferenced and kept.D == reading.current.D
    )
    rival = [_fit_button(reading, other, "button")] if other and is_open else []
    return [*steps, *rival, *([] if steps else _event_button(analysis)), best]
