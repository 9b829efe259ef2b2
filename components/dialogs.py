"""The dialogs that take work in and out. `assets/export.js` and `upload.js` work them."""

from typing import Any

from dash import dcc, html

from .widgets import TABLE_FILES, attributes, download, muted

_TABLES = {
    "series": "Series",
    "lags": "Correlograms",
    "arima-grid": "ARIMA grid",
    "coefficients": "Coefficients",
    "all-tests": "Residual tests",
    "residuals": "Residuals",
    "forecast": "Forecast",
}
_CODE = {"analysis.py": "Python", "analysis.R": "R", "model.tex": "LaTeX"}


def opener(text: str, dialog: str, kind: str) -> html.Button:
    return html.Button(text, className=kind, **attributes(data_dialog=dialog))


def dialogs() -> list[html.Dialog]:
    return [_share(), _export(), _code(), _paste(), _delete()]


def _dialog(name: str, title: str, *children: Any) -> html.Dialog:
    close = html.Button("×", className="remove", **attributes(data_close="", aria_label="Close"))
    status = html.P(className="status", role="status")
    parts = [html.Header([html.H2(title), close]), *children, status]
    return html.Dialog(html.Div(parts), id=f"dialog-{name}", **attributes(aria_label=title))


def _share() -> html.Dialog:
    return _dialog(
        "share",
        "Share this view",
        html.Pre(id="link", tabIndex=0),
        html.Div(
            html.Button("Copy the link", className="button primary", **attributes(data_copy="link"))
        ),
        muted(
            "It restores this exact view, data included, for anyone who can reach this server. "
            "For anyone else, use Export and send the report or the saved analysis."
        ),
    )


def _export() -> html.Dialog:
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
        for name, title in _TABLES.items()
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
            **attributes(data_optional="series"),
        ),
        html.Div(tables, className="each-table", **attributes(data_optional="workbench")),
        muted(
            "Any figure or table on the page has its own buttons at its top edge: PNG and SVG, "
            "or CSV and Excel."
        ),
    )


def _code() -> html.Dialog:
    tabs = [
        html.Button(text, className="chip", **attributes(data_code=file))
        for file, text in _CODE.items()
    ]
    buttons = [
        html.Button("Copy", className="button", **attributes(data_copy="code")),
        download("Download", "analysis.py", "button primary", id="download-code"),
    ]
    bar = html.Div([html.Nav(tabs), html.Div(buttons, className="actions")], className="bar")
    return _dialog("code", "The code", bar, html.Pre(id="code", tabIndex=0))


def _paste() -> html.Dialog:
    return _dialog(
        "paste",
        "Paste cells",
        html.Label(
            [
                "Copy the cells in your spreadsheet, and paste them here.",
                dcc.Textarea(id="pasted", spellCheck=False),
            ]
        ),
        html.Div(html.Button("Read them", id="read-pasted", className="button primary")),
        muted("Pasting anywhere on the page does the same."),
    )


def _delete() -> html.Dialog:
    buttons = [
        html.Button("Keep it", className="button", **attributes(data_close="")),
        html.Button("Delete it", id="delete-upload", className="button primary"),
    ]
    sentence = "It is removed from the server for good, and links to it stop working."
    return _dialog(
        "delete", "Delete this file?", html.P(sentence), html.Div(buttons, className="actions")
    )
