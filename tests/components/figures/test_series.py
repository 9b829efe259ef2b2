import numpy as np
import pandas as pd

from components.figures.series import line
from tests.support import noise


def test_thinning_a_long_series_keeps_its_extremes():
    values = noise(100_000)
    values[[123, 77_777]] = 50, -50
    drawn = line(pd.Series(values))
    assert len(drawn["y"]) < 9000
    assert drawn["x"][[np.argmax(drawn["y"]), np.argmin(drawn["y"])]].tolist() == [123, 77_777]


def test_a_zoom_draws_every_value_in_view():
    series = pd.Series(np.random.default_rng(0).standard_normal(100_000))
    points = line(series)["meta"]["whole"].points(50_000, 51_000)
    inside = (points["x"] >= 50_000) & (points["x"] <= 51_000)
    assert points["y"][inside].tolist() == series.loc[50_000:51_000].tolist()
    assert len(points["x"]) < 5000
