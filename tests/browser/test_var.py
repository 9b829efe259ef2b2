import numpy as np
from numpy.testing import assert_allclose

import tsdash
from tests.support import example_path


def test_from_the_us_economy_to_the_responses(visitor):
    visitor.open("?data=us_macro&resamples=20&step=identify")
    visitor.click("[data-page=var]")
    visitor.sees("look integrated")
    assert list(visitor.table("cointegration")) == ["none", "at most 1", "at most 2"]
    visitor.press("Take log differences")
    visitor.sees("consumption leads gdp")
    visitor.press("Compare lag orders")
    visitor.sees("pick VAR(1)")
    visitor.press("VAR(2)")
    visitor.step("diagnose")
    visitor.sees("1962.57", "#scores")
    visitor.press("See the responses")
    visitor.press("Move investment up")
    visitor.select("Steps ahead", "6")
    visitor.reopen()
    fit = tsdash.fit(np.log(tsdash.read_table(example_path("us_macro"))), "VAR(2)", d=1)
    expected = fit.responses(6, order=["gdp", "investment", "consumption"])
    # A band and a line for each cell: this is the first row's second.
    assert_allclose(
        visitor.traces("responses")[3][1], expected.loc["investment", "gdp"]["estimate"], atol=1e-12
    )
    visitor.press("Variance decomposition")
    visitor.sees("depend on the order")
    visitor.select("Shock", "Generalized")
    visitor.sees("need not sum")
    visitor.step("forecast")
    name, content = visitor.download(visitor.button("Download CSV"))
    assert (name, content.split(b",")[:2]) == ("var-forecast.csv", [b"time", b"gdp mean"])
