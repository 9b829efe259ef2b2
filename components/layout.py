"""The fixed frame of the page: the sidebar, the steps, and the places that replies fill."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from tsdash import limits
from tsdash.identify.bands import BANDS
from tsdash.numerics.covariance import LIKELIHOOD_KINDS, STANDARD_ERRORS
from tsdash.select.conventions import CONVENTIONS
from tsdash.select.criteria import CRITERIA

from .controls import field, lines, notice, number, segments, select, text
from .dialogs import dialogs
from .settings import RISK_LEVELS, STEPS
from .sidebar import sidebar
from .widgets import action, attributes

_THEME: Any = {"fontFamily": "var(--font)", "defaultRadius": 6, "primaryShade": 8}


def layout() -> dmc.MantineProvider:
    main = html.Main(
        [
            html.Div([_steps(), _step_settings(), _projector_buttons()], className="bar"),
            html.Div(
                [html.Nav(id="more", **attributes(aria_label="Panels")), _wide_settings()],
                className="bar",
            ),
            html.Div(id="tour"),
            notice("view"),
            html.P(id="notice-hint", className="notice hint", role="status"),
            _progress(),
            html.Div(id="view"),
        ]
    )
    frame = html.Div([sidebar(), main], className="frame")
    return dmc.MantineProvider([frame, *dialogs()], defaultColorScheme="auto", theme=_THEME)


def _projector_buttons() -> html.Div:
    unfold = html.Button("Controls", id="controls", className="chip unfolder")
    return html.Div([unfold, action("Leave projector mode", {"projector": 0}, "chip")], id="unfold")


def _steps() -> html.Nav:
    tabs = [
        action([html.Span(position), step.title()], {"step": step}, "step", data_step=step)
        for position, step in enumerate(STEPS, start=1)
    ]
    return html.Nav(tabs, **attributes(aria_label="Steps", data_optional="steps"))


def _step_settings() -> html.Div:
    criteria = {name: name.upper() for name in CRITERIA}
    sizes = [number(f"max_{x}", f"Highest {x}", 0, limits.MAX_GRID_ORDER, w=52) for x in "pq"]
    lags = number("lags", "Lags", 1, limits.MAX_LAGS, w=76, placeholder="auto", startValue=20)
    horizon = number("horizon", "Horizon", 1, limits.MAX_HORIZON, w=76)
    kinds = {kind: STANDARD_ERRORS[kind] for kind in LIKELIHOOD_KINDS}
    m = number("m", "m", 1, limits.MAX_METHOD_LAGS, w=76, placeholder="auto", startValue=17)
    origins = number(
        "origins", "Origins", 1, limits.MAX_ORIGINS, w=76, placeholder="auto", startValue=40
    )
    intervals = {"gaussian": "Standard", "bootstrap": "Bootstrap"}
    fields = [
        field("Criterion", segments("criterion", "Criterion", criteria), name="criterion"),
        field("p up to", sizes[0], "Grid size", name="size"),
        field("q up to", sizes[1], "Grid size", name="size"),
        field("Bands", select("bands", "Bands", BANDS, w=100), name="bands"),
        field("m", m, name="m"),
        field(
            "s.e.", select("stderr", "Standard errors", kinds, w=132), "Standard errors", "stderr"
        ),
        field("Lags", lags, name="lags"),
        field("Intervals", segments("intervals", "Intervals", intervals), name="intervals"),
        field(
            "Level", segments("level", "Level", {x: f"{x} %" for x in RISK_LEVELS}), name="level"
        ),
        field("Origins", origins, name="origins"),
        field("Horizon", horizon, name="horizon"),
    ]
    return html.Div(fields, className="settings")


def _wide_settings() -> html.Div:
    conventions = {name: convention.title for name, convention in CONVENTIONS.items()}
    hypothesis = text("hypothesis", "Hypothesis", "such as ar1 + ar2 = 1; ma1 = 0", w=260)
    future = lines("future", "Future values", "a line for each step ahead")
    known = segments("known", "Future regressors", {"0": "Unknown", "1": "Known"})
    fields = [
        field("Convention", segments("convention", "Convention", conventions), name="convention"),
        field("Show", segments("returns", "Show", {"0": "Prices", "1": "Returns"}), name="returns"),
        field("Hypothesis", hypothesis, name="hypothesis"),
        field("Future values", future, name="future"),
        field("Future regressors", known, name="known"),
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
