"""Steps 1 to 3 for a VAR: the series, how they lead each other, and the order."""

from dataclasses import replace
from typing import Any

import pandas as pd
from dash import html

from tsdash.base import limits, words
from tsdash.data.calendar import describe
from tsdash.model.transform import Transform
from tsdash.stats.criteria import CRITERIA
from tsdash.var.cross_correlation import CrossCorrelogram
from tsdash.var.integration import IntegrationTests
from tsdash.var.seasons import seasonal_series
from tsdash.var.system import ColumnTransform

from ...analysis.analysis import Analysis
from ...figures.matrix import cross_correlogram_figure
from ...figures.process import curves_figure
from ...figures.series import series_figure
from ...figures.template import axis
from ...state.var import treat_text
from ...ui.widgets import (
    action,
    beside,
    card,
    headline,
    marked,
    menu,
    panel,
    plot,
    stack,
    table,
    term,
    tiles,
)
from .. import file_cards
from . import cointegration
from .results import VarAnalysis


def data(analysis: Analysis) -> html.Div:
    """Time plots of each series, before and after its transform and differencing."""
    var = VarAnalysis(analysis)
    system = var.system
    calendar = describe(system.history.iloc[:, 0].where(system.history.notna().all(axis="columns")))
    sentence = " ".join([f"{words.listed(system.names)}, together: {calendar}.", *system.notes])
    onward = action("Read the cross-correlograms", {"step": "identify"}, "button primary")
    plots = [
        plot(name, series_figure(system.history[name], name), f"series-{at}")
        for at, name in enumerate(system.names)
    ]
    if any(each != ColumnTransform() for each in var.chosen.values()):
        plots += [
            plot(f"{name}: {each.title}", series_figure(system.frame[name], name), f"treated-{at}")
            for at, (name, each) in enumerate(var.chosen.items())
        ]
    below = [] if analysis.source.example else [beside(*file_cards.file_cards(analysis))]
    return panel(headline(sentence, onward), tiles(*plots), *below)


def identify(analysis: Analysis) -> html.Div:
    """The cross-correlograms, unit-root tests and cointegration test."""
    var = VarAnalysis(analysis)
    found = CrossCorrelogram.of(var.system, analysis.state.lags)
    integration = var.integration
    if warning := integration.warning:
        repairs = cointegration.vecm_button(integration)
        repairs[:0] = _difference_buttons(var, integration.integrated, not repairs)
    else:
        warning, repairs = season_advice(var, var.system.frame)
    onward = "button" if warning else "button primary"
    buttons = [action("Compare lag orders", {"step": "compare"}, onward), *repairs]
    matrix = plot(
        term("Cross-correlograms"),
        cross_correlogram_figure(found),
        "cross",
        "right of 0, the column's series leads; band ±2/√T",
    )
    cards = [_unit_roots(integration), *cointegration.test_cards(integration), *notes_card(var)]
    if warning:
        cards.append(card("Leads", html.P(found.sentence), name="leads"))
    return html.Div(
        [
            headline(warning or found.sentence, *buttons, tone="warning" * bool(warning)),
            matrix,
            stack(*cards),
        ],
        className="view with-matrix",
    )


def season_advice(var: VarAnalysis, frame: pd.DataFrame) -> tuple[str, list[html.Button]]:
    """A warning and repair buttons if `frame` has unmodelled seasonality; else both are empty.

    `frame` holds the series or the residuals.
    """
    names, period = seasonal_series(var.system, frame), var.options.period
    if not names:
        return "", []
    sentence = (
        f"There is a season of {period} steps in {words.listed(names)}, which a few lags cannot "
        "carry into a forecast."
    )
    if period > limits.LONG_PERIOD:
        return sentence, [action("Add Fourier terms", {"fourier": 3}, "button primary")]
    treat = [replace(each, D=1) if name in names else each for name, each in var.chosen.items()]
    return sentence, [
        action(f"Difference at lag {period}", {"treat": treat_text(treat)}),
        action("Add seasonal dummies", {"dummies": 1}, "button primary"),
    ]


