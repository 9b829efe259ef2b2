"""The controls of the sidebar and the toolbars.

Each has the id {"setting": name}, by which the callbacks read it and fill it in.
"""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

import dash_mantine_components as dmc
from dash import html

from tsdash.settings.declaration import Control, Place, Setting
from tsdash.settings.table import SETTINGS
from tsdash.settings.values import Decimal, Names, Whole

from ..ui.widgets import attributes, explained


def notice(slot: str) -> html.P:
    return html.P(id=f"notice-{slot}", className="notice", role="alert")


def _common(setting: str, label: str) -> dict[str, Any]:
    return {"id": {"setting": setting}, "size": "xs", **attributes(aria_label=label)}


def select(
    setting: str, label: str, options: Mapping[str, str] | None = None, **more: Any
) -> dmc.Select:
    data = [{"value": value, "label": text} for value, text in (options or {}).items()]
    return dmc.Select(
        data=data, allowDeselect=False, maxDropdownHeight=520, **more, **_common(setting, label)
    )


def segments(setting: str, label: str, options: Mapping[str, str]) -> dmc.SegmentedControl:
    data = [{"value": value, "label": text} for value, text in options.items()]
    return dmc.SegmentedControl(
        data=data, fullWidth=True, transitionDuration=0, **_common(setting, label)
    )


def number(setting: str, label: str, low: float, high: float, **more: Any) -> dmc.NumberInput:
    more = {"allowDecimal": False, "debounce": 250} | more
    return dmc.NumberInput(min=low, max=high, **more, **_common(setting, label))


def text(setting: str, label: str, **more: Any) -> dmc.TextInput:
    return dmc.TextInput(debounce=True, **more, **_common(setting, label))


def field(label: str, control: Any, tip: str = "", shown_with: str = "") -> html.Div:
    """A labelled control. With `shown_with`, it shows only while a reply lists that condition."""
    caption = explained(label, tip, "label") if tip else html.Span(label, className="label")
    optional = attributes(data_optional=shown_with) if shown_with else {}
    return html.Div([caption, control], className="field", **optional)


def row(*fields: html.Div, kind: str = "") -> html.Div:
    return html.Div(list(fields), className=f"row {kind}")


def declared_at(place: Place) -> list[html.Div]:
    """The controls of the settings that are declared to stand at `place`."""
    placed = [(s, s.control) for s in SETTINGS.values() if s.control and s.control.place is place]
    placed.sort(key=lambda pair: pair[1].position)
    parts: list[html.Div] = []
    for is_half, group in groupby(placed, lambda pair: pair[1].is_half):
        fields = [_declared(*pair) for pair in group]
        parts += (
            [row(*fields[at : at + 2]) for at in range(0, len(fields), 2)] if is_half else fields
        )
    return parts


def _declared(setting: Setting, control: Control) -> html.Div:
    made = _component(setting, control)
    tip = setting.help + " Press Enter after typing." * isinstance(made, dmc.TextInput)
    return field(control.label, made, tip, setting.shown_with)


def _component(setting: Setting, control: Control) -> Any:
    name, value, looks = setting.name, setting.value, control.looks
    label = control.spoken or control.label
    if (options := value.choices) or control.is_menu:
        return (
            select(name, label, options, **looks)
            if control.is_menu
            else segments(name, label, options)
        )
    if isinstance(value, Whole | Decimal):
        return number(
            name, label, value.low, value.high, allowDecimal=isinstance(value, Decimal), **looks
        )
    if isinstance(value, Names):
        return dmc.MultiSelect(data=[], value=[], searchable=True, **_common(name, label))
    if control.is_multiline:
        size = {"autosize": True, "minRows": 1, "maxRows": 4, "w": 260, "debounce": 700}
        return dmc.Textarea(**size | dict(looks), **_common(name, label))
    return text(name, label, **looks)
