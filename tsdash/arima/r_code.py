"""A fitted ARIMA model as lines of R."""

from tsdash.arima.fit import ArimaFit
from tsdash.arima.spec import PARTS

_AR_FUNCTIONS = {"yule-walker": "ar.yw", "burg": "ar.burg"}
_ARIMA_METHODS = {"ml": "ML", "css": "CSS", "least-squares": "CSS"}


def arima_in_r(fit: ArimaFit, horizon: int, lags: int) -> list[str]:
    """Lines of R that repeat the fit, the Ljung-Box test and the forecast with `arima`."""
    spec, differencing = fit.spec, fit.spec.differencing
    columns, known = _terms(fit), "0"
    lines = ["n <- length(z)", f"t <- seq_len(n + {horizon})"]
    options = [f"order = c({spec.p}, {differencing.d}, {spec.q})"]
    if spec.is_seasonal:
        options.append(
            f"seasonal = list(order = c({spec.P}, {differencing.D}, {spec.Q}), period = "
            f"{differencing.period})"
        )
    if columns:
        lines.append(f"x <- cbind({', '.join(columns)})")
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
        fixed += ["NA"] * (has_mean + len(fit.sample.regressors.names) + ("drift = t" in columns))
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


def _terms(fit: ArimaFit) -> list[str]:
    """The columns of R's xreg, in the order of the fit's parameters."""
    sample = fit.sample
    terms, period, names = (
        sample.preparation.terms,
        sample.differencing.period,
        sample.regressors.names,
    )
    cycle = terms.cycle or period
    columns = ["drift = t"] if fit.constant.is_estimated and sample.differencing.count else []
    for name, values in zip(
        names[: len(names) - len(terms.columns)], sample.regressors.matrix().T, strict=False
    ):
        kind = name.rstrip("0123456789")
        number = name.removeprefix(kind) or "1"
        formulas = {
            "trend": f"t^{number}",
            "season": f"1 * (t %% {period} == {(values.argmax() + 1) % period})",
        }
        columns.append(
            f"{name} = " + formulas.get(kind, f"{kind}(2 * pi * {number} * t / {cycle})")
        )
    return columns + ["regressors()"] * bool(terms.columns)
