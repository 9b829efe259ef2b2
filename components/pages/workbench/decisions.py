"""What Auto decided before the orders: a line for each decision, with its switch."""

from typing import Any

from dash import html

from tsdash.data.calendar import frequency, steps_per_day
from tsdash.model.fit import Fit
from tsdash.settings.declaration import Stage

from ...analysis.analysis import Analysis
from ...analysis.automatic import left_to_auto
from ...state.state import State
from ...ui.widgets import action, card
from ..menus import place_menus

_TITLES = {
    "transform": "Transform",
    "seasons": "Seasons",
    "country": "Holidays",
    "events": "Events",
}
_QUESTION = "Which country are these data from? Its holidays may explain some days."


def decision_card(analysis: Analysis, fit: Fit, with_differencing: bool = False) -> html.Section:
    """The decisions behind `fit`, which is Auto's."""
    assert fit.search
    state, made = analysis.state, dict(fit.sample.preparation.decisions)
    index = fit.sample.series.index
    is_daily = frequency(index)[0] != "undated" and steps_per_day(index) > 0.3
    lines = []
    for name in _TITLES:
        sentence = made.get("calendar" if name == "country" else name, "")
        if name == "events" and analysis.is_volatile:
            sentence = "None are sought: volatility clusters, which calls for GARCH."
        if name == "country" and (state.country or is_daily):
            is_on = bool(state.country) or name not in state.off
            text = sentence if state.country else _QUESTION if is_on else "Switched off."
            lines.append(
                _line(
                    state, name, is_on, text, *(place_menus(state, "auto-country") if is_on else ())
                )
            )
        elif name in left_to_auto(state) and sentence:
            lines.append(_line(state, name, True, sentence))
        elif sentence or name in state.undecided().in_effect(Stage.PREPARE):
            lines.append(_plain_line(_TITLES[name], sentence or "Kept as you set it."))
        elif name in state.off and name != "country" and (name != "seasons" or is_daily):
            lines.append(_line(state, name, False, "Switched off."))
    if with_differencing:
        sentence = " ".join(each for each in fit.search.decisions if each not in made.values())
        lines.append(_plain_line("Differences", sentence))
    return card("What Auto decided", html.Ul(lines, id="decisions"), name="decisions")


def _plain_line(title: str, sentence: str) -> html.Li:
    return html.Li([html.Span(), html.Strong(title), html.Span(sentence)])


def _line(state: State, name: str, is_on: bool, sentence: str, *menus: Any) -> html.Li:
    off = [each for each in state.off if each != name] + [name] * is_on
    change: dict[str, object] = {"country": ""} if name == "country" else {}
    switch = action(
        "On" if is_on else "Off",
        change | {"off": off, "auto": 1},
        "chip switch",
        aria_pressed=str(is_on).lower(),
        aria_label=f"{_TITLES[name]} by Auto",
    )
    choice = [html.Span(list(menus), className="menus inline")] if menus else []
    return html.Li([switch, html.Strong(_TITLES[name]), html.Span([sentence, *choice])])
