"""A shortlist entry: the text of every setting that decides one fit.

It reads model~transform~constant, and then ~ and a query of any other such settings.
"""

from urllib.parse import parse_qs, urlencode

from tsdash.base.errors import InputError, quoted
from tsdash.model.transform import SUGGESTED
from tsdash.settings.declaration import Stage
from tsdash.settings.table import SETTINGS

from .state import State

_STAGES = (Stage.PREPARE, Stage.ESTIMATE)
_POSITIONAL = ("model", "transform", "constant")
_DEFAULTS = {
    name: setting.default
    for name, setting in SETTINGS.items()
    if setting.stage in _STAGES and name not in _POSITIONAL
}


def entry_for(state: State) -> str:
    """The shortlist entry for the state's model."""
    extras = {name: state.as_text(name) for name in state.in_effect(*_STAGES) if name in _DEFAULTS}
    preparation = state.preparation
    if (
        preparation.terms.has_season
        or not preparation.is_settled
        or (state.model and state.model.hides_period)
        or state.transform.name == SUGGESTED
    ):
        extras["period"] = state.differencing.period
    parts = [state.model, state.transform, state.constant_kind, urlencode(extras, doseq=True)]
    return "~".join(map(str, parts)).removesuffix("~")


def settings_of(entry: str) -> dict[str, object]:
    """The settings that restore a shortlist entry; the period only if the fit depends on it."""
    parts = entry.split("~", 3)
    given = parse_qs(parts[3]) if len(parts) > 3 else {}
    if len(parts) < 3 or not all(parts[:3]) or not given.keys() <= {*_DEFAULTS, "period"}:
        raise InputError(f"{quoted(entry)} is not a shortlist entry: add the model again.")
    extras = {
        name: values if _DEFAULTS.get(name) == () else values[0] for name, values in given.items()
    }
    return dict(zip(_POSITIONAL, parts, strict=False)) | _DEFAULTS | extras
