"""A fitted GARCH-type model as equations."""

import pandas as pd

from tsdash.base.words import number
from tsdash.model.equation import Equation, Term, lag_terms, sum_of, symbol
from tsdash.numerics.compiler import Floats
from tsdash.volatility.equation import mean_line, persistence_note
from tsdash.volatility.fit import VolatilityFit
from tsdash.volatility.garch.spec import KINDS, Garch
from tsdash.volatility.garch.variances import equation_of

_DISTRIBUTIONS = {
    "normal": "N(0, 1)",
    "t": "t({nu})",
    "ged": "GED({nu})",
    "skewt": "skewt({nu}, {skew})",
}


def garch_equation(
    fit: VolatilityFit, garch: Garch, polynomials: tuple[Floats, Floats]
) -> Equation:
    params = fit.params
    mean = params.iloc[0] * fit.constant.steps if fit.constant.names else 0.0
    premium = (params.get("delta", 0.0), "sqrt(h[t])" if garch.in_mean == "sd" else "h[t]")
    ar, ma = polynomials
    error = "u[t]" if ar.size or ma.size else "e[t]"
    lines = [mean_line(fit, [(mean, ""), premium, (1.0, error)])]
    if ar.size or ma.size:
        lines.append(f"u[t] = {sum_of([*lag_terms(ar, 'u'), (1.0, 'e[t]'), *lag_terms(-ma, 'e')])}")
    note = equation_of(garch.kind).SIGN_NOTE * KINDS[garch.kind].has_gammas
    note += "v is scaled to variance 1. " * (garch.errors != "normal")
    lines += variance_lines(garch.kind, garch.errors, params)
    return Equation((*lines, *symbol(fit.sample)[1]), "", note + persistence_note(fit))


def variance_lines(kind: str, errors: str, params: pd.Series) -> tuple[str, str]:
    """The text of the variance equation, and of the shocks' distribution."""
    equation, level = equation_of(kind), "ln h" if KINDS[kind].is_log else "h"
    terms = [*_lags(params, "alpha", equation.SIZE), *_lags(params, "gamma", equation.SIGN)]
    terms += _lags(params, "beta", level + "[t-{}]")
    distribution = _DISTRIBUTIONS[errors].format(**params.map(number))
    return (
        f"{level}[t] = {sum_of([(params['omega'], ''), *terms])}",
        f"e[t] = sqrt(h[t]) v[t], v[t] ~ {distribution}",
    )


def _lags(params: pd.Series, name: str, pattern: str) -> list[Term]:
    values = params.filter(regex=f"^{name}[0-9]+$")
    return [(value, pattern.format(lag)) for lag, value in enumerate(values, start=1)]
