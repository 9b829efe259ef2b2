import pytest

import tsdash
from tests.var.systems import MACRO


@pytest.fixture(scope="module")
def fit():
    return tsdash.fit(MACRO, "var (2)", transform="log", d=1)
