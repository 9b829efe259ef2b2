import io
import re
import shutil
import subprocess

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import tsdash
from components.exports.files import export
from tests.components.asking import ask
from tests.data.writing import as_text
from tests.support import example, noise, refused

AIRLINE = "data=air_passengers&transform=log&model=ARIMA(0,1,1)(0,1,1)"
MACRO = "data=us_macro&column=consumption&transform=log&regressor=gdp"
ARIMA_LINKS = [
    "data=air_passengers&transform=auto&model=ARIMA(0,1,1)(0,1,1)&country=US&seasons=20.5"
    "&events=AO 1960-03;LS 1953-06;TC 1951-05&special_days=1955-03-01 strike;1961-02-01 strike",
    f"{AIRLINE}&step=compare&max_p=1&max_q=1&keep=AR(1)~none~estimate~trend=1",
    "data=lake&model=AR([2])&constant=sample&horizon=3",
    "data=lake&model=ARIMA(1,1,0)&constant=estimate&start=1900",
    "data=approval&model=AR(1)&dummies=1&hypothesis=ar1=0.8",
    "data=air_passengers&calendar=quarterly&aggregate=sum&model=AR(1)&transform=0.5&trend=2&fourier=1",
    f"{MACRO}&model=ARIMA(1,1,0)&end=2005&horizon=4",
    f"{MACRO}&model=ARIMA(1,1,0)&future=last",
    "data=overshorts&model=MA(1)&method=css",
    "data=sp500&start=2018&model=ARIMA(0,1,0)&seasons=5,21&country=US&horizon=5",
]
OTHER_LINKS = [
    "data=sp500&start=2017&transform=log-return&model=GJR(1,1) t&returns=1",
    "data=lynx&model=AR(2)&method=burg&intervals=bootstrap&step=forecast&view=holdout",
    "data=dem_gbp&end=400&model=SV&draws=500",
    "data=sunspots",
]
HOSTILE = ["=1+1\";import os#'", "</script><b>$x_1$</b>\\", "@a\n')"]


def content(workspace, query, file):
    return export(file, ask(workspace, query).analysis).content


def run_python(script):
    names = {"__name__": "script"}
    exec(script, names)
    return names["main"]()


@pytest.mark.parametrize("query", ARIMA_LINKS + OTHER_LINKS)
def test_the_python_script_gives_the_pages_numbers(workspace, query):
    page = ask(workspace, query).analysis.with_model()
    fit, forecast = run_python(content(workspace, query, "analysis.py"))
    assert fit.params.equals(page.fit().params)
    assert fit.loglik == page.fit().loglik
    pd.testing.assert_frame_equal(forecast, page.forecast(), check_names=False, check_exact=True)


def test_a_grid_cell_its_link_and_its_script_agree(workspace):
    cells = pd.read_csv(
        io.BytesIO(content(workspace, "data=lynx&step=compare", "arima-grid.csv")),
    )
    loglik = cells.set_index(["p", "q"])["loglik"][3, 3]
    link = ask(workspace, "data=lynx&step=compare", {"model": "ARMA(3,3)"}).analysis.state.query()
    assert ask(workspace, link).analysis.fit().loglik == loglik
    assert run_python(content(workspace, link, "analysis.py"))[0].loglik == loglik


def test_the_volatility_page_has_a_script_and_a_report(workspace):
    query = "data=sp500&page=volatility&view=realized"
    found = run_python(content(workspace, query, "analysis.py"))
    assert_allclose(found.volatility, tsdash.realized(example("sp500")).volatility)
    assert b"Models against it" in content(workspace, query, "report.html")


