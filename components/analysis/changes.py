"""How one setting, from a control, a button or a link, changes the state."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from tsdash.arima.spec import ArimaSpec
from tsdash.base import limits
from tsdash.base.errors import InputError, one_of, quoted
from tsdash.batch.outcome import task_for
from tsdash.data.calendar import frequency, label
from tsdash.data.catalogue import EXAMPLES
from tsdash.data.dialect import AUTOMATIC, OPTIONS
from tsdash.data.table import dialect_with
from tsdash.fitting import parse_model, parse_system
from tsdash.model.events import AUTO
from tsdash.model.regressors import events_within
from tsdash.model.spec import Spec
from tsdash.model.transfer import entries_of
from tsdash.settings.declaration import Setting
from tsdash.settings.table import COMBINED, DECISIONS, SETTINGS
from tsdash.settings.values import Text, integer
from tsdash.stats.differencing import Differencing
from tsdash.volatility.garch.spec import OPTIONS as VARIANCE_OPTIONS
from tsdash.volatility.options import with_variance_option

from ..runtime.workspace import Workspace
from ..state.dialect import dialect_after
from ..state.lab import LAB_PARAMETERS, lab_after
from ..state.page import FORECAST, HOME, STEPS, Page
from ..state.shortlist_entries import entry_for, settings_of
from ..state.simulated import example_name_and_period
from ..state.state import MAX_SHORTLIST, MEASURES, State, settings_in
from ..state.tour_stops import TOURS
from ..state.var import VAR_PARAMETERS, var_after

WORKED_VAR: dict[str, object] = {"data": "us_macro", "treat": "log,1;log,1;log,1"}
_ORDERS = ("p", "q", "P", "Q")
MODEL_OPTIONS = (*_ORDERS, *VARIANCE_OPTIONS)
_AUTO_INPUTS = ("preparation", "differencing", "constant", "criterion", "start", "end", "off")
_OF_ONE_SERIES: dict[str, Any] = {
    "floor": AUTO,
    "cap": None,
    "threshold": None,
    "transfer": (),
    "enters": (),
}
_DIFFERENCING_BOUNDS = {
    "d": (0, limits.MAX_DIFFERENCES),
    "D": (0, limits.MAX_DIFFERENCES),
    "period": (1, limits.MAX_PERIOD),
}


def state_from(query: str, workspace: Workspace) -> tuple[State, list[InputError]]:
    """The state that a link's query holds, and an error for each parameter that was left out."""
    settings = settings_in(query) or settings_in(workspace.opening_query)
    given = dict(settings)
    if "data" not in given:
        settings.insert(0, settings_in(workspace.opening_query)[0])
        if "tour" in given:  # a short link to a stop
            settings.append(("visit", f"{given['tour']} {given.get('stop', 1)}"))
    state, errors = State(data=""), []
    for name, value in settings:
        try:
            state = changed(state, name, value, workspace)
        except InputError as error:
            errors.append(error)
    return state if "data" in given else with_several_series(state, workspace), errors


def with_several_series(state: State, workspace: Workspace) -> State:
    """The state with the VAR example as its data, if the page needs several series.

    Only a bundled example of one series is replaced; an upload never is.
    """
    if (
        not workspace.pages[state.page].takes_all_series
        or state.data not in EXAMPLES
        or len(_columns(state, workspace)) > 1
    ):
        return state
    worked = state_from(urlencode(WORKED_VAR), workspace)[0]
    var = replace(state.var, series=(), treat=worked.var.treat)
    return _reset(state, "view", data=worked.data, differencing=worked.differencing, var=var)


def _columns(state: State, workspace: Workspace) -> list[str]:
    with suppress(InputError):
        return workspace.source(state.data, state.dialect).table.series_names
    return []


def changed(state: State, name: str, value: object, workspace: Workspace) -> State:
    """The state after one setting or action is applied; raises `InputError` if it is invalid.

    A setting that Auto decided becomes the person's own once it is changed.
    """
    after = _changed(state, name, value, workspace)
    if name == "decided" or not after.decided:
        return after
    # Auto's terms must not stand in another family's way; under GARCH its outliers are no outliers.
    if after.model and (after.model.forecasts_variance or not after.model.takes_regressors):
        after = replace(after.undecided(), transform=after.transform)
    if name in ("start", "end") and "events" in after.decided:
        state = replace(state, events=_events_in_range(after, workspace))
        after = replace(after, events=state.events)
    moved = {
        each
        for each in (*after.decided, *_AUTO_INPUTS)
        if getattr(after, each) != getattr(state, each)
    }
    return replace(after, decided=_without(after.decided, moved | {"model"})) if moved else after


def _events_in_range(state: State, workspace: Workspace) -> tuple[str, ...]:
    series = workspace.series(workspace.selection(state))
    return tuple(map(str, events_within(series, state.preparation.terms.events)))


def _without(names: tuple[str, ...], dropped: set[str]) -> tuple[str, ...]:
    return tuple(name for name in names if name not in dropped)


