"""Serves the app on waitress, a production WSGI server."""

import gc
import logging
import socket
import sys
import threading
import webbrowser
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import waitress
from dash import Dash

from tsdash.base.errors import InputError, quoted

from ..analysis.saved import MAX_BYTES
from ..runtime.options import Options
from .app import create_app
from .guards import LOOPBACK_HOST, is_loopback

_DEFAULT_PORT, _OPEN_FILES = 8050, 1024
_WAITRESS = {
    "threads": 80,  # most are only waiting in the scheduler's queue
    "connection_limit": 480,  # six for each browser of a class
    "channel_timeout": 30,
    "channel_request_lookahead": 1,  # to notice a visitor who has left
    "max_request_body_size": 2 * MAX_BYTES,
    # Bodies stay in memory. By default they go to a temporary file, which fails on a full disk.
    "inbuf_overflow": 2 * MAX_BYTES,
    "outbuf_overflow": 4 * MAX_BYTES,
    "asyncore_use_poll": sys.platform == "linux",
}


def serve(
    file: Path | None,
    host: str,
    port: int | None,
    open_browser: bool,
    given: Mapping[str, object] | None = None,
) -> None:
    """Create the app and serve it until interrupted. `given` holds values for `Options`."""
    options = Options.of(given)
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    log = logging.getLogger("tsdash")
    log.setLevel(options.log_level.upper())
    app = create_app(file, options=options)
    log.info("Uploads are in %s, up to %g MB", options.data_dir, options.quota_mb)
    if not options.password and not is_loopback(host):
        log.warning("There is no --password: anyone who can reach %s can use this server", host)
    serve_app(app, host, port, open_browser)


def serve_app(app: Dash, host: str, port: int | None, open_browser: bool) -> None:
    """Serve `app` until interrupted: on `port`, or else on 8050, or else on any free port."""
    try:
        listener = _listen(host, _DEFAULT_PORT if port is None else port)
    except InputError:
        if port is not None:
            raise
        listener = _listen(host, 0)
    if is_loopback(listener.getsockname()[0]):
        app.server.config[LOOPBACK_HOST] = host
    _allow_enough_open_files()
    shown = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://{f'[{shown}]' if ':' in shown else shown}:{listener.getsockname()[1]}"
    address += app.config.requests_pathname_prefix
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal
    server = waitress.create_server(app.server, sockets=[listener], **_WAITRESS)
    # A thread that returns from a kernel waits this long for the interpreter, hundreds of times.
    sys.setswitchinterval(0.001)
    gc.freeze()  # or each full collection would walk through every module
    print(f"tsdash is at {address} (Ctrl+C stops it)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.run()


def _allow_enough_open_files() -> None:
    """Each connection is an open file, and macOS allows a process only 256 unless it asks."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 < soft < _OPEN_FILES:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (_OPEN_FILES, hard))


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
