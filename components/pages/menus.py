"""Menus that several pages share."""

from dash import html

from tsdash.data.places import countries, regions

from ..state.state import State
from ..ui.widgets import menu

_PERIODS = {"1": "No season"} | {str(steps): str(steps) for steps in (2, 4, 5, 7, 12, 24, 52)}


def period_menu(state: State, spoken: str = "Steps in a season") -> html.Label:
    """The usual periods, for a series without dates."""
    period = str(state.differencing.period)
    periods = _PERIODS | {period: _PERIODS.get(period, period)}
    return menu("period", "Period", periods, period, "period", spoken)


def place_menus(state: State, setting: str, label: str = "Country") -> list[html.Label]:
    """A menu of countries, and one of the chosen country's regions; both change `setting`."""
    country = state.country.partition("-")[0]
    names = {"": "Choose…"} | dict(sorted(countries().items(), key=lambda entry: entry[1]))
    menus = [menu(setting, label, names, country)]
    if country and regions(country):
        parts = {country: "All"} | {f"{country}-{code}": code for code in regions(country)}
        menus.append(menu(setting, "Region", parts, state.country))
    return menus
