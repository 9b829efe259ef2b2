import gc

import pytest
from hypothesis import HealthCheck, settings

from tests.components.asking import workspace_in
from tsdash.warmup import compile_kernels

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Browser tests first: one worker then takes them all, and the run ends on short tests."""
    items.sort(key=lambda item: item.path.parent.name != "browser")


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    """Once, and onto the disk, so that the servers that tests start find the kernels ready."""
    compile_kernels()
    gc.freeze()  # or each full collection would walk through all of Numba, Dash and the peers


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="series.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def workspace(tmp_path):
    return workspace_in(tmp_path)
