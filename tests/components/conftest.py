import pytest

from components.workspace import Workspace


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.arima_compiled.set()
    workspace.compiled.set()
    return workspace
