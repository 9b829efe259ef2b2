"""Plain HTTP routes. Those that begin with an underscore serve the page and are internal."""

import re
from urllib.parse import unquote

import flask
from dash import Dash
from werkzeug.exceptions import RequestEntityTooLarge

from tsdash import limits
from tsdash.data.calendar import label
from tsdash.data.cells import too_large
from tsdash.errors import InputError

from .analysis import Analysis
from .changes import state_from
from .workspace import Workspace


def register_routes(app: Dash, workspace: Workspace) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = limits.MAX_FILE_BYTES

    @server.get("/health")
    def health() -> dict[str, object]:
        return {"status": "ok", "compiled": workspace.compiled.is_set()}

    @server.post("/_upload")
    def upload() -> dict[str, str]:
        # The name travels in a header, which no page of another origin is allowed to set.
        name = unquote(flask.request.headers["X-File-Name"])
        try:
            return {"id": workspace.add_file(name, flask.request.get_data())}
        except RequestEntityTooLarge:
            return {"refusal": str(too_large())}
        except InputError as error:
            return {"refusal": str(error)}

    @server.get("/_forecast.csv")
    def forecast() -> flask.Response:
        state, errors = state_from(flask.request.query_string.decode(errors="replace"), workspace)
        analysis = Analysis(state, workspace)
        try:
            if errors or not state.model:
                raise errors[0] if errors else InputError("There is no model: choose one first.")
            table = analysis.forecast()
        except InputError as error:
            return flask.Response(str(error), 400, mimetype="text/plain")
        stem = re.sub(r"[^A-Za-z0-9]+", "-", analysis.column).strip("-")[:40] or "series"
        return flask.Response(
            table.rename(index=label).to_csv(index_label="time", lineterminator="\n"),
            mimetype="text/csv",
            headers={"Content-Disposition": f"attachment; filename={stem}-forecast.csv"},
        )

    @server.before_request
    def refuse_unknown_paths() -> None:
        """Dash answers every path with the page, which would hide a mistyped address."""
        if flask.request.url_rule and flask.request.url_rule.rule == "/<path:path>":
            flask.abort(404)

    @server.after_request
    def forbid_sniffing(response: flask.Response) -> flask.Response:
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response
