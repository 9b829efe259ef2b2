"""The way on the page to the VECM, transfer functions, ARFIMA, terms in the variance and DCC."""

import json
import runpy
import shutil
import subprocess

import numpy as np
import pytest

from components.analysis.changes import state_from
from components.exports.files import export
from components.ui.widgets import descendants
from tests.components.asking import ask, text_of
from tests.support import dcc_returns, example, noise


def click(workspace, result, label):
    button = next(
        part
        for part in descendants(result.view)
        if hasattr(part, "data-change") and text_of(part).startswith(label)
    )
    after = ask(
        workspace, result.analysis.state.query(), json.loads(getattr(button, "data-change"))
    )
    assert not any(after.notices.values())
    assert state_from(after.analysis.state.query(), workspace) == (after.analysis.state, [])
    return after


def report(result):
    return export("report.html", result.analysis).content.decode()


def run_script(result, tmp_path):
    (script := tmp_path / "analysis.py").write_bytes(export("analysis.py", result.analysis).content)
    return runpy.run_path(str(script))["main"]()[0]


def test_cointegration_is_tested_at_the_chosen_order_and_fitted_in_a_click(workspace, tmp_path):
    result = ask(workspace, "?data=sales&page=var&step=identify&order=3")
    assert "At order 3, Johansen's test finds 1 cointegrating relation" in text_of(result.view)
    assert "Engle-Granger" in text_of(result.view)
    result = click(workspace, result, "Fit VECM(3, rank=1)")
    for text in (text_of(result.view), report(result)):
        assert "In the long run sales = 18.2 lead" in text
        assert "Equilibrium error" in text
    assert run_script(result, tmp_path).model == "VECM(3, rank=1)"
    assert rb"\alpha \beta" in export("model.tex", result.analysis).content
    assert export("tables.xlsx", result.analysis).content


@pytest.mark.parametrize(
    "where", ["diagnose&view=responses", "diagnose&view=decomposition", "forecast"]
)
def test_a_vecm_has_responses_and_forecasts(workspace, where):
    query = f"?data=sales&model=VECM(3,1,restricted)&resamples=20&step={where}"
    result = ask(workspace, query)
    assert any(hasattr(part, "figure") for part in descendants(result.view))
    assert result.analysis.state.var.restricted
    assert "unit root seems" not in text_of(result.view)


def test_a_transfer_function_is_suggested_and_fitted_in_a_click(workspace, tmp_path):
    result = click(
        workspace, ask(workspace, "?data=sales&view=transfer&max_p=1&max_q=1"), "Use lead"
    )
    assert "lead acts after 3 steps, and then fades" in text_of(result.view)
    result = click(workspace, result, "Fit ")
    params = result.analysis.fit().params
    assert list(params[["lead[t-3]", "lead decay"]]) == pytest.approx([4.7, 0.72], abs=0.02)
    assert run_script(result, tmp_path).params.to_dict() == pytest.approx(params.to_dict())
    assert "lead acts after 3 steps" in report(result)
    if shutil.which("Rscript"):
        (tmp_path / "a.R").write_bytes(export("analysis.R", result.analysis).content)
        printed = subprocess.check_output(["Rscript", "a.R"], cwd=tmp_path, text=True)
        assert f"log likelihood = {result.analysis.fit().loglik:.2f}" in printed
    assert not ask(
        workspace, result.analysis.state.query(), {"regressor": []}
    ).analysis.state.transfer


def test_long_memory_is_offered_where_it_shows(workspace, tmp_path):
    assert "ARFIMA" not in text_of(ask(workspace, "?data=lake").view)
    result = click(
        workspace, ask(workspace, "?data=nile_minima&max_p=1&max_q=1"), "Fit ARFIMA(0,d,0)"
    )
    assert "0.39" in text_of(result.view)
    assert "Hurst exponent" in report(result)
    assert run_script(result, tmp_path).model == "ARFIMA(0,d,0)"


def test_a_menu_puts_a_regressor_in_the_variance(workspace, tmp_path):
    frame = example("dem_gbp").to_frame("y").iloc[:600].assign(x=noise(600) ** 2)
    data = workspace.add_file("mine.csv", frame.to_csv(index=False).encode())
    query = f"?data={data}&regressor=x&model=GARCH(1,1)&future=last&max_p=1&max_q=1"
    result = ask(workspace, query + "&step=diagnose")
    option = next(x for x in descendants(result.view) if x.children == "In the variance")
    result = ask(workspace, result.analysis.state.query(), {"enters": option.value})
    assert "x (variance)" in text_of(result.view)
    assert "x (variance)" in report(result)
    assert "x (variance)" in run_script(result, tmp_path).params
    plain = ask(workspace, result.analysis.state.query(), {"model": "AR(1)"})
    assert "x" in plain.analysis.fit().params


def test_dcc_offers_returns_for_prices_and_plots_the_correlations(workspace, tmp_path, capsys):
    prices = 100 * np.exp(dcc_returns(600, 0.08, 0.88)[0].cumsum() / 100)
    data = workspace.add_file("prices.csv", prices.to_csv(index=False).encode())
    result = ask(workspace, f"?data={data}", {"model": "DCC"})
    result = click(workspace, result, "Take log returns")
    for text in (text_of(result.view), report(result)):
        assert "The correlations change over time" in text
    run_script(result, tmp_path)
    assert "correlation a" in capsys.readouterr().out


def test_a_vecm_of_rank_zero_has_no_relation_to_show(workspace):
    text = text_of(ask(workspace, "?data=sales&model=VECM(2,0)&step=diagnose").view)
    assert "VECM(2, rank=0), an equation in each column" in text
    assert "Long-run relations" not in text
