import numpy as np
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from tests.support import garch
from tsdash.numerics.jobs import finish
from tsdash.select.variance_scores import scoring


def test_scores_follow_their_definitions_and_use_no_later_return():
    y = garch(2100, 0.05, 0.1, 0.87)
    scores = finish(scoring(tsdash.realized(y), "x1"))
    forecasts, realized = scores.forecasts["GARCH(1,1)"], (y.reshape(-1, 21) ** 2).sum(axis=1)[50:]
    assert forecasts.iloc[0] == approx(
        tsdash.fit(y[:1050], "GARCH(1,1)").forecast(21)["variance"].sum()
    )
    ratios = realized / forecasts
    expected = [(ratios - np.log(ratios) - 1).mean(), ((realized - forecasts) ** 2).mean()]
    assert_allclose(scores.table.loc["GARCH(1,1)", ["qlike", "mse"]], expected)
    y[21 * 70 :] *= 5
    changed = finish(scoring(tsdash.realized(y), "x1")).forecasts
    assert changed.iloc[:21].equals(scores.forecasts.iloc[:21])
    assert (changed.iloc[21, :5] > scores.forecasts.iloc[21, :5]).all()
