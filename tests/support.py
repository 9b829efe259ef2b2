"""Series for tests, and the check that every refusal goes through."""

import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import strategies
from scipy import linalg, signal, special

import tsdash

ROOT = Path(__file__).parents[1]
seeds = strategies.integers(0, 2**32 - 1)


def example_path(name):
    return ROOT / "tsdash" / "data" / "examples" / f"{name}.csv"


def example(name, column=None):
    return tsdash.read(example_path(name), column)


def noise(length, seed=0):
    return np.random.default_rng(seed).standard_normal(length)


def arma(length, ar=(), ma=(), seed=0):
    """y_t = sum ar_j y_(t-j) + e_t + sum ma_j e_(t-j), after a run-in."""
    shocks = noise(length + 500, seed)
    return signal.lfilter([1, *ma], [1, *(-np.array(ar, float))], shocks)[500:]


def garch(length, omega, alpha, beta, seed=0):
    values, variance, shock = [], omega / max(1 - alpha - beta, 0.01), 0.0
    for draw in noise(length + 500, seed):
        variance = omega + alpha * shock**2 + beta * variance
        shock = variance**0.5 * draw
        values.append(shock)
    return np.array(values[500:])


def fractional_covariances(d, count):
    """Hosking's (1981) autocovariances of (1 - B)^d y = e, for shocks of variance 1."""
    lags = np.arange(1, count)
    first = special.gamma(1 - 2 * d) / special.gamma(1 - d) ** 2
    return first * np.append(1, np.cumprod((lags - 1 + d) / (lags - d)))


def fractional_noise(length, d, seed=0):
    factor = np.linalg.cholesky(linalg.toeplitz(fractional_covariances(d, length)))
    return factor @ noise(length, seed)


def dcc_returns(length, a, b, seed=0):
    """Three GARCH series with Engle's correlations, and the true one of the first two."""
    q = target = np.full((3, 3), 0.4) + 0.6 * np.eye(3)
    rows, path, variances = [], [], np.ones(3)
    for draw in noise(3 * length, seed).reshape(-1, 3):
        matrix = q / np.sqrt(np.outer(q.diagonal(), q.diagonal()))
        z = np.linalg.cholesky(matrix) @ draw
        rows.append(z * variances**0.5)
        path.append(matrix[0, 1])
        variances = 0.05 + 0.1 * rows[-1] ** 2 + 0.85 * variances
        q = (1 - a - b) * target + a * np.outer(z, z) + b * q
    return pd.DataFrame(rows, columns=list("abc")), np.array(path)


def stable_polynomial(order, rng):
    """c of 1 - c_1 B - ..., from random roots well outside the unit circle."""
    pairs = rng.uniform(0.2, 0.9, order // 2) * np.exp(1j * rng.uniform(0, np.pi, order // 2))
    roots = [*pairs, *pairs.conj(), *rng.uniform(-0.9, 0.9, order % 2)]
    return -np.atleast_1d(np.poly(roots)).real[1:]


def with_gaps(values, share, seed=0):
    values = np.array(values, float)
    values[np.random.default_rng(seed).random(len(values)) < share] = np.nan
    return values


def holds_its_size(pvalues, level=0.05):
    """Whether each column rejects within 3 binomial standard errors of the nominal share."""
    shares = np.mean(np.asarray(pvalues) < level, axis=0)
    return bool((abs(shares - level) < 3 * np.sqrt(level * (1 - level) / len(pvalues))).all())


@contextmanager
def refused(pattern):
    """An InputError whose message matches, and is one sentence on one line."""
    with pytest.raises(tsdash.InputError, match=pattern) as caught:
        yield
    message = str(caught.value)
    assert message.endswith(".")
    assert "\n" not in message
    assert ". " not in message


def column_file(values):
    return "\n".join(["y", *(f"{value:.5f}" for value in values)]).encode()


def quarterly(column):
    """Johnson & Johnson's "earnings" or UK "gas" consumption, from R's datasets package."""
    return tsdash.read(ROOT / "tests" / "identification" / "quarterly.csv", column).dropna()


@contextmanager
def no_warning():
    with warnings.catch_warnings(action="error", category=tsdash.InputWarning):
        yield


def warned(pattern):
    return pytest.warns(tsdash.InputWarning, match=pattern)
