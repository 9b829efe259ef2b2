"""What each control shows for an analysis, which ones are in view, and where a refusal goes."""

from contextlib import suppress
from typing import Any

from tsdash.arima.spec import PARTS
from tsdash.base.errors import InputError
from tsdash.data.calendar import label
from tsdash.data.catalogue import EXAMPLES
from tsdash.data.sessions import is_intraday
from tsdash.model.method import ML
from tsdash.settings.declaration import Place, Setting, Stage
from tsdash.settings.table import SETTINGS
from tsdash.settings.values import Names
from tsdash.volatility.options import DEFAULT_OPTIONS

from ..analysis.analysis import Analysis
from ..analysis.changes import MODEL_OPTIONS
from ..state.assigned import assigned_in
from ..state.simulated import example_named

FIRST_LAMBDA = "0.5"  # what "my own λ" starts at
_INTERVALS = ("1min", "2min", "5min", "10min", "15min", "30min", "1h")
_NOTICES = {
    "data": ("data", "replace", "column", "choice", "measure"),
    "terms": tuple(n for n, s in SETTINGS.items() if s.control and s.control.place is Place.TERMS),
    "transform": ("transform", "lambda"),
    "differencing": ("d", "D", "period"),
    "model": ("model", *MODEL_OPTIONS, "constant", "method"),
    "shortlist": ("keep", "drop"),
}


def notice_for(*settings: str) -> str:
    """The notice that shows a refusal: the one beside the first of these settings that has one."""
    notices = (notice for name in settings for notice, names in _NOTICES.items() if name in names)
    return next(notices, "view")


def control_properties(analysis: Analysis) -> dict[str, dict[str, Any]]:
    """The properties of each control, by its setting."""
    state = analysis.state
    model, differencing, power = state.model, state.differencing, state.transform.power
    options = model.options if model else dict.fromkeys(PARTS, "")
    values: dict[str, Any] = {
        **{
            name: _shown(each, getattr(state, name))
            for name, each in SETTINGS.items()
            if each.control
        },
        **DEFAULT_OPTIONS,
        **options,
        "transform": FIRST_LAMBDA if power else str(state.transform),
        "lambda": power or "",
        "d": str(differencing.d),
        "D": str(differencing.D),
        "period": differencing.period,
        "model": str(model or ""),
        "method": state.applied_method.name,
        "measure": state.measure or "column",
        "constant": state.constant_kind,
    }
    properties = {name: {"value": value} for name, value in values.items() if name != "horizon"}
    for name in PARTS:
        properties[name]["disabled"] = name not in options
    properties["interval"]["data"] = list(dict.fromkeys([*_INTERVALS, state.interval]))
    properties["column"] = {"value": None, "data": []}
    with suppress(InputError):
        table = analysis.source.table
        properties["column"] = {"value": analysis.column, "data": table.columns}
        for name in (name for name in SETTINGS if isinstance(SETTINGS[name].value, Names)):
            properties[name]["data"] = [x for x in table.columns if x != analysis.column]
        for name, at in (("start", 0), ("end", -1)):
            properties[name]["placeholder"] = label(table.series(analysis.column).index[at])
        properties["horizon"] = {"value": analysis.horizon}
    return properties


def _shown(setting: Setting, value: Any) -> object:
    if isinstance(setting.value, Names):
        return list(value)
    if setting.value.choices:
        return str(value)
    return "" if setting.is_clearable and value == setting.default else setting.value.as_text(value)


def conditions(analysis: Analysis) -> list[str]:
    """The conditions that hold, of those under which parts of the frame show."""
    state, shows, controls = analysis.state, analysis.page.shows, analysis.panel.controls
    several_columns = is_intraday_series = False
    with suppress(InputError):
        table = analysis.source.table
        several_columns = table.columns != [analysis.column]
        is_intraday_series = is_intraday(table.series(analysis.column).index[:20_000])
    holds: dict[str, object] = {
        **dict.fromkeys(controls(analysis) if callable(controls) else controls, True),
        **dict.fromkeys(shows, True),
        "column": several_columns and "column" in shows,
        "lambda": state.transform.power and "workbench" in shows,
        "measure": (state.measure or is_intraday_series) and "workbench" in shows,
        "interval": is_intraday_series and (state.measure or "interval" in shows),
        "upload": not (example_named(state.data) or assigned_in(state.data)) and "column" in shows,
        "garch": state.model and "shocks" in state.model.options,
        # The folded parts of the sidebar open when they hold a setting that is in use.
        "terms": state.in_effect(Stage.RANGE, Stage.PREPARE).keys() - {"transform", *state.decided},
        "method": state.method != ML.name,
    }
    for name, each in SETTINGS.items():
        if (
            each.control
            and each.control.shown_with == name
            and each.applies
            and each.applies(state)
        ):
            holds[name] = True
    return [name for name, is_so in holds.items() if is_so]


def series_menu(analysis: Analysis) -> dict[str, Any]:
    """The examples and the open series. The browser adds its own uploads; the server lists none."""
    menu: dict[str, Any] = {
        "examples": [{"value": name, "label": entry.title} for name, entry in EXAMPLES.items()]
    }
    with suppress(InputError):
        source = analysis.source
        menu["current"] = {
            "value": analysis.state.data,
            "label": source.title,
            "checksum": source.checksum,
        }
    return menu
