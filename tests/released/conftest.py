import pytest

from components.web.app import create_app


@pytest.fixture
def client(tmp_path):
    """Of a server whose data folder is `tmp_path`."""
    return create_app(data_folder=tmp_path).server.test_client()
