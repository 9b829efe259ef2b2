"""The fixed frame of the page: the sidebar, the steps, and the places that replies fill."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from tsdash import limits
from tsdash.fitted import STANDARD_ERRORS
from tsdash.identify.transform import LARGEST_POWER
from tsdash.select.criteria import CRITERIA

from .controls import field, notice, number, segments, select, text, transform_options
from .state import STEPS
from .widgets import action, attributes

_THEME: Any = {"fontFamily": "var(--font)", "defaultRadius": 6, "primaryShade": 8}


def layout() -> dmc.MantineProvider:
    main = html.Main(
        [
            html.Div([_steps(), _step_settings()], className="bar"),
            notice("view"),
            html.P(id="notice-hint", className="notice hint", role="status"),
            _progress(),
            html.Div(id="view"),
        ]
    )
    frame = html.Div([_sidebar(), main], className="frame")
    stores = [dcc.Store(id="request"), dcc.Store(id="reply")]
    return dmc.MantineProvider([frame, *stores], defaultColorScheme="auto", theme=_THEME)


def _sidebar() -> html.Aside:
    theme = dmc.ColorSchemeToggle(
        lightIcon="☀",
        darkIcon="☾",
        variant="subtle",
        color="gray",
        **attributes(aria_label="Switch between light and dark"),
    )
    brand = html.Header([html.H1(html.A("tsdash", href=".")), theme])
    shortlist = html.Div(
        [html.Div("Shortlist", className="label"), html.Div(id="kept"), notice("shortlist")],
        className="group",
    )
    return html.Aside([brand, _series(), _preparation(), _model(), shortlist], className="sidebar")


def _series() -> html.Div:
    upload = html.Button(
        "Upload or drop a CSV file",
        id="upload",
        className="dropzone",
        **attributes(data_limit=str(limits.MAX_FILE_BYTES)),
    )
    children = [
        field("Series", select("data", "Series"), tip=""),
        field("Column", select("column", "Column"), tip="", name="column"),
        upload,
        notice("data"),
    ]
    return html.Div(children, className="group")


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
        field("Transform", segments("transform", "Transform", transform_options())),
        field("λ", power, name="lambda"),
        notice("transform"),
        field("Differences d", segments("d", "Differences d", counts), "d"),
        _row(
            field("Seasonal D", segments("D", "Seasonal differences D", counts), "D"),
            field("Period", number("period", "Period", 1, limits.MAX_PERIOD), "period"),
            kind="wide-first",
        ),
        notice("differencing"),
    ]
    return html.Div(children, className="group")


def _model() -> html.Div:
    highest = dict.fromkeys("pq", limits.MAX_ORDER) | dict.fromkeys("PQ", limits.MAX_SEASONAL_ORDER)
    orders = [
        field(name, number(name, f"Order {name}", 0, high), f"order {name}")
        for name, high in highest.items()
    ]
    constants = {"estimate": "Estimate", "none": "None", "sample": "Sample"}
    variances = {"constant": "Constant", "garch": "GARCH"}
    more = html.Details(
        [
            html.Summary("More"),
            field("Variance", segments("variance", "Variance", variances)),
            field("Mean or drift", segments("constant", "Mean or drift", constants), "Constant"),
        ]
    )
    model = field("Model", text("model", "Model", "such as ARMA(1,1)"))
    return html.Div([model, notice("model"), _row(*orders), more], className="group")


def _row(*fields: html.Div, kind: str = "") -> html.Div:
    return html.Div(list(fields), className=f"row {kind}")


def _steps() -> html.Nav:
    tabs = [
        action([html.Span(position), step.title()], {"step": step}, "step", data_step=step)
        for position, step in enumerate(STEPS, start=1)
    ]
    return html.Nav(tabs, **attributes(aria_label="Steps"))


def _step_settings() -> html.Div:
    criteria = {name: name.upper() for name in CRITERIA}
    sizes = [number(f"max_{x}", f"Highest {x}", 0, limits.MAX_GRID_ORDER, w=52) for x in "pq"]
    lags = number("lags", "Lags", 1, limits.MAX_LAGS, w=76, placeholder="auto", startValue=20)
    horizon = number("horizon", "Horizon", 1, limits.MAX_HORIZON, w=76)
    errors = segments("stderr", "Standard errors", STANDARD_ERRORS)
    fields = [
        field("Criterion", segments("criterion", "Criterion", criteria), name="compare"),
        field("p up to", sizes[0], "Grid size", name="compare"),
        field("q up to", sizes[1], "Grid size", name="compare"),
        field("s.e.", errors, "Standard errors", name="stderr"),
        field("Lags", lags, name="lags"),
        field("Horizon", horizon, name="horizon"),
    ]
    return html.Div(fields, className="settings")


def _progress() -> html.Div:
    children = [
        html.P(id="task", role="status"),
        html.Progress(id="share", max="1"),
        html.Button("Cancel", id="cancel", className="button"),
        html.P("Stopped. What was already fitted is kept.", className="when-stopped"),
        html.Button("Resume", id="resume", className="button primary when-stopped"),
    ]
    return html.Div(children, className="card progress")