def _changed(state: State, name: str, value: object, workspace: Workspace) -> State:
    if name == "data":
        differencing = Differencing(period=workspace.period(str(value), AUTOMATIC, None))
        return _reset(
            state, "view", "bands", "criterion", data=str(value), differencing=differencing
        )
    if name == "measure":
        measure = one_of(name, value, tuple(MEASURES)).removeprefix("column")
        period = Differencing(
            period=workspace.period(state.data, state.dialect, state.column, measure)
        )
        return _reset(state, "dialect", "column", "interval", measure=measure, differencing=period)
    if name in OPTIONS or (name == "dialect" and isinstance(value, dict)):
        return _with_dialect(state, value if isinstance(value, dict) else {name: value}, workspace)
    if name == "column":
        return _with_column(state, str(value), workspace)
    if name in ("step", "page", "view"):
        return _navigated(state, name, value, workspace.pages)
    if name in (*LAB_PARAMETERS, "send", "tour", "stop", "visit"):
        return _with_lab_change(state, name, value, workspace)
    if name in (*VAR_PARAMETERS, "add-series"):
        return replace(state, var=var_after(state.var, name, value, _columns(state, workspace)))
    if name == "model" and (system := parse_system(value)):
        if system[1].forecasts_variance:
            return replace(state, page="var", step="diagnose", view="correlations")
        options: dict[str, Any] = system[1].options
        return replace(state, page="var", view="", var=replace(state.var, **options))
    if name == "open":
        return _opened_from_batch(state, str(value), workspace)
    if name == "replace":
        return _with_data_replaced(state, str(value), workspace)
    if name == "clear-model":
        return state.with_model(None).with_differencing(
            Differencing(period=state.differencing.period)
        )
    if name == "auto-country":
        return replace(_changed(state, "country", value, workspace), auto=1)
    if name == "lambda":
        name = "transform"
    if name in SETTINGS:
        proposed = replace(state, **{name: SETTINGS[name].read(value)})
        return _without_lost_terms(proposed, state)
    if name in _DIFFERENCING_BOUNDS:
        number = integer(name, value, *_DIFFERENCING_BOUNDS[name])
        if name != "period" and number and state.model and not state.model.takes_differences:
            state = state.with_model(None)
        return state.with_differencing(replace(state.differencing, **{name: number}))
    if name == "model":
        text = str(value).strip()
        return state.with_model(parse_model(text, state.differencing.period) if text else None)
    if name in MODEL_OPTIONS:
        return state.with_model(_with_option(state, name, value))
    if name in ("keep", "drop"):
        entry = entry_for(with_shortlist_entry(state, str(value), workspace))
        return replace(state, shortlist=_shortlist(state, entry, keep=name == "keep"))
    raise InputError(f"There is no setting called {quoted(name)}: reload the page.")


def _without_lost_terms(after: State, before: State) -> State:
    """The state without what was said of regressors and events that it no longer has."""
    lost = {*before.regressor, *before.events} - {*after.regressor, *after.events}
    lost |= {""} if before.regressor[:1] != after.regressor[:1] else set()
    kept: dict[str, Any] = {
        name: tuple(each for each in getattr(after, name) if entries_of(each)[0][0] not in lost)
        for name in ("transfer", "enters")
    }
    # Typed future values belonged to other columns.
    future = after.future if after.regressor == before.regressor else None
    return replace(after, future=future, **kept)


def _reset(state: State, *kept: str, **settings: Any) -> State:
    """A default state with `settings`, keeping the data, page, step, Lab and the `kept` fields."""
    names = ("data", "step", "page", "projector", "lab", *kept)
    return State(**{name: getattr(state, name) for name in names} | settings)


def _with_data_replaced(state: State, data: str, workspace: Workspace) -> State:
    """The same analysis on another file, at a view that shows how the old forecast did."""
    dialect = replace(state.dialect, last_row=AUTOMATIC.last_row)  # the new file is longer
    source, old = workspace.source(data, dialect), workspace.selection(state).column
    table, is_alone = source.table, len(source.table.series_names) == 1
    column = table.series_names[0] if is_alone and old not in table.columns else old
    if lacking := [name for name in (column, *state.regressor) if name not in table.columns]:
        raise InputError(
            f"The new file has no column {quoted(lacking[0])}: name it as before, or upload the "
            "file as a new series.",
            "data",
        )
    if state.page == HOME:
        state = replace(state, page=HOME if state.model else FORECAST, step="forecast", view="")
    return replace(
        state,
        data=data,
        before=state.data,
        dialect=dialect,
        column=column,
        decided=_without(state.decided, {"model"}),
        end=None,
        future=None,
        total_from=None,
        total_to=None,
    )


