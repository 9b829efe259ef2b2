"""The sidebar: the series, its preparation, the model and the shortlist."""

from typing import Any

from dash import html

from tsdash.arima.spec import HIGHEST_ORDERS
from tsdash.base import limits
from tsdash.base.words import capitalised
from tsdash.data.files.containers import too_large
from tsdash.model.transform import AUTOMATIC, LARGEST_POWER, LOG_RETURN, PERCENT_CHANGE, SUGGESTED
from tsdash.settings.declaration import Place
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.spec import IN_MEAN
from tsdash.volatility.options import VARIANCES

from ..analysis import saved
from ..state.state import MEASURES
from ..ui.glossary import GLOSSARY
from ..ui.widgets import action, attributes, opener
from .control_values import FIRST_LAMBDA
from .controls import declared_at, field, notice, number, row, segments, select, text

_TRANSFORMS = {
    "none": "None",
    AUTOMATIC: "Whichever fits best",
    "log": "Log",
    SUGGESTED: "Box-Cox, suggested λ",
    FIRST_LAMBDA: "Box-Cox, my own λ",
    LOG_RETURN: "Log returns",
    PERCENT_CHANGE: "Percent changes",
}


def sidebar() -> html.Aside:
    shortlist = html.Div(
        [html.Div("Shortlist", className="label"), html.Div(id="kept"), notice("shortlist")],
        className="group",
    )
    workbench = _only("steps", _preparation(), _only("workbench", _model(), shortlist))
    folded = html.Div([html.Div(id="side"), workbench], className="folded")
    return html.Aside([_series(), unfolder("button"), folded], className="sidebar")


def unfolder(kind: str) -> html.Button:
    """The button that shows the settings, on a phone and in projector mode."""
    return html.Button(
        "Controls", className=f"{kind} unfolder", **attributes(aria_expanded="false")
    )


def _series() -> html.Div:
    upload = html.Button(
        "Upload or drop a file",
        id="upload",
        className="dropzone",
        **attributes(
            data_limit=str(limits.MAX_FILE_BYTES),
            data_saved_limit=str(saved.MAX_BYTES),
            data_refusal=str(too_large()),
            data_tip="CSV, text, Excel or OpenDocument; or a saved analysis.",
        ),
    )
    children = [
        field("Series", select("data", "Series")),
        field(
            "Column", select("column", "Column", searchable=True, limit=300), shown_with="column"
        ),
        _field("Use", select("measure", "Use", MEASURES), shown_with="measure"),
        *declared_at(Place.SERIES),
        html.Div([upload, opener("Paste", "paste", "dropzone")], className="intake"),
        html.Button(
            "Replace the data",
            id="replace",
            className="link",
            **attributes(data_optional="upload", data_tip=GLOSSARY["Replace the data"]),
        ),
    ]
    return html.Div(
        [
            html.Div(children, className="group", **attributes(data_optional="series")),
            notice("data"),
        ]
    )


def _preparation() -> html.Div:
    counts = {str(count): str(count) for count in range(limits.MAX_DIFFERENCES + 1)}
    power = number(
        "lambda",
        "Box-Cox lambda",
        -LARGEST_POWER,
        LARGEST_POWER,
        allowDecimal=True,
        step=0.1,
        debounce=600,
    )
    terms = [html.Summary("More: range, events, terms"), *declared_at(Place.TERMS)]
    children = [
        _field("Transform", select("transform", "Transform", _TRANSFORMS), shown_with="workbench"),
        _field("λ", power, shown_with="lambda"),
        notice("transform"),
        _field("Differences d", segments("d", "Differences d", counts), "d", "workbench"),
        row(
            _field("Seasonal D", segments("D", "Seasonal differences D", counts), "D", "workbench"),
            _field("Period", number("period", "Period", 1, limits.MAX_PERIOD), "period"),
            kind="wide-first",
        ),
        notice("differencing"),
        html.Details(terms, **attributes(data_opens="terms")),
        notice("terms"),
    ]
    return html.Div(children, className="group")


def _model() -> html.Div:
    orders = [
        _field(name, number(name, f"Order {name}", 0, high), f"order {name}")
        for name, high in HIGHEST_ORDERS.items()
    ]
    variances = {name: name.title() if name == "constant" else name.upper() for name in VARIANCES}
    more = html.Details(
        [
            html.Summary("More: variance, mean, method"),
            _field("Variance", select("variance", "Variance", variances)),
            _garch(),
            *declared_at(Place.METHOD),
        ],
        **attributes(data_opens="method"),
    )
    model = _field("Model", text("model", "Model", placeholder="such as ARMA(1,1)"))
    search: dict[str, object] = {"auto": 1, "step": "compare", "view": "auto"}
    auto = action("Auto", search, "button auto", data_tip=GLOSSARY["Auto"])
    return html.Div(
        [html.Div([model, auto], className="with-button"), notice("model"), row(*orders), more],
        className="group",
    )


def _garch() -> html.Div:
    errors = {name: capitalised(title) for name, title in ERRORS.items()}
    premiums = dict(zip(IN_MEAN, ("Nothing", "Variance", "Std. dev."), strict=True))
    lags = (
        _field("Past shocks", number("shocks", "Past shocks", 1, limits.MAX_GARCH_ORDER)),
        _field("Past variances", number("variances", "Past variances", 0, limits.MAX_GARCH_ORDER)),
    )
    rest = (
        _field("Errors", select("errors", "Errors", errors)),
        _field("In the mean", select("in_mean", "In the mean", premiums)),
    )
    return _only("garch", row(*lags), row(*rest))


def _field(label: str, control: Any, entry: str = "", shown_with: str = "") -> html.Div:
    """A field that is explained by an entry of the glossary, by default that of its label."""
    return field(label, control, GLOSSARY[entry or label], shown_with)


def _only(shown_with: str, *children: Any) -> html.Div:
    return html.Div(list(children), **attributes(data_optional=shown_with))
