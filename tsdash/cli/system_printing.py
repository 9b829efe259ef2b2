"""Models of several series as the command line prints them."""

import textwrap
from contextlib import suppress
from typing import Any

import pandas as pd

from tsdash.base import words
from tsdash.base.errors import InputError, quoted
from tsdash.cli.printing import as_json, records, table_text
from tsdash.dcc.fit import DccFit
from tsdash.var.fit import VarFit
from tsdash.var.reduced_rank import TESTS
from tsdash.var.vecm_fit import VecmFit, as_vecm

_VAR_NUMBERS = ("loglik", "aic", "aicc", "bic", "hq", "fpe", "nobs")


def var_output(fit: VarFit, lags: int | None, forecast: pd.DataFrame | None, is_json: bool) -> str:
    names, scores = fit.system.names, {name: getattr(fit, name) for name in _VAR_NUMBERS}
    if is_json:
        document = {
            "model": fit.model,
            **{
                key: {name: getattr(fit, key).get(name, pd.Series()).to_dict() for name in names}
                for key in ("params", "stderr")
            },
            **{key: getattr(fit, key).to_dict() for key in ("sigma2", "residual_covariance")},
            **scores,
            **{key: getattr(fit, key) for key in ("is_stable", "flags", "notes")},
            "diagnose": fit.diagnose(lags).to_dict("index"),
            "granger": fit.granger().reset_index().to_dict("records"),
        }
        if vecm := as_vecm(fit):
            document |= {"beta": vecm.beta.to_dict(), "alpha": vecm.alpha.to_dict()}
            document["relations"] = vecm.relations
            document["cointegration"] = {
                test: fit.cointegration(test).to_dict("records") for test in TESTS
            }
        return as_json(document | _forecasts_document(forecast))
    transforms = zip(names, fit.system.options.column_transforms, strict=True)
    parts = [
        f"{fit.model} for "
        f"{words.listed(f'{quoted(name)} ({each.title})' for name, each in transforms)}",
        "\n".join([*fit.notes, *(f"Flag, {flag}." for flag in fit.flags)]),
        *(_cointegration_text(vecm) if (vecm := as_vecm(fit)) else ()),
        table_text(fit.coefficients()) if len(fit.params) else "",
        f"Residual covariance\n{table_text(fit.residual_covariance)}",
        "   ".join(f"{name} {value:.7g}" for name, value in scores.items()),
        f"Residual tests at {fit.lags_to_test(lags)} lags\n{table_text(fit.diagnose(lags))}",
        f"Granger causality, from cause to effect\n{table_text(fit.granger())}",
    ]
    return "\n\n".join(filter(None, [*parts, *_forecasts_text(forecast)]))


def _cointegration_text(fit: VecmFit) -> list[str]:
    setting = f"at order {fit.regression.order}, with {fit.deterministic}"
    parts = [f"Johansen's {x} test {setting}\n{table_text(fit.cointegration(x))}" for x in TESTS]
    with suppress(InputError):  # it has no p-values for many series
        parts.append(f"Engle and Granger's test\n{table_text(fit.engle_granger())}")
    parts += [f"Cointegrating vectors\n{table_text(fit.beta)}"] * bool(fit.rank)
    return [*parts, *(textwrap.fill(each, 100) for each in fit.relations)]


def dcc_output(fit: DccFit, forecast: pd.DataFrame | None, is_json: bool) -> str:
    scores = {name: getattr(fit, name) for name in ("loglik", "aic", "bic", "nobs")}
    paths = fit.correlations.set_axis(list(map(" and ".join, fit.correlations)), axis="columns")
    if is_json:
        document = {
            "model": fit.model,
            **{
                key: {name: part.droplevel(0).to_dict() for name, part in found.groupby(level=0)}
                for key, found in (("params", fit.params), ("stderr", fit.stderr))
            },
            **scores,
            **{key: getattr(fit, key) for key in ("flags", "notes", "reason")},
            "correlations": records(paths),
        }
        return as_json(document | _forecasts_document(forecast))
    summary = paths.agg(["min", "mean", "max"]).T.assign(last=paths.iloc[-1])
    parts = [
        f"DCC with GARCH(1,1) for {words.listed(map(quoted, fit.marginals))}",
        "\n".join([*fit.notes, *(f"Flag, {flag}." for flag in fit.flags)]),
        table_text(fit.coefficients()),
        "   ".join(f"{name} {value:.7g}" for name, value in scores.items()),
        f"Correlations\n{table_text(summary, 3)}",
        textwrap.fill(fit.reason, 100),
    ]
    return "\n\n".join(filter(None, [*parts, *_forecasts_text(forecast)]))


def _forecasts_document(forecast: pd.DataFrame | None) -> dict[str, Any]:
    if forecast is None:
        return {}
    return {"forecast": {name: records(forecast[name]) for name in forecast.columns.unique(0)}}


def _forecasts_text(forecast: pd.DataFrame | None) -> list[str]:
    if forecast is None:
        return []
    names = forecast.columns.unique(0)
    return [f"Forecast of {quoted(name)}\n{table_text(forecast[name], 7)}" for name in names]
