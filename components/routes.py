"""Plain HTTP routes. Those that begin with an underscore serve the page and are internal."""

from urllib.parse import unquote

import flask
from dash import Dash
from plotly.io.json import to_json_plotly
from werkzeug.exceptions import RequestEntityTooLarge

from tsdash.data.files.containers import too_large
from tsdash.errors import InputError

from .analysis import Analysis
from .changes import state_from
from .exports import export, saved
from .exports.markup import as_html
from .figures.projector import enlarge
from .figures.template import for_page
from .lab import explorer
from .opening import opened_file
from .workspace import WORKED_EXAMPLE, Workspace


def register_routes(app: Dash, workspace: Workspace) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = saved.MAX_BYTES

    @server.get("/health")
    def health() -> dict[str, object]:
        return {"status": "ok", "compiled": workspace.compiled.is_set()}

    @server.post("/_upload")
    def upload() -> dict[str, str]:
        # The name travels in a header, which no page of another origin is allowed to set.
        name = unquote(flask.request.headers["X-File-Name"])
        try:
            state = opened_file(name, flask.request.get_data(), workspace, _owner())
        except RequestEntityTooLarge:
            return {"refusal": str(too_large())}
        except InputError as error:
            return {"refusal": str(error)}
        return {"id": state.data, "query": state.query()}

    @server.delete("/_upload/<upload_id>")
    def delete(upload_id: str) -> dict[str, str]:
        try:
            workspace.delete(upload_id, _owner())
        except InputError as error:
            return {"refusal": str(error)}
        if upload_id in workspace.opening_query:
            workspace.opening_query = WORKED_EXAMPLE
        return {}

    @server.get("/_export/<file>")
    def exported(file: str, needs_model: bool = False) -> flask.Response:
        state, errors = state_from(flask.request.query_string.decode(errors="replace"), workspace)
        try:
            if errors or (needs_model and not state.model):
                raise errors[0] if errors else InputError("There is no model: choose one first.")
            name, content, media_type = export(file, Analysis(state, workspace))
        except InputError as error:
            return flask.Response(str(error), 400, mimetype="text/plain")
        headers = {"Content-Disposition": f"attachment; filename={name}"}
        return flask.Response(content, mimetype=media_type, headers=headers)

    @server.get("/_forecast.csv")
    def forecast() -> flask.Response:
        return exported("forecast.csv", needs_model=True)

    @server.get("/_lab/frame")
    def explorer_frame() -> flask.Response | dict[str, str]:
        state, errors = state_from(flask.request.query_string.decode(errors="replace"), workspace)
        if errors:
            return {"refusal": str(errors[0])}
        figures, texts = explorer.frame(state.lab)
        plain = {name: for_page(each) for name, each in figures.items()}
        frame = {
            "query": state.query(),
            "figures": {n: enlarge(each) for n, each in plain.items()}
            if state.projector
            else plain,
            "texts": {name: as_html(text) for name, text in texts.items()},
        }
        return flask.Response(to_json_plotly(frame), mimetype="application/json")

    @server.errorhandler(500)
    def own_fault(_: Exception) -> flask.Response:
        sentence = "This failed through a fault in tsdash: go back, or try another model."
        return flask.Response(sentence, 500, mimetype="text/plain")

    @server.before_request
    def refuse_unknown_paths() -> None:
        """Dash answers every path with the page, which would hide a mistyped address."""
        if flask.request.url_rule and flask.request.url_rule.rule == "/<path:path>":
            flask.abort(404)

    @server.after_request
    def forbid_sniffing(response: flask.Response) -> flask.Response:
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response


def _owner() -> str:
    return flask.request.headers.get("X-Owner", "")
