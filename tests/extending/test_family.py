"""A family that is added as one row of the table works everywhere, and nothing asks for one."""

import ast
import io
import json
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import tsdash
from components.analysis.opening import opened_file
from components.exports.files import export
from components.shell.reply import frame_state
from components.state.page import STEPS
from components.state.shortlist_entries import entry_for
from tests.components.asking import PANELS, ask, query_for, text_of
from tests.extending import seasonal_naive
from tests.support import ROOT, example, example_path, refused
from tsdash.base.errors import OWN_FAULT
from tsdash.cli import main
from tsdash.fitting import FAMILIES

AIR = example("air_passengers")
LINK = "?data=air_passengers&transform=log&model=REPEAT&max_p=1&max_q=1&origins=3"
AIRLINE = "ARIMA(0,1,1)(0,1,1)[12]"


@pytest.fixture(autouse=True)
def _registered():
    FAMILIES.append(seasonal_naive.NaiveFamily())
    yield
    FAMILIES.pop()


def test_the_family_is_short():
    assert len(Path(seasonal_naive.__file__).read_text().splitlines()) < 100


def test_it_fits_and_forecasts_as_the_seasonal_random_walk_does():
    fit = tsdash.fit(AIR, "repeat", transform="log")
    twin = tsdash.fit(AIR, "ARIMA(0,0,0)(0,1,0)[12]", transform="log")
    assert (fit.model, fit.method, np.isnan(fit.aic)) == ("REPEAT[12]", "repeat", True)
    assert_allclose(fit.forecast(30), twin.forecast(30), rtol=1e-9)
    assert_allclose(fit.diagnose(), twin.diagnose(), rtol=1e-7, atol=1e-12)


def test_it_simulates():
    changes = tsdash.simulate("REPEAT[4]", n=4000, sigma2=9).diff(4)
    assert_allclose(changes.std(), 3, rtol=0.05)


def test_what_it_cannot_do_is_refused_in_a_sentence():
    with refused("REPEAT.12. takes no regression terms"):
        tsdash.fit(AIR, "REPEAT", trend=1)
    with refused("fits only plain AR models"):
        tsdash.fit(AIR, "REPEAT", method="burg")
    with refused("has no bootstrap"):
        tsdash.fit(AIR, "REPEAT").forecast(intervals="bootstrap")


def test_a_backtest_scores_it_as_the_built_in_benchmark():
    table = tsdash.backtest(tsdash.fit(AIR, "REPEAT"), origins=5).table
    assert_allclose(
        table.loc["REPEAT[12]", "rmse":"coverage_95"],
        table.loc["seasonal naive", "rmse":"coverage_95"],
    )


def test_the_command_line_has_it(capsys):
    main(
        [
            "fit",
            str(example_path("air_passengers")),
            "--model",
            "REPEAT",
            "--horizon",
            "1",
            "--json",
        ]
    )
    assert json.loads(capsys.readouterr().out)["forecast"][0]["median"] == approx(AIR["1960-01"])


def test_a_link_leads_to_diagnose_and_forecast(workspace):
    checked = ask(workspace, f"{LINK}&step=diagnose")
    assert not checked.notices
    assert "The residuals of REPEAT[12] are still correlated" in text_of(checked.view)
    assert "nan" not in text_of(checked.view).split()
    forecast = ask(workspace, checked.analysis.state.query(), {"step": "forecast"})
    assert f"For 1961-01, the median forecast is {AIR['1960-01']:.0f}" in text_of(forecast.view)
    assert frame_state(forecast)["controls"]["model"]["value"] == "REPEAT[12]"


def test_the_shortlist_keeps_it_unranked_and_backtests_it(workspace):
    entry = entry_for(ask(workspace, LINK).analysis.state)
    query = ask(workspace, LINK, {"keep": entry}, {"model": AIRLINE}).analysis.state.query()
    compared = text_of(ask(workspace, query, {"step": "compare"}).view)
    assert "REPEAT[12], log 1 – – – – –" in compared
    scored = ask(workspace, query, {"step": "forecast", "view": "backtest"}).analysis
    table = pd.read_csv(io.BytesIO(export("backtest.csv", scored).content), index_col="model")
    assert table.index[0] == f"{AIRLINE}, log"
    assert_allclose(table.loc["REPEAT[12], log", "mae"], table.loc["seasonal naive", "mae"])


def test_every_panel_shows_it_or_says_why_not(workspace):
    for section, name in (panel for panel in PANELS if panel[0] in STEPS):
        result = ask(workspace, f"{query_for(section, name)}&{LINK[1:]}")
        assert OWN_FAULT not in text_of(result.view), (section, name)
        assert name or "trouble" not in result.view.className


def test_the_report_and_the_other_exports_have_it(workspace):
    analysis = ask(workspace, LINK).analysis
    report = export("report.html", analysis).content.decode()
    assert "Model: REPEAT[12], log." in report
    assert "For 1961-01, the median forecast is" in report
    names = {"__name__": "script"}
    exec(export("analysis.py", analysis).content, names)
    assert names["main"]()[1].equals(analysis.forecast())
    assert b"Base R does not fit REPEAT" in export("analysis.R", analysis).content
    assert rb"\ln y_{t} = \ln y_{t-12}" in export("model.tex", analysis).content
    assert (
        opened_file("a.json", export("analysis.json", analysis).content, workspace)
        == analysis.state
    )


def test_nothing_outside_a_family_asks_for_its_types():
    def classes_in(paths):
        trees = (ast.parse(path.read_text("utf-8")) for path in paths)
        return {
            node.name for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef)
        }

    sources = {path for top in ("tsdash", "components") for path in (ROOT / top).rglob("*.py")}
    folders = {
        Path(sys.modules[type(family).__module__].__file__).relative_to(ROOT).parts[:2]
        for family in FAMILIES[:-1]
    }
    inside = {path for path in sources if path.relative_to(ROOT).parts[:2] in folders}
    own = classes_in(inside) - classes_in(sources - inside)
    assert {"ArimaSpec", "GarchFit", "StochasticFit", "VarFit"} <= own
    asking = [
        f"{path.relative_to(ROOT)}: {ast.unparse(node)}"
        for path in sources - inside
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call | ast.Compare)
        and re.match(r"isinstance\(|issubclass\(|type\(", ast.unparse(node))
        and own.intersection(re.findall(r"\w+", ast.unparse(node)))
    ]
    assert asking == []
