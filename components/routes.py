"""Plain HTTP routes. Those that begin with an underscore serve the page and are internal."""

import math
from contextlib import AbstractContextManager
from functools import cache
from importlib import metadata
from typing import Any
from urllib.parse import unquote

import flask
from dash import Dash
from plotly.offline import get_plotlyjs
from werkzeug.exceptions import RequestEntityTooLarge

from tsdash.data.files.containers import too_large
from tsdash.errors import OWN_FAULT, InputError

from .analysis import Analysis, Unfinished
from .changes import state_from
from .exchange import answer
from .exports import export, saved
from .exports.markup import as_html
from .figures.projector import enlarged
from .figures.template import as_json
from .lab import explorer
from .opening import opened_file
from .reply import reply_to
from .turns import Turn
from .widgets import descendants, figure_of
from .workspace import WORKED_EXAMPLE, Workspace

PLOTLY_SCRIPT = f"_plotly-{metadata.version('plotly')}.js"


def register_routes(app: Dash, workspace: Workspace) -> None:
    server = app.server
    script = cache(lambda: get_plotlyjs().encode())
    server.config["MAX_CONTENT_LENGTH"] = saved.MAX_BYTES

    @server.get("/health")
    def health() -> dict[str, object]:
        load = {"long_jobs": workspace.turns.waiting, "cache_mb": round(workspace.cache.size / 1e6)}
        return {"status": "ok", "compiled": workspace.compiled.is_set(), **load}

    @server.post("/_answer")
    def answered() -> flask.Response:
        asked = flask.request.get_json()
        if not _is_request(asked):
            flask.abort(400)
        with _turn(workspace, is_long=bool(asked.get("continuing"))) as turn:
            found = answer(asked["query"], asked["changes"], workspace, turn)
            reply = reply_to(found, asked.get("held", {}))
        return flask.Response(reply, mimetype="application/json")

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
        state, errors = state_from(_query(), workspace)
        try:
            if errors or (needs_model and not state.model):
                raise errors[0] if errors else InputError("There is no model: choose one first.")
            with _turn(workspace, is_patient=True) as turn:
                name, content, media_type = export(file, Analysis(state, workspace, turn))
        except Unfinished:
            return flask.Response(status=204)  # nobody is left to read it
        except InputError as error:
            return flask.Response(str(error), 400, mimetype="text/plain")
        headers = {"Content-Disposition": f"attachment; filename={name}"}
        return flask.Response(content, mimetype=media_type, headers=headers)

    @server.get("/_forecast.csv")
    def forecast() -> flask.Response:
        return exported("forecast.csv", needs_model=True)

    @server.get("/_lab/frame")
    def explorer_frame() -> flask.Response | dict[str, str]:
        state, errors = state_from(_query(), workspace)
        if errors:
            return {"refusal": str(errors[0])}
        figures, texts = explorer.frame(state.lab)
        if state.projector:
            figures = {name: enlarged(each) for name, each in figures.items()}
        texts = {name: as_html(text) for name, text in texts.items()}
        return _json({"query": state.query(), "figures": figures, "texts": texts})

    @server.get("/_zoom/<name>")
    def zoom(name: str) -> flask.Response:
        """The thinned lines of one plot, by their numbers, with a stretch in more detail."""
        stretch = [flask.request.args.get(end, math.nan, float) for end in ("from", "to")]
        with _turn(workspace, is_patient=True) as turn:
            view = answer(_query(), [], workspace, turn).view
        places = (part for part in descendants(view) if getattr(part, "id", "") == f"plot-{name}")
        traces = [
            trace for drawn in filter(None, map(figure_of, places)) for trace in drawn["data"]
        ]
        return _json(
            [
                [at, t["meta"]["whole"].points(*stretch)]
                for at, t in enumerate(traces)
                if "meta" in t
            ]
        )

    @server.get(f"/{PLOTLY_SCRIPT}")
    def plotly_script() -> flask.Response:
        return flask.Response(script(), mimetype="text/javascript")

    @server.errorhandler(500)
    def own_fault(_: Exception) -> flask.Response:
        return flask.Response(OWN_FAULT, 500, mimetype="text/plain")

    @server.before_request
    def refuse_unknown_paths() -> None:
        """Dash answers every path with the page, which would hide a mistyped address."""
        if flask.request.url_rule and flask.request.url_rule.rule == "/<path:path>":
            flask.abort(404)

    @server.teardown_request
    def settle(_: BaseException | None) -> None:
        workspace.cache.settle()


def _turn(workspace: Workspace, **kind: bool) -> AbstractContextManager[Turn]:
    """A browser that moves on drops its request, and waitress tells of that."""
    is_gone = flask.request.environ.get("waitress.client_disconnected", lambda: False)
    return workspace.turns.taking(is_gone=is_gone, **kind)


def _is_request(asked: Any) -> bool:
    match asked:
        case {"query": str(), "changes": list(changes)} if isinstance(asked.get("held", {}), dict):
            return all(isinstance(change, dict) and change for change in changes)
    return False


def _owner() -> str:
    return flask.request.headers.get("X-Owner", "")


def _query() -> str:
    return flask.request.query_string.decode(errors="replace")


def _json(content: object) -> flask.Response:
    return flask.Response(as_json(content), mimetype="application/json")
