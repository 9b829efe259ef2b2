"""model.tex, with awkward names, in a real TeX."""

import shutil
import subprocess

import pytest

from components.exports.files import export
from components.exports.latex import escaped
from tests.components.asking import ask
from tests.data.writing import as_text
from tests.support import arma

NAMES = [
    "y",
    "Продажи, ₽",
    "σ² & λ_1 #{%}",
    "Größe é ø ř ą ±°C",
    "売上 😀",
    "[a]^~\\b <|> $",
    "Πωλήσεις",
]
ENGINES = [name for name in ("pdflatex", "xelatex", "lualatex") if shutil.which(name)]
MODELS = (
    *(
        "ARIMA(1,1,1)(0,1,1)[4]",
        "AR([1,3])",
        "ETS(A,Ad,A)[4]",
        "THETA",
        "DRIFT",
        "SNAIVE[4]",
        "CROSTON",
    ),
    *("AR(1)-GJR(1,1)-M skewt", "EGARCH(1,1)-MSD ged", "IGARCH(1,1) t", "SV&method=quasi-ml"),
    *("AR(1)&transform=0.5&trend=2&fourier=1&period=4&events=LS 30", "AR(1)&transform=log-return"),
)


@pytest.fixture
def fragments(workspace):
    columns = [50 + arma(120, [0.5], seed=seed) for seed in range(len(NAMES))]
    content = as_text([NAMES, *zip(*columns, strict=True)]).encode()
    data = f"data={workspace.add_file('a.csv', content)}"
    results = [ask(workspace, f"{data}&model={model}") for model in MODELS]
    results.append(ask(workspace, data, {"regressor": NAMES[1:], "model": "AR(1)"}))
    results.append(ask(workspace, f"{data}&page=var", {"series": NAMES[1:]}))
    assert not any(result.notices.get("view") for result in results)
    return [export("model.tex", result.analysis).content for result in results]


def test_names_are_ascii_that_needs_no_package(fragments):
    assert all(fragment.isascii() for fragment in fragments)
    assert escaped("σ² Größe Продажи") == r"$\sigma$$^2$ Gr\"{o}\ss{}e Prodazhi"


@pytest.mark.skipif(not ENGINES, reason="no TeX engine is installed")
def test_it_compiles_with_no_character_missing(fragments, tmp_path):
    body = b"\n".join(fragments)
    (tmp_path / "a.tex").write_bytes(
        rb"\documentclass{article}\begin{document}" + body + rb"\end{document}"
    )
    command = [ENGINES[0], "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout[-800:].decode("latin-1")
    assert b"Missing character" not in (tmp_path / "a.log").read_bytes()
