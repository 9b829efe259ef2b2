"""The controls: how each is built, and what it shows for a state.

A control's id names the setting it changes (see `changes`). It is built once, and from then on
`assets/state.js` reports its value and applies `control_properties`.
"""

from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import html

from tsdash.data.calendar import label as date_label
from tsdash.data.catalogue import EXAMPLES
from tsdash.data.sessions import is_intraday
from tsdash.errors import InputError
from tsdash.identify.transform import LOG_RETURN, PERCENT_CHANGE, SUGGESTED
from tsdash.method import METHODS
from tsdash.spec import Garch, Spec, StochasticVolatility

from .analysis import Analysis
from .changes import VARIANCE_SETTINGS
from .widgets import attributes, term

_SLOTS = {
    "data": ("data", "column", "choice", "measure"),
    "terms": ("start", "end", "window", "trend", "dummies", "fourier", "cycle", "regressor"),
    "transform": ("transform", "lambda"),
    "differencing": ("d", "D", "period"),
    "model": ("model", "p", "q", "P", "Q", *VARIANCE_SETTINGS, "constant", "method"),
    "shortlist": ("keep", "drop"),
}
_SHOWN_AS_THEY_ARE = (
    *("start", "end", "window", "fourier", "cycle", "draws", "m", "lags", "bands", "criterion"),
    *("convention", "stderr", "hypothesis", "intervals", "future", "origins", "level", "interval"),
)
_INTERVALS = ("1min", "2min", "5min", "10min", "15min", "30min", "1h")
_FIRST_LAMBDA = "0.5"


def notice_slot(*settings: str) -> str:
    """Where to show a refusal: beside the first of these settings that has a control."""
    slots = (slot for name in settings for slot, names in _SLOTS.items() if name in names)
    return next(slots, "view")


def notice(slot: str) -> html.P:
    return html.P(id=f"notice-{slot}", className="notice", role="alert")


def field(label: str, control: Any, tip: str | None = None, name: str = "") -> html.Div:
    """A labelled control. One with a `name` shows only while the reply lists that name."""
    caption = term(label, tip) if tip != "" else label
    optional = attributes(data_optional=name) if name else {}
    return html.Div([html.Div(caption, className="label"), control], className="field", **optional)


def _common(setting: str, label: str) -> dict[str, Any]:
    return {"id": {"setting": setting}, "size": "xs", **attributes(aria_label=label)}


def select(
    setting: str, label: str, options: dict[str, str] | None = None, **more: Any
) -> dmc.Select:
    data = [{"value": value, "label": text} for value, text in (options or {}).items()]
    return dmc.Select(
        data=data, allowDeselect=False, maxDropdownHeight=520, **more, **_common(setting, label)
    )


def segments(setting: str, label: str, options: dict[str, str]) -> dmc.SegmentedControl:
    data = [{"value": value, "label": text} for value, text in options.items()]
    return dmc.SegmentedControl(
        data=data, fullWidth=True, transitionDuration=0, **_common(setting, label)
    )


def number(setting: str, label: str, low: float, high: float, **more: Any) -> dmc.NumberInput:
    more = {"allowDecimal": False, "debounce": 250} | more
    return dmc.NumberInput(min=low, max=high, **more, **_common(setting, label))


def text(setting: str, label: str, placeholder: str = "", **more: Any) -> dmc.TextInput:
    return dmc.TextInput(debounce=True, placeholder=placeholder, **more, **_common(setting, label))


def lines(setting: str, label: str, placeholder: str) -> dmc.Textarea:
    size = {"autosize": True, "minRows": 1, "maxRows": 4, "w": 260}
    return dmc.Textarea(debounce=700, placeholder=placeholder, **size, **_common(setting, label))


def several(setting: str, label: str) -> dmc.MultiSelect:
    return dmc.MultiSelect(data=[], value=[], searchable=True, **_common(setting, label))


def transform_options() -> dict[str, str]:
    return {
        "none": "None",
        "log": "Log",
        SUGGESTED: "Box-Cox, suggested λ",
        _FIRST_LAMBDA: "Box-Cox, my own λ",
        LOG_RETURN: "Log returns",
        PERCENT_CHANGE: "Percent changes",
    }


