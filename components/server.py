"""Serves the app on waitress, a production WSGI server."""

import logging
import socket
import threading
import webbrowser
from pathlib import Path

import waitress
from dash import Dash

from tsdash.errors import InputError, quoted

from .dashboard import create_app

_USUAL_PORT = 8050


def serve(file: Path | None, host: str, port: int | None, open_browser: bool) -> None:
    serve_app(create_app(file), host, port, open_browser)


def serve_app(app: Dash, host: str, port: int | None, open_browser: bool) -> None:
    """Without a `port`: the usual one, or any free one if that is taken."""
    try:
        listener = _listen(host, _USUAL_PORT if port is None else port)
    except InputError:
        if port is not None:
            raise
        listener = _listen(host, 0)
    shown = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://{f'[{shown}]' if ':' in shown else shown}:{listener.getsockname()[1]}/"
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal
    server = waitress.create_server(app.server, sockets=[listener], threads=8)
    print(f"tsdash is at {address} (Ctrl+C stops it)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.run()


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0].lower()
        raise InputError(
            f"Cannot listen on {quoted(host)}, port {port} ({reason}): "
            "choose another with --host or --port."
        ) from None
