"""Results as the command line prints them: text for people, JSON for programs."""

from typing import Any

import orjson
import pandas as pd

from tsdash import words
from tsdash.data.calendar import describe, label
from tsdash.diagnose.verdict import verdict
from tsdash.errors import quoted
from tsdash.fitted import Fit
from tsdash.numerics.covariance import STANDARD_ERRORS
from tsdash.select.grid import Grid
from tsdash.select.search import Search

_NUMBERS = ("sigma2", "loglik", "aic", "aicc", "bic", "hq", "fpe", "r2", "nobs", "method")


def as_json(document: dict[str, Any]) -> str:
    """Strict JSON: NaN and infinity become null."""
    return orjson.dumps(document, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode()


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
    if fit.search:
        document["search"] = {
            "decisions": fit.search.decisions,
            "table": fit.search.table.to_dict("records"),
            "reason": fit.search.reason,
        }
    if forecast is not None:
        rows = forecast.rename(index=label).reset_index(names="time")
        document["forecast"] = rows.to_dict("records")
    return document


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
    criteria = (f"{name} {getattr(fit, name):.3f}" for name in ("loglik", "aic", "aicc", "bic"))
    parts = [
        _search_text(fit.search) if fit.search else "",
        f"{fit.model} for {_subject(fit)}, by {fit.estimated_by.title}",
        "\n".join([*equation.lines, equation.note]).strip(),
        f"Standard errors: {STANDARD_ERRORS[stderr]}\n{_table(fit.coefficients(stderr))}"
        if len(fit.params)
        else "",
        "   ".join(criteria) + f"   nobs {fit.nobs}",
        "\n".join(f"Flag, {flag}." for flag in fit.flags),
        f"Residual tests at {checks.lags} lags\n{_table(checks.table())}",
        verdict(fit, checks).sentence,
    ]
    if forecast is not None:
        parts.append(f"Forecast\n{_table(forecast, digits=7)}")
    return "\n\n".join(part for part in parts if part)


def grid_text(grid: Grid) -> str:
    table = grid.table.assign(
        flags=[", ".join(dict.fromkeys(d.kind for d in c.doubts)) for c in grid.cells.values()]
    )
    if grid.criterion not in table:
        scores = [getattr(cell.fit, grid.criterion, None) for cell in grid.cells.values()]
        table.insert(len(table.columns) - 1, grid.criterion, pd.Series(scores, dtype=float))
    body = table.to_string(index=False, float_format="{:.3f}".format, na_rep="-")
    return f"Models for {_subject(grid.best)}\n\n{body}\n\n{grid.reason}"


def _search_text(search: Search) -> str:
    table = search.table[["model", "constant", search.criterion]]
    body = table.to_string(index=False, float_format="{:.3f}".format)
    return "\n\n".join(["\n".join(search.decisions), body, search.reason]).strip()


def _subject(fit: Fit) -> str:
    series, steps = fit.sample.history, fit.sample.titles or ["no transform"]
    return f"{quoted(series.name)} ({describe(series)}; {', '.join(steps)})"


def _table(frame: pd.DataFrame, digits: int = 5) -> str:
    return frame.to_string(
        float_format=lambda value: words.number(value, digits),
        formatters={"pvalue": words.p_value, "df": "{:.0f}".format},
        na_rep="-",
        index_names=False,
    )
