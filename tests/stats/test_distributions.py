import numpy as np
import pytest
from arch.univariate import GeneralizedError, Normal, SkewStudent, StudentsT
from numpy.testing import assert_allclose
from pytest import approx
from scipy import integrate

from tsdash.stats import distributions

PEER_DISTRIBUTIONS = {
    "normal": Normal(),
    "t": StudentsT(),
    "ged": GeneralizedError(),
    "skewt": SkewStudent(),
}


@pytest.mark.parametrize(
    ("distribution", "errors", "shapes"),
    [
        (distributions.StudentT(4.5), "t", [4.5]),
        (distributions.StudentT(6, -0.4), "skewt", [6, -0.4]),
        (distributions.Ged(1.2), "ged", [1.2]),
        (distributions.Ged(3), "ged", [3]),
        (distributions.NormalMixture(0.7), None, None),
    ],
)
def test_each_distribution_has_unit_variance_and_matches_arch(distribution, errors, shapes):
    def moment(power, below=np.inf):
        return integrate.quad(lambda z: z**power * distribution.pdf(np.array(z)), -np.inf, below)[0]

    assert_allclose([moment(power) for power in range(3)], [1, 0, 1], atol=1e-6)
    assert distribution.moment(4) == approx(moment(4), rel=1e-3)
    shares = np.array([0.001, 0.05, 0.4, 0.9])
    assert_allclose(distribution.cdf(distribution.ppf(shares)), shares, rtol=1e-4)
    quantile, shortfall = distribution.tail(0.025)
    assert (moment(0, quantile), moment(1, quantile)) == approx(
        (0.025, 0.025 * shortfall), rel=1e-4
    )
    if errors:
        assert_allclose(
            distribution.ppf(shares), PEER_DISTRIBUTIONS[errors].ppf(shares, np.array(shapes))
        )
