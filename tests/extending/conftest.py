import pytest

from tests.components.asking import workspace_in


@pytest.fixture
def workspace(tmp_path):
    return workspace_in(tmp_path)
