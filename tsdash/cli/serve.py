"""`tsdash`, which serves the dashboard."""

import importlib
from pathlib import Path

import click

from tsdash.cli import flags
from tsdash.warmup import compile_in_background


@click.command()
@click.argument("file", required=False)
@flags.server_option("host", "The address to listen on.", default="127.0.0.1")
@flags.server_option("port", "[default: 8050, or any free one]", type=click.IntRange(0, 65535))
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@flags.server_option("data-dir", "Where uploads are kept.  [default: the user's data folder]")
@flags.server_option("prefix", "The path under which a proxy shows it, such as /tsdash.")
@flags.server_option("allowed-host", "A name to answer to, beside localhost.", multiple=True)
@flags.server_option("password", "Asked for on every route, with any user name.")
@flags.server_option("quota-mb", "Room for uploads.  [default: 5000]")
@flags.server_option("expiry-days", "Delete uploads not opened for this long.  [default: never]")
@flags.server_option("cache-mb", "Memory for files and fits.  [default: 150]")
@flags.server_option("log-level", "debug, info, warning or error.  [default: info]")
def serve(
    file: str | None, host: str, port: int | None, no_browser: bool, **options: object
) -> None:
    """Serve the dashboard, opened on FILE if given."""
    compile_in_background()  # already while Dash is imported
    # By name: the Dash side is slow to import, and joins this package only when installed.
    server = importlib.import_module("tsdash.components.web.server")
    server.serve(Path(file) if file else None, host, port, not no_browser, options)
