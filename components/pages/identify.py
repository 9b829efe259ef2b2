"""Step 2: the prepared series and its correlograms."""

from dash import html

from tsdash.identify.correlogram import correlogram, default_lags
from tsdash.identify.reading import Reading
from tsdash.sample import Sample

from ..analysis import Analysis
from ..figures.correlogram import correlogram_figure, shared_reach
from ..figures.series import series_figure
from ..widgets import action, headline, plot, term


def view(analysis: Analysis) -> html.Div:
    sample, period = analysis.sample, analysis.state.differencing.period
    wanted = analysis.state.lags or default_lags(sample.prepared.count(), period)
    found = correlogram(sample.differences, wanted)
    reach = shared_reach(found.band, found.acf, found.pacf)
    sentence = analysis.reading.sentence + capped_note(wanted, len(found.acf))

    band = term(f"band ±2/√T = ±{found.band:.3f}, T = {found.nobs:,}", "band")
    correlograms = [
        plot(
            term(name),
            correlogram_figure(values, found.band, label, period, reach),
            name.lower(),
            band,
        )
        for name, label, values in (
            ("ACF", "autocorrelation", found.acf),
            ("PACF", "partial autocorrelation", found.pacf),
        )
    ]
    title = ", ".join([analysis.source.title, *preparation(sample)])
    label = f"{sample.series.name}{' (transformed)' if preparation(sample) else ''}"
    return html.Div(
        [
            headline(sentence, *_next_steps(analysis.reading, sample)),
            plot(title, series_figure(sample.prepared, label), "series"),
            *correlograms,
        ],
        className="view identify",
    )


def capped_note(wanted: int, shown: int) -> str:
    if shown >= wanted:
        return ""
    return f" The series is too short for {wanted} lags, so they stop at {shown}."


def preparation(sample: Sample) -> list[str]:
    """What was done to the series, step by step."""
    differencing = sample.differencing
    steps = [] if sample.transform.power is None else [sample.transform.title]
    for count, lag in ((differencing.d, 1), (differencing.D, differencing.period)):
        if count:
            twice, at_lag = " twice" * (count - 1), f" at lag {lag}" * (lag > 1)
            steps.append(f"differenced{twice}{at_lag}")
    return steps


def difference_button(reading: Reading, sample: Sample, kind: str) -> list[html.Button]:
    more = reading.next_differencing
    if not more:
        return []
    text = (
        "Difference it" if more.D == sample.differencing.D else f"Difference at lag {more.period}"
    )
    return [action(text, {"d": more.d, "D": more.D}, kind)]


def _next_steps(reading: Reading, sample: Sample) -> list[html.Button]:
    change: dict[str, object] = {"model": str(reading.spec), "step": "diagnose"}
    if reading.drift:
        change["constant"] = "estimate"
    text = f"Fit {reading.spec}{' with drift' if reading.drift else ''}"
    if reading.next_differencing:
        return [*difference_button(reading, sample, "button primary"), action(text, change)]
    return [action(text, change, "button primary")]