def _opened_from_batch(state: State, column: str, workspace: Workspace) -> State:
    """One series of a batch with the batch's settings: its combined forecast, or Auto's model."""
    table = workspace.source(state.data, state.dialect).table
    own, span = task_for(table, column).series, {}
    period = workspace.period(state.data, state.dialect, column)
    if not isinstance(own, str) and frequency(own.index)[0] == "undated":
        period = state.differencing.period
    if not isinstance(own, str) and len(own) < len(table.series(column)):
        span = {"start": label(own.index[0]), "end": label(own.index[-1])}
    if state.forecaster == COMBINED:
        own_page = {"page": FORECAST, "differencing": Differencing(period=period)}
        return _reset(state, "dialect", column=column, horizon=state.horizon or 12, **own_page)
    where = {"page": HOME, "step": "diagnose", "differencing": Differencing(period=period)}
    return _reset(
        state,
        "dialect",
        "transform",
        "criterion",
        "forecaster",
        column=column,
        horizon=state.horizon or 12,
        auto=1,
        off=DECISIONS,
        **where,
        **span,
    )


def _with_lab_change(state: State, name: str, value: object, workspace: Workspace) -> State:
    """The state after a Lab setting, a series sent to the Workbench, or a move in a tour."""
    if name in LAB_PARAMETERS:
        return replace(state, lab=lab_after(state.lab, name, value))
    if name == "send":
        data, period = example_name_and_period(state.lab, str(value))
        return _reset(
            state,
            data=data,
            page=HOME,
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
    state = _with_lab_change(
        _with_lab_change(state, "tour", one_of("tour", tour, tuple(TOURS)), workspace),
        "stop",
        stop,
        workspace,
    )
    at_stop = state_from(TOURS[state.tour].query(state.stop), workspace)[0]
    return replace(
        at_stop, **{name: getattr(state, name) for name in ("tour", "stop", "projector", "lab")}
    )


def with_shortlist_entry(state: State, entry: str, workspace: Workspace) -> State:
    """The state with a shortlist entry's model and settings."""
    for name, value in settings_of(entry).items():
        state = changed(state, name, value, workspace)
    return state


def _with_dialect(state: State, options: dict[str, object], workspace: Workspace) -> State:
    """The state with the file read differently. It is reset if the column or period changes."""
    dialect = dialect_after(state.dialect, options)
    columns: list[str] = []
    column = state.column
    with suppress(InputError):
        table = workspace.source(state.data, dialect).table
        columns = table.columns
        if column not in columns and (column or table.first_readable not in table.series_names):
            column = None if table.opening == table.first_readable else table.opening
    period = workspace.period(state.data, dialect, column)
    is_alike = column == state.column and set(state.regressor) <= set(columns) and not state.measure
    if is_alike and period == workspace.period(state.data, state.dialect, column):
        return replace(state, dialect=dialect)
    differencing = Differencing(period=period)
    return _reset(
        state, "view", "transform", dialect=dialect, column=column, differencing=differencing
    )


def _with_column(state: State, column: str, workspace: Workspace) -> State:
    """The state on another column, with a dialect that has that column.

    The period follows the new column unless a model or a seasonal difference is chosen.
    """
    dialect = state.dialect
    with suppress(InputError):
        if column not in workspace.source(state.data, dialect).table.columns:
            dialect = dialect_with(column, dialect, lambda d: workspace.source(state.data, d).table)
    before = workspace.period(state.data, state.dialect, state.column, state.measure)
    period = workspace.period(state.data, dialect, column, state.measure)
    if period != before and not (state.model or state.differencing.D):
        state = state.with_differencing(replace(state.differencing, period=period))
    if column != state.column:
        state = replace(state.undecided(), future=None, events=(), **_OF_ONE_SERIES)
    regressor = tuple(name for name in state.regressor if name != column)
    return replace(state, dialect=dialect, column=column, regressor=regressor)


def _navigated(state: State, name: str, value: object, pages: Mapping[str, Page]) -> State:
    """The state at another step, page or panel. A step on a page with none opens the Workbench."""
    if name == "view":
        view = Setting(name, "", Text(), is_clearable=True).read(value)
        if view not in pages[state.page].panels_at(state.step):
            raise InputError(f"This step has no panel called {quoted(view)}: pick one under More.")
        return replace(state, view=view)
    if name == "step":
        page = state.page if pages[state.page].has_steps else HOME
        return replace(state, page=page, step=one_of(name, value, STEPS), view="")
    state = replace(state, page=one_of(name, value, tuple(pages)), view="")
    return state if state.page == HOME else replace(state, tour="", stop=0)


def _with_option(state: State, name: str, value: Any) -> Spec:
    """The state's model with one order or variance option changed."""
    model = state.model or ArimaSpec(differencing=state.differencing)
    if name in _ORDERS:
        return model.with_option(name, integer(name, value, 0, limits.MAX_ORDER))
    if name in ("shocks", "variances"):
        value = integer(name, value, 0, limits.MAX_GARCH_ORDER)
    return with_variance_option(model, name, value)


def _shortlist(state: State, entry: str, keep: bool) -> tuple[str, ...]:
    others = tuple(other for other in state.shortlist if other != entry)
    if keep and len(others) >= MAX_SHORTLIST:
        raise InputError(f"The shortlist holds {MAX_SHORTLIST} models: remove one first.", "keep")
    return (*others, entry) if keep else others
