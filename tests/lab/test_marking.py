import pytest
from statsmodels.tsa.arima.model import ARIMA

import tsdash
from tests.support import refused
from tsdash.lab.marking import mark_answer
from tsdash.lab.quiz import puzzle

AR1 = tsdash.Process("AR(1)", {"ar1": 0.7})


def share_credited(process, answer, length=200, count=40):
    samples = (process.simulate(length, seed) for seed in range(count))
    return sum(mark_answer(y, process.model, answer).is_right for y in samples) / count


@pytest.mark.parametrize(
    ("truth", "answer"),
    [("AR(1)", "arima(1,0,0)"), ("ARIMA(0,1,1)(0,1,1)[12]", "ARIMA(0,1,1)(0,1,1)")],
)
def test_the_truth_is_exact_however_it_is_written(truth, answer):
    assert mark_answer(AR1.simulate(100), truth, answer)[:2] == (True, True)


def test_a_readable_ar3_gets_credit_for_an_arma():
    found = puzzle("hard", 1, 1)
    marks = {guess: found.mark(guess) for guess in found.level.models}
    assert {guess for guess, mark in marks.items() if mark.is_right} == {"ARMA(1,1)", "AR(3)"}
    assert "PACF cuts off after lag 3" in marks["AR(3)"].reason


@pytest.mark.parametrize(("phi", "is_right"), [(0.05, True), (0.5, False)])
def test_the_gap_in_bic_is_that_of_statsmodels(phi, is_right):
    y = tsdash.simulate("AR(1)", {"ar1": phi}, 100, seed=2)
    true, noise = (ARIMA(y.to_numpy(), order=(p, 0, 0)).fit().bic for p in (1, 0))
    mark = mark_answer(y, "AR(1)", "ARMA(0,0)")
    assert mark.is_right == (noise - true <= 2) == is_right
    assert f"{abs(noise - true):.1f} {'above' if noise > true else 'below'}" in mark.reason


@pytest.mark.parametrize(
    "answer", ["MA(1)", "MA(3)", "AR(2)", "AR(4)", "ARMA(2,2)", "ARIMA(0,1,0)", "ARIMA(1,1,1)"]
)
def test_wrong_and_padded_answers_seldom_get_credit(answer):
    assert share_credited(AR1, answer) <= 0.05


def test_a_unit_root_counts_only_where_the_sample_cannot_tell():
    assert share_credited(tsdash.Process("AR(1)", {"ar1": 0.97}), "ARIMA(0,1,0)", 100) > 0.8
    assert share_credited(tsdash.Process("ARIMA(0,1,0)"), "AR(1)") <= 0.05
    assert not mark_answer(AR1.simulate(100), "AR(1)", "ARIMA(0,2,1)").is_right


def test_an_answer_too_large_to_fit_is_wrong_and_bad_text_is_refused():
    y = AR1.simulate(20)
    assert mark_answer(y, "AR(1)", "ARMA(12,12)").reason.startswith("It cannot be fitted.")
    for text, sentence in (("", "No model"), ("banana", "cannot be read"), ("Theta", "no ARIMA")):
        with refused(sentence):
            mark_answer(y, "AR(1)", text)
