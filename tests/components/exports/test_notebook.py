import re
from html import unescape
from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import tsdash
from components.ui.widgets import descendants, figure_of
from tests.components.asking import ask
from tests.support import example, refused

NAME = "<b>$x$ & y</b>"
OF_A_FIT = ("forecast", "residuals", "acf", "pacf", "qq", "roots", "volatility")


@pytest.fixture(scope="module")
def returns():
    found = tsdash.simulate("GARCH(1,1)", {"omega": 0.1, "alpha1": 0.2, "beta1": 0.7}, 400)
    return found.rename(NAME)


def rows(result):
    """The cells of the result's table. The HTML must be well formed, and hold the name as text."""
    html = result._repr_html_()
    assert NAME in unescape(html)
    assert "<b>" not in html
    assert re.fullmatch("<.{10,90}>", repr(result))
    return [[cell.text for cell in row] for row in ElementTree.fromstring(html).iter("tr")]


@pytest.mark.parametrize(
    "model", ["ARMA(1,1)", "ETS(A,N,N)", "THETA", "NAIVE", "GJR(1,1) t", "SV", "ARFIMA(0,d,0)"]
)
def test_a_fit_shows_its_estimates_and_has_every_figure(returns, model):
    fit = tsdash.fit(returns, model, draws=200)
    shown = rows(fit)[1:]
    assert [row[0] for row in shown] == list(fit.params.index)
    assert_allclose([float(row[1]) for row in shown], fit.params, rtol=1e-2, atol=1e-2)
    assert all(fit.plot(kind).data for kind in OF_A_FIT)


def test_a_fits_figure_is_the_pages_with_real_dates(workspace):
    fit = tsdash.fit(example("air_passengers"), "ARIMA(0,1,1)", transform="log")
    view = ask(
        workspace, "?data=air_passengers&transform=log&model=ARIMA(0,1,1)&step=forecast"
    ).view
    page, figure = next(filter(None, map(figure_of, descendants(view)))), fit.plot()
    assert isinstance(figure, go.Figure)
    for ours, theirs in zip(figure.data, page["data"], strict=True):
        assert_allclose(ours.y, theirs["y"])
    assert figure.data[-1].x[0] == np.datetime64("1961-01-01")
    names = [trace.name for trace in fit.plot(horizon=3, levels=[99.5]).data]
    assert names == ["observed", "99.5 %", "median"]
    with refused("kind"):
        fit.plot("pie")


@pytest.mark.parametrize("model", ["VAR(1)", "VECM(2, rank=1)"])
def test_a_system_shows_an_equation_in_each_column(returns, model):
    fit = tsdash.fit(returns.to_frame().assign(z=returns.to_numpy()[::-1]).cumsum(), model)
    head, first, *_ = rows(fit)
    assert head[1:] == [NAME, "z"]
    assert float(first[2].split()[0]) == pytest.approx(fit.params["z", first[0]], rel=1e-2)
    assert_array_equal(fit.plot(steps=5).data[-1].y, fit.responses(5).loc["z", "z"]["estimate"])
    assert_array_equal(fit.plot("forecast", series="z").data[-1].y, fit.forecast()["z", "median"])
    with refused("no series"):
        fit.plot("forecast", series="w")


def test_dcc_shows_its_estimates_and_correlations(returns):
    fit = tsdash.fit(returns.to_frame().assign(z=returns.to_numpy()[::-1]), "DCC")
    assert rows(fit)[-1][0] == "correlation: b"
    assert_array_equal(fit.plot().data[0].y, fit.correlations.iloc[:, 0])
    assert len(fit.plot("volatility").data) == 2


@pytest.mark.parametrize("options", [{"max_p": 1, "max_q": 4}, {"family": "volatility"}])
def test_a_grid_shows_each_models_distance_from_the_best(returns, options):
    grid = tsdash.grid(returns, **options)
    cells = [cell for row in rows(grid)[1:] for cell in row[1:]]
    behind = grid.table["aicc"] - grid.table["aicc"].min()
    assert_allclose([float(cell.split()[0]) for cell in cells], behind, atol=0.051)
    assert sum("★" in cell for cell in cells) == 1
    assert_allclose(np.array([trace.y for trace in grid.plot().data]).T.ravel(), behind)


def test_a_long_forecast_shows_its_first_rows():
    forecast = tsdash.forecast(example("nile").rename(NAME), 40)
    head, *body = rows(forecast)
    assert (head[1:], len(body), body[0][0]) == (list(forecast.table), 30, "1971")
    assert "The first 30 of 40 rows" in forecast._repr_html_()
    median = next(trace for trace in forecast.plot().data if trace.customdata is not None)
    assert_array_equal(median.y, forecast.table["median"])


def test_an_identification_shows_its_candidates_and_correlograms():
    found = tsdash.identify(example("lake").rename(NAME))
    assert [row[0] for row in rows(found)[1:]] == [each.title for each in found.ranked]
    assert sum(len(trace.x) for trace in found.plot("pacf", lags=7).data[:2]) == 7
    assert len(found.plot("series").data[0].y) == 98 - found.d
