"""Step 4 for a VAR, under More: impulse responses, long-run effects and variance shares."""

from typing import Any

import numpy as np
from dash import html

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.var.responses import KINDS

from ...analysis.analysis import Analysis
from ...figures.matrix import decomposition_figure, responses_figure
from ...state.var import Var
from ...ui.widgets import action, card, headline, marked, menu, panel, plot, table, term, tiles
from .results import VarAnalysis

_SHOCKS = {"orthogonal": "Orthogonalised", "generalized": "Generalized", "plain": "Plain"}
_GENERALIZED = (
    "Generalized shares do not depend on the order, and need not sum to 100 %, since the shocks "
    "are correlated."
)
_NUMBERS = {
    "steps": (6, 12, 24, 36, 60),
    "coverage": (68, 90, 95),
    "resamples": (0, 200, 1000, 2000),
}
_LABELS = {
    "shock": "Shock",
    "accumulate": "Response",
    "steps": "Steps ahead",
    "coverage": "Band, %",
    "resamples": "Bootstrap draws",
}


def responses(analysis: Analysis) -> html.Div:
    """The impulse responses, with their bootstrap bands."""
    var, settings = VarAnalysis(analysis), analysis.state.var
    fit, names, replicates = var.fit, var.system.names, var.replicates
    found = var.responses
    sizes = found["estimate"].abs().to_numpy().reshape(len(names), len(names), -1)
    sizes = (
        sizes
        / np.sqrt(np.diag(fit.regression.covariance))[:, None]
        * (1 - np.eye(len(names)))[..., None]
    )
    (shock, response, step), value = next(
        found["estimate"].iloc[[int(np.nan_to_num(sizes).argmax())]].items()
    )
    sentence = "No shock reaches another series."
    if sizes.any():
        when = f"after {words.counted(step, 'step')}" if step else "at once"
        sentence = (
            f"The strongest spillover: a shock to {shock} moves {response} by "
            f"{words.number(value, 3)} {when}."
        )
    title = f"{'Accumulated' if settings.accumulate else 'Impulse'} responses of {fit.model}"
    bands = (
        f"; {settings.coverage} % bands from {len(replicates.lags):,} draws" if replicates else ""
    )
    matrix = plot(
        term(title, "Responses"),
        responses_figure(found, names),
        "responses",
        f"in the transformed units{bands}",
    )
    return panel(
        headline(
            f"{sentence} {_shock_note(settings.shock, names)}{_instability_note(var)}",
            action("Forecast", {"step": "forecast"}, "button primary"),
        ),
        _menus(settings, "shock", "accumulate", "steps", "coverage", "resamples"),
        matrix,
    )


def long_run(analysis: Analysis) -> html.Div:
    """The long-run effects: each impulse response summed over all steps."""
    var, settings = VarAnalysis(analysis), analysis.state.var
    fit, names = var.fit, var.system.names
    if not fit.is_stable:
        raise InputError(
            f"{fit.model} is not stable, so its responses have no sum: take differences."
        )
    found = fit.long_run_table(settings.shock, None, var.replicates, settings.coverage)

    def cell(shock: str, response: str) -> Any:
        estimate, *limits = found.loc[shock, response]
        if not limits:
            return words.number(estimate, 3)
        band = " to ".join(words.number(limit, 3) for limit in limits)
        return [
            marked(words.number(estimate, 3), limits[0] * limits[1] > 0),
            html.Span(f" ({band})", className="muted"),
        ]

    rows = [(response, *(cell(shock, response) for shock in names)) for response in names]
    head = ["Effect on", *(f"shock to {name}" for name in names)]
    aside = (
        f"({settings.coverage} % band); marked where it leaves out 0" if "lower" in found else None
    )
    sentence = (
        "Each effect is the sum of all responses: for a differenced series, the lasting shift in "
        "its level."
    )
    return panel(
        headline(f"{sentence} {_shock_note(settings.shock, names)}"),
        _menus(settings, "shock", "coverage", "resamples"),
        card(
            f"Long-run effects in {fit.model}",
            table(head, rows, "long-run", found),
            name="long-run",
            aside=aside,
        ),
    )


def decomposition(analysis: Analysis) -> html.Div:
    """The forecast-error variance decomposition of each series."""
    var, settings = VarAnalysis(analysis), analysis.state.var
    names, kind = (
        var.system.names,
        "generalized" if settings.shock == "generalized" else "orthogonal",
    )
    shares = var.fit.decomposition(settings.steps, kind)
    last = shares.xs(settings.steps, level="step")
    (name, shock), share = max(
        ((pair, last.loc[pair]) for pair in last.stack().index if pair[0] != pair[1]),
        key=lambda each: each[1],
    )
    sentence = (
        f"At {words.counted(settings.steps, 'step')}, shocks to {shock} account for "
        f"{100 * share:.0f} % of the forecast-error variance of {name}. "
    )
    sentence += (
        f"These shares depend on the order ({', '.join(names)}); generalized ones do not."
        if kind == "orthogonal"
        else _GENERALIZED
    )
    plots = [
        plot(f"Variance of {each}", decomposition_figure(shares.loc[each]), f"shares-{at}")
        for at, each in enumerate(names)
    ]
    rows = [
        (each, *(f"{100 * value:.1f} %" for value in (*row, row.sum())))
        for each, row in last.iterrows()
    ]
    body = table(
        ["Variance of", *(f"shock to {each}" for each in names), "Sum"],
        rows,
        "decomposition",
        shares,
    )
    return panel(
        headline(sentence + _instability_note(var)),
        _menus(settings, "shock", "steps", shocks={key: _SHOCKS[key] for key in KINDS[:2]}),
        tiles(*plots),
        card(
            term(f"Shares at {words.counted(settings.steps, 'step')}", "Decomposition"),
            body,
            name="shares",
        ),
    )


def _shock_note(kind: str, names: list[str]) -> str:
    return {
        "orthogonal": (
            f"Orthogonalised shocks depend on the order ({', '.join(names)}): change it "
            "with the arrows in the sidebar."
        ),
        "generalized": (
            "A generalized shock is one standard deviation, with the others moving as they usually "
            "do; the order does not matter."
        ),
        "plain": "A plain shock is one unit in one equation, with the others held still.",
    }[kind]


def _instability_note(var: VarAnalysis) -> str:
    return "" if var.fit.is_stable else " The model is not stable, so shocks never fade."


def _menus(settings: Var, *names: str, shocks: dict[str, str] = _SHOCKS) -> html.Div:
    menus = []
    for name in names:
        value = getattr(settings, name)
        options = {"shock": shocks, "accumulate": {"0": "At each step", "1": "Accumulated"}}.get(
            name
        )
        options = options or {str(n): f"{n:,}" for n in sorted({*_NUMBERS[name], value})}
        menus.append(menu(name, _LABELS[name], options, str(value)))
    return html.Div(menus, className="menus inline")
