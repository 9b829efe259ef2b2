import pytest

from components.workspace import Workspace


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.compile_when_needed()
    return workspace