def control_properties(analysis: Analysis) -> dict[str, dict[str, Any]]:
    state = analysis.state
    model, differencing, power = state.model, state.differencing, state.transform.power
    variance = model.variance if model else None
    garch = (model or Spec()).garch
    values: dict[str, Any] = {
        "transform": _FIRST_LAMBDA if power else str(state.transform),
        "lambda": power or "",
        "d": str(differencing.d),
        "D": str(differencing.D),
        "period": differencing.period,
        "model": str(model or ""),
        **{name: getattr(model, name, "") for name in "pqPQ"},
        "variance": variance.family if variance else "constant",
        "shocks": garch.p,
        "variances": garch.q,
        "errors": garch.errors,
        "in_mean": garch.in_mean,
        "method": state.estimator().applied_to(model or Spec()).name,
        "measure": state.measure or "column",
        "constant": state.constant_kind,
        **{name: getattr(state, name) or "" for name in _SHOWN_AS_THEY_ARE},
        **{name: str(getattr(state, name)) for name in ("trend", "dummies", "known", "returns")},
        "max_p": state.max_p,
        "max_q": state.max_q,
    }
    properties = {name: {"value": value} for name, value in values.items()}
    for name in "pqPQ":
        properties[name]["disabled"] = isinstance(variance, StochasticVolatility)
    properties["interval"]["data"] = list(dict.fromkeys([*_INTERVALS, state.interval]))
    properties["column"] = {"value": None, "data": []}
    with suppress(InputError):
        table = analysis.source.table
        properties["column"] = {"value": analysis.column, "data": table.columns}
        others = [name for name in table.columns if name != analysis.column]
        properties["regressor"] = {"value": list(state.regressor), "data": others}
        for name, at in (("start", 0), ("end", -1)):
            properties[name]["placeholder"] = date_label(table.series(analysis.column).index[at])
        properties["horizon"] = {"value": analysis.horizon}
    return properties


def optional_fields(analysis: Analysis) -> list[str]:
    """Beside those that the panel always shows."""
    state, several_columns, intraday = analysis.state, False, False
    variance = state.model and state.model.variance
    with suppress(InputError):
        several_columns = analysis.source.table.columns != [analysis.column]
        intraday = is_intraday(analysis.source.table.series(analysis.column).index[:20_000])
    has_scores = METHODS[state.method].searches and not isinstance(variance, StochasticVolatility)
    shown = {
        "column": several_columns and state.page not in ("var", "batch"),
        "series": state.page != "lab",
        "lambda": state.transform.power and state.page == "workbench",
        "steps": state.page in ("workbench", "var"),
        "workbench": state.page == "workbench",
        "measure": state.page == "workbench" and (state.measure or intraday),
        "interval": intraday and (state.measure or state.page == "volatility"),
        "garch": isinstance(variance, Garch),
        "draws": isinstance(variance, StochasticVolatility) and state.method != "quasi-ml",
        "returns": state.transform.takes_changes and state.section == "forecast" and not state.view,
        "stderr": state.section == "diagnose" and state.view in ("", "inference") and has_scores,
        "cycle": state.fourier,
        "m": METHODS[state.method].takes_m or state.view in ("estimators", "innovations"),
        "future": state.regressor and state.section == "forecast" and not state.view,
        "known": state.section == "forecast"
        and state.view in ("holdout", "backtest")
        and (state.regressor or any("regressor=" in entry for entry in state.shortlist)),
        # The folded parts of the sidebar open when they hold a setting that is in use.
        "terms": state.start or state.end or state.window or state.preparation.terms,
        "method": state.method != "ml",
    }
    return [name for name, is_shown in shown.items() if is_shown]


def series_menu(analysis: Analysis) -> dict[str, Any]:
    """The browser adds the uploads that it remembers; the server never lists any."""
    menu: dict[str, Any] = {
        "examples": [{"value": name, "label": entry.title} for name, entry in EXAMPLES.items()]
    }
    with suppress(InputError):
        menu["current"] = {"value": analysis.state.data, "label": analysis.source.title}
    return menu
