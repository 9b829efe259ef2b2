"""`tsdash forecast`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from tsdash.api import forecasts
from tsdash.base.errors import InputError, quoted
from tsdash.base.paths import is_same_file
from tsdash.batch.saving import write_whole, writing_to
from tsdash.cli import flags, printing
from tsdash.cli.models import on_file
from tsdash.cli.waiting import notice_if_slow
from tsdash.combination.result import Forecast
from tsdash.data import spreadsheets
from tsdash.settings.declaration import Stage
from tsdash.settings.table import SETTINGS

_ENDINGS = (".csv", ".xlsx", ".json")


@click.command()
@click.argument("file")
@click.option("--output", "-o", help="A .csv, .xlsx or .json file to write.")
@flags.file_options
@click.option("--column", multiple=True, help="Needed if the file has several.")
@flags.period
@flags.of_stages(Stage.RANGE)
@flags.flag("horizon", default=12)
@click.option("--levels", multiple=True, help="In percent, such as 50,90.  [default: 80,95]")
@flags.flag("country")
@flags.flag("regressor")
@flags.flag("floor")
@flags.flag("cap")
@click.option("--seed", default=0, help="For simulated fans.")
@flags.as_json
def forecast(output: str | None, as_json: bool, levels: Sequence[str], **options: Any) -> None:
    """Forecast FILE by a combination of models, with calibrated intervals."""
    target = output and _checked(Path(output), Path(options["file"]))
    options["floor"] = SETTINGS["floor"].read(options["floor"])
    with notice_if_slow():
        found = on_file(forecasts.forecast, levels=_levels(levels) or (80, 95), **options)
    if target:
        with writing_to(target):
            write_whole(target, _content(found, target.suffix.lower()))
    if as_json:
        click.echo(printing.as_json(printing.forecast_document(found)))
    else:
        click.echo(f"{found.reason}\nWrote {target}." if target else printing.forecast_text(found))


def _checked(target: Path, source: Path) -> Path:
    if target.suffix.lower() not in _ENDINGS:
        raise InputError(
            f"{quoted(target.name)} is not .csv, .xlsx or .json: give another --output."
        )
    if is_same_file(target, source):
        raise InputError("The results would overwrite their own data: give another --output.")
    return target


def _levels(texts: Sequence[str]) -> list[float]:
    try:
        return [float(word) for text in texts for word in text.replace(",", " ").split()]
    except ValueError:
        raise InputError("The levels must be numbers in percent: write them like 80,95.") from None


def _content(found: Forecast, ending: str) -> bytes:
    table = found.table.rename_axis("time")
    if ending == ".xlsx":
        return spreadsheets.workbook(
            {"forecast": table, "members": found.members, "events": found.events}
        )
    is_json = ending == ".json"
    text = (
        printing.as_json(printing.forecast_document(found)) if is_json else spreadsheets.csv(table)
    )
    return text.encode()
