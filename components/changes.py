"""How one setting, from a control, a button or a link, changes the state."""

from dataclasses import replace

from tsdash import limits
from tsdash.errors import InputError, one_of, quoted
from tsdash.model_text import parse_model
from tsdash.spec import Differencing, Garch, Spec

from .state import MAX_SHORTLIST, PLAIN_SETTINGS, Candidate, State, integer, settings_in
from .workspace import Workspace

_ORDERS = ("p", "q", "P", "Q")
_DIFFERENCING_BOUNDS = {
    "d": (0, limits.MAX_DIFFERENCES),
    "D": (0, limits.MAX_DIFFERENCES),
    "period": (1, limits.MAX_PERIOD),
}


def state_from(query: str, workspace: Workspace) -> tuple[State, list[InputError]]:
    """A bad parameter is left out and reported; the rest of the link still opens."""
    settings = settings_in(query) or settings_in(workspace.opening_query)
    if settings[0][0] != "data":
        settings.insert(0, settings_in(workspace.opening_query)[0])
    state, errors = State(""), []
    for name, value in settings:
        try:
            state = changed(state, name, value, workspace)
        except InputError as error:
            errors.append(error)
    return state, errors


def changed(state: State, name: str, value: object, workspace: Workspace) -> State:
    if name == "data":
        differencing = Differencing(period=workspace.period(str(value)))
        return State(
            str(value), None, state.step, differencing=differencing, criterion=state.criterion
        )
    if name == "lambda":
        name = "transform"
    if name in PLAIN_SETTINGS:
        return replace(state, **{name: PLAIN_SETTINGS[name](value)})
    if name in _DIFFERENCING_BOUNDS:
        number = integer(name, value, *_DIFFERENCING_BOUNDS[name])
        return state.with_differencing(replace(state.differencing, **{name: number}))
    if name == "model":
        text = str(value).strip()
        return state.with_model(parse_model(text, state.differencing.period) if text else None)
    if name in _ORDERS:
        return state.with_model(_with_order(state, name, integer(name, value, 0, limits.MAX_ORDER)))
    if name == "variance":
        is_garch = one_of(name, value, ("constant", "garch")) == "garch"
        variance = Garch(1, 1) if is_garch else None
        return state.with_model(Spec(differencing=state.differencing, variance=variance))
    if name in ("keep", "drop"):
        candidate = Candidate.parse(str(value), state.differencing.period)
        return replace(state, shortlist=_shortlist(state, candidate, keep=name == "keep"))
    raise InputError(f"There is no setting called {quoted(name)}: reload the page.")


def _with_order(state: State, name: str, order: int) -> Spec:
    """For a GARCH model, p and q are the orders of its variance."""
    model = state.model or Spec(differencing=state.differencing)
    if model.variance and name.islower():
        return replace(model, variance=replace(model.variance, **{name: order}))
    return replace(model, **{name: order})  # type: ignore[arg-type]


def _shortlist(state: State, candidate: Candidate, keep: bool) -> tuple[Candidate, ...]:
    others = tuple(entry for entry in state.shortlist if str(entry) != str(candidate))
    if keep and len(others) >= MAX_SHORTLIST:
        raise InputError(f"The shortlist holds {MAX_SHORTLIST} models: remove one first.", "keep")
    return (*others, candidate) if keep else others
