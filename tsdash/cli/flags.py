"""The flags that several commands share. Those of settings follow from their declarations."""

from collections.abc import Callable
from typing import Any

import click

from tsdash.data.dialect import CHOICES
from tsdash.numerics.covariance import STANDARD_ERRORS
from tsdash.settings.declaration import Stage
from tsdash.settings.table import SETTINGS
from tsdash.settings.values import Choice, Decimal, Entries, Names, SeasonsText, Switch, Text, Whole


def server_option(name: str, words: str, **more: Any) -> Callable[..., Any]:
    """A flag that an environment variable can stand in for."""
    variable = f"TSDASH_{name.upper().replace('-', '_')}"
    return click.option(f"--{name}", help=words, envvar=variable, show_envvar=True, **more)


def _options(*options: Callable[..., Any]) -> Callable[..., Any]:
    def apply(command: Callable[..., None]) -> Callable[..., None]:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def flag(name: str, **overrides: Any) -> Callable[..., Any]:
    """The flag of one setting. Limits are left to the engine, which words the refusal."""
    setting = SETTINGS[name]
    value = setting.value
    kind: dict[str, Any] = {"default": setting.default, "help": setting.help}
    if isinstance(value, Switch):
        kind |= {"is_flag": True, "default": False}
    elif isinstance(value, Whole | Decimal):
        kind["type"] = int if isinstance(value, Whole) else float
    elif isinstance(value, Choice):
        kind["type"] = click.Choice(tuple(value.choices))
    elif isinstance(value, Names):
        kind |= {"multiple": True, "default": None}
    elif isinstance(value, Text) and value.syntax:
        kind |= {"default": None, "help": f"{setting.help} Give {value.syntax}."}
        kind["multiple"] = isinstance(value, Entries | SeasonsText)
    short = [f"-{name}"] if len(name) == 1 else []
    return click.option(f"--{name.replace('_', '-')}", *short, name, **kind | overrides)


def of_stages(*stages: Stage, **overrides: dict[str, Any]) -> Callable[..., Any]:
    """The flags of every setting at these stages; `overrides` are by the setting's name."""
    return _options(*(flag(name, **overrides.get(name, {})) for name in names_at(*stages)))


def names_at(*stages: Stage) -> list[str]:
    return [name for name, setting in SETTINGS.items() if setting.stage in stages]


def _choice(option: str, words: str | None = None) -> Callable[..., Any]:
    return click.option(f"--{option}", type=click.Choice(tuple(CHOICES[option])), help=words)


file_options = _options(
    click.option("--sheet", help="Its name or number."),
    click.option("--encoding", help="Such as utf-8 or cp1250."),
    _choice("separator"),
    click.option("--table", help="Which of the sheet's tables or frequencies: its number or name."),
    _choice("decimal"),
    click.option("--header", type=int, help="The row of names; 0 for none."),
    click.option("--last-row", type=int, help="Where the values end."),
    _choice("layout", "Which way time runs."),
    click.option("--time", help="The column of dates, or none."),
    click.option("--id", help="The column that names the series of a long table, or none."),
    _choice("dates", "The order in 01/02/2024."),
    click.option("--century", type=int, help="Of the earliest two-digit year, such as 1900."),
    _choice("holidays", "Which weekdays without a value are not gaps."),
    _choice("strays", "For words in a column of numbers."),
    _choice("codes", "For a number such as -999, far from the others."),
    _choice("dashes", "For a cell that holds only a dash."),
    _choice("calendar", "A coarser one, to aggregate to."),
    _choice("aggregate", "For that, and for repeated or uneven dates."),
)
period = click.option("--period", type=int, help="[default: the calendar's]")
series_options = _options(
    click.argument("file"),
    file_options,
    click.option(
        "--column", multiple=True, help="Needed if the file has several; for a VAR, each."
    ),
    period,
    of_stages(Stage.RANGE, Stage.PREPARE),
)
# Each method has its own default kind of standard error, and some have one that the page lacks.
_ANY_STDERR = {"type": click.Choice(tuple(STANDARD_ERRORS)), "default": None}
result_options = _options(
    of_stages(Stage.CHECK, Stage.FORECAST, stderr=_ANY_STDERR),
    click.option("--seed", default=0, help="For the bootstrap, simulated fans and MCMC."),
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
var_differences = _options(
    click.option("--d", "-d", "d", default=0, help="Differences, for a VAR."),
    click.option("--D", "-D", "D", default=0, help="Seasonal differences, for a VAR."),
)
