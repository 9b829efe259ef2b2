import io

import numpy as np
import pandas as pd

from tests.support import arma, column_file


def test_a_batch_is_sorted_saved_and_opened(visitor):
    columns = {f"shop {n}": 50 + n + arma(60, [0.6], seed=n) for n in range(5)} | {
        "<b>short": [1, 3, 2] + [None] * 57
    }
    table = pd.DataFrame(columns, pd.period_range("2015-01", periods=60, freq="M"))
    visitor.open("?data=us_macro&end=1965&forecaster=arima&step=compare&max_p=1&max_q=1")
    visitor.click("[data-page=batch]")
    visitor.upload("shops.csv", table.to_csv(index_label="month"))
    visitor.sees("6 series")
    assert next(iter(visitor.table("summary"))) == "<b>short"
    visitor.press("Series")
    visitor.press("Series ▲")
    rows = visitor.table("summary")
    assert list(rows) == sorted(columns, reverse=True)
    _, content = visitor.download(visitor.button("Both for Excel"))
    assert len(pd.read_excel(io.BytesIO(content), "forecasts", engine="calamine")) == 6 * 12
    visitor.press("shop 3")
    assert "page=forecast" in visitor.page.url
    assert len(visitor.table("members")) == len(rows["shop 3"][1].split(" + "))


def test_a_long_batch_fills_in_and_can_be_cancelled_and_resumed(visitor):
    table = pd.DataFrame({f"s{n}": arma(60, [0.6], seed=n) for n in range(104)})
    visitor.start_with("many.csv", table.to_csv(index=False))
    visitor.page.evaluate("tsdash.change", {"page": "batch", "forecaster": "arima"})
    visitor.page.wait_for_selector("body[data-partial] #summary")
    visitor.page.click("#cancel")
    visitor.page.wait_for_selector("body[data-status=stopped]")
    visitor.click("#resume")
    visitor.sees("104 series")
    visitor.press("Next 100")
    visitor.sees("rows 101 to 104", ".batch .aside")


def test_a_long_series_zooms_to_every_value_and_its_grid_fills_in(visitor):
    values = arma(100_000, [0.9])
    visitor.start_with("long.csv", column_file(values))
    visitor.zoom("series", 40_001, 40_500)
    x, y = map(np.array, visitor.traces("series")[0])
    assert len(x) < 5000
    np.testing.assert_allclose(y[(x > 40_000) & (x <= 40_500)], values[40_000:40_500], atol=1e-5)
    visitor.page.click("[data-step=compare]")
    visitor.sees("grid so far", ".filling")
    visitor.step("identify")
    assert visitor.page.locator(".filling").count() == 0
