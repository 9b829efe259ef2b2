"""Each compiled kernel against its twin, on random models."""

import numpy as np
from hypothesis import example, given
from hypothesis.strategies import booleans, integers, sampled_from
from numpy.testing import assert_allclose
from scipy import linalg, signal
from statsmodels.tsa.arima_process import arma2ar, arma_acovf, arma_pacf

from tests import twins
from tests.support import noise, seeds, stable_polynomial, with_gaps
from tsdash.arima.autocovariance import arma_filter, autocovariances
from tsdash.arima.chandrasekhar import chandrasekhar_filter
from tsdash.arima.conditional_filter import conditional_errors
from tsdash.arima.gradient import value_and_gradient
from tsdash.arima.gradient_sums import workspace_size
from tsdash.arima.kalman import diffuse_start, kalman_filter
from tsdash.arima.polynomials import from_angles, inverse_roots, multiply, to_angles
from tsdash.arima.starts import _with_common_factors
from tsdash.numerics.allocation import empty
from tsdash.numerics.compiler import kernel
from tsdash.numerics.simd import SIMD, lane, perturbed_points

orders = integers(0, 5)


def random_model(p, q, seed):
    rng = np.random.default_rng(seed)
    return stable_polynomial(p, rng), stable_polynomial(q, rng)


def full(coefficients):
    return np.append(1, -coefficients)


@given(integers(1, 8), seeds)
def test_angles_are_the_arcsines_of_statsmodels_partial_autocorrelations(p, seed):
    ar, _ = random_model(p, 0, seed)
    angles = to_angles(ar)
    assert_allclose(np.sin(angles), arma_pacf(full(ar), [1], p + 1)[1:], atol=1e-6)
    assert_allclose(from_angles(angles), ar, atol=1e-9)


@given(integers(1, 8), seeds)
def test_every_angle_gives_a_stationary_polynomial(p, seed):
    assert np.abs(inverse_roots(from_angles(10 * noise(p, seed)))).max() < 1 + 1e-6


@given(orders, integers(0, 2), integers(1, 12), seeds)
def test_seasonal_product(p, P, period, seed):
    regular, seasonal = random_model(p, P, seed)
    spread = np.zeros(P * period + 1)
    spread[::period] = full(seasonal)
    assert_allclose(
        full(multiply(regular, seasonal, period)), np.convolve(full(regular), spread), atol=1e-14
    )


@given(orders, orders, seeds)
def test_autocovariances_match_statsmodels(p, q, seed):
    ar, ma = random_model(p, q, seed)
    expected = arma_acovf(full(ar), full(ma), 16)
    assert_allclose(autocovariances(ar, ma, 15), expected, atol=1e-8 * expected[0])


def test_an_explosive_model_has_no_autocovariances():
    assert np.isnan(autocovariances(np.array([0.5, 0.6]), np.zeros(0), 3)).all()


@given(orders, orders, sampled_from([1, 3, 16, 17, 250]), seeds)
def test_fast_filter_matches_the_dense_covariance(p, q, length, seed):
    ar, ma = random_model(p, q, seed)
    columns = np.column_stack([noise(length, seed), np.ones(length)])
    covariance = twins.arma_covariance(full(ar), full(ma), length)
    products, log_determinant = chandrasekhar_filter(ar, ma, columns)
    expected = np.tril(columns.T @ np.linalg.solve(covariance, columns))
    assert_allclose(products, expected, rtol=1e-6, atol=1e-6)
    assert_allclose(log_determinant, np.linalg.slogdet(covariance)[1], atol=1e-5)


def test_fast_filter_is_exact_with_an_ma_root_on_the_unit_circle():
    values = noise(400)
    products, log_determinant = chandrasekhar_filter(np.zeros(0), np.ones(1), values.reshape(-1, 1))
    covariance = twins.arma_covariance([1], [1, -1], 400)
    assert_allclose(products[0, 0], values @ np.linalg.solve(covariance, values))
    assert_allclose(log_determinant, np.log(401))


