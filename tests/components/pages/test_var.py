"""The VAR page's states, links and exports."""

import io
import runpy
import shutil
import subprocess
from urllib.parse import urlencode

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from components.analysis.changes import WORKED_VAR, state_from
from components.analysis.opening import opened_file
from components.exports.files import export
from components.pages.var.results import VarAnalysis
from tests.components.asking import ask, text_of
from tests.support import noise

MIXED = (
    "?data=us_macro&page=var&series=investment&series=gdp&treat=log-return;0.5,1&order=2&trend=1"
)


def uploaded(workspace, frame):
    return f"?page=var&data={workspace.add_file('mine.csv', frame.to_csv(index=False).encode())}"


def test_every_way_in_opens_the_worked_example(workspace):
    ways = [ask(workspace, "?page=var"), ask(workspace, "?data=lake", {"page": "var"})]
    ways.append(ask(workspace, "?data=lake", {"model": "VAR(2)"}))
    for result in ways:
        assert "consumption leads gdp by 1 step" in text_of(result.view)
    assert ways[2].analysis.state.var.order == 2
    assert "needs two or more series" in text_of(ask(workspace, "?page=var&data=lake").view)


def test_a_series_keeps_its_treatment_when_it_moves_and_the_link_holds_all(workspace):
    state = ask(
        workspace, MIXED, {"add-series": "consumption"}, {"series": ["gdp", "consumption"]}
    ).analysis.state
    assert "series=gdp&series=consumption&treat=0.5,1;none" in state.query()
    assert state_from(state.query(), workspace) == (state, [])
    saved = export("analysis.json", ask(workspace, state.query()).analysis).content
    assert opened_file("a.json", saved, workspace) == state


def test_a_refused_transform_keeps_the_last_picture(workspace):
    query = uploaded(workspace, pd.DataFrame(noise(100).reshape(-1, 2), columns=["a", "b"]))
    result = ask(workspace, query, {"treat": "none;log"})
    assert 'For "b", the transform' in result.notices["view"]
    assert "Unit roots" in text_of(result.view)


def test_a_short_file_caps_the_order_and_a_copy_is_named(workspace):
    frame = pd.DataFrame(noise(100).reshape(25, 4), columns=list("abcd"))
    query = uploaded(workspace, frame) + "&series=a&series=b&series=c&series=d&order=8&step="
    assert "capped at 3" in text_of(ask(workspace, query + "compare").view)
    assert "capped at 3" in text_of(ask(workspace, query + "diagnose").view)
    copied = uploaded(workspace, frame.assign(b=frame["a"])) + "&step=compare"
    assert '"a" and "b" are collinear' in text_of(ask(workspace, copied).view)


def test_the_script_and_the_tables_have_the_pages_numbers(workspace, write):
    analysis = ask(
        workspace, MIXED + "&shock=generalized&accumulate=1&resamples=50&start=1970"
    ).analysis
    script = write(export("analysis.py", analysis).content, "analysis.py")
    fit, forecast, responses = runpy.run_path(str(script))["main"]()
    sheets = pd.read_excel(io.BytesIO(export("tables.xlsx", analysis).content), None)
    assert fit.loglik == VarAnalysis(analysis).fit.loglik
    assert_allclose(sheets["forecast"].iloc[:, 1:], forecast, rtol=1e-12)
    assert_allclose(sheets["responses"][list(responses)], responses, rtol=1e-12)
    assert sheets["equations"]["term"][2] == "investment[t-1]"


def test_names_stay_text_in_the_report_and_latex(workspace):
    frame = pd.DataFrame(noise(200).reshape(-1, 2), columns=["<img src=x>", "a_{b}"])
    analysis = ask(workspace, uploaded(workspace, frame) + "&order=1").analysis
    report = export("report.html", analysis).content.decode()
    assert "5. Responses" in report
    assert "<img src=x>" not in report
    assert r"a\_\{b\}" in export("model.tex", analysis).content.decode()


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_gives_the_same_coefficients(workspace, write):
    analysis = ask(workspace, urlencode(WORKED_VAR) + "&page=var&order=2&dummies=1").analysis
    ending = b'cat("@", format(coef(result), digits = 15))'
    script = write(export("analysis.R", analysis).content + ending, "analysis.R")
    printed = subprocess.check_output(["Rscript", script], text=True, cwd=script.parent)
    found = np.array(printed.partition("@")[2].split(), float)
    assert_allclose(found, VarAnalysis(analysis).fit.params, rtol=1e-8)


def test_a_season_is_pointed_out_until_the_model_has_it(workspace):
    values = noise(192).reshape(-1, 2)
    values[11::12, 0] += 6
    frame = pd.DataFrame(values, columns=["a", "b"])
    query = uploaded(workspace, frame) + "&period=12&step="
    for step, words in (
        ("identify", "a season of 12 steps in a,"),
        ("diagnose", "a season of 12 steps in a,"),
        ("forecast", "leaves out a season"),
    ):
        assert words in text_of(ask(workspace, query + step).view)
        assert words not in text_of(ask(workspace, query + step, {"dummies": 1}).view)


def test_a_forecast_of_integrated_levels_comes_with_a_warning(workspace):
    levels = "?page=var&data=us_macro&step=forecast"
    assert "unit root seems to be left in gdp" in text_of(ask(workspace, levels).view)
    assert "with care" not in text_of(ask(workspace, "?page=var&step=forecast&order=2").view)


def test_a_vecm_goes_by_its_own_name(workspace):
    query = "?page=var&data=us_macro&treat=log;log;log&model=VECM(3,1)&step="
    compared = ask(workspace, query + "compare")
    menus = text_of(compared.analysis.page.side(compared.analysis))
    assert "VECM(3, rank=1)" in menus
    assert "VAR(" not in menus
    assert "Check VECM(2, rank=1)" in text_of(compared.view)
    assert "See the responses" in text_of(ask(workspace, query + "diagnose&view=long-run").view)
