"""Plain HTTP routes.

The page itself uses those for uploads and for plotly.js. The others that begin with an underscore
serve programs, through the functions that the callbacks use.
"""

import math
from functools import cache
from importlib import metadata
from typing import Any
from urllib.parse import unquote

import flask
from dash import Dash
from plotly.offline import get_plotlyjs
from werkzeug import Response
from werkzeug.exceptions import RequestEntityTooLarge

from tsdash.base.errors import OWN_FAULT, InputError
from tsdash.data.files.containers import too_large

from ..analysis import saved
from ..analysis.changes import state_from
from ..analysis.opening import opened_file
from ..exports.markup import as_html
from ..figures.template import as_json
from ..pages.lab.sliders import frame_at
from ..runtime.requests import request_slot
from ..runtime.workspace import WORKED_EXAMPLE, Workspace
from ..shell.answer import answer
from ..shell.dialogs import exported
from ..shell.reply import contents, frame_state
from ..shell.zoom import detail
from ..state.assigned import Assigned
from ..state.page import ASSIGNMENTS

PLOTLY_SCRIPT = f"_plotly-{metadata.version('plotly')}.js"


def register_routes(app: Dash, workspace: Workspace) -> None:
    server = app.server
    script = cache(lambda: get_plotlyjs().encode())
    server.config["MAX_CONTENT_LENGTH"] = saved.MAX_BYTES

    @server.get("/health")
    def health() -> tuple[dict[str, object], int]:
        load = {
            "long_jobs": workspace.scheduler.waiting,
            "cache_mb": round(workspace.cache.size / 1e6),
        }
        if fault := workspace.compilation.fault:
            return {"status": "failing", "reason": fault, "compiled": False, **load}, 503
        return {"status": "ok", "compiled": workspace.compilation.is_done, **load}, 200

    @server.get("/assignments", strict_slashes=False)
    @server.get("/assignments/<assignment_id>", strict_slashes=False)
    @server.get("/assignments/<assignment_id>/<key>")
    def assignments(assignment_id: str = "", key: str | None = None) -> Response:
        """The short links that people pass on."""
        query = Assigned(assignment_id, key=key).query if assignment_id else f"?page={ASSIGNMENTS}"
        return flask.redirect(app.config.requests_pathname_prefix + query)

    @server.post("/_answer")
    def answered() -> flask.Response:
        body = flask.request.get_json()
        if not _is_request(body):
            flask.abort(400)
        with request_slot(workspace, is_continuing=bool(body.get("continuing"))) as slot:
            found = answer(body["query"], body["changes"], workspace, slot)
            places = {
                name: new._asdict() for name, new in contents(found, body.get("held", {})).items()
            }
            return _json({"slots": places, **frame_state(found)})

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
    def download(file: str) -> flask.Response:
        try:
            name, content, media_type = exported(workspace, _query(), file)
        except InputError as error:
            return flask.Response(str(error), 400, mimetype="text/plain")
        headers = {"Content-Disposition": f"attachment; filename={name}"}
        return flask.Response(content, mimetype=media_type, headers=headers)

    @server.get("/_forecast.csv")
    def forecast() -> flask.Response:
        state, errors = state_from(_query(), workspace)
        if not (errors or state.model):
            return flask.Response(
                "There is no model: choose one first.", 400, mimetype="text/plain"
            )
        return download("forecast.csv")

    @server.get("/_lab/frame")
    def explorer_frame() -> flask.Response | dict[str, str]:
        try:
            query, (figures, texts) = frame_at(_query(), workspace)
        except InputError as error:
            return {"refusal": str(error)}
        texts = {name: as_html(text) for name, text in texts.items()}
        return _json({"query": query, "figures": figures, "texts": texts})

    @server.get("/_zoom/<name>")
    def zoom(name: str) -> flask.Response:
        start, end = (flask.request.args.get(end, math.nan, float) for end in ("from", "to"))
        return _json(detail(workspace, _query(), name, start, end))

    @server.get(f"/{PLOTLY_SCRIPT}")
    def plotly_script() -> flask.Response:
        return flask.Response(script(), mimetype="text/javascript")

    @server.errorhandler(500)
    def internal_error(_: Exception) -> flask.Response:
        return flask.Response(OWN_FAULT, 500, mimetype="text/plain")

    @server.before_request
    def refuse_unknown_paths() -> None:
        """Dash answers every path with the page, which would hide a mistyped address."""
        if flask.request.url_rule and flask.request.url_rule.rule == "/<path:path>":
            flask.abort(404)

    @server.after_request
    def trim_cache(response: flask.Response) -> flask.Response:
        response.call_on_close(workspace.cache.trim)  # once the answer is on its way
        return response


def _is_request(body: Any) -> bool:
    match body:
        case {"query": str(), "changes": list(changes)} if isinstance(body.get("held", {}), dict):
            return all(isinstance(change, dict) and change for change in changes)
    return False


def _owner() -> str:
    return flask.request.headers.get("X-Owner", "")


def _query() -> str:
    return flask.request.query_string.decode(errors="replace")


def _json(content: object) -> flask.Response:
    return flask.Response(as_json(content), mimetype="application/json")
