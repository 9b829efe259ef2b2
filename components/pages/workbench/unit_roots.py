"""Step 2, under More: whether the series needs differencing."""

from dash import html

from tsdash.base import words
from tsdash.identification.reading import Reading, as_text
from tsdash.stats.stationarity import TESTS, Stationarity

from ...analysis.analysis import Analysis
from ...ui.widgets import action, beside, card, headline, marked, panel, prose, table, term
from .identify import prepared_plot, verdict_button


def view(analysis: Analysis) -> html.Div:
    state = analysis.state
    # The tests fit their own trend; their null distributions do not hold for a detrended series.
    found = Stationarity.of(analysis.with_settings(trend=0).sample.adjusted, state.differencing)
    reading = analysis.reading
    verdict, buttons = reading.verdict, []
    if verdict.form.has_trend:
        buttons.append(action("Add a linear trend", {"d": 0, "D": 0, "trend": 1}, "button primary"))
    elif verdict.differencing != state.differencing:
        buttons.append(verdict_button(reading, "button primary"))
    tables = [
        card(f"Around a {'line' if trend else 'constant'}", _table(found, trend), name="unit-roots")
        for trend in (False, True)
    ]
    reasons = html.P(f"From the undifferenced series: {' '.join(verdict.decisions)}", id="advice")
    return panel(
        headline(
            _sentence(reading, found) + " The tests leave your trend in." * bool(state.trend),
            *buttons,
        ),
        beside(*tables),
        card("How the evidence was weighed", reasons, name="advice"),
        prepared_plot(analysis),
    )


def _sentence(reading: Reading, found: Stationarity) -> str:
    """The verdict, and then what the tests say of the series as it stands."""
    verdict, current = reading.verdict, reading.current
    sentence = (
        f"The verdict is {as_text(verdict.differencing)}{', with a trend' * verdict.form.has_trend}"
    )
    sentence += (
        f", though the data cannot rule out d = {verdict.rival.form.d}." if verdict.rival else "."
    )
    sentence += f" {'After the differences in use: ' * bool(current.count)}{found.sentence}"
    is_contrary = found.finds_unit_root is (current.d >= verdict.d) and not verdict.trend
    if found.is_trend_stationary:
        is_contrary = current.d < verdict.d
    outweighed = " The fits, which allow for MA terms and roots near 1, outweigh the tests."
    return sentence + outweighed * (is_contrary and current.D == verdict.D)


def _table(found: Stationarity, trend: bool) -> html.Div:
    rows = []
    for name in TESTS:
        outcome, rejects = found.outcomes[name, trend], found.rejects(name, trend)
        rows.append(
            (
                term(name),
                prose("stationary" if name == "KPSS" else "unit root"),
                f"{outcome.statistic:.4f}",
                outcome.lags,
                words.p_value(outcome.pvalue),
                marked("rejected") if rejects else "stands",
            )
        )
    head = ["Test", prose(term("Null")), "Statistic", "Lags", term("p", "null p"), "At 5 %"]
    return table(head, rows, "with-trend" if trend else "with-constant")
