"""Step 3: ARIMA and GARCH orders on their grids, and the shortlist."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html

from tsdash.arima.grids import arima_specs, grid_base
from tsdash.arima.spec import ArimaSpec
from tsdash.base.errors import InputError
from tsdash.diagnose.verdict import mean_is_adequate
from tsdash.model.family import Position
from tsdash.model.fit import Fit
from tsdash.model.spec import Spec
from tsdash.select.grid import Grid
from tsdash.select.recommend import across_families
from tsdash.stats.criteria import NEAR_TIE
from tsdash.stats.distributions import ERRORS
from tsdash.volatility.garch.grids import family_specs, garch_base, garch_specs
from tsdash.volatility.garch.spec import IN_MEAN, garch_of

from ...analysis.analysis import Analysis, Unfinished
from ...ui.widgets import action, card, headline, muted, panel, term
from . import shortlist
from .heat_map import heat_map, partial_heat_map, shade_key
from .identify import difference_button, returns_button

_HIGHEST_GARCH_ORDER = 3
_HIGHEST_SEASONAL_ORDER = 2


def view(analysis: Analysis) -> html.Div:
    """The ARIMA grid, the GARCH grid if the series has use for it, and the recommended model."""
    state = analysis.state
    base, arima = analysis.arima_base, arima_grid(analysis)
    measure = [term(state.criterion.upper()), " less the best"]
    arima_part = heat_map(arima, state.model, ("AR terms", "MA terms"), "arima-grid")
    cards = [card(_arima_title(base), *arima_part, name="arima", aside=measure)]
    garch: Grid | None = None
    if _has_use_for_garch(analysis):
        try:
            garch = _garch_grid(analysis)
            garch_part = [*_garch_cells(analysis, garch), html.P(_against_arima(garch, arima))]
        except InputError as error:
            garch_part = [muted(str(error))]
        cards.append(card(_garch_title(analysis), *garch_part, name="garch", aside=measure))
    return html.Div(
        [_headline(analysis, arima, garch), *cards, shade_key(), *shortlist.below_grid(analysis)],
        className="view compare" + " with-garch" * (len(cards) > 1),
    )


def _has_use_for_garch(analysis: Analysis) -> bool:
    """Whether the series is of returns, its volatility clusters, or its model has a variance."""
    state = analysis.state
    if state.transform.takes_changes or state.measure == "returns":
        return True
    if state.model and state.model.forecasts_variance:
        return True
    reading = analysis.reading
    is_suggested = any(each.spec.forecasts_variance for each in reading.kept.ranked)
    return is_suggested and not reading.next_differencing


def garch_orders(analysis: Analysis) -> html.Div:
    """The grid of GARCH orders alone, for any series."""
    grid = _garch_grid(analysis)
    cells = _garch_cells(analysis, grid)
    return _grid_panel(analysis, grid, _garch_title(analysis), cells, "garch")


def _garch_grid(analysis: Analysis) -> Grid:
    base = garch_base(analysis.state.model, analysis.state.differencing)
    return _grid(analysis, garch_specs(base, _HIGHEST_GARCH_ORDER, _HIGHEST_GARCH_ORDER), "GARCH")


def _garch_cells(analysis: Analysis, grid: Grid) -> list[Any]:
    return heat_map(grid, analysis.state.model, ("past shocks", "past variances"), "garch-grid")


def seasonal(analysis: Analysis) -> html.Div:
    """The grid of seasonal orders P and Q, at fixed p and q."""
    state, reading = analysis.state, analysis.reading
    if state.differencing.period < 2:
        raise InputError("A seasonal grid needs a period: set it in the sidebar.", "period")
    if not (base := grid_base(state.model)):
        p, q = (0, 1) if reading.next_differencing else reading.spec.orders[:2]
        base = ArimaSpec(p, q, differencing=state.differencing)
    size = _HIGHEST_SEASONAL_ORDER
    grid = _grid(analysis, arima_specs(base, size, size, "PQ"), "seasonal", "PQ")
    regular = str(grid.cells[1, 0].spec).partition(")")[0]
    title = f"{regular})(P,{state.differencing.D},Q)[{state.differencing.period}]"
    cells = heat_map(grid, state.model, ("seasonal AR terms", "seasonal MA terms"), "seasonal-grid")
    return _grid_panel(analysis, grid, title, cells, "arima", "; p and q are the chosen model's")


def families(analysis: Analysis) -> html.Div:
    """The grid of variance equations by error distribution, at fixed orders."""
    state = analysis.state
    base = garch_base(state.model, state.differencing)
    grid = _grid(analysis, family_specs(base), "volatility", ("family", "errors"))
    cells = heat_map(grid, state.model, ("the variance equation", "their law"), "family-grid")
    title = f"Variance equations and errors, at the orders of {grid.cells['garch', 'normal'].spec}"
    return _grid_panel(analysis, grid, title, cells, "families")


def _grid(
    analysis: Analysis, specs: Mapping[Position, Spec], family: str, axes: Sequence[str] = "pq"
) -> Grid:
    """The fitted grid. If time runs out, `Unfinished` carries a view of the cells so far."""
    try:
        return analysis.grid(specs, family, axes)
    except Unfinished as unfinished:
        criterion, done = analysis.state.criterion, dict(analysis.cells(specs))
        cells, aside = (
            partial_heat_map(specs, done, criterion, axes),
            f"{criterion.upper()} less the best so far",
        )
        unfinished.so_far = lambda: panel(
            card(f"The {family} grid so far", cells, name="filling", aside=aside)
        )
        raise


def _grid_panel(
    analysis: Analysis, grid: Grid, title: str, cells: list[Any], name: str, note: str = ""
) -> html.Div:
    measure = [term(grid.criterion.upper()), f" less the best{note}"]
    return panel(
        _headline(analysis, grid, None),
        card(title, *cells, name=name, aside=measure),
        shade_key(),
        *shortlist.below_grid(analysis),
    )


def _garch_title(analysis: Analysis) -> str:
    base = garch_base(analysis.state.model, analysis.state.differencing)
    garch = base.garch
    mean = f"{base.mean} mean" if any(base.orders) else "constant mean"
    parts = [f"{garch.kind.upper()}(p,q){IN_MEAN[garch.in_mean]}", mean]
    return ", ".join(parts + [ERRORS[garch.errors]] * (garch.errors != "normal"))


def arima_grid(analysis: Analysis) -> Grid:
    """The fitted ARIMA models up to the state's highest p and q."""
    specs = arima_specs(analysis.arima_base, analysis.state.max_p, analysis.state.max_q)
    return _grid(analysis, specs, "ARIMA")


