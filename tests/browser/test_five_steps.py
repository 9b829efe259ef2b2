import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect
from statsmodels.tsa.stattools import acf

import tsdash
from components.ui.glossary import GLOSSARY
from tests.support import arma, example, noise

MONTHS = pd.period_range("2005-01", periods=200, freq="M", name="month")
SALES = pd.DataFrame({"cost": noise(200, 1), "sales": 50 + 4 * arma(200, [0.9, -0.45])}, MONTHS)


def test_from_an_upload_to_a_forecast(visitor):
    page, sales = visitor.page, SALES["sales"]
    visitor.start_with("shop.csv", SALES.to_csv())
    visitor.pick("Column", "sales")
    visitor.sees("200 values, monthly, 2005-01 to 2021-08")
    assert_allclose(float(visitor.table("summary")["Mean"][0]), sales.mean(), atol=1e-3)

    visitor.press("Read the correlograms")
    visitor.sees("The fits favour AR(2)")
    expected = acf(sales, nlags=36)[1:]
    lags, heights = visitor.traces("acf")[1]
    assert lags == (np.flatnonzero(np.abs(expected) > 2 / np.sqrt(200)) + 1).tolist()
    assert_allclose(heights, expected[np.array(lags) - 1], atol=1e-9)

    visitor.step("compare")
    visitor.choose("Criterion", "BIC")
    bic = tsdash.grid(sales).table["bic"]
    cells = page.locator("#arima-grid .cell").evaluate_all(
        "(cells) => cells.map((cell) => parseFloat(cell.firstChild.textContent))"
    )
    assert_allclose(cells, bic - bic.min(), atol=0.051)
    visitor.click('#arima-grid [aria-label^="ARMA(2,1):"]')
    expect(visitor.control("Model")).to_have_value("ARMA(2,1)")

    visitor.press("Check ARMA(2,1)")
    fit = tsdash.fit(sales, "ARMA(2,1)")
    shown = np.array([row[:3] for row in visitor.table("coefficients").values()], float)
    assert_allclose(shown, fit.coefficients().iloc[:, :3], atol=5.1e-3)
    assert visitor.table("tests")["Ljung-Box"][0] == f"{fit.diagnose()['statistic'].iloc[0]:.2f}"
    visitor.sees(f"AICC {fit.aicc:.2f}", "#scores")
    expect(page.locator(".math svg").first).to_be_visible()
    expect(page.locator(".math [data-mjx-error]")).to_have_count(0)

    visitor.step("forecast")
    visitor.type("Horizon", "6")
    forecast, table = fit.forecast(6, (50, 80, 95)), visitor.table("forecast")
    assert list(table) == list(map(str, forecast.index))
    assert_allclose(np.array([*table.values()], float), forecast.drop(columns="median"), atol=0.01)
    with page.expect_download() as download:
        page.get_by_text("Download CSV").click()
    saved = pd.read_csv(io.BytesIO(download.value.path().read_bytes()), index_col="time")
    assert_allclose(saved, forecast, rtol=1e-9)

    before = page.inner_text("#view")
    visitor.reload()
    assert page.inner_text("#view") == before
    expect(visitor.control("Series")).to_have_value("shop.csv")
    expect(visitor.control("Horizon")).to_have_value("6")


def test_returns_go_to_garch_and_a_volatility_path(visitor):
    visitor.open("?data=dem_gbp")
    visitor.press("Fit GARCH(1,1)")
    visitor.pick("Standard errors", "sandwich")
    assert visitor.table("coefficients")["alpha1"][:2] == ["0.1531", "0.0535"]
    visitor.step("forecast")
    expected = tsdash.fit(example("dem_gbp"), "GARCH(1,1)").forecast(12)["volatility"]
    assert_allclose(visitor.traces("volatility")[1][1], expected)


