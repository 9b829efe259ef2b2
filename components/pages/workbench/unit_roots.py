"""Step 2, under More: whether the series needs differencing."""

from dash import html

from tsdash.base import words
from tsdash.identification.differencing import suggest_differencing
from tsdash.stats.differencing import Differencing
from tsdash.stats.stationarity import TESTS, Stationarity

from ...analysis.analysis import Analysis
from ...ui.widgets import action, beside, card, headline, marked, panel, prose, table, term
from .identify import prepared_plot


def view(analysis: Analysis) -> html.Div:
    state = analysis.state
    # The tests fit their own trend; their null distributions do not hold for a detrended series.
    found = Stationarity.of(analysis.with_settings(trend=0).sample.adjusted, state.differencing)
    plain = analysis.with_settings(
        differencing=Differencing(period=state.differencing.period)
    ).sample
    advice = suggest_differencing(plain)
    d, D = advice.differencing.d, advice.differencing.D
    suggestion = f"d = {d}, D = {D}" if state.differencing.period > 1 else f"d = {d}"
    buttons = []
    if found.is_trend_stationary and not (state.trend or state.differencing.count):
        buttons.append(action("Add a linear trend", {"trend": 1}))
    if advice.differencing != state.differencing:
        buttons.append(action(f"Use {suggestion}", {"d": d, "D": D}, "button primary"))
    tables = [
        card(f"Around a {'line' if trend else 'constant'}", _table(found, trend), name="unit-roots")
        for trend in (False, True)
    ]
    reasons = html.P(f"From the undifferenced series: {' '.join(advice.reasons)}", id="advice")
    return panel(
        headline(found.sentence + " The tests leave your trend in." * bool(state.trend), *buttons),
        beside(*tables),
        card(f"Suggested differencing: {suggestion}", reasons, name="advice"),
        prepared_plot(analysis),
    )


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
