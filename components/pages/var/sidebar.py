"""The VAR page's sidebar: the series, their transforms and differences, and the lag order."""

from dataclasses import replace
from typing import Any

from dash import html

from tsdash.base import limits
from tsdash.base.errors import InputError
from tsdash.model.transform import LOG_RETURN, PERCENT_CHANGE, SUGGESTED, Transform
from tsdash.var.system import ColumnTransform

from ...analysis.analysis import Analysis
from ...state.var import MOST_SERIES, treat_text
from ...ui.widgets import action, menu, term
from .results import VarAnalysis

_TRANSFORMS = {
    "none": "None",
    "log": "Log",
    SUGGESTED: "Box-Cox",
    LOG_RETURN: "Log returns",
    PERCENT_CHANGE: "% changes",
}
_MOST_OFFERED = 300


def side(analysis: Analysis) -> html.Div:
    """The series, and the menus of the VAR or VECM."""
    if not (chosen := _chosen(analysis)):
        return html.Div()
    model = [_order_menu(analysis), *_cointegration(analysis, len(chosen))]
    return html.Div([_series(analysis, chosen), html.Div(model, className="group")])


def series_alone(analysis: Analysis) -> html.Div:
    """For DCC, which has no order or rank."""
    chosen = _chosen(analysis)
    return _series(analysis, chosen) if chosen else html.Div()


def _chosen(analysis: Analysis) -> dict[str, ColumnTransform]:
    try:
        return VarAnalysis(analysis).chosen
    except InputError:
        return {}


def _series(analysis: Analysis, chosen: dict[str, ColumnTransform]) -> html.Div:
    columns = analysis.source.table.series_names
    is_seasonal = analysis.state.differencing.period > 1
    parts: list[Any] = [html.Div(term("Series, in order"), className="label")]
    parts += [_entry(chosen, name, is_seasonal) for name in chosen]
    unused = {name: name for name in columns[:_MOST_OFFERED] if name not in chosen}
    if unused and len(chosen) < MOST_SERIES:
        offered = {"": "Choose a column"} | unused
        parts.append(menu("add-series", "Add a series", offered, "", "Series, in order"))
    return html.Div(parts, className="group")


def _order_menu(analysis: Analysis) -> html.Label:
    var, spec_at = analysis.state.var, VarAnalysis(analysis).spec_at
    lowest, highest = spec_at(0).order, max(12, var.max_lag, var.order or 0)
    orders = {"auto": f"By {analysis.state.criterion.upper()}"}
    orders |= {str(p): str(spec_at(p)) for p in range(lowest, highest + 1)}
    chosen = "auto" if var.order is None else str(max(var.order, lowest))
    return menu("order", "Model", orders, chosen, "VAR")


def _cointegration(analysis: Analysis, count: int) -> list[html.Label]:
    """The menu of ranks and, for a VECM, that of the place of its constant or trend."""
    var = analysis.state.var
    ranks = {"none": "None: a VAR"} | {str(r): f"VECM of rank {r}" for r in range(count)}
    menus = [menu("rank", "Error correction", ranks, str(var.rank).lower())]
    if var.rank is not None:
        label = "Trend" if analysis.state.trend else "Constant"
        places = {"0": "In each equation", "1": "Inside the relations"}
        menus.append(menu("restricted", label, places, str(var.restricted), "Restricted"))
    return menus


def _entry(chosen: dict[str, ColumnTransform], name: str, is_seasonal: bool) -> html.Div:
    names, own = list(chosen), chosen[name]
    at, rest = names.index(name), [other for other in names if other != name]

    def options(label: str, variants: dict[str, ColumnTransform], tip: str) -> html.Label:
        texts = {
            treat_text(list((chosen | {name: each}).values())): text
            for text, each in variants.items()
        }
        return menu(
            "treat", label, texts, treat_text(list(chosen.values())), tip, f"{label} of {name}"
        )

    titles = _TRANSFORMS | (
        {str(own.transform): own.transform.title} if own.transform.power else {}
    )
    counts = range(limits.MAX_DIFFERENCES + 1)
    menus = [
        options(
            "Transform",
            {text: replace(own, transform=Transform.parse(key)) for key, text in titles.items()},
            "Transform",
        ),
        options("d", {str(n): replace(own, d=n) for n in counts}, "d"),
    ]
    if is_seasonal or own.D:
        menus.append(options("D", {str(n): replace(own, D=n) for n in counts}, "D"))
    buttons = []
    if at:
        moved = [*rest[: at - 1], name, *rest[at - 1 :]]
        buttons.append(action("↑", {"series": moved}, "remove", aria_label=f"Move {name} up"))
    if len(names) > 2:
        buttons.append(action("×", {"series": rest}, "remove", aria_label=f"Remove {name}"))
    head = html.Div([html.Strong(name), html.Span(buttons)], className="entry")
    return html.Div([head, html.Div(menus, className="treatment")])
