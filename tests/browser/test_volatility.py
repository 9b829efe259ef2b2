import numpy as np
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import tsdash
from tests.support import example
from tsdash.data.catalogue import EXAMPLES


def test_from_prices_to_a_value_at_risk_backtest(visitor):
    visitor.open("?data=sp500&start=2014&step=data")
    visitor.press("Take log returns")
    visitor.press("Fit GARCH(1,1)")
    visitor.press("Use Student's t errors")
    visitor.press("Keep this model")
    visitor.step("compare")
    visitor.press("Variance families")
    visitor.click('#family-grid [aria-label^="GJR(1,1) skewt:"]')
    visitor.press("Check GJR(1,1) skewt")
    expect(visitor.page.locator(".math svg").first).to_be_visible()
    expect(visitor.page.locator(".math [data-mjx-error]")).to_have_count(0)

    fit = tsdash.fit(example("sp500")["2014":], "GJR(1,1) skewt", transform="log-return")
    visitor.click("#more >> text=Volatility")
    assert visitor.table("implied")["Persistence"][0] == f"{fit.persistence:.4f}"
    assert len(visitor.traces("news")) == 2
    visitor.step("forecast")
    visitor.choose("Show", "Returns")
    assert_allclose(visitor.traces("fan")[-1][1], fit.forecast(12, returns=True)["median"])

    visitor.press("Value at Risk")
    visitor.choose("Level", "95 %")
    expected = tsdash.backtest_risk(fit, 95)
    visitor.sees(expected.reason)
    assert_allclose(visitor.traces("risk")[1][1], -expected.forecasts["var"])
    shown = np.array(visitor.table("risk")["99 %"][:2], float)
    assert_allclose(shown, fit.value_at_risk(99).loc[99], rtol=1e-3)


def test_realized_volatility_goes_to_the_workbench(visitor):
    prices = EXAMPLES["intraday"].table()
    expected = tsdash.realized(prices.together(prices.columns), "15min").volatility["beta"]
    visitor.open("?data=intraday&column=beta&step=data")
    visitor.press("Open the Volatility page")
    assert set(visitor.table("variance-scores")) >= {"GARCH(1,1)", "SV"}
    visitor.click("#more >> text=Realized")
    visitor.pick("Sample every", "15min")
    visitor.press("Send it to the Workbench")
    visitor.reopen()
    assert_allclose(visitor.traces("series")[0][1], np.log(expected))
