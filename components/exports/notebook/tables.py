"""Each kind of result as a few sentences and a table."""

import math
from contextlib import suppress
from functools import singledispatch
from typing import Any

import pandas as pd

from tsdash.base import words
from tsdash.base.errors import InputError
from tsdash.combination.result import Forecast
from tsdash.data.calendar import describe, label
from tsdash.dcc.fit import DccFit
from tsdash.diagnose.verdict import verdict
from tsdash.identification.verdict import Identification
from tsdash.model.fit import Fit
from tsdash.model.sample import Sample
from tsdash.select.grid import Grid, GridCell
from tsdash.select.recommend import SHADE_LIMITS, winner
from tsdash.var.fit import VarFit
from tsdash.var.vecm_fit import as_vecm

from .markup import Shaded, block, sentences, table, warnings

_SCORES = {"loglik": "ln L", "aic": "AIC", "aicc": "AICC", "bic": "BIC"}
_SHADES = dict(zip(SHADE_LIMITS, (0.42, 0.24, 0.1), strict=True))


@singledispatch
def as_html(result: object) -> str:
    raise TypeError(f"There is no table of a {type(result).__name__}.")


@as_html.register
def _fit(fit: Fit) -> str:
    finding = ""
    with suppress(InputError):  # too few residuals to test
        finding = verdict(fit, fit.checks())
    return block(
        fit.model,
        f"for {_subject(fit.sample)}, by {fit.estimated_by.title}",
        _coefficients(fit.coefficients()),
        _scores(fit, fit.spec.has_likelihood),
        sentences(*fit.notes, finding),
        warnings(fit.flags),
    )


@as_html.register
def _var(fit: VarFit) -> str:
    names, options = fit.system.names, fit.system.options
    cells = [
        f"{words.number(estimate, 3)} ({words.number(error, 2)})"
        for estimate, error in zip(fit.params, fit.stderr, strict=True)
    ]
    terms = fit.regression.terms
    rows = [(term, *cells[at :: len(terms)]) for at, term in enumerate(terms)]
    treated = zip(names, options.column_transforms, strict=True)
    return block(
        fit.model,
        f"for {words.listed(f'{name} ({each.title})' for name, each in treated)}",
        table(["Estimate (s.e.)", *names], rows, ".coefficients()"),
        _scores(fit),
        sentences(*(vecm.relations if (vecm := as_vecm(fit)) else ()), *fit.notes),
        warnings(fit.flags),
    )


@as_html.register
def _dcc(fit: DccFit) -> str:
    return block(
        fit.model,
        f"with GARCH(1,1) for {words.listed(fit.marginals)}",
        _coefficients(fit.coefficients().set_axis(fit.params.index.map(": ".join))),
        _scores(fit),
        sentences(fit.reason, *fit.notes),
        warnings(fit.flags),
    )


@as_html.register
def _grid(grid: Grid) -> str:
    name = grid.criterion
    lowest = getattr(winner(grid.fits, name), name)

    def shaded(cell: GridCell) -> Shaded:
        behind = getattr(cell.fit, name, math.nan) - lowest
        marks = " ★" * (cell.fit is grid.best) + " !" * bool(cell.flags)
        opacity = next((shade for limit, shade in _SHADES.items() if behind <= limit), 0)
        return Shaded(words.decimals(behind, 1) + marks, opacity)

    down, across = (list(dict.fromkeys(at[side] for at in grid.cells)) for side in (0, 1))
    rows = [(f"{grid.axes[0]} = {p}", *(shaded(grid.cells[p, q]) for q in across)) for p in down]
    key = f"{name.upper()} above the lowest, {lowest:.2f}. ★ is the pick"
    is_flagged = any(cell.flags for cell in grid.cells.values())
    return block(
        f"Grid of {words.counted(len(grid.cells), 'model')}",
        f"for {_subject(grid.best.sample)}",
        table(["", *(f"{grid.axes[1]} = {q}" for q in across)], rows, ".table"),
        sentences(key + ", and ! a flag, which .table explains" * is_flagged + "."),
        sentences(grid.reason),
    )


@as_html.register
def _forecast(forecast: Forecast) -> str:
    numbers, history = forecast.table, forecast.history
    spread = (numbers.max(axis="columns") - numbers.min(axis="columns")).iloc[0]
    text = numbers.map(words.precise, uncertainty=spread).map(words.grouped).rename(index=label)
    return block(
        "Forecast",
        f"of {_name(history)} ({describe(history)})",
        warnings(forecast.warnings),
        table(["", *text], list(text.itertuples()), ".table"),
        sentences(*forecast.findings, *forecast.method, *forecast.failures),
    )


@as_html.register
def _identification(found: Identification) -> str:
    rows = [(each.title, words.decimals(each.behind, 1)) for each in found.ranked]
    return block(
        "Identification",
        f"of {_name(found.fits.plain.history)}: d = {found.d}, D = {found.D}, "
        f"trend = {found.trend}, transform = {found.transform}",
        table(["Candidate", "Behind the best"], rows, ".candidates"),
        sentences(found.reason),
    )


def _coefficients(found: pd.DataFrame) -> str:
    rows = [
        (
            name,
            words.precise(estimate, error),
            words.number(error, 3),
            words.decimals(t, 2),
            words.p_value(pvalue),
        )
        for name, estimate, error, t, pvalue in found.itertuples()
    ]
    return table(["Term", "Estimate", "s.e.", "t", "p"], rows, ".coefficients()")


def _scores(fit: Any, has_likelihood: bool = True) -> str:
    names = [name for name in _SCORES if has_likelihood and hasattr(fit, name)]
    scores = [f"{_SCORES[name]} {words.decimals(getattr(fit, name), 2)}" for name in names]
    return sentences(" · ".join([*scores, f"n {fit.nobs:,}"]))


def _subject(sample: Sample) -> str:
    about = "; ".join(filter(None, [describe(sample.history), ", ".join(sample.titles)]))
    return f"{_name(sample.history)} ({about})"


def _name(series: pd.Series) -> str:
    return "the series" if series.name is None else str(series.name)
