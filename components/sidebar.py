"""The sidebar: the series, its preparation, the model and the shortlist."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from tsdash import limits
from tsdash.data.files.containers import too_large
from tsdash.identify.transform import LARGEST_POWER
from tsdash.method import METHODS
from tsdash.spec import ERRORS, FAMILIES, HIGHEST_ORDERS, IN_MEAN

from .controls import field, notice, number, segments, select, several, text, transform_options
from .dialogs import opener
from .exports import saved
from .glossary import GLOSSARY
from .settings import MEASURES, PAGES
from .widgets import action, attributes


def sidebar() -> html.Aside:
    theme = dmc.ColorSchemeToggle(
        lightIcon="☀",
        darkIcon="☾",
        variant="subtle",
        color="gray",
        **attributes(aria_label="Switch between light and dark"),
    )
    sharing = [opener(name.title(), name, "chip") for name in ("share", "export")]
    brand = html.Header([html.H1(html.A("tsdash", href=".")), *sharing, theme])
    shortlist = html.Div(
        [html.Div("Shortlist", className="label"), html.Div(id="kept"), notice("shortlist")],
        className="group",
    )
    pages = html.Nav(
        [action(title, {"page": page}, "chip", data_page=page) for page, title in PAGES.items()],
        className="pages",
        **attributes(aria_label="Pages"),
    )
    workbench = _only("steps", _preparation(), _only("workbench", _model(), shortlist))
    projector = action(
        "Projector mode", {"projector": 1}, "link", id="projector", data_tip=GLOSSARY["Projector"]
    )
    corner = html.Div(projector, className="corner")
    on_phones = html.Button("Controls", className="button unfolder")
    folded = html.Div([html.Div(id="side"), workbench, corner], className="folded")
    return html.Aside([brand, pages, _series(), on_phones, folded], className="sidebar")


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
        field("Series", select("data", "Series"), tip=""),
        field(
            "Column", select("column", "Column", searchable=True, limit=300), tip="", name="column"
        ),
        field("Use", select("measure", "Use", MEASURES), name="measure"),
        field("Sample every", select("interval", "Sample every"), name="interval"),
        html.Div([upload, opener("Paste", "paste", "dropzone")], className="intake"),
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
    children = [
        field("Transform", select("transform", "Transform", transform_options()), name="workbench"),
        field("λ", power, name="lambda"),
        notice("transform"),
        field("Differences d", segments("d", "Differences d", counts), "d", "workbench"),
        _row(
            field("Seasonal D", segments("D", "Seasonal differences D", counts), "D", "workbench"),
            field("Period", number("period", "Period", 1, limits.MAX_PERIOD), "period"),
            kind="wide-first",
        ),
        notice("differencing"),
        _terms(),
        notice("terms"),
    ]
    return html.Div(children, className="group")


def _terms() -> html.Details:
    degrees = dict(zip("0123", ("None", "Linear", "Quadratic", "Cubic"), strict=True))
    pairs = number("fourier", "Fourier pairs", 0, limits.MAX_REGRESSORS // 2, placeholder="none")
    cycle = number(
        "cycle",
        "Cycle",
        2,
        limits.MAX_OBSERVATIONS,
        allowDecimal=True,
        debounce=600,
        placeholder="period",
    )
    window = number(
        "window",
        "Moving average",
        0,
        limits.MAX_LAGS,
        placeholder="none",
        debounce=600,
        startValue=3,
    )
    children = [
        html.Summary("More: range, trend, regressors"),
        _row(
            field("From", text("start", "From"), "Range"), field("To", text("end", "To"), "Range")
        ),
        _row(
            field("Trend", select("trend", "Trend", degrees)),
            field("Dummies", segments("dummies", "Seasonal dummies", {"0": "No", "1": "Yes"})),
        ),
        _row(field("Fourier pairs", pairs), field("Cycle", cycle, name="cycle")),
        field("Regressors", several("regressor", "Regressors"), name="column"),
        field("Remove a moving average of", window, "window", "workbench"),
    ]
    return html.Details(children, **attributes(data_opens="terms"))


def _model() -> html.Div:
    orders = [
        field(name, number(name, f"Order {name}", 0, high), f"order {name}")
        for name, high in HIGHEST_ORDERS.items()
    ]
    constants = {"estimate": "Estimate", "none": "None", "sample": "Sample"}
    variances = {"constant": "Constant", **{name: name.upper() for name in (*FAMILIES, "sv")}}
    draws = number("draws", "Draws", limits.MIN_DRAWS, limits.MAX_DRAWS, step=10_000, debounce=900)
    methods = {name: scope.title[0].upper() + scope.title[1:] for name, scope in METHODS.items()}
    more = html.Details(
        [
            html.Summary("More: variance, mean, method"),
            field("Variance", select("variance", "Variance", variances)),
            _garch(),
            field("Mean or drift", segments("constant", "Mean or drift", constants), "Constant"),
            field("Method", select("method", "Method", methods)),
            field("Draws", draws, name="draws"),
        ],
        **attributes(data_opens="method"),
    )
    model = field("Model", text("model", "Model", "such as ARMA(1,1)"))
    auto = action(
        "Auto", {"auto": 1, "step": "compare", "view": "auto"}, data_tip=GLOSSARY["Auto"], id="auto"
    )
    return html.Div(
        [html.Div([model, auto], className="with-button"), notice("model"), _row(*orders), more],
        className="group",
    )


def _garch() -> html.Div:
    laws = {name: title[0].upper() + title[1:] for name, title in ERRORS.items()}
    premiums = dict(zip(IN_MEAN, ("Nothing", "Variance", "Std. dev."), strict=True))
    lags = (
        field("Past shocks", number("shocks", "Past shocks", 1, limits.MAX_GARCH_ORDER)),
        field("Past variances", number("variances", "Past variances", 0, limits.MAX_GARCH_ORDER)),
    )
    rest = (
        field("Errors", select("errors", "Errors", laws)),
        field("In the mean", select("in_mean", "In the mean", premiums)),
    )
    return _only("garch", _row(*lags), _row(*rest))


def _only(shown_with: str, *children: Any) -> html.Div:
    return html.Div(list(children), **attributes(data_optional=shown_with))


def _row(*fields: html.Div, kind: str = "") -> html.Div:
    return html.Div(list(fields), className=f"row {kind}")
