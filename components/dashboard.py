"""Puts the app together."""

from pathlib import Path

from dash import ALL, ClientsideFunction, Dash, Input

from . import ASSETS
from .layout import layout
from .opening import opened_path
from .options import Options
from .routes import PLOTLY_SCRIPT, register_routes
from .transport import wrap
from .workspace import Workspace


def create_app(
    file: Path | None = None, data_folder: Path | None = None, options: Options | None = None
) -> Dash:
    """The dashboard, opening on `file` or else on a worked example."""
    if not ASSETS.is_dir():
        raise FileNotFoundError(f"The styles and scripts are not at {ASSETS}: reinstall tsdash.")
    options = options or Options.of()
    workspace = Workspace(data_folder or options.data_dir, options)
    if file:
        workspace.opening_query = opened_path(file, workspace).query()
    app = Dash(
        __name__,
        title="tsdash",
        update_title="",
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
    app.layout = layout()
    # The one callback. `assets/state.js` asks the server itself, so that it can drop a request.
    app.clientside_callback(
        ClientsideFunction("tsdash", "controlChanged"), Input({"setting": ALL}, "value")
    )
    register_routes(app, workspace)
    wrap(app.server, options)
    workspace.compile_in_background()
    workspace.sweep_in_background()
    return app
