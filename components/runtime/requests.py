"""The scheduler slot of the current HTTP request."""

from contextlib import AbstractContextManager

import flask

from .scheduler import Slot
from .workspace import Workspace


def request_slot(
    workspace: Workspace, is_continuing: bool = False, waits_for_end: bool = False
) -> AbstractContextManager[Slot]:
    """A scheduler slot that is released when the client disconnects."""
    is_disconnected = flask.request.environ.get("waitress.client_disconnected", lambda: False)
    return workspace.scheduler.slot(is_continuing, waits_for_end, is_disconnected)
