import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import floats
from numpy.testing import assert_allclose
from scipy import special, stats

import tsdash
from tests.support import example, refused
from tsdash.model.transform import Transform


@given(floats(-2, 2))
def test_there_and_back_and_through_text(power):
    transform, values = Transform(power), example("lynx").to_numpy()
    assert_allclose(transform.invert(transform.deviations(values, 1500.0), 1500.0), values, 1e-9)
    assert Transform.parse(str(transform)) == transform


@pytest.mark.parametrize("power", [0, 0.3, 1.5, -0.5])
def test_a_transform_is_the_same_as_fitting_the_transformed_series(power):
    nile = example("nile")
    fit = tsdash.fit(nile, "ARMA(1,1)", transform=power)
    by_hand = tsdash.fit(special.boxcox(nile, power), "ARMA(1,1)")
    assert_allclose(fit.params, by_hand.params, rtol=1e-5)
    assert_allclose((fit.loglik, fit.sigma2), (by_hand.loglik, by_hand.sigma2), rtol=1e-6)

    forecast, inner = fit.forecast(4), by_hand.forecast(4)
    assert_allclose(forecast.iloc[:, 1:], special.inv_boxcox(inner.iloc[:, 1:], power), rtol=1e-5)
    law = stats.norm(inner["mean"].iloc[0], np.sqrt(fit.sigma2))
    reach = np.clip(law.interval(1 - 1e-7), -1 / power if power > 0 else None, np.inf)
    mean = law.expect(lambda z: special.inv_boxcox(z, power), lb=reach[0], ub=reach[1])
    assert_allclose(forecast["mean"].iloc[0], mean, rtol=1e-5 if power >= 0 else 3e-3)


@pytest.mark.parametrize("power", [0.5, 1, -1])
def test_limits_beyond_the_range_of_the_transform_are_never_nan(power):
    forecast = tsdash.fit(example("lynx"), "ARIMA(0,1,0)", transform=power).forecast(60)
    assert not forecast.isna().any(axis=None)
    assert (forecast["lower_95"] >= 0).all()
    assert (forecast["upper_95"] >= forecast["upper_80"]).all()


def test_a_zero_under_log_is_named():
    with refused(r"needs values above zero, but 1711 \(observation 12\) is 0"):
        tsdash.fit(example("sunspots"), "AR(2)", transform="log")
    assert tsdash.fit(example("sunspots"), "AR(2)", transform=0.5).nobs == 289
