"""Middleware for every route: the guards, password and prefix; headers, compression and logging."""

import gzip
import logging
import secrets
import time
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

import flask
from dash import Dash
from werkzeug.utils import redirect
from werkzeug.wrappers import Request, Response

from ..runtime.options import Options
from . import guards

_LOG = logging.getLogger("tsdash")
_SLOW_SECONDS = 3
_COMPRESSIBLE = ("text/", "application/json", "application/javascript", "image/svg")
_STATIC = ("/assets/", "/_dash-component-suites/", "/_plotly-")
# Python would ask the system, and Windows may say that a script is plain text.
_MEDIA_TYPES = {
    "js": "text/javascript",
    "css": "text/css",
    "svg": "image/svg+xml",
    "map": "application/json",
}


def add_middleware(app: Dash, options: Options) -> None:
    server = app.server
    server.wsgi_app = _guarded(server, options)
    policy = guards.content_security_policy(app.csp_hashes())

    @server.after_request
    def finish(response: flask.Response) -> flask.Response:
        request = flask.request
        is_static = request.path.startswith(_STATIC) and response.status_code == 200
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Content-Security-Policy"] = policy
        if is_static and (media_type := _MEDIA_TYPES.get(request.path.rpartition(".")[2])):
            response.mimetype = media_type
        names_its_version = "m" in request.args or request.path.startswith(_STATIC[2])
        if is_static and names_its_version:
            response.headers["Cache-Control"] = "max-age=31536000, immutable"
        response.headers.setdefault("Cache-Control", "no-cache")
        if options.password:
            response.cache_control.private = True
        _compress(response, is_static)
        seconds = time.monotonic() - request.environ["tsdash.start"]
        # Log the route's pattern: the URL itself would give away an upload's id.
        level = logging.INFO if seconds > _SLOW_SECONDS else logging.DEBUG
        _LOG.log(
            level,
            "%s %s %d %.3f s",
            request.method,
            request.url_rule,
            response.status_code,
            seconds,
        )
        return response


def _guarded(server: flask.Flask, options: Options) -> Callable[..., Iterable[bytes]]:
    """The server's WSGI app, behind the guards and the password, and with the prefix taken off."""
    app, prefix, password = server.wsgi_app, options.prefix, options.password.encode()

    def wrapped(environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
        environ["tsdash.start"], path = time.monotonic(), environ.get("PATH_INFO", "")
        loopback_host = server.config.get(guards.LOOPBACK_HOST, "")
        if sentence := guards.refusal(environ, options.allowed_host, loopback_host):
            return Response(sentence, 403, {"X-Content-Type-Options": "nosniff"})(
                environ, start_response
            )
        given = Request(environ).authorization
        if password and not secrets.compare_digest(
            password, ((given and given.password) or "").encode()
        ):
            if given:
                _LOG.warning("A wrong password came from %s", environ.get("REMOTE_ADDR"))
            challenge = {"WWW-Authenticate": 'Basic realm="tsdash", charset="UTF-8"'}
            sentence = "This tsdash needs its password: give it, with any user name."
            return Response(sentence, 401, challenge)(environ, start_response)
        if prefix != "/" and path == prefix[:-1]:
            query = environ.get("QUERY_STRING", "")
            return redirect(prefix + (query and f"?{query}"))(environ, start_response)
        if path.startswith(prefix):  # a proxy may have taken it off already
            environ["PATH_INFO"] = path[len(prefix) - 1 :]
        return app(environ, start_response)

    return wrapped


def _compress(response: flask.Response, is_static: bool) -> None:
    if response.status_code != 200 or not (response.mimetype or "").startswith(_COMPRESSIBLE):
        return
    response.vary.add("Accept-Encoding")
    response.direct_passthrough = False
    content = response.get_data()
    if len(content) > 1000 and flask.request.accept_encodings["gzip"]:
        response.set_data(_gzip_cached(content) if is_static else gzip.compress(content, 1))
        response.content_encoding = "gzip"


@lru_cache(64)
def _gzip_cached(content: bytes) -> bytes:
    return gzip.compress(content, 5)
