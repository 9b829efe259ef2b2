"""The VAR page's part of the state, and how a setting changes it."""

from dataclasses import dataclass, fields, replace
from typing import Any

from tsdash.base import limits
from tsdash.base.errors import InputError, quoted
from tsdash.model.transform import Transform
from tsdash.settings.declaration import declared, setting
from tsdash.settings.values import Choice, Switch, Whole, integer
from tsdash.var.fit import DRAWS
from tsdash.var.orders import USUAL_HIGHEST
from tsdash.var.responses import KINDS
from tsdash.var.system import ColumnTransform

MOST_SERIES, _DEFAULT_SERIES_COUNT = 8, 3


@dataclass(frozen=True)
class Var:
    """The settings of the VAR page."""

    series: tuple[str, ...] = ()  # by default, the file's first few
    treat: tuple[ColumnTransform, ...] = ()  # the transform and differencing of each series
    order: int | None = setting(None, Whole(0, limits.MAX_ORDER))  # by default, the criterion's
    rank: int | None = setting(None, Whole(0, MOST_SERIES - 1))  # with one, the model is a VECM
    restricted: int = setting(0, Switch())
    max_lag: int = setting(USUAL_HIGHEST, Whole(0, limits.MAX_ORDER))
    shock: str = setting("orthogonal", Choice({kind: kind for kind in KINDS}))
    accumulate: int = setting(0, Switch())
    steps: int = setting(12, Whole(1, 100))
    resamples: int = setting(DRAWS, Whole(0, 2000))
    coverage: int = setting(90, Whole(50, 99))

    def chosen(self, columns: list[str]) -> dict[str, ColumnTransform]:
        """The transform and differencing of each series in the VAR, given the file's `columns`."""
        names = self.series or columns[:_DEFAULT_SERIES_COUNT]
        return dict(zip(names, (*self.treat, *[ColumnTransform()] * len(names)), strict=False))

    def parameters(self) -> list[tuple[str, object]]:
        """The link parameters that are not at their defaults."""
        values = {name: value for name, value in vars(self).items() if value != getattr(Var, name)}
        return list((values | ({"treat": treat_text(self.treat)} if self.treat else {})).items())


_SETTINGS = declared(Var)
VAR_PARAMETERS = tuple(entry.name for entry in fields(Var))


def treat_text(treatments: tuple[ColumnTransform, ...] | list[ColumnTransform]) -> str:
    """The `treat` link parameter: "transform,d,D" for each series, joined by semicolons.

    Trailing zeros are left out.
    """
    texts = (f"{each.transform},{each.d},{each.D}" for each in treatments)
    return ";".join(text.removesuffix(",0").removesuffix(",0") for text in texts)


def var_after(var: Var, name: str, value: Any, columns: list[str]) -> Var:
    """The VAR page's state with one link parameter changed.

    `columns` are the file's. A series keeps its transform and differencing when it is reordered.
    """
    if name in ("series", "add-series"):
        before = var.chosen(columns)
        given = value if isinstance(value, list | tuple) else [value]
        names = tuple(dict.fromkeys(map(str, [*before, *given] if name != "series" else given)))
        if len(names) > MOST_SERIES:
            raise InputError(f"The page shows {MOST_SERIES} series at most: remove one first.")
        treat = tuple(before.get(each, ColumnTransform()) for each in names) if var.treat else ()
        return replace(var, series=names, treat=treat, rank=None)
    if name == "treat":
        treat = tuple(map(_treatment, str(value).split(";")[:MOST_SERIES]))
        return replace(var, treat=treat, rank=None)
    if (name, value) == ("order", "auto"):
        return replace(var, order=None)
    if (name, value) == ("rank", "none"):
        return replace(var, rank=None)
    return replace(var, **{name: _SETTINGS[name].read(value)})


def _treatment(text: str) -> ColumnTransform:
    transform, *counts = text.split(",")
    if len(counts) > 2:
        raise InputError(f"{quoted(text)} is not a treatment: write transform,d,D, like log,1.")
    numbers = (
        integer(*pair, 0, limits.MAX_DIFFERENCES) for pair in zip("dD", counts, strict=False)
    )
    return ColumnTransform(Transform.parse(transform), *numbers)
