import numpy as np
import pytest

from tests.support import arma, example, garch, noise
from tsdash.data.series import as_series
from tsdash.identification.suggestions import read_correlograms
from tsdash.model.sample import Preparation, prepare
from tsdash.model.transform import Transform
from tsdash.stats.differencing import Differencing


def reading(values, transform=None, **differencing):
    sample = prepare(
        as_series(values), Preparation(Transform.parse(transform)), Differencing(**differencing)
    )
    return read_correlograms(sample)


@pytest.mark.parametrize(
    ("simulate", "model", "words"),
    [
        (lambda seed: arma(400, [0.7], seed=seed), "AR(1)", "PACF cuts off after lag 1"),
        (lambda seed: arma(400, [1, -0.5], seed=seed), "AR(2)", "PACF cuts off after lag 2"),
        (lambda seed: arma(400, ma=[0.7, 0.6], seed=seed), "MA(2)", "The ACF cuts off after lag 2"),
        (lambda seed: arma(400, [0.7], [0.7], seed), "ARMA(1,1)", "both decay"),
        (lambda seed: noise(400, seed), "ARMA(0,0)", "white noise"),
        (lambda seed: noise(400, seed).cumsum(), "ARIMA(0,1,0)", "decays very slowly"),
        (lambda seed: garch(2000, 0.05, 0.1, 0.85, seed), "GARCH(1,1)", "volatility clusters"),
    ],
)
def test_known_processes_are_mostly_named(simulate, model, words):
    readings = [reading(simulate(seed)) for seed in range(20)]
    assert np.mean([str(r.spec) == model and words in r.sentence for r in readings]) >= 0.75


def test_the_textbook_series_get_the_textbook_models():
    airline = reading(example("air_passengers"), "log", period=12)
    assert str(airline.spec) == "ARIMA(0,1,1)(0,1,1)[12]"
    assert airline.next_differencing.count == 1
    assert str(reading(example("overshorts")).spec) == "MA(1)"
    assert str(reading(example("lake")).spec) in ("AR(2)", "ARMA(1,1)")
    assert reading(example("us_macro", "gdp"), "log", d=1).drift


def test_one_difference_too_many_is_pointed_out():
    assert "one difference too many" in reading(noise(2000, seed=1), d=1).sentence
