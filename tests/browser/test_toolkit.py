import numpy as np
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import tsdash
from tests.support import example

AIRLINE = "ARIMA(0,1,1)(0,1,1)[12]"


def test_the_seasonal_path_from_raw_data_to_the_backtest(visitor):
    y = example("air_passengers")
    visitor.open("?data=air_passengers&step=data")
    visitor.press("Read the correlograms")
    visitor.press("Periodogram")
    visitor.sees("repeats every 12 steps")
    visitor.pick("Transform", "Log")
    visitor.press("Unit roots")
    visitor.press("Use d = 1, D = 1")
    visitor.sees("The verdict is d = 1, D = 1.")

    visitor.type("Model", "ARIMA(0,1,1)(0,1,0)[12]")
    visitor.step("diagnose")
    visitor.press("Add a seasonal MA term")
    visitor.sees(f"{AIRLINE} pass as white noise")
    visitor.press("Keep this model")
    visitor.step("compare")
    visitor.press("Overfit")
    visitor.sees("No extra term earns its place")

    visitor.pick("Transform", "None")
    visitor.click(".button.auto")
    expect(visitor.control("Model")).to_have_value(AIRLINE)  # under logs, which it chose
    visitor.click("[aria-label='Transform by Auto']")
    visitor.click("[aria-label='Events by Auto']")
    chosen = tsdash.auto(y)
    expect(visitor.control("Model")).to_have_value(chosen.model)
    visitor.sees(chosen.search.reason)
    visitor.press("Keep this model")
    visitor.press("Seasonal grid")
    visitor.press("Compare them all in a backtest")

    plain = tsdash.fit(y, chosen.model, constant=chosen.constant.kind)
    expected = tsdash.backtest([tsdash.fit(y, AIRLINE, transform="log"), plain], 12).table
    shown = visitor.table("backtest")
    assert [name[2:] for name in shown] == list(expected.index)
    scores = np.array([row[:3] for row in shown.values()], float)
    assert_allclose(scores, expected[["rmse", "mae", "mase"]], rtol=2e-3)
    visitor.reopen()
    assert visitor.table("backtest") == shown
    visitor.press("Hold out")
    assert_allclose(visitor.traces("fan")[-1][1], y[-12:])


def test_a_regression_with_typed_future_values(visitor):
    y, x = example("us_macro", "consumption"), example("us_macro", "gdp")
    visitor.open("?data=us_macro&column=consumption&model=ARIMA(1,1,0)&step=forecast&horizon=2")
    visitor.page.get_by_text("More: range").click()
    visitor.type("From", "1980")
    visitor.pick("Regressors", "gdp")
    visitor.page.keyboard.press("Escape")
    visitor.sees('"gdp" has 0 future values')
    with visitor.answered():
        visitor.control("Future values").fill("13000\n13100")
    visitor.choose("Intervals", "Bootstrap")
    fit = tsdash.fit(y["1980":], "ARIMA(1,1,0)", regressors=x)
    expected = fit.forecast(2, (50, 80, 95), future=[13000, 13100], intervals="bootstrap")
    shown = np.array([*visitor.table("forecast").values()], float)
    assert_allclose(shown, expected.drop(columns="median"), atol=0.051)


def test_the_equation_follows_a_change_of_model(visitor):
    def drawn():
        expect(visitor.page.locator(".math").first).not_to_contain_text("$")
        return visitor.page.locator(".math").first.evaluate(
            "(math) => [...math.querySelectorAll('[data-c]')].map((glyph) => glyph.dataset.c)"
        )

    visitor.open("?data=lake&step=diagnose&model=AR(2)")
    before = drawn()
    visitor.type("Model", "ARMA(1,1)")
    after, link = drawn(), visitor.page.evaluate("location.search")
    visitor.go("?page=lab&view=tours")  # so that it is drawn afresh
    visitor.go(link)
    assert before != after == drawn()


def test_a_click_on_a_point_adds_an_event_and_another_removes_it(visitor):
    def click_on_1899(traces):
        drawn = (
            "count => document.querySelector('#plot-series .js-plotly-plot').data.length == count"
        )
        visitor.page.wait_for_function(drawn, arg=traces)
        place = visitor.page.locator("#plot-series .js-plotly-plot").evaluate(
            """plot => {
                const { xaxis, yaxis } = plot._fullLayout, { x, y } = plot._fullData[0];
                const { left, top } = plot.getBoundingClientRect();
                const along = (axis, values) => axis._offset + axis.d2p(values[28]);
                return [left + along(xaxis, x), top + along(yaxis, y)];
            }"""
        )
        visitor.page.mouse.move(*place)
        expect(visitor.page.locator("#plot-series .hovertext")).to_contain_text("1899")
        with visitor.answered():
            visitor.page.mouse.click(*place)

    visitor.go("?data=nile&step=data")
    click_on_1899(traces=1)
    assert "events=LS+1899" in visitor.page.url
    click_on_1899(traces=2)
    assert "events=" not in visitor.page.url
