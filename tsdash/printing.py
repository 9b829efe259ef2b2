"""Results as the command line prints them: text for people, JSON for programs."""

from typing import Any

import orjson
import pandas as pd

from tsdash import words
from tsdash.data.calendar import describe, label
from tsdash.diagnose.verdict import verdict
from tsdash.errors import quoted
from tsdash.fitted import STANDARD_ERRORS, Fit
from tsdash.select.grid import Grid

_NUMBERS = ("sigma2", "loglik", "aic", "aicc", "bic", "nobs")


def as_json(document: dict[str, Any]) -> str:
    """Strict JSON: NaN and infinity become null."""
    return orjson.dumps(document, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode()


def fit_document(
    fit: Fit, stderr: str = "hessian", lags: int | None = None, horizon: int | None = None
) -> dict[str, Any]:
    document = {
        "model": fit.model,
        "params": fit.params.to_dict(),
        "stderr": fit.standard_errors(stderr).to_dict(),
        **{name: getattr(fit, name) for name in _NUMBERS},
        "flags": fit.flags,
        "diagnose": fit.diagnose(lags).to_dict("index"),
    }
    if horizon is not None:
        forecast = fit.forecast(horizon).rename(index=label)
        document["forecast"] = forecast.reset_index(names="time").to_dict("records")
    return document


def grid_document(grid: Grid) -> dict[str, Any]:
    return {
        "criterion": grid.criterion,
        "table": grid.table.to_dict("records"),
        "best": fit_document(grid.best),
        "reason": grid.reason,
    }


def fit_text(fit: Fit, stderr: str, lags: int | None, horizon: int | None) -> str:
    equation, checks = fit.equation(), fit.checks(lags)
    criteria = (f"{name} {getattr(fit, name):.3f}" for name in ("loglik", "aic", "aicc", "bic"))
    parts = [
        f"{fit.model} for {_subject(fit)}",
        "\n".join([*equation.lines, equation.note]).strip(),
        f"Standard errors: {STANDARD_ERRORS[stderr]}\n{_table(fit.coefficients(stderr))}"
        if len(fit.params)
        else "",
        "   ".join(criteria) + f"   nobs {fit.nobs}",
        "\n".join(f"Flag, {flag}." for flag in fit.flags),
        f"Residual tests at {checks.lags} lags\n{_table(checks.table())}",
        verdict(fit, checks).sentence,
    ]
    if horizon is not None:
        parts.append(f"Forecast\n{_table(fit.forecast(horizon), digits=7)}")
    return "\n\n".join(part for part in parts if part)


def grid_text(grid: Grid) -> str:
    table = grid.table.assign(
        flags=[", ".join(dict.fromkeys(d.kind for d in c.doubts)) for c in grid.cells.values()]
    )
    body = table.to_string(index=False, float_format="{:.3f}".format, na_rep="-")
    return f"Models for {_subject(grid.best)}\n\n{body}\n\n{grid.reason}"


def _subject(fit: Fit) -> str:
    series = fit.sample.series
    return f"{quoted(series.name)} ({describe(series)}; {fit.sample.transform.title})"


def _table(frame: pd.DataFrame, digits: int = 5) -> str:
    return frame.to_string(
        float_format=lambda value: words.number(value, digits),
        formatters={"pvalue": words.p_value},
        na_rep="-",
        index_names=False,
    )
