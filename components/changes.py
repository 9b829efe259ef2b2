"""How one setting, from a control, a button or a link, changes the state."""

from contextlib import suppress
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from tsdash import limits
from tsdash.batch.outcome import task_for
from tsdash.data.calendar import frequency, label
from tsdash.data.catalogue import EXAMPLES
from tsdash.data.dialect import AUTOMATIC, OPTIONS
from tsdash.data.table import dialect_with
from tsdash.errors import InputError, one_of, quoted
from tsdash.model_text import parse_model, var_order
from tsdash.spec import FAMILIES, Differencing, Spec, StochasticVolatility

from .entries import entry_for, settings_of
from .lab_state import LAB_PARAMETERS, lab_after
from .settings import MEASURES, PANEL_TITLES, PLAIN_SETTINGS, dialect_after, integer
from .simulated import sent
from .state import MAX_SHORTLIST, State, settings_in
from .tour_stops import TOURS
from .var_state import VAR_PARAMETERS, var_after
from .workspace import Workspace

WORKED_VAR: dict[str, object] = {"data": "us_macro", "treat": "log,1;log,1;log,1"}
_ORDERS = ("p", "q", "P", "Q")
_GARCH_FIELDS = {"shocks": "p", "variances": "q", "errors": "errors", "in_mean": "in_mean"}
VARIANCE_SETTINGS = ("variance", *_GARCH_FIELDS)
_DIFFERENCING_BOUNDS = {
    "d": (0, limits.MAX_DIFFERENCES),
    "D": (0, limits.MAX_DIFFERENCES),
    "period": (1, limits.MAX_PERIOD),
}


def state_from(query: str, workspace: Workspace) -> tuple[State, list[InputError]]:
    """A bad parameter is left out and reported; the rest of the link still opens."""
    settings = settings_in(query) or settings_in(workspace.opening_query)
    given = dict(settings)
    if "data" not in given:
        settings.insert(0, settings_in(workspace.opening_query)[0])
        if "tour" in given:  # a short link to a stop
            settings.append(("visit", f"{given['tour']} {given.get('stop', 1)}"))
    state, errors = State(""), []
    for name, value in settings:
        try:
            state = changed(state, name, value, workspace)
        except InputError as error:
            errors.append(error)
    return state if "data" in given else with_several_series(state, workspace), errors


def with_several_series(state: State, workspace: Workspace) -> State:
    """On the way into VAR or Batch, an example of one series gives way to the worked one."""
    if (
        state.page not in ("var", "batch")
        or state.data not in EXAMPLES
        or len(_columns(state, workspace)) > 1
    ):
        return state
    worked = state_from(urlencode(WORKED_VAR), workspace)[0]
    var = replace(state.var, series=(), treat=worked.var.treat)
    return _afresh(state, "view", data=worked.data, differencing=worked.differencing, var=var)


def _columns(state: State, workspace: Workspace) -> list[str]:
    with suppress(InputError):
        return workspace.source(state.data, state.dialect).table.series_names
    return []


def changed(state: State, name: str, value: object, workspace: Workspace) -> State:
    if name == "data":
        differencing = Differencing(period=workspace.period(str(value), AUTOMATIC, None))
        return _afresh(
            state, "view", "bands", "criterion", data=str(value), differencing=differencing
        )
    if name == "measure":
        measure = one_of(name, value, tuple(MEASURES)).removeprefix("column")
        period = Differencing(
            period=workspace.period(state.data, state.dialect, state.column, measure)
        )
        return _afresh(state, "dialect", "column", "interval", measure=measure, differencing=period)
    if name in OPTIONS or (name == "dialect" and isinstance(value, dict)):
        return _with_dialect(state, value if isinstance(value, dict) else {name: value}, workspace)
    if name == "column":
        state = _for_column(state, str(value), workspace)
    if name in (*LAB_PARAMETERS, "send", "tour", "stop", "visit"):
        return _in_class(state, name, value, workspace)
    if name in (*VAR_PARAMETERS, "add-series"):
        return replace(state, var=var_after(state.var, name, value, _columns(state, workspace)))
    if name == "model" and (order := var_order(value)) is not None:
        return replace(state, page="var", view="", var=replace(state.var, order=order))
    if name == "open":
        return _opened_from_batch(state, str(value), workspace)
    if name == "lambda":
        name = "transform"
    if name in PLAIN_SETTINGS:
        return _with_plain(state, name, PLAIN_SETTINGS[name](value))
    if name in _DIFFERENCING_BOUNDS:
        number = integer(name, value, *_DIFFERENCING_BOUNDS[name])
        return state.with_differencing(replace(state.differencing, **{name: number}))
    if name == "model":
        text = str(value).strip()
        return state.with_model(parse_model(text, state.differencing.period) if text else None)
    if name in _ORDERS:
        return state.with_model(_with_order(state, name, integer(name, value, 0, limits.MAX_ORDER)))
    if name in VARIANCE_SETTINGS:
        return state.with_model(_with_variance(state, name, value))
    if name in ("keep", "drop"):
        entry = entry_for(opened(state, str(value), workspace))
        return replace(state, shortlist=_shortlist(state, entry, keep=name == "keep"))
    raise InputError(f"There is no setting called {quoted(name)}: reload the page.")


def _afresh(state: State, *kept: str, **settings: Any) -> State:
    """For another series: the visitor stays where they are, and all but `kept` is reset."""
    names = ("data", "step", "page", "projector", "lab", *kept)
    return State(**{name: getattr(state, name) for name in names} | settings)