def test_controls_are_live_and_back_undoes_them(visitor):
    visitor.open("?data=air_passengers")
    visitor.pick("Transform", "Log")
    visitor.choose("Differences d", "1")
    visitor.choose("Seasonal differences D", "1")
    visitor.sees("T = 131", ".acf")
    logs = np.log(example("air_passengers"))
    assert_allclose(visitor.traces("series")[0][1], logs.diff().diff(12).dropna(), atol=1e-9)
    with visitor.answered():
        visitor.page.go_back()
    visitor.sees("T = 143", ".acf")
    expect(visitor.control("Seasonal differences D").locator(":checked")).to_have_value("0")


def test_lag_labels_thin_out_as_the_window_narrows(visitor):
    visitor.open("?data=lynx&step=identify&lags=20")
    labels = visitor.page.locator("#plot-acf .xtick")
    expect(labels).to_have_count(20)
    visitor.page.set_viewport_size({"width": 390, "height": 800})
    expect(labels).to_have_count(10)


def test_a_fields_late_echo_is_not_taken_for_typing(visitor):
    visitor.open("?data=us_macro&step=identify")
    visitor.go("?data=air_passengers&step=identify")
    visitor.page.evaluate("dash_clientside.set_props({ setting: 'period' }, { value: 4 })")
    visitor.page.wait_for_timeout(700)  # the field's pause, twice
    expect(visitor.control("Period")).to_have_value("12")
    assert "period=12" in visitor.page.url
    visitor.click(".mantine-NumberInput-root:has([aria-label=Period]) [data-direction=down]")
    assert "period=11" in visitor.page.url


@pytest.mark.parametrize("step", ["data", "identify", "compare", "diagnose", "forecast"])
def test_each_step_fits_a_small_laptop_and_no_cards_overlap(visitor, step):
    airline = "data=air_passengers&transform=log&model=ARIMA(0,1,1)(0,1,1)[12]&keep=AR(1)~log~none"
    visitor.open(f"?{airline}&step={step}")
    boxes = [card.bounding_box() for card in visitor.page.locator("#view .card:visible").all()]
    assert len({(box["x"], box["y"]) for box in boxes}) == len(boxes) >= 2
    assert max(box["y"] + box["height"] for box in boxes) <= 768
    assert max(box["x"] + box["width"] for box in boxes) <= 1366


def test_the_shortlist_never_ranks_different_differencing_together(visitor):
    visitor.open("?data=lake&step=compare")
    for model in ("AR(2)", "ARMA(1,1)", "ARIMA(0,1,1)"):
        visitor.type("Model", model)
        visitor.press("Keep this model")
    assert list(visitor.table("shortlist-0")) == ["ARMA(1,1)", "AR(2)"]
    assert list(visitor.table("shortlist-1")) == ["ARIMA(0,1,1)"]
    visitor.sees("differ in transform or differencing", "#not-comparable")


def test_long_work_shows_progress_and_can_be_cancelled(visitor):
    page = visitor.page
    visitor.open("?data=bmw&max_p=10&max_q=10")
    page.click("[data-step=compare]")
    visitor.sees("Fitting 121 ARIMA models", "#task")
    page.click("#cancel")
    expect(page.locator("#resume")).to_be_visible()
    visitor.step("identify")
    visitor.sees("Volatility clusters")


def test_a_term_explains_itself_on_focus(visitor):
    visitor.open("?data=lake&step=compare&max_p=0&max_q=0")
    visitor.page.locator(".arima .term").first.focus()
    visitor.sees(GLOSSARY["AICC"], "#tip")


def test_dates_are_drawn_alike_in_every_time_zone(new_visitor):
    visitor = new_visitor(timezone_id="America/New_York")
    visitor.open("?data=air_passengers&step=forecast&model=ARIMA(0,1,1)")
    times = visitor.page.evaluate(
        """() => document.querySelector("#plot-fan .js-plotly-plot").calcdata
            .flat().map(({ x }) => new Date(x).toISOString().slice(8))"""
    )
    assert set(times) == {"01T00:00:00.000Z"}
