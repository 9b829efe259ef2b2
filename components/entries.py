"""A shortlist entry: the text of every setting that decides one fit.

It reads model~transform~constant, and then ~ and a query of any other such settings.
"""

from urllib.parse import parse_qs, urlencode

from tsdash.errors import InputError, quoted
from tsdash.identify.transform import SUGGESTED
from tsdash.method import DRAWS

from .state import State

_DEFAULTS: dict[str, object] = {
    "window": 0,
    "trend": 0,
    "dummies": 0,
    "fourier": 0,
    "cycle": None,
    "regressor": (),
    "method": "ml",
    "m": None,
    "draws": DRAWS,
}


def entry_for(state: State) -> str:
    values = {name: getattr(state, name) for name in _DEFAULTS}
    values |= {"cycle": state.preparation.terms.cycle, "m": state.estimator().m}
    values["draws"] = state.estimator().draws
    extras = {name: value for name, value in values.items() if value != _DEFAULTS[name]}
    if state.dummies or state.fourier or state.transform.name == SUGGESTED:
        extras["period"] = state.differencing.period
    parts = [state.model, state.transform, state.constant_kind, urlencode(extras, doseq=True)]
    return "~".join(map(str, parts)).removesuffix("~")


def settings_of(entry: str) -> dict[str, object]:
    """The change that opens it. Where the period does not matter, the page's stays."""
    parts = entry.split("~", 3)
    given = parse_qs(parts[3]) if len(parts) > 3 else {}
    if len(parts) < 3 or not all(parts[:3]) or not given.keys() <= {*_DEFAULTS, "period"}:
        raise InputError(f"{quoted(entry)} is not a shortlist entry: add the model again.")
    extras = {name: values if name == "regressor" else values[0] for name, values in given.items()}
    return dict(zip(("model", "transform", "constant"), parts, strict=False)) | _DEFAULTS | extras
