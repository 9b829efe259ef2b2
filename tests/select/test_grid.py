"""Grids. `arma_grids.json` holds log-likelihoods of ARMA(p,q) with a mean, rows p and columns q:
`best_peer` is the best of R 4.2, gretl 2022c, statsmodels 0.15 and statsforecast 2.1, and
`best_known` comes from over 100 starts a cell."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis.strategies import integers, sampled_from
from numpy.testing import assert_allclose

import tsdash
from tests import twins
from tests.support import arma, example, noise, refused, seeds, with_gaps
from tsdash.select.shortlist import comparable_groups

KNOWN = json.loads(Path(__file__).with_name("arma_grids.json").read_text())


@pytest.fixture(scope="module")
def grids():
    return {name: tsdash.grid(example(name)) for name in KNOWN}


def logliks(grid):
    return grid.table.pivot(index="p", columns="q", values="loglik").to_numpy()


def is_nested(grid):
    return all(np.nanmin(np.diff(logliks(grid), axis=axis)) > -1e-9 for axis in (0, 1))


@pytest.mark.parametrize("name", KNOWN)
def test_no_cell_is_impossible(grids, name):
    assert np.isfinite(logliks(grids[name])).all()
    assert is_nested(grids[name])


def test_at_most_one_cell_in_a_hundred_is_short_of_the_best_peer(grids):
    short = [logliks(grids[name]) < np.array(KNOWN[name]["best_peer"]) - 0.1 for name in KNOWN]
    assert np.mean(short) <= 0.01


@pytest.mark.parametrize("name", KNOWN)
def test_the_dense_likelihood_confirms_every_cell(grids, name):
    values = example(name)
    for fit in grids[name].fits:
        assert_allclose(fit.loglik, twins.dense_loglik_of(fit, values)[0], atol=1e-3)


@pytest.mark.parametrize("roughness", [1e-2, 1e-3, 1e-4])
def test_no_cell_of_a_very_smooth_series_gains_from_rounding(roughness):
    """The residuals come from the Kalman filter, which corrects its own rounding errors."""
    grid = tsdash.grid(np.cos(0.7 * np.arange(200)) + roughness * noise(200), 4, 4)
    for fit in grid.fits:
        assert_allclose(np.mean(fit.residuals**2), fit.sigma2, rtol=1e-3)
    perfect = -100 * np.log(2 * np.pi * np.e * roughness**2)
    assert perfect - 40 < logliks(grid).max() < perfect + 20


AWKWARD = {
    "noise": lambda n, seed: noise(n, seed),
    "walk": lambda n, seed: noise(n, seed).cumsum(),
    "double walk": lambda n, seed: noise(n, seed).cumsum().cumsum(),
    "cosine": lambda n, seed: np.cos(0.7 * np.arange(n)) + 1e-6 * noise(n, seed),
    "counts": lambda n, seed: np.append(1.0, noise(n - 1, seed) > 1),
    "outlier": lambda n, seed: np.append(noise(n - 1, seed), 1e4),
    "gaps": lambda n, seed: with_gaps(arma(n, [0.7], seed=seed), 0.15, seed),
}


@given(sampled_from(list(AWKWARD)), integers(25, 120), integers(0, 1), seeds)
def test_nesting_holds_and_the_pick_forecasts_on_any_series(kind, length, d, seed):
    grid = tsdash.grid(AWKWARD[kind](length, seed), 3, 3, d)
    assert np.isfinite(logliks(grid)).all()
    assert is_nested(grid)
    assert np.isfinite(grid.best.forecast(5)).all(axis=None)


@pytest.mark.parametrize("cell", [(1, 1), (2, 4), (5, 5)])
def test_a_model_alone_is_exactly_its_cell(grids, cell):
    alone = tsdash.fit(example("lynx"), "ARMA({},{})".format(*cell))
    in_grid = grids["lynx"].cells[cell].fit
    assert (alone.loglik, alone.params.tolist()) == (in_grid.loglik, in_grid.params.tolist())


def test_the_table_has_the_promised_columns_and_criteria(grids):
    table = grids["lake"].table
    assert list(table.columns) == ["p", "q", "loglik", "aic", "aicc", "bic", "flags"]
    k = table["p"] + table["q"] + 2
    assert_allclose(table["aicc"], -2 * table["loglik"] + 2 * k * 98 / (98 - k - 1))
    assert_allclose(table["bic"], -2 * table["loglik"] + k * np.log(98))


def test_the_pick_is_sound_and_the_smaller_of_a_near_tie(grids):
    assert grids["lake"].best.model == "ARMA(1,1)"
    grid = tsdash.grid(example("inflation").diff().dropna(), 0, 5, criterion="bic")
    assert grid.best.model == "MA(2)"
    near_ties = []
    for seed in range(8):
        grid = tsdash.grid(arma(150, [0.6, 0.12], seed=seed), 3, 3)
        sound = grid.table[grid.table["flags"] == ""]
        tied = sound[sound["aicc"] <= sound["aicc"].min() + 2]
        assert sum(grid.best.spec.orders) == (tied["p"] + tied["q"]).min()
        near_ties.append(grid.best.aicc > sound["aicc"].min())
        assert ("has fewer terms than" in grid.reason) == near_ties[-1]
    assert set(near_ties) == {False, True}


def test_ten_points_leave_large_cells_empty_and_they_never_win():
    grid = tsdash.grid(noise(10), period=12)
    table = grid.table
    assert len(table) == 36
    assert table.loc[table["p"] + table["q"] > 1, "flags"].str.contains("too little data").all()
    assert table["loglik"].isna().tolist() == (table["p"] + table["q"] > 6).tolist()
    assert sum(grid.best.spec.orders) <= 1
    with refused("period 12 needs at least 17 values and the series has 10"):
        tsdash.grid(noise(10), D=1, period=12)


def test_only_fits_of_the_same_numbers_are_ranked_together():
    lynx = example("lynx")
    ar, ma, garch = (tsdash.fit(lynx, model) for model in ("AR(2)", "MA(1)", "ARCH(1)"))
    differenced = tsdash.fit(lynx, "ARIMA(1,1,0)")
    logged = tsdash.fit(lynx, "AR(2)", transform="log")
    groups = comparable_groups([ar, differenced, logged, ma, garch])
    assert groups == [[ar, ma, garch], [differenced], [logged]]


@pytest.mark.parametrize("family", ["arima", "garch"])
def test_threads_change_no_digit(family):
    values = example("dem_gbp")[:300]
    one, four = (tsdash.grid(values, 3, 3, family=family, threads=n).table for n in (1, 4))
    assert one.equals(four)


def test_a_seasonal_grid_holds_the_same_fits_and_no_impossible_cell():
    y = example("air_passengers")
    grid = tsdash.grid(y, d=1, D=1, family="seasonal", q=1, transform="log", criterion="bic")
    logliks = grid.table.set_index(["P", "Q"])["loglik"].unstack().to_numpy()
    assert grid.best.model == "ARIMA(0,1,1)(0,1,1)[12]"
    assert logliks[2, 1] == tsdash.fit(y, "ARIMA(0,1,1)(2,1,1)", transform="log").loglik
    assert min(np.diff(logliks, axis=0).min(), np.diff(logliks, axis=1).min()) >= -1e-9
