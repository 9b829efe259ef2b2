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


def whitening(ar, ma, lags, length):
    """The matrix that turns the levels into independent unit shocks, and ln det of their cov."""
    differences = np.eye(length)
    for lag in lags:
        differences = differences[lag:] - differences[:-lag]
    root = np.linalg.cholesky(arma_covariance(ar, ma, len(differences)))
    return linalg.solve_triangular(root, differences, lower=True), 2 * np.log(np.diag(root)).sum()


def dense_loglik(values, ar, ma, lags=()):
    """ln L and sigma^2 with the gaps integrated out, given the values that fix the first levels."""
    unknown, lost = np.isnan(values), sum(lags)
    matrix, log_determinant = whitening(ar, ma, lags, len(values))
    basis, triangle = np.linalg.qr(matrix[:, unknown])
    errors = matrix[:, ~unknown] @ values[~unknown]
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
    matrix, unknown = whitening(ar, ma, lags, len(values))[0], np.isnan(values)
    inverse = np.linalg.pinv(matrix[:, unknown])
    means = -inverse @ matrix[:, ~unknown] @ values[~unknown]
    return means[-horizon:], (inverse**2).sum(axis=1)[-horizon:]


def constant_path(fit, length):
    return fit.params.get("mean", 0) + fit.params.get("drift", 0) * np.arange(length)


def dense_loglik_of(fit, values):
    centred = np.asarray(values, float) - constant_path(fit, len(values))
    return dense_loglik(centred, *lag_polynomials(fit), fit.spec.differencing.lags)


def garch_variances(shocks, omega, alpha, beta):
    start = np.nanmean(shocks**2)
    squares, variances = [start] * len(alpha), [start] * len(beta)
    for shock in shocks:
        variance = omega + sum(a * s for a, s in zip(alpha, squares[::-1], strict=False))
        variance += sum(b * h for b, h in zip(beta, variances[::-1], strict=False))
        variances.append(variance)
        squares.append(variance if np.isnan(shock) else shock**2)
    return np.array(variances[len(beta) :])
