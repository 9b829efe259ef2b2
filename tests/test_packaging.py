import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
from packaging.requirements import Requirement

from tests.serving import fetch, serving
from tests.support import ROOT, example_path

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def pins(name):
    lines = (ROOT / name).read_text().splitlines()
    return [Requirement(line) for line in lines if line and not line.startswith("#")]


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("requirements.txt", PROJECT["dependencies"]),
        ("requirements-dev.txt", PROJECT["optional-dependencies"]["dev"]),
    ],
)
def test_pins_are_in_step_with_pyproject(name, wanted):
    assert all(str(pin.specifier).startswith("==") for pin in pins(name))
    for requirement in map(Requirement, wanted):
        versions = [str(pin.specifier)[2:] for pin in pins(name) if pin.name == requirement.name]
        assert versions, f"{requirement.name} is not pinned: run make pins"
        assert all(version in requirement.specifier for version in versions)
    assert set(map(str, pins("requirements.txt"))) <= set(map(str, pins(name)))


def test_the_wheel_has_everything_under_one_name_and_serves(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build")
    )
    build = "from setuptools import build_meta; build_meta.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info" not in name}
        wheel.extractall(site)
    assert names == {
        f"tsdash/{path.relative_to(source).as_posix().removeprefix('tsdash/')}"
        for folder in ("tsdash", "components", "assets")
        for path in (source / folder).rglob("*")
        if path.is_file()
    }

    command = [sys.executable, "-m", "tsdash", example_path("lake"), "--port", "0", "--no-browser"]
    with serving(command, tmp_path / "data", cwd=site) as address:
        assert address.startswith("http://127.0.0.1:")
        assets = re.findall(r'"/(assets/[^"]+)"', fetch(address).decode())
        assert len(assets) == len(list((ROOT / "assets").iterdir()))
        assert all(fetch(address + asset) for asset in assets)
        # An export that needs no kernel: in this new folder they would all be compiled again.
        assert b"\n1,0.8319" in fetch(f"{address}_export/lags.csv?data=lake&view=table")


def test_app_py_serves(tmp_path):
    with serving([sys.executable, "app.py"], tmp_path, cwd=ROOT) as address:
        assert b"<title>tsdash</title>" in fetch(address)
