import pytest

import tsdash
from tests.support import example
from tsdash.diagnose.verdict import verdict


@pytest.mark.parametrize(
    ("name", "model", "words"),
    [
        ("lake", "ARMA(1,1)", "pass as white noise"),
        ("air_passengers", "ARIMA(1,1,0)", "still correlated, most at lag 12"),
        ("bmw", "AR(1)", "come in clusters"),
        ("dem_gbp", "GARCH(1,1)", "heavy-tailed"),
    ],
)
def test_the_verdict_names_what_is_wrong(name, model, words):
    fit = tsdash.fit(example(name), model)
    assert words in verdict(fit, fit.checks())


def test_outliers_are_named_by_date():
    y = example("lake")
    y.loc["1930"] += 6
    fit = tsdash.fit(y, "AR(2)")
    assert "1930 (+" in verdict(fit, fit.checks())