def notes_card(var: VarAnalysis) -> list[html.Section]:
    """A card that says what the fit left out, in a list that is empty if nothing was."""
    return [card("Left out", *map(html.P, var.notes), name="notes")] if var.notes else []


def _difference_buttons(var: VarAnalysis, integrated: list[str], leads: bool) -> list[html.Button]:
    """Buttons that difference the `integrated` series, without logs and with them.

    Logs are offered for positive series whose maximum is over twice their minimum.
    """
    history, plain, logged = var.system.history, dict(var.chosen), dict(var.chosen)
    for name in integrated:
        own = plain[name] = logged[name] = replace(plain[name], d=min(plain[name].d + 1, 2))
        if own.transform == Transform() and 0 < 2 * history[name].min() < history[name].max():
            logged[name] = replace(own, transform=Transform(0.0))
    offers = {"Take differences": plain} | (
        {"Take log differences": logged} if logged != plain else {}
    )
    return [
        action(
            text,
            {"treat": treat_text(list(each.values()))},
            "button primary" if leads and each == logged else "button",
        )
        for text, each in offers.items()
    ]


def _unit_roots(found: IntegrationTests) -> html.Section:
    rows = [
        (name, words.p_value(adf), words.p_value(kpss), marked(verdict, verdict == "unit root"))
        for name, adf, kpss, verdict in found.table.itertuples()
    ]
    head = ["Series", term("ADF p", "ADF"), term("KPSS p", "KPSS"), "Verdict"]
    return card(
        "Unit roots",
        table(head, rows, "unit-roots", found.table),
        name="unit-roots",
        aside="as transformed",
    )


def compare(analysis: Analysis) -> html.Div:
    """The information criteria of each lag order."""
    var, criterion = VarAnalysis(analysis), analysis.state.criterion
    orders = var.orders
    best, winners, scores = orders.best(criterion), orders.winners, orders.table
    rows: list[Any] = [
        (
            action(
                f"VAR({p}){' ★' * (p == best)}",
                {"order": p},
                "link",
                aria_pressed=str(p == var.order).lower(),
            ),
            f"{row['loglik']:.2f}",
            *(marked(f"{row[name]:.2f}", p == winners[name]) for name in CRITERIA),
            marked(f"{row['fpe']:.3e}", p == winners["fpe"]),
        )
        for p, row in scores.iterrows()
    ]
    head = ["Model", term("ln L"), *(term(name.upper()) for name in (*CRITERIA, "fpe"))]
    highest = analysis.state.var.max_lag
    choices = {str(n): str(n) for n in sorted({2, 4, 8, 12, 16, 24, 40, highest})}
    numbers = card(
        "Lag orders",
        table(head, rows, "orders", scores),
        html.P("Click an order to choose it.", className="muted on-page"),
        html.Div(menu("max_lag", "Highest order", choices, str(highest), "VAR"), className="menus"),
        name="orders",
        aside=f"all on the same {orders.nobs:,} rows",
    )
    # For series in levels, order 0 is so far behind that it would flatten the rest.
    behind = scores["aic"] - scores["aic"].min()
    drawn = scores.iloc[1:] if behind.iloc[0] > 10 * behind.iloc[1:].max() > 0 else scores
    curves = {name.upper(): drawn[name] - scores[name].min() for name in CRITERIA}
    figure = curves_figure(
        curves, axis("order", dtick=1 + len(scores) // 14), axis("above the lowest")
    )
    check: dict[str, object] = {"order": best, "step": "diagnose"}
    onward = action(f"Check {var.spec_at(best)}", check, "button primary")
    sentence = orders.reason(criterion)
    if analysis.state.var.rank is not None:
        sentence += " A VECM takes its order from the VAR in levels."
    if orders.nobs < 0.8 * (len(var.system.index) - scores.index[-1]):
        sentence += f" Gaps leave only {orders.nobs:,} rows; a lower highest order keeps more."
    return panel(
        headline(sentence, onward),
        beside(numbers, plot("Criteria", figure, "criteria")),
    )
