"""Results as the command line prints them: text for people, JSON for programs."""

import json
import math
import re
import textwrap
from typing import Any

import orjson
import pandas as pd

from tsdash.base import words
from tsdash.base.errors import quoted
from tsdash.combination.result import Forecast
from tsdash.data.calendar import describe, label
from tsdash.diagnose.verdict import verdict
from tsdash.identification.verdict import Identification
from tsdash.model.fit import Fit
from tsdash.model.search import Search
from tsdash.numerics.covariance import STANDARD_ERRORS
from tsdash.select.grid import Grid

_NUMBERS = ("sigma2", "loglik", "aic", "aicc", "bic", "hq", "fpe", "r2", "nobs", "method")


def as_json(document: dict[str, Any]) -> str:
    """The document as strict JSON in ASCII, which every console passes on. NaN becomes null."""
    text = orjson.dumps(document, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode()
    return re.sub(r"[^\x00-\x7e]+", lambda found: json.dumps(found[0])[1:-1], text)


def identification_document(found: Identification) -> dict[str, Any]:
    names = (
        "d",
        "D",
        "trend",
        "drift",
        "fourier",
        "transform",
        "candidates",
        "long_memory",
        "reason",
    )
    return {name: getattr(found, name) for name in names}


def identification_text(found: Identification) -> str:
    verdict = f"d = {found.d}   D = {found.D}   trend = {found.trend}"
    ranked = (f"{place}. {each.title}" for place, each in enumerate(found.ranked, start=1))
    return "\n\n".join([verdict, textwrap.fill(found.reason, 100), "\n".join(ranked)])


def fit_document(
    fit: Fit,
    stderr: str | None = None,
    lags: int | None = None,
    forecast: pd.DataFrame | None = None,
) -> dict[str, Any]:
    document = {
        "model": fit.model,
        "params": fit.params.to_dict(),
        "stderr": fit.standard_errors(stderr).to_dict(),
        **{name: getattr(fit, name) for name in _NUMBERS},
        "flags": fit.flags,
        "diagnose": fit.diagnose(lags).to_dict("index"),
    }
    if fit.notes:
        document["notes"] = fit.notes
    if len(events := fit.events):
        document["events"] = _event_records(events)
    if fit.search:
        document["search"] = {
            "decisions": fit.search.decisions,
            "table": fit.search.table.to_dict("records"),
            "reason": fit.search.reason,
        }
    if forecast is not None:
        document["forecast"] = records(forecast)
    return document


def forecast_document(found: Forecast) -> dict[str, Any]:
    return {
        "forecast": records(found.table),
        "members": found.members.to_dict("records"),
        "events": _event_records(found.events),
        "reason": found.reason,
        "warnings": found.warnings,
    }


def forecast_text(found: Forecast) -> str:
    subject = f"Forecast of {quoted(found.history.name)} ({describe(found.history)})"
    return "\n\n".join(
        [subject, textwrap.fill(found.reason, 100), table_text(found.table, digits=7)]
    )


def _event_records(events: pd.DataFrame) -> list[dict[str, Any]]:
    return events.assign(time=events["time"].map(label)).to_dict("records")


def grid_document(grid: Grid) -> dict[str, Any]:
    return {
        "criterion": grid.criterion,
        "table": grid.table.to_dict("records"),
        "best": fit_document(grid.best),
        "reason": grid.reason,
    }


def fit_text(fit: Fit, stderr: str | None, lags: int | None, forecast: pd.DataFrame | None) -> str:
    stderr = stderr or fit.standard_error_kinds[0]
    equation, checks = fit.equation(), fit.checks(lags)
    scored = () if math.isnan(fit.loglik) else ("loglik", "aic", "aicc", "bic")
    criteria = [f"{name} {getattr(fit, name):.3f}" for name in scored]
    parts = [
        _search_text(fit.search) if fit.search else "\n".join(fit.notes),
        f"{fit.model} for {_subject(fit)}, by {fit.estimated_by.title}",
        "\n".join([*equation.lines, equation.note]).strip(),
        f"Standard errors: {STANDARD_ERRORS[stderr]}\n{table_text(fit.coefficients(stderr))}"
        if len(fit.params)
        else "",
        "   ".join([*criteria, f"nobs {fit.nobs}"]),
        "\n".join(f"Flag, {flag}." for flag in fit.flags),
        f"Residual tests at {checks.lags} lags\n{table_text(checks.table())}",
        verdict(fit, checks),
    ]
    if forecast is not None:
        parts.append(f"Forecast\n{table_text(forecast, digits=7)}")
    return "\n\n".join(part for part in parts if part)


def grid_text(grid: Grid) -> str:
    table = grid.table.assign(
        flags=[", ".join(dict.fromkeys(flag.kind for flag in c.flags)) for c in grid.cells.values()]
    )
    if grid.criterion not in table:
        scores = [getattr(cell.fit, grid.criterion, None) for cell in grid.cells.values()]
        table.insert(len(table.columns) - 1, grid.criterion, pd.Series(scores, dtype=float))
    body = table.to_string(index=False, float_format="{:.3f}".format, na_rep="-")
    return f"Models for {_subject(grid.best)}\n\n{body}\n\n{grid.reason}"


def records(forecast: pd.DataFrame) -> list[dict[str, Any]]:
    return forecast.rename(index=label).reset_index(names="time").to_dict("records")


def _search_text(search: Search) -> str:
    table = search.table[["model", "constant", search.criterion]]
    body = table.to_string(index=False, float_format="{:.3f}".format)
    return "\n\n".join(["\n".join(search.decisions), body, search.reason]).strip()


def _subject(fit: Fit) -> str:
    series, steps = fit.sample.history, fit.sample.titles or ["no transform"]
    return f"{quoted(series.name)} ({describe(series)}; {', '.join(steps)})"


def table_text(frame: pd.DataFrame, digits: int = 5) -> str:
    return frame.to_string(
        float_format=lambda value: words.number(value, digits),
        formatters={"pvalue": words.p_value, "df": "{:.0f}".format},
        na_rep="-",
        index_names=False,
    )
