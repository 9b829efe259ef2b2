"""Step 3, under More: the ARIMA grid's information criteria, in a textbook's convention."""

import pandas as pd
from dash import html

from tsdash.base import words
from tsdash.model.conventions import BROCKWELL_DAVIS, CONVENTIONS
from tsdash.select.recommend import contenders
from tsdash.stats.criteria import NEAR_TIE

from ...analysis.analysis import Analysis
from ...ui.typeset import mathematics
from ...ui.widgets import action, card, headline, marked, muted, panel, table, term
from .compare import arima_grid
from .shortlist import flag_list


def view(analysis: Analysis) -> html.Div:
    state, convention = analysis.state, CONVENTIONS[analysis.state.convention]
    if state.convention == BROCKWELL_DAVIS and state.differencing.count < 2:
        analysis = analysis.with_settings(constant="sample")
    grid = arima_grid(analysis)
    fits, scores = {fit.model: fit for fit in grid.fits}, grid.criteria(state.convention)
    eligible = scores.loc[[fit.model for fit in contenders(grid.fits)]].drop(columns="r2")
    lowest = eligible.dropna(axis="columns", how="all").idxmin()
    by = state.criterion if state.criterion in scores else "aicc"
    unit = 1 / grid.best.nobs if state.convention == "per-observation" else 1
    places = 4 if state.convention == "per-observation" else 2

    def cells(model: str, row: pd.Series) -> list[object]:
        texts = {name: words.decimals(value, places) for name, value in row.items()}
        texts |= {"fpe": words.number(row["fpe"]), "r2": words.decimals(row["r2"])}
        return [marked(text, lowest.get(name) == model) for name, text in texts.items()]

    rows = [
        (
            action(model, {"model": model, "constant": analysis.state.constant}, "link"),
            words.number(fits[model].sigma2),
            *cells(model, row),
            flag_list(fits[model].flags),
        )
        for model, row in scores.sort_values(by).iterrows()
    ]
    titles = [term("R²" if name == "r2" else name.upper()) for name in scores]
    numbers = table(["Model", term("σ²"), *titles, "Flags"], rows, "criteria")
    formulas = convention.formulas | {"fpe": r"\sigma^2\,\frac{n+m}{n-m}"}
    lines = [
        rf"$\displaystyle\mathrm{{{name.upper()}}} = {text}$" for name, text in formulas.items()
    ]
    notes = muted(f"{convention.note} FPE is for AR models, with m coefficients.")
    return panel(
        headline(_sentence(lowest.drop("fpe", errors="ignore")) + _near_ties(eligible[by], unit)),
        card(
            f"{convention.title} criteria",
            mathematics("\u2003\u2003".join(lines)),
            notes,
            name="formulas",
        ),
        card(
            f"The grid's models by {by.upper()}", numbers, name="criteria", aside="bold: the lowest"
        ),
    )


def _sentence(lowest: pd.Series) -> str:
    picks = [
        f"{model} by {words.listed(name.upper() for name in names.index)}"
        for model, names in lowest.groupby(lowest, sort=False)
    ]
    return f"The winner is {'; '.join(picks)}."


def _near_ties(scores: pd.Series, unit: float) -> str:
    close = scores[scores <= scores.min() + NEAR_TIE * unit].sort_values().index[1:4]
    if close.empty:
        return ""
    return f" By {str(scores.name).upper()} it is a near-tie with {words.listed(close)}."
