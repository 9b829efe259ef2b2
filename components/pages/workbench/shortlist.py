"""The kept models: a list in the sidebar, and side by side on Compare."""

import math
from typing import Any

from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.model.fit import Fit
from tsdash.select.shortlist import comparable_groups
from tsdash.stats.criteria import CRITERIA

from ...analysis.analysis import Analysis
from ...state.shortlist_entries import entry_for, settings_of
from ...ui.widgets import action, card, explained, muted, table, term

BACKTEST: dict[str, object] = {"step": "forecast", "view": "backtest"}


def sidebar_list(analysis: Analysis) -> list[Any]:
    """The sidebar's shortlist entries, and a button that keeps the chosen model."""
    state = analysis.state
    current, entries = entry_for(state) if state.model else None, []
    for entry in state.shortlist:
        try:
            title = analysis.of_entry(entry).recipe.title
        except InputError:
            title = entry  # Compare says what is wrong with it
        pressed = str(entry == current).lower()
        link = action(title, settings_of(entry), "link", aria_pressed=pressed)
        remove = action("×", {"drop": entry}, "remove", aria_label=f"Remove {title}")
        entries.append(html.Div([link, remove], className="entry"))
    if current and current not in state.shortlist:
        return [*entries, action("+ Keep this model", {"keep": current})]
    return entries or [muted("Choose a model, then keep it here.")]


def below_grid(analysis: Analysis) -> list[Any]:
    """An offer to keep the chosen model, and the shortlist if it has entries."""
    state, parts = analysis.state, list[Any]()
    if state.model and (entry := entry_for(state)) not in state.shortlist:
        keep = action(f"+ Keep {state.model}", {"keep": entry})
        note = muted("The shortlist sets the models that you keep side by side.")
        parts.append(html.Div([keep, note], className="keeping on-page"))
    return [*parts, _comparison(analysis)] if state.shortlist else parts


def _comparison(analysis: Analysis) -> html.Section:
    """The shortlist's models ranked by the criterion, in a table for each comparable group."""
    links: dict[Fit, html.Button] = {}
    parts: list[Any] = []
    for entry in analysis.state.shortlist:
        try:
            kept = analysis.of_entry(entry)
            links[kept.fit()] = action(kept.recipe.title, settings_of(entry), "link")
        except InputError as error:
            parts.append(html.P(f"{entry.partition('~')[0]}: {error}", className="notice"))
    groups = comparable_groups(links)
    if len(groups) > 1:
        sentence = (
            "These models differ in transform or differencing, so their likelihoods describe "
            "different numbers: each is ranked only within its own table. "
        )
        if not all(fit.spec.has_likelihood for fit in links):
            sentence = "Only a backtest can rank ETS, Theta or a simple rule against other models. "
        offer = action("Compare them all in a backtest", BACKTEST)
        parts.append(html.P([sentence, offer], id="not-comparable"))
    parts += [_ranking(analysis, group, links, f"shortlist-{n}") for n, group in enumerate(groups)]
    return card("Shortlist", *parts, name="shortlist")


def _ranking(
    analysis: Analysis, fits: list[Fit], links: dict[Fit, html.Button], name: str
) -> html.Div:
    criterion, lags = analysis.state.criterion, analysis.state.lags
    fits = sorted(fits, key=lambda fit: getattr(fit, criterion))
    rows = [
        (
            links[fit],
            fit.nparams,
            *(_score(getattr(fit, column), 2) for column in ("loglik", *CRITERIA)),
            _score(getattr(fit, criterion) - getattr(fits[0], criterion), 1),
            words.p_value(fit.checks(lags).ljung_box["pvalue"].iloc[-1]),
            flag_list(fit.flags),
        )
        for fit in fits
    ]
    head = ["Model", *map(term, ("k", "ln L", *map(str.upper, CRITERIA)))]
    head += [term(f"Δ {criterion.upper()}", "Δ"), term("Ljung-Box p", "Ljung-Box"), "Flags"]
    return table(head, rows, name)


def _score(value: float, places: int) -> str:
    return "–" if math.isnan(value) else f"{value:.{places}f}"


def flag_list(texts: list[str]) -> Any:
    """The kinds of flag, with their reasons on hover."""
    if not texts:
        return "none"
    kinds = ", ".join(dict.fromkeys(text.partition(":")[0] for text in texts))
    return explained(kinds, "\n".join(texts))
