"""Serves the dashboard from a thread of the caller's process, for `tsdash.show`."""

import atexit
import logging
import shutil
import socket
import tempfile
import threading
import webbrowser
from functools import cache
from pathlib import Path

import pandas as pd
import waitress

from tsdash.base.errors import InputError
from tsdash.data import spreadsheets
from tsdash.data.dialect import AUTOMATIC, Dialect
from tsdash.data.files.values import Values
from tsdash.data.table import Table

from ..analysis.changes import changed
from ..analysis.saved import MAX_BYTES
from ..pages.registry import PAGES
from ..runtime.options import Options
from ..runtime.source import Source
from ..runtime.workspace import Workspace, stored_name
from ..state.state import State
from .app import create_app
from .guards import LOOPBACK_HOST

_HOST = "127.0.0.1"


class _WithGivenSeries(Workspace):
    """A workspace that also holds series as they were given.

    The file reader would put them on its own calendars, and tidy their names. A copy is stored
    as an upload all the same, which gives them an id, and a saved analysis its data.
    """

    def __init__(self, folder: Path) -> None:
        super().__init__(folder, PAGES)
        self._given: dict[str, tuple[str, dict[str, pd.Series]]] = {}

    def add_series(self, columns: dict[str, pd.Series]) -> str:
        title = stored_name(next(iter(columns))) if len(columns) == 1 else "data"
        frame = _table(columns, AUTOMATIC).together([*columns])
        content = spreadsheets.csv(frame.rename_axis("time")).encode(errors="replace")
        upload_id = self.uploads.save(f"{title}.csv", content)
        self._given[upload_id] = title, columns
        return upload_id

    def _source(self, data: str, dialect: Dialect) -> Source:
        if data not in self._given:
            return super()._source(data, dialect)
        title, columns = self._given[data]
        table = _table(columns, dialect)
        return Source(title, table.findings, table)


def _table(columns: dict[str, pd.Series], dialect: Dialect) -> Table:
    """The series as they are, unless the visitor asks for another calendar."""
    ready = {} if dialect.given else columns
    return Table(Values(dict(columns)), dialect, _regularised={n: (ready[n], []) for n in ready})


def serve(columns: dict[str, pd.Series], open_browser: bool) -> str:
    """The address at which these series open. The first call starts the server."""
    root, workspace = _server()
    state = changed(State(data="", step="data"), "data", workspace.add_series(columns), workspace)
    address = root + state.query()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    return address


@cache
def _server() -> tuple[str, _WithGivenSeries]:
    try:
        listener = socket.create_server((_HOST, 0))
    except OSError as error:
        raise InputError(
            f"Cannot listen on {_HOST} ({error.strerror}): allow this program a local port."
        ) from None
    folder = Path(tempfile.mkdtemp(prefix="tsdash-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    workspace = _WithGivenSeries(folder)
    app = create_app(options=Options(folder), workspace=workspace)
    app.server.config[LOOPBACK_HOST] = _HOST
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal
    server = waitress.create_server(
        app.server,
        sockets=[listener],
        threads=12,
        channel_request_lookahead=1,  # to notice a visitor who has left
        max_request_body_size=2 * MAX_BYTES,
    )
    threading.Thread(target=server.run, name="tsdash", daemon=True).start()
    return f"http://{_HOST}:{listener.getsockname()[1]}/", workspace
