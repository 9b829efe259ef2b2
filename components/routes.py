"""Plain HTTP routes. Those that begin with an underscore serve the page and are internal."""

import math
from importlib import metadata
from urllib.parse import unquote

import flask
from dash import Dash
from plotly.offline import get_plotlyjs
from werkzeug.exceptions import RequestEntityTooLarge

from tsdash.data.files.containers import too_large
from tsdash.errors import InputError

from .analysis import Analysis
from .changes import state_from
from .exchange import answer
from .exports import export, saved
from .exports.markup import as_html
from .figures.projector import enlarged
from .figures.template import as_json
from .lab import explorer
from .opening import opened_file
from .reply import reply_to
from .widgets import descendants, figure_of
from .workspace import WORKED_EXAMPLE, Workspace

PLOTLY_SCRIPT = f"_plotly-{metadata.version('plotly')}.js"


def register_routes(app: Dash, workspace: Workspace) -> None:
    server = app.server
    server.config["MAX_CONTENT_LENGTH"] = saved.MAX_BYTES

    @server.get("/health")
    def health() -> dict[str, object]:
        return {"status": "ok", "compiled": workspace.compiled.is_set()}

    @server.post("/_answer")
    def answered() -> flask.Response:
        asked = flask.request.get_json()
        reply = reply_to(answer(asked["query"], asked["changes"], workspace), asked.get("held", {}))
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
        view = answer(_query(), [], workspace).view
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
        return flask.Response(get_plotlyjs(), mimetype="text/javascript")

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


def _query() -> str:
    return flask.request.query_string.decode(errors="replace")


def _json(content: object) -> flask.Response:
    return flask.Response(as_json(content), mimetype="application/json")
