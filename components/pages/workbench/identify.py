"""Step 2: the prepared series and its correlograms."""

import numpy as np
import pandas as pd
from dash import html

from tsdash.base import limits, words
from tsdash.identification.suggestions import CorrelogramReading, correlogram_of_squares
from tsdash.model.sample import Sample
from tsdash.model.spec import Spec
from tsdash.model.transform import LOG_RETURN
from tsdash.stats.bands import BANDS, half_widths
from tsdash.stats.correlogram import Correlogram, correlogram, default_lags
from tsdash.stats.hypotheses import SIGNIFICANCE
from tsdash.stats.portmanteau import ljung_box
from tsdash.volatility.garch.spec import GarchSpec

from ...analysis.analysis import Analysis
from ...figures.correlogram import correlogram_figure, shared_y_limit
from ...figures.series import series_figure
from ...ui.widgets import (
    action,
    beside,
    card,
    headline,
    marked,
    muted,
    panel,
    plot,
    prose,
    table,
    term,
)


def view(analysis: Analysis) -> html.Div:
    """The prepared series, its ACF and PACF, and the suggested next step."""
    sample, found = analysis.sample, _correlogram(analysis)
    sentence = analysis.reading.sentence + capped_note(_lags(analysis), len(found.acf))
    buttons = _next_steps(analysis.reading, sample)
    if offer := returns_button(analysis, "button primary"):
        sentence = "The series is positive and wanders like a price, so model its log returns."
        buttons = [*offer, *difference_button(analysis.reading, sample, "button")]
    elif analysis.wants_logs:
        sentence = f"The swings grow with the level, so take logs first. {sentence}"
        buttons = [logs_button("button primary"), *_next_steps(analysis.reading, sample, "button")]
    return html.Div(
        [
            headline(sentence, *buttons),
            prepared_plot(analysis),
            *_plots(analysis, found),
        ],
        className="view identify",
    )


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
    found = correlogram_of_squares(sample, _lags(analysis))
    pvalue = ljung_box(found)["pvalue"].iloc[-1]
    test = f"(McLeod-Li {words.p_is(pvalue)})"
    head = headline(f"The squares are uncorrelated {test}: there is no hint of GARCH.")
    if pvalue < SIGNIFICANCE:
        garch = GarchSpec(differencing=sample.differencing)
        head = headline(
            f"The squares are correlated {test}, a hint of GARCH. Correlated values have "
            "correlated squares too, so check again on a model's residuals.",
            action(f"Fit {garch}", {"model": str(garch), "step": "diagnose"}, "button primary"),
        )
    path = series_figure((sample.prepared - sample.prepared.mean()) ** 2, "square")
    over_time = plot("Squared deviations from the mean", path, "series")
    return panel(head, over_time, beside(*_plots(analysis, found, " of the squares")))


def suggestions(analysis: Analysis) -> html.Div:
    """The models that the correlograms suggest, ranked."""
    reading = analysis.reading
    rows = [
        (
            action(str(found.spec), _change_to_fit(found.spec, reading), "link"),
            words.decimals(found.behind, 1),
            prose(found.reason),
        )
        for found in reading.suggestions
    ]
    sentence = f"The correlograms read best as {reading.spec}. Click any model to fit it."
    if reading.next_differencing:
        sentence = f"{reading.sentence} After that, they read best as {reading.spec}."
    ranked = table(["Model", term("Behind"), prose("The reading behind it")], rows, "suggestions")
    return panel(
        headline(sentence, *_next_steps(reading, analysis.sample)),
        card("Ranked suggestions", ranked, name="suggestions"),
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


def prepared_plot(analysis: Analysis) -> html.Section:
    """A time plot of the series after its transform and differencing."""
    sample = analysis.sample
    label = "transformed" if preparation(sample) else sample.series.name
    title = ", ".join([analysis.title, *preparation(sample)])
    return plot(title, series_figure(sample.prepared, label), "series")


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


def difference_button(reading: CorrelogramReading, sample: Sample, kind: str) -> list[html.Button]:
    """Buttons for the next difference that the correlograms suggest; none if they suggest none."""
    more = reading.next_differencing
    if not more:
        return []
    if more.D == sample.differencing.D:
        return [action("Difference it", {"d": more.d}, kind)]
    buttons = [action(f"Difference at lag {more.period}", {"D": more.D}, kind)]
    if more.period > limits.LONG_PERIOD and not sample.preparation.terms.fourier:
        buttons.append(action("Use Fourier terms", {"fourier": 3}))
    return buttons


def _change_to_fit(spec: Spec, reading: CorrelogramReading) -> dict[str, object]:
    drift = {"constant": "estimate"} if reading.drift else {}
    return {"model": str(spec), "step": "diagnose", **drift}


def _next_steps(
    reading: CorrelogramReading, sample: Sample, kind: str = "button primary"
) -> list[html.Button]:
    change = _change_to_fit(reading.spec, reading)
    text = f"Fit {reading.spec}{' with drift' if reading.drift else ''}"
    if reading.next_differencing:
        return [*difference_button(reading, sample, kind), action(text, change)]
    return [action(text, change, kind)]
