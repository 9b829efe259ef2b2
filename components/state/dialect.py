"""How a link or a menu changes the way a file is read."""

from dataclasses import replace
from typing import Any

from tsdash.base.errors import one_of
from tsdash.data.dialect import BOUNDS, OPTIONS, Dialect
from tsdash.settings.declaration import Setting
from tsdash.settings.values import Text, Whole

_DEPENDENTS = {
    "sheet": OPTIONS,
    "table": ("header", "last_row", "layout", "time", "id", "calendar", "aggregate"),
    **dict.fromkeys(("separator", "header", "layout"), ("time", "id")),
}


def dialect_after(dialect: Dialect, options: dict[str, object]) -> Dialect:
    """The dialect with `options` changed.

    A blank option, or one that depends on a changed option, is detected from the file again.
    """
    values: dict[str, Any] = {
        later: None for name in options for later in _DEPENDENTS.get(name, ())
    }
    for name, value in options.items():
        one_of("An option", name, OPTIONS)
        kind = Whole(*BOUNDS[name]) if name in BOUNDS else Text()
        values[name] = Setting(name, None, kind, is_clearable=True).read(value)
    return replace(dialect, **values)