def _arima_title(base: ArimaSpec) -> str:
    d, seasonal = base.differencing.d, str(base).partition(")")[2] if base.is_seasonal else ""
    return f"ARIMA(p,{d},q){seasonal}" if d or seasonal else "ARMA(p,q)"


def _against_arima(garch: Grid, arima: Grid) -> str:
    """The reason for the GARCH grid's pick, and how it scores against the ARIMA grid's.

    Each grid is shaded from its own best, which alone would make them look equally good.
    """
    reason = garch.reason.replace(garch.best.model.removesuffix(str(garch_of(garch.best.spec))), "")
    if garch.best.nobs != arima.best.nobs:
        return reason
    lead = getattr(arima.best, garch.criterion) - getattr(garch.best, garch.criterion)
    side = "ahead of" if lead > 0 else "behind"
    return f"{reason} This grid's pick is {abs(lead):,.1f} {side} the ARIMA grid's."


def _headline(analysis: Analysis, arima: Grid, garch: Grid | None) -> html.Div:
    advice = arima.recommendation
    if garch:
        advice = across_families(advice, garch.recommendation, analysis.state.criterion)
    chosen, sentence = analysis.state.model, advice.reason
    buttons: list[Any] = difference_button(analysis.reading, "button")
    if offer := returns_button(analysis, "button"):
        buttons, sentence = offer, f"{sentence} The series looks like prices: take returns first."
    elif buttons:
        sentence += " The identification asks for another difference first."
    elif garch and advice.fit.spec.forecasts_variance:
        buttons.append(action("Try other families", {"view": "families"}))
    is_adequate = mean_is_adequate(advice.fit.checks())
    if chosen == advice.fit.spec and not is_adequate:
        sentence += (
            f" The residuals of {chosen} stay correlated, so its forecast limits are approximate."
        )
        buttons.append(action(f"Check {chosen}", {"step": "diagnose"}))
        return headline(
            sentence, *buttons, action("Forecast", {"step": "forecast"}, "button primary")
        )
    if not (is_adequate or offer or analysis.reading.next_differencing):
        sentence += f" The residuals of {advice.fit.model} stay correlated."
    if (lead := _lead_of_chosen(analysis, arima, advice.fit)) > NEAR_TIE:
        sentence += f" Your {chosen}, outside this grid, is {lead:,.1f} lower still."
        return headline(
            sentence, *buttons, action(f"Check {chosen}", {"step": "diagnose"}, "button primary")
        )
    if chosen and chosen != advice.fit.spec:
        buttons.append(action(f"Check {chosen}", {"step": "diagnose"}))
    check: dict[str, object] = {"model": advice.fit.model, "step": "diagnose"}
    buttons.append(action(f"Check {advice.fit.model}", check, "button primary"))
    return headline(sentence, *buttons)


def _lead_of_chosen(analysis: Analysis, grid: Grid, pick: Fit) -> float:
    """How far the chosen model's criterion is below that of `pick`.

    It is 0 if the model is on the grid, or cannot be compared.
    """
    chosen = analysis.state.model
    if not chosen or not chosen.has_likelihood or chosen.forecasts_variance:
        return 0.0
    if any(cell.spec == chosen for cell in grid.cells.values()):
        return 0.0
    try:
        fit = analysis.fit()
    except InputError:
        return 0.0
    lead = getattr(pick, grid.criterion) - getattr(fit, grid.criterion)
    return lead if fit.nobs == pick.nobs else 0.0
