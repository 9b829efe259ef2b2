"""What further regression terms would add to a fit, with its ARMA coefficients held fixed."""

import numpy as np
import scipy  # loads its slow fft on first use

from tsdash.arima.autocovariance import arma_filter
from tsdash.arima.design import Design
from tsdash.arima.fit import ArimaFit
from tsdash.arima.likelihood import cross_products
from tsdash.arima.polynomials import multiply
from tsdash.numerics.compiler import Floats
from tsdash.numerics.sweep import Sweep


def generalised_regression(design: Design, errors_of: ArimaFit, paths: Floats) -> Sweep:
    """The exact GLS regression of a design's series on candidate terms, given the design's own.

    The errors follow the ARMA part of `errors_of`. The columns of `paths` are not differenced.
    """
    problem = design.white_noise
    if not problem.has_gaps:
        first, last = np.flatnonzero(~np.isnan(design.standardised))[[0, -1]]
        paths = design.sample.differencing.apply(paths[first : last + 1])
    own = problem.columns.shape[1]
    wider = problem._replace(columns=np.ascontiguousarray(np.hstack([problem.columns, paths])))
    products = cross_products(wider, *errors_of.polynomials)[0]
    kept, terms = np.r_[0, own : len(products)], slice(1, own)
    shared = products[terms, kept]
    left = products[np.ix_(kept, kept)] - shared.T @ np.linalg.solve(products[terms, terms], shared)
    # A term that the differencing wipes out is left as rounding error of its own size, 1.
    return Sweep(left, np.maximum(np.diag(products)[own:], 1.0))


def event_scores(fit: ArimaFit, shape: Floats) -> Floats:
    """For each step, the approximate effect on the residuals of an event that starts there.

    It is Chen and Liu's (1993) statistic times sigma: sum e x / sqrt(sum x^2), where x is the
    event's `shape` filtered by pi(B) = phi(B) (1 - B)^d (1 - B^s)^D / theta(B). What the model's
    constant and trend would absorb is taken out of x.
    """
    differencing, (ar, ma) = fit.spec.differencing, fit.polynomials
    residuals = np.append(np.full(differencing.lost, np.nan), fit.residuals.to_numpy())
    exists, length = np.isfinite(residuals), len(residuals)
    x, size = arma_filter(ma, multiply(ar, differencing.polynomial(), 1), shape), 2 * length

    def sums(values: Floats, weights: Floats) -> Floats:
        return scipy.fft.irfft(
            scipy.fft.rfft(values, size) * scipy.fft.rfft(weights, size).conj(), size
        )[:length]

    degree = len(fit.constant.names) + ("trend" in fit.sample.regressors.names)
    absorbed = np.linalg.qr(np.vander(np.linspace(-1, 1, length), degree) * exists[:, None])[0]
    squares = sums(exists * 1.0, x**2) - sum(sums(column, x) ** 2 for column in absorbed.T)
    return sums(np.nan_to_num(residuals), x) / np.sqrt(np.maximum(squares, 1e-6))
