"""Auto on the page: what it is asked to decide, and the settings that hold what it decided."""

from dataclasses import replace
from typing import Any

from tsdash.model.events import AUTO
from tsdash.model.fit import Fit
from tsdash.model.transform import AUTOMATIC, Transform
from tsdash.select.auto import Auto
from tsdash.settings.table import SETTINGS

from ..state.state import State

LEFT_OPEN: dict[str, Any] = {
    "transform": Transform(name=AUTOMATIC),
    "seasons": AUTO,
    "events": (AUTO,),
}


def left_to_auto(state: State) -> list[str]:
    """Of the transform, the seasons and the events, those that are neither set nor switched off."""
    own = state.undecided()
    is_set = {
        "transform": own.transform != Transform(),
        "seasons": own.seasons or own.fourier or own.dummies,
        "events": own.events,
    }
    return [name for name in is_set if not is_set[name] and name not in state.off]


def auto_for(state: State, is_volatile: bool) -> Auto:
    """The search that the page runs. It is the same before and after its result is applied."""
    names = [name for name in left_to_auto(state) if not (is_volatile and name == "events")]
    asked = replace(state.undecided(), **{name: LEFT_OPEN[name] for name in names})
    return Auto(asked.preparation, state.differencing.period, criterion=state.criterion)


def auto_settings(state: State, fit: Fit) -> dict[str, Any]:
    """The change that makes the result of `auto_for` the state's model."""
    own, left, terms = state.undecided(), left_to_auto(state), fit.sample.preparation.terms
    values: dict[str, object] = {
        "transform": str(fit.sample.transform if "transform" in left else own.transform),
        "seasons": AUTO
        if "seasons" in left and (terms.harmonics or terms.calendar)
        else own.seasons,
        "events": tuple(map(str, terms.events)),
        "trend": terms.trend,
        "fourier": terms.fourier,
    }
    decided = [
        name
        for name, value in values.items()
        if getattr(own, name) == SETTINGS[name].default != SETTINGS[name].read(value)
    ]
    model = {"model": fit.model, "constant": fit.constant.kind, "method": "ml"}
    return values | model | {"decided": ("model", *decided)}
