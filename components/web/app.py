"""Puts the app together."""

from pathlib import Path

from dash import Dash

from .. import ASSETS
from ..analysis.opening import opened_path
from ..pages.registry import PAGES
from ..runtime.options import Options
from ..runtime.workspace import Workspace
from ..shell import callbacks, dialogs, zoom
from ..shell.layout import layout
from .middleware import add_middleware
from .routes import PLOTLY_SCRIPT, register_routes


def create_app(
    file: Path | None = None,
    data_folder: Path | None = None,
    options: Options | None = None,
    workspace: Workspace | None = None,
) -> Dash:
    """The dashboard, opening on `file` or else on a worked example."""
    if not ASSETS.is_dir():
        raise FileNotFoundError(f"The styles and scripts are not at {ASSETS}: reinstall tsdash.")
    options = options or Options.of()
    workspace = workspace or Workspace(data_folder or options.data_dir, PAGES, options)
    if file:
        workspace.opening_query = opened_path(file, workspace).query()
    app = Dash(
        __name__,
        title="tsdash",
        update_title="",
        suppress_callback_exceptions=True,  # some outputs are in views, which come later
        assets_folder=str(ASSETS),
        routes_pathname_prefix="/",
        requests_pathname_prefix=options.prefix,
        external_scripts=[PLOTLY_SCRIPT],
        meta_tags=[{"name": "referrer", "content": "no-referrer"}],
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}",
        f'<link rel="icon" href="{app.get_asset_url("icon.svg")}"><!--{{%favicon%}}-->',
    )
    app.layout = layout(workspace.pages.values())
    for register in (callbacks.register, dialogs.register, zoom.register):
        register(app, workspace)
    for page in workspace.pages.values():
        if page.register:
            page.register(app, workspace)
    register_routes(app, workspace)
    add_middleware(app, options)
    workspace.compilation.start()
    workspace.sweep_in_background()
    return app
