import numpy as np
import pytest
from pytest import approx
from scipy import linalg

import tsdash
from tests.processes import AR2, TEN, Truth
from tests.support import example, garch, noise, quarterly, refused, with_gaps
from tsdash.data.series import as_series
from tsdash.identification.scores import Form, QuickFits
from tsdash.model.preparation import Preparation
from tsdash.model.sample import prepare
from tsdash.stats.differencing import Differencing


@pytest.mark.parametrize(
    ("length", "count", "right", "listed"), [(100, 12, 0.78, 0.85), (400, 4, 0.92, 0.92)]
)
def test_known_processes_are_mostly_identified(length, count, right, listed):
    """The full study is `make bench-identify`; these bounds allow for the few samples here."""
    outcomes = []
    for number, truth in enumerate(TEN):
        for seed in range(count):
            seen = tsdash.identify(truth.simulate(length, [number, seed]), truth.period)
            outcomes.append(
                ((seen.d, seen.D) == (truth.d, truth.D), truth.model in seen.candidates[:3])
            )
    assert (np.mean(outcomes, axis=0) >= [right, listed]).all()


def test_a_line_is_told_from_a_drift():
    line = tsdash.identify(Truth((0.5,), slope=0.1).simulate(300, 0))
    walk = tsdash.identify(Truth(d=1, slope=0.5).simulate(300, 0))
    assert (line.d, line.trend, line.drift, line.candidates[0]) == (0, 1, False, "AR(1)")
    assert (walk.d, walk.trend, walk.drift, walk.candidates[0]) == (1, 0, True, "ARIMA(0,1,0)")


def test_where_the_data_cannot_tell_both_are_offered():
    seen = [tsdash.identify(Truth((0.9,)).simulate(100, seed)) for seed in range(15)]
    unsure = [each for each in seen if "cannot tell" in each.reason]
    assert len(unsure) >= 11
    for each in unsure:
        assert {",1," in model for model in each.candidates[:3]} == {True, False}
    assert "cannot tell" not in tsdash.identify(noise(100)).reason


@pytest.mark.parametrize(
    ("y", "transform", "d", "D", "model"),
    [
        (example("air_passengers"), "log", 1, 1, "ARIMA(0,1,1)(0,1,1)[12]"),  # Box and Jenkins
        (example("lake"), None, 0, 0, "AR(2)"),  # Brockwell and Davis, and the next two
        (example("overshorts"), None, 0, 0, "MA(1)"),
        (example("sunspots"), None, 0, 0, "AR(9)"),
        (example("us_macro", "gdp"), "log", 1, 0, "ARIMA(1,1,0)"),  # seasonally adjusted
        (example("dem_gbp"), None, 0, 0, "GARCH(1,1)"),
    ],
)
def test_textbook_series_get_their_textbook_models(y, transform, d, D, model):
    seen = tsdash.identify(y, transform=transform)
    assert (seen.d, seen.D) == (d, D)
    assert model in seen.candidates[:2]


def test_earnings_get_a_seasonal_difference():
    assert tsdash.identify(quarterly("earnings"), transform="log").D == 1


def test_two_outliers_are_not_garch_and_garch_is_not_outliers():
    gas = tsdash.identify(quarterly("gas"), transform="log")
    assert "an outlier at 1970Q3 and an outlier at 1970Q4" in gas.reason
    assert not any("GARCH" in text for text in (*gas.candidates, gas.reason))
    firsts = [
        tsdash.identify(garch(1000, 0.05, 0.12, 0.85, seed)).candidates[0] for seed in range(6)
    ]
    assert firsts.count("GARCH(1,1)") >= 5


def test_the_score_of_a_model_with_a_mean_is_the_likelihood_of_its_differences():
    """The restricted likelihood, from the dense covariance matrix of the differences."""
    y = Truth((0.7,)).simulate(60, 1) + 50
    found = QuickFits(prepare(as_series(y), Preparation(), Differencing())).scored(
        Form(0, 0), (1, 0, 0, 0)
    )
    phi, difference = found.fit.params["ar1"], np.diff(np.eye(60), axis=0)
    levels = found.fit.sigma2 / (1 - phi**2) * linalg.toeplitz(phi ** np.arange(60))
    covariance, changes = difference @ levels @ difference.T, np.diff(y)
    dense = np.linalg.slogdet(2 * np.pi * covariance)[1] + changes @ np.linalg.solve(
        covariance, changes
    )
    assert found.score == approx(dense + np.log(60))


def test_units_gaps_and_length_do_not_upset_it():
    y = AR2.simulate(400, 3)
    assert len({tuple(tsdash.identify(z).candidates) for z in (y, 1e-8 * y, 1e9 * y, y + 1e9)}) == 1
    assert tsdash.identify(with_gaps(y, 0.1)).d == 0
    long = tsdash.identify(AR2.simulate(20_000, 0))
    assert (long.candidates[0], "last 3,000 values" in long.reason) == ("AR(2)", True)


def test_auto_follows_the_verdict_and_tries_its_candidates_and_the_pure_orders():
    for number, truth in enumerate(TEN):
        y = truth.simulate(120, number)
        seen, fit = tsdash.identify(y, truth.period), tsdash.auto(y, truth.period)
        assert (fit.spec.differencing, "trend" in fit.params) == (seen.differencing, seen.trend)
        wanted = {str(each.spec) for each in seen.arima if each.form == seen.form}
        assert wanted <= set(fit.search.table["model"])
    fits = [tsdash.auto(AR2.simulate(400, seed)) for seed in range(12)]
    assert {"AR(3)", "MA(3)"} <= set(fits[0].search.table["model"])
    assert [fit.model for fit in fits].count("AR(2)") >= 7


def test_a_long_period_gets_fourier_terms():
    t = np.arange(800)
    y = noise(800) + 2 * np.sin(2 * np.pi * t / 365) + np.cos(4 * np.pi * t / 365)
    seen = tsdash.identify(y, 365)
    assert (seen.d, seen.D, seen.fourier) == (0, 0, 2)
    assert "cos2" in tsdash.auto(y, 365).params


def test_an_exact_pattern_gets_a_sentence():
    with refused("exact pattern"):
        tsdash.identify(range(50))
