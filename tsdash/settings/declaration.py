"""What is declared about a setting. A setting is a dataclass field that is made by `setting`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from typing import Any, TypeVar

from tsdash.settings.values import Value


class Stage(Enum):
    """The call that takes a setting as a keyword. Its flags and its place in a script follow."""

    RANGE = auto()  # cuts the series before any call
    PREPARE = auto()  # `tsdash.fit`, `grid` and `auto`
    ESTIMATE = auto()  # `tsdash.fit`
    GRID = auto()  # `tsdash.grid`
    CHECK = auto()  # `Fit.diagnose` and `Fit.coefficients`
    FORECAST = auto()  # `Fit.forecast`
    BACKTEST = auto()  # `tsdash.backtest`


class Place(Enum):
    """Where a control stands on the page."""

    SERIES = auto()  # the sidebar, under the series
    TERMS = auto()  # the sidebar, under "More: range, events, terms"
    METHOD = auto()  # the sidebar, under "More: variance, mean, method"
    TOOLBAR = auto()  # beside the steps, on the panels that name the setting
    PANEL_BAR = auto()  # beside the panels' tabs, likewise


@dataclass(frozen=True)
class Control:
    """A setting's control. Its kind follows from the type of the value."""

    label: str
    place: Place
    position: int = 100  # within the place; ties keep the order of the table
    spoken: str = ""  # for a screen reader, if the label is too terse
    # A condition that a page or a panel lists. Given as the setting's own name, it also holds
    # wherever the setting `applies`.
    shown_with: str = ""
    is_menu: bool = False  # for a choice, in place of a row of segments
    is_half: bool = False  # it shares a row of the sidebar with its neighbour
    is_multiline: bool = False
    looks: Mapping[str, Any] = field(default_factory=dict)  # properties of the Mantine component


@dataclass(frozen=True)
class Setting:
    name: str  # of its link parameter; its flag is the same with hyphens
    default: Any
    value: Value
    help: str = ""  # one sentence, on hover and under --help
    control: Control | None = None
    stage: Stage | None = None
    keyword: str = ""  # in Python, if that is not its name
    is_clearable: bool = False  # whether a blank restores the default
    applies: Callable[[Any], object] | None = None  # given all settings, whether it has any effect

    @property
    def shown_with(self) -> str:
        """The condition under which its control shows; empty if it always does."""
        if not self.control:
            return ""
        is_in_a_bar = self.control.place in (Place.TOOLBAR, Place.PANEL_BAR)
        return self.control.shown_with or self.name * is_in_a_bar

    def read(self, given: Any) -> Any:
        """The checked value for what a link or a control gives."""
        if self.is_clearable and (given is None or not str(given).strip()):
            return self.default
        return self.value.read(self.name, given)


Default = TypeVar("Default")


def setting(
    default: Default,
    value: Value,
    help: str = "",
    control: Control | None = None,
    *,
    stage: Stage | None = None,
    keyword: str = "",
    is_clearable: bool = False,
    applies: Callable[[Any], object] | None = None,
) -> Default:
    """A dataclass field that carries its declaration. `declared` adds the field's name."""
    unnamed = Setting("", default, value, help, control, stage, keyword, is_clearable, applies)
    return field(default=default, metadata={"setting": unnamed})


def declared(owner: Any) -> dict[str, Setting]:
    """The settings of a dataclass by name, in the order of its fields."""
    return {
        entry.name: replace(entry.metadata["setting"], name=entry.name)
        for entry in fields(owner)
        if "setting" in entry.metadata
    }
