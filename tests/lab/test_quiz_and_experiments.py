import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox

import tsdash
from tsdash.lab import experiments
from tsdash.lab.quiz import LEVELS, puzzle, true_model
from tsdash.numerics.jobs import finish

AR1 = tsdash.Process("AR(1)", {"ar1": 0.7})


@pytest.mark.parametrize("difficulty", LEVELS)
def test_every_model_comes_up_and_can_be_told_from_its_sample(difficulty):
    puzzles = [puzzle(difficulty, 3, number) for number in range(1, 25)]
    assert {found.process.model for found in puzzles} == set(LEVELS[difficulty].models)
    for number, found in enumerate(puzzles, 1):
        assert found.process.model == true_model(difficulty, 3, number)
    seen = [tsdash.identify(x.series, x.level.period).candidates[0] for x in puzzles]
    assert (
        np.mean([x.process.model == model for x, model in zip(puzzles, seen, strict=True)]) > 0.75
    )
    for found, model in zip(puzzles, seen, strict=True):
        assert all(map(found.accepts, {found.process.model, model} & set(found.level.models)))
    credited = [sum(map(found.accepts, found.level.models)) for found in puzzles[:7]]
    assert sum(credited) <= len(credited) + 1  # the truths, and seldom another
    assert np.mean([found.picks["bic"] == found.process.model for found in puzzles]) > 0.75


def test_a_seed_fixes_the_puzzles():
    again, first, other = (
        puzzle.__wrapped__("hard", 3, 2),
        puzzle("hard", 3, 2),
        puzzle("hard", 4, 2),
    )
    assert again.series.equals(first.series)
    assert not other.series.equals(first.series)


def test_the_truth_forecasts_with_its_shocks_and_a_poor_guess_worse():
    found = next(p for n in range(1, 9) if (p := puzzle("easy", 1, n)).process.model == "AR(2)")
    assert found.outcome().rmse == approx(1, abs=0.07)
    assert found.outcome("AR(2)").rmse < 1.02 * found.outcome().rmse < found.outcome("MA(1)").rmse


def test_order_selection_counts_what_a_grid_would_pick():
    rows = finish(experiments.order_selection(AR1, [40, 400], 40, 0))
    picks = rows[rows["T"] == 40].groupby("criterion")["pick"].agg(list)
    tables = [tsdash.grid(AR1.path(400, 0, n)[:40], 2, 2).table for n in range(12)]
    words = {(1, 0): "true", (0, 0): "smaller", (0, 1): "other"}
    for name in ("aic", "aicc", "bic"):
        best = [tuple(table.loc[table[name].idxmin(), ["p", "q"]]) for table in tables]
        assert picks[name][:12] == [words.get(orders, "larger") for orders in best]
    assert {"true", "larger"} <= set(picks["bic"][:12])
    right = (rows["pick"] == "true").groupby([rows["T"], rows["criterion"]]).mean()
    assert right[400, "bic"] > 0.85 > right[400, "aic"]


def test_the_bias_of_least_squares_is_kendalls():
    """-(1 + 3 phi) / T, from Kendall (1954); Yule-Walker's is larger."""
    means = finish(experiments.estimates(0.6, 100, 600, 0)).mean()
    assert means["least-squares"] - 0.6 == approx(-2.8 / 100, abs=3 * 0.082 / 600**0.5)
    assert means["yule-walker"] < means["burg"]


def test_band_crossings_approach_the_binomial_distribution():
    rows, each = finish(experiments.band_crossings(1000, 1000, 0)), 2 * stats.norm.sf(2)
    assert rows.to_numpy().mean() == approx(each, abs=0.006)
    assert rows.any(axis="columns").mean() == approx(1 - (1 - each) ** 20, abs=0.05)


def test_portmanteau_pvalues_agree_with_statsmodels():
    last = finish(experiments.portmanteau_pvalues(50, 1, 7)).iloc[-1]
    peer = acorr_ljungbox(
        tsdash.Process("AR(1)", {"ar1": 0.5}).path(50, 7, 0), [10], boxpierce=True
    )
    assert [last["Ljung-Box"], last["Box-Pierce"]] == approx(
        peer[["lb_pvalue", "bp_pvalue"]].iloc[0].tolist()
    )


def test_coverage_is_nominal_only_with_known_parameters():
    shares = finish(experiments.coverage(AR1, 25, 400, 0)).mean()
    assert shares["known"] == approx(0.95, abs=0.015)
    assert shares["estimated"] < 0.91
