"""Slow, obvious versions of the compiled kernels. They share no code with the engine."""

import numpy as np
from scipy import linalg, signal


def lag_polynomials(fit):
    """phi(B) Phi(B^s) and theta(B) Theta(B^s) with their leading ones, from the named estimates."""
    period = fit.spec.differencing.period

    def factor(prefix, sign, step):
        polynomial = np.zeros(1 + 40 * step)
        polynomial[0] = 1
        for name, value in fit.params.items():
            if name.rstrip("0123456789") == prefix:
                polynomial[step * int(name.removeprefix(prefix))] = sign * value
        return np.trim_zeros(polynomial, "b")

    return (
        np.convolve(factor("ar", -1, 1), factor("sar", -1, period)),
        np.convolve(factor("ma", 1, 1), factor("sma", 1, period)),
    )


def arma_covariance(ar, ma, length):
    """The Toeplitz covariance for unit shocks, from the state's Lyapunov equation."""
    size = max(len(ar), len(ma))
    transition = np.eye(size, k=1)
    transition[: len(ar) - 1, 0] = -np.asarray(ar[1:])
    loading = np.append(ma, np.zeros(size - len(ma)))
    state = linalg.solve_discrete_lyapunov(transition, np.outer(loading, loading), "direct")
    column, gamma = state[:, 0], []
    for _ in range(length):
        gamma.append(column[0])
        column = transition @ column
    return linalg.toeplitz(gamma)


def differencing_polynomial(lags):
    polynomial = np.ones(1)
    for lag in lags:
        polynomial = np.convolve(polynomial, [1, *[0] * (lag - 1), -1])
    return polynomial


def whitened(columns, ar, ma, lags):
    """Columns of levels as independent unit shocks, and ln det of their differences' covariance."""
    for lag in lags:
        columns = columns[lag:] - columns[:-lag]
    root = np.linalg.cholesky(arma_covariance(ar, ma, len(columns)))
    return linalg.solve_triangular(root, columns, lower=True), 2 * np.log(np.diag(root)).sum()


def dense_loglik(values, ar, ma, lags=()):
    """ln L and sigma^2 with the gaps integrated out, given the values that fix the first levels."""
    unknown, lost = np.isnan(values), sum(lags)
    columns = np.column_stack([np.nan_to_num(values), np.eye(len(values))[:, unknown]])
    white, log_determinant = whitened(columns, ar, ma, lags)
    errors, (basis, triangle) = white[:, 0], np.linalg.qr(white[:, 1:])
    errors -= basis @ (basis.T @ errors)
    log_determinant += 2 * np.log(np.abs(np.diag(triangle))).sum()
    if lost:
        paths = signal.lfilter([1], differencing_polynomial(lags), np.eye(lost, len(values))).T
        fixing = np.empty((0, lost))
        for row in paths[~unknown]:
            if np.linalg.matrix_rank(np.vstack([fixing, row])) > len(fixing):
                fixing = np.vstack([fixing, row])
        log_determinant -= 2 * np.linalg.slogdet(fixing)[1]
    nobs = (~unknown).sum() - lost
    sigma2 = errors @ errors / nobs
    return -(nobs * (np.log(2 * np.pi * sigma2) + 1) + log_determinant) / 2, sigma2


def dense_forecast(values, ar, ma, lags, horizon):
    """The next values' means, and their variances for unit shocks, from the joint precision."""
    values = np.append(values, np.full(horizon, np.nan))
    matrix, unknown = whitened(np.eye(len(values)), ar, ma, lags)[0], np.isnan(values)
    inverse = np.linalg.pinv(matrix[:, unknown])
    means = -inverse @ matrix[:, ~unknown] @ values[~unknown]
    return means[-horizon:], (inverse**2).sum(axis=1)[-horizon:]


def constant_path(fit, length):
    return fit.params.get("mean", 0) + fit.params.get("drift", 0) * np.arange(length)


def dense_loglik_of(fit, values):
    centred = np.asarray(values, float) - constant_path(fit, len(values))
    return dense_loglik(centred, *lag_polynomials(fit), fit.spec.differencing.lags)


def garch_filter(values, params, family="garch", in_mean=lambda h: h):
    """Each value's conditional mean and variance, from named parameters."""

    lags = {
        name: [value for key, value in params.items() if key.rstrip("0123456789") == name]
        for name in ("ar", "ma", "alpha", "gamma", "beta")
    }

    def past(name, history, before):
        total = 0
        for k, weight in enumerate(lags[name], 1):
            total += weight * (history[-k] if k <= len(history) else before)
        return total

    def run(before, constant):
        errors, shocks, sizes, signs, levels, rows = [], [], [], [], [], []
        first = (0, 0, np.log(before)) if family == "egarch" else (before, before / 2, before)
        for value in values:
            parts = zip(("alpha", "gamma", "beta"), (sizes, signs, levels), first, strict=True)
            level = params["omega"] + sum(past(*part) for part in parts)
            h = 1 if constant else np.exp(level) if family == "egarch" else level
            predicted = past("ar", errors, 0) + past("ma", shocks, 0)
            mean = params.get("mean", 0) + params.get("delta", 0) * in_mean(h) + predicted
            e = value - mean
            news = (e * e, e * e * (e < 0))
            if family == "egarch":
                news = (abs(e) / h**0.5 - (2 / np.pi) ** 0.5, e / h**0.5)
            if np.isnan(e):
                e, news = 0, (0, 0) if family == "egarch" else (h, h / 2)
            for history, new in zip(
                (errors, shocks, sizes, signs, levels),
                (predicted + e, e, *news, level),
                strict=True,
            ):
                history.append(new)
            rows.append((mean, h))
        return np.array(rows).T

    return run(np.nanmean((values - run(1, constant=True)[0]) ** 2), constant=False)


def simulate_garch(shocks, params, family="garch", in_mean=lambda h: h):
    """An ARMA(1,1) mean and orders (1,1), from standardised shocks."""
    p = dict.fromkeys(("mean", "ar1", "ma1", "delta", "gamma1"), 0) | params
    values, h, u, e = [], 1.0, 0.0, 0.0
    for z in shocks:
        u, e = p["ar1"] * u + p["ma1"] * e + h**0.5 * z, h**0.5 * z
        values.append(p["mean"] + p["delta"] * in_mean(h) + u)
        if family == "egarch":
            news = p["alpha1"] * (abs(z) - (2 / np.pi) ** 0.5) + p["gamma1"] * z
            h = np.exp(p["omega"] + news + p["beta1"] * np.log(h))
        else:
            h = p["omega"] + (p["alpha1"] + p["gamma1"] * (e < 0)) * e * e + p["beta1"] * h
    return np.array(values)
