"""The dialogs that take work in and out, and the callbacks that serve them."""

from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, dcc, html, set_props
from dash import State as CallbackState
from dash.exceptions import PreventUpdate

from tsdash.base.errors import InputError

from ..analysis.analysis import Analysis, Unfinished
from ..analysis.changes import state_from
from ..exports.files import File, export
from ..runtime.requests import request_slot
from ..runtime.workspace import Workspace
from ..ui.widgets import TABLE_FILES, attributes, download, muted, opener

_CODE = {"analysis.py": "Python", "analysis.R": "R", "model.tex": "LaTeX"}
_TABLE_TITLES = {
    "series": "Series",
    "lags": "Correlograms",
    "arima-grid": "ARIMA grid",
    "coefficients": "Coefficients",
    "all-tests": "Residual tests",
    "residuals": "Residuals",
    "forecast": "Forecast",
}


def dialogs() -> list[Any]:
    stores = [dcc.Store(id=name) for name in ("export-request", "export-outcome", "code-request")]
    return [_share(), _export(), _code(), _paste(), _delete(), *stores, dcc.Download(id="download")]


def register(app: Dash, workspace: Workspace) -> None:
    @app.callback(Input("export-request", "data"), prevent_initial_call=True)
    def save(asked: dict[str, str]) -> None:
        """Through `set_props`, since an output would be dropped if another file were asked for."""
        try:
            name, content, media_type = exported(workspace, asked["query"], asked["file"])
        except InputError as error:
            set_props("export-outcome", {"data": asked | {"refusal": str(error)}})
        else:
            set_props("download", {"data": dcc.send_bytes(content, name, media_type)})
            set_props("export-outcome", {"data": asked})

    app.clientside_callback(
        ClientsideFunction("dialogs", "exported"),
        Input("export-outcome", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("dialogs", "saveCode"),
        Input("download-code", "n_clicks"),
        CallbackState("language", "value"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("dialogs", "askForCode"),
        Output("code-request", "data"),
        Input("dialog-code", "opened"),
        Input("language", "value"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("code", "children"),
        Output("code-refusal", "children"),
        Input("code-request", "data"),
        prevent_initial_call=True,
    )
    def show_code(asked: dict[str, str]) -> tuple[str, str]:
        try:
            return exported(workspace, asked["query"], asked["file"]).content.decode(), ""
        except InputError as error:
            return "", str(error)


def exported(workspace: Workspace, query: str, file: str) -> File:
    """One file of the analysis in a link. It waits for long work to end."""
    state, errors = state_from(query, workspace)
    if errors:
        raise errors[0]
    try:
        with request_slot(workspace, waits_for_end=True) as slot:
            return export(file, Analysis(state, workspace, slot))
    except Unfinished:
        raise PreventUpdate from None  # the client has left: Dash answers 204


def _dialog(name: str, title: str, *children: Any, width: int = 560) -> dmc.Modal:
    status = html.P(id=f"status-{name}", className="status", role="status")
    return dmc.Modal(
        html.Div([*children, status], className="dialog"),
        id=f"dialog-{name}",
        title=title,
        size=width,
        centered=True,
        returnFocus=False,  # `assets/keyboard.js` does, and not while a second dialog opens
        closeButtonProps=attributes(aria_label="Close"),
        transitionProps={"duration": 0},
    )


def _copy_button(text: str, source: str, kind: str) -> html.Button:
    """`dcc.Clipboard` hides itself on plain HTTP, which is how a class reaches its server."""
    return html.Button(text, className=kind, **attributes(data_copy=source))


def _share() -> dmc.Modal:
    return _dialog(
        "share",
        "Share this view",
        html.Pre(id="link", tabIndex=0),
        html.Div(_copy_button("Copy the link", "link", "button primary")),
        muted(
            "It restores this exact view, data included, for anyone who can reach this server. "
            "For anyone else, use Export and send the report or the saved analysis."
        ),
    )


def _export() -> dmc.Modal:
    def offer(button: html.Button, words: str) -> html.Div:
        return html.Div([button, html.Span(words)], className="offer")

    tables = [
        html.Div(
            [
                html.Span(title),
                *(
                    download(text, f"{name}.{end}", "link", aria_label=f"{title} as {text}")
                    for end, text in TABLE_FILES.items()
                ),
            ]
        )
        for name, title in _TABLE_TITLES.items()
    ]
    return _dialog(
        "export",
        "Export",
        offer(
            download("Report", "report.html", "button primary"),
            "One HTML file to read, send or print, from the data to the forecast.",
        ),
        offer(
            download("Save the analysis", "analysis.json"),
            "The data, settings and shortlist. Upload the file to open it again.",
        ),
        offer(
            opener("Show the code", "code", "button"),
            "A Python script, its R equivalent, and the model as LaTeX.",
        ),
        html.Div(
            offer(download("All tables", "tables.xlsx"), "One Excel workbook of the main tables."),
            className="all-tables",
        ),
        html.Div(tables, className="each-table"),
        muted(
            "Any figure or table on the page has its own buttons at its top edge: PNG and SVG, "
            "or CSV and Excel."
        ),
    )


def _code() -> dmc.Modal:
    languages = dmc.SegmentedControl(
        id="language",
        data=[{"value": file, "label": text} for file, text in _CODE.items()],
        value=next(iter(_CODE)),
        size="xs",
        transitionDuration=0,
        **attributes(aria_label="Language"),
    )
    buttons = [
        _copy_button("Copy", "code", "button"),
        html.Button("Download", id="download-code", className="button primary"),
    ]
    bar = html.Div([languages, html.Div(buttons, className="actions")], className="bar")
    refusal = html.P(id="code-refusal", className="notice", role="alert")
    return _dialog("code", "The code", bar, html.Pre(id="code", tabIndex=0), refusal, width=900)


def _paste() -> dmc.Modal:
    cells = dcc.Textarea(id="pasted", spellCheck=False)
    return _dialog(
        "paste",
        "Paste cells",
        html.Label(["Copy the cells in your spreadsheet, and paste them here.", cells]),
        html.Div(html.Button("Read them", id="read-pasted", className="button primary")),
        muted("Pasting anywhere on the page does the same."),
    )


def _delete() -> dmc.Modal:
    buttons = [
        opener("Keep it", "", "button"),
        html.Button("Delete it", id="delete-upload", className="button primary"),
    ]
    sentence = "It is removed from the server for good, and links to it stop working."
    return _dialog(
        "delete", "Delete this file?", html.P(sentence), html.Div(buttons, className="actions")
    )
