"""A fitted model of the variance as equations."""

import pandas as pd

from tsdash.equation import Equation, Term, differences, lag_terms, sum_of, symbol
from tsdash.numerics.compiler import Floats
from tsdash.spec import FAMILIES, Garch
from tsdash.volatility.equations import equation_of
from tsdash.volatility.fitted import VolatilityFit
from tsdash.words import number

_LAWS = {"normal": "N(0, 1)", "t": "t({nu})", "ged": "GED({nu})", "skewt": "skewt({nu}, {skew})"}


def garch_equation(fit: VolatilityFit, polynomials: tuple[Floats, Floats]) -> Equation:
    garch, params = fit.spec.variance, fit.params
    assert isinstance(garch, Garch)
    mean = params.iloc[0] * fit.constant.steps if fit.constant.names else 0.0
    premium = (params.get("delta", 0.0), "sqrt(h[t])" if garch.in_mean == "sd" else "h[t]")
    ar, ma = polynomials
    error = "u[t]" if ar.size or ma.size else "e[t]"
    lines = [_mean_line(fit, [(mean, ""), premium, (1.0, error)])]
    if ar.size or ma.size:
        lines.append(f"u[t] = {sum_of([*lag_terms(ar, 'u'), (1.0, 'e[t]'), *lag_terms(-ma, 'e')])}")
    note = equation_of(garch.family).SIGN_NOTE * FAMILIES[garch.family].has_gammas
    note += "v is scaled to variance 1. " * (garch.errors != "normal")
    lines += variance_lines(garch.family, garch.errors, params)
    return Equation((*lines, *symbol(fit.sample)[1]), "", note + _persistence(fit))


def variance_lines(family: str, errors: str, params: pd.Series) -> tuple[str, str]:
    equation, level = equation_of(family), "ln h" if FAMILIES[family].is_log else "h"
    terms = [*_lags(params, "alpha", equation.SIZE), *_lags(params, "gamma", equation.SIGN)]
    terms += _lags(params, "beta", level + "[t-{}]")
    law = _LAWS[errors].format(**params.map(number))
    return (
        f"{level}[t] = {sum_of([(params['omega'], ''), *terms])}",
        f"e[t] = sqrt(h[t]) v[t], v[t] ~ {law}",
    )


def stochastic_equation(fit: VolatilityFit) -> Equation:
    mu, phi, sigma = fit.params
    level = sum_of([(mu * (1 - phi), ""), (phi, "ln h[t-1]"), (sigma, "w[t]")])
    lines = (
        _mean_line(fit, [(fit.returns.centre, ""), (1.0, "sqrt(h[t]) v[t]")]),
        f"ln h[t] = {level}",
    )
    note = f"v and w are standard normal, and mu is the mean of ln h. {_persistence(fit)}"
    return Equation((*lines, *symbol(fit.sample)[1]), "", note)


def _mean_line(fit: VolatilityFit, terms: list[Term]) -> str:
    return (
        f"{differences(fit.spec.differencing)} {symbol(fit.sample)[0]}[t] = {sum_of(terms)}"
    ).lstrip()


def _lags(params: pd.Series, name: str, pattern: str) -> list[Term]:
    values = params.filter(regex=f"^{name}")
    return [(value, pattern.format(lag)) for lag, value in enumerate(values, start=1)]


def _persistence(fit: VolatilityFit) -> str:
    note, long_run = f"Persistence is {fit.persistence:.4f}", fit.long_run_variance**0.5
    if long_run == long_run:
        note += f", and the long-run standard deviation is {number(long_run)}"
    return f"{note}."