def _opened_from_batch(state: State, column: str, workspace: Workspace) -> State:
    """With Auto about to choose for it, on the same values and settings as in the batch."""
    table = workspace.source(state.data, state.dialect).table
    own, span = task_for(table, column).series, {}
    period = workspace.period(state.data, state.dialect, column)
    if not isinstance(own, str) and frequency(own.index)[0] == "undated":
        period = state.differencing.period
    if not isinstance(own, str) and len(own) < len(table.series(column)):
        span = {"start": label(own.index[0]), "end": label(own.index[-1])}
    where = {"page": "workbench", "step": "diagnose", "differencing": Differencing(period=period)}
    return _afresh(
        state,
        "dialect",
        "transform",
        "criterion",
        column=column,
        horizon=state.horizon or 12,
        auto=1,
        **where,
        **span,
    )


def _in_class(state: State, name: str, value: object, workspace: Workspace) -> State:
    if name in LAB_PARAMETERS:
        return replace(state, lab=lab_after(state.lab, name, value))
    if name == "send":
        data, period = sent(state.lab, str(value))
        return _afresh(
            state,
            data=data,
            page="workbench",
            step="identify",
            differencing=Differencing(period=period),
        )
    if name == "tour":
        return (
            replace(state, tour=one_of(name, value, tuple(TOURS)), stop=1)
            if value
            else replace(state, tour="", stop=0)
        )
    if name == "stop":
        stops = TOURS[state.tour].stops if state.tour else ()
        return replace(state, stop=integer(name, value, 1, len(stops))) if stops else state
    tour, _, stop = str(value).partition(" ")
    state = _in_class(
        _in_class(state, "tour", one_of("tour", tour, tuple(TOURS)), workspace),
        "stop",
        stop,
        workspace,
    )
    there = state_from(TOURS[state.tour].query(state.stop), workspace)[0]
    return replace(
        there, **{name: getattr(state, name) for name in ("tour", "stop", "projector", "lab")}
    )


def opened(state: State, entry: str, workspace: Workspace) -> State:
    """With a shortlist entry as the chosen model."""
    for name, value in settings_of(entry).items():
        state = changed(state, name, value, workspace)
    return state


def _with_dialect(state: State, options: dict[str, object], workspace: Workspace) -> State:
    """The analysis stays if its column and its season do."""
    dialect = dialect_after(state.dialect, options)
    columns: list[str] = []
    with suppress(InputError):
        columns = workspace.source(state.data, dialect).table.columns
    column = state.column if state.column in columns or not columns else None
    period = workspace.period(state.data, dialect, column)
    is_alike = column == state.column and set(state.regressor) <= set(columns) and not state.measure
    if is_alike and period == workspace.period(state.data, state.dialect, column):
        return replace(state, dialect=dialect)
    differencing = Differencing(period=period)
    return _afresh(
        state, "view", "transform", dialect=dialect, column=column, differencing=differencing
    )


def _for_column(state: State, column: str, workspace: Workspace) -> State:
    """With a reading of the file that has the column, and with its season if that differs."""
    dialect = state.dialect
    with suppress(InputError):
        if column not in workspace.source(state.data, dialect).table.columns:
            dialect = dialect_with(column, dialect, lambda d: workspace.source(state.data, d).table)
    before = workspace.period(state.data, state.dialect, state.column, state.measure)
    period = workspace.period(state.data, dialect, column, state.measure)
    if period != before and not (state.model or state.differencing.D):
        state = state.with_differencing(replace(state.differencing, period=period))
    return replace(state, dialect=dialect)


def _with_plain(state: State, name: str, value: Any) -> State:
    if name in ("step", "page"):
        state = replace(state, page="var" if state.page == "var" else "workbench", view="")
    if name == "page" and value != "workbench":
        state = replace(state, tour="", stop=0)
    if name == "view" and value and value not in PANEL_TITLES[state.section]:
        raise InputError(f"This step has no panel called {quoted(value)}: pick one under More.")
    if name == "column":
        state = replace(state, regressor=tuple(n for n in state.regressor if n != value))
    if name in ("column", "regressor") and value != getattr(state, name):
        state = replace(state, future=None)  # they belonged to other columns
    return replace(state, **{name: value})


def _with_variance(state: State, name: str, value: Any) -> Spec:
    model = state.model or Spec(differencing=state.differencing)
    garch = model.garch
    if name in ("shocks", "variances"):
        value = integer(name, value, 0, limits.MAX_GARCH_ORDER)
    if name != "variance":
        garch = replace(garch, **{_GARCH_FIELDS[name]: value})
    elif (family := one_of(name, value, ("constant", *FAMILIES, "sv"))) == "constant":
        return replace(model, variance=None)
    elif family == "sv":
        return Spec(differencing=state.differencing, variance=StochasticVolatility())
    else:
        garch = replace(garch, family=family, q=max(garch.q, FAMILIES[family].least_q))
    return model.with_garch(garch)


def _with_order(state: State, name: str, order: int) -> Spec:
    model = state.model or Spec(differencing=state.differencing)
    kept = [lag for lag in model.lags(name) if lag < order]
    added = range(min(getattr(model, name) + 1, max(order, 1)), order + 1)
    return model.with_lags(name, [*kept, *added])


def _shortlist(state: State, entry: str, keep: bool) -> tuple[str, ...]:
    others = tuple(other for other in state.shortlist if other != entry)
    if keep and len(others) >= MAX_SHORTLIST:
        raise InputError(f"The shortlist holds {MAX_SHORTLIST} models: remove one first.", "keep")
    return (*others, entry) if keep else others
