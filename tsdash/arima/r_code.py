"""A fitted ARIMA model as lines of R."""

from itertools import product

import numpy as np

from tsdash.arima.fit import ArimaFit
from tsdash.arima.spec import PARTS
from tsdash.model.events import AO, DECAY, LS, TC
from tsdash.model.seasons import calendar_steps
from tsdash.numerics.compiler import Floats

_AR_FUNCTIONS = {"yule-walker": "ar.yw", "burg": "ar.burg"}
_EVENTS = {
    AO: "1 * (t == {at})",
    LS: "1 * (t >= {at})",
    TC: f"(t >= {{at}}) * {DECAY}^pmax(t - {{at}}, 0)",
}
_NEXT_LINE = ",\n             "
_ARIMA_METHODS = {"ml": "ML", "css": "CSS", "least-squares": "CSS"}


def arima_in_r(fit: ArimaFit, horizon: int, lags: int) -> list[str]:
    """Lines of R that repeat the fit, the Ljung-Box test and the forecast with `arima`."""
    spec, differencing = fit.spec, fit.spec.differencing
    columns, known = _terms(fit, horizon), "0"
    lines = ["n <- length(z)", f"t <- seq_len(n + {horizon})"]
    options = [f"order = c({spec.p}, {differencing.d}, {spec.q})"]
    if spec.is_seasonal:
        options.append(
            f"seasonal = list(order = c({spec.P}, {differencing.D}, {spec.Q}), period = "
            f"{differencing.period})"
        )
    if columns:
        lines.append(f"x <- cbind({_NEXT_LINE.join(columns)})")
        options.append("xreg = x[1:n, , drop = FALSE]")
    if fit.constant.kind == "sample":
        known = "mean(w, na.rm = TRUE) * " + (
            f"t / {differencing.lost}" if differencing.count else "t^0"
        )
        lines += [f"level <- {known}", "z <- z - level[1:n]"]
    has_mean = fit.constant.is_estimated and not differencing.count
    options.append(f"include.mean = {str(has_mean).upper()}")
    if spec.zeros:
        every = [
            f"{name}{lag + 1}"
            for order, name in PARTS.items()
            for lag in range(getattr(spec, order))
        ]
        fixed = ["0" if name in spec.zeros else "NA" for name in every]
        count = len(fit.sample.regressors.names) - len(fit.sample.regressors.decays)
        fixed += ["NA"] * (has_mean + count + ("drift = t" in columns))
        options.append(f"fixed = c({', '.join(fixed)}), transform.pars = FALSE")
    if fit.method in _AR_FUNCTIONS and spec.p and not columns:
        demean = str(fit.constant.kind != "none").upper()
        lines.append(
            f"print({_AR_FUNCTIONS[fit.method]}(w, aic = FALSE, order.max = {spec.p}, demean "
            f"= {demean}))"
        )
        lines.append("# What follows is by maximum likelihood.")
    elif fit.method not in _ARIMA_METHODS:
        lines.append(
            f"# Base R has no {fit.estimated_by.description} for this model, so this is "
            "maximum likelihood."
        )
    options.append(f'method = "{_ARIMA_METHODS.get(fit.method, "ML")}"')
    lines += [
        f"fit <- arima(z, {', '.join(options)},",
        "             optim.control = list(reltol = 1e-12, maxit = 1000))",
        "print(fit)",
        f'print(Box.test(residuals(fit)[{differencing.lost + 1}:n], {lags}, "Ljung-Box", fitdf = '
        f"{sum(spec.counts)}))",
    ]
    if not horizon:
        return [*lines, "list(fit = fit)"]
    ahead = ", newxreg = x[-(1:n), , drop = FALSE]" * bool(columns)
    centre = "ahead$pred" + " + level[-(1:n)]" * (known != "0")
    power = fit.sample.transform.power
    undone = (
        f"(1 + {power} * limits)^(1 / {power})"
        if power
        else "limits"
        if power is None
        else "exp(limits)"
    )
    return [
        *lines,
        f"ahead <- predict(fit, {horizon}{ahead})",
        f"centre <- {centre}",
        "half <- qnorm(0.975) * ahead$se",
        "limits <- cbind(median = centre, lower_95 = centre - half, upper_95 = centre + half)",
        f"forecast <- {undone}" + "  # of the returns" * fit.sample.transform.takes_changes,
        "print(forecast)",
        "list(fit = fit, forecast = forecast)",
    ]


def _terms(fit: ArimaFit, horizon: int) -> list[str]:
    """The columns of R's xreg, in the order of the fit's parameters. No name is a user's text."""
    sample, regressors = fit.sample, fit.sample.regressors
    terms, period = sample.preparation.terms, sample.differencing.period
    own = regressors.own_columns(horizon)
    formulas = {f"trend{k if k > 1 else ''}": f"t^{k}" for k in range(1, terms.trend + 1)}
    for season in range(2, period + 1) if terms.dummies else ():
        first = own[f"season{season}"].argmax() + 1
        formulas[f"season{season}"] = f"1 * (t %% {period} == {first % period})"
    for k, wave in product(range(1, terms.fourier + 1), ("sin", "cos")):
        formulas[f"{wave}{k}"] = f"{wave}(2 * pi * {k} * t / {regressors.cycle})"
    steps = _steps(calendar_steps(regressors.times(horizon)))
    for each, wave in product(terms.harmonics, ("sin", "cos")):
        formulas[each.name(wave)] = f"{wave}(2 * pi * {each.k} * {steps} / {each.cycle})"
    for event, position in regressors.events.items():
        formulas[str(event)] = _EVENTS[event.kind].format(at=position + 1)
    columns = ["drift = t"] if fit.constant.is_estimated and sample.differencing.count else []
    for number, (name, values) in enumerate(own.items(), start=1):
        if name in formulas:
            columns.append(f"{name if name.isidentifier() else f'`{name}`'} = {formulas[name]}")
        else:
            columns.append(f"calendar{number} = {_sparse(values)}")
    return columns + ["regressors()"] * bool(terms.columns)


def _steps(steps: Floats) -> str:
    """R for `calendar_steps`: t, plus an offset that moves at absent days and clock changes."""
    offsets = steps - np.arange(1, len(steps) + 1)
    if not offsets.any():
        return "t"
    at = np.flatnonzero(np.diff(offsets, prepend=np.nan))
    return f"(t + {_vector(offsets[at])}[findInterval(t, {_vector(at + 1)})])"


def _vector(values: np.ndarray) -> str:
    return f"c({', '.join(f'{x:.15g}' for x in values)})"


def _sparse(values: Floats) -> str:
    at = np.flatnonzero(values)
    return f"replace(0 * t, {_vector(at + 1)}, {_vector(values[at])})"