@given(integers(0, 3), integers(0, 3), sampled_from([(), (1,), (1, 1), (4,), (1, 4)]), seeds)
def test_kalman_filter_matches_the_dense_likelihood_and_forecasts(p, q, lags, seed):
    ar, ma = random_model(p, q, seed)
    values = with_gaps(noise(60, seed), 0.2, seed)
    extended = np.append(values, np.full(5, np.nan))
    start = diffuse_start(-twins.differencing_polynomial(lags)[1:], ~np.isnan(values))
    record = np.full((65, 2), np.nan)
    products, log_determinant = kalman_filter(ar, ma, extended.reshape(-1, 1), start, record)

    nobs = np.isfinite(values).sum() - sum(lags)
    sigma2 = products[0, 0] / nobs
    loglik = -(nobs * (np.log(2 * np.pi * sigma2) + 1) + log_determinant) / 2
    assert_allclose((loglik, sigma2), twins.dense_loglik(values, full(ar), full(ma), lags), 1e-6)
    expected = twins.dense_forecast(values, full(ar), full(ma), lags, 5)
    assert_allclose(record[60:].T, expected, rtol=1e-5, atol=1e-5)


def test_a_common_factor_start_is_nearly_the_smaller_model():
    ar, ma = np.array([0.5, -0.3]), np.array([-0.4])
    angles = np.append(to_angles(ar), to_angles(ma))
    larger = _with_common_factors(angles, 0, 2, 1, *[np.array([[0.9, -0.81]])] * 2)[0]
    weights = arma2ar(full(from_angles(larger[:4])), full(from_angles(larger[4:])), 20)
    assert_allclose(weights, arma2ar(full(ar), full(ma), 20), atol=0.02)


@given(orders, orders, seeds)
def test_the_response_and_the_conditional_errors_match_scipy(p, q, seed):
    (ar, ma), values = random_model(p, q, seed), noise(40, seed)
    assert_allclose(
        arma_filter(ar, ma, values), signal.lfilter(full(ma), full(ar), values), atol=1e-9
    )
    expected = signal.lfilter([1], full(ma), np.convolve(values, full(ar), "valid"))
    assert_allclose(conditional_errors(ar, ma, values.reshape(-1, 1))[:, 0], expected, atol=1e-9)


@kernel
def in_one_lane(columns, p, angles, gradient):
    """The value at `angles`, in a lane whose neighbours hold other points."""
    points = perturbed_points(angles, -4, 0.3)
    gradients, work = points.copy(), empty(workspace_size(columns, p, angles.size - p), SIMD)
    for i in range(work.size):
        work[i] = np.nan
    value = value_and_gradient(columns, p, points, gradients, work)
    for i in range(angles.size):
        gradient[i] = lane(gradients[i], 3)
    return lane(value, 3)


@given(integers(0, 7), integers(0, 7), integers(9, 70), integers(1, 4), booleans(), seeds)
@example(3, 2, 30, 2, True, 0)
@example(2, 3, 255, 2, True, 1)  # the last tile is shorter than the MA part
@example(1, 2, 530, 3, False, 2)
def test_the_analytic_gradient_matches_differences_of_the_dense_likelihood(
    p, q, length, width, has_mean, seed
):
    columns = noise(length * width, seed).reshape(length, width)
    if has_mean and width > 1:
        columns[:, 1] = -0.7
    angles = np.random.default_rng(seed).uniform(-0.6, 0.6, p + q)

    def dense(point):
        gamma = arma_acovf(full(from_angles(point[:p])), full(from_angles(point[p:])), length)
        root = np.linalg.cholesky(linalg.toeplitz(gamma))
        white = np.linalg.solve(root, columns)
        errors = white[:, 0] - white[:, 1:] @ np.linalg.lstsq(white[:, 1:], white[:, 0])[0]
        return np.log(errors @ errors / length) / 2 + np.log(np.diag(root)).mean()

    gradient = np.zeros(p + q)
    assert_allclose(in_one_lane(columns, p, angles, gradient), dense(angles), atol=1e-9)
    expected = [
        (dense(angles + step) - dense(angles - step)) / 2e-5 for step in 1e-5 * np.eye(p + q)
    ]
    assert_allclose(gradient, expected, rtol=1e-4, atol=1e-5)


def test_the_analytic_gradient_gives_up_where_it_would_lose_its_digits():
    triple_unit_root = np.array([1, -1, 1]) * np.pi / 2
    assert np.isnan(in_one_lane(noise(5000)[:, None], 0, triple_unit_root, np.zeros(3)))
