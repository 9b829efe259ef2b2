import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from components.exports.files import export
from components.exports.svg.drawing import as_svg
from components.figures.fan import fan_figure
from components.figures.series import series_figure
from components.figures.volatility import paths_figure
from tests.components.asking import ask


def drawn(figure):
    return ElementTree.fromstring(as_svg(figure, 690, 200))


def labels(svg, anchor):
    return [text for text in svg.findall("text") if text.get("text-anchor") == anchor]


def stretches(svg):
    """The points of each unbroken stretch of the first line, in the pixels of its plot."""
    parts = svg.find("svg/g/path").get("d").split("m")[1:]
    numbers = [re.findall(r"-?(?:\d*\.\d|\d+)", part) for part in parts]
    steps = [np.array(each, float).reshape(-1, 2) for each in numbers]
    return np.split(np.concatenate(steps).cumsum(axis=0), np.cumsum([*map(len, steps)])[:-1])


def test_a_line_passes_through_its_values_as_the_axis_labels_them_and_breaks_at_a_gap():
    svg = drawn(series_figure(pd.Series([-20, 10, np.nan, 40, 0.0]), "y"))
    heights = {text.text: float(text.get("y")) - 4 for text in labels(svg, "end")}
    first, second = stretches(svg)
    found = np.append(first[:, 1], second[:, 1]) + float(svg.find("svg").get("y"))
    assert_allclose(found, [heights[text] for text in ("−20", "10", "40", "0")], atol=0.7)


def test_a_long_line_keeps_its_spikes_in_few_bytes():
    values = np.random.default_rng(0).normal(size=500_000)
    values[[123_456, 400_000]] = 50, -50
    svg = drawn(series_figure(pd.Series(values), "y"))
    (points,) = stretches(svg)
    across = points[[points[:, 1].argmin(), points[:, 1].argmax()], 0]
    assert_allclose(across / points[-1, 0], [0.247, 0.8], atol=0.002)
    assert len(ElementTree.tostring(svg)) < 20_000


def test_a_fan_on_a_long_series_shows_every_recent_value():
    history = pd.Series(np.random.default_rng(0).normal(size=50_000), name="y")
    table = pd.DataFrame({"mean": 0.0, "median": 0.0, "lower_95": -2, "upper_95": 2}, [50_000])
    (points,) = stretches(drawn(fan_figure(history, table, [95])))
    assert (points[:, 0] > -1).sum() == 150


@pytest.mark.parametrize(
    ("index", "expected"),
    [
        (pd.period_range("1821", "1934", freq="Y"), ["1830", "1840"]),
        (pd.period_range("2020-02", periods=24, freq="M"), ["Apr 2020", "Jul 2020"]),
        (pd.date_range("2020-03-01", periods=6), ["01 Mar 2020", "02 Mar 2020"]),
        (pd.date_range("2020", periods=30, freq="h", tz="Asia/Tokyo"), ["01 Jan 00:00"]),
    ],
)
def test_dates_are_labelled_at_round_times(index, expected):
    svg = drawn(series_figure(pd.Series(1.0, index), "y"))
    assert [text.text for text in svg.findall("text[@class='xtick']")][: len(expected)] == expected


@pytest.mark.parametrize("values", [[1e-30, 3e-30], [1e90, -1e90], [1e9, 1e9 + 1], [7.0, 7.0]])
def test_any_units_get_distinct_labels(values):
    found = [text.text for text in labels(drawn(series_figure(pd.Series(values), "y")), "end")]
    assert len(set(found)) == len(found) > 1


def test_names_stay_text():
    name, path = '<b>"a" & b</b>', pd.Series([1.0, 2.0])
    svg = drawn(paths_figure({name: path, "other": path}, name))
    assert [text.text for text in svg.iter("text")].count(name) == 2


@pytest.mark.parametrize(
    ("columns", "rows", "query"),
    [
        (1, 10_000, "model=AR(1)&period=1&max_p=1&max_q=1&lags=1000&horizon=1000"),
        (8, 2_500, "page=var&order=1&max_lag=2&lags=500&steps=100&horizon=1000&resamples=0"),
    ],
)
def test_a_large_report_is_small_and_needs_nothing_else(workspace, columns, rows, query):
    names = [f"x{at}" for at in range(columns)]
    values = np.random.default_rng(0).normal(size=(rows, columns)).round(3)
    data = workspace.add_file("x.csv", pd.DataFrame(values, columns=names).to_csv().encode())
    query += "".join(f"&series={name}" for name in names) * (columns > 1)
    result = ask(workspace, f"?data={data}&step=data&{query}")
    report = export("report.html", result.analysis).content
    assert not result.notices
    assert report.count(b'role="img"') > 10
    assert len(report) < 1_500_000
    assert not re.search(rb"<script|src=|https?:", report)