def run_r(script, expression, folder):
    (folder / "script.R").write_bytes(
        script + f"\ncat('\\n', format({expression}, digits = 15))".encode()
    )
    done = subprocess.run(["Rscript", "script.R"], cwd=folder, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return np.array(done.stdout.splitlines()[-1].split(), float)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("query", ARIMA_LINKS)
def test_the_r_script_agrees_in_real_r(workspace, tmp_path, query):
    page = ask(workspace, query).analysis
    script = content(workspace, query, "analysis.R")
    found = run_r(script, "as.numeric(result$forecast)", tmp_path).reshape(3, -1).T
    expected = page.forecast()[["median", "lower_95", "upper_95"]].to_numpy()
    assert np.abs((found - expected) / np.ptp(expected, axis=1)[:, None]).max() < 0.005


@pytest.fixture
def hostile(workspace):
    rows = [HOSTILE, *(noise(3, seed) for seed in range(40))]
    upload = workspace.add_file("<img src=x>../a\r\n.csv", as_text(rows).encode())
    change = {"regressor": HOSTILE[1:], "model": "AR(1)", "future": "last"}
    return ask(workspace, f"data={upload}", change).analysis


def test_names_stay_text_in_scripts(hostile):
    fit, _ = run_python(export("analysis.py", hostile).content)
    assert [fit.sample.history.name, *fit.params.index[2:]] == HOSTILE
    assert not re.search(rb"import os|script>", export("analysis.R", hostile).content)
    assert rb"\textless{}b\textgreater{}\$x\_1\$" in export("model.tex", hostile).content


def test_names_stay_text_in_spreadsheets(hostile):
    assert (
        pd.read_csv(io.BytesIO(export("series.csv", hostile).content)).columns[1]
        == f"'{HOSTILE[0]}"
    )
    assert b"\n\"'@a" in export("coefficients.csv", hostile).content
    book = openpyxl.load_workbook(io.BytesIO(export("tables.xlsx", hostile).content))
    assert book["series"]["B1"].value == HOSTILE[0]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_names_stay_text_in_the_report_and_in_file_names(hostile):
    name, report, _ = export("report.html", hostile)
    own_part = report.partition(b"<script>")[0]
    assert name == "1-1-import-os-report.html"
    assert b"&lt;/script&gt;&lt;b&gt;" in own_part
    assert not re.search(b"<b>|<img|</script", own_part)


def test_the_workbook_holds_the_unrounded_numbers(workspace):
    sheets = pd.read_excel(
        io.BytesIO(content(workspace, AIRLINE, "tables.xlsx")), None, index_col=0
    )
    fit = tsdash.fit(example("air_passengers"), "ARIMA(0,1,1)(0,1,1)", transform="log")
    assert list(sheets) == [
        "series",
        "lags",
        "arima-grid",
        "coefficients",
        "all-tests",
        "forecast",
        "residuals",
    ]
    assert_allclose(sheets["coefficients"], fit.coefficients(), rtol=1e-14)
    assert_allclose(sheets["residuals"]["residual"], fit.residuals, rtol=1e-14)
    assert_allclose(sheets["forecast"], fit.forecast(24, (50, 80, 95)), rtol=1e-14)
    assert sheets["forecast"].index[0] == "1961-01"


def test_any_table_of_a_panel_is_saved_as_shown(workspace):
    summary = pd.read_csv(
        io.BytesIO(content(workspace, "data=nile&step=data", "summary.csv")), index_col=0
    )
    assert summary.iloc[:, 0][["Values", "Maximum"]].tolist() == [100, example("nile").max()]
    for file in ("nothing.csv", "../summary.csv", "report.pdf"):
        with refused("no table|no export"):
            content(workspace, "data=nile", file)


def test_latex_has_the_equation_and_the_coefficients(workspace):
    """The estimates are those of R's arima."""
    text = content(workspace, "data=lake&model=ARMA(1,1)", "model.tex").decode()
    assert r"\[ (1 - 0.7449\,B)(y_{t} - 9.055) = (1 + 0.3206\,B) \varepsilon_{t} \]" in text
    assert r"ar1 & $0.7449$ & $0.0777$ & $9.59$ & $< 0.001$ \\" in text


def test_the_report_has_every_step_and_says_what_it_cannot_show(workspace):
    report = content(workspace, f"{MACRO}&model=ARIMA(1,1,0)", "report.html").decode()
    titles = ["Data", "Identification", "Comparison", "Model and diagnostics", "Forecast"]
    assert re.findall(r"<h2>\d\. (.*?)</h2>", report) == titles
    assert "has 0 future values" in report
    assert "<button" not in report.partition("<script>")[0]
